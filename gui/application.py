"""Runs the editor as a program."""

import sys
from contextlib import suppress
from pathlib import Path

from core.importing.loading import Loader
from core.importing.tables.options import NeedsOption
from core.progress import Cancelled
from gui.system import check_display


def run(path: Path | None, load: Loader | None) -> int:
    """Gives the exit code. No display raises `BattenError`, as does a file that `load` refuses."""
    check_display()
    from PySide6.QtCore import QEvent
    from PySide6.QtWidgets import QApplication

    from gui.shell.faults import before_termination, report_faults
    from gui.shell.window import MainWindow
    from gui.state.settings import settings
    from gui.widgets.theme import apply_theme

    application = QApplication(sys.argv[:1])
    application.setApplicationName("batten")
    application.setDesktopFileName("batten")
    application.setStyle("Fusion")
    apply_theme(str(settings().value("theme", "system")))
    window = MainWindow()
    usual_hook = sys.excepthook
    try:
        report_faults(window.editor)
        before_termination(window.recovery.flush, window)
        application.commitDataRequest.connect(window.recovery.flush)  # at logout
        if path and load:
            window.editor.tasks.started.connect(window.show)  # if it is slow, to show progress
            try:
                with suppress(Cancelled):
                    window.files.open_with(path, load)
            except NeedsOption as error:
                if getattr(load.request.reading, error.option):  # it was given, and is wrong
                    raise
                window.show_up()
                window.files.import_table(path, load.request)
            window.editor.tasks.started.disconnect(window.show)
        window.show_up()
        if path and not load:
            window.files.open_path(path)
        window.recovery.offer()
        return application.exec()
    finally:
        sys.excepthook = usual_hook
        window.deleteLater()  # while Python and Qt are both still whole
        application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
