"""From a file or pasted text to the tables that it may hold, whatever its format."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import BattenError, quoted
from ...files import read_bytes
from ...notices import Notice, Option
from ...progress import Progress, silent
from .capacity import MAX_CONVERTED_LENGTH, MAX_ROWS
from .cells.contents import value_columns
from .choosing import numbered, pick
from .formats.converted import Converted
from .formats.decoding import decode, plain_lines
from .formats.jcamp import from_jcamp
from .formats.literals import from_literals
from .formats.markup import from_markup, without_emphasis
from .formats.signatures import is_workbook, refuse_known_format
from .formats.templates import from_template
from .formats.turning import may_lie_in_rows, turned
from .formats.wrapping import unwrapped
from .options import ImportOptions, NeedsOption
from .table.finding import NoTable, find_separators, has_table
from .table.source import CellSource, Source, TextSource, too_many_rows

OPENING_OPTIONS = ("sheet", "encoding", "separator", "points_in")
"""The options on which the `OpenedTable`s of a file depend."""

_NESTED = re.compile(r'\s*(?:<|\{\s*"|\[\s*\{|\[\s*\[(?![^\n]{3,200}\n))')  # not a point a line
_SEE_POINTS_IN = Notice("See ", Option("points_in"), ".")


class OpenedTable(NamedTuple):
    """One way to see a file as rows of cells."""

    source: Source
    pins: Mapping[str, Any] = {}  # the options that ask for this way, if it is not the usual one
    notices: tuple[Notice, ...] = ()
    sheets: tuple[str, ...] = ()  # those of its workbook
    sheet: int = 0

    @property
    def is_turned(self) -> bool:
        return self.source.noun == "column"


def open_file(path: Path, options: ImportOptions, progress: Progress = silent) -> list[OpenedTable]:
    content = read_bytes(path)
    if is_workbook(content):
        return _both_ways(_open_workbook(content, path.name, options, progress), options)
    refuse_known_format(content, path.name)
    # Counting is slow enough to leave to the source, unless decoding first would cost much memory.
    if len(content) > 10 * MAX_ROWS and content.count(b"\n") > MAX_ROWS + 1:
        raise too_many_rows(path.name)
    text, notices = decode(content, path.name, options.encoding)
    del content
    tables = open_text(text, path.name, options, progress)
    progress(1.0)
    return [table._replace(notices=notices + table.notices) for table in tables]


def open_text(
    text: str, name: str, options: ImportOptions, progress: Progress = silent
) -> list[OpenedTable]:
    text = plain_lines(text, name)
    may_convert = options.separator is None and len(text) <= MAX_CONVERTED_LENGTH
    if may_convert:
        if (
            converted := from_jcamp(text, name)
            or from_markup(text)
            or from_literals(text, progress)
        ):
            return _both_ways([_converted(converted, name)], options)
        text = without_emphasis(text)
    elif options.separator is None and _NESTED.match(text):
        raise BattenError(
            f"{name} is JSON or markup, for which the limit is {MAX_CONVERTED_LENGTH >> 20} MB. "
            "Save its table as CSV."
        )
    whole = TextSource(text, name)
    separators = [options.separator] if options.separator else find_separators(whole)
    source, *others = map(whole.split_by, separators)
    tables = [OpenedTable(source)]
    if may_convert and (converted := from_template(source)):
        tables, others = [_converted(converted, name)], [source] * has_table(source)
    elif not options.points_in and (series := unwrapped(source)):
        notice = Notice(f"{name}: the values were read as one series. ", _SEE_POINTS_IN)
        return [OpenedTable(series, {}, (notice,)), OpenedTable(source, {"points_in": "columns"})]
    others_pinned = [OpenedTable(other, {"separator": other.separator}) for other in others]
    return _both_ways(tables + others_pinned, options)


def _converted(converted: Converted, name: str) -> OpenedTable:
    notices = tuple(Notice(f"{name}: ", notice) for notice in converted.notices)
    return OpenedTable(CellSource(converted.rows, name, converted.separator), {}, notices)


def _both_ways(tables: list[OpenedTable], options: ImportOptions) -> list[OpenedTable]:
    """The tables with their points down the columns, and then any that may be turned."""
    if options.points_in == "rows":
        return [table._replace(source=turned(table.source)) for table in tables]
    return tables if options.points_in else [*tables, *_turned(tables)]


def _turned(tables: list[OpenedTable]) -> Iterator[OpenedTable]:
    for table in (table for table in tables if may_lie_in_rows(table.source)):
        said = Notice(f"{table.source.name}: the points were read along the rows. ", _SEE_POINTS_IN)
        pins, notices = {**table.pins, "points_in": "rows"}, (*table.notices, said)
        with suppress(BattenError):  # it is too large to turn
            yield table._replace(source=turned(table.source), pins=pins, notices=notices)


def _open_workbook(
    content: bytes, name: str, options: ImportOptions, progress: Progress
) -> list[OpenedTable]:
    """The sheet that is asked for, or else each visible one that has a column of values."""
    from .formats.workbook import open_workbook

    with open_workbook(content, name, progress) as book:
        choices = Notice("Give ", Option("sheet"), f" one of {numbered(book.names)}.")
        wanted = book.visible
        if options.sheet is not None:
            wanted = pick(options.sheet, [[each] for each in book.names])[:1]
            if not wanted:
                problem = f"{name}: there is no sheet {quoted(options.sheet)}. "
                raise NeedsOption(problem, choices, option="sheet")
        sheets = {i: book.source(i) for i in wanted}
        if options.sheet is None:
            sheets = {i: sheet for i, sheet in sheets.items() if has_table(sheet[0])}
            paired = sum(_has_pairs(source) for source, _ in sheets.values())
            if not sheets or (not paired and book.lacks_values):
                raise NoTable(
                    f"{name} has no sheet with two columns of numbers. If they come from formulas, "
                    "open it in a spreadsheet and save it again, so that it holds their values."
                )
            for source, notices in sheets.values() if paired > 1 else ():
                notices.append(
                    Notice(f"{source.name} is one of {paired} sheets with tables. ", choices)
                )
    return [
        OpenedTable(source, {}, tuple(notices), book.names, i)
        for i, (source, notices) in sheets.items()
    ]


def _has_pairs(source: Source) -> bool:
    return any(len(value_columns(row)) > 1 for row in source.sample(0, len(source), 50).values())
