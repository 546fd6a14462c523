"""Which rows of a long list are shown, and the tables and matrices made of them."""

from collections.abc import Callable, Iterable, Sequence

from .elimination import System
from .numbers import Number, indexed, show
from .report import DOTS_ACROSS, DOTS_DIAGONAL, DOTS_DOWN, Matrix, ReportTable

_ALL_UP_TO = 12  # rows
_AT_ENDS = 3
_BY_FOCUS = 2


class ShownRows:
    """The rows on show, of one for each of these nodes: all, or the ends and those by the focus."""

    def __init__(self, nodes: Sequence[int], focus: int | None) -> None:
        self.nodes = nodes
        self.focus = focus if focus is not None and 0 <= focus < len(nodes) else None
        self._rows = _shown(len(nodes), self.focus)
        self.places = [k for k in self._rows if k is not None]
        self.marked = None if self.focus is None else self._rows.index(self.focus)

    def table(
        self, columns: Sequence[str], cells: Callable[[int], Iterable[str]], upwards: bool = False
    ) -> ReportTable:
        """A table with the node's index first, then the `cells` of each row."""
        gap = (DOTS_DOWN,) * (len(columns) + 1)
        rows = tuple(gap if k is None else (str(self.nodes[k]), *cells(k)) for k in self._rows)
        marked = len(rows) - 1 - self.marked if upwards and self.marked is not None else self.marked
        return ReportTable(("i", *columns), rows[::-1] if upwards else rows, marked)

    def vector(self, values: Sequence[Number]) -> Matrix:
        return self._column(lambda k: show(values[k]))

    def unknowns(self, symbol: str) -> Matrix:
        return self._column(lambda k: indexed(symbol, self.nodes[k]))

    def matrix(self, system: System) -> Matrix:
        gap = tuple(DOTS_DIAGONAL if j is None else DOTS_DOWN for j in self._rows)
        blank = [DOTS_ACROSS if j is None else "0" for j in self._rows]
        columns = {j: column for column, j in enumerate(self._rows)}

        def row(k: int) -> tuple[str, ...]:
            cells = blank.copy()
            for j, value in system.row(k).items():
                if value and j in columns:
                    cells[columns[j]] = show(value)
            return tuple(cells)

        return Matrix(tuple(gap if k is None else row(k) for k in self._rows), self.marked)

    def _column(self, cell: Callable[[int], str]) -> Matrix:
        cells = tuple((DOTS_DOWN if k is None else cell(k),) for k in self._rows)
        return Matrix(cells, self.marked)


def _shown(count: int, focus: int | None) -> list[int | None]:
    """Row numbers in order, with None for each gap. Dots never stand for a single row."""
    if count <= _ALL_UP_TO:
        return list(range(count))
    rows = {*range(_AT_ENDS), *range(count - _AT_ENDS, count)}
    if focus is not None:
        rows.update(range(max(focus - _BY_FOCUS, 0), min(focus + _BY_FOCUS + 1, count)))
    shown: list[int | None] = []
    for k in sorted(rows):
        if k and k - 1 not in rows:
            shown.append(k - 1 if k - 2 in rows else None)
        shown.append(k)
    return shown
