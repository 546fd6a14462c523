"""Where the table lies in a file and what its columns hold, judged from a sample of lines."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, islice, takewhile

from ..errors import BattenError
from .cells import cell_at, cell_type, is_value, is_word, split_cells, value_columns
from .headers import LOOK_BACK, Header, read_header
from .limits import MAX_COLUMNS
from .notation import Notation, detect_notations
from .options import ImportOptions, NeedsOption
from .separators import detect_separator, is_data
from .source import Source

# Lines and characters at the top of a file: more are tried until the table shows among them.
_HEADS = ((120, 200_000), (1_500, 400_000), (20_000, 1_500_000))
_ENOUGH_ROWS = 40  # rows of values in a row
_SAMPLE_CELLS = 200_000  # the most that are judged from the top of the table
_LATER_CELLS = 20_000  # and from the rest of it
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]*)?(?:[deDE][+-]?[0-9]+)?")


class NoTable(BattenError):
    """A file, or a sheet, without two columns of values."""


@dataclass(frozen=True)
class Layout:
    source: Source
    separator: str
    start: int  # the first line below the header
    width: int  # the cells in a whole row
    header: Header
    notations: tuple[Notation | None, ...]  # None for a column without values
    skipped: tuple[int, ...]  # lines of numbers above the table

    def cells(self, line: int) -> list[str]:
        return split_cells(self.source.line(line), self.separator)

    def kind(self, column: int) -> str:
        notation = self.notations[column] if 0 <= column < len(self.notations) else None
        return notation.kind if notation else ""

    def has_time(self, column: int) -> bool:
        """Whether this is a column of dates whose times are in the next."""
        return self.kind(column).endswith("date") and self.kind(column + 1) == "clock"

    @property
    def value_columns(self) -> list[int]:
        return [i for i in range(len(self.notations)) if self.kind(i) and not self.has_time(i - 1)]


def find_layout(source: Source, options: ImportOptions) -> Layout:
    lines, separator = _head(source, options.separator)
    rows = [split_cells(line, separator) for line in lines]
    runs = _runs(rows, separator)
    if not runs:
        raise _no_table(source, rows)
    first = _first_row(rows, runs)
    body = [rows[i] for run in runs for i in run if i >= first]
    widest = max(map(len, body))
    if widest > MAX_COLUMNS:
        raise BattenError(
            f"{source.name} has {widest:,} columns, and the limit is {MAX_COLUMNS:,}. "
            "Put each point in a row of its own, and remove the columns that you do not need."
        )
    body = body[:: len(body) * widest // _SAMPLE_CELLS + 1]
    later = source.sample(len(lines), min(400, _LATER_CELLS // widest))
    body += [c for line in later if is_data(c := split_cells(line, separator), separator)]
    width = Counter(map(len, body)).most_common(1)[0][0]

    top = max(0, first - LOOK_BACK)
    header = read_header(lines[top:first], separator, _leading_columns(body), width)
    start = _start(rows, first, width) if header.first is None else top + header.first + 1
    indices = range(min(max(widest, len(header.headings)), MAX_COLUMNS))
    columns = [[cell_at(cells, i) for cells in body] for i in indices]
    notations = detect_notations(columns, [header.at(i).name for i in indices], separator, options)
    skipped = {i for run in runs for i in run if i < start and all(map(is_value, rows[i]))}
    skipped.update(takewhile(lambda i: _is_malformed_row(lines[i]), range(start - 1, -1, -1)))
    if separator != "space":
        width = max(width, len(header.headings))
    return Layout(source, separator, start, width, header, tuple(notations), tuple(sorted(skipped)))


def check_commas(layout: Layout) -> None:
    """Refuses rows such as 0,5,1,25 under two names: their commas may also be decimal marks."""
    lines = range(layout.start, min(layout.start + _ENOUGH_ROWS, len(layout.source)))
    rows, named = list(filter(None, map(layout.cells, lines))), len(layout.header.headings)
    whole_numbers = all(cell.lstrip("-").isdigit() for cells in rows for cell in cells)
    too_wide = sum(named < len(cells) <= 2 * named for cells in rows)
    if layout.separator == "comma" and whole_numbers and 2 * too_wide > len(rows):
        raise NeedsOption(
            f"{layout.source.name}: the rows have more cells than the header's {named}, so some "
            "commas may be decimal marks. Save the table with semicolons between its cells, or, "
            "if every comma does separate cells, use --separator comma.",
            "separator",
        )


def _head(source: Source, given: str | None) -> tuple[list[str], str]:
    """Enough lines to reach well into the table, and their separator."""
    for count, characters in _HEADS:
        lines = []
        for line in islice(source, count):
            lines.append(line)
            if (characters := characters - len(line)) < 0:
                break
        separator = given or detect_separator(lines or [""])
        last = [
            cells for line in lines[-2 * _ENOUGH_ROWS :] if (cells := split_cells(line, separator))
        ]
        found = sum(is_data(cells, separator) for cells in last)
        if len(lines) == len(source) or found >= min(_ENOUGH_ROWS, len(lines) / 2):
            break
    return lines, separator


def _runs(rows: list[list[str]], separator: str) -> list[list[int]]:
    """The stretches of data rows that no row of text interrupts."""
    filled = (i for i, cells in enumerate(rows) if cells)
    groups = groupby(filled, key=lambda i: is_data(rows[i], separator))
    return [list(indices) for data, indices in groups if data]


def _leading_columns(rows: list[list[str]]) -> list[int]:
    """The first two columns of values in most rows."""
    pairs = Counter(tuple(value_columns(cells)[:2]) for cells in rows)
    return list(min(pairs, key=lambda pair: (-pairs[pair], pair)))


def _first_row(rows: list[list[str]], runs: list[list[int]]) -> int:
    """The first row of the table, past any numbers in the preamble, which have another shape."""
    main = max(reversed(runs), key=len)
    x = _leading_columns([rows[i] for i in main])[0]
    widths = {len(rows[i]) for i in main}

    def belongs(run: list[int], i: int) -> bool:
        fits = len(rows[i]) in widths or len(run) >= 5
        numbered = rows[i][x : x + 2] == ["(1)", "(2)"]  # a header, not two negative numbers
        return fits and is_value(cell_at(rows[i], x)) and not numbered

    # A lone row of numbers above a row of names is a part of the preamble, such as a count.
    tables = [
        run for run in runs if len(run) > 1 or len(main) == 1 or not _is_above_names(rows, run[0])
    ]
    return next((i for run in tables for i in run if belongs(run, i)), main[0])


def _is_malformed_row(line: str) -> bool:
    """Nothing but two numbers or more, written unlike the table's: `0 0`, `1E+0-2E+0`, `<1,<1`."""
    rest, numbers = _NUMBER.subn("", line)
    return numbers > 1 and not rest.strip(" \t,;|<>+-") and not is_value(line.strip())


