"""Reading a table of points into a document."""

from dataclasses import replace
from itertools import cycle
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...colours import CURVE_COLOURS
from ...document.curve import Curve
from ...document.model import Document
from ...errors import BattenError, quoted
from ...notices import Notice, Option, Part
from ...progress import Progress, silent, stage
from .capacity import MAX_CURVES
from .choosing import numbered, pick
from .columns.guessing import choose_roles
from .columns.notices import column_notices
from .columns.roles import Roles
from .curves.naming import make_axis, name_curves, unit_notices
from .curves.nodes import CurveBuilder, check_solvable
from .curves.pooling import pooled
from .curves.raw_curve import RawCurve
from .curves.rows import read_rows
from .opening import OpenedTable, open_file, open_text
from .options import ImportOptions, NeedsOption
from .table.finding import check_commas, find_layout
from .table.layout import Layout

CLIPBOARD, PASTED = "the clipboard", "Pasted"
_DETECT = ImportOptions()
_MOST_NOTICES = 8


class Imported(NamedTuple):
    document: Document
    notices: tuple[Notice, ...]
    columns: int  # how many of the table's hold values


def read_table(
    path: Path, options: ImportOptions = _DETECT, progress: Progress = silent
) -> Imported:
    """The curves in a text file or a workbook, with notices of all that was skipped or changed."""
    options.check()
    try:
        # Unpacking is most of the work for a workbook, and little of it for text.
        split = 0.8 if path.suffix.lower().startswith((".xls", ".ods")) else 0.05
        table = open_file(path, options, stage(progress, 0, split))
        return import_table(table, options, path.stem, stage(progress, split, 1))
    except MemoryError:
        raise BattenError(f"{path.name} does not fit in memory. Split or thin it.") from None


def read_text(text: str, options: ImportOptions = _DETECT, source: str = CLIPBOARD) -> Imported:
    """The curves in pasted text, where even a single point will do."""
    options.check()
    return import_table(open_text(text, source, options), options, PASTED, partial=True)


def import_table(
    table: OpenedTable,
    options: ImportOptions,
    stem: str,
    progress: Progress = silent,
    partial: bool = False,
) -> Imported:
    """A curve with no name is named `stem`. A `partial` one may have too few nodes to be solved."""
    layout = find_layout(table.source, table.separator, options)
    if options.separator is None:
        check_commas(layout)
    with np.errstate(all="ignore"):  # differences of huge values overflow; the solver refuses those
        roles = choose_roles(layout, options)
        found, row_notices = read_rows(layout, roles, stage(progress, 0, 0.95))
        if options.replicates:
            found = pooled(found, bool(roles.groups))
        chosen = _choose_curves(layout, roles, name_curves(layout, found, stem), options.curve)
        built = roles.built.axis if roles.built else None
        x_axis = make_axis(layout, chosen, "x", options.log, built)
        y_axis = make_axis(layout, chosen, "y", options.log)
        if any(c.name == c.heading("y").text != "" for c in found):
            y_axis = replace(y_axis, name="")  # that header names one curve of several
        builder = CurveBuilder(layout.source, options, x_axis, y_axis)
        curves = _make_curves(builder, chosen, stem, partial)
        notices = [
            *table.notices,
            *unit_notices(layout, chosen),
            *column_notices(layout, roles, options),
            *row_notices,
        ]
    progress(1.0)
    document = Document(curves, x_axis=x_axis, y_axis=y_axis)
    return Imported(document, _capped(notices + builder.notices), len(layout.value_columns))


def _choose_curves(
    layout: Layout, roles: Roles, found: list[RawCurve], wanted: str | None
) -> list[RawCurve]:
    name, names = layout.source.name, [points.name for points in found]
    if wanted is None:
        if len(found) > MAX_CURVES:
            raise NeedsOption(
                f"{name} has {len(found):,} curves, and the limit is {MAX_CURVES}. ",
                Notice("Choose one with ", Option("curve"), "."),
                option="curve",
            )
        return found
    if len(found) == 1 and not roles.groups:
        names = [layout.header.at(found[0].columns.y).text]
    values = [name.split()[-1:] if roles.groups else [] for name in names]  # 3, for “Subject 3”
    if picked := pick(wanted, [[name] for name in names]) or pick(wanted, values):
        return [found[picked[0]]]
    raise NeedsOption(
        f"{name}: there is no curve {quoted(wanted)}. ",
        Notice("Give ", Option("curve"), f" one of {numbered(names)}"),
        "." if len(found) > 1 else Notice(", or choose another column with ", Option("y"), "."),
        option="curve",
    )


def _make_curves(
    builder: CurveBuilder, chosen: list[RawCurve], stem: str, partial: bool
) -> tuple[Curve, ...]:
    """A fault in the first curve is an error. A later one is only left out."""
    curves: list[Curve] = []
    colours = cycle(CURVE_COLOURS)
    for points in chosen:
        try:
            curve = builder.curve(points)
            if not partial:
                check_solvable(curve, builder.label(points))
        except BattenError as fault:
            repeats = isinstance(fault, NeedsOption) and fault.option == "repeats"
            if not curves or (repeats and builder.options.strict_repeats):
                raise
            builder.notices.append(
                Notice(f"The curve {quoted(points.name)} was left out. ", fault.notice)
            )
        else:
            curves.append(replace(curve, name=points.name or stem, colour=next(colours)))
    return tuple(curves)


def _capped(notices: list[Part]) -> tuple[Notice, ...]:
    distinct = list(dict.fromkeys(map(Notice, notices)))
    if len(distinct) > _MOST_NOTICES:
        more = len(distinct) - _MOST_NOTICES + 1
        advice = Notice("Use ", Option("curve"), " to see those of one curve.")
        distinct[_MOST_NOTICES - 1 :] = [Notice(f"There are {more} more notices. ", advice)]
    return tuple(distinct)
