"""The columns of one curve, and where further curves begin beside it."""

import re
from typing import NamedTuple

from ..cells.splitting import cell_at
from ..table.layout import Layout

BUILT = -1  # stands for the column of an x that is not in one


class Pair(NamedTuple):
    """The columns of one curve."""

    x: int
    y: int
    sigma: int | None = None


def side_by_side(layout: Layout, columns: list[int]) -> list[Pair]:
    """The pairs that begin where x's name comes again, or after each empty column."""
    if len(columns) < 4:
        return []
    stems = [re.sub(r"[\d\W_]+", "", layout.name(i)) for i in columns]
    starts = [0]
    if stems[0] and stems[0] != stems[1]:
        starts = [i for i, stem in enumerate(stems[:-1]) if stem == stems[0] != stems[i + 1]]
    if len(starts) == 1:
        gaps = [i for i in range(1, len(columns)) if _is_empty(layout, columns[i] - 1)]
        width = gaps[0] if gaps else 0
        if width > 1 and [*gaps, len(columns)] == [*range(width, len(columns) + 1, width)]:
            starts += gaps
    return [Pair(columns[i], columns[i + 1]) for i in starts]


def _is_empty(layout: Layout, column: int) -> bool:
    if layout.kind(column) or layout.header.at(column).text:
        return False
    return not cell_at(layout.sample[0], column)
