"""Adding and keeping limits, making segments straight, and choosing least jerk."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.analysis.limit_words import sentence
from core.analysis.scene import Scene, first_limit, outside_breach
from core.document.editing import edits
from core.document.model import Document
from core.progress import Progress
from core.splines.limits.limit import WHOLE_CURVE, Limit, bound_key
from core.splines.limits.requirements import LEAST
from gui.state.editor import PATIENCE, Editor, Offer
from gui.state.fitting import edit_and_fit, is_unfitted_table
from gui.state.kinds import BEYOND

_GOES_ON = {
    key: f"the curve is now set to “{title}” beyond its end nodes" for key, title in BEYOND.items()
}


def add_limit(editor: Editor, key: str, stretch: tuple[float, float] = WHOLE_CURVE) -> None:
    """Adds a limit where the curve now reaches, and opens it for its numbers to be typed.

    A curve's first limit is kept from the start, unless that takes another method, or its nodes
    are measurements that should be fitted first.
    """
    curve, limit = editor.curve, first_limit(editor.scene, key, stretch)
    can_keep = curve.geometry.enforceable((limit,)) and curve.method == "spline"
    is_first = bool(can_keep) and not curve.limits
    kept = curve.keep_limits or (is_first and not is_unfitted_table(curve))

    def added(document: Document) -> Document:
        document = edits.set_limit(document, len(curve.limits), limit)
        document = edits.change_curve(document, keep_limits=kept)
        return _levelled(document) if is_first else document

    if kept and not limit.kind.valued:  # a bound starts where the curve already keeps it
        edit_and_fit(editor, "Add Limit", added)
    else:
        editor.edit("Add Limit", added)
    if len(editor.curve.limits) > len(curve.limits):
        if editor.curve.graph.outside != curve.graph.outside:
            editor.say(f"To keep the limit, {_GOES_ON['constant']}.", patient=True)
        open_limit(editor, len(curve.limits))


def _levelled(document: Document) -> Document:
    """With level ends, if an end cubic would break a limit sooner or later, as they never do."""
    curve, keys = document.curve, ("y_min", "y_max", "rising", "falling")
    needed = any(limit.key in keys and limit.is_everywhere for limit in curve.limits)
    if needed and curve.is_graph and curve.graph.outside == "cubic" and not curve.ends_tied:
        return edits.change_geometry(document, outside="constant")
    return document


def change_limit(editor: Editor, index: int, typed: Callable[[Document], Limit]) -> None:
    """Puts a typed limit in place of this one. A fit that keeps its limits follows it."""

    def changed(document: Document) -> Document:
        is_there = index < len(document.curve.limits)  # it may have gone under the typing
        return edits.set_limit(document, index, typed(document)) if is_there else document

    before = editor.curve.limits
    if editor.curve.keep_limits and editor.curve.is_graph:
        edit_and_fit(editor, "Change Limit", changed)
    else:
        editor.edit("Change Limit", changed)
    if editor.curve.limits != before and not (editor.live and editor.live.refused):
        _offer_mirror(editor, editor.curve.limits[index])


def _offer_mirror(editor: Editor, limit: Limit) -> None:
    """A bound on a speed or an acceleration is most often meant for both directions."""
    k, limits, live = limit.kind.derivative, editor.curve.limits, editor.live
    if not (k and live and limit.kind.sign * limit.bound > 0):
        return
    mirror = Limit(bound_key(k, -limit.kind.sign), -limit.bound, limit.stretch)
    low, high = live.value_range(k)
    if low < 0 < high and not any(each.key == mirror.key for each in limits):

        def add() -> None:
            edit_and_fit(
                editor, "Add Limit", lambda d: edits.set_limit(d, len(d.curve.limits), mirror)
            )

        words = sentence(mirror, editor.document)
        text = f"That limits one direction. For the other, add “{words}”."
        editor.say(text, "info", Offer("Limit Both Directions", add), patient=True)


def open_limit(editor: Editor, index: int) -> None:
    """Shows the fields of the active curve's limit at this index."""
    editor.wants_tab.emit("Limits")
    editor.wants_limit.emit(index)


def selected_stretch(editor: Editor) -> tuple[float, float]:
    """The x of the selected segments. On a periodic curve they may run across the seam."""
    segments, x = editor.segments, editor.curve.nodes.x
    gaps = np.flatnonzero(np.diff(segments) > 1)
    if editor.curve.ends_tied and len(gaps) and (segments[0], segments[-1]) == (0, len(x) - 2):
        segments = np.roll(segments, -gaps[0] - 1)
    return x.item(segments[0]), x.item(segments[-1] + 1)


def keep_limits(editor: Editor, kept: bool = True) -> None:
    """Has the limits kept or only checked, and picks a way beyond the ends that keeps them.

    A fitted curve whose nodes cannot keep them is fitted again.
    """
    document = edits.keep_limits(editor.history.document, kept)
    alone, trial = document.alone(document.curve), None
    if kept and editor.curve.fit.goal:  # the answer is awaited, since it may call for a new fit
        with editor.reporting():
            trial = editor.tasks.run("Keeping the limits", lambda report: _solved(alone, report))
        if trial is None:
            return
    elif kept:
        trial = Scene(alone, PATIENCE)
    if trial and trial.active and not trial.is_pending(0):
        if trial.active.refused and editor.curve.fit.goal:
            fit_within_limits(editor)
            return
        if not trial.active.refused and (breach := outside_breach(trial)) and breach.mended_by:
            document = edits.change_geometry(document, outside=breach.mended_by)
    elif trial:
        trial.abandon()
    before = editor.curve
    if editor.edit("Keep Limits" if kept else "Only Check Limits", lambda _: document):
        after = editor.curve
        changes = ["the method is now Cubic spline"] * (after.method != before.method)
        changes += [_GOES_ON[after.graph.outside]] * (after.graph.outside != before.graph.outside)
        if changes and not (editor.live and editor.live.refused):
            editor.say(f"To keep the limits, {' and '.join(changes)}.")


def _solved(document: Document, progress: Progress) -> Scene:
    scene = Scene(document)
    progress(1.0)  # raises if the user has cancelled meanwhile
    return scene


def fit_within_limits(editor: Editor) -> None:
    edit_and_fit(editor, "Keep Limits", lambda document: _levelled(edits.keep_limits(document)))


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
    if straight and before.is_graph and not (editor.live and editor.live.refused):
        _tell_of_straight(editor, segments)


def _tell_of_straight(editor: Editor, segments: list[int]) -> None:
    """Says what a graph's straight segments are in a motion, and offers what suits one."""
    y = editor.curve.nodes.y
    rests = all(y[i] == y[i + 1] for i in segments)
    text = "The segment is now straight. In a motion, that is "
    text += "a dwell: a time of rest." if rests else "a steady speed."
    if editor.curve.least == "bending":
        text += " Least jerk makes the starts and stops beside it gentler."
        editor.say(
            text, "info", Offer("Use Least Jerk", lambda: _set_least(editor, "jerk")), patient=True
        )
    else:
        editor.say(text, patient=True)
