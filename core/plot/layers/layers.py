"""The main plot, layer by layer from the back. A new layer is a function and a row in a table."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...colours import BROKEN_LIMIT, PAPER, Stroke
from ...document.model import NO_POINTS, Document
from ...numerals import rounded
from ...splines.interpolation.ends import NATURAL
from ...splines.live.segment_cache import BLOCK
from ...splines.shapes.path import Path
from ..pointer.picking import nodes_within
from ..view.framing import span_edges
from ..view.graph_trace import trace_graph
from ..view.path_trace import trace_path, trace_stretches
from ..view.viewport import Viewport
from .aids import curvature_comb, segments_shown, turning_marks
from .data_points import data_cloud
from .items import Fill, Image, Item, Marker, NamedCurve, Ticks, chained, verticals
from .outside import outside
from .picture import Picture
from .quantities import BROKEN, BROKEN_CORNER, broken_parts, broken_stretches
from .strips import references

Layer = Callable[[Picture, Viewport], Iterable[Item]]

_NODE_RADII = ((12, 4.2), (6, 3.0), (3, 1.8))  # by the pixels that there are to a node


def traced(curve: NamedCurve, view: Viewport) -> Item:
    trace = trace_path if isinstance(curve.cached.shape, Path) else trace_graph
    return Item(trace(curve.cached, view), curve.stroke, curve=curve)


def backdrop(picture: Picture, view: Viewport) -> Iterator[Item]:
    """Only the editor shows it: an export is of the user's own work."""
    document = picture.document
    if picture.in_editor and (chart := document.backdrop) and chart.visible:
        image = Image(chart.content, (chart.width, chart.height), chart.opacity)
        yield Item(view.at(chart.corners(document.x_axis, document.y_axis)), image)


def data_points(picture: Picture, view: Viewport) -> Iterator[Item]:
    document = picture.document
    for curve in (document.curves[i] for i in picture.in_front):
        if curve.data:
            yield from data_cloud(document, curve).items(view)


def faded_curves(picture: Picture, view: Viewport) -> Iterator[Item]:
    behind = (i for i in range(len(picture.document.curves)) if i not in picture.in_front)
    for curve in filter(None, map(picture.curve, behind)):
        yield traced(curve, view)


def span(picture: Picture, view: Viewport) -> Iterator[Item]:
    edges = span_edges(picture.scene)
    if not (edges and picture.active):
        return
    colour, low, high = picture.active.stroke.colour, *np.clip(sorted(edges), view.x0, view.x1)
    x = view.steps(low, high)
    floor = view.y0 if picture.document.y_axis.is_log else 0.0
    y = np.nan_to_num(picture.active.cached.shape.position(x).imag, nan=floor)
    outline = view.pixel(np.r_[low, x, high], np.r_[floor, y, floor].clip(view.y0, view.y1))
    area = "undefined" if np.isnan(picture.area) else rounded(picture.area, 5)
    yield Item(outline, Fill(colour, 0.16), f"Area {area}")
    yield verticals(view, edges, colour)


def bounds_and_function(picture: Picture, view: Viewport) -> Iterator[Item]:
    for quantity in references(picture, picture.live, 0) if picture.live else ():
        yield from quantity.items(view)


def curves(picture: Picture, view: Viewport) -> Iterator[Item]:
    """The active one is red where it breaks a limit."""
    lines = {curve.cached: traced(curve, view) for curve in picture.curves}
    yield from lines.values()
    live, checks = picture.live, picture.checks
    if live and checks and isinstance(live.shape, Path):
        stretches, corners = broken_stretches(checks, segments_shown(live, view))
        yield Item(trace_stretches(live.shape, stretches, view), BROKEN, "Limit broken")
        yield Item(view.at(live.shape.position(corners)), BROKEN_CORNER)
    elif live:
        yield from broken_parts(np.asarray(lines[live].points), live, checks, view)


