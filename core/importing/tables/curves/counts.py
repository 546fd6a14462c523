"""Rows that count the points below them, and are no points themselves."""

from dataclasses import replace

import numpy as np

from ..cells.order import direction
from ..table.layout import Layout
from .raw_curve import RawCurve


def count_rows(points: RawCurve, layout: Layout) -> list[int]:
    """The points that are counts: the first, or one at the head of each block.

    A first point may equal the count by chance, so it must also be out of line with the rest.
    """
    if len(points) < 4 or not _is_whole(points, 0) or layout.kind(points.columns.x) != "number":
        return []
    rest, x, y = points[1:], points.x[0], points.y[0]
    fractions = bool((rest.x % 1).any() or (rest.y % 1).any())
    if (x, y) == (rest.x[0], rest.x[-1]) and len(layout.cells(int(points.lines[0]))) < layout.width:
        return [0]  # it counts them from the first x to the last
    if len(rest) not in (x, y):
        return _chain(points) if fractions and not direction(points.x) else []
    if points.lines[1] - points.lines[0] > 1 == np.diff(rest.lines).max():
        return [0]
    count, other = (points.x, y) if x == len(rest) else (points.y, x)
    steps = np.abs(np.diff(count))
    leaps = steps[0] > 3 * steps[1:].max() and (other <= max(layout.width, 3) or x == y)
    if direction(points.x):
        return [0] if leaps and x == len(rest) else []
    states_shape = (x, y) == (len(rest), layout.width)
    breaks_order = direction(rest.x) != 0 and not layout.header.headings
    closes = (x, y) == (rest.x[-1], rest.y[-1])
    return [0] if leaps or (breaks_order and (fractions or states_shape) and not closes) else []


def joined_surfaces(points: RawCurve) -> RawCurve | None:
    """An airfoil in Lednicer's form as one outline, from trailing edge to trailing edge.

    Its first row counts the points of the two surfaces, and each runs back from the leading edge.
    The counts are often swapped or a little out, so the surfaces part where x starts again.
    """
    x, y = points.x, points.y
    if len(points) < 5 or not _is_whole(points, 0) or min(x[0], y[0]) < 2:
        return None
    second = int(np.diff(x[1:]).argmin()) + 2
    top, bottom = np.arange(1, second), np.arange(second, len(points))
    tolerance = 0.05 * (x[top[-1]] - x[top[0]])
    if not (np.abs(x[top[[0, -1]]] - x[bottom[[0, -1]]]) < tolerance).all():
        return None
    miscount = abs(x[0] + y[0] - (len(points) - 1))
    if miscount > 0 and not (miscount < 0.1 * len(points) + 1 and x[0] > 2 * x[1:].max()):
        return None
    return replace(points[np.append(top[::-1], bottom)], airfoil=True)


def _is_whole(points: RawCurve, i: int) -> bool:
    return all(value >= 0 and value % 1 == 0 for value in (points.x[i], points.y[i]))


def _chain(points: RawCurve) -> list[int]:
    """Counts that each lead to the next, and the last to the very end."""
    found, i = list[int](), 0
    while (
        i < len(points)
        and _is_whole(points, i)
        and points.x[i] > 1
        and points.y[i] <= len(found) + 3
    ):
        found.append(i)
        i += int(points.x[i]) + 1
    return found if i == len(points) else []
