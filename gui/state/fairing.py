"""Easing and fairing the active path. Each is one edit, worked out while the window stays alive."""

from collections.abc import Callable

from core.document.editing.fairing import ease_path, fair_path, furthest_move, length_text
from core.document.model import Document
from core.progress import Progress
from core.splines.limits.limit import Limit
from gui.state.editor import Editor


def ease(editor: Editor, radius: float) -> None:
    """Moves nodes until no bend is tighter than a radius, which becomes the path's limit."""

    def eased(document: Document, progress: Progress) -> Document:
        return ease_path(
            document.with_curve(document.curve.with_limits(Limit("radius", radius))), progress
        )

    done = f"No bend is now tighter than {length_text(editor.document, radius)}"
    _move_nodes(editor, "Ease", eased, done)


def fair(editor: Editor, distance: float) -> None:
    done = (
        f"The curvature is now as even as it can be within {length_text(editor.document, distance)}"
    )
    _move_nodes(editor, "Fair", lambda d, progress: fair_path(d, distance, progress), done)


def _move_nodes(
    editor: Editor, verb: str, move: Callable[[Document, Progress], Document], done: str
) -> None:
    before = editor.history.document
    with editor.reporting():
        after = editor.tasks.run("Moving nodes", lambda progress: move(before, progress))
        if editor.edit(f"{verb} Path", lambda _: after):
            editor.say(f"{done}. {furthest_move(before, after)}")
