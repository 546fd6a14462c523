"""Tables whose points lie along the rows, one in each column."""

import re
from itertools import zip_longest

from ....errors import BattenError
from ..capacity import MAX_COLUMNS, MAX_CONVERTED_LENGTH
from ..cells.contents import is_value, value_columns
from ..cells.order import in_order
from ..cells.splitting import split_cells
from ..table.source import CellSource, Source, TextSource

_LINES, _CHARACTERS = 60, 4_000  # how much of the top left corner is judged
_WIDE = 8  # so many values in a row are seldom in order by chance
_LABEL = re.compile(r"\s*([^\W\d][^:=,;|\t\"]{0,60}?)\s*[:=][ \t]*(?=[-+−.\d])")  # x = 0, 1, 2


def may_lie_in_rows(source: Source) -> bool:
    """Whether turning is worth a try: the table is low and wide, or its first row is in order."""
    corner = (_cells(source, i, _CHARACTERS) for i in range(min(len(source), _LINES)))
    values = [[cells[i] for i in value_columns(cells)] for cells in corner]
    rows = [cells for cells in values if len(cells) > 2]
    if len(rows) < 2 or len(set(rows[0])) < 2 or 2 * len(rows) <= sum(len(v) > 1 for v in values):
        return False
    width, height = len(rows[0]), len(source) if len(source) > _LINES else len(rows)
    if in_order(rows[0]):
        return width >= _WIDE or height <= 2 * width
    return height <= min(width, _WIDE)


def turned(source: Source) -> CellSource:
    """The table with each row as a column."""
    if len(source) > MAX_COLUMNS or source.size > MAX_CONVERTED_LENGTH:
        raise BattenError(
            f"{source.name} has its points along the rows, for which the limits are "
            f"{MAX_COLUMNS:,} rows and {MAX_CONVERTED_LENGTH >> 20} MB. Put x and y in columns."
        )
    rows = [_cells(source, i) for i in range(len(source))]
    if len(rows) * max(map(len, rows), default=0) > MAX_CONVERTED_LENGTH:
        raise BattenError(f"{source.name} is too large to turn. Put x and y in columns.")
    separator = "bar" if source.separator == "space" else source.separator
    return CellSource(list(zip_longest(*rows, fillvalue="")), source.name, separator, "column")


def _cells(source: Source, index: int, longest: int | None = None) -> list[str]:
    """A row's cells, with its label as one, though it has spaces in it or no separator after."""
    if not isinstance(source, TextSource):
        return source.cells(index)[:longest]
    line = source.line(index)[:longest]
    label = _LABEL.match(line)
    cells = split_cells(line[label.end() :].rstrip("; ") if label else line, source.separator)
    cells = cells[:-1] if len(line) == longest else cells
    words = next((i for i, cell in enumerate(cells) if is_value(cell)), 0)
    if source.separator == "space" and words and not label:
        return [" ".join(cells[:words]), *cells[words:]]
    return [label[1], *cells] if label else cells
