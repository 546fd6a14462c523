"""Finding the table in a file, from a sample of its lines."""

import re
from collections import Counter
from itertools import takewhile

import numpy as np

from ....errors import BattenError
from ....notices import Notice, Option
from ..capacity import MAX_COLUMNS
from ..cells.contents import counts_up, is_summary, is_value, is_word
from ..cells.detection import detect_notations
from ..cells.names import name_stem
from ..cells.splitting import Rows, cell_at, split_cells
from ..options import ImportOptions, NeedsOption
from .headers import LOOK_BACK, read_header
from .layout import Layout
from .main_block import find_runs, first_row, full_columns, start_without_header
from .separators import is_data, likely_separators
from .source import Source, TextSource

# Lines and characters at the top of a file: more are tried until the table shows among them.
_HEADS = ((120, 200_000), (1_500, 400_000), (20_000, 1_500_000))
_ENOUGH_ROWS = 40  # rows of values in a row
_SAMPLE_CELLS = 200_000  # the most that are judged from the top of the table
_LATER_CELLS = 20_000  # and from the rest of it
_SEARCHED = 20_000  # the most lines of text that are searched for further blocks
_BEGINS_WITH_NUMBER = re.compile(r"""[\s"|,;]*[-+−.]{0,2}\d""")
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]*)?(?:[deDE][+-]?[0-9]+)?")


class NoTable(BattenError):
    """A file, or a sheet, without a column of values."""


def find_separators(source: TextSource) -> list[str]:
    """Those that make a table of the text, the likeliest first."""
    return likely_separators(_head(source, None, 0, len(source)) or [""])


def has_table(source: Source) -> bool:
    count = len(_head(source, source.separator, 0, len(source)))
    return bool(find_runs(list(map(source.cells, range(count))), source.separator)[0])


def find_layout(source: Source, options: ImportOptions) -> Layout:
    if isinstance(source, TextSource):
        source.check_line_lengths()
    separator = source.separator
    picked = range(len(source))[options.rows[0] - 1 : options.rows[1]] if options.rows else None
    top, stop = (0, len(source)) if picked is None else (picked.start, picked.stop)
    lines = _head(source, separator, top, stop)
    rows = [source.cells(top + i) for i in range(len(lines))]
    runs, least = find_runs(rows, separator)
    if not runs:
        raise _no_table(source, rows, options, whole=top + len(rows) >= stop)
    first = first_row(rows, runs)
    head = [i for run in runs for i in run if i >= first]
    widest = max(len(rows[i]) for i in head)
    if widest > MAX_COLUMNS:
        raise BattenError(
            f"{source.name} has {widest:,} columns, and the limit is {MAX_COLUMNS:,}. If x and y "
            "are rows, use ",
            Option("points_in", "rows"),
            ". Otherwise remove the columns that you do not need.",
        )
    head = head[: max(_ENOUGH_ROWS, _SAMPLE_CELLS // widest)]
    later = source.sample(top + len(lines), stop, min(400, _LATER_CELLS // widest))
    sample = {top + i: rows[i] for i in head}
    sample |= {i: cells for i, cells in later.items() if is_data(cells, separator, least)}
    if len(sample) > 3 and is_summary(sample[max(sample)]):
        del sample[max(sample)]  # a row of totals would distort what the columns are like
    if len(head) > 3 and len(rows[head[0]]) < min(len(rows[i]) for i in head[1:]):
        del sample[top + head.pop(0)]  # it may hold counts, so it says nothing of the columns
    body = list(sample.values())
    width, full = Counter(map(len, body)).most_common(1)[0][0], full_columns(body)

    offset = 0 if any(rows[:first]) else _rows_above(source, top, least)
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
    if width == 1:  # a row of several numbers above one column holds its settings
        start = max([start, *(i + 1 for i in range(first) if is_data(rows[i], separator))])
    indices = range(min(max(widest, len(header.headings)), MAX_COLUMNS))
    columns = [[cell_at(cells, i) for cells in body] for i in indices]
    notations = detect_notations(columns, [header.at(i).name for i in indices], separator, options)
    outside = {i for run in runs for i in run if i < start and all(map(is_value, rows[i]))}
    if header.first is None:
        outside.update(takewhile(lambda i: _is_malformed_row(lines[i]), range(start - 1, -1, -1)))
    return Layout(
        source,
        start=top + start,
        stop=stop,
        first=top + first,
        offset=offset,
        width=width if separator == "space" else max(width, len(header.headings)),
        header=header,
        notations=tuple(notations),
        sample=body,
        lines=np.array(list(sample)),
        head=len(head),
        full=tuple(full),
        outside=tuple(top + i for i in sorted(outside)),
    )


def other_blocks(source: Source) -> list[tuple[int, int]]:
    """The first and last rows, from 1, of the longest blocks, if they have different headers."""
    blocks, header = dict[object, list[int]](), ""
    rows: list[int] = []
    longest = _SEARCHED if isinstance(source, TextSource) else _SEARCHED // 10
    for i, line in enumerate(source.lines() if len(source) <= longest else ()):
        if _BEGINS_WITH_NUMBER.match(line):
            rows.append(i + 1)
            if len(rows) == 3:
                names = tuple(map(name_stem, split_cells(header, source.separator)[:1]))
                blocks.setdefault((names, len(source.cells(i))), rows)
        elif any(map(str.isalpha, line)):
            header, rows = line, []
    spans = [(rows[0], rows[-1]) for rows in sorted(blocks.values(), key=len, reverse=True)]
    return spans[:4] if len(spans) > 1 else []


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


def _head(source: Source, given: str | None, top: int, stop: int) -> list[str]:
    """Enough lines to reach well into the table."""
    for count, characters in _HEADS:
        lines = []
        for line in source.lines(top, min(top + count, stop)):
            lines.append(line)
            if (characters := characters - len(line)) < 0:
                break
        if top + len(lines) >= stop:
            break
        separator = given or likely_separators(lines)[0]
        last = (split_cells(line, separator) for line in lines[-2 * _ENOUGH_ROWS :])
        found = sum(is_data(cells, separator) for cells in last)
        if found >= min(_ENOUGH_ROWS, len(lines) / 2):
            break
    return lines


def _rows_above(source: Source, top: int, least: int) -> int:
    """How many more rows of the table lie just above those that the user picked."""
    above = map(source.cells, range(top - 1, -1, -1)[:100_000])
    return sum(1 for _ in takewhile(lambda cells: is_data(cells, source.separator, least), above))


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
