"""The import dialog's grid: a table's cells as they are written, with each column's role."""

from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemView, QApplication, QMenu, QTableView

from core.colours import CURVE_COLOURS
from core.importing.tables.capacity import MAX_COLUMNS
from core.importing.tables.cells.splitting import cell_at
from core.importing.tables.opening import OpenedTable
from core.importing.tables.table.layout import Layout
from gui.widgets.controls import as_tooltip, described
from gui.widgets.theme import inks, mixed

ROLES = {"x": "x", "y": "y", "sigma": "Uncertainty", "group": "Curve names"}  # by their options
ROLE_COLOURS = dict(zip(ROLES, (CURVE_COLOURS[i] for i in (1, 0, 3, 2)), strict=True))

_MARKS = ROLES | {"sigma": "±", "group": "Names"}
_Data = Qt.ItemDataRole
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_MEASURED_ROWS, _LONGEST_CELL = 200, 200
_WIDEST = 190  # pixels of a column


class _Cells(QAbstractTableModel):
    """Splits a line only when it comes into view."""

    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self._view = view
        self.table: OpenedTable | None = None
        self.found: Layout | None = None
        self.roles: Mapping[int, str] = {}
        self.width = 0
        self.cells = lru_cache(maxsize=256)(self._split)

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return len(self.table.source) if self.table else 0

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return self.width

    def data(self, index: _Index, role: int = _Data.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        if role in (_Data.DisplayRole, _Data.EditRole):
            return cell_at(self.cells(row), column)[:_LONGEST_CELL]
        if role == _Data.ToolTipRole and len(text := cell_at(self.cells(row), column)) > 10:
            return as_tooltip(text[:_LONGEST_CELL])
        if role not in (_Data.ForegroundRole, _Data.BackgroundRole):
            return None
        ink = inks(self._view.palette())
        is_read = self.found is not None and self.found.first <= row < self.found.stop
        if role == _Data.ForegroundRole:
            return ink.text if is_read or not self.found else mixed(ink.paper, ink.text, 0.55)
        if is_read and column in self.roles:
            return mixed(ink.paper, ROLE_COLOURS[self.roles[column]], 0.22)
        return None if is_read else ink.stripe

    def headerData(self, i: int, orientation: Qt.Orientation, role: int = _Data.DisplayRole) -> Any:
        if role != _Data.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(i + 1)
        name = self.found.header.at(i).text if self.found else ""
        title = f"{i + 1}: {_MARKS[self.roles[i]]}" if i in self.roles else str(i + 1)
        return f"{title}\n{name if len(name) < 22 else name[:20] + '…'}"

    def _split(self, row: int) -> list[str]:
        assert self.table
        source = self.table.source
        return source.cells(row) or [source.line(row).strip(" \t,;|")]


class CellGrid(QTableView):
    """A click picks a column. A click or a drag on the row numbers picks the rows."""

    column_picked = Signal(int, str, bool)  # with a role, or "" for the present one; as one more
    rows_picked = Signal(object, object)  # the first and the last, from 1; None leaves one as it is

    def __init__(self) -> None:
        super().__init__()
        tip = "Space picks the column of the current cell. A right click lists the other choices"
        described(self, "Cells", tip)
        self._cells = _Cells(self)
        self._pressed_row = 0
        self.setModel(self._cells)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().sectionClicked.connect(self._pick_column)
        numbers = self.verticalHeader()
        numbers.setDefaultSectionSize(self.fontMetrics().height() + 5)
        numbers.setSectionResizeMode(numbers.ResizeMode.Fixed)
        numbers.sectionPressed.connect(self._press_row)
        numbers.sectionEntered.connect(self._drag_to_row)

    def show_table(
        self, table: OpenedTable | None, found: Layout | None, roles: Mapping[int, str]
    ) -> None:
        cells = self._cells
        is_new, width = table is not cells.table, len(found.notations) if found else 0
        cells.found, cells.roles = found, roles
        if is_new or width > cells.width:
            cells.beginResetModel()
            cells.table = table
            cells.cells.cache_clear()
            rows = [cells.cells(i) for i in range(min(cells.rowCount(), _MEASURED_ROWS))]
            cells.width = min(max([width, *map(len, rows)]), MAX_COLUMNS)
            cells.endResetModel()
            self._fit_columns(found.sample[:30] if found else rows[:30])
        if is_new and found and found.first > 6:
            self.doItemsLayout()
            self.verticalScrollBar().setValue(found.first - 4)
        cells.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(cells.width - 1, 0))
        self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        column = self.columnAt(round(event.position().x()))
        if event.button() == Qt.MouseButton.LeftButton and column >= 0:
            self._pick_column(column)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self.column_picked.emit(self.currentIndex().column(), "", bool(event.modifiers()))
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() == QContextMenuEvent.Reason.Mouse
        index = self.indexAt(event.pos()) if by_mouse else self.currentIndex()
        if not index.isValid():
            return
        row, column, menu = index.row() + 1, index.column(), QMenu(self)
        for role, title in ROLES.items():
            menu.addAction(f"Use as {title}", partial(self.column_picked.emit, column, role, False))
        menu.addAction("Use as Another y", lambda: self.column_picked.emit(column, "y", True))
        menu.addSeparator()
        menu.addAction("Start at This Row", lambda: self.rows_picked.emit(row, None))
        menu.addAction("End at This Row", lambda: self.rows_picked.emit(None, row))
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(event.globalPos())

    def _fit_columns(self, rows: list[list[str]]) -> None:
        """To the table's own cells, which a long line of its preamble must not stretch."""
        measure, found = self.fontMetrics().horizontalAdvance, self._cells.found
        for column in range(min(self._cells.width, 100)):
            texts = [cell_at(cells, column) for cells in rows]
            texts += ["00: Names", found.header.at(column).text if found else ""]
            widest = max(measure(text[:40]) for text in texts) + 14
            self.setColumnWidth(column, min(widest, _WIDEST))

    def _pick_column(self, column: int) -> None:
        self.column_picked.emit(column, "", bool(QApplication.keyboardModifiers()))

    def _press_row(self, row: int) -> None:
        if QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.rows_picked.emit(None, row + 1)
        else:
            self._pressed_row = row
            self.rows_picked.emit(row + 1, None)

    def _drag_to_row(self, row: int) -> None:
        self.rows_picked.emit(*sorted((self._pressed_row + 1, row + 1)))
