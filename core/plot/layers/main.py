"""The main plot, layer by layer from the back. A new layer is a function and a row in a table."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...analysis.evidence import thinned
from ...analysis.terms import is_motion
from ...arrays import Complexes
from ...colours import BROKEN_LIMIT, PAPER, TEXT, Stroke
from ...document.model import Document
from ...numerals import rounded
from ...splines.interpolation.ends import NATURAL
from ...splines.points import NO_POINTS
from ...splines.shapes.spline import Spline
from ..items import Dots, Fill, Image, Item, Marker, NamedCurve, Ticks, verticals
from ..state import PlotState
from ..view.framing import span_edges
from ..view.path_trace import trace_stretches
from ..view.plotters import plotter_of
from ..view.viewport import Range, Viewport, chained
from .aids import curvature_comb, turning_marks
from .bands import bands
from .data_points import data_cloud, fixed_points
from .overlays import trace_overlay
from .quantities import broken_parts
from .strips import references

Layer = Callable[[PlotState, Viewport], Iterable[Item]]

_NODE_RADII = ((12, 4.2), (6, 3.0), (3, 1.8))  # by the pixels that there are to a node
_BROKEN = Stroke(BROKEN_LIMIT, (1.5, 1), 2.0)
_STUB = 0.04  # of a figure's width. A calm line that would only cross its margin is left out
_FEW_POINTS = 150
_LIFT = np.array([np.nan])


def traced(curve: NamedCurve, view: Viewport) -> Item:
    return Item(plotter_of(curve.cached.shape).trace(curve.cached, view), curve.stroke, curve=curve)


def backdrop(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """The chart behind the curves. Only the editor shows it: an export is the user's own work."""
    document = plot.document
    if plot.in_editor and (chart := document.backdrop) and chart.visible:
        image = Image(chart.content, (chart.width, chart.height), chart.opacity)
        yield Item(view.at(chart.corners(document.x_axis, document.y_axis)), image)


def data_points(plot: PlotState, view: Viewport) -> Iterator[Item]:
    document = plot.document
    for curve in (document.curves[i] for i in plot.in_front):
        if curve.fit.data:
            yield from data_cloud(document, curve).items(view)


def faded_curves(plot: PlotState, view: Viewport) -> Iterator[Item]:
    behind = (i for i in range(len(plot.document.curves)) if i not in plot.in_front)
    for curve in filter(None, map(plot.curve, behind)):
        yield traced(curve, view)


def span(plot: PlotState, view: Viewport) -> Iterator[Item]:
    edges = span_edges(plot.scene)
    if not (edges and plot.active):
        return
    colour, low, high = plot.active.stroke.colour, *np.clip(sorted(edges), view.x0, view.x1)
    x = view.steps(low, high)
    floor = view.y0 if plot.document.y_axis.is_log else 0.0
    y = np.nan_to_num(plot.active.cached.shape.position(x).imag, nan=floor)
    outline = view.pixel(np.r_[low, x, high], np.r_[floor, y, floor].clip(view.y0, view.y1))
    area = "undefined" if np.isnan(plot.area) else rounded(plot.area, 5)
    yield Item(outline, Fill(colour, 0.16), f"Area {area}")
    yield verticals(view, edges, colour)


def bounds_and_function(plot: PlotState, view: Viewport) -> Iterator[Item]:
    for quantity in references(plot, plot.live, 0) if plot.live else ():
        yield from quantity.items(view)


