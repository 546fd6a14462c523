"""A small dialog of fields that ends in one edit."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from core.document.editing.node_edits import Edited
from core.document.model import Document
from core.errors import BattenError
from gui.state.editor import Editor
from gui.widgets.controls import Note, button, form, row


class FormDialog(QDialog):
    """A mistake is named in the dialog, which stays open with all that was typed."""

    def __init__(self, editor: Editor, title: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.editor, self._window = editor, parent.window()
        self.form = form()
        self._error = Note(faint=False)
        done = button("OK", "Make the change", self.accept)
        done.setDefault(True)
        self._buttons = done, button("Cancel", "Close, and change nothing", self.reject)
        self.setMinimumWidth(420)

    def lay_out(self) -> None:
        """Call this once the form is filled, so that the Tab key reaches the buttons last."""
        layout = QVBoxLayout(self)
        layout.addLayout(self.form)
        layout.addWidget(self._error)
        layout.addWidget(row(None, *self._buttons))

    def wanted_size(self) -> QSize:
        """Enough for all that it shows, as far as the window behind it has room."""
        return self.sizeHint().boundedTo(self._window.size() * 0.94)

    def changed(self, document: Document) -> Document | Edited:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            result = self.changed(self.editor.history.document)
        except BattenError as error:
            self._error.show_warning(str(error))
            self.resize(self.wanted_size().expandedTo(self.size()))
            return
        self.apply(result)
        super().accept()

    def apply(self, result: Document | Edited) -> None:
        self.editor.edit(self.windowTitle(), lambda _: result)
