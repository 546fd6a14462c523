"""The export dialog's preview: a table, the start of a text, or the figure."""

import csv
from collections.abc import Iterable
from itertools import islice

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFontDatabase, QPalette
from PySide6.QtSvgWidgets import QSvgWidget
from PySide6.QtWidgets import QPlainTextEdit, QStackedWidget, QTableWidget, QTableWidgetItem

from core.exporting.options import ExportOptions
from gui.widgets.controls import described

_LINES = 500
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def first_lines(chunks: Iterable[bytes]) -> list[str]:
    """No more of the file is made than is shown."""
    lines = (line for chunk in chunks for line in chunk.decode("utf-8-sig").splitlines())
    shown = list(islice(lines, _LINES + 1))
    return shown if len(shown) <= _LINES else [*shown[:-1], "⋮"]


def cells_of(lines: list[str], options: ExportOptions) -> list[list[str]]:
    return list(csv.reader(lines, delimiter=";" if options.decimal_comma else ","))


class ExportPreview(QStackedWidget):
    def __init__(self) -> None:
        super().__init__()
        self._text = described(QPlainTextEdit(readOnly=True), "Preview", "The start of the file")
        self._text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self._table = described(QTableWidget(), "Preview of the table", "The file's first rows")
        self._table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self._table.setTabKeyNavigation(False)
        self._table.setAlternatingRowColors(True)
        self._table.setWordWrap(False)
        self._table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self._table.horizontalHeader().setMinimumSectionSize(70)
        self._figure = described(QSvgWidget(), "Preview of the picture", "As it is exported")
        self._figure.setPalette(QPalette(QColor("#dfe1e5")))  # so that a figure's edges show
        self._figure.setAutoFillBackground(True)
        for page in (self._text, self._table, self._figure):
            self.addWidget(page)

    def show_text(self, lines: list[str]) -> None:
        self._text.setPlainText("\n".join(lines))
        self.setCurrentWidget(self._text)

    def show_table(self, cells: list[list[str]]) -> None:
        header, *rows = cells
        self._table.setRowCount(0)
        self._table.setColumnCount(len(header))
        self._table.setHorizontalHeaderLabels(header)
        self._table.setRowCount(len(rows))
        for i, row in enumerate(rows):
            for j, text in enumerate(row):
                item = QTableWidgetItem(text)
                item.setTextAlignment(_RIGHT)
                self._table.setItem(i, j, item)
        self._table.resizeColumnsToContents()
        self.setCurrentWidget(self._table)

    def show_figure(self, svg: bytes) -> None:
        self._figure.load(QByteArray(svg))
        self._figure.renderer().setAspectRatioMode(Qt.AspectRatioMode.KeepAspectRatio)
        self.setCurrentWidget(self._figure)
