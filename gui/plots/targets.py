"""What a press or a right click on the canvas is aimed at."""

from collections.abc import Iterable

import numpy as np

from core.plot.layers.walls import grip_at, walls
from core.plot.pointer.handles import Handle, handles
from core.plot.pointer.picking import (
    REACH,
    OnCurve,
    curves_near,
    nearest_node,
    nearest_on_curve,
    nearest_point,
)
from core.plot.view.framing import span_edges
from core.plot.view.viewport import Viewport
from gui.plots.feedback import Hover, range_columns
from gui.state.editor import Editor, Target

_SHOWS_NEAREST = 30.0  # pixels within which the nearest node is shown, however dense they are


def within_reach(editor: Editor, view: Viewport, pixel: complex) -> Hover:
    """What a press would take hold of."""
    if editor.display.tracing or not editor.curve.visible or not view.shows(pixel, REACH):
        return Hover()
    x, y = editor.scene.nodes()
    node = nearest_node(editor.scene, view, pixel)
    to_node = REACH if node is None else abs(view.pixel(x[node], y[node]) - pixel)
    shown = handles(editor.scene, view, editor.selection)
    handle = min(shown, key=lambda h: abs(h.tip - pixel), default=None)
    if handle and _wins(handle, pixel, to_node):
        return Hover(handle=handle)
    if node is not None:
        return Hover(node=node)
    edge = _edge_at(map(view.column, span_edges(editor.scene)), pixel)
    range_edge = _edge_at(range_columns(editor, view), pixel)
    nearby = nearest_node(editor.scene, view, pixel, _SHOWS_NEAREST)
    wall = grip_at(walls(editor.plot, 0), view, pixel)
    return Hover(edge=edge, range_edge=range_edge, wall=wall, nearby=nearby)


def select_target(editor: Editor, view: Viewport, pixel: complex) -> Target:
    """Selects the thing at a pixel, for the actions to act on. A selection that holds it stays."""
    document, curve = editor.document, editor.curve
    node = nearest_node(editor.scene, view, pixel)
    if node is not None and curve.visible:
        if node not in editor.selection:
            editor.select([node])
        return Target("node", node, pixel)
    if not view.shows(pixel):
        return Target("axis", int(pixel.real < view.left), pixel)
    near = curves_near(editor.scene, view, pixel)
    if (point := data_point_at(editor, view, pixel, document.active in near)) is not None:
        if point not in editor.points:
            editor.select([], points=np.array([point]))
        return Target("point", point, pixel)
    if not near and (found := _just_missed(editor, view, pixel)):
        near[document.active] = found
    if not near:
        return Target("canvas", 0, pixel)
    chosen = document.active if document.active in near else min(near)
    editor.activate(chosen)
    segment = near[chosen].segment
    editor.select(editor.selection if segment in editor.segments else [], segment)
    return Target("segment", editor.segment, pixel)


def data_point_at(editor: Editor, view: Viewport, pixel: complex, on_curve: bool) -> int | None:
    """The data point at a pixel. On the curve, only a click right on a point means it."""
    if not (editor.curve.fit.data and editor.curve.visible):
        return None
    x, y = editor.document.splined(editor.curve.fit.data)
    return nearest_point(x, y, view, pixel, REACH / 2 if on_curve else REACH)


def _just_missed(editor: Editor, view: Viewport, pixel: complex) -> OnCurve | None:
    """The place on the active curve that a click just missed, unless it may mean the chart."""
    backdrop = editor.document.backdrop
    if editor.live is None or not editor.curve.visible or (backdrop and backdrop.visible):
        return None
    return nearest_on_curve(editor.live, view, pixel, 3 * REACH)


def _edge_at(columns: Iterable[float], pixel: complex) -> int | None:
    return max(
        (i for i, at in enumerate(columns) if abs(at - pixel.real) <= REACH / 2), default=None
    )


def _wins(handle: Handle, pixel: complex, to_node: float) -> bool:
    """Whether a press takes the handle, not a node that is so many pixels away.

    Among dense nodes one is always close by, so a press right on a tip that stands clear wins.
    """
    distance, stands_clear = abs(handle.tip - pixel), abs(handle.tip - handle.root) > REACH
    return distance < to_node or (stands_clear and distance < REACH / 2)
