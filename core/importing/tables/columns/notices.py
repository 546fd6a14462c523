"""What the user should know of the columns that were taken, and of those that were not."""

import re
from collections.abc import Iterator

from ....errors import quoted
from ....notices import ON, Notice, Option, Part
from ....numerals import shortest
from ..cells.names import is_x_name
from ..cells.splitting import cell_at
from ..options import NO_GROUP, START_AND_STEP, ImportOptions
from ..table.layout import Layout
from .date_parts import CalendarX
from .lookup import column_label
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
    if (options.x, options.x_step) == (None, None) and len(roles.pairs) == 1:
        notices += list(_misread_cells(layout, roles))[:1]
    return [Notice(f"{layout.source.name}: ", notice) for notice in notices]


def _choices(layout: Layout, roles: Roles, options: ImportOptions) -> Iterator[Part]:
    """Each way in which the reading is more than two columns."""
    (x, y, _), built = roles.pairs[0], roles.built
    if isinstance(built, CalendarX):
        what = "date" if built.axis.is_date else "time in days"
        is_typical = next(iter(built.parts)) == "month"
        year = ", placed in 2001, or in 2000 if it has 29 February" if is_typical else ""
        yield f"x is the {what} in {column_label(layout, *built.columns)}{year}."
    elif built and options.x_step is None:
        start = shortest(float(built.start + built.offset * built.step))
        step = f"{shortest(float(built.step))} {built.axis.unit}".strip()
        steps = f"the stated steps of {step}" if built.stated else "steps of 1"
        yield Notice(
            f"the table has no x, so x goes from {start} in {steps}. ",
            Notice("To change that, use ", START_AND_STEP, ", or ", Option("x"), "."),
        )
    if roles.groups and not options.group and options.curve is None:
        names = column_label(layout, *roles.groups)
        advice = Notice("To join them, use ", Option("group", NO_GROUP), ".")
        yield Notice(f"the rows were split into curves by {names}. ", advice)
    is_alone = not (options.y or options.replicates) and len(roles.pairs) == 1
    if is_alone and look_like_repeats(layout, alike := named_alike(layout, x, y)):
        repeats = f"{column_label(layout, *alike)} look like repeats, and only one was read. "
        yield Notice(repeats, "To fit them all, use ", Option("replicates", ON), ".")


def _misread_cells(layout: Layout, roles: Roles) -> Iterator[Part]:
    """Numbers that spaces may have split, and a likely x that is written in an unknown way."""
    x, y, _ = roles.pairs[0]
    if len(layout.full_columns) > 2 and layout.separator == "space":
        later = (cell for cells in layout.sample for cell in cells[1:])
        if group := next(filter(_THOUSANDS.fullmatch, later), None):
            yield (
                f"spaces were taken to separate the columns, but {quoted(group)} looks like the "
                "rest of a number. If so, save the table with tabs or semicolons between its cells."
            )
    if layout.kind(x) not in ("number", "") or is_x_name(layout.name(x)):
        return
    for column in (c for c in range(y) if not layout.kind(c) and c not in roles.groups):
        cells = [cell_at(cells, column) for cells in layout.sample]
        likely = _LIKE_A_VALUE.fullmatch(cells[0]) or is_x_name(layout.name(column))
        if likely and all(cells) and len(set(cells)) > 1:
            yield Notice(
                f"{column_label(layout, column)} was not used, as {quoted(cells[0])} could not be "
                "read as a number or a date. If it is x and evenly spaced, use ",
                Option("x_step"),
                ".",
            )
