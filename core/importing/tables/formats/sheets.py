"""Which sheet of a workbook holds its table."""

from enum import IntEnum
from typing import NamedTuple

from ....errors import quoted
from ....notices import Notice, Option
from ..choosing import numbered, pick
from ..options import ImportOptions, NeedsOption
from ..source import Source
from ..table.finding import NoTable, find_layout
from .workbook import Workbook


class ChosenSheet(NamedTuple):
    source: Source
    notices: tuple[Notice, ...] = ()


class _Content(IntEnum):
    """What a sheet holds, from the least like a table to the most."""

    NO_VALUES = 0
    ONE_COLUMN = 1
    ONE_ROW = 2
    TABLE = 3


def choose_sheet(book: Workbook, wanted: str | None) -> ChosenSheet:
    """The sheet of that name or number, or else the first visible one with a table."""
    choices = Notice("Give ", Option("sheet"), f" one of {numbered(book.names)}.")
    if wanted is not None:
        if found := pick(wanted, [[name] for name in book.names]):
            return ChosenSheet(book.source(found[0]))
        raise NeedsOption(
            f"{book.name}: there is no sheet {quoted(wanted)}. ", choices, option="sheet"
        )
    best, chosen, tables = _Content.NO_VALUES, None, 0
    for source in map(book.source, book.visible):
        if (content := _content(source)) > best:
            best, chosen = content, source
        tables += content >= _Content.ONE_ROW
    if chosen is None or (best == _Content.ONE_COLUMN and book.lacks_values):
        raise NoTable(
            f"{book.name} has no sheet with two columns of numbers. If they come from formulas, "
            "open it in a spreadsheet and save it again, so that it holds their values."
        )
    notice = Notice(f"{chosen.name} is one of {tables} sheets with tables. ", choices)
    return ChosenSheet(chosen, (notice,) if tables > 1 else ())


def _content(source: Source) -> _Content:
    try:
        layout = find_layout(source, "tab", ImportOptions())
    except NoTable:
        return _Content.NO_VALUES
    if len(layout.value_columns) < 2:
        return _Content.ONE_COLUMN
    return _Content.TABLE if len(layout.sample) > 1 else _Content.ONE_ROW
