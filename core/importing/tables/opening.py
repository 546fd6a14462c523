"""From a file or pasted text to rows of cells, whatever its format."""

import re
from pathlib import Path
from typing import NamedTuple

from ...errors import BattenError
from ...files import read_bytes
from ...notices import Notice, Option
from ...progress import Progress, silent
from .capacity import MAX_CONVERTED_LENGTH, MAX_ROWS
from .formats.decoding import decode, plain_lines
from .formats.delimited import Delimited
from .formats.jcamp import from_jcamp
from .formats.literals import from_literals
from .formats.markup import from_markup, without_emphasis
from .formats.signatures import is_workbook, refuse_known_format
from .formats.templates import from_template
from .formats.turning import lies_in_rows, turned
from .formats.wrapping import unwrapped
from .options import ImportOptions
from .source import Source, too_many_rows
from .table.finding import find_separator

OPENING_OPTIONS = ("sheet", "encoding", "separator", "decimal", "points_in")
"""The options on which an `OpenedTable` depends."""
_NESTED = re.compile(r'\s*(?:<|\{\s*"|\[\s*\{|\[\s*\[(?![^\n]{3,200}\n))')  # not a point a line


class OpenedTable(NamedTuple):
    source: Source
    separator: str
    sheets: tuple[str, ...] = ()  # empty unless it is a workbook
    notices: tuple[Notice, ...] = ()
    is_turned: bool = False  # its points lay along the rows


def open_text(
    text: str, name: str, options: ImportOptions, progress: Progress = silent
) -> OpenedTable:
    text = plain_lines(text, name)
    may_convert = options.separator is None and len(text) <= MAX_CONVERTED_LENGTH
    if may_convert:
        converted = from_jcamp(text, name) or from_markup(text) or from_literals(text, progress)
        if converted:
            return _open_converted(converted, name, options)
        text = without_emphasis(text)
    elif options.separator is None and _NESTED.match(text):
        raise BattenError(
            f"{name} is JSON or markup, for which the limit is {MAX_CONVERTED_LENGTH >> 20} MB. "
            "Save its table as CSV."
        )
    source = Source(text, name)
    separator = options.separator or find_separator(source)
    if may_convert and (converted := from_template(source, separator)):
        return _open_converted(converted, name, options)
    return _in_columns(OpenedTable(source, separator), options)


def open_file(path: Path, options: ImportOptions, progress: Progress = silent) -> OpenedTable:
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


def _open_converted(converted: Delimited, name: str, options: ImportOptions) -> OpenedTable:
    notices = tuple(Notice(f"{name}: ", notice) for notice in converted.notices)
    source = Source(converted.text, name, "row")
    return _in_columns(OpenedTable(source, converted.separator, (), notices), options)


def _in_columns(table: OpenedTable, options: ImportOptions) -> OpenedTable:
    """The table with its points down the columns."""
    source, separator = table.source, table.separator
    advice = Notice("See ", Option("points_in"), ".")
    if not options.points_in and (series := unwrapped(source, separator)):
        notice = Notice(f"{source.name}: the values were read as one series. ", advice)
        return table._replace(source=series, notices=(*table.notices, notice))
    if not (options.points_in == "rows" if options.points_in else lies_in_rows(source, separator)):
        return table
    notice = Notice(f"{source.name}: the points were read along the rows. ", advice)
    notices = table.notices if options.points_in else (*table.notices, notice)
    return OpenedTable(*turned(source, separator), table.sheets, notices, is_turned=True)


def _open_workbook(
    content: bytes, name: str, options: ImportOptions, progress: Progress
) -> OpenedTable:
    from .formats.sheets import choose_sheet
    from .formats.workbook import open_workbook

    with open_workbook(content, name, options.decimal, progress) as book:
        source, notices = choose_sheet(book, options.sheet)
    return _in_columns(OpenedTable(source, "tab", book.names, notices), options)
