"""Fixing a point for the fit with a right click, and freeing it again."""

import numpy as np

from core.document.editing import data_edits
from core.plot.pointer.picking import REACH, nearest_point
from core.plot.view.snapping import landing
from core.plot.view.viewport import Viewport
from gui.state import fitting
from gui.state.editor import Editor, Offer


def fixed_point_at_target(editor: Editor, view: Viewport) -> int | None:
    """The fixed point that was right-clicked, if any."""
    document, through = editor.document, editor.curve.fit.through
    if not through:
        return None
    if editor.target.kind == "residual":
        x, y = _place(editor, view)
        return next(iter(np.flatnonzero((through.x == x) & (through.y == y)).tolist()), None)
    return nearest_point(*document.splined(through), view, editor.target.pixel)


def can_fix(editor: Editor, view: Viewport) -> bool:
    about_to_fit = editor.curve.fit.data or editor.display.chooses_data
    return bool(editor.live and about_to_fit) and fixed_point_at_target(editor, view) is None


def fix(editor: Editor, view: Viewport) -> None:
    point = _place(editor, view)
    fitting.edit_and_fit(editor, "Fix Point", lambda d: data_edits.fix_points(d, point))
    if not editor.curve.fit.goal:
        x, y = (a.short_text(v) for a, v in zip(editor.document.axes.values(), point, strict=True))
        offer = Offer("Fit", lambda: fitting.fit_automatically(editor))
        editor.say(f"A fit will pass through x = {x}, y = {y}.", "info", offer)


def free(editor: Editor, view: Viewport) -> None:
    which = np.array([fixed_point_at_target(editor, view)])
    fitting.edit_and_fit(editor, "Free Point", lambda d: data_edits.free_points(d, which))


def _place(editor: Editor, view: Viewport) -> tuple[float, float]:
    """The node or data point that was clicked, or else the roundest place within reach."""
    document, curve, target = editor.document, editor.curve, editor.target
    if target.kind in ("node", "point", "residual"):
        points = curve.nodes if target.kind == "node" else curve.points_to_fit
        return points.x.item(target.index), points.y.item(target.index)
    x, y = (
        landing(value, REACH / 12 * pixel, axis, step)
        for value, pixel, axis, step in zip(
            view.data(target.pixel),
            (view.pixel_width, view.pixel_height),
            document.axes.values(),
            document.grid,
            strict=True,
        )
    )
    return x, y
