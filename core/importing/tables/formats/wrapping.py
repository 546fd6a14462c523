"""One series of values that is written several to a line, as spectra and seismograms often are."""

import re
from itertools import pairwise, takewhile

from ..capacity import MAX_CONVERTED_LENGTH
from ..cells.contents import is_word
from ..cells.order import in_order
from ..cells.splitting import split_cells
from ..table.source import CellSource, TextSource

_ABOVE = 300  # the lines in which the values must begin
_FEWEST = 32  # values; a smaller count could stand above a table by chance
_FIGURES = re.compile(r"\s*[-+.\d][-+.,;\deE\s]*")
_WIDE = re.compile(r"\s*(?:[-+.\d][-+.\deE]*[,;\s]+){3}[-+.\d]")
_COUNT = re.compile(r"(?<![\w.])\d{1,9}(?![\w.])")


def unwrapped(source: TextSource) -> CellSource | None:
    """The values in one column, if the lines above count them and they have no x and no names."""
    separator = source.separator
    above = list(takewhile(lambda line: not _WIDE.match(line), source.lines(0, _ABOVE)))
    first = len(above)
    if first in (0, _ABOVE, len(source)) or source.size > MAX_CONVERTED_LENGTH:
        return None
    numbers = [int(number) for line in above for number in _COUNT.findall(line)]
    counts = {*numbers, *(last - start + 1 for start, last in pairwise(numbers))}  # as in 0 2047
    top = [split_cells(line, separator) for line in source.lines(first, first + 20)]
    has_names = sum(map(is_word, split_cells(above[-1], separator))) == len(top[0])
    x = [cells[0] for cells in top if cells]
    if max(counts, default=0) < _FEWEST or has_names or (len(x) > 2 and in_order(x)):
        return None
    values, most = list[str](), max(counts)
    for line in takewhile(_FIGURES.fullmatch, source.lines(first)):
        values += split_cells(line, separator)
        if len(values) > most:
            return None
    if len(values) < _FEWEST or len(values) not in counts:
        return None
    rows = [[text] for text in (*above, "y", *values)]
    return CellSource(rows, source.name, "bar" if separator == "space" else separator)
