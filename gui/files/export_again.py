"""Writing an export from the window, and repeating the last one."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from core.exporting.broken_limits import broken_limits
from core.exporting.formats import export_file, suffix_of
from core.exporting.options import ExportOptions
from core.files import Stamp, stamp_of
from core.notices import Notice, joined
from core.progress import Progress
from gui import printing
from gui.dialogs.questions import may_replace
from gui.state.comparing import as_measured
from gui.state.editor import Editor
from gui.state.tasks import Tasks


class Exported(NamedTuple):
    path: Path
    options: ExportOptions
    curve: str  # the name of the active one
    stamp: Stamp  # of the file as it was written

    def untouched(self, path: Path) -> bool:
        """Whether writing to this path would replace nothing but this export."""
        return path == self.path and stamp_of(path) in (self.stamp, None)


def write(editor: Editor, tasks: Tasks, path: Path, options: ExportOptions) -> Exported:
    document = as_measured(editor)

    def work(progress: Progress) -> tuple[list[Notice], list[Notice]]:
        broken = broken_limits(document, suffix_of(path), options)
        return broken, export_file(document, path, options, progress, printing.convert)

    broken, notices = tasks.run("Exporting", work)
    text = joined("\n", f"Exported {path}.", *broken, *notices)
    editor.say(text, "notice" if broken else "info")
    return Exported(path, options, document.curve.name, stamp_of(path))


def again(editor: Editor, last: Exported, parent: QWidget) -> Exported:
    """It asks if another curve is active, or something else has written to the file meanwhile."""
    repeats = last.curve == editor.curve.name and last.untouched(last.path)
    with editor.reporting():
        if repeats or may_replace(parent, last.path):
            return write(editor, editor.tasks, last.path, last.options)
    return last
