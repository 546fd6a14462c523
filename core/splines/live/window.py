"""Re-solving a curve near a change, and nowhere else.

A change's effect on M at least halves with every node away from it. So a window round it is
solved with M held at its edges, and widened until the change there is lost in rounding.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import EPSILON, Floats, Indices
from ..interpolation.ends import NATURAL, End
from ..interpolation.graph import checked_solve
from ..interpolation.methods import STENCIL
from ..interpolation.rules import Rules, pins_along
from .segment_cache import runs

_FIRST_MARGIN = 32
_LAST_MARGIN = 2048  # halving so often takes any float to zero
_WHOLE = 160  # a curve of up to so many segments is solved whole just as fast


class _Window(NamedTuple):
    """Segments from `first` to `stop` of `total`. On a periodic curve they may pass the seam."""

    first: int
    stop: int
    total: int
    periodic: bool

    @property
    def wraps(self) -> bool:
        return self.periodic and (self.first <= 0 or self.stop >= self.total)

    @property
    def cut_left(self) -> bool:
        return self.periodic or self.first > 0

    @property
    def cut_right(self) -> bool:
        return self.periodic or self.stop < self.total

    @property
    def segments(self) -> slice | Indices:
        return self._indices(self.stop)

    @property
    def nodes(self) -> slice | Indices:
        return self._indices(self.stop + 1)

    def _indices(self, stop: int) -> slice | Indices:
        return np.arange(self.first, stop) % self.total if self.wraps else slice(self.first, stop)


def resolve(x: Floats, y: Floats, rows: Floats, rules: Rules, nodes: range) -> list[range]:
    """Updates `rows` in place after a change at these nodes. Gives the segments that changed."""
    n = len(x) - 1
    margin = _FIRST_MARGIN if rules.method == "spline" else 2 * (STENCIL + 1)
    while n > _WHOLE and len(nodes) + 2 * margin < n // 2:
        first, stop = nodes.start - margin, nodes.stop + margin
        if not rules.periodic:  # an end's rule reaches two nodes in, so do not stop just short
            first, stop = 0 if first < 4 else first, n if stop > n - 4 else stop
        window = _Window(first, stop, n, rules.periodic)
        solved = _solve_window(x, y, rows, rules, window)
        if rules.method != "spline":
            # Slopes near a cut were found without their neighbours, so those segments are dropped.
            left, right = STENCIL * window.cut_left, STENCIL * window.cut_right
            kept = window._replace(first=first + left, stop=stop - right)
            return _store(rows, kept, solved[:, left : stop - first - right])
        if margin >= _LAST_MARGIN or _settled(solved[2], rows[2, window.segments], window):
            return _store(rows, window, solved)
        margin *= 2
    rows[:] = checked_solve(x, y, rules)
    return [range(n)]


def _solve_window(x: Floats, y: Floats, rows: Floats, rules: Rules, window: _Window) -> Floats:
    def held(node: int) -> End:
        return End("second", (2 * rows.item(2, node % window.total),))

    start, end, pins = NATURAL, NATURAL, rules.pins
    if rules.method == "spline":
        start = held(window.first) if window.cut_left else rules.start
        end = held(window.stop) if window.cut_right else rules.end
    if pins:
        nodes, period = np.arange(window.first, window.stop + 1), window.total
        pins = pins_along(nodes, pins, period if window.periodic else None)
    h = x[1:][window.segments] - x[:-1][window.segments]
    return checked_solve(x[window.nodes], y[window.nodes], Rules(rules.method, start, end, pins), h)


def _settled(new: Floats, old: Floats, window: _Window) -> bool:
    """Whether c has changed by rounding only, at the two nodes next to each cut."""
    for (i, j), cut in (((1, 2), window.cut_left), ((-1, -2), window.cut_right)):
        change = max(abs(new.item(i) - old.item(i)), abs(new.item(j) - old.item(j)))
        if cut and change > 16 * EPSILON * max(abs(old.item(i)), abs(old.item(j))):
            return False
    return True


def _store(rows: Floats, window: _Window, solved: Floats) -> list[range]:
    at = window.segments
    rows[:, at] = solved
    return [range(window.first, window.stop)] if isinstance(at, slice) else runs(np.sort(at))
