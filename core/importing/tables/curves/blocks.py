"""From a pair of columns to curves: rows without a point are skipped, or part stacked curves."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....arrays import Floats
from ....progress import Progress, stage
from ..cells.dates import DAY
from ..table.layout import Layout
from .counts import count_rows, joined_surfaces
from .gaps import Gaps, classify_gaps
from .long_form import split_by_name
from .raw_curve import RawCurve, check_curve_count
from .stacking import curve_starts, is_other_table, with_names


class SplitCurves(NamedTuple):
    curves: list[RawCurve]
    skipped: list[int]  # lines that looked like data
    counts: Sequence[int] = ()  # lines that count the points below them
    outside: Sequence[int] = ()  # lines of other tables
    lone: Sequence[int] = ()  # lines whose point would be a curve by itself


def split_blocks(
    layout: Layout, points: RawCurve, groups: tuple[int, ...], progress: Progress
) -> SplitCurves:
    """`points` has an entry for every line, whether it holds one or not."""
    good = np.isfinite(points.x) & np.isfinite(points.y)
    gaps = Gaps([], [], set())
    if not good.all():
        gaps, points = classify_gaps(layout, points, good, stage(progress, 0, 0.2)), points[good]
    if layout.kind(points.columns.x) == "clock":
        points = replace(points, x=_past_midnight(points.x))
    if groups and len(points):
        named = split_by_name(layout, points, groups, stage(progress, 0.2, 1))
        named, lone = _without_lone_points(named)
        return SplitCurves(named, gaps.malformed, lone=lone)
    if airfoil := joined_surfaces(points):
        return SplitCurves([airfoil], gaps.malformed)
    counts = points.lines[count_rows(points, layout)].tolist()
    if counts:
        points = points[~np.isin(points.lines, counts)]
        gaps.captions.extend(counts)

    starts = [0, *curve_starts(layout, points, gaps), len(points)]
    check_curve_count(layout.source.name, len(starts) - 1)
    blocks, lone = _without_lone_points([points[a:b] for a, b in pairwise(starts)])
    captions = [*{*gaps.captions} - gaps.headers - {*counts}]
    skipped = gaps.malformed + _inside_curves(captions, points, starts)
    if len(blocks) < 2:
        return SplitCurves(blocks, skipped, counts, lone=lone)
    blocks = with_names(layout, blocks)
    others = [block for block in blocks if is_other_table(layout, block, len(blocks[0]))]
    outside = [line for block in others for line in block.lines.tolist()]
    blocks = [block for block in blocks if block not in others]
    return SplitCurves(blocks, skipped, counts, outside, lone)


def _without_lone_points(blocks: list[RawCurve]) -> tuple[list[RawCurve], list[int]]:
    """Drops blocks of one point, unless all are. Also returns their lines."""
    if not (curves := [block for block in blocks if len(block) > 1]):
        return blocks, []
    return curves, [int(block.lines[0]) for block in blocks if len(block) == 1]


def _inside_curves(lines: list[int], points: RawCurve, starts: list[int]) -> list[int]:
    """Those of the lines that lie between two points of one curve."""
    return np.array(lines)[~np.isin(np.searchsorted(points.lines, lines), starts)].tolist()


def _past_midnight(seconds: Floats) -> Floats:
    """Times of day with a day added after each midnight, if that puts them in order."""
    unwrapped = seconds + DAY * np.cumsum(np.diff(seconds, prepend=seconds[:1]) < -DAY / 2)
    return unwrapped if (np.diff(unwrapped) >= 0).all() else seconds