def _is_above_names(rows: list[list[str]], index: int) -> bool:
    following = next(filter(None, islice(rows, index + 1, None)), [])
    return len(following) > 1 and all(map(is_word, following))


def _start(rows: list[list[str]], first: int, width: int) -> int:
    """Where a table without a header begins: rows that lack a value may come before `first`."""
    while first and 0 < len(above := rows[first - 1]) <= width:
        if not (is_value(above[0]) or (len(above) == width and cell_type(above[0]) == "nothing")):
            malformed = len(above) == width and any(map(is_value, above))
            if not (malformed and any(c.isdigit() for c in above[0])):
                break
        first -= 1
    return first


def _no_table(source: Source, rows: list[list[str]]) -> NoTable:
    if len(rows) < len(source):
        return NoTable(
            f"{source.name} has no table in its first {len(rows):,} {source.noun}s. Batten needs "
            "two columns of numbers, x and y. Remove what comes before them."
        )
    if not any(rows):
        return NoTable(f"{source.name} holds no data. Batten needs two columns, x and y.")
    if any(is_value(cell) for cells in rows for cell in cells):
        return NoTable(
            f"{source.name} has no row with two numbers. Batten needs two columns, x and y; if "
            "they are there, name what is between them with --separator."
        )
    return NoTable(f"{source.name} has no rows of numbers. Batten needs two columns, x and y.")
