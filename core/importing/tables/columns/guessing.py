"""Which columns hold the curves, as far as the user has not said."""

import re

import numpy as np

from ....errors import quoted
from ....notices import Notice, Option
from ..cells.names import is_x_name
from ..options import NO_GROUP, ImportOptions, NeedsOption
from ..table.layout import Layout
from .candidates import Candidates, coarse_time, constant_columns, index_after_x, index_column
from .date_parts import CalendarX, find_calendar
from .groups import find_groups
from .lookup import find_column, is_like_x
from .pairs import BUILT, Pair, side_by_side
from .replicates import named_alike
from .roles import BuiltX, Roles
from .stepping import SteppedX, is_counter, stepped_x

_TIME_NAME = re.compile(
    r"(?:date|time|year|zeit|elapsed|epoch|unix|m?jd|julian)(?:time|stamp)?(?:[\W_].*)?"
)


def choose_roles(layout: Layout, options: ImportOptions) -> Roles:
    """x and y are the first two columns of values that could be coordinates."""
    x = None if options.x is None else find_column(layout, options.x, "x")
    ys = list(dict.fromkeys(find_column(layout, name, "y") for name in options.y))
    sigma = None if options.sigma is None else find_column(layout, options.sigma, "sigma")
    groups = tuple(find_column(layout, name, "group") for name in options.group if name != NO_GROUP)
    free = [c for c in layout.value_columns if c not in (x, *ys, sigma, *groups)]
    columns = Candidates(layout, free, needed=(x is None) + (not ys))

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
    calendar = None if options.repeats else find_calendar(layout)
    if calendar and not {*calendar.columns} & {x, *ys, sigma, *groups}:
        x, built = _use_calendar(columns, calendar, x, built)
    columns.pass_over(constant_columns(columns), "constant")
    if columns.needed == 2 and not (options.repeats or groups):
        columns.pass_over(coarse_time(columns), "the same time on several rows")
    index = index_column(columns)
    if not (options.group or options.repeats or isinstance(built, SteppedX)):
        x, groups = _find_groups(columns, len(index), x, built)
    if index and (x is not None or groups or _x_follows_index(columns)):
        columns.pass_over(index, "only counts the rows")
    if x is None:
        x = columns.take(_likeliest_x(columns))
    if built or layout.kind(x) != "number" or calendar:
        times = [c for c in columns.free if _tells_time(layout, c)]
        columns.pass_over(times, "another form of the time")
    if not (ys or built):
        again = [c for c in columns.free[:1] if _is_x_again(layout, x, c)]
        columns.pass_over(again, "another form of x")
        columns.pass_over(index_after_x(columns, x), "only counts the rows")
    if options.replicates and len(ys) < 2:
        alike = [c for c in named_alike(layout, x, (ys or columns.free)[0]) if c != sigma]
        ys = alike if ys or len(alike) > 1 else columns.free
    pairs = [Pair(x, y, sigma) for y in ys or columns.free[:1]]
    return Roles(pairs, groups, built, columns.reasons)


def _use_calendar(
    columns: Candidates, calendar: CalendarX, x: int | None, built: BuiltX | None
) -> tuple[int | None, BuiltX | None]:
    """x is a column that holds the whole date, as such or in decimal years, or else the parts."""
    layout, parts = columns.layout, calendar.columns
    years, others = layout.sampled(parts[0]), [c for c in columns.free if c not in parts]
    if len(others) < columns.needed - (x is None):
        return x, built
    distinct = len(np.unique(calendar.sampled(layout)))
    whole = [
        c
        for c in others[: None if columns.needed == 1 else -1]
        if (layout.kind(c) == "date" and len(np.unique(layout.sampled(c))) >= distinct)
        or (np.floor(layout.sampled(c)) == years).all()
    ]
    if x is None:
        x, built = columns.take(whole[0] if whole else BUILT), None if whole else calendar
    covered = parts if layout.header.headings else range(min(parts), max(parts) + 1)
    columns.pass_over(list(covered), "" if built else "only a part of the date")
    return x, built


def _find_groups(
    columns: Candidates, skip: int, x: int | None, built: BuiltX | None
) -> tuple[int | None, tuple[int, ...]]:
    """The columns of names, and x too if they put in order a second column that is like x."""
    layout, free = columns.layout, columns.free[skip:]
    groups: tuple[int, ...] = ()
    if isinstance(built, CalendarX):
        groups = find_groups(layout, free, built.sampled(layout), columns.needed)
    elif x is not None:
        groups = find_groups(layout, free, layout.sampled(x), columns.needed)
    else:
        is_second = [is_like_x(layout, c) for c in free[:2]] == [False, True]
        if is_second and not layout.in_order(free[0]):
            rest = [free[0], *free[2:]]
            groups = find_groups(layout, rest, layout.sampled(free[1]), columns.needed - 1)
            x = columns.take(free[1]) if groups else None
        groups = groups or find_groups(layout, free, None, columns.needed)
    columns.free = [c for c in columns.free if c not in groups]
    return x, groups


def _is_x_again(layout: Layout, x: int, column: int) -> bool:
    """As a measured value is, beside its set point."""
    if not layout.name(x) or layout.header.at(x).text != layout.header.at(column).text:
        return False
    values = layout.sampled(x)
    return not (np.abs(layout.sampled(column) - values) > 0.05 * np.nanmax(np.abs(values))).any()


def _could_be_x(layout: Layout, column: int) -> bool:
    return is_x_name(layout.name(column)) or layout.in_order(column, strictly=False)


def _x_follows_index(columns: Candidates) -> bool:
    layout, after = columns.layout, columns.free[1:3]
    return _could_be_x(layout, after[0]) or list(map(layout.name, after)) == ["y", "x"]


def _likeliest_x(columns: Candidates) -> int:
    """The first column, unless another is plainly x."""
    layout, (first, second) = columns.layout, (columns.free * 2)[:2]
    if layout.kind(first) != "number":
        return first
    swapped = layout.name(first) == "y" and re.fullmatch(r"x\d?", layout.name(second))
    if swapped or layout.kind(second) == "date":
        return second
    if _could_be_x(layout, first):
        return first
    # Readings that keep coming back to the same values are no x, if a later column has their time.
    recurs = 2 * len(np.unique(layout.sampled(first))) <= len(layout.sample)
    times = [c for c in columns.free if recurs and layout.kind(c) in ("date", "clock")]
    return next((c for c in (second, *times) if is_like_x(layout, c) and layout.in_order(c)), first)


def _tells_time(layout: Layout, column: int) -> bool:
    named = _TIME_NAME.fullmatch(layout.name(column))
    return layout.kind(column) == "date" or bool(named and layout.in_order(column, strictly=False))


def _too_few(layout: Layout, has_x: bool) -> NeedsOption:
    name = layout.source.name
    if has_x or not layout.value_columns:
        return NeedsOption(
            f"{name} has no column of numbers left for y. See ", Option("y"), ".", option="y"
        )
    labels = [cell for cell in layout.sample[0][: layout.value_columns[0]] if cell]
    beside = f", since {quoted(labels[-1])} is no known number or date" if labels else ""
    return NeedsOption(
        f"{name} has only one column of numbers{beside}. If they are evenly spaced, give x with ",
        Notice(Option("x_step"), ", and ", Option("x_start"), " unless it is 0."),
        option="x_step",
    )
