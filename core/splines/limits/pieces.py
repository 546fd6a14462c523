"""The pieces of a constrained spline, held segment by segment so that any can be replaced."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...numerics import polynomials
from ..shapes.spline import Spline
from .problem import ROUNDING, Problem
from .program import Solution


class Pieces:
    """Each segment has a row of slots, of which some hold a piece: its start, and a, b, c, d.

    `ends` has S′ and S″ at the left and at the right end of each segment.
    """

    def __init__(self, ordinary: Spline) -> None:
        self._slots = np.vstack([ordinary.x[:-1], ordinary.rows])[..., None]
        self._filled = np.ones(self._slots.shape[1:], bool)
        self.ends = np.array([_derivatives(ordinary.rows, u) for u in (0, ordinary.widths())])

    def store(self, problem: Problem, segments: Indices, solution: Solution) -> None:
        kept, pieces = _true_pieces(problem, segments, solution)
        if (more := len(kept[0]) - len(self._filled[0])) > 0:
            self._slots = np.pad(self._slots, ((0, 0), (0, 0), (0, more)))
            self._filled = np.pad(self._filled, ((0, 0), (0, more)))
        i, j = np.nonzero(kept)
        self._filled[segments] = False
        self._filled[segments[i], j], self._slots[:, segments[i], j] = True, pieces
        last = pieces[:, kept.sum(axis=1).cumsum() - 1]
        self.ends[0][:, segments] = _derivatives(pieces[1:, j == 0], 0)
        widths = problem.ordinary.x[segments + 1] - last[0]
        self.ends[1][:, segments] = _derivatives(last[1:], widths)

    def spline(self, ordinary: Spline) -> Spline:
        pieces = self._slots.reshape(5, -1).compress(self._filled.ravel(), axis=1)
        x, y = np.append(pieces[0], ordinary.x[-1]), np.append(pieces[1], ordinary.y[-1])
        return replace(ordinary, x=x, y=y, rows=pieces[1:])


def _derivatives(rows: Floats, u: Floats | float) -> Floats:
    return np.array([polynomials.horner(polynomials.differentiate(rows, k), u) for k in (1, 2)])


def _true_pieces(problem: Problem, segments: Indices, solution: Solution) -> tuple[Mask, Floats]:
    """The places of the mesh at which a piece starts, and each piece in true units.

    A knot at which S‴ does not jump is left out. Where the curve lies flat against a limit,
    rounding is cleared away, or it would be taken for extrema and inflections.
    """
    t, (a, b, c, d), knots, refined, _ = solution
    sizes = problem.size[1:, segments] * problem.h[segments] ** np.arange(1, 4)[:, None]
    noise = ROUNDING * sizes[: 3 if 3 in problem.bounds else 2].min(axis=0)[:, None]
    c = np.where(np.abs(c) > noise / 8, c, 0)
    jump = np.abs(np.diff(d, prepend=0)) * t * (1 - t)
    kept = (t == 0) | (knots & (jump > noise))
    i, j = np.nonzero(kept)
    # Each piece's d is found again, from the c at its two ends, since it may span several places.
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
    return kept, np.vstack([ordinary.x[at] + t[i, j] * h, rows])
