"""Runs the editor as a program."""

import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from core.errors import BattenError
from core.progress import Cancelled
from gui.quick_start import collecting_nothing, import_pyqtgraph
from gui.system import check_display, claim_taskbar_button

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

    from core.importing.loading import Loader


def qt_application() -> "QApplication":
    """The one that is running, as it is, or else a new one in Batten's style."""
    loaded = sys.modules.get("PySide6.QtCore")
    if not (running := loaded and loaded.QCoreApplication.instance()):
        check_display()
    from PySide6.QtWidgets import QApplication

    from gui.state.settings import settings
    from gui.widgets.theme import apply_theme

    if threading.current_thread() is not threading.main_thread():
        raise BattenError("A window can be opened only from the main thread.")
    if isinstance(running, QApplication):
        return running
    if running:
        raise BattenError("This program runs Qt without windows. Give it a QApplication instead.")
    claim_taskbar_button()
    application = QApplication(sys.argv[:1])  # PySide keeps it alive
    application.setApplicationName("batten")
    application.setDesktopFileName("batten")
    application.setStyle("Fusion")
    apply_theme(str(settings().value("theme", "system")))
    return application


def run(path: Path | None, load: "Loader | None") -> int:
    """Gives the exit code. No display raises `BattenError`, as does a file that `load` refuses."""
    with collecting_nothing():
        application = qt_application()
        import_pyqtgraph()
        from PySide6.QtCore import QEvent

        from core.importing.tables.options import NeedsOption
        from gui.shell.faults import before_termination, report_faults
        from gui.shell.window import MainWindow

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
