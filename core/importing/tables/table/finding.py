"""Finding the table in a file, from a sample of its lines."""

import re
from collections import Counter
from itertools import takewhile

from ....errors import BattenError
from ....notices import Notice, Option
from ..capacity import MAX_COLUMNS
from ..cells.contents import counts_up, is_value, is_word
from ..cells.detection import detect_notations
from ..cells.splitting import Rows, cell_at, split_cells
from ..options import ImportOptions, NeedsOption
from ..source import Source
from .headers import LOOK_BACK, read_header
from .layout import Layout
from .main_block import find_runs, first_row, full_columns, start_without_header
from .separators import detect_separator, is_data

# Lines and characters at the top of a file: more are tried until the table shows among them.
_HEADS = ((120, 200_000), (1_500, 400_000), (20_000, 1_500_000))
_ENOUGH_ROWS = 40  # rows of values in a row
_SAMPLE_CELLS = 200_000  # the most that are judged from the top of the table
_LATER_CELLS = 20_000  # and from the rest of it
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]*)?(?:[deDE][+-]?[0-9]+)?")


class NoTable(BattenError):
    """A file, or a sheet, without a column of values."""


def find_separator(source: Source) -> str:
    return _head(source, None, 0, len(source))[1]


def has_table(source: Source, separator: str) -> bool:
    lines, _ = _head(source, separator, 0, len(source))
    return bool(find_runs([split_cells(line, separator) for line in lines], separator)[0])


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
            "are rows, use ",
            Option("points_in", "rows"),
            ". Otherwise remove the columns that you do not need.",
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
    outside = {i for run in runs for i in run if i < start and all(map(is_value, rows[i]))}
    if header.first is None:
        outside.update(takewhile(lambda i: _is_malformed_row(lines[i]), range(start - 1, -1, -1)))
    return Layout(
        source,
        separator,
        start=top + start,
        stop=stop,
        first=top + first,
        offset=offset,
        width=width if separator == "space" else max(width, len(header.headings)),
        header=header,
        notations=tuple(notations),
        sample=body,
        full=tuple(full),
        outside=tuple(top + i for i in sorted(outside)),
    )


def check_commas(layout: Layout) -> None:
    """Refuses rows such as 0,5,1,25 under two names: their commas may also be decimal marks."""
    rows, named = layout.sample[:_ENOUGH_ROWS], len(layout.header.headings)
    whole_numbers = all(cell.lstrip("-").isdigit() for cells in rows for cell in cells)
    too_wide = sum(named < len(cells) <= 2 * named for cells in rows)
    if layout.separator == "comma" and whole_numbers and 2 * too_wide > len(rows):
        raise NeedsOption(
            f"{layout.source.name}: the rows have more cells than the header's {named}, so some "
            "commas may be decimal marks. Save the table with semicolons between its cells, or, ",
            Notice("if every comma does separate cells, use ", Option("separator", "comma"), "."),
            option="separator",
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
        where = f"the {source.noun}s that "
        return NoTable(f"{name} has no table in {where}", Option("rows"), f" gives. {needs}")
    if not whole:
        where = f"its first {len(rows):,} {source.noun}s"
        advice = Notice("If one follows, give it with ", Option("rows"), ".")
        return NoTable(f"{name} has no table in {where}. ", advice)
    if not any(rows):
        return NoTable(f"{name} holds no data. {needs}")
    hint = Notice(" Try another ", Option("separator"), ".") if options.separator else ""
    return NoTable(f"{name} has no rows of numbers. {needs}", hint)
