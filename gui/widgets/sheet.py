"""A table of any length, whose cells are worked out only when they are asked for."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import repeat
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from core.arrays import Floats
from core.numerals import rounded, shortest
from core.progress import Progress
from core.splines.axes import Axis
from gui.widgets.controls import as_tooltip
from gui.widgets.wording import for_spreadsheet

Index = QModelIndex | QPersistentModelIndex
Cells = Callable[[range, int | None], list[Sequence[str]]]
"""The text of some rows, to so many significant digits, or with None in full."""

RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value

_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_DAY = 86_400
_COPIED_AT_ONCE = 5000


class Column(NamedTuple):
    title: str
    tip: str
    width: float = 1.0  # in shares of the whole
    editable: bool = False


def cell(value: float | str, digits: int | None) -> str:
    if isinstance(value, str):
        return value
    if digits is None:
        return shortest(value)
    text = rounded(value, digits)
    if "e" in text and 1 < abs(value) < 1e5:  # 128 is no longer than 1.3e2
        return rounded(round(value))
    spare = digits + 3 - len(text)  # leading zeros or an exponent take the room of some digits
    return text if spare >= 0 else rounded(value, max(digits + spare, min(digits, 3)))


def number_cells(values: Floats, digits: int | None) -> list[str]:
    """The `cell` of each number. Most need only a true minus sign, and get it all at once."""
    numbers = (values + 0.0).tolist()
    if digits is None:
        return list(map(shortest, numbers))
    texts = (f"%.{digits}g " * len(numbers) % tuple(numbers)).replace("-", "−").split()
    return [
        cell(number, digits) if len(text) > digits + 3 or "e" in text or "n" in text else text
        for number, text in zip(numbers, texts, strict=True)
    ]


def place_cell(axis: Axis, place: float) -> float | str:
    """A true value on an axis, as text if it is a date."""
    return axis.short_text(place) if axis.is_date else float(place)


def positions(axis: Axis, values: Floats, digits: int | None, every: Floats) -> list[str]:
    """Places along an axis, with the digits that tell neighbours among `every` apart."""
    if digits is None:
        return [axis.exact_text(value) for value in values.tolist()]
    if axis.is_date:
        length = 10 if _spacing(every) >= _DAY else None
        return [axis.short_text(value)[:length] for value in values.tolist()]
    extra = _extra_digits(every)
    return list(map(_position, values.tolist(), repeat(digits + extra + (extra > 2))))


@lru_cache(maxsize=512)  # in a drag, few nodes move
def _position(value: float, digits: int) -> str:
    """In full if there is room, which a sign, a point and a leading zero would otherwise take."""
    texts = (rounded(value, count) for count in (15, max(digits, min(digits + 2, 6))))
    return next((text for text in texts if len(text) <= digits + 4), rounded(value, digits))


def position_width(axis: Axis, every: Floats) -> float:
    """The share of the width that such a column needs, or 0 if it needs no more than others."""
    if axis.is_date:
        return 1.3 if _spacing(every) >= _DAY else 2.8
    return 1.3 if _extra_digits(every) > 2 else 0.0


def _spacing(every: Floats) -> float:
    return abs(every.item(-1) - every.item(0)) / (len(every) - 1) if len(every) > 1 else 0.0


def _extra_digits(every: Floats) -> int:
    spacing = _spacing(every)
    if not 0 < spacing < math.inf:
        return 0
    return max(int(math.log10(max(abs(every.item(0)), abs(every.item(-1))) / spacing)) - 2, 0)


def fixed_cells(rows: Sequence[Sequence[float | str]]) -> Cells:
    """The cells of a short table whose values are all at hand."""
    return lambda wanted, digits: [[cell(value, digits) for value in rows[i]] for i in wanted]


class Sheet(QAbstractTableModel):
    typed = Signal(int, int, str)  # row, column, text

    def __init__(self, named: bool) -> None:
        super().__init__()
        self.named = named  # the first column holds names, not numbers
        self.columns: Sequence[Column] = ()
        self.count = 0
        self.blank_row = False  # one more at the end, to type a new row into
        self.cells: Cells = fixed_cells([])
        self.digits = 6

    def hold(self, columns: Sequence[Column], count: int, cells: Cells) -> None:
        self.beginResetModel()
        self.columns, self.count, self.cells = columns, count, cells
        self.endResetModel()

    def shown(self, rows: range) -> list[Sequence[str]]:
        blank = ["+", *[""] * (len(self.columns) - 1)]
        return self.cells(rows, self.digits) + [blank] * (self.count in rows)

    def as_text(self, runs: Sequence[range], progress: Progress) -> str:
        """These rows under the header, in full and with tabs, as spreadsheets paste them."""
        parts = ["\t".join(column.title for column in self.columns) + "\n"]
        for run in runs:
            for first in range(0, len(run), _COPIED_AT_ONCE):
                rows = self.cells(run[first : first + _COPIED_AT_ONCE], None)
                parts.append(for_spreadsheet("".join("\t".join(cells) + "\n" for cells in rows)))
                progress(run[first] / self.count)
        return "".join(parts)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self.count + self.blank_row

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == _Role.DisplayRole:
            return self.columns[section].title
        if role == _Role.TextAlignmentRole:
            return LEFT if section == 0 and self.named else RIGHT
        return as_tooltip(self.columns[section].tip) if role == _Role.ToolTipRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        if role not in (_Role.DisplayRole, _Role.EditRole, _Role.ToolTipRole):
            return None
        wanted = range(index.row(), index.row() + 1)
        rows = self.shown(wanted) if role == _Role.DisplayRole else self.cells(wanted, None)
        text = rows[0][index.column()] if rows and index.column() < len(rows[0]) else ""
        return as_tooltip(text) if role == _Role.ToolTipRole and text else text

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        if str(value) != self.data(index, _Role.EditRole):
            self.typed.emit(index.row(), index.column(), str(value))
        return True

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        editable = index.isValid() and self.columns[index.column()].editable
        return flags | Qt.ItemFlag.ItemIsEditable if editable else flags