def curves(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """The curves in front and the overlays. The active curve is red where it breaks a limit."""
    parted = plot.overlays if plot.in_editor and plot.document.curve.is_graph else {}
    lines = {c.cached: traced(c, view) for c in plot.curves if c not in parted.values()}
    chart = plot.document.backdrop
    if plot.in_editor and chart and chart.visible and plot.live and not plot.dragging:
        yield Item(lines[plot.live].points, Stroke(PAPER, width=4.5))  # to part it from the picture
    yield from lines.values()
    if live := plot.live:
        line = np.asarray(lines[live].points)
        for overlay, curve in parted.items():
            yield Item(trace_overlay(overlay, line, view), curve.stroke, curve=curve)
        yield from broken_parts(line, live, plot.checks, view, plot.plotter)


def outside(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """A graph beyond its end nodes: a calm dotted line, red where it breaks a limit."""
    if not plot.active or not isinstance(graph := plot.active.cached.shape, Spline):
        return
    if graph.outside == "nan" and not graph.periodic:
        return
    first, last = graph.x.item(0), graph.x.item(-1)
    # Most drags barely reach the end segments, and so leave this line where it was.
    inner = graph.x.item(-2)
    ends = _terms(graph, 0, first - view.x0, view), _terms(graph, -1, view.x1 - inner, view)
    basis = view, first, inner, last, graph.outside, ends, graph.periodic and plot
    held = plot.held
    if held.outside is None or held.outside[0] != basis:
        shortest = 0 if plot.in_editor else _STUB * (view.x1 - view.x0)
        held.outside = basis, _line(graph, [(-np.inf, first), (last, np.inf)], view, shortest)
    # The cubic of a segment too narrow to see would shoot off, and look like a spike in the data.
    is_seen = min(graph.x.item(1) - first, last - inner) > 2 * view.pixel_width
    if is_seen or graph.outside != "cubic" or graph.periodic:
        yield Item(held.outside[1], Stroke(plot.active.stroke.colour, (1.5, 2), 1.0, 0.7))
    if broken := [(start, stop) for check in plot.checks for start, stop in check.outside()]:
        yield Item(_line(graph, broken, view, 0), _BROKEN, "Limit broken beyond the ends")


def _terms(graph: Spline, segment: int, u: float, view: Viewport) -> list[float]:
    """What each term of a segment's cubic adds at u, in whole hundredths of a pixel."""
    a, b, c, d = graph.rows[:, segment].tolist()
    return [100 * term / view.pixel_height // 1 for term in (a, b * u, c * u * u, d * u * u * u)]


def _line(graph: Spline, stretches: Iterable[Range], view: Viewport, shortest: float) -> Complexes:
    ends = [(max(start, view.x0), min(stop, view.x1)) for start, stop in stretches]
    runs = [view.steps(low, high) for low, high in ends if high - low > shortest]
    x = np.concatenate([part for run in runs for part in (run, _LIFT)] or [_LIFT[:0]])
    return view.line(x, graph(x))


def straight_segments(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """A faint band under each segment that is made straight, and does not just happen to be."""
    live, active, straight = plot.live, plot.active, plot.document.curve.straight
    if plot.in_editor and live and active and straight:
        stretches = live.parameters[np.array(list(straight))[:, None] + [0, 1]]
        band = Stroke(active.stroke.colour, (), 6, 0.22)
        curve, nodes = plot.document.curve, plot.document.curve.nodes
        rests = curve.is_graph and all(nodes.y[i] == nodes.y[i + 1] for i in straight)
        name = "Dwell (at rest)" if rests and is_motion(plot.document) else "Straight"
        yield Item(trace_stretches(live.shape, stretches, view), band, name)


def added_knots(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """A faint tick across the active curve at each added knot, while there is room for them."""
    live, active = plot.live, plot.active
    if not (plot.in_editor and live and active and live.shape_differs):
        return
    shown = plot.plotter.segments_shown(live, view)
    if 2 * len(shown) > view.width:
        return
    t = live.shape.knots[shown.start : shown.stop]
    t = t[live.parameters[live.parameters.searchsorted(t)] != t]
    middles, along = view.at(live.shape.position(t)), view.pixel_step(live.shape.position(t, 1))
    across = 4j * np.exp(1j * np.angle(along))
    ticks = Ticks(active.stroke.colour, (), 1.0, 0.8)
    yield Item(chained(middles - across, middles + across), ticks, "Where its pieces join")


def nodes(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """The nodes in view, if there is room for them. A corner is square."""
    for i in plot.in_front:
        curve, named, (x, y) = plot.document.curves[i], plot.curve(i), plot.scene.nodes(i)
        plotter = plotter_of(curve.shape_type)
        crowd, room = plotter.crowding(x, y, view)
        if crowd * _NODE_RADII[-1][0] > room or (curve.fit.goal and not plot.fit_nodes):
            continue
        shown = plotter.nodes_within(x, y, view)
        crowd = max(crowd, len(shown))
        if radius := next((r for pixels, r in _NODE_RADII if crowd * pixels <= room), 0.0):
            colour = named.stroke.colour if named else curve.colour
            if not plot.in_editor and len(shown) > 2:  # where rings would hide the curve
                gap = np.quantile(np.abs(np.diff(view.pixel(x[shown], y[shown]))), 0.25)
                radius = min(radius, max(float(gap) / 3, _NODE_RADII[-1][1]))
            if corners := [node for node, pin in curve.pins.items() if pin.is_corner]:
                shown = np.setdiff1d(shown, corners)
                square = Marker(colour, PAPER, radius + 0.5, "square")
                yield Item(view.pixel(x[corners], y[corners]), square)
            ring = Marker(colour, PAPER if radius > 2 else colour, radius)
            yield Item(view.pixel(x[shown], y[shown]), ring)


def reference_points(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """The points that the overlays are measured against, such as another program's output."""
    if plot.comparison and plot.scene.evidence == "points" and plot.comparison.errors:
        points = thinned(plot.comparison.reference.points, plot.comparison.live.shape)
        style = Marker(TEXT, PAPER, 3.2, "diamond") if len(points) <= _FEW_POINTS else Dots(TEXT)
        yield Item(view.pixel(points.x, points.y), style, "Points")


def worst_places(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """A ring where each broken limit is worst, since nodes may cover a short red stretch."""
    verdicts = (check.verdict() for check in plot.checks)
    if plot.live and (places := [verdict.at for verdict in verdicts if not verdict.kept]):
        ring = Marker(BROKEN_LIMIT, BROKEN_LIMIT, 10, opacity=0.2)
        yield Item(view.at(plot.live.shape.position(np.array(places))), ring)


BACKGROUND: tuple[Layer, ...] = (backdrop, bands, data_points, faded_curves)
"""These stand still in a drag, so the screen keeps them painted. They read only `background_of`."""

LAYERS: tuple[Layer, ...] = (
    span,
    curvature_comb,
    bounds_and_function,
    outside,
    straight_segments,
    curves,
    added_knots,
    nodes,
    turning_marks,
    fixed_points,
    reference_points,
    worst_places,
)


def background_of(document: Document) -> Document:
    """The document without what a drag can change."""
    curve = replace(document.curve, nodes=NO_POINTS, pins={}, start=NATURAL, end=NATURAL)
    return replace(document.with_curve(curve), span=None)


def layer_items(layers: Iterable[Layer], plot: PlotState, view: Viewport) -> list[Item]:
    with np.errstate(all="ignore"):
        return [item for layer in layers for item in layer(plot, view)]
