"""The parts of the main window that the actions work on, and their layout."""

from dataclasses import replace

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtWidgets import QMainWindow, QWidget

from core.document.model import Document
from core.document.storage.loading import load_document
from gui.files.documents import DocumentFiles
from gui.files.examples import FIRST, example_path
from gui.files.recovery import Recovery
from gui.plots.chooser import PlotChooser
from gui.plots.stack import PlotStack
from gui.shell.docks import Docks
from gui.state.editor import Editor
from gui.state.settings import settings
from gui.widgets.controls import column
from gui.widgets.tab_order import step_focus

_FIRST_SIZE, _LEAST_FIRST_SIZE = QSize(1440, 900), QSize(1024, 560)
_FRAME = QSize(16, 48)  # enough for the title bar and borders, which the desktop adds later
_LAYOUT = 1  # raise it when the docks change, so that a stored layout is passed over


class Workspace(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.editor = editor = Editor(replace(load_document(example_path(FIRST)), note=""), self)
        self.files = DocumentFiles(editor, self)
        self.recovery = Recovery(editor, self.files, self)
        self.plots = PlotStack(editor)
        self.setCentralWidget(column(QWidget(), self.plots, PlotChooser(editor, self.plots), gap=0))
        self.docks = Docks(self, editor)
        editor.loaded.connect(self.docks.suit_document)

    def show_beside(self, document: Document) -> None:
        """Opens a new document, which is named after its curve, in a window of its own."""
        raise NotImplementedError

    def reset_layout(self) -> None:
        self.docks.reset()
        self.editor.show(added_plots=frozenset(), hidden_plots=frozenset())
        self.plots.share_height()

    def focusNextPrevChild(self, next: bool) -> bool:
        return step_focus(self, next)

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
            self.restoreState(docks, _LAYOUT)
        self.editor.show(hidden_plots=frozenset(str(stored.value("hidden_plots", "")).split()))

    def _save_layout(self) -> None:
        stored = settings()
        self.docks.show_working(False)  # or Results would start as wide as that has made it
        stored.setValue("geometry", self.saveGeometry())
        stored.setValue("docks", self.saveState(_LAYOUT))
        stored.setValue("hidden_plots", " ".join(sorted(self.editor.display.hidden_plots)))
