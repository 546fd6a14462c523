"""A `Grid` that is typed into as a spreadsheet is, with a blank last row."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QLineEdit, QStyledItemDelegate

from gui.state.editor import Editor, Target
from gui.widgets.grid import Grid

_Key = Qt.Key
_ENTER = _Key.Key_Return, _Key.Key_Enter
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
_MOVES = *_ENTER, _Key.Key_Tab, _Key.Key_Backtab, _Key.Key_Up, _Key.Key_Down


class Written(NamedTuple):
    """Where a row now is, and the one that was below it: an entry may have sorted them."""

    row: int
    below: int


class _Delegate(QStyledItemDelegate):
    """Hands over the keys that end an entry at once. Qt would queue them behind the next digit."""

    ended = Signal(QLineEdit, object)

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        pressed = event.type() == QEvent.Type.KeyPress
        if pressed and isinstance(event, QKeyEvent) and event.key() in _MOVES:
            self.ended.emit(field, event)
            return True
        return super().eventFilter(field, event)


class EditableGrid(Grid):
    """`write` takes a row, a column and text, which may be many cells. None is a refusal."""

    def __init__(
        self, editor: Editor, name: str, tip: str, write: Callable[[int, int, str], Written | None]
    ) -> None:
        super().__init__(editor, name, tip)
        self._write = write
        self._next_cell: tuple[int, int] | None = None  # where Return goes, after a Tab
        self.sheet.blank_row = True
        self.sheet.typed.connect(write)
        self.setItemDelegate(delegate := _Delegate(self))
        delegate.ended.connect(self._end_entry)

    def paste(self, text: str) -> None:
        """Over the cells from the cursor down, or from the top of the selected rows."""
        current = self.currentIndex()
        row = self._lit[0] if len(self._lit) else max(current.row(), 0)
        self._write(int(row), current.column(), f"{text}\n")

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            text, command = event.text(), event.modifiers() & _COMMAND_KEYS
            if (text.isalpha() or text in ("-", "+", "=")) and not command and self._editable():
                event.accept()  # it begins an entry, such as pi/2
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER:
            row = self.currentIndex().row()
            self._move(event, Written(row, row + 1), self.currentIndex().column())
        else:
            if event.key() in (_Key.Key_Left, _Key.Key_Right, _Key.Key_Up, _Key.Key_Down):
                self._next_cell = None
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._next_cell, place = None, event.position().toPoint()
        super().mousePressEvent(event)
        if self.rowAt(place.y()) < 0:
            self._go(self.sheet.count, self.columnAt(place.x()))

    def focusInEvent(self, event: QFocusEvent) -> None:
        if not self.currentIndex().isValid():
            self.setCurrentIndex(self.sheet.index(0, self._columns()[0]))
        super().focusInEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        current = self.currentIndex()
        if event.reason() == QContextMenuEvent.Reason.Mouse and current.row() not in self._lit:
            self._go(current.row(), current.column())
        self._editor.ask_for_menu(Target("row", current.row()), event.globalPos())

    def _end_entry(self, field: QLineEdit, key: QKeyEvent) -> None:
        index, text = self.currentIndex(), field.text()
        row, column = index.row(), index.column()
        unchanged = text == index.data(Qt.ItemDataRole.EditRole)
        self.closeEditor(field, QStyledItemDelegate.EndEditHint.NoHint)
        if written := Written(row, row + 1) if unchanged else self._write(row, column, text):
            self._move(key, written, column)

    def _move(self, key: QKeyEvent, written: Written, column: int) -> None:
        (row, below), (first, *_, last) = written, self._columns()
        back = key.modifiers() & Qt.KeyboardModifier.ShiftModifier or key.key() == _Key.Key_Up
        next_cell, self._next_cell = self._next_cell or (below, column), None
        if key.key() == _Key.Key_Tab and column < last:
            self._next_cell = next_cell
            self._go(row, column + 1)
        elif key.key() == _Key.Key_Tab:
            self._go(next_cell[0], first)
        elif key.key() == _Key.Key_Backtab:
            self._go(*((row, column - 1) if column > first else (row - 1, last)))
        elif back:
            self._go(row - 1, column)
        else:
            self._go(*(next_cell if key.key() in _ENTER else (below, column)))

    def _go(self, row: int, column: int) -> None:
        """To the nearest cell that can be typed into."""
        row = min(max(row, 0), self.sheet.count)
        column = min(self._columns(), key=lambda i: abs(i - column))
        self.setCurrentIndex(self.sheet.index(row, column))
        self._pick(row, Qt.KeyboardModifier.NoModifier)

    def _columns(self) -> list[int]:
        return [i for i, column in enumerate(self.sheet.columns) if column.editable]

    def _editable(self) -> bool:
        return self.currentIndex().column() in self._columns()
