"""Tables whose points lie along the rows, one in each column."""

import re
from itertools import zip_longest

from ....errors import BattenError
from ..capacity import MAX_COLUMNS, MAX_CONVERTED_LENGTH
from ..cells.contents import cell_type, is_value, is_word, value_columns
from ..cells.names import is_x_name, name_stem
from ..cells.order import in_order
from ..cells.splitting import cell_at, split_cells
from ..source import Source
from .delimited import delimited

_LINES, _CHARACTERS = 60, 4_000  # how much of the top left corner is judged
_WIDE = 8  # so many values in a row are seldom in order by chance, or the fields of two points
_LABEL = re.compile(r"\s*([^\W\d][^:=,;|\t\"]{0,60}?)\s*[:=][ \t]*(?=[-+−.\d])")  # x = 0, 1, 2


def lies_in_rows(source: Source, separator: str) -> bool:
    """Whether the first row of values looks more like x than the first column does."""
    rows = [cells for line in source.lines(0, _LINES) if (cells := _first_cells(line, separator))]
    counts = [len(value_columns(cells)) for cells in rows]
    data = [i for i, count in enumerate(counts) if count > 2]
    if len(data) < 2 or 2 * len(data) <= sum(count > 1 for count in counts):
        return False
    top, *below = (rows[i] for i in data)
    columns, height = value_columns(top), len(source) if len(source) > _LINES else len(data)
    first, width = columns[0], len(columns)
    labelled = not is_value(top[0]) and all(_has_label(cells, first) for cells in below)
    named_x = labelled and is_x_name(top[0])
    above = rows[data[0] - 1][first:] if data[0] else []
    if 2 * sum(map(is_word, set(above))) >= width and not named_x:
        return False  # the columns have names
    if not labelled and any(is_value(cells[0]) != is_value(top[0]) for cells in below):
        return False  # or they are named by numbers
    across = in_order([top[i] for i in columns])
    down = in_order([cell_at(cells, first) for cells in [top, *below][labelled:]])
    differ = labelled and name_stem(top[0]) != name_stem(below[0][0])  # unlike P1 and P2
    if height == 2:
        return named_x or width >= _WIDE or (across and width > 3 - differ)
    if labelled:
        is_wide = (differ and width >= height + bool(top[0])) or (width >= _WIDE and not down)
        return (across and (is_wide or named_x)) or (top[0] + below[0][0]).lower() == "xy"
    return across and width >= 2 * height and not down


def turned(source: Source, separator: str) -> tuple[Source, str]:
    """The table with each line as a column, and its separator."""
    if len(source) > MAX_COLUMNS or source.size > MAX_CONVERTED_LENGTH:
        raise BattenError(
            f"{source.name} has its points along the rows, for which the limits are "
            f"{MAX_COLUMNS:,} rows and {MAX_CONVERTED_LENGTH >> 20} MB. Put x and y in columns."
        )
    rows = [_cells(line, separator) for line in source.lines()]
    if len(rows) * max(map(len, rows), default=0) > MAX_CONVERTED_LENGTH:
        raise BattenError(f"{source.name} is too large to turn. Put x and y in columns.")
    text, separator, _ = delimited(
        zip_longest(*rows, fillvalue=""), "bar" if separator == "space" else separator
    )
    return Source(text, source.name, "column"), separator


def _has_label(cells: list[str], first: int) -> bool:
    return not is_value(cells[0]) and any(cell_type(cell) == "text" for cell in cells[:first])


def _first_cells(line: str, separator: str) -> list[str]:
    cells = _cells(line[:_CHARACTERS], separator)
    return cells[:-1] if len(line) > _CHARACTERS else cells


def _cells(line: str, separator: str) -> list[str]:
    """A line's cells, with its label as one, though it has spaces in it or no separator after."""
    if label := _LABEL.match(line):
        return [label[1], *split_cells(line[label.end() :].rstrip("; "), separator)]
    cells = split_cells(line, separator)
    words = next((i for i, cell in enumerate(cells) if is_value(cell)), 0)
    return [" ".join(cells[:words]), *cells[words:]] if separator == "space" and words else cells
