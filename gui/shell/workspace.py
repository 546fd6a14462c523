"""The parts of the main window that the actions work on, and their layout."""

from dataclasses import replace

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtWidgets import QMainWindow

from core.document.model import Document
from core.document.storage.loading import load_document
from gui.files.documents import DocumentFiles
from gui.files.examples import FIRST, example_path
from gui.files.recovery import Recovery
from gui.plots.stack import PlotStack
from gui.shell.docks import Docks
from gui.state.editor import Display, Editor
from gui.state.settings import settings

_FIRST_SIZE, _LEAST_FIRST_SIZE = QSize(1440, 900), QSize(1024, 560)
_FRAME = QSize(16, 48)  # enough for the title bar and borders, which the desktop adds later


class Workspace(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.editor = editor = Editor(replace(load_document(example_path(FIRST)), note=""), self)
        self.files = DocumentFiles(editor, self)
        self.recovery = Recovery(editor, self.files, self)
        self.plots = PlotStack(editor)
        self.setCentralWidget(self.plots)
        self.docks = Docks(self, editor)
        editor.loaded.connect(self.docks.suit_document)

    def show_beside(self, document: Document) -> None:
        """Opens a new document, which is named after its curve, in a window of its own."""
        raise NotImplementedError

    def reset_layout(self) -> None:
        self.docks.reset()
        self.editor.show(derivatives=Display().derivatives)
        self.plots.share_height()

    def _restore_layout(self) -> None:
        stored, room = settings(), self.screen().availableSize()
        geometry, docks = stored.value("geometry"), stored.value("docks")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            fills = room.boundedTo(_FIRST_SIZE) == room
            size = room if fills else _FIRST_SIZE.boundedTo(room - _FRAME)
            self.resize(size.expandedTo(_LEAST_FIRST_SIZE))
            if fills:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(docks, QByteArray):
            self.restoreState(docks)
        if stored.contains("plots"):
            self.editor.show(
                derivatives=frozenset(k for k in (1, 2, 3) if str(k) in str(stored.value("plots")))
            )

    def _save_layout(self) -> None:
        stored = settings()
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("docks", self.saveState())
        stored.setValue("plots", "".join(map(str, sorted(self.editor.display.derivatives))))
