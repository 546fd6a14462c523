"""What the user should know of the columns that were taken, and of those that were not."""

import re
from collections.abc import Iterator

from ....errors import quoted
from ....notices import ON, Notice, Option, Part
from ....numerals import shortest
from ..cells.names import is_counted_name, is_x_name
from ..cells.order import in_order
from ..cells.splitting import cell_at
from ..options import NO_GROUP, START_AND_STEP, X_AND_Y, ImportOptions
from ..table.layout import Layout
from ..table.settings import stated_spacing
from .date_parts import CalendarX
from .lookup import column_label, counts_from_start, is_index, is_like_x, numbers_rows
from .replicates import look_like_repeats, named_alike
from .roles import Roles

_THOUSANDS = re.compile(r"0[0-9]{2}(?:[.,][0-9]+)?")  # as in 12 050
_LIKE_A_VALUE = re.compile(r"[-+<>~≈]?\d.*|.*\d\D+\d.*")  # 3Q24 or R6.4.1, but not P1


def column_notices(layout: Layout, roles: Roles, options: ImportOptions) -> list[Notice]:
    used = sorted({c for pair in roles.pairs for c in pair if c is not None and layout.kind(c)})
    times = [c + 1 for c in used if layout.has_time(c)]
    used += [c for c in times if (notation := layout.notations[c]) and notation.is_interval]
    notices: list[Part] = [
        Notice(f"{column_label(layout, column)} ", notation.warning, ".")
        for column in used
        if (notation := layout.notations[column]) and notation.warning
    ]
    notices += _choices(layout, roles, options)
    x, y, _ = roles.pairs[0]
    is_alone = not (options.y or options.replicates) and len(roles.pairs) == 1
    if is_alone and look_like_repeats(layout, alike := named_alike(layout, x, y)):
        repeats = f"{column_label(layout, *alike)} look like repeats, and only one was read. "
        notices.append(Notice(repeats, "To fit them all, use ", Option("replicates", ON), "."))
    if options.x is None and not roles.built and len(roles.pairs) == 1:
        notices += list(_doubts_about_x(layout, roles))[:1]
    return [Notice(f"{layout.source.name}: ", notice) for notice in notices]


def _choices(layout: Layout, roles: Roles, options: ImportOptions) -> Iterator[Part]:
    """Each way in which the columns are not simply the first two."""
    (x, y, _), built = roles.pairs[0], roles.built
    if isinstance(built, CalendarX):
        what = "date" if built.axis.is_date else "time in days"
        is_typical = next(iter(built.parts)) == "month"
        year = ", placed in 2001, or in 2000 if it has 29 February" if is_typical else ""
        yield f"x is the {what} in {column_label(layout, *built.columns)}{year}."
    elif built and options.x_step is None:
        start = shortest(float(built.start + built.offset * built.step))
        step = f"{shortest(float(built.step))} {built.axis.unit}".strip()
        yield Notice(
            f"the table has no x, so x goes from {start} in the stated steps of {step}. ",
            Notice("To change that, use ", START_AND_STEP, ", or ", Option("x"), "."),
        )
    last = max(x if options.x is None else 0, 0 if options.y else y)
    reasons = [
        f"{column_label(layout, *earlier)} ({reason})"
        for reason, columns in roles.passed_over.items()
        if (earlier := [column for column in columns if column < last])
    ]
    plain = [layout.name(column) for column in (x, y)] == ["x", "y"]
    if not plain and (reasons or (options.x is None and not options.y and x > y)):
        taken = "" if built else f"x is {column_label(layout, x)} and "
        others = f" Passed over: {'; '.join(reasons)}." if reasons else ""
        yield f"{taken}y is {column_label(layout, y)}.{others}"
    if roles.groups and not options.group and options.curve is None:
        names = column_label(layout, *roles.groups)
        advice = Notice("To join them, use ", Option("group", NO_GROUP), ".")
        yield Notice(f"the rows were parted into curves by {names}. ", advice)


def _doubts_about_x(layout: Layout, roles: Roles) -> Iterator[Part]:
    x, y, _ = roles.pairs[0]
    columns, label = layout.full_columns, column_label(layout, x)
    if len(columns) > 2 and layout.separator == "space":
        later = (cell for cells in layout.sample for cell in cells[1:])
        if group := next(filter(_THOUSANDS.fullmatch, later), None):
            yield (
                f"spaces were taken to part the columns, but {quoted(group)} looks like the rest "
                "of a number. If so, save the table with tabs or semicolons between its cells."
            )
    first = [cell_at(layout.sample[0], column) for column in columns[:20]]
    if not layout.header.headings and len(first) > max(len(layout.sample), 3) and in_order(first):
        turn = Option("points_in", "rows")
        yield Notice("each row was read as one point. If x and y are rows, use ", turn, ".")
    is_sorted = bool(roles.groups) or layout.in_order(x, strictly=False)
    is_named = is_like_x(layout, x)
    if not (is_sorted and is_named):
        yield from _unread_columns(layout, [c for c in range(y) if c not in roles.groups])
    if len(columns) > 2 and _only_counts(layout, x, y):
        yield Notice(f"x is {label}, which only counts the rows. See ", X_AND_Y, ".")
    if is_named:
        return
    if not is_sorted and (spacing := stated_spacing(layout)):
        step = shortest(float(spacing.step))
        yield Notice(f"if the stated step of {step} is that of x, use ", Option("x_step"), ".")
    for column in (c for c in columns if c != x and layout.in_order(c)):
        named = is_like_x(layout, column)
        even = not is_sorted and layout.in_equal_steps(column)
        is_long = len(layout.sample) > (3 if named else 5)
        if even or (column != y and is_long and (named or not is_sorted)):
            doubt = f"If it should be {column_label(layout, column)}, which is in order"
            yield Notice(f"x is {label}. {doubt}, use ", Option("x"), ".")


def _only_counts(layout: Layout, x: int, y: int) -> bool:
    if not layout.header.headings:
        return counts_from_start(layout, x) and layout.in_order(y)
    counts = is_counted_name(layout.name(x)) and numbers_rows(layout, x) and layout.in_order(y)
    return counts or is_index(layout, x)


def _unread_columns(layout: Layout, columns: list[int]) -> Iterator[Part]:
    """Those that look like x, but are written in a way that is not known."""
    for column in (c for c in columns if not layout.kind(c)):
        cells = [cell_at(cells, column) for cells in layout.sample]
        likely = _LIKE_A_VALUE.fullmatch(cells[0]) or is_x_name(layout.name(column))
        if likely and all(cells) and len(set(cells)) > 1:
            yield Notice(
                f"{column_label(layout, column)} was passed over, as {quoted(cells[0])} is no "
                "known number or date. If it is x and evenly spaced, use ",
                Option("x_step"),
                ".",
            )
