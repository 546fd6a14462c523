"""The main window, which only wires the parts together."""

from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent

from core.analysis.scene import Scene
from core.document.model import Document
from core.splines.shapes.path import Path as SplinePath
from core.splines.shapes.spline import Spline
from gui.files import clipboard
from gui.files.opening import Opened
from gui.panels.readout import Readout
from gui.shell import commands
from gui.shell.menus import Menus
from gui.shell.workspace import Workspace
from gui.state.trouble import TroubleAlerts
from gui.widgets.theme import icon

_CASCADE = 48  # pixels, by which a second window leaves the first in sight
open_windows: set["MainWindow"] = set()  # which also keeps each alive until it is closed


class MainWindow(Workspace):
    def __init__(self) -> None:
        super().__init__()
        editor = self.editor
        self.menus = Menus(self)
        self.menus.toolbar.addWidget(Readout(editor))
        self.messages = self.docks.messages.box
        self.setWindowIcon(icon("batten"))
        self.setAcceptDrops(True)

        self.plots.canvas.axis_opened.connect(lambda axis: commands.edit_axes(self, axis))
        editor.wants_export.connect(lambda choices: commands.export(self, choices))
        self._alerts = TroubleAlerts(editor)
        self.files.changed.connect(self._show_title)
        self._show_title()
        self._restore_layout()

    @property
    def spline(self) -> Spline | SplinePath | None:
        """The active curve as now drawn, in mid-drag too. None while it has too few nodes.

        If its limits are still being solved, this waits for them.
        """
        if self.editor.scene.is_pending(self.editor.document.active):
            self.editor.collect(None)
        return self.editor.live.snapshot() if self.editor.live else None

    def show_up(self) -> None:
        open_windows.add(self)
        self.plots.start_afresh()
        self.show()
        self.activateWindow()
        self.plots.canvas.setFocus()

    def show_beside(self, document: Document) -> None:
        other = MainWindow()
        other.setWindowState(Qt.WindowState.WindowNoState)
        beside = self.geometry().translated(_CASCADE, _CASCADE)
        other.setGeometry(beside.intersected(self.screen().availableGeometry()))
        other.show_up()
        opened = Opened(Scene(document), (), native=False)
        other.files.adopt(opened, document.curve.name, unsaved=True)
        behind = f"This is a new window, and {self.files.name} is still open behind it."
        other.editor.say(f"{behind} {document.note}")

    def may_close(self) -> bool:
        return self.files.confirm_discard()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.editor.tasks.busy:
            self.editor.tasks.cancel()
            QTimer.singleShot(50, self, self.close)
            event.ignore()
        elif self in open_windows and not self.may_close():
            event.ignore()
        else:
            self._save_layout()
            self.recovery.close()
            self.editor.backlog.abandon()
            self.editor.scene.abandon()
            clipboard.release()
            open_windows.discard(self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        content = event.mimeData()
        if clipboard.holds_chart(content) or any(url.isLocalFile() for url in content.urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        if clipboard.holds_chart(content := event.mimeData()):
            self.files.add_chart(content)
            return
        path = next(Path(url.toLocalFile()) for url in content.urls() if url.isLocalFile())
        # After the drop, so that a question does not hold up the program that it came from.
        QTimer.singleShot(0, self, lambda: self.files.open_path(path))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.menus.trigger_by_key(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "menus"):
            self.menus.repaint_icons()
        super().changeEvent(event)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.name.replace('[*]', '[*][*]')}[*] – Batten")
        self.setWindowModified(self.files.modified)
