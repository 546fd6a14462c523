"""The canvas's picture of the document, layer by layer from the back."""

from collections.abc import Hashable
from functools import partial

import numpy as np

from core.arrays import Complexes
from core.colours import BROKEN_LIMIT, OVERLAY_STROKES, Stroke
from core.drawing.graph_trace import segments_between, trace_graph
from core.drawing.path_trace import trace_path, trace_stretches
from core.drawing.viewport import MARGIN, Viewport
from core.live.cached_shape import CachedShape
from core.live.curve import LiveCurve
from core.pointer.handles import handles
from core.pointer.picking import nodes_within
from core.spline.path import Path
from core.spline.rules import CORNER
from gui.plots.aids import draw_comb, draw_marks, run_in_view
from gui.plots.contents import active_stroke, graph_series, others, ready_limits
from gui.plots.legend import draw_legend
from gui.plots.plot import Plot
from gui.plots.series import Cloud
from gui.plots.sketch import Sketch, faded
from gui.widgets.theme import mixed

_NODE_RADII = ((12, 4.2), (6, 3.0), (3, 1.8))  # by the pixels that there are to a node
_MOST_SELECTED = 1500  # of more than these in view, an even choice is drawn


def draw_document(plot: Plot, sketch: Sketch) -> None:
    editor, document, live = plot.editor, plot.editor.document, plot.editor.live
    curve = document.curve
    if curve.visible and curve.data is not None:
        key = curve.data, document.x_axis.scale, document.y_axis.scale
        Cloud(*plot.memo("points", lambda: document.splined(key[0]), key), key).draw(
            plot, sketch, "data"
        )
    for i, (other, drawn) in enumerate(zip(document.curves, editor.scene.curves, strict=True)):
        if drawn and other.visible and i != document.active:
            ghost = Stroke(mixed(sketch.inks.paper, other.colour, 0.7).name())
            _draw_curve(plot, sketch, ("curve", i), drawn, ghost, 1.5)
    if curve.visible and live:
        _draw_span(plot, sketch, live)
        draw_comb(plot, sketch, live)
        _draw_segment(plot, sketch, live)
        (_draw_graph if curve.kind == "graph" else _draw_path)(plot, sketch, live)
        draw_marks(plot, sketch, live)
        _draw_probes(plot, sketch, live)
    if curve.visible:
        _draw_handles(plot, sketch)
        _draw_nodes(plot, sketch)
    if curve.visible and live:
        _draw_worst_places(plot, sketch, live)
    draw_legend(editor, sketch)


def _draw_curve(
    plot: Plot, sketch: Sketch, slot: Hashable, curve: CachedShape, stroke: Stroke, width: float
) -> None:
    trace = trace_path if isinstance(curve.shape, Path) else trace_graph
    sketch.line(
        plot.memo(slot, lambda: trace(curve, sketch.view)), stroke.colour, width, stroke.dashes
    )


def _draw_graph(plot: Plot, sketch: Sketch, live: LiveCurve) -> None:
    if live.shape.periodic or plot.editor.curve.outside not in ("cubic", "nan"):
        colour = mixed(sketch.inks.paper, plot.editor.curve.colour, 0.55)
        sketch.line(plot.memo("outside", lambda: _outside(live, sketch.view)), colour, 1.2, (2, 2))
    for i, series in enumerate(graph_series(plot.editor, live, 0)):
        series.draw(plot, sketch, i)


def _outside(live: LiveCurve, view: Viewport) -> Complexes:
    """How a graph goes on beyond its end nodes."""
    left, right = min(live.x[0], view.x1), max(live.x[-1], view.x0)
    sides = [
        np.linspace(low, high, int((high - low) / view.pixel_width) + 2)
        for low, high in ((view.x0, left), (right, view.x1))
        if low < high
    ]
    x = np.concatenate([[], *(np.append(side, np.nan) for side in sides)])
    line = view.pixel(x, live.shape.components[0](x))
    line.imag = line.imag.clip(view.top - MARGIN, view.bottom + MARGIN)
    return line


def _draw_path(plot: Plot, sketch: Sketch, live: LiveCurve) -> None:
    editor, view = plot.editor, sketch.view
    for overlay in others(editor):
        _draw_curve(plot, sketch, overlay.key, overlay.cached, OVERLAY_STROKES[overlay.key], 1.5)
    _draw_curve(plot, sketch, "path", live, active_stroke(editor), 2.2)
    for check in ready_limits(editor):
        shown = run_in_view(live, view)
        stretches = plot.memo("stretches", partial(check.broken_stretches, shown.start, shown.stop))
        red = plot.memo("broken", partial(trace_stretches, live.shape, stretches, view))
        sketch.line(red, BROKEN_LIMIT, 3.4)
        corners = live.shape.position(stretches[stretches[:, 0] == stretches[:, 1], 0][:200])
        sketch.markers(view.pixel(corners.real, corners.imag), BROKEN_LIMIT, sketch.inks.paper, 7)


