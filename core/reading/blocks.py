"""From a pair of columns to curves: rows without a point are skipped, or part stacked curves."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..progress import Progress, stage
from .cells import UNREADABLE, cell_at, cell_type, is_value, is_word
from .columns import BUILT, Pair
from .counts import count_rows, joined_surfaces
from .dates import DAY
from .groups import split_by_name
from .headers import LOOK_BACK, Header, name_stem, read_header
from .layout import Layout
from .limits import MAX_CURVES
from .outlines import step_lengths
from .raw_curve import RawCurve, check_curve_count


class Blocks(NamedTuple):
    curves: list[RawCurve]
    skipped: list[int]  # lines that looked like data
    counts: Sequence[int] = ()  # lines that count the points below them
    outside: Sequence[int] = ()  # lines of other tables


class _Gaps(NamedTuple):
    """The lines that hold no point but are not empty."""

    malformed: list[int]
    captions: list[int]
    headers: set[int]  # the captions that repeat the names of the columns


def split_blocks(
    layout: Layout, points: RawCurve, groups: tuple[int, ...], progress: Progress
) -> Blocks:
    """`points` has an entry for every line, whether it holds one or not."""
    good = np.isfinite(points.x) & np.isfinite(points.y)
    gaps = _Gaps([], [], set())
    if not good.all():
        gaps, points = _classify_gaps(layout, points, good, stage(progress, 0, 0.2)), points[good]
    if layout.kind(points.columns.x) == "clock":
        points = replace(points, x=_past_midnight(points.x))
    if groups and len(points):
        named = split_by_name(layout, points, groups, stage(progress, 0.2, 1))
        named, lone = _without_lone_points(named)
        return Blocks(named, gaps.malformed + lone)
    if airfoil := joined_surfaces(points):
        return Blocks([airfoil], gaps.malformed)
    counts = points.lines[count_rows(points, layout)].tolist()
    if counts:
        points = points[~np.isin(points.lines, counts)]
        gaps.captions.extend(counts)

    starts = [0, *_curve_starts(layout, points, gaps), len(points)]
    check_curve_count(layout.source.name, len(starts) - 1)
    blocks, lone = _without_lone_points([points[a:b] for a, b in pairwise(starts)])
    captions = [*{*gaps.captions} - gaps.headers - {*counts}]
    skipped = gaps.malformed + lone + _inside_curves(captions, points, starts)
    if len(blocks) < 2:
        return Blocks(blocks, skipped, counts)
    blocks = _named(layout, blocks)
    others = [block for block in blocks if _is_other_table(layout, block, len(blocks[0]))]
    outside = [line for block in others for line in block.lines.tolist()]
    return Blocks([block for block in blocks if block not in others], skipped, counts, outside)


def _without_lone_points(blocks: list[RawCurve]) -> tuple[list[RawCurve], list[int]]:
    """And the lines of those. Where there is nothing else, they stay."""
    if not (curves := [block for block in blocks if len(block) > 1]):
        return blocks, []
    return curves, [int(block.lines[0]) for block in blocks if len(block) == 1]


def _is_other_table(layout: Layout, block: RawCurve, main_length: int) -> bool:
    """Whether a block is a short table under other names, such as a list of peaks."""
    own, usual = (
        h.at(block.columns.x).text for h in (block.header or layout.header, layout.header)
    )
    return 2 * len(block) <= main_length and name_stem(own) != name_stem(usual)


def _classify_gaps(layout: Layout, points: RawCurve, good: Mask, progress: Progress) -> _Gaps:
    """Tells rows that have lost a value from headers, titles and footers."""
    with_x = np.isfinite(points.x)
    gaps = _Gaps(points.lines[with_x & ~good].tolist(), [], set())
    x_name, y_name = (layout.header.at(column).text for column in points.columns[:2])
    first = points.lines[good.argmax()]
    others = points.lines[~with_x & ((points.x == UNREADABLE) | ~np.isnan(points.y))].tolist()
    for count, line in enumerate(others):
        if count % 4096 == 0:
            progress(count / len(others))
        cells = layout.cells(line)
        x, y = (cell_at(cells, column) for column in points.columns[:2])
        if x and x == x_name:
            caption = True
            if y == y_name:
                gaps.headers.add(line)
        elif is_value(x) or is_value(y):
            caption = False
        elif line < first or not y:
            caption = not x.lstrip("<>~≈")[:1].isdigit() and x.lower() != "nan"
        else:
            caption = is_word(x) or (cell_type(y) == "text" and is_word(y))
        (gaps.captions if caption else gaps.malformed).append(line)
    return gaps


def _inside_curves(lines: list[int], points: RawCurve, starts: list[int]) -> list[int]:
    """Those of the lines that lie between two points of one curve."""
    return np.array(lines)[~np.isin(np.searchsorted(points.lines, lines), starts)].tolist()


def _past_midnight(seconds: Floats) -> Floats:
    """Times of day with a day added after each midnight, if that puts them in order."""
    unwrapped = seconds + DAY * np.cumsum(np.diff(seconds, prepend=seconds[:1]) < -DAY / 2)
    return unwrapped if (np.diff(unwrapped) >= 0).all() else seconds


def _curve_starts(layout: Layout, points: RawCurve, gaps: _Gaps) -> list[int]:
    """The points that begin a further curve. A blank line alone does not end one."""
    if len(points) < 2 or points.lines[-1] - points.lines[0] < len(points):
        return []
    bad = np.bincount(np.searchsorted(points.lines, gaps.malformed), minlength=len(points) + 1)
    breaks = np.flatnonzero(np.diff(points.lines) - 1 > bad[1:-1]) + 1
    if not len(breaks):
        return []
    captioned = np.isin(breaks, np.searchsorted(points.lines, gaps.captions))
    begins = _restarts(points, breaks, captioned)
    for k in np.flatnonzero(captioned & ~begins)[:MAX_CURVES]:
        begins[k] = _is_renamed(layout, points, int(breaks[k]))
    return breaks[begins].tolist()


def _restarts(points: RawCurve, breaks: Indices, captioned: Mask) -> Mask:
    """At which breaks the points start afresh, where one curve would have carried on."""
    starts = np.append(0, breaks)

    def either_side(steps: Floats) -> Floats:
        """The largest of the steps within the two blocks that meet at each break."""
        within = np.append(steps, 0.0)
        within[breaks - 1] = 0.0
        largest = np.maximum.reduceat(within, starts)
        return np.maximum(largest[:-1], largest[1:])

    dx, lengths = np.diff(points.x), step_lengths(points.x, points.y)
    rises, falls, across = either_side(dx) > 0, either_side(-dx) > 0, dx[breaks - 1]
    turns_back = np.where(rises, across < 0, falls & (across > 0))
    leaps = lengths[breaks - 1] > np.where(captioned, 1, 2) * either_side(lengths)
    sizes = np.diff(np.append(starts, len(points)))
    substantial = captioned | (np.minimum(sizes[:-1], sizes[1:]) > 1)
    return substantial & np.where(rises & falls, leaps, turns_back)


def _header_above(layout: Layout, line: int, after: int, pair: Pair) -> Header:
    lines = [layout.source.line(i) for i in range(max(after + 1, line - LOOK_BACK), line)]
    return read_header(lines, layout.separator, sorted({*pair[:2]} - {BUILT}), layout.width)


def _is_renamed(layout: Layout, points: RawCurve, point: int) -> bool:
    """Whether the caption before a point names another curve, and is no mere page heading."""
    after, line = points.lines[point - 1 : point + 1].tolist()
    header, first = _header_above(layout, line, after, points.columns), layout.header
    x, y, _ = points.columns
    if header.headings and header.at(x).text == first.at(x).text:
        retitled = first.title and header.title not in ("", first.title)
        return bool(retitled) or header.at(y).text != first.at(y).text
    other_width = len(layout.cells(after)) == layout.width != len(layout.cells(line))
    if is_word(header.at(y).text) and (first.headings or other_width):
        return header.at(y).text != first.at(y).unit or other_width  # another table's header
    return bool(first.title and header.title and not layout.cells(after + 1))


def _named(layout: Layout, blocks: list[RawCurve]) -> list[RawCurve]:
    """The blocks under the names of their y columns if those differ, or else under their titles."""
    pair = blocks[0].columns
    headers = [layout.header] + [
        _header_above(layout, int(block.lines[0]), int(before.lines[-1]), pair)
        for before, block in pairwise(blocks)
    ]
    names = [header.at(pair.y).text for header in headers]
    if len(set(names) - {""}) < 2:
        names = [header.title for header in headers]
    return [
        replace(block, name=name, header=header if header.headings else None)
        for block, name, header in zip(blocks, names, headers, strict=True)
    ]