def straight_segments(picture: Picture, view: Viewport) -> Iterator[Item]:
    """A faint band under each, to tell it from one that only happens to be straight."""
    live, active, straight = picture.live, picture.active, picture.document.curve.straight
    if picture.in_editor and live and active and straight:
        stretches = live.parameters[np.array(list(straight))[:, None] + [0, 1]]
        band = Stroke(active.stroke.colour, (), 6, 0.22)
        yield Item(trace_stretches(live.shape, stretches, view), band)


def added_knots(picture: Picture, view: Viewport) -> Iterator[Item]:
    """A faint tick across the active curve at each, while there is room for them."""
    live, active = picture.live, picture.active
    if not (picture.in_editor and live and active and live.shape_differs):
        return
    shown = segments_shown(live, view)
    if 2 * len(shown) > view.width:
        return
    t = live.shape.knots[shown.start : shown.stop]
    t = t[live.parameters[live.parameters.searchsorted(t)] != t]
    middles, along = view.at(live.shape.position(t)), view.pixel_step(live.shape.position(t, 1))
    across = 4j * np.exp(1j * np.angle(along))
    ticks = Ticks(active.stroke.colour, (), 1.0, 0.8)
    yield Item(chained(middles - across, middles + across), ticks, "Added knots")


def nodes(picture: Picture, view: Viewport) -> Iterator[Item]:
    """Those in view, if there is room for them. A corner is square."""
    for i in picture.in_front:
        curve, named, (x, y) = picture.document.curves[i], picture.curve(i), picture.scene.nodes(i)
        graph = curve.is_graph
        room = view.width if graph else 2 * (view.width + view.height)
        if graph:
            crowd = int(x.searchsorted(view.x1) - x.searchsorted(view.x0))
        else:  # a sample may be too many already
            crowd = len(nodes_within(x[::BLOCK], y[::BLOCK], graph, view))
        if crowd * _NODE_RADII[-1][0] > room:
            continue
        shown = nodes_within(x, y, graph, view)
        crowd = max(crowd, len(shown))
        if radius := next((r for pixels, r in _NODE_RADII if crowd * pixels <= room), 0.0):
            colour = named.stroke.colour if named else curve.colour
            if not picture.in_editor and len(shown) > 2:  # where rings would hide the curve
                gap = np.quantile(np.abs(np.diff(view.pixel(x[shown], y[shown]))), 0.25)
                radius = min(radius, max(float(gap) / 3, _NODE_RADII[-1][1]))
            if corners := [node for node, pin in curve.pins.items() if pin.is_corner]:
                shown = np.setdiff1d(shown, corners)
                square = Marker(colour, PAPER, radius + 0.5, "square")
                yield Item(view.pixel(x[corners], y[corners]), square)
            ring = Marker(colour, PAPER if radius > 2 else colour, radius)
            yield Item(view.pixel(x[shown], y[shown]), ring)


def worst_places(picture: Picture, view: Viewport) -> Iterator[Item]:
    """A ring where each broken limit is worst, since nodes may cover a short red stretch."""
    verdicts = (check.verdict() for check in picture.checks)
    if picture.live and (places := [verdict.at for verdict in verdicts if not verdict.kept]):
        ring = Marker(BROKEN_LIMIT, BROKEN_LIMIT, 10, opacity=0.2)
        yield Item(view.at(picture.live.shape.position(np.array(places))), ring)


BACKGROUND: tuple[Layer, ...] = (backdrop, data_points, faded_curves)
"""These stand still in a drag, so the screen keeps them painted. They read only `background_of`."""

LAYERS: tuple[Layer, ...] = (
    span,
    curvature_comb,
    bounds_and_function,
    outside,
    straight_segments,
    curves,
    added_knots,
    turning_marks,
    nodes,
    worst_places,
)


def background_of(document: Document) -> Document:
    """The document without what a drag can change."""
    curve = replace(document.curve, nodes=NO_POINTS, pins={}, start=NATURAL, end=NATURAL)
    return replace(document.with_curve(curve), span=None)


def layer_items(layers: Iterable[Layer], picture: Picture, view: Viewport) -> list[Item]:
    with np.errstate(all="ignore"):
        return [item for layer in layers for item in layer(picture, view)]
