"""Every curve in a table's rows, and the account of the rows that gave no point."""

from typing import NamedTuple

import numpy as np

from ....errors import quoted
from ....notices import Notice, Option, Part
from ....progress import Progress, stage
from ..capacity import MAX_POINTS
from ..cells.contents import is_value
from ..cells.numbers import is_number, split_unit
from ..cells.splitting import cell_at
from ..columns.pairs import BUILT, Pair
from ..columns.roles import Roles
from ..options import X_AND_Y, NeedsOption
from ..table.headers import has_numbers_as_names
from ..table.layout import Layout
from ..table.scanning import scan
from .blocks import split_blocks
from .raw_curve import RawCurve
from .unusable import note_fill_values, without_bad_sigma

_SEARCHED = 200  # skipped rows, for a unit that differs


class TableCurves(NamedTuple):
    curves: list[RawCurve]
    notices: list[Part]


def read_rows(layout: Layout, roles: Roles, progress: Progress) -> TableCurves:
    source, pairs, built = layout.source, roles.pairs, roles.built
    if len(pairs) * (layout.stop - layout.start) > MAX_POINTS:
        raise NeedsOption(
            f"{source.name} has more than the limit of {MAX_POINTS:,} points. ",
            Notice("Choose one curve's columns with ", X_AND_Y, "."),
            option="y",
        )
    columns = {c for pair in pairs for c in pair if c is not None}
    columns.update(built.columns if built else ())
    scanning = 0.4 if roles.groups else 0.9
    values, misaligned = scan(layout, sorted(columns - {BUILT}), stage(progress, 0, scanning))
    if built:
        values[BUILT] = built.values(layout, values, pairs[0].y)
    lines = np.arange(layout.start, layout.stop)
    curves: list[RawCurve] = []
    skipped, lone, counts, outside = set[int](), set[int](), set[int](), set(layout.outside)
    for i, pair in enumerate(pairs):
        share = (scanning + (1 - scanning) * k / len(pairs) for k in (i, i + 1))
        sigma = None if pair.sigma is None else values[pair.sigma]
        points = RawCurve(values[pair.x], values[pair.y], lines, pair, layout.header, sigma=sigma)
        blocks = split_blocks(layout, points, roles.groups, stage(progress, *share))
        curves += blocks.curves
        skipped.update(blocks.skipped)
        lone.update(blocks.lone)
        counts.update(blocks.counts)
        outside.update(blocks.outside)
    if not any(map(len, curves)):
        raise NeedsOption(
            f"{source.name} has no row with a value for both x and y. Check ",
            X_AND_Y,
            ".",
            option="y",
        )
    notices: list[Part] = []
    if len(outside) > 1:
        apart = f"{source.place(sorted(outside))}: skipped, as they lie apart from the main table."
        notices.append(Notice(apart, " To read them, use ", Option("rows"), "."))
    else:
        skipped |= outside
    if skipped:
        notices.append(_skipped_notice(layout, pairs[0], sorted(skipped)))
    if lone:
        notices.append(f"{source.place(sorted(lone))}: skipped, as one point alone makes no curve.")
    if counts:
        notices.append(f"{source.place(sorted(counts))}: taken as a count of the points.")
    notices += _layout_notices(layout, curves, misaligned)
    curves = [without_bad_sigma(layout, points, notices) for points in curves]
    for points in curves:
        note_fill_values(layout, points, notices)
    return TableCurves(curves, notices)


def _layout_notices(layout: Layout, curves: list[RawCurve], misaligned: list[int]) -> list[str]:
    place, notices = layout.source.place, []
    if len(curves) == 1 and _may_be_a_point(layout, curves[0].columns):
        notices.append(f"{place([layout.start - 1])}: taken as the names of the columns.")
    own = [c.lines for c in curves if c.header == layout.header]
    if misaligned and own and len(used := np.intersect1d(misaligned, np.hstack(own))):
        notices.append(
            f"{place(used.tolist())}: the rest of the table has {layout.width} cells in a row, "
            "and here the count differs. Check that no number is split or missing."
        )
    return notices


def _may_be_a_point(layout: Layout, pair: Pair) -> bool:
    """Whether the header could be a first row whose x was mistyped."""
    names = [heading.text for heading in layout.header.headings]
    x, y = (cell_at(names, column) for column in pair[:2])
    return is_value(y) and x.lower() != "x" and not (layout.offset or has_numbers_as_names(names))


def _skipped_notice(layout: Layout, pair: Pair, lines: list[int]) -> str:
    example, place = quoted(layout.source.line(lines[0]).strip()), layout.source.place(lines)
    notice = f"{place}: {len(lines):,} rows that give no point were skipped, such as {example}."
    if len(lines) == 1:
        notice = f"{place}: skipped, as {example} gives no point."
    for column in pair[:2]:
        if layout.kind(column) == "number" and (notation := layout.notations[column]):
            cells = (cell_at(layout.cells(line), column) for line in lines[:_SEARCHED])
            foreign = (c for c in cells if is_number(c) and split_unit(c)[1] != notation.unit)
            if cell := next((c for c in foreign if np.isnan(notation.estimates([c])[0])), None):
                usual = f"are in {notation.unit}" if notation.unit else "have none"
                return f"{notice} The unit of {quoted(cell)} differs, as the others {usual}."
    return notice
