"""Finding the columns that name the curve of each row, in a long table."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

import numpy as np

from ....arrays import Floats
from ..cells.contents import is_value
from ..cells.order import direction
from ..cells.splitting import cell_at
from ..table.layout import Layout

_CANDIDATES = 12  # of each kind of column
_GROUP_NAME = re.compile(r".*(?:name|series|curve|data ?set|shape|contour|path|stroke)(?:\W?_?id)?")


def find_groups(layout: Layout, free: list[int], x: Floats | None, needed: int) -> tuple[int, ...]:
    """The columns of names that part a table into curves, if its x is not in order as it stands.

    `free` are the columns of values, of which `needed` must be left for x and y. Without an `x`,
    the first that is left is x.
    """

    def first_x(without: int = -1) -> Floats:
        return layout.sampled(next(c for c in free if c != without)) if x is None else x

    if direction(first_x()):
        return ()
    texts = [c for c in range(layout.width) if not layout.kind(c) and cell_at(layout.sample[0], c)]
    texts = [c for c in texts if _are_names({*_names(layout, (c,))})][:_CANDIDATES]
    for columns in [*((c,) for c in texts), tuple(texts)]:
        if columns and _parts_into_curves(layout, columns, first_x()):
            return columns
    numbers = [c for c in free[:_CANDIDATES] if len(free) > needed and layout.kind(c) != "clock"]
    for column in sorted(numbers, key=lambda c: len({*_names(layout, (c,))})):
        if _parts_into_curves(layout, (column,), first_x(column)):
            return (column,)
    return ()


def row_names(rows: Iterable[list[str]], columns: tuple[int, ...]) -> Iterator[str]:
    """Each row's name. A row without one has that of the row above."""
    name = ""
    for cells in rows:
        name = ", ".join(filter(None, [cell_at(cells, column) for column in columns])) or name
        yield name


def _names(layout: Layout, columns: tuple[int, ...]) -> list[str]:
    return list(row_names(layout.sample, columns))


def _are_names(cells: set[str]) -> bool:
    """One text among values is rather a sign of two tables, one below the other."""
    return sum(not is_value(cell) for cell in cells) > 1


def _parts_into_curves(layout: Layout, columns: tuple[int, ...], x: Floats) -> bool:
    """Numbers as names need more evidence than text, and a column named like "series" less."""
    names, is_text = _names(layout, columns), not layout.kind(columns[0])
    groups = defaultdict(list)
    for name, value in zip(names, x.tolist(), strict=True):
        groups[name].append(value)
    curves = [np.array(values) for values in groups.values() if len(values) > 1]
    if len(curves) < 2 or sum(map(len, curves)) < max(0.6 * len(x), (3 - is_text) * len(curves)):
        return False
    together = len(list(groupby(names))) == len(groups)
    distinct, directions = len(np.unique(x)), set(map(direction, curves))
    are_long = len(x) >= 3 * len(groups)
    if directions in ({1}, {-1}):
        return (together and are_long) or distinct < len(x) * (1 if are_long else 0.7)
    shuffled = 0 in directions and all(len(np.unique(curve)) == len(curve) for curve in curves)
    share_x = distinct <= max(map(len, curves)) or 20 < 1.5 * distinct <= len(x)
    is_named = len(columns) == 1 and bool(_GROUP_NAME.fullmatch(layout.name(columns[0])))
    return (is_named and together) or (is_text and shuffled and share_x)
