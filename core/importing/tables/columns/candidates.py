"""The columns that could be x or y, and those that only count the rows or never change."""

import math
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from ....arrays import Floats
from ....progress import silent
from ..cells.names import is_counted_name, is_index_name
from ..options import NeedsOption
from ..table.layout import Layout
from ..table.scanning import scan
from .lookup import FEWEST_STEPS, counts_from_start, is_index, is_like_x, numbers_rows

_EXPORTED_PATH = ["t", "x", "y", "curvature"]  # the columns that Batten writes
_VERIFIED = 8  # the most columns that are read whole, to see that they never change


@dataclass
class Candidates:
    """The columns of values that have no role yet, and those that were passed over."""

    layout: Layout
    free: list[int]
    needed: int  # how many of x and y are still to be found
    reasons: dict[str, list[int]] = field(default_factory=dict)

    def pass_over(self, columns: list[int], reason: str = "") -> None:
        """Unless too few would be left. Without a reason, they need no mention."""
        if len(left := [c for c in self.free if c not in columns]) >= self.needed:
            if reason:
                self.reasons.setdefault(reason, []).extend(c for c in columns if c in self.free)
            self.free = left

    def take(self, column: int) -> int:
        self.free, self.needed = [c for c in self.free if c != column], self.needed - 1
        return column


def constant_columns(columns: Candidates) -> list[int]:
    """The sample could miss a rare pulse, so the columns that would be taken are read whole."""
    layout = columns.layout
    top = int(len(layout.sample[0]) < layout.width)  # a short first row may hold counts
    flat = [c for c in columns.free[: 8 * _VERIFIED] if _is_constant(layout.sampled(c)[top:])]
    varying = [c for c in columns.free if c not in flat]
    if not columns.needed or len(varying) < columns.needed or len(layout.sample) < 3:
        return []
    if early := [c for c in flat if c < varying[columns.needed - 1]][:_VERIFIED]:
        with suppress(NeedsOption):
            values = scan(layout, early, silent).values
            top += layout.first - layout.start
            changing = [c for c, v in values.items() if not _is_constant(v[top:])]
            return [c for c in flat if c not in changing]
    return flat


def _is_constant(values: Floats) -> bool:
    """But for rounding, as with 20 and 19.999999999999996."""
    finite = values[np.isfinite(values)]
    return len(finite) > 0 and math.isclose(finite.min(), finite.max(), rel_tol=5e-16)


def index_column(columns: Candidates) -> list[int]:
    """The first column, if it only numbers the rows and can be spared."""
    layout, free, headings = columns.layout, columns.free, columns.layout.header.headings
    if len(free) <= columns.needed or layout.kind(free[0]) != "number":
        return []
    name = layout.name(free[0])
    if sorted(map(layout.name, free[1:3])) == ["x", "y"]:
        is_path = [heading.name for heading in headings] == _EXPORTED_PATH
        if is_index_name(name) or name == "n" or is_path:
            return free[:1]
    if name == "rownames" or (headings and is_index(layout, free[0])):
        return free[:1]
    return free[:1] if columns.needed == 2 and _counts_beside_x(layout, *free[:3]) else []


def index_after_x(columns: Candidates, x: int) -> list[int]:
    """The column that would be y, if it only numbers the rows, as a logger's records are."""
    layout, column = columns.layout, columns.free[0]
    name = layout.name(column)
    if layout.kind(x) == "date":
        is_named = is_index_name(name) or is_counted_name(name)
    else:
        is_named = len(name) > 1 and is_index_name(name)  # i may be a current
    is_long = len(layout.sample) >= FEWEST_STEPS
    return [column] if is_named and is_long and numbers_rows(layout, column) else []


def coarse_time(columns: Candidates) -> list[int]:
    """The first column, if its dates repeat while a finer clock in the next goes steadily on."""
    layout, (first, second) = columns.layout, columns.free[:2]
    if layout.kind(first) != "date" or numbers_rows(layout, second):
        return []
    repeats = layout.in_order(first, strictly=False) and not layout.in_order(first)
    is_finer = layout.in_order(second) and layout.in_equal_steps(second)
    return [first] if repeats and is_finer else []


def _counts_beside_x(layout: Layout, first: int, second: int, third: int) -> bool:
    """Whether a count that is not named as an index is one, to judge by the next column.

    Values in equal steps are what was set, not what was measured: against a count, they would
    only give a straight line.
    """
    if (
        is_like_x(layout, first)
        or not counts_from_start(layout, first)
        or not layout.in_order(second)
    ):
        return False
    count, values = layout.sampled(first), layout.sampled(second)
    is_set = layout.in_equal_steps(second) and not layout.in_equal_steps(third)
    if not layout.header.headings:  # a whole multiple of the count may be a function of it
        return is_set and not (values == count * np.round(values[1] - values[0])).all()
    is_counted, is_x = is_counted_name(layout.name(first)), is_like_x(layout, second)
    return is_counted + is_x + is_set >= 2
