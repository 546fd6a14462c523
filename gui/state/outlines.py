"""Telling how far a curve has moved under an edit that was to keep its shape."""

from core.arrays import Complexes
from core.document.editing import edits, outlines
from core.numerals import counted, rounded
from gui.state.editor import Editor, Offer


def change_kind(editor: Editor, kind: str) -> None:
    before = outline_of(editor)
    if editor.edit("Change Kind", lambda d: edits.set_kind(d, kind)) and before is not None:
        report_move(editor, before)


def outline_of(editor: Editor) -> Complexes | None:
    """The active curve's outline, unless it has none yet or is too long."""
    live = editor.live
    if not live or len(live.x) > outlines.MAX_NODES or editor.scene.busy:
        return None
    return outlines.outline(live.shape, live.parameters)


def report_move(editor: Editor, before: Complexes) -> None:
    """Says how far the active curve lies from this outline, if that shows, and offers it back."""
    live, document = editor.live, editor.document
    if not live or live.refused or editor.scene.busy:
        return
    if (share := outlines.distance_moved(before, document, live.shape)) > outlines.UNSEEN:
        editor.say(
            f"With the same nodes the curve could not keep its shape exactly. It has moved by "
            f"{rounded(100 * share, 2)}% of its size.",
            "info",
            Offer("Add Nodes to Keep the Shape", lambda: _restore(editor, before)),
        )


def _restore(editor: Editor, before: Complexes) -> None:
    document = editor.history.document
    with editor.reporting():
        kept = editor.tasks.run(
            "Adding nodes", lambda p: outlines.with_outline(document, before, p)
        )
        if editor.edit("Keep Shape", lambda _: kept) and (live := editor.live):
            added = counted(len(kept.curve.nodes) - len(document.curve.nodes), "node")
            share = outlines.distance_moved(before, document, live.shape)
            editor.say(
                f"Added {added}. The curve is now within {rounded(100 * share, 2)}% of its "
                "old shape."
            )
