"""Every curve in a table's rows, and the account of the rows that gave no point."""

from typing import NamedTuple

import numpy as np

from ..errors import BattenError, quoted
from ..progress import Progress, stage
from .blocks import split_blocks
from .cells import is_value
from .columns import Pair
from .layout import Layout
from .limits import MAX_POINTS
from .options import NeedsOption
from .raw_curve import RawCurve
from .scanning import scan


class TableCurves(NamedTuple):
    curves: list[RawCurve]
    notices: list[str]


def read_rows(layout: Layout, pairs: list[Pair], progress: Progress) -> TableCurves:
    source = layout.source
    if len(pairs) * len(source) > MAX_POINTS:
        raise NeedsOption(
            f"{source.name} has more than the limit of {MAX_POINTS:,} points. "
            "Choose one curve's columns with --x and --y.",
            "y",
        )
    scanned = scan(layout, sorted({c for pair in pairs for c in pair}), stage(progress, 0, 0.9))
    curves: list[RawCurve] = []
    skipped = set(layout.skipped)
    for i, pair in enumerate(pairs):
        part = stage(progress, 0.9 + 0.1 * i / len(pairs), 0.9 + 0.1 * (i + 1) / len(pairs))
        blocks = split_blocks(layout, scanned, pair, part)
        curves += blocks.curves
        skipped.update(blocks.skipped)
    if not any(map(len, curves)):
        raise BattenError(
            f"{source.name} has no row with a value for both x and y. Check --x, --y, --decimal "
            "and --dates."
        )
    return TableCurves(curves, _notices(layout, curves, sorted(skipped), scanned.misaligned))


def _notices(
    layout: Layout, curves: list[RawCurve], skipped: list[int], misaligned: list[int]
) -> list[str]:
    place = layout.source.place
    notices = [_skipped_notice(layout, skipped)] if skipped else []
    if len(curves) == 1 and _may_be_a_point(layout, curves[0].columns):
        notices.append(f"{place([layout.start - 1])}: taken as the names of the columns.")
    if misaligned and len(used := np.intersect1d(misaligned, np.hstack([c.lines for c in curves]))):
        notices.append(
            f"{place(used.tolist())}: not {layout.width} cells like the rest of the table. "
            "Check that no number is split or missing."
        )
    return notices


def _may_be_a_point(layout: Layout, pair: Pair) -> bool:
    """Whether the header could be a first row whose x was mistyped."""
    x, y = (layout.header.at(column).text for column in pair)
    return is_value(y) and x.lower() != "x"


def _skipped_notice(layout: Layout, lines: list[int]) -> str:
    example = quoted(layout.source.line(lines[0]).strip())
    if len(lines) == 1:
        return f"{layout.source.place(lines)}: skipped, as {example} gives no point."
    place = layout.source.place(lines)
    return f"{place}: {len(lines):,} rows that give no point were skipped, such as {example}."
