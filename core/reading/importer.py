"""Reading a table of points into a document."""

from contextlib import suppress
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..colours import CURVE_COLOURS
from ..document.model import Curve, Document
from ..errors import BattenError, quoted
from ..progress import Progress, silent, stage
from .cells import cell_at
from .columns import Pair, choose_columns, column_notices, listed, pick
from .headers import Header
from .layout import Layout, NoTable, check_commas
from .limits import MAX_CURVES
from .naming import make_axis, name_curves
from .nodes import CurveBuilder, check_solvable
from .opening import Table, open_file, open_file_head, open_text
from .options import ImportOptions, NeedsOption
from .raw_curve import RawCurve
from .rows import read_rows

_DETECT = ImportOptions()
_CLIPBOARD = "the clipboard"
_PREVIEW_ROWS = 50
_MOST_NOTICES = 8


class Imported(NamedTuple):
    document: Document
    notices: tuple[str, ...]


class Preview(NamedTuple):
    sheets: tuple[str, ...]  # empty unless it is a workbook
    columns: tuple[str, ...]  # each column's name, or ""
    rows: tuple[tuple[str, ...], ...]  # the first rows, with a cell for each column
    x: int | None  # the columns in use, from 0
    y: tuple[int, ...]
    separator: str | None  # a key of `SEPARATORS`; None for a workbook


def read_table(
    path: Path, options: ImportOptions = _DETECT, progress: Progress = silent
) -> Imported:
    """The curves in a text file or a workbook, with notices of all that was skipped or changed."""
    options.check()
    try:
        # Unpacking is most of the work for a workbook, and little of it for text.
        split = 0.9 if path.suffix.lower().startswith(".xls") else 0.05
        table = open_file(path, options, stage(progress, 0, split))
        return _import(table, options, path.stem, stage(progress, split, 1), partial=False)
    except MemoryError:
        raise BattenError(f"{path.name} does not fit in memory. Split or thin it.") from None


def read_text(text: str, options: ImportOptions = _DETECT, source: str = _CLIPBOARD) -> Imported:
    """The curves in pasted text, where even a single point will do."""
    options.check()
    return _import(open_text(text, source, options), options, "Pasted", silent, partial=True)


def preview(source: Path | str, options: ImportOptions = _DETECT) -> Preview:
    """The top of the table in a file or in pasted text, and the columns that would be read."""
    options.check()
    try:
        layout, sheets, _ = _open_head(source, options)
    except NoTable:
        if options.separator is None:
            raise
        # Seeing the rows as a wrong separator splits them is how the user finds the right one.
        layout, sheets, _ = _open_head(source, replace(options, separator=None))
        layout = replace(layout, separator=options.separator, header=Header(), notations=())
    pairs: list[Pair] = []
    with suppress(BattenError):
        pairs = choose_columns(layout, options)
    lines = range(layout.start, len(layout.source))
    rows = list(islice(filter(None, map(layout.cells, lines)), _PREVIEW_ROWS))
    columns = range(len(layout.notations) or max(map(len, rows), default=0))
    return Preview(
        sheets,
        tuple(layout.header.at(i).text for i in columns),
        tuple(tuple(cell_at(cells, i) for i in columns) for cells in rows),
        pairs[0].x if pairs else None,
        tuple(pair.y for pair in pairs if pair.x == pairs[0].x),
        None if sheets else layout.separator,
    )


def _open_head(source: Path | str, options: ImportOptions) -> Table:
    if isinstance(source, Path):
        return open_file_head(source, options)
    return open_text(source, _CLIPBOARD, options)


def _import(
    table: Table, options: ImportOptions, stem: str, progress: Progress, partial: bool
) -> Imported:
    layout = table.layout
    if options.separator is None:
        check_commas(layout)
    pairs = choose_columns(layout, options)
    with np.errstate(all="ignore"):  # differences of huge values overflow; the solver refuses those
        found, row_notices = read_rows(layout, pairs, stage(progress, 0, 0.95))
        chosen = _choose_curves(layout, name_curves(layout, found, stem), options.curve)
        x_axis = make_axis(layout, [points.columns.x for points in chosen], "x", options.log)
        y_axis = make_axis(layout, [points.columns.y for points in chosen], "y", options.log)
        if any(points.name == layout.header.at(points.columns.y).text for points in found):
            y_axis = replace(y_axis, name="")  # that header names one curve of several
        builder = CurveBuilder(layout.source, options, x_axis, y_axis)
        curves = _make_curves(builder, chosen, stem, partial)
    progress(1.0)
    notices = [
        *table.notices,
        *row_notices,
        *column_notices(layout, pairs, options),
        *builder.notices,
    ]
    return Imported(Document(curves, x_axis=x_axis, y_axis=y_axis), _capped(notices))


def _choose_curves(layout: Layout, found: list[RawCurve], wanted: str | None) -> list[RawCurve]:
    name, names = layout.source.name, [points.name for points in found]
    if wanted is None:
        if len(found) > MAX_CURVES:
            raise NeedsOption(
                f"{name} has {len(found):,} curves, and the limit is {MAX_CURVES}. "
                "Choose one with --curve.",
                "curve",
            )
        return found
    if len(found) == 1:
        names = [layout.header.at(found[0].columns.y).text]
    if picked := pick(wanted, [[name] for name in names]):
        return [found[picked[0]]]
    raise NeedsOption(
        f"{name}: there is no curve {quoted(wanted)}. Give --curve one of {listed(names)}, "
        "or choose another column with --y.",
        "curve",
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
            if not curves:
                raise
            builder.notices.append(f"The curve {quoted(points.name)} was left out. {fault}")
        else:
            curves.append(replace(curve, name=points.name or stem, colour=next(colours)))
    return tuple(curves)


def _capped(notices: list[str]) -> tuple[str, ...]:
    distinct = list(dict.fromkeys(notices))
    if len(distinct) > _MOST_NOTICES:
        more = len(distinct) - _MOST_NOTICES + 1
        distinct[_MOST_NOTICES - 1 :] = [f"There are {more} more notices. Use --curve to see each."]
    return tuple(distinct)
