"""Fitting the active curve, and choosing its data. A fit follows each choice, in one undo step."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from core.arrays import Indices
from core.document.curve import Curve
from core.document.editing import data_edits, edits
from core.document.editing.blanks import make_x_logarithmic
from core.document.editing.node_edits import set_pins
from core.document.model import Document
from core.notices import Level, Notice, Option, joined
from core.numerals import counted
from core.plot.pointer.adding import add_at_data_point
from core.plot.view.framing import bounds
from core.progress import Progress
from core.splines.fitting.goals import Automatic, Goal, NodeCount, Refit, Tolerance, parse_goal
from core.splines.interpolation.rules import CORNER
from core.splines.points import NO_POINTS
from gui.state.editor import Editor, Offer
from gui.state.kinds import presentation_of

if TYPE_CHECKING:  # the fits are left out of the editor's start-up
    from core.document.editing.fitting import Fitted

Edit = Callable[[Document], Document]

_DENSE = 30  # nodes. More are too many to shape by hand, even where they are exact
_MOST_OFFERS = 4  # more would crowd the message


def fit(editor: Editor, goal: Goal, label: str = "Fit") -> Fitted | None:
    return _run(editor, label, lambda d, progress: fitted_within_limits(d, goal, progress))


def fitted_within_limits(
    document: Document, goal: Goal, progress: Progress, with_band: bool = True
) -> Fitted:
    """A fit that keeps the limits which are ticked. A graph goes on keeping them afterwards."""
    from core.document.editing.fitting import fit_curve

    curve = document.curve
    fitted = fit_curve(edits.change_curve(document, keep_limits=True), goal, progress, with_band)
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
        editor, "Ignore Outliers", lambda document: edits.change_fit(document, robust=robust)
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


def is_unfitted_table(curve: Curve) -> bool:
    """Whether the curve passes through measurements that it had better only follow."""
    if curve.fit.goal or not curve.solvable or curve.straight:
        return False
    if curve.fit.data or len(curve.nodes) > _DENSE:
        return True
    from core.splines.fitting.noise import looks_noisy

    return looks_noisy(curve.nodes.x, curve.nodes.y)


def fit_offers(editor: Editor) -> tuple[list[str], list[Offer]]:
    """A remark and an offer, if the active curve is a table that needs a fit."""
    curve, count = editor.curve, len(editor.curve.nodes)
    if not is_unfitted_table(curve):
        return [], []
    remark = f"The curve passes through all {count:,} points. A fit follows them with few nodes."
    if len(curve.fit.data or ()) > count:
        remark = presentation_of(curve).on_merged or remark
    return [remark], [Offer("Fit", lambda: fit_automatically(editor))]


def _report(editor: Editor, notice: Notice) -> None:
    """Says what a fit gave and what its check found, with a button for each thing to try."""
    warns, curve = notice.level > Level.NOTE, editor.curve
    offers = [offer for option in notice.options if (offer := _remedy(editor, option))]
    if warns:
        offers = [*_loosenings(editor, blames_limits=not offers), *offers]
    if len(outliers(curve)) and not curve.fit.robust:
        them = "It" if len(outliers(curve)) == 1 else "Them"
        offers.append(Offer(f"Leave {them} Out", lambda: leave_out(editor, outliers(editor.curve))))
    editor.say(notice, "warning" if warns else "info", *offers[:_MOST_OFFERS])


def _refitting(editor: Editor, label: str, change: Edit) -> Offer:
    return Offer(label, lambda: edit_and_fit(editor, label, change))


def _remedy(editor: Editor, option: Option) -> Offer | None:
    """The button that sets an option which a fit's check proposes, and fits again."""
    name, value = option.name, option.value or ""
    if name == "log":
        return _refitting(editor, "Make x Logarithmic", make_x_logarithmic)
    if name == "kind":
        label = f"Fit as a {value.title()}"
        return _refitting(editor, label, lambda d: data_edits.refittable_as(d, value))
    if option == Option("fit", "auto"):
        label, goal = "Fit Automatically", value
    elif name == "fit":
        label, goal = f"Fit Within {value}", f"tolerance {value}"
    elif name == "nodes":
        label, goal = f"Use {value} Nodes", f"nodes {value}"
    else:
        return None
    return _refitting(editor, label, lambda d: edits.change_fit(d, goal=goal))


def _loosenings(editor: Editor, blames_limits: bool) -> Iterator[Offer]:
    """The buttons that let go of what may hold a fit off its points."""
    curve = editor.curve
    if blames_limits and curve.kept_limits:
        yield _refitting(editor, "Only Check the Limits", lambda d: edits.keep_limits(d, False))
    elif curve.fit.through or curve.fit.start or curve.fit.end:
        label = "Free the Points" if curve.fit.through else "Free the Ends"
        freed = {"through": NO_POINTS} if curve.fit.through else {"start": None, "end": None}
        yield _refitting(editor, label, lambda d: edits.change_fit(d, **freed))
    if not curve.is_graph and (misses := editor.plot.misses):

        def cornered(_: Document) -> Document:
            document, nodes = add_at_data_point(editor.scene, misses[0].worst)
            if isinstance(goal := parse_goal(curve.fit.goal), NodeCount):  # the corner is one more
                document = edits.change_fit(document, goal=NodeCount(goal.count + 1).spelling)
            return set_pins(document, {int(nodes[0]): CORNER})

        yield _refitting(editor, "Make a Corner There", cornered)


def _run(editor: Editor, label: str, work: Callable[[Document, Progress], Fitted]) -> Fitted | None:
    """Runs a fit as one edit, and fits the view if the height to be shown halves or doubles."""
    editor.interrupted.emit()
    before, height = editor.history.document, np.ptp(bounds(editor.scene)[1])
    with editor.reporting():
        fitted = editor.tasks.run("Fitting", lambda progress: work(before, progress))
        if editor.edit(label, lambda _: fitted.document):
            if not 1 / 2 < np.ptp(bounds(editor.scene)[1]) / (height or 1) < 2:
                editor.wants_fit.emit()
            if not before.curve.fit.goal and not editor.display.tracing:
                editor.wants_tab.emit("Fit")
            _report(editor, joined("\n", fitted.summary, *fitted.warnings))
            return fitted
    editor.preview(before)  # and controls go back to what the document says
    return None
