"""The columns that may name the curve of each row, in a long table."""

from collections.abc import Iterable, Iterator

import numpy as np

from ....arrays import Indices
from ..cells.contents import is_value
from ..cells.splitting import cell_at
from ..table.layout import Layout

_SEARCHED, _MOST = 40, 8  # columns


def naming_columns(layout: Layout) -> dict[int, Indices]:
    """The columns of few distinct names or numbers, each with the `group_codes` that it gives."""
    found = {}
    for column in range(min(len(layout.notations), _SEARCHED)):
        names = {cell_at(cells, column) for cells in layout.sample} - {""}
        # One text among values is rather a sign of two tables, one below the other.
        are_names = layout.kind(column) or sum(not is_value(name) for name in names) > 1
        is_few = 1 < len(names) <= (0.35 if layout.kind(column) else 0.6) * len(layout.sample)
        if is_few and are_names and cell_at(layout.sample[0], column):
            found[column] = group_codes(layout, (column,))
    return dict(sorted(found.items(), key=lambda item: bool(layout.kind(item[0])))[:_MOST])


def groupings(naming: dict[int, Indices], x: int) -> dict[tuple[int, ...], Indices]:
    """Each naming column but x alone, and the first two, three and so on together."""
    found: dict[tuple[int, ...], Indices] = {(c,): codes for c, codes in naming.items() if c != x}
    together: tuple[int, ...] = ()
    so_far = np.zeros(1, np.intp)
    for (column,), codes in list(found.items()):
        finer = np.unique(so_far * len(codes) + codes, return_inverse=True)[1]
        if finer.max() > so_far.max():
            together, so_far = (*together, column), finer
            found[tuple(sorted(together))] = finer
    return found


def group_codes(layout: Layout, columns: tuple[int, ...]) -> Indices:
    """For each row of the sample, the number of its curve."""
    return np.unique(list(row_names(layout.sample, columns)), return_inverse=True)[1]


def row_names(rows: Iterable[list[str]], columns: tuple[int, ...]) -> Iterator[str]:
    """Each row's name. A row without one has that of the row above."""
    name = ""
    for cells in rows:
        name = ", ".join(filter(None, [cell_at(cells, column) for column in columns])) or name
        yield name
