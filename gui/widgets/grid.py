"""The view of a `Sheet`, quick enough to follow a drag.

Qt's own painting calls into Python seven times a cell, and its selection model asks after every
selected row. So this view paints its cells itself, and leaves the selection to its owner.
"""

from collections.abc import Mapping, Sequence
from itertools import compress
from operator import ne

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QHeaderView,
    QMenu,
    QSizePolicy,
    QTableView,
)

from core.arrays import NO_INDICES, Indices
from core.numerals import counted
from core.splines.live.segment_cache import runs
from gui.state.editor import Editor
from gui.widgets.controls import described, show_numbers_quickly
from gui.widgets.sheet import LEFT, RIGHT, Cells, Column, Sheet
from gui.widgets.theme import inks

_Keys, _Key = Qt.KeyboardModifier, Qt.Key
_PAD, _REMEMBERED = 4, 1000
_MOST_DIGITS, _DIGITS_TO_COMPARE = 6, 4  # a cell's tooltip, and a copy, have them all


class Grid(QTableView):
    """With `whole`, it is as tall as its rows, and its first column holds names."""

    picked = Signal(object)  # the rows that the user would have lit
    chosen = Signal(int)  # a row that was clicked, or entered

    def __init__(self, editor: Editor, name: str, tip: str, whole: bool = False) -> None:
        super().__init__()
        described(self, name, tip)
        self._editor, self._whole = editor, whole
        self.sheet = Sheet(named=whole)
        self._lit: Indices = NO_INDICES
        self._colours: Mapping[int, str] = {}
        self._anchor, self._digit_width = 0, 7.0
        self._inks = inks(self.palette())
        self._shown: tuple[range, list[Sequence[str]]] = range(0), []
        self._shortened: dict[tuple[str, int], str] = {}  # by a cell's text and its room
        self.setModel(self.sheet)
        show_numbers_quickly(self.viewport())
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.viewport().setAutoFillBackground(False)
        self.setSelectionMode(QAbstractItemView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        if whole:
            self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._row_height = self.fontMetrics().height() + 6
        down, across = self.verticalHeader(), self.horizontalHeader()
        down.hide()
        down.setMinimumSectionSize(1)
        down.setDefaultSectionSize(self._row_height)
        across.setSectionsClickable(False)
        across.setHighlightSections(False)
        across.setMinimumSectionSize(16)
        across.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def show_rows(self, columns: Sequence[Column], count: int, cells: Cells) -> None:
        """Takes the present content, and repaints the cells in which it differs."""
        sheet, (before, old), self._shown = self.sheet, self._shown, (range(0), [])
        if (columns, count) != (sheet.columns, sheet.count):
            place, current = self.verticalScrollBar().value(), self.currentIndex()
            at = min(current.row(), count + sheet.blank_row - 1), current.column()
            sheet.hold(columns, count, cells)
            self._lay_out()
            self.setCurrentIndex(sheet.index(*at))
            self.verticalScrollBar().setValue(place)
            self.viewport().update()
            return
        sheet.cells = cells
        (rows, new), viewport, height = self._visible(), self.viewport(), self._row_height
        if rows != before:
            viewport.update()
            return
        by_column = zip(zip(*old, strict=True), zip(*new, strict=True), strict=True)
        for column, (was, now) in enumerate(by_column):
            if was != now:
                changed = list(compress(range(len(now)), map(ne, was, now)))
                top, bottom = changed[0] * height, (changed[-1] + 1) * height
                left, width = self.columnViewportPosition(column), self.columnWidth(column)
                viewport.update(left, top, width, bottom - top)

    def mark(self, colours: Mapping[int, str]) -> None:
        """Gives these rows a coloured mark at their left edge."""
        if colours != self._colours:
            self._colours = colours
            self.viewport().update(0, 0, 6, self.height())

    def light(self, rows: Indices) -> None:
        """Lights these rows. A single one is brought into view."""
        if np.array_equal(rows, self._lit):
            return
        if len(rows) == 1 and not self._whole:
            self._anchor = row = int(rows[0])
            index = self.sheet.index(row, max(self.currentIndex().column(), 1))
            if row not in self._visible()[0]:  # with its neighbours, which a drag changes too
                self.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtCenter)
            self.setCurrentIndex(index)
        self._lit = rows
        self.viewport().update()

    def copy(self, whole: bool = True) -> None:
        """Copies the table, or only the lit rows if there are any."""
        rows = (
            [range(self.sheet.count)]
            if whole or self._whole or not len(self._lit)
            else runs(self._lit)
        )
        with self._editor.reporting():
            text = self._editor.tasks.run(
                "Copying", lambda progress: self.sheet.as_text(rows, progress)
            )
            QApplication.clipboard().setText(text)
            self._editor.say(
                f"Copied {counted(sum(map(len, rows)), 'row')}, with all their digits."
            )

    def paintEvent(self, event: QPaintEvent) -> None:
        (rows, cells), height, colours = self._visible(), self._row_height, self._inks
        if len(self._shortened) > _REMEMBERED:
            self._shortened.clear()
        region, width = event.region(), self.viewport().width()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), colours.paper)
            for stripe in range(1 - rows.start % 2, len(rows), 2):
                painter.fillRect(0, stripe * height, width, height, colours.stripe)
            for lit in self._lit[slice(*self._lit.searchsorted([rows.start, rows.stop]))].tolist():
                painter.fillRect(0, (lit - rows.start) * height, width, height, colours.lit)
            for marked, colour in self._colours.items():
                painter.fillRect(
                    1, (marked - rows.start) * height + 2, 4, height - 5, QColor(colour)
                )
            for column in range(len(self.sheet.columns)):
                box = QRect(
                    self.columnViewportPosition(column),
                    0,
                    self.columnWidth(column),
                    len(rows) * height,
                )
                dirty = region.intersected(box).boundingRect()
                if dirty.isEmpty():
                    continue
                names = column == 0 and self._whole
                painter.setPen(colours.text if column or names else colours.faint)
                box.adjust(2 * _PAD if names else _PAD, 0, -_PAD, 0)
                left, room, flags = box.left(), box.width(), LEFT if names else RIGHT
                sure = room / self._digit_width  # so many characters are sure to fit
                for i in range(dirty.top() // height, dirty.bottom() // height + 1):
                    text = cells[i][column]
                    if len(text) > sure:
                        if (text, room) not in self._shortened:
                            self._shortened[text, room] = self._fitted(rows[i], column, text, room)
                        text = self._shortened[text, room]
                    painter.drawText(left, i * height, room, height, flags, text)
            if self.hasFocus():
                painter.setPen(colours.accent)
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        self._inks = inks(self.palette())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._lay_out()

    def event(self, event: QEvent) -> bool:
        """Copy and Home are the table's own, ahead of the window's shortcuts."""
        asked = event.type() == QEvent.Type.ShortcutOverride
        if (
            asked
            and isinstance(event, QKeyEvent)
            and (event.matches(QKeySequence.StandardKey.Copy) or event.key() == _Key.Key_Home)
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentIndex()
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy(whole=False)
        elif event.key() in (_Key.Key_Return, _Key.Key_Enter) and before.isValid():
            self.chosen.emit(before.row())
        else:
            super().keyPressEvent(event)
            if self.currentIndex().row() != before.row():
                self._pick(self.currentIndex().row(), event.modifiers() & _Keys.ShiftModifier)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        row = self.rowAt(int(event.position().y()))
        if row >= 0 and event.button() == Qt.MouseButton.LeftButton:
            self._pick(row, event.modifiers())
            self.chosen.emit(row)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        row = self.rowAt(int(event.position().y()))
        if row >= 0 and event.buttons() & Qt.MouseButton.LeftButton and not event.modifiers():
            self._pick(row, _Keys.ShiftModifier)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Copy Table", lambda: self.copy())
        if len(self._lit) and not self._whole:
            menu.addAction("Copy Selected Rows", lambda: self.copy(whole=False))
        menu.popup(event.globalPos() + QPoint(1, 1))

    def _pick(self, row: int, keys: Qt.KeyboardModifier) -> None:
        rows = np.array([row])
        if keys & _Keys.ShiftModifier:
            low, high = sorted((self._anchor, row))
            rows = np.arange(low, high + 1)
        else:
            self._anchor = row
            if keys & _Keys.ControlModifier:
                rows = np.setxor1d(self._lit, rows, True)
        self.picked.emit(rows[rows < self.sheet.count])

    def _visible(self) -> tuple[range, list[Sequence[str]]]:
        first = max(self.rowAt(0), 0)
        rows = range(self.sheet.rowCount())[first:][
            : self.viewport().height() // self._row_height + 1
        ]
        if rows != self._shown[0]:
            cells = self.sheet.shown(rows)
            self._shown = rows[: len(cells)], cells
        return self._shown

    def _fitted(self, row: int, column: int, text: str, width: int) -> str:
        """The text with fewer digits if it is too long. A number is never just cut off."""
        metrics = self.viewport().fontMetrics()
        for digits in range(self.sheet.digits - 1, 0, -1):
            if metrics.horizontalAdvance(text) <= width:
                return text
            text = self.sheet.cells(range(row, row + 1), digits)[0][column]
        return metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)

    def _lay_out(self) -> None:
        columns, width = self.sheet.columns, self.viewport().width()
        self._digit_width = self.fontMetrics().horizontalAdvance("0123456789") / 10
        # A column with no share of the width is for row numbers.
        numbers = int(self._digit_width * max(len(str(self.sheet.count)), 2)) + 2 * _PAD + 2
        rest = width - numbers * sum(column.width == 0 for column in columns)
        unit = rest / (sum(column.width for column in columns) or 1)
        for i, column in enumerate(columns):
            self.setColumnWidth(i, int(unit * column.width) if column.width else numbers)
        narrowest = unit * min((column.width for column in columns if column.width), default=1)
        least = 4 if self.sheet.count < 10_000 else 3  # long row numbers take a digit's room
        most = _DIGITS_TO_COMPARE if self._whole else _MOST_DIGITS
        self.sheet.digits = min(
            max(int((narrowest - 2 * _PAD) / self._digit_width) - 3, least), most
        )
        self._shown = range(0), []
        if self._whole:
            header = self.horizontalHeader().sizeHint().height()
            self.setFixedHeight(
                header + self.sheet.count * self._row_height + 2 * self.frameWidth()
            )
