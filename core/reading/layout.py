"""Where the table lies in a file and what its columns hold, judged from a sample of lines."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import takewhile

from ..arrays import Floats
from ..errors import BattenError
from .cells import cell_at, counts_up, is_value, is_word, split_cells
from .headers import LOOK_BACK, Header, read_header
from .limits import MAX_COLUMNS
from .main_block import Rows, find_runs, first_row, full_columns, start_without_header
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
    """A file, or a sheet, without a column of values."""


@dataclass(frozen=True)
class Layout:
    source: Source
    separator: str
    start: int  # the first line below the header
    stop: int
    first: int  # the first line with values
    offset: int  # the rows between the header and the first that the user picked
    width: int  # the cells in a whole row
    header: Header
    notations: tuple[Notation | None, ...]  # None for a column without values
    sample: Rows  # some of the rows with values, in their order
    full: tuple[int, ...]  # the columns that run the length of the table
    skipped: tuple[int, ...]  # lines of numbers above the table
    _sampled: dict[int, Floats] = field(default_factory=dict)

    def cells(self, line: int) -> list[str]:
        return split_cells(self.source.line(line), self.separator)

    def kind(self, column: int) -> str:
        notation = self.notations[column] if 0 <= column < len(self.notations) else None
        return notation.kind if notation else ""

    def has_time(self, column: int) -> bool:
        """Whether this is a column of dates whose times are in the next."""
        return self.kind(column).endswith("date") and self.kind(column + 1) == "clock"

    def sampled(self, column: int) -> Floats:
        """A column's values in the sample, with NaN where there is none."""
        if column not in self._sampled:
            notation = self.notations[column]
            assert notation
            values = notation.estimates(cell_at(cells, column) for cells in self.sample)
            self._sampled[column] = (
                values + self.sampled(column + 1) if self.has_time(column) else values
            )
        return self._sampled[column]

    @cached_property
    def value_columns(self) -> list[int]:
        return [i for i in range(len(self.notations)) if self.kind(i) and not self.has_time(i - 1)]

    @cached_property
    def full_columns(self) -> list[int]:
        return [i for i in self.value_columns if i in self.full or self.kind(i) == "month"]


def find_separator(source: Source) -> str:
    return _head(source, None, 0, len(source))[1]


def find_layout(source: Source, separator: str, options: ImportOptions) -> Layout:
    source.check_line_lengths()
    picked = range(len(source))[options.rows[0] - 1 : options.rows[1]] if options.rows else None
    top, stop = (0, len(source)) if picked is None else (picked.start, picked.stop)
    lines, _ = _head(source, separator, top, stop)
    rows = [split_cells(line, separator) for line in lines]
    runs, least = find_runs(rows, separator)
    if not runs:
        raise _no_table(source, rows, options, whole=top + len(rows) >= stop)
    first = first_row(rows, runs)
    body = [rows[i] for run in runs for i in run if i >= first]
    widest = max(map(len, body))
    if widest > MAX_COLUMNS:
        raise BattenError(
            f"{source.name} has {widest:,} columns, and the limit is {MAX_COLUMNS:,}. If x and y "
            "are rows, use --points-in rows. Otherwise remove the columns that you do not need."
        )
    body = body[: max(_ENOUGH_ROWS, _SAMPLE_CELLS // widest)]
    later = source.sample(top + len(lines), stop, min(400, _LATER_CELLS // widest))
    body += [c for line in later if is_data(c := split_cells(line, separator), separator, least)]
    width, full = Counter(map(len, body)).most_common(1)[0][0], full_columns(body)

    offset = 0 if any(rows[:first]) else _rows_above(source, separator, top, least)
    bottom = top + first if not offset else top - offset
    above = max(0, bottom - LOOK_BACK)
    indexed = (
        lines[first].startswith('"') or is_word(body[0][0]) or counts_up(row[0] for row in body[:3])
    )
    header = read_header(list(source.lines(above, bottom)), separator, full[:2], width, indexed)
    if header.first is None:
        start = start_without_header(rows, first, width)
    else:
        start = max(0, above + header.first + 1 - top)
    indices = range(min(max(widest, len(header.headings)), MAX_COLUMNS))
    columns = [[cell_at(cells, i) for cells in body] for i in indices]
    notations = detect_notations(columns, [header.at(i).name for i in indices], separator, options)
    skipped = {i for run in runs for i in run if i < start and all(map(is_value, rows[i]))}
    if header.first is None:
        skipped.update(takewhile(lambda i: _is_malformed_row(lines[i]), range(start - 1, -1, -1)))
    return Layout(
        source,
        separator,
        top + start,
        stop,
        top + first,
        offset,
        width if separator == "space" else max(width, len(header.headings)),
        header,
        tuple(notations),
        body,
        tuple(full),
        tuple(top + i for i in sorted(skipped)),
    )


def check_commas(layout: Layout) -> None:
    """Refuses rows such as 0,5,1,25 under two names: their commas may also be decimal marks."""
    rows, named = layout.sample[:_ENOUGH_ROWS], len(layout.header.headings)
    whole_numbers = all(cell.lstrip("-").isdigit() for cells in rows for cell in cells)
    too_wide = sum(named < len(cells) <= 2 * named for cells in rows)
    if layout.separator == "comma" and whole_numbers and 2 * too_wide > len(rows):
        raise NeedsOption(
            f"{layout.source.name}: the rows have more cells than the header's {named}, so some "
            "commas may be decimal marks. Save the table with semicolons between its cells, or, "
            "if every comma does separate cells, use --separator comma.",
            "separator",
        )


def _head(source: Source, given: str | None, top: int, stop: int) -> tuple[list[str], str]:
    """Enough lines to reach well into the table, and their separator."""
    for count, characters in _HEADS:
        lines = []
        for line in source.lines(top, min(top + count, stop)):
            lines.append(line)
            if (characters := characters - len(line)) < 0:
                break
        separator = given or detect_separator(lines or [""])
        if top + len(lines) >= stop:
            break
        last = (split_cells(line, separator) for line in lines[-2 * _ENOUGH_ROWS :])
        found = sum(is_data(cells, separator) for cells in last)
        if found >= min(_ENOUGH_ROWS, len(lines) / 2):
            break
    return lines, separator


def _rows_above(source: Source, separator: str, top: int, least: int) -> int:
    """How many more rows of the table lie just above those that the user picked."""
    above = (split_cells(source.line(i), separator) for i in range(top - 1, -1, -1)[:100_000])
    return sum(1 for _ in takewhile(lambda cells: is_data(cells, separator, least), above))


def _is_malformed_row(line: str) -> bool:
    """Nothing but two numbers or more, written unlike the table's: `0 0`, `1E+0-2E+0`, `<1,<1`."""
    rest, numbers = _NUMBER.subn("", line)
    return numbers > 1 and not rest.strip(" \t,;|<>+-") and not is_value(line.strip())


def _no_table(source: Source, rows: Rows, options: ImportOptions, whole: bool) -> NoTable:
    name, needs = source.name, "Batten needs two columns, x and y."
    if options.rows:
        return NoTable(f"{name} has no table in the {source.noun}s that --rows gives. {needs}")
    if not whole:
        where = f"its first {len(rows):,} {source.noun}s"
        return NoTable(f"{name} has no table in {where}. If one follows, give it with --rows.")
    if not any(rows):
        return NoTable(f"{name} holds no data. {needs}")
    hint = " Try another --separator." if options.separator else ""
    return NoTable(f"{name} has no rows of numbers. {needs}{hint}")
