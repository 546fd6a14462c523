"""Easing and fairing the active path. Each is one edit, worked out while the window stays alive."""

from collections.abc import Callable

from core.document.edits import set_limit
from core.document.model import Document
from core.progress import Progress
from core.splines.fairing.lengths import length_text
from gui.state.editor import Editor


def ease(editor: Editor, radius: float) -> None:
    """The radius becomes the path's limit too."""
    from core.splines.fairing.easing import ease_path

    def eased(document: Document, progress: Progress) -> Document:
        return ease_path(set_limit(document, "radius", radius), progress)

    done = f"No bend is now tighter than {length_text(editor.document, radius)}"
    _move_nodes(editor, "Ease", eased, done)


def fair(editor: Editor, distance: float) -> None:
    from core.splines.fairing.fairing import fair_path

    done = (
        f"The curvature is now as even as it can be within {length_text(editor.document, distance)}"
    )
    _move_nodes(editor, "Fair", lambda d, progress: fair_path(d, distance, progress), done)


def _move_nodes(
    editor: Editor, verb: str, move: Callable[[Document, Progress], Document], done: str
) -> None:
    from core.splines.fairing.moves import furthest_move

    before = editor.history.document
    with editor.reporting():
        after = editor.tasks.run("Moving nodes", lambda progress: move(before, progress))
        if editor.edit(f"{verb} Path", lambda _: after):
            editor.say(f"{done}. {furthest_move(before, after)}")
