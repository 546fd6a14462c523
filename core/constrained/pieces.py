"""From a program's solution to the pieces of a spline."""

import numpy as np

from ..arrays import Floats, Indices
from .problem import ROUNDING, Problem
from .program import Solution


def pieces(
    problem: Problem, segments: Indices, solution: Solution
) -> tuple[Indices, Floats, Floats]:
    """How many pieces each segment has, where they start, and their a, b, c, d in true units.

    A knot at which S‴ does not jump is left out. Where the curve lies flat against a limit,
    rounding is cleared away, or it would be taken for extrema and inflections.
    """
    t, (a, b, c, d), refined = solution
    sizes = problem.size[1:, segments] * problem.h[segments] ** np.arange(1, 4)[:, None]
    noise = ROUNDING * sizes[: 3 if 3 in problem.bounds else 2].min(axis=0)[:, None]
    c = np.where(np.abs(c) > noise / 8, c, 0)
    jump = np.abs(np.diff(d, prepend=0)) * t * (1 - t)
    kept = (t == 0) | (refined[:, None] & (jump > noise))
    i, j = np.nonzero(kept)
    following = np.where(np.append(i[1:] > i[:-1], True), -1, np.append(j[1:], 0))
    cubic = (c[i, following] - c[i, j]) / (3 * (t[i, following] - t[i, j]))

    ordinary, at, unit = problem.ordinary, segments[i], problem.units[0]
    h, y, rise = ordinary.widths(at), ordinary.y[at], ordinary.y[at + 1] - ordinary.y[at]
    rows = np.array([a[i, j], b[i, j], c[i, j], cubic]) * unit
    rows[0] += y + rise * t[i, j]
    rows[1] += rise
    rows[1, refined[i] & (np.abs(rows[1]) <= noise[i, 0] * unit / 8)] = 0
    for power in range(1, 4):
        rows[power:] /= h
    return kept.sum(axis=1), ordinary.x[at] + t[i, j] * h, rows
