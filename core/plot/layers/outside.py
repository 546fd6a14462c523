"""How a graph goes on beyond its end nodes: a calm dotted line, red where it breaks a limit."""

from collections.abc import Iterable, Iterator

import numpy as np

from ...arrays import Complexes
from ...colours import BROKEN_LIMIT, Stroke
from ...splines.shapes.spline import Spline
from ..view.viewport import Range, Viewport
from .items import Item
from .picture import Picture

_BROKEN = Stroke(BROKEN_LIMIT, (1.5, 1), 2.0)
_STUB = 0.04  # of a figure's width. A calm line that would only cross its margin is left out
_LIFT = np.array([np.nan])


def outside(picture: Picture, view: Viewport) -> Iterator[Item]:
    if not picture.active or not isinstance(graph := picture.active.cached.shape, Spline):
        return
    if graph.outside == "nan" and not graph.periodic:
        return
    first, last = graph.x.item(0), graph.x.item(-1)
    # Most drags barely reach the end segments, and so leave this line where it was.
    inner = graph.x.item(-2)
    ends = _terms(graph, 0, first - view.x0, view), _terms(graph, -1, view.x1 - inner, view)
    basis = view, first, inner, last, graph.outside, ends, graph.periodic and picture
    if picture.held.get("outside basis") != basis:
        shortest = 0 if picture.in_editor else _STUB * (view.x1 - view.x0)
        line = _line(graph, [(-np.inf, first), (last, np.inf)], view, shortest)
        picture.held.update({"outside basis": basis, "outside": line})
    yield Item(picture.held["outside"], Stroke(picture.active.stroke.colour, (1.5, 2), 1.0, 0.7))
    if broken := [(start, stop) for check in picture.checks for start, stop in check.outside()]:
        yield Item(_line(graph, broken, view, 0), _BROKEN, "Limit broken outside")


def _terms(graph: Spline, segment: int, u: float, view: Viewport) -> list[float]:
    """What each term of a segment's cubic adds at u, in whole hundredths of a pixel."""
    a, b, c, d = graph.rows[:, segment].tolist()
    return [100 * term / view.pixel_height // 1 for term in (a, b * u, c * u * u, d * u * u * u)]


def _line(graph: Spline, stretches: Iterable[Range], view: Viewport, shortest: float) -> Complexes:
    ends = [(max(start, view.x0), min(stop, view.x1)) for start, stop in stretches]
    runs = [view.steps(low, high) for low, high in ends if high - low > shortest]
    x = np.concatenate([part for run in runs for part in (run, _LIFT)] or [_LIFT[:0]])
    return view.line(x, graph(x))
