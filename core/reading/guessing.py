"""Which columns hold the curves, as far as the user has not said."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..errors import quoted
from ..progress import silent
from .columns import BUILT, Pair, counts_rows, find_column, is_index_name, side_by_side
from .date_parts import CalendarX, calendar_columns
from .groups import find_groups
from .headers import is_x_name
from .layout import Layout
from .notation import direction
from .options import NO_GROUP, ImportOptions, NeedsOption
from .scanning import scan
from .stepping import SteppedX, is_counter, stepped_x

_TIME_NAME = re.compile(r"(?:date|time|year|zeit|elapsed|epoch|unix)(?:time|stamp)?(?:[\W_].*)?")
_VERIFIED = 8  # the most columns that are read whole, to see that they never change

BuiltX = SteppedX | CalendarX


class Roles(NamedTuple):
    pairs: list[Pair]
    groups: tuple[int, ...] = ()  # the columns of names that part the rows into curves
    built: BuiltX | None = None  # where x is `BUILT`
    passed_over: Mapping[str, list[int]] = {}  # columns, by the reason


@dataclass
class _Columns:
    """The columns of values that have no role yet, and those that were passed over."""

    layout: Layout
    free: list[int]
    needed: int  # how many of x and y are still to be found
    reasons: dict[str, list[int]] = field(default_factory=dict)

    def pass_over(self, columns: list[int], reason: str = "") -> None:
        """Unless too few would be left. Without a reason, they need no mention."""
        if len(left := [c for c in self.free if c not in columns]) >= self.needed:
            if reason:
                self.reasons[reason] = [c for c in columns if c in self.free]
            self.free = left

    def take(self, column: int) -> int:
        self.free, self.needed = [c for c in self.free if c != column], self.needed - 1
        return column

    def name(self, column: int) -> str:
        return self.layout.header.at(column).name.lower()

    def in_order(self, column: int, strictly: bool = True) -> bool:
        return direction(self.layout.sampled(column), strictly) != 0


def choose_roles(layout: Layout, options: ImportOptions) -> Roles:
    """x and y are the first two columns of values that could be coordinates."""
    x = None if options.x is None else find_column(layout, options.x, "x")
    ys = list(dict.fromkeys(find_column(layout, name, "y") for name in options.y))
    sigma = None if options.sigma is None else find_column(layout, options.sigma, "sigma")
    groups = tuple(find_column(layout, name, "group") for name in options.group if name != NO_GROUP)
    free = [c for c in layout.value_columns if c not in (x, *ys, sigma, *groups)]
    columns = _Columns(layout, free, needed=(x is None) + (not ys))

    built: BuiltX | None = stepped_x(layout, options) if x is None else None
    if built:
        x = columns.take(BUILT)
        columns.pass_over([c for c in free[:1] if is_counter(layout, c)])
    elif columns.needed == 2 and not groups and len(pairs := side_by_side(layout, free)) > 1:
        own = max((pair for pair in pairs if pair.y < (sigma or 0)), default=pairs[0])
        return Roles([pair._replace(sigma=sigma) if pair == own else pair for pair in pairs])
    if len(columns.free) < columns.needed:
        raise _too_few(layout, has_x=x is not None)
    sparse = [c for c in free if c not in layout.full_columns]
    columns.pass_over(sparse, "settings, or mostly empty")
    parts = () if options.repeats else calendar_columns(layout, layout.value_columns)
    if parts and not {*parts} & {x, *ys, sigma, *groups}:
        x, built = _use_calendar(columns, parts, x, built)
    columns.pass_over(_constant(columns), "constant")
    index = _index(columns)
    if not (options.group or options.repeats or isinstance(built, SteppedX)):
        x, groups = _find_groups(columns, len(index), x, built)
    if index and (x is not None or groups or _is_followed_by_x(columns)):
        columns.pass_over(index, "only counts the rows")
    if x is None:
        x = columns.take(_likeliest_x(columns))
    if built or layout.kind(x) != "number" or parts:
        times = [c for c in columns.free if _tells_time(columns, c)]
        columns.pass_over(times, "another form of the time")
    pairs = [Pair(x, y, sigma) for y in ys or columns.free[:1]]
    return Roles(pairs, groups, built, columns.reasons)


def _constant(columns: _Columns) -> list[int]:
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
    return len(np.unique(values[np.isfinite(values)])) == 1


def _use_calendar(
    columns: _Columns, parts: tuple[int, ...], x: int | None, built: BuiltX | None
) -> tuple[int | None, BuiltX | None]:
    """x is a column that holds the whole date, as such or in decimal years, or else the parts."""
    layout = columns.layout
    years, others = layout.sampled(parts[0]), [c for c in columns.free if c not in parts]
    if len(others) < columns.needed - (x is None):
        return x, built
    whole = [
        c
        for c in others[: None if columns.needed == 1 else -1]
        if layout.kind(c).endswith("date") or (np.floor(layout.sampled(c)) == years).all()
    ]
    if x is None:
        x, built = columns.take(whole[0] if whole else BUILT), None if whole else CalendarX(parts)
    columns.pass_over(list(parts), "" if built else "only a part of the date")
    return x, built


def _find_groups(
    columns: _Columns, skip: int, x: int | None, built: BuiltX | None
) -> tuple[int | None, tuple[int, ...]]:
    """The columns of names, and x too if they put in order a second column that is like x."""
    layout, free = columns.layout, columns.free[skip:]
    groups: tuple[int, ...] = ()
    if isinstance(built, CalendarX):
        dates = built.values(layout, {c: layout.sampled(c) for c in built.columns}, BUILT)
        groups = find_groups(layout, free, dates, columns.needed)
    elif x is not None:
        groups = find_groups(layout, free, layout.sampled(x), columns.needed)
    else:
        is_second = [_is_like_x(columns, c) for c in free[:2]] == [False, True]
        if is_second and not columns.in_order(free[0]):
            rest = [free[0], *free[2:]]
            groups = find_groups(layout, rest, layout.sampled(free[1]), columns.needed - 1)
            x = columns.take(free[1]) if groups else None
        groups = groups or find_groups(layout, free, None, columns.needed)
    columns.free = [c for c in columns.free if c not in groups]
    return x, groups


def _is_like_x(columns: _Columns, column: int) -> bool:
    return columns.layout.kind(column) != "number" or is_x_name(columns.name(column))


def _index(columns: _Columns) -> list[int]:
    """The first column, if it only numbers the rows and can be spared."""
    layout, free, headings = columns.layout, columns.free, columns.layout.header.headings
    if len(free) <= columns.needed or not headings or layout.kind(free[0]) != "number":
        return []
    name = columns.name(free[0])
    if [columns.name(c) for c in free[1:3]] == ["x", "y"]:
        is_path = [heading.name for heading in headings] == ["t", "x", "y", "curvature"]
        is_index = is_index_name(name) or name == "n" or is_path
    else:
        is_index = name == "rownames" or (is_index_name(name) and counts_rows(layout, free[0]))
    return free[:1] if is_index else []


def _is_followed_by_x(columns: _Columns) -> bool:
    after = columns.free[1]
    return is_x_name(columns.name(after)) or columns.in_order(after, strictly=False)


def _likeliest_x(columns: _Columns) -> int:
    """The first column, unless the second is plainly x."""
    first, second = (columns.free * 2)[:2]
    kinds, names = (
        [*map(columns.layout.kind, (first, second))],
        [*map(columns.name, (first, second))],
    )
    if kinds[0] != "number":
        return first
    if kinds[1].endswith("date") or (names[0] == "y" and re.fullmatch(r"x\d?", names[1])):
        return second
    is_x = _is_like_x(columns, second) and columns.in_order(second)
    return second if is_x and not (is_x_name(names[0]) or columns.in_order(first, False)) else first


def _tells_time(columns: _Columns, column: int) -> bool:
    if columns.layout.kind(column).endswith("date"):
        return True
    return bool(_TIME_NAME.fullmatch(columns.name(column))) and columns.in_order(column, False)


def _too_few(layout: Layout, has_x: bool) -> NeedsOption:
    name = layout.source.name
    if has_x or not layout.value_columns:
        return NeedsOption(f"{name} has no column of numbers left for y. See --y.", "y")
    labels = [cell for cell in layout.sample[0][: layout.value_columns[0]] if cell]
    beside = f", since {quoted(labels[-1])} is no known number or date" if labels else ""
    return NeedsOption(
        f"{name} has only one column of numbers{beside}. If they are evenly spaced, give x with "
        "--x-step, and --x-start unless it is 0.",
        "x_step",
    )
