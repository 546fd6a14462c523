"""From a file or pasted text to rows of cells, whatever its format."""

import re
from pathlib import Path
from typing import NamedTuple

from ..errors import BattenError, quoted
from ..files import read_bytes
from ..progress import Progress, silent
from .columns import listed, pick
from .decoding import decode, plain_lines
from .formats.jcamp import from_jcamp
from .formats.literals import from_literals
from .formats.markup import from_markup, without_emphasis
from .formats.signatures import is_workbook, refuse_known_format
from .layout import NoTable, find_layout, find_separator
from .limits import MAX_CONVERTED_LENGTH, MAX_ROWS
from .options import ImportOptions, NeedsOption
from .source import Source, too_many_rows
from .turning import lies_in_rows, turned

OPENING_OPTIONS = ("sheet", "encoding", "separator", "decimal", "points_in")
"""The options on which a `Table` depends."""
_NESTED = re.compile(r'\s*(?:<|\{\s*"|\[\s*\{|\[\s*\[(?![^\n]{3,200}\n))')  # not a point a line


class Table(NamedTuple):
    source: Source
    separator: str
    sheets: tuple[str, ...] = ()  # empty unless it is a workbook
    notices: tuple[str, ...] = ()
    is_turned: bool = False  # its points lay along the rows


def open_text(text: str, name: str, options: ImportOptions, progress: Progress = silent) -> Table:
    text = plain_lines(text, name)
    if options.separator is None and len(text) <= MAX_CONVERTED_LENGTH:
        if (
            converted := from_jcamp(text, name)
            or from_markup(text)
            or from_literals(text, progress)
        ):
            notices = tuple(f"{name}: {notice}" for notice in converted.notices)
            source = Source(converted.text, name, "row")
            return _upright(Table(source, converted.separator, (), notices), options)
        text = without_emphasis(text)
    elif options.separator is None and _NESTED.match(text):
        raise BattenError(
            f"{name} is JSON or markup, for which the limit is {MAX_CONVERTED_LENGTH >> 20} MB. "
            "Save its table as CSV."
        )
    source = Source(text, name)
    return _upright(Table(source, options.separator or find_separator(source)), options)


def open_file(path: Path, options: ImportOptions, progress: Progress = silent) -> Table:
    content = read_bytes(path)
    if is_workbook(content):
        return _open_workbook(content, path.name, options, progress)
    refuse_known_format(content, path.name)
    # Counting is slow enough to leave to `Source`, unless decoding first would cost much memory.
    if len(content) > 10 * MAX_ROWS and content.count(b"\n") > MAX_ROWS + 1:
        raise too_many_rows(path.name)
    text, notices = decode(content, path.name, options.encoding)
    del content
    table = open_text(text, path.name, options, progress)
    progress(1.0)
    return table._replace(notices=notices + table.notices)


def _upright(table: Table, options: ImportOptions) -> Table:
    """The table with its points down the columns."""
    source, separator = table.source, table.separator
    if not (
        options.points_in == "rows" or (not options.points_in and lies_in_rows(source, separator))
    ):
        return table
    notice = f"{source.name}: the points were read along the rows. See --points-in."
    notices = table.notices if options.points_in else (*table.notices, notice)
    return Table(*turned(source, separator), table.sheets, notices, is_turned=True)


def _open_workbook(content: bytes, name: str, options: ImportOptions, progress: Progress) -> Table:
    from .formats.workbook import open_workbook

    with open_workbook(content, name, options.decimal, progress) as book:
        if options.sheet is not None:
            if not (found := pick(options.sheet, [[sheet] for sheet in book.names])):
                raise NeedsOption(
                    f"{name}: there is no sheet {quoted(options.sheet)}. "
                    f"Give --sheet one of {listed(book.names)}.",
                    "sheet",
                )
            return _upright(Table(book.source(found[0]), "tab", book.names), options)
        best, first, others = (0, 0), None, []
        for index in book.visible:
            table = Table(book.source(index), "tab", book.names)
            if (merit := _merit(table)) > best:
                best, first = merit, table
            others += [book.names[index]] * (merit[0] > 1)
        is_uncalculated = best[0] == 1 and book.lacks_values
    if first is None or is_uncalculated:
        raise NoTable(
            f"{name} has no sheet with two columns of numbers. If they come from formulas, "
            "open it in a spreadsheet and save it again, so that it holds their values."
        )
    if len(others) > 1:
        notice = (
            f"{first.source.name} is one of {len(others)} sheets with tables. "
            f"Give --sheet one of {listed(first.sheets)}."
        )
        first = first._replace(notices=(notice,))
    return _upright(first, options)


def _merit(table: Table) -> tuple[int, int]:
    """Whether a sheet has two columns of values, and more of them than a few settings would be."""
    try:
        layout = find_layout(table.source, table.separator, ImportOptions())
    except NoTable:
        return 0, 0
    return min(len(layout.value_columns), 2), len(layout.sample) > 1
