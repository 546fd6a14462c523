"""The window as a step in a Python program: it takes a document, and hands it back."""

import signal
import warnings

from PySide6.QtCore import QEvent, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from core.analysis.scene import Scene
from core.document.model import Document
from core.document.storage.loading import parse_document
from core.document.storage.saving import document_chunks
from core.errors import BattenError
from gui.files.opening import Opened
from gui.shell.window import MainWindow, open_windows
from gui.widgets.controls import finish_typing

_HINT = "Close the window to hand the active curve back to Python."


class SessionWindow(MainWindow):
    """It does not ask to save on closing, since the program takes the work."""

    def may_close(self) -> bool:
        finish_typing(self)
        self.editor.interrupted.emit()
        return True


def edited(content: bytes, application: QApplication) -> bytes:
    """From the content of a `.batten` file to that of the edited one, once the window closes."""
    document, window = parse_document(content, "the curve"), SessionWindow()
    quits = application.quitOnLastWindowClosed()
    application.setQuitOnLastWindowClosed(False)  # a program that is running Qt must go on
    try:
        window.show_up()
        window.files.adopt(Opened(Scene(document), (), native=False), document.curve.name)
        window.editor.say(_HINT)
        _wait_for(window)
        return b"".join(document_chunks(_as_drawn(window.editor.history.document)))
    finally:
        window.close()
        window.deleteLater()
        application.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        application.processEvents()  # nothing else may run Qt, to take the window off the screen
        application.setQuitOnLastWindowClosed(quits)


def _as_drawn(document: Document) -> Document:
    """Where the limits cannot be kept, the window shows the ordinary spline, so that is given."""
    try:
        document.solve()
    except BattenError as error:
        if document.curve.solvable and document.curve.is_constrained:
            warnings.warn(f"{error} The curve is returned without that.", stacklevel=4)
            return document.with_curve(document.curve.unconstrained())
    return document


def _wait_for(window: MainWindow) -> None:
    """Runs Qt until the window is closed, and any that it opens, such as a cam's.

    Ctrl-C, or a notebook's stop button, closes the window and then raises as usual.
    """
    interrupts, loop, earlier = list[int](), QEventLoop(), _shown() - {window}

    def look() -> None:
        if interrupts:
            window.close()
        if not (window.isVisible() if interrupts else _shown() - earlier):
            loop.quit()

    usual = signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
    timer = QTimer(window, interval=50)  # Python's handlers, too, run only while Python code does
    timer.timeout.connect(look)
    timer.start()
    try:
        loop.exec()
    finally:
        timer.stop()
        signal.signal(signal.SIGINT, signal.default_int_handler if usual is None else usual)
    if interrupts:
        raise KeyboardInterrupt


def _shown() -> set[MainWindow]:
    return {window for window in open_windows if window.isVisible()}
