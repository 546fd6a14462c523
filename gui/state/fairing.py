"""Easing the active path: one edit, worked out while the window stays alive."""

from core.document.editing.fairing import ease_path, furthest_move
from core.document.editing.lengths import length_text
from core.splines.limits.limit import Limit
from gui.state.editor import Editor


def ease(editor: Editor, radius: float) -> None:
    """Moves nodes until no bend is tighter than a radius, which becomes the path's limit."""
    before = editor.history.document
    limited = before.with_curve(before.curve.with_limits(Limit("radius", radius)))
    with editor.reporting():
        after = editor.tasks.run("Moving nodes", lambda progress: ease_path(limited, progress))
        if editor.edit("Ease Path", lambda _: after):
            done = f"No bend is now tighter than a radius of {length_text(before, radius)}."
            editor.say(f"{done} {furthest_move(before, after)}")
