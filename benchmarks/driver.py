"""Drives a window with mouse events, each followed by the painting that it causes."""

from itertools import cycle

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from benchmarks.documents import trace
from core.analysis.measures import MEASURES
from core.document.model import Document
from core.importing.loading import Loaded
from core.progress import silent
from gui import open_window
from gui.files.opening import prepare

_Button, _NO_KEYS = Qt.MouseButton, Qt.KeyboardModifier.NoModifier


def settle() -> None:
    """A frame, its update requests and the painting each take a turn of the event loop."""
    for _ in range(4):
        QApplication.processEvents()


class Pointer:
    def __init__(self, surface: QWidget, at: complex) -> None:
        self.surface, self.at = surface, at
        self._held = _Button.NoButton
        self._steps = cycle([3j] * 10 + [-3j] * 10)

    def press(self, button: Qt.MouseButton = _Button.LeftButton) -> None:
        self._held = button
        self._send(QEvent.Type.MouseButtonPress, button)

    def move(self, turn: complex = 1) -> None:
        """The next step of a slow shake, up and down unless turned."""
        self.at += next(self._steps) * turn
        self._send(QEvent.Type.MouseMove, _Button.NoButton)

    def release(self) -> None:
        button, self._held = self._held, _Button.NoButton
        self._send(QEvent.Type.MouseButtonRelease, button)

    def wheel(self) -> None:
        at, turn = QPointF(self.at.real, self.at.imag), QPoint(0, int(20 * next(self._steps).imag))
        event = QWheelEvent(
            at, at, QPoint(), turn, self._held, _NO_KEYS, Qt.ScrollPhase.NoScrollPhase, False
        )
        QApplication.sendEvent(self.surface, event)
        settle()

    def _send(self, kind: QEvent.Type, button: Qt.MouseButton) -> None:
        at = QPointF(self.at.real, self.at.imag)
        event = QMouseEvent(kind, at, self.surface.mapToGlobal(at), button, self._held, _NO_KEYS)
        QApplication.sendEvent(self.surface, event)
        settle()


class Bench:
    """The editor with its default panels, on a document or on a noisy trace of so many nodes."""

    def __init__(self, source: Document | int, size: tuple[int, int] = (1280, 720)) -> None:
        self.window = window = open_window()
        window.showNormal()
        window.resize(*size)
        document = trace(source) if isinstance(source, int) else source
        self.x, self.y = document.curve.nodes.x, document.curve.nodes.y
        self.node = len(self.x) // 2
        loaded = Loaded(document, (), native=False)
        window.files.adopt(prepare(loaded, "trace", silent), "Trace")
        settle()

    def zoom_in(self) -> tuple[float, float]:
        """To the 50 nodes in the middle."""
        span = self.x[self.node - 25], self.x[self.node + 25]
        self.window.plots.canvas.show_range(span, None)
        settle()
        return span

    def pointer(self) -> Pointer:
        """On the middle node."""
        canvas, (x, y) = self.window.plots.canvas, self.window.editor.scene.nodes()
        return Pointer(canvas.viewport(), complex(canvas.port().pixel(x[self.node], y[self.node])))

    def finish_idle_work(self) -> None:
        """Computes the measures that a huge curve leaves for when the user rests."""
        live = self.window.editor.live
        assert live is not None
        for measure in MEASURES[type(live.shape)]:
            measure.read(live)
        settle()

    def undo(self) -> None:
        self.window.editor.undo()
        settle()

    def close(self) -> None:
        while self.window.editor.history.undo_label:
            self.window.editor.undo()
        self.window.close()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
