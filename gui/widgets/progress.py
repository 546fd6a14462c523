"""A progress bar with a Cancel button, there only while long work runs."""

from PySide6.QtWidgets import QHBoxLayout, QLabel, QProgressBar, QWidget

from gui.state.editor import Editor
from gui.state.tasks import Tasks
from gui.widgets.controls import button, described


class SolvingNote(QLabel):
    """Says that limits are being solved on another thread. Editing goes on meanwhile."""

    def __init__(self, editor: Editor) -> None:
        super().__init__("Bending the curve to keep its limits…", indent=4)
        self._editor = editor
        editor.frame.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        self.setVisible(self._editor.scene.busy)


class ProgressStrip(QWidget):
    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._title = QLabel()
        self._bar = described(QProgressBar(maximum=1000), "Progress", "How much is done")
        self._bar.setMinimumWidth(60)
        cancel = button("Cancel", "Stop the work, and change nothing", tasks.cancel)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 0, 0, 0)
        for part in (self._title, self._bar, cancel):
            part.setFixedHeight(self.fontMetrics().height() + 5)
            layout.addWidget(part)
        tasks.started.connect(self._begin)
        tasks.advanced.connect(self._advance)
        tasks.finished.connect(self.hide)
        self.hide()

    def _begin(self, title: str) -> None:
        self._title.setText(f"{title}…")
        self._bar.setValue(0)
        self.show()

    def _advance(self, fraction: float) -> None:
        self._bar.setValue(round(1000 * fraction))
