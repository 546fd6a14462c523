"""What a click on the canvas is aimed at."""

import numpy as np

from core.drawing.viewport import Viewport
from core.pointer.picking import REACH, nearest_node, nearest_on_curve
from gui.state.editor import Editor, Target


def select_target(editor: Editor, view: Viewport, pixel: complex) -> Target:
    """Selects the thing at a pixel, for the actions to act on. A selection that holds it stays."""
    document, curve = editor.document, editor.curve
    node = nearest_node(*editor.scene.nodes(), curve.is_graph, view, pixel)
    if node is not None and curve.visible:
        if node not in editor.selection:
            editor.select([node])
        return Target("node", node, pixel)
    if not view.shows(pixel):
        return Target("axis", int(pixel.real < view.left), pixel)
    near = {
        i: found
        for i, live in enumerate(editor.scene.curves)
        if live and document.curves[i].visible and (found := nearest_on_curve(live, view, pixel))
    }
    if (point := data_point_at(editor, view, pixel, document.active in near)) is not None:
        if point not in editor.points:
            editor.select([], points=np.array([point]))
        return Target("point", point, pixel)
    if not near:
        return Target("canvas", 0, pixel)
    chosen = document.active if document.active in near else min(near)
    editor.activate(chosen)
    editor.select([], near[chosen].segment)
    return Target("segment", editor.segment, pixel)


def data_point_at(editor: Editor, view: Viewport, pixel: complex, on_curve: bool) -> int | None:
    """On the curve, only a click right on a point means it."""
    if not (editor.curve.data and editor.curve.visible):
        return None
    x, y = editor.document.splined(editor.curve.data)
    return nearest_node(x, y, False, view, pixel, REACH / 2 if on_curve else REACH)
