"""Keeping limits and straight segments: the verbs, and the click that mends what has turned red."""

from dataclasses import replace
from typing import NamedTuple

from core.analysis.scene import Scene, outside_breach
from core.document.editing import edits
from core.document.editing.node_edits import set_pins
from core.document.model import Document
from core.errors import BattenError
from core.numerals import listed
from core.splines.interpolation.rules import CORNER
from core.splines.limits.limit import least_radius
from core.splines.limits.requirements import LEAST
from gui.state.editor import Editor, Offer
from gui.state.fitting import edit_and_fit
from gui.state.kinds import presentation_of

_TRIED_AHEAD = 500  # on up to so many nodes, the curve is solved to see what it does outside them


class Trouble(NamedTuple):
    text: str = ""
    offer: Offer | None = None


def keep_limits(editor: Editor, kept: bool = True) -> None:
    """Has the limits kept or only checked, and picks an Outside that keeps them too, if any.

    A fitted curve whose nodes cannot keep them is fitted again.
    """
    if kept and editor.curve.fit.goal and _is_refused(edits.keep_limits(editor.document)):
        _fit_within_limits(editor)
        return

    def switched(document: Document) -> Document:
        document = edits.keep_limits(document, kept)
        if kept and len(document.curve.nodes) <= _TRIED_AHEAD:
            scene = Scene(document.alone(document.curve))
            breach = outside_breach(scene)
            if breach and breach.mended_by and scene.active and not scene.active.refused:
                return edits.change_geometry(document, outside=breach.mended_by)
        return document

    before = editor.curve
    if editor.edit("Keep Limits" if kept else "Only Check Limits", switched):
        after = editor.curve
        changes = ["Method is now Cubic spline"] * (after.method != before.method)
        changes += [f"Outside is now {after.graph.outside.title()}"] * (
            after.graph.outside != before.graph.outside
        )
        if changes and not (editor.live and editor.live.refused):
            editor.say(f"To keep the limits, {' and '.join(changes)}.")


def _is_refused(document: Document) -> bool:
    live = Scene(document.alone(document.curve)).active
    return bool(live and live.refused)


def _fit_within_limits(editor: Editor) -> None:
    edit_and_fit(editor, "Keep Limits", edits.keep_limits)


def overlay_ordinary(editor: Editor, shown: bool) -> None:
    others = tuple(key for key in editor.document.overlays if key != "ordinary")
    editor.edit("Change Overlays", lambda d: replace(d, overlays=others + ("ordinary",) * shown))


def toggle_jerk(editor: Editor) -> None:
    _set_least(editor, "bending" if editor.curve.least == "jerk" else "jerk")


def _set_least(editor: Editor, least: str) -> None:
    editor.edit(LEAST[least].title(), lambda document: edits.change_curve(document, least=least))


def are_straight(editor: Editor) -> bool:
    segments, straight = editor.segments, editor.curve.straight
    return 0 < len(segments) <= len(straight) and straight.issuperset(segments.tolist())


def toggle_straight(editor: Editor) -> None:
    segments, alone = editor.segments.tolist(), editor.segment_chosen
    straight = not are_straight(editor)
    label = "Make Straight" if straight else "Make Curved"
    before = editor.curve
    if not editor.edit(label, lambda d: edits.set_straight(d, segments, straight)):
        return
    if alone:
        editor.select([], segments[0])
    text = presentation_of(before).on_straight
    if straight and text and before.least == "bending" and not trouble(editor).text:
        editor.say(text, "info", Offer("Use Least Jerk", lambda: _set_least(editor, "jerk")))


def trouble(editor: Editor) -> Trouble:
    """Why the active curve is red. A refusal is too slow to ask for in each frame of a drag."""
    live, curve = editor.live, editor.curve
    if live and live.refused:
        return Trouble(str(error), _remedy(editor, error)) if (error := live.refusal) else Trouble()
    broken = [f"“{check.title}”" for check in editor.plot.checks if not check.verdict().kept]
    if not broken or curve.kept_limits:
        return Trouble()
    offer = Offer("Keep the Limits", lambda: keep_limits(editor))
    if not curve.geometry.enforceable(curve.limits):  # then it is a radius, and nodes must move
        offer = Offer("Ease the Path", lambda: _ease(editor))
    return Trouble(f"The curve breaks {listed(broken)}.", offer)


def _ease(editor: Editor) -> None:
    from gui.state.fairing import ease

    ease(editor, least_radius(editor.curve.limits))


def _remedy(editor: Editor, error: BattenError) -> Offer | None:
    from core.splines.limits.refusal import Refusal

    if editor.curve.fit.goal and editor.curve.keep_limits and not editor.curve.straight:
        return Offer("Fit Within the Limits", lambda: _fit_within_limits(editor))
    if editor.curve.method != "spline":
        label = "Use the Cubic Spline"
        return Offer(
            label, lambda: editor.edit(label, lambda d: edits.change_curve(d, method="spline"))
        )
    if isinstance(error, Refusal) and (node := error.corner) is not None:
        text = f"Make Node {node} a Corner"
        return Offer(
            text, lambda: editor.edit("Make Corner", lambda d: set_pins(d, {node: CORNER}))
        )
    if not (isinstance(error, Refusal) and error.limit and error.nearest):
        return None
    old, new = error.limit, error.nearest.limit

    def loosened(document: Document) -> Document:
        return edits.set_limit(edits.set_limit(document, old.key, None), new.key, new.bound)

    return Offer(f"Use {new.title(15)}", lambda: editor.edit("Change Limit", loosened))


class TroubleAlerts:
    """Tells of a refusal after each edit, and of broken limits whenever others turn red."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._told = editor, ""
        editor.edited.connect(self._tell)
        editor.loaded.connect(lambda: self._tell(opened=True))

    def _tell(self, opened: bool = False) -> None:
        editor = self._editor
        (text, offer), refused = trouble(editor), editor.live and editor.live.refused
        if refused or (text not in ("", self._told) and not opened):
            editor.say(text, "error" if refused else "info", *filter(None, [offer]))
        self._told = text
