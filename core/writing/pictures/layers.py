"""What the main plot shows besides the curves. Each layer brings its own key for the legend."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...analysis.measures import area_under, tightest_radius
from ...analysis.scene import Scene
from ...arrays import Complexes, Floats
from ...colours import BROKEN_LIMIT, DATA_POINTS, Stroke
from ...drawing import fairness
from ...drawing.path_trace import trace_stretches
from ...drawing.viewport import Viewport
from ...live.curve import LiveCurve
from ...numerals import rounded
from ..drawn import Drawn
from . import svg
from .legend import Key, line_key
from .lines import finer, traced

_MOST_NODES = 400  # more would hide the curve
_MOST_STRETCHES = 20_000
_BOUND = svg.pen(Stroke(BROKEN_LIMIT, (5, 4)), 0.8)
_BROKEN = svg.pen(Stroke(BROKEN_LIMIT), 3.0)
_MARK = svg.pen(Stroke(svg.INK), 1.1)


class Layer(NamedTuple):
    draw: Callable[[Viewport], Iterable[str]]
    key: Key | None = None


def below_curves(scene: Scene, colour: str) -> Iterator[Layer]:
    document, active = scene.document, scene.active
    assert active is not None
    if document.span and document.curve.kind == "graph":
        yield from _area(scene, active, colour, *document.span)
    if has_comb(scene):
        yield Layer(lambda view: _comb(active, view, colour))
    if len((data := data_points(scene))[0]):
        key = Key("Data", lambda at: _dots(at + np.array([-8, 0, 8]), 4.0))
        yield Layer(lambda view: _data(view.pixel(*data)), key)
    yield Layer(lambda view: bound_lines(scene, view, 0))


def above_curves(scene: Scene, curves: list[Drawn], nodes: bool) -> Iterator[Layer]:
    active = scene.active
    assert active is not None
    found = [check.broken_stretches() for check in scene.limit_checks()]
    if len(stretches := np.vstack([np.empty((0, 2)), *found])):
        yield Layer(
            lambda view: _broken(active, stretches, view), line_key("Limit broken", _BROKEN)
        )
    if nodes:
        yield Layer(lambda view: _nodes(scene, curves, view))
    if "marks" in scene.document.aids and _is_sparse(active):
        yield from _marks(active)


def data_points(scene: Scene) -> tuple[Floats, Floats]:
    """The points behind every fit, in splined values."""
    document = scene.document
    found = [document.splined(curve.data) for curve in document.curves if curve.data]
    x, y = np.hstack([np.empty((2, 0)), *found])
    return x, y


def has_comb(scene: Scene) -> bool:
    return "comb" in scene.document.aids and scene.active is not None and _is_sparse(scene.active)


def bound_lines(scene: Scene, view: Viewport, derivative: int) -> Iterator[str]:
    """A dashed level for each bound on this derivative that is in view."""
    for check in scene.limit_checks():
        limit, level = check.limit, check.level
        if limit.derivative == derivative and limit.valued and view.y0 < level < view.y1:
            ends = np.array([view.left, view.right]) + 1j * view.row(level)
            yield from svg.polyline(ends, **_BOUND)


def _is_sparse(curve: LiveCurve) -> bool:
    return len(curve.shape.knots) <= fairness.MAX_SEGMENTS


def _pixels(curve: LiveCurve, places: Floats, view: Viewport) -> Complexes:
    points = curve.shape.position(places)
    return view.pixel(points.real, points.imag)


def _area(scene: Scene, curve: LiveCurve, colour: str, *span: float) -> Iterator[Layer]:
    document, style = scene.document, {"fill": colour, "fill_opacity": 0.16}
    logs = [axis.scale == "log" for axis in (document.x_axis, document.y_axis)]
    nodes = document.curve.nodes.x
    low, high = document.x_axis.splined(np.clip(sorted(span), nodes[0], nodes[-1]))

    def draw(view: Viewport) -> Iterator[str]:
        left, right = view.column(low), view.column(high)
        line = traced(curve, replace(view, x0=low, x1=high, left=left, width=max(right - left, 1)))
        base = 1j * (view.bottom if logs[1] else np.clip(view.row(0), view.top, view.bottom))
        shape = np.concatenate([[left + base], line, [right + base]])
        yield svg.element("path", **style, d=svg.outline(shape) + "Z")

    def sample(at: complex) -> list[str]:
        return [svg.element("rect", x=at.real - 12, y=at.imag - 5, width=24, height=10, **style)]

    if low < high:
        label = "Span" if any(logs) else f"Area {rounded(area_under(curve, low, high), 5)}"
        yield Layer(draw, Key(label, sample))


def _comb(curve: LiveCurve, view: Viewport, colour: str) -> Iterator[str]:
    roots, tips, _ = fairness.comb(curve.shape, view)
    tips = np.where(view.shows(tips), tips, np.nan)
    style = svg.pen(Stroke(colour), 0.7) | {"stroke_opacity": 0.5}
    yield from svg.strokes(roots, tips, **style)
    yield from svg.polyline(tips, **style)


def _data(pixels: Complexes) -> Iterator[str]:
    """Where points crowd, one stands for all that share its pixel."""
    if len(pixels) > 5000:
        return _dots(np.unique(np.round(pixels)), 1.6)
    return _dots(pixels, 4.0 if len(pixels) < 300 else 2.6)


def _dots(pixels: Complexes, size: float) -> Iterator[str]:
    style = svg.pen(Stroke(DATA_POINTS), size)
    return svg.strokes(pixels, pixels + 0.01, **style, stroke_linecap="round")


def _broken(curve: LiveCurve, stretches: Floats, view: Viewport) -> Iterator[str]:
    """A corner that breaks a limit is a stretch of no length, and gets a dot."""
    corners, (fine, scale) = stretches[:, 0] == stretches[:, 1], finer(view)
    if len(stretches) > _MOST_STRETCHES and len(curve.shape.components) == 1:
        line = traced(curve, view)
        columns = np.sort(view.column(stretches), axis=0)
        touched = columns[:, 0].searchsorted(line.real + 0.5) > columns[:, 1].searchsorted(
            line.real - 0.5
        )
        yield from svg.polyline(
            np.where(touched, line, np.nan), **svg.pen(Stroke(BROKEN_LIMIT), 1.0)
        )
    elif not corners.all():
        line = trace_stretches(curve.shape, stretches[~corners], fine) / scale
        yield from svg.polyline(line, **_BROKEN)
    if 0 < np.count_nonzero(corners) <= _MOST_NODES:
        yield svg.circles(_pixels(curve, stretches[corners, 0], view), 5.5, fill=BROKEN_LIMIT)


def _nodes(scene: Scene, curves: list[Drawn], view: Viewport) -> Iterator[str]:
    for live, curve in zip(scene.curves, curves, strict=False):
        if live is not None and len(live.x) <= _MOST_NODES:
            few, colour = len(live.x) <= 60, curve.stroke.colour
            ring = svg.pen(Stroke(colour), 1.4) | {"fill": "#ffffff"}
            style = (ring if few else {"fill": colour}) | {"class": "nodes"}
            yield svg.circles(view.pixel(live.x, live.y), 3.3 if few else 2.0, **style)


def _marks(curve: LiveCurve) -> Iterator[Layer]:
    def layer(label: str, places: Floats, symbol: Complexes) -> Layer:
        def draw(centres: Complexes) -> Iterator[str]:
            return svg.polyline((centres[:, None] + np.append(symbol, np.nan)).ravel(), **_MARK)

        key = Key(label, lambda at: draw(np.array([at])))
        return Layer(lambda view: draw(_pixels(curve, places, view)), key if len(places) else None)

    extrema, inflections = fairness.marks(curve.shape)
    yield layer("Extremum", extrema, 5 * np.array([-1.2j, 1.1 + 0.8j, -1.1 + 0.8j, -1.2j]))
    yield layer("Inflection", inflections, 5.5 * np.array([1, 1j, -1, -1j, 1]))
    radius, at = tightest_radius(curve)
    if np.isfinite(radius):
        ring = 8 * np.exp(2j * np.pi * np.linspace(0, 1, 33))
        yield layer(f"Tightest radius {rounded(radius, 4)}", np.array([at]), ring)
