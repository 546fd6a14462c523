"""Evaluating a piecewise cubic at many points, fast."""

import math

import numpy as np

from ...arrays import Floats

_BLOCK = 16_384  # points whose arrays stay in the processor's cache
_FEW = 1000  # below this, finding out whether the points are sorted costs more than it saves


def evaluate(x: Floats, rows: Floats, points: Floats, derivative: int) -> Floats:
    """A derivative at a flat array of points. The end cubics go on beyond the end nodes."""
    values = np.empty(len(points))
    for first in range(0, len(points), _BLOCK):
        block = points[first : first + _BLOCK]
        starts, *terms = _segments_under(x, rows[derivative:], block)
        u = np.subtract(block, starts, out=starts)
        value = values[first : first + _BLOCK]
        value[:] = 0 * u if derivative == 3 else 0  # 0·u passes a NaN on
        for power, term in zip(range(3, derivative - 1, -1), reversed(terms), strict=True):
            value += term * math.perm(power, derivative) if derivative else term
            if power > derivative:
                value *= u
    return values


def evaluate_one(x: Floats, rows: Floats, point: float, derivative: int) -> float:
    """The same at one point within the nodes, without the cost of making arrays."""
    i = int(x.searchsorted(point, "right")) - 1
    u, terms, value = float(point) - x.item(i), rows[:, i].tolist(), 0.0
    for power in range(3, derivative - 1, -1):
        value = value * u + terms[power] * math.perm(power, derivative)
    return value


def _segments_under(x: Floats, rows: Floats, points: Floats) -> list[Floats]:
    """For each point, its segment's first x and its coefficients."""
    inner, columns = x[1:-1], (x, *rows)
    if len(points) < _FEW or not (points[1:] >= points[:-1]).all():
        segments = inner.searchsorted(points, side="right")
        return [column.take(segments) for column in columns]
    # Sorted points need only the nodes that they span.
    first, last = inner.searchsorted(points[[0, -1]], side="right")
    spanned = inner[first:last]
    if 4 * len(spanned) < len(points):
        counts = np.diff(points.searchsorted(spanned), prepend=0, append=len(points))
        return [column[first : last + 1].repeat(counts) for column in columns]
    segments = spanned.searchsorted(points, side="right")
    return [column[first : last + 1].take(segments) for column in columns]
