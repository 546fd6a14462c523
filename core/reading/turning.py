"""Tables whose points lie along the rows, one in each column."""

import re
from itertools import zip_longest

from ..errors import BattenError
from .cells import cell_type, is_value, is_word, split_cells, value_columns
from .formats.delimited import delimited
from .headers import is_x_name
from .limits import MAX_COLUMNS, MAX_CONVERTED_LENGTH
from .notation import direction, estimates
from .source import Source

_LINES, _CHARACTERS = 60, 4_000  # how much of the top left corner is judged
_LABEL = re.compile(r"\s*([^\W\d][^:=,;|\t\"]{0,60}?)\s*[:=][ \t]*(?=[-+−.\d])")  # x = 0, 1, 2


def lies_in_rows(source: Source, separator: str) -> bool:
    """Whether the first row of values looks more like x than the first column does."""
    lines = source.lines(0, _LINES)
    rows = [
        _cells(line[:_CHARACTERS], separator)[: -1 if line[_CHARACTERS:] else None]
        for line in lines
    ]
    rows = list(filter(None, rows))
    columns = [value_columns(cells) for cells in rows]
    data = [i for i, found in enumerate(columns) if len(found) > 2]
    if len(data) < 2 or 2 * len(data) <= sum(len(found) > 1 for found in columns):
        return False
    top, below, across = rows[data[0]], [rows[i] for i in data[1:]], columns[data[0]]
    count, height = len(across), max(len(data), len(source) * (len(source) > _LINES))
    labelled = not any(is_value(cells[0]) for cells in (top, *below)) and all(
        any(cell_type(cell) == "text" for cell in cells[: across[0]]) for cells in below
    )
    if labelled and is_x_name(top[0]) and top[0].lower()[0] + below[0][0].lower()[:1] == "xy":
        return True
    above = rows[data[0] - 1] if data[0] else []
    if 2 * sum(map(is_word, above[across[0] :])) >= count and not (labelled and is_x_name(top[0])):
        return False  # the columns have names
    in_order = direction(estimates([top[i] for i in across])) != 0
    down = direction(estimates([cells[across[0]] for cells in below if cells[across[0] :]])) != 0
    if labelled:
        is_wide = count > height or (count >= 8 and not down)
        return (in_order and is_wide) or (height == 2 and count > 3)
    if any(is_value(cells[0]) != is_value(top[0]) for cells in below):
        return False  # numbers as the names of the columns
    if height == 2:
        return count > 5 or (in_order and count > 3)
    return (
        in_order
        and count >= 2 * height
        and not direction(estimates([r[across[0]] for r in (top, *below) if r[across[0] :]]))
    )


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


def _cells(line: str, separator: str) -> list[str]:
    """A line's cells, with its label as one, though it has spaces in it or no separator after."""
    if label := _LABEL.match(line):
        return [label[1], *split_cells(line[label.end() :].rstrip("; "), separator)]
    cells = split_cells(line, separator)
    words = next((i for i, cell in enumerate(cells) if is_value(cell)), 0)
    return [" ".join(cells[:words]), *cells[words:]] if separator == "space" and words else cells
