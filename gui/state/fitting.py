"""Fitting the active curve, and choosing its data. A fit follows each choice, in one undo step."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from core.arrays import Indices
from core.document.curve import Curve
from core.document.editing import data_edits, edits
from core.document.model import Document
from core.numerals import counted
from core.plot.view.framing import bounds
from core.progress import Progress
from core.splines.fitting.goals import Automatic, Goal, Refit, Tolerance, parse_goal
from gui.state.editor import Editor, Offer
from gui.state.kinds import presentation_of

if TYPE_CHECKING:  # the fits are left out of the editor's start-up
    from core.document.editing.fitting import Fitted

Edit = Callable[[Document], Document]


def fit(editor: Editor, goal: Goal, label: str = "Fit") -> Fitted | None:
    return _run(editor, label, lambda d, progress: fitted_within_limits(d, goal, progress))


def fitted_within_limits(document: Document, goal: Goal, progress: Progress) -> Fitted:
    """A fit that keeps the limits which are ticked. A graph goes on keeping them afterwards."""
    from core.document.editing.fitting import fit_curve

    curve = document.curve
    fitted = fit_curve(edits.change_curve(document, keep_limits=True), goal, progress)
    kept = curve.keep_limits or bool(curve.geometry.enforceable(curve.limits))
    return fitted._replace(document=edits.change_curve(fitted.document, keep_limits=kept))


def fit_automatically(editor: Editor) -> None:
    fit(editor, Automatic())


def refit(editor: Editor) -> None:
    fit(editor, Refit(), "Refit")


def simplify(editor: Editor, goal: Tolerance) -> None:
    from core.document.editing.fitting import simplify_curve

    _run(editor, "Simplify", lambda document, progress: simplify_curve(document, goal, progress))


def edit_and_fit(editor: Editor, label: str, change: Edit) -> None:
    """Makes the change, and fits again if the curve has a goal."""

    def again(document: Document, progress: Progress) -> Fitted:
        from core.document.editing.fitting import fit_curve

        changed = change(document)
        only_checked = changed.curve.is_graph and not changed.curve.keep_limits
        fit = fit_curve if only_checked else fitted_within_limits
        return fit(changed, parse_goal(changed.curve.fit.goal), progress)

    if editor.curve.fit.goal:
        _run(editor, label, again)
    else:
        editor.edit(label, change)


def leave_out(editor: Editor, points: Indices) -> None:
    edit_and_fit(editor, "Leave Out", lambda document: data_edits.leave_out(document, points))


def take_back(editor: Editor, points: Indices) -> None:
    edit_and_fit(editor, "Take Back", lambda document: data_edits.take_back(document, points))


def set_range_edge(editor: Editor, edge: int, x: float | None) -> None:
    edit_and_fit(
        editor, "Change Range", lambda document: data_edits.set_range_edge(document, edge, x)
    )


def set_robust(editor: Editor, robust: bool) -> None:
    edit_and_fit(
        editor, "Change Robust", lambda document: edits.change_fit(document, robust=robust)
    )


def outliers(curve: Curve) -> Indices:
    return np.flatnonzero(curve.points_to_fit.flags("outlier"))


def left_out(curve: Curve) -> Indices:
    return np.flatnonzero(~curve.points_to_fit.flags("used"))


def can_leave_out(editor: Editor) -> bool:
    return bool(editor.curve.fit.data and editor.curve.fit.data.flags("used")[editor.points].any())


def can_take_back(editor: Editor) -> bool:
    data, chosen = editor.curve.fit.data, editor.points
    return bool(data and (~data.flags("used")[chosen] | data.flags("outlier")[chosen]).any())


def select_points(editor: Editor, points: Indices) -> None:
    """Selects data points, and offers what can be done to them."""
    editor.select([], points=points)
    offers = [Offer("Leave Out", lambda: leave_out(editor, editor.points))] * can_leave_out(editor)
    offers += [Offer("Take Back", lambda: take_back(editor, editor.points))] * can_take_back(editor)
    if len(editor.points):
        editor.say(f"{counted(len(points), 'data point')} selected.", "info", *offers)


def step_point(editor: Editor, step: int) -> None:
    """Selects the next data point, or the one before, starting from the selected node's place."""
    data, chosen = editor.curve.points_to_fit, editor.points
    if len(chosen):
        index = (chosen[-1 if step > 0 else 0] + step) % len(data)
    else:
        node = editor.curve.nodes.take(editor.selection[:1])
        index = np.hypot(data.x - node.x, data.y - node.y).argmin() if len(node) else 0
    select_points(editor, np.array([index]))


def fit_offers(editor: Editor) -> tuple[list[str], list[Offer]]:
    """A remark and an offer, if the active curve is a table that needs a fit."""
    from core.splines.fitting.noise import looks_noisy

    curve = editor.curve
    if curve.fit.goal or not curve.solvable:
        return [], []
    merged = presentation_of(curve).on_merged
    if merged and len(curve.fit.data or ()) > len(curve.nodes):
        remark = merged
    elif curve.fit.data or looks_noisy(curve.nodes.x, curve.nodes.y):
        remark = (
            f"The curve passes through all {len(curve.nodes):,} points. A fit has far fewer nodes."
        )
    else:
        return [], []
    return [remark], [Offer("Fit", lambda: fit_automatically(editor))]


def _run(editor: Editor, label: str, work: Callable[[Document, Progress], Fitted]) -> Fitted | None:
    """Runs a fit as one edit, and fits the view if the height to be shown halves or doubles."""
    editor.interrupted.emit()
    before, height = editor.history.document, np.ptp(bounds(editor.scene)[1])
    with editor.reporting():
        fitted = editor.tasks.run("Fitting", lambda progress: work(before, progress))
        if editor.edit(label, lambda _: fitted.document):
            if not 1 / 2 < np.ptp(bounds(editor.scene)[1]) / (height or 1) < 2:
                editor.wants_fit.emit()
            if not before.curve.fit.goal:
                editor.wants_tab.emit("Fit")
            suspects = len(outliers(editor.curve)) > 0 and not editor.curve.fit.robust
            offer = Offer("Leave Them Out", lambda: leave_out(editor, outliers(editor.curve)))
            editor.say(fitted.summary, "info", *[offer] * suspects)
            return fitted
    editor.preview(before)  # and controls go back to what the document says
    return None
