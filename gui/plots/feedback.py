"""What only the editor shows on a plot: the crosshair, handles, selection and hover."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.arrays import Floats
from core.colours import ACCENT, FAINT, PAPER, RULE, TEXT, Stroke
from core.plot.items import Fill, Item, Label, Marker, Rule, verticals
from core.plot.layers.strips import Strip
from core.plot.layers.walls import Grip
from core.plot.pointer.handles import Handle, handles
from core.plot.pointer.picking import OnCurve
from core.plot.view.framing import span_edges
from core.plot.view.path_trace import trace_stretches
from core.plot.view.viewport import Viewport
from gui.state.editor import Editor

_MOST_SELECTED = 1500  # of more than these in view, an even choice is drawn
_MOST_ON_STRIPS = 60
_CLEAR = 14.0  # pixels


class Hover(NamedTuple):
    """What a press would take hold of, and the curve under the pointer."""

    node: int | None = None
    handle: Handle | None = None
    edge: int | None = None
    range_edge: int | None = None
    wall: Grip | None = None
    curve: OnCurve | None = None
    nearby: int | None = None


def under(editor: Editor, view: Viewport) -> Iterator[Item]:
    """The crosshair, and a glow under the segment that is selected or whose equation is shown."""
    yield verticals(view, editor.plot.plotter.uprights(_crosshair(editor)), RULE)
    origin = view.at(np.zeros(1, complex))
    if editor.curve.closed and not editor.document.has_log and view.shows(origin).all():
        arms = np.array([-9, 9, np.nan, -9j, 9j])  # a centre mark, as for a cam's shaft
        yield Item(origin + arms, Stroke(TEXT, (), 1.0))
    marked = editor.segment_chosen or (editor.display.marks_segment and len(editor.selection))
    if marked and (live := editor.plot.live):
        stretch = live.parameters[None, editor.segment : editor.segment + 2]
        yield Item(trace_stretches(live.shape, stretch, view), Stroke(TEXT, (), 8, 0.16))


def over(editor: Editor, view: Viewport, hover: Hover) -> Iterator[Item]:
    if editor.live is None and not editor.document.backdrop:
        middle = complex(view.left + view.width / 2 - 100, view.top + view.height / 2)
        yield Item(
            middle,
            Label("Double-click to add nodes,\nor open, drop or paste a table or a chart", FAINT),
        )
    if not editor.curve.visible:
        return
    active, colour = editor.plot.active, editor.curve.colour
    if active:
        colour = active.stroke.colour
        if edges := span_edges(editor.scene):
            grips = view.column(np.array(edges)) + 1j * (view.bottom - 6)
            yield Item(grips, Marker(colour, colour, 5, "triangle"))
        if probes := editor.display.probes:
            found = active.cached.shape.position(np.array(probes))
            yield Item(view.at(found), Marker(TEXT, PAPER, 6.5, opacity=0.0))
    if data := editor.curve.fit.data:
        yield from _range_edges(editor, view)
        if len(editor.points):
            yield selected_points(view, *editor.document.splined(data.take(editor.points)))
    yield from _handles(editor, view)
    yield _selection(editor, view, colour)
    if not editor.dragging:
        yield from _hovered(editor, view, hover, colour)


def on_strip(editor: Editor, view: Viewport, strip: Strip) -> tuple[list[Item], list[Item]]:
    """The crosshair, to go under a strip, and dots there and at selected nodes, to go over it."""
    active, live, dots = editor.plot.active, editor.live, []
    if active and live and strip.dot and strip.applies(editor.plot):
        few = len(editor.selection) <= _MOST_ON_STRIPS
        places = set(live.x[editor.selection].tolist() if few else ())
        if editor.cursor is not None and live.x[0] <= editor.cursor <= live.x[-1]:
            places.add(editor.cursor)
        colour = active.stroke.colour
        points = [complex(view.column(x), view.row(strip.dot(live, x))) for x in places]
        dots = [Item(points, Marker(colour, colour, 2.8))]
    return [verticals(view, _crosshair(editor) if live else [], RULE)], dots


def range_columns(editor: Editor, view: Viewport) -> list[float]:
    """The pixel columns of a fit's range. An open edge stands just clear of the data."""
    curve, axis = editor.curve, editor.document.x_axis
    edges = editor.plot.plotter.uprights(list(curve.fit.x_range))
    if not (edges and curve.fit.data and editor.display.chooses_data):
        return []
    ends = (curve.fit.data.x.min(), -_CLEAR), (curve.fit.data.x.max(), _CLEAR)
    return [
        view.column(axis.splined(x))
        if np.isfinite(x) and axis.shows(x)
        else view.column(axis.splined(end)) + clear
        for x, (end, clear) in zip(edges, ends, strict=True)
    ]


