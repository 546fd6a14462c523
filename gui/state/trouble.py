"""Why the active curve has turned red, and the click that mends it."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from core.analysis.limit_words import refusal_in_words, sentence
from core.analysis.terms import with_unit, word_for
from core.document.editing import edits
from core.document.editing.node_edits import set_pins
from core.numerals import listed
from core.splines.interpolation.rules import CORNER
from core.splines.limits.limit import Limit, least_radius
from gui.state.constraints import fit_within_limits, keep_limits
from gui.state.editor import Editor, Offer
from gui.state.fitting import fit_automatically, is_unfitted_table

if TYPE_CHECKING:  # the solver is left out of the editor's start-up
    from core.splines.live.constrained import Explanation


KEEP = "Keep the Limits"


class Trouble(NamedTuple):
    text: str = ""
    offer: Offer | None = None


def trouble(editor: Editor) -> Trouble:
    """Why the active curve is red. A refusal is too slow to ask for in each frame of a drag."""
    live, curve = editor.live, editor.curve
    if live and live.refused:
        return _refusal(editor, editor.scene.explanation())
    checks = (check for check in editor.plot.checks if not check.verdict().kept)
    broken = [f"“{sentence(check.limit, editor.document)}”" for check in checks]
    if not broken or curve.kept_limits:
        return Trouble()
    offer = Offer(KEEP, lambda: keep_limits(editor))
    if is_unfitted_table(curve):
        offer = _fitting(editor)
    if not curve.geometry.enforceable(curve.limits):  # then it is a radius, and nodes must move
        offer = Offer("Ease the Path", lambda: _ease(editor))
    return Trouble(f"The curve breaks {listed(broken)}.", offer)


def _fitting(editor: Editor) -> Offer:
    return Offer("Fit, Keeping the Limits", lambda: fit_automatically(editor))


def _ease(editor: Editor) -> None:
    from gui.state.fairing import ease

    ease(editor, least_radius(editor.curve.limits))


def _refusal(editor: Editor, explanation: "Explanation") -> Trouble:
    from core.splines.limits.refusal import Refusal

    (error, offered), document = explanation, editor.document
    if error is None:
        return Trouble()
    if not isinstance(error, Refusal):
        return Trouble(str(error), _remedy(editor, None))
    text, remedy = refusal_in_words(error, document), _remedy(editor, error.corner)
    if remedy or (index := error.index) is None:
        return Trouble(text, remedy)

    def change(label: str, limit: Limit | None) -> None:
        editor.edit(label, lambda document: edits.set_limit(document, index, limit))

    if offered is None:
        return Trouble(text, Offer("Remove the Limit", lambda: change("Remove Limit", None)))
    new, k = Limit(offered.key, offered.bound), offered.derivative
    peak, free = (with_unit(value, document, k, 2) for value in (offered.peak, offered.free_peak))
    bound = with_unit(new.bound, document, new.kind.derivative, 15)
    word = word_for(document, new.kind.derivative or 0).title()
    forced = error.nearest and error.nearest.limit.bound != new.bound
    price = f"That would strain the curve. With {bound}" if forced else f"With {bound}"
    price += f", the peak {word_for(document, k)} "
    price += f"stays {peak}." if peak == free else f"is {peak}, against {free} without the limit."
    same_kind = new.key == document.curve.limits[index].key
    label = f"Make the Bound {bound}" if same_kind else f"Allow a {word} of {bound}"
    loosened = replace(new, stretch=document.curve.limits[index].stretch)
    offer = Offer(label, lambda: change("Change Limit", loosened))
    adds_nothing = peak == free and error.nearest and not forced
    return Trouble(text if adds_nothing else f"{text} {price}", offer)


def _remedy(editor: Editor, node: int | None) -> Offer | None:
    """What mends a refusal with the limits as they are. `node` is one that must be a corner."""
    if editor.curve.fit.goal and editor.curve.keep_limits and not editor.curve.straight:
        return Offer("Fit Within the Limits", lambda: fit_within_limits(editor))
    if is_unfitted_table(editor.curve) and editor.curve.keep_limits:
        return _fitting(editor)
    if editor.curve.method != "spline":
        label = "Use the Cubic Spline"
        return Offer(
            label, lambda: editor.edit(label, lambda d: edits.change_curve(d, method="spline"))
        )
    if node is not None:
        text = f"Make Node {node} a Corner"
        return Offer(
            text, lambda: editor.edit("Make Corner", lambda d: set_pins(d, {node: CORNER}))
        )
    return None


class TroubleAlerts:
    """Tells of a refusal after each edit, and of broken limits whenever others turn red."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._told = editor, ""
        editor.edited.connect(self._tell)
        editor.solved.connect(self._tell)
        editor.loaded.connect(lambda: self._tell(opened=True))

    def _tell(self, opened: bool = False) -> None:
        editor = self._editor
        if editor.dragging:
            return
        (text, offer), refused = trouble(editor), editor.live and editor.live.refused
        if (refused and text) or (text not in ("", self._told) and not opened):
            undo = [Offer("Undo", editor.undo)] * bool(refused and editor.history.undo_label)
            editor.say(text, "error" if refused else "info", *filter(None, [offer]), *undo)
        self._told = text
