"""Reading the open table in another way, chosen from pictures."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.importing.shaping import Request
from core.importing.tables.options import ImportOptions
from core.importing.tables.survey import Way
from gui.files.import_memory import remember, verdict_on
from gui.files.import_ways import offer_ways
from gui.state.editor import Editor


def offer_columns(
    editor: Editor,
    window: QWidget,
    path: Path,
    request: Request,
    in_doubt: bool,
    read: Callable[[Request], object],
    choose_how: Callable[[], object],
) -> None:
    """The table was opened by `request`. `in_doubt`, the options in that still bind."""

    def take(way: Way, is_open: bool) -> None:
        step = 1.0 if way.options.x_step == 1 else None  # any other is stated in each file
        with editor.reporting():
            verdict = editor.tasks.run("Reading", lambda _: verdict_on(path))
            remember(verdict, replace(way.options, x_start=None, x_step=step))
        if not is_open:
            read(replace(request, reading=way.options))

    shown: ImportOptions | None = None if in_doubt else request.reading
    given = request.reading if in_doubt else request.reading.without_columns()
    offer_ways(editor, window, path, given, shown, take, choose_how)