def selected_points(view: Viewport, x: Floats, y: Floats) -> Item:
    some = slice(None, None, 1 + len(x) // _MOST_SELECTED)
    return Item(view.pixel(x[some], y[some]), Marker(ACCENT, ACCENT, 4 if len(x) <= 60 else 2))


def box(a: complex, b: complex) -> list[Item]:
    outline = np.array([a, complex(b.real, a.imag), b, complex(a.real, b.imag), a])
    return [Item(outline, Fill(ACCENT, 0.12)), Item(outline.repeat(2)[1:-1], Rule(ACCENT))]


def _range_edges(editor: Editor, view: Viewport) -> Iterator[Item]:
    for column in range_columns(editor, view):
        if view.left <= column <= view.left + view.width:
            yield Item(column + 1j * np.array([view.top, view.bottom]), Stroke(FAINT, (4, 3), 1.0))
            yield Item(column + 1j * (view.top + 40), Marker(FAINT, FAINT, 4.5, "square"))


def _crosshair(editor: Editor) -> list[float]:
    return [] if editor.cursor is None else [editor.cursor]


def _handles(editor: Editor, view: Viewport) -> Iterator[Item]:
    """The tangent handles. An arm starts at its node's rim, and is cut short for the painter."""
    if found := handles(editor.scene, view, editor.selection):
        roots, tips = np.array([(handle.root, handle.tip) for handle in found]).T
        reach = np.minimum(np.abs(tips - roots)[:, None], [5, 4000, np.nan])
        arms = roots[:, None] + np.exp(1j * np.angle(tips - roots))[:, None] * reach
        yield Item(arms, Stroke(FAINT, (), 1.2))
        yield Item(tips, Marker(TEXT, PAPER, 3.6, "diamond"))


def _selection(editor: Editor, view: Viewport, colour: str) -> Item:
    chosen, (x, y) = editor.selection, editor.scene.nodes()
    if len(chosen) > _MOST_SELECTED:
        chosen = chosen[slice(*chosen.searchsorted(editor.plot.plotter.nodes_shown(x, view)))]
    chosen = chosen[:: 1 + len(chosen) // _MOST_SELECTED]
    radius = 4.6 if len(chosen) <= 60 else 3.0 if len(chosen) <= 150 else 1.8
    return Item(view.pixel(x[chosen], y[chosen]), Marker(TEXT, colour, radius))


def _hovered(editor: Editor, view: Viewport, hover: Hover, colour: str) -> Iterator[Item]:
    (x, y), live, cursor = editor.scene.nodes(), editor.live, editor.cursor
    if hover.nearby is not None and hover.nearby not in editor.selection:
        yield Item(view.pixel(x[hover.nearby], y[hover.nearby]), Marker(colour, PAPER, 4.2))
    if hover.node is not None:
        pixel = view.pixel(x[hover.node], y[hover.node])
        yield Item(pixel, Marker(colour, colour, 9, opacity=0.25))
        yield Item(pixel, Marker(TEXT, colour if hover.node in editor.selection else PAPER, 5))
    elif hover.handle:
        yield Item(hover.handle.tip, Marker(TEXT, colour, 5, "diamond"))
    elif hover.curve:
        yield Item(view.at(hover.curve.point), Marker(colour, colour, 4.2, opacity=0.3))
    elif cursor is not None and live:
        t = np.array([cursor] if live.parameters[0] <= cursor <= live.parameters[-1] else [])
        yield Item(view.at(live.shape.position(t)), Marker(colour, colour, 2.8))
