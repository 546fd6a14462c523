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
from ...splines.axes import Axes
from .capacity import MAX_CURVES
from .choosing import numbered, pick
from .columns.notices import column_notices
from .columns.roles import Roles
from .curves.formulas import with_formulas
from .curves.naming import make_axis, name_curves, unit_notices, with_logs
from .curves.nodes import CurveBuilder, check_solvable
from .curves.pooling import pooled
from .curves.raw_curve import RawCurve
from .curves.rows import read_rows
from .opening import OpenedTable, open_file, open_text
from .options import ImportOptions, NeedsOption, Verdict
from .ranking.notices import check_has_x, choice_notices, unnamed_choice
from .ranking.readings import TableReading, rank
from .table.layout import Layout

CLIPBOARD, PASTED = "the clipboard", "Pasted"

_DETECT = ImportOptions()
_MOST_NOTICES = 8


class Imported(NamedTuple):
    document: Document
    notices: tuple[Notice, ...]
    verdict: Verdict


def read_table(
    path: Path, options: ImportOptions = _DETECT, progress: Progress = silent
) -> Imported:
    """The curves in a text file or a workbook, with notices of all that was skipped or changed."""
    try:
        # Unpacking is most of the work for a workbook, and little of it for text.
        split = 0.8 if path.suffix.lower().startswith((".xls", ".ods")) else 0.05
        tables = open_source(path, options, stage(progress, 0, split))
        return import_table(tables, options, path.stem, stage(progress, split, 1))
    except MemoryError:
        raise BattenError(f"{path.name} does not fit in memory. Split or thin it.") from None


def read_text(text: str, options: ImportOptions = _DETECT, source: str = CLIPBOARD) -> Imported:
    """The curves in pasted text, where even a single point will do."""
    return import_table(open_source(text, options, name=source), options, PASTED, partial=True)


def open_source(
    source: Path | str, options: ImportOptions, progress: Progress = silent, name: str = CLIPBOARD
) -> list[OpenedTable]:
    """The tables that a file, or pasted text of this name, may hold."""
    options.check()
    if isinstance(source, Path):
        return open_file(source, options, progress)
    return open_text(source, name, options, progress)


def import_table(
    tables: list[OpenedTable],
    options: ImportOptions,
    stem: str,
    progress: Progress = silent,
    partial: bool = False,
) -> Imported:
    """The best reading, or if that cannot be read, the first two columns.

    A curve with no name is named `stem`. A `partial` one may have too few nodes to be solved.
    """
    (best, *_), plain, verdict = rank(tables, options)
    check_has_x(best)
    # A repeated x is the user's to settle, unless it comes of a choice that Batten has made.
    is_own_choice = options.x is None and not (verdict.sure and best.is_plain)
    merged = replace(options, repeats=options.repeats or "mean")
    asked = merged if is_own_choice and not options.strict_repeats else options
    try:
        document, notices = import_reading(best, asked, stem, progress, partial)
    except BattenError as fault:
        if plain is None or plain is best or getattr(fault, "option", "") == "repeats":
            raise
        try:
            document, notices = import_reading(plain, options, stem, progress, partial)
        except BattenError:
            raise fault from None
        said = (
            f"{quoted(plain.about, 120)} was taken, because the likelier way to read the table "
            "failed. "
        )
        return Imported(
            document, _capped(notices), verdict._replace(doubt=Notice(said, fault.notice))
        )
    of_file = len(best.table.notices)
    notices[of_file:of_file] = said_of_choice = choice_notices(best) if verdict.sure else []
    verdict = verdict._replace(taken="" if said_of_choice else unnamed_choice(best))
    return Imported(document, _capped(notices), verdict)


def import_reading(
    reading: TableReading,
    options: ImportOptions,
    stem: str,
    progress: Progress,
    partial: bool = False,
) -> tuple[Document, list[Part]]:
    layout, roles = reading.layout, reading.roles
    with np.errstate(all="ignore"):  # differences of huge values overflow; the solver refuses those
        found, row_notices = read_rows(layout, roles, stage(progress, 0, 0.95))
        if options.replicates:
            found = pooled(found, bool(roles.groups))
        chosen = _choose_curves(layout, roles, name_curves(layout, found, stem), options.curve)
        x_axis = make_axis(layout, chosen, "x", roles.built.axis if roles.built else None)
        y_axis = make_axis(layout, chosen, "y")
        if any(c.name == c.heading("y").text != "" for c in found):
            y_axis = replace(y_axis, name="")  # that header names one curve of several
        notices = [
            *reading.table.notices,
            *unit_notices(layout, chosen),
            *column_notices(layout, roles, options),
            *row_notices,
        ]
        chosen, axes = with_formulas(layout.source, chosen, Axes(x_axis, y_axis), options, notices)
        builder = CurveBuilder(layout.source, options, *with_logs(layout, axes, options.log))
        curves = _make_curves(builder, chosen, stem, partial)
    progress(1.0)
    return Document(curves, 0, builder.x_axis, builder.y_axis), notices + builder.notices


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
