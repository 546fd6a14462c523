"""Swapping x and y, and the offer to make a curve that turns run one way first."""

from collections.abc import Callable
from dataclasses import replace

from core.document.editing import edits
from core.document.editing.swapping import TurnsBack, swap_axes
from core.document.model import Document
from core.progress import Progress, stage
from core.splines.fitting.goals import parse_goal
from core.splines.limits.limit import Limit
from gui.state.editor import Editor, Offer
from gui.state.fitting import fitted_within_limits

Preparation = Callable[[Document, Progress], Document]


def swap(editor: Editor, first: Preparation = lambda document, progress: document) -> None:
    editor.interrupted.emit()
    before = editor.history.document
    with editor.reporting():
        try:
            swapped = editor.tasks.run(
                "Swapping", lambda p: swap_axes(first(before, stage(p, 0, 0.5)), stage(p, 0.5, 1))
            )
        except TurnsBack as turn:
            editor.say(turn.cause, "error", _offer(editor, turn, first))
            return
        if editor.edit("Swap x and y", lambda _: swapped.document):
            editor.select([])
            editor.wants_fit.emit()
            if swapped.summary:
                editor.say(swapped.summary)


def _offer(editor: Editor, turn: TurnsBack, first: Preparation) -> Offer:
    def one_way(document: Document, progress: Progress) -> Document:
        chosen = replace(first(document, progress), active=turn.index)
        others = (each for each in chosen.curve.limits if each.key not in ("rising", "falling"))
        chosen = edits.change_curve(chosen, limits=(*others, Limit(turn.limit)))
        if turn.needs_fit or chosen.curve.fit.goal:
            goal = parse_goal(chosen.curve.fit.goal or "auto")
            chosen = fitted_within_limits(chosen, goal, progress).document
        return replace(edits.keep_limits(chosen), active=document.active)

    text = f"{'Fit' if turn.needs_fit else 'Make'} It {turn.limit.title()}, and Swap"
    return Offer(text, lambda: swap(editor, one_way))
