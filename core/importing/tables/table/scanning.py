"""The values in some columns of a whole table, a chunk at a time: quickly, or else cell by cell."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ....arrays import Floats
from ....progress import Progress
from ..cells.contents import EMPTY, UNREADABLE, is_summary, is_value
from ..cells.splitting import Rows, cell_at, split_cells
from ..options import NeedsOption
from .fast_path import read_fast, read_typed
from .layout import Layout
from .source import CellSource, TextSource, split_lines

_ROWS_AT_ONCE = 2_000


class Scan(NamedTuple):
    values: dict[int, Floats]  # by column, with an entry for every line from the layout's start
    misaligned: list[int]  # lines whose cells may have slipped into other columns


def scan(layout: Layout, columns: list[int], progress: Progress) -> Scan:
    values = np.empty((len(columns), layout.stop - layout.start))
    misaligned: list[int] = []
    for first, part in _parts(layout, columns):
        progress(first / len(layout.source))
        if isinstance(part, list):
            part = _read_cells(layout, columns, part, first, misaligned)
        values[:, first - layout.start : first - layout.start + part.shape[1]] = part
    return Scan(dict(zip(columns, values, strict=True)), misaligned)


def _parts(layout: Layout, columns: list[int]) -> Iterator[tuple[int, Floats | Rows]]:
    """Each chunk's first row, with its values if they were quickly read, or else its cells."""
    source = layout.source
    if isinstance(source, CellSource):
        for first in range(layout.start, layout.stop, _ROWS_AT_ONCE):
            rows = range(first, min(first + _ROWS_AT_ONCE, layout.stop))
            block = read_typed(layout, columns, source.rows[first : rows.stop])
            yield first, list(map(source.cells, rows)) if block is None else block
        return
    assert isinstance(source, TextSource)
    for i, chunk in enumerate(source.chunks):
        following = source.chunks[i + 1].first if i + 1 < len(source.chunks) else len(source)
        first, stop = max(chunk.first, layout.start), min(following, layout.stop)
        if first < stop:
            whole = (first, stop) == (chunk.first, following)
            text = source.text(chunk) if whole else "\n".join(source.lines(first, stop))
            if (block := read_fast(layout, columns, text)) is None:
                yield first, [split_cells(line, layout.separator) for line in split_lines(text)]
            else:
                yield first, block


def _read_cells(
    layout: Layout, columns: list[int], rows: Rows, first: int, misaligned: list[int]
) -> Floats:
    misaligned += [
        first + i
        for i, cells in enumerate(rows)
        if len(cells) != layout.width and _is_misaligned(layout, cells, columns[-1])
    ]
    block = np.empty((len(columns), len(rows)))
    for k, column in enumerate(columns):
        read, values = _reader(layout, column), list[float]()
        try:
            for cells in rows:
                values.append(read(cells) if column < len(cells) and cells[column] else EMPTY)
        except NeedsOption as error:
            place = layout.source.place([first + len(values)])
            raise NeedsOption(f"{place}: ", error.notice, option=error.option) from None
        block[k] = values
    if not layout.kind(0):  # a column of labels, where a total has a row like any other
        block[-1, list(map(is_summary, rows))] = UNREADABLE
    return block


def _is_misaligned(layout: Layout, cells: list[str], last_used: int) -> bool:
    """Whether a separator inside a number, or a gap among spaces, may have moved the cells."""
    if len(cells) > layout.width:
        return layout.separator in ("comma", "space") and is_value(cells[layout.width])
    return layout.separator == "space" and len(cells) > last_used


def _reader(layout: Layout, column: int) -> Callable[[list[str]], float]:
    notation = layout.notations[column]
    assert notation

    def any_value(cells: list[str]) -> float:
        value = notation.read(cells[column])
        return UNREADABLE if value is None else value

    def mostly_plain(cells: list[str]) -> float:
        try:
            value = float(cells[column])
        except ValueError:
            return any_value(cells)
        return value if math.isfinite(value) and "_" not in cells[column] else UNREADABLE

    def date_and_time(cells: list[str]) -> float:
        clock = layout.notations[column + 1]
        time = clock.read(cell_at(cells, column + 1)) if clock else None
        return UNREADABLE if time is None else any_value(cells) + time

    if layout.has_time(column):
        return date_and_time
    return mostly_plain if notation.is_bare and notation.style == "point" else any_value
