"""The limits on each segment of a run, as inequalities on its own m."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...numerics import polynomials
from .elements import Elements
from .inequalities import bounding_values


class LimitRows(NamedTuple):
    """low ≤ matrix·m ≤ high, with the segments along the first axis and rows along the second."""

    matrix: Floats
    low: Floats
    high: Floats
    places: Floats  # about at which t each row applies


def joined(parts: Sequence[LimitRows]) -> LimitRows:
    return LimitRows(*(np.concatenate(arrays, axis=1) for arrays in zip(*parts, strict=True)))


def limit_rows(elements: Elements) -> LimitRows:
    count, places = elements.t.shape
    none = LimitRows(np.empty((count, 0, places)), *np.empty((3, count, 0)))
    return joined([none, *(_bound_rows(elements, k) for k in elements.problem.bounds)])


def _bound_rows(elements: Elements, k: int) -> LimitRows:
    problem, segments, t = elements.problem, elements.segments, elements.t
    edges = np.sort(np.hstack([t, _ordinary_turns(elements, k)])) if k < 2 else t
    starts, widths = edges[:, :-1], np.diff(edges)
    values, places = bounding_values(elements.basis_at(starts), widths, k), starts + widths / 2
    if k == 0:  # the nodes themselves cannot move
        values, places = values[:, 1:-1], places.repeat(2, axis=1)
    elif k < 3:
        places = np.hstack([t[:, :1], places, t[:, -1:]]) if k == 1 else t
    scale = elements.h[:, None] ** k
    size = problem.size[k, segments, None] * scale
    chord = values[..., -1] * problem.rise[segments, None]  # the part that does not depend on m
    low = (problem.low[k, segments, None] * scale - chord) / size
    high = (problem.high[k, segments, None] * scale - chord) / size
    return LimitRows(values[..., :-1] / size[..., None], low, high, places)


def _ordinary_turns(elements: Elements, k: int) -> Floats:
    """The t at which derivative k of the ordinary spline, or a higher one, turns.

    Between those, control values bound it with nothing to spare. So it meets the inequalities for
    just as long as it keeps the limits, and the curve leaves it without a jump.
    """
    ordinary, segments = elements.problem.ordinary, elements.segments
    rows = polynomials.stretched(ordinary.rows[:, segments], ordinary.widths(segments))
    whole = np.ones(len(segments))
    turns = [polynomials.turning_points(polynomials.differentiate(rows), whole)[2:3]]
    if k == 0:
        turns.append(polynomials.turning_points(rows, whole)[1:3])
    return np.concatenate(turns).T
