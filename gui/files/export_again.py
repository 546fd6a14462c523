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
from gui.state.settings import settings
from gui.state.tasks import Tasks

_FOLDER = "export/folder"


class Exported(NamedTuple):
    path: Path
    options: ExportOptions
    curve: str  # the name of the active one
    stamp: Stamp  # of the file as it was written

    def untouched(self, path: Path) -> bool:
        """Whether writing to this path would replace nothing but this export."""
        return path == self.path and stamp_of(path) in (self.stamp, None)


def last_export_folder() -> Path | None:
    """That of any document, in this run or an earlier one, if it is still there."""
    name = str(settings().value(_FOLDER, ""))
    return Path(name) if name and Path(name).is_dir() else None


def write(editor: Editor, tasks: Tasks, path: Path, options: ExportOptions) -> Exported:
    document = as_measured(editor)

    def work(progress: Progress) -> tuple[list[Notice], list[Notice]]:
        broken = broken_limits(document, suffix_of(path), options)
        return broken, export_file(document, path, options, progress, printing.convert)

    broken, notices = tasks.run("Exporting", work)
    settings().setValue(_FOLDER, str(path.absolute().parent))
    text = joined("\n", f"Exported {path}.", *broken, *notices)
    editor.say(text, "notice" if broken or text.level else "info")
    return Exported(path, options, document.curve.name, stamp_of(path))


def again(editor: Editor, last: Exported, parent: QWidget) -> Exported:
    """It asks if another curve is active, or something else has written to the file meanwhile."""
    repeats = last.curve == editor.curve.name and last.untouched(last.path)
    with editor.reporting():
        if repeats or may_replace(parent, last.path):
            return write(editor, editor.tasks, last.path, last.options)
    return last
