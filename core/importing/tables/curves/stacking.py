"""Curves that are stacked in the same columns: where each begins, and its name."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ....arrays import Floats, Indices, Mask
from ..capacity import MAX_CURVES
from ..cells.contents import is_word
from ..cells.names import name_stem
from ..columns.pairs import BUILT, Pair
from ..table.headers import LOOK_BACK, Header, read_header
from ..table.layout import Layout
from .gaps import Gaps
from .outlines import step_lengths
from .raw_curve import RawCurve


def is_other_table(layout: Layout, block: RawCurve, main_length: int) -> bool:
    """Whether a block is a short table under other names, such as a list of peaks."""
    own, usual = block.heading("x").text, layout.header.at(block.columns.x).text
    return 2 * len(block) <= main_length and name_stem(own) != name_stem(usual)


def curve_starts(layout: Layout, points: RawCurve, gaps: Gaps) -> list[int]:
    """The points that begin a further curve. A blank line alone does not end one."""
    if len(points) < 2 or points.lines[-1] - points.lines[0] < len(points):
        return []
    bad = np.bincount(np.searchsorted(points.lines, gaps.malformed), minlength=len(points) + 1)
    breaks = np.flatnonzero(np.diff(points.lines) - 1 > bad[1:-1]) + 1
    if not len(breaks):
        return []
    captioned = np.isin(breaks, np.searchsorted(points.lines, gaps.captions))
    begins = _restarts(layout, points, breaks, captioned)
    for k in np.flatnonzero(captioned & ~begins)[:MAX_CURVES]:
        begins[k] = _is_renamed(layout, points, int(breaks[k]))
    return breaks[begins].tolist()


def _restarts(layout: Layout, points: RawCurve, breaks: Indices, captioned: Mask) -> Mask:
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
    steps, longest = lengths[breaks - 1], either_side(lengths)
    leaps = steps > 2 * longest
    for k in np.flatnonzero((steps > longest) & ~leaps)[:MAX_CURVES]:
        after, line = points.lines[breaks[k] - 1 : breaks[k] + 1].tolist()
        leaps[k] = captioned[k] or _header_above(layout, line, after, points.columns).title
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


def with_names(layout: Layout, blocks: list[RawCurve]) -> list[RawCurve]:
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
        replace(block, name=name, header=header if header.headings else layout.header)
        for block, name, header in zip(blocks, names, headers, strict=True)
    ]