def _draw_segment(plot: Plot, sketch: Sketch, live: LiveCurve) -> None:
    """A glow under the segment whose equation is on show."""
    editor = plot.editor
    if editor.display.marks_segment:
        stretch = live.shape.knots[None, editor.segment : editor.segment + 2]
        sketch.line(trace_stretches(live.shape, stretch, sketch.view), sketch.inks.lit, 8)


def span_columns(plot: Plot) -> list[float]:
    """Where the two edges of the area lie, if one is on show."""
    document = plot.editor.document
    if document.span is None or document.curve.kind != "graph" or plot.editor.live is None:
        return []
    if document.x_axis.scale == "log" and min(document.span) <= 0:
        return []
    return [float(plot.port().column(document.x_axis.splined(x))) for x in document.span]


def _draw_span(plot: Plot, sketch: Sketch, live: LiveCurve) -> None:
    columns, view, colour = span_columns(plot), sketch.view, plot.editor.curve.colour
    if not columns:
        return
    left, right = np.clip(sorted(columns), view.left - 1, view.right + 1)
    across = np.linspace(left, right, int((right - left) / 2) + 2)
    heights = live.shape.components[0](view.x0 + (across - view.left) * view.pixel_width)
    floor = view.bottom if plot.editor.document.y_axis.scale == "log" else view.row(0.0)
    rows = np.concatenate([[floor], np.nan_to_num(view.row(heights), nan=floor), [floor]])
    outline = np.concatenate([[left], across, [right]]) + 1j * rows.clip(
        view.top - 1, view.bottom + 1
    )
    sketch.area(outline, colour, 0.16)
    sketch.verticals(columns, colour)
    sketch.markers(np.array(columns) + 1j * (view.bottom - 6), colour, radius=5, shape="triangle")


def _draw_worst_places(plot: Plot, sketch: Sketch, live: LiveCurve) -> None:
    """A ring where each broken limit is worst, since nodes may cover a short red stretch."""
    verdicts = (check.verdict() for check in ready_limits(plot.editor))
    for at in (verdict.at for verdict in verdicts if not verdict.kept):
        point = live.shape.position(at)
        sketch.markers(
            sketch.view.pixel(point.real, point.imag), BROKEN_LIMIT, faded(BROKEN_LIMIT, 0.2), 10
        )


def _draw_probes(plot: Plot, sketch: Sketch, live: LiveCurve) -> None:
    if probes := plot.editor.display.probes:
        points = live.shape.position(np.array(probes))
        pixels = sketch.view.pixel(points.real, points.imag)
        sketch.markers(pixels, sketch.inks.text, faded("white", 0), 6.5)


def _draw_handles(plot: Plot, sketch: Sketch) -> None:
    for handle in handles(plot.editor.scene, sketch.view):
        arm = handle.tip - handle.root
        shown = arm * min(1, 4000 / max(abs(arm), 1))  # the painter is given nothing endless
        sketch.line(handle.root + np.array([0, shown]), sketch.inks.faint, 1.2)
        sketch.markers(handle.tip, sketch.inks.text, sketch.inks.paper, 3.6, "diamond")


def _draw_nodes(plot: Plot, sketch: Sketch) -> None:
    """Every node that there is room for, and the selected ones in any case."""
    editor, view, curve = plot.editor, sketch.view, plot.editor.curve
    x, y = editor.scene.nodes()
    graph = curve.kind == "graph"
    room = view.width if graph else 2 * (view.width + view.height)
    shown = (
        segments_between(editor.live.shape, view.x0, view.x1) if graph and editor.live else range(0)
    )
    crowd = len(shown)
    radius = 0.0
    if crowd <= room / _NODE_RADII[-1][0]:
        nodes = (
            np.arange(shown.start, shown.stop + 1)
            if shown
            else plot.memo("nodes", lambda: nodes_within(x, y, graph, view))
        )
        crowd = max(crowd, len(nodes))
        radius = next((r for pixels, r in _NODE_RADII if crowd * pixels <= room), 0.0)
    if radius:
        corners = [i for i, pin in curve.pins.items() if pin == CORNER]
        if corners:
            nodes, corners = np.setdiff1d(nodes, corners), np.intersect1d(nodes, corners).tolist()
            sketch.markers(
                view.pixel(x[corners], y[corners]),
                curve.colour,
                sketch.inks.paper,
                radius + 0.5,
                "square",
            )
        sketch.markers(view.pixel(x[nodes], y[nodes]), curve.colour, sketch.inks.paper, radius)
    chosen = editor.selection
    if graph and len(chosen) > _MOST_SELECTED:
        chosen = chosen[
            slice(*chosen.searchsorted(x.searchsorted([view.x0, view.x1]) + np.array([0, 1])))
        ]
    chosen = chosen[:: 1 + len(chosen) // _MOST_SELECTED]
    size = 4.6 if len(chosen) <= 20 else max(radius, 1.8)
    sketch.markers(view.pixel(x[chosen], y[chosen]), sketch.inks.text, curve.colour, size)
