"""What a right click on the canvas is aimed at."""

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
    if curve.data and curve.visible:  # on the curve, only a click right on a point means it
        reach = REACH / 2 if document.active in near else REACH
        point = nearest_node(*document.splined(curve.data), False, view, pixel, reach)
        if point is not None:
            return Target("point", point, pixel)
    if not near:
        return Target("canvas", 0, pixel)
    chosen = document.active if document.active in near else min(near)
    editor.activate(chosen)
    editor.select([], near[chosen].segment)
    return Target("segment", editor.segment, pixel)
