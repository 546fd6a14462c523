"""Long tables, in which a column of names tells the curve that each row belongs to."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from ..arrays import Floats
from ..progress import Progress
from .cells import cell_at
from .headers import printable
from .layout import Layout
from .notation import direction
from .raw_curve import RawCurve, check_curve_count

_CANDIDATES = 12  # of each kind of column
_SAYS_SO = re.compile(
    r"(?i).*(?:name|series|curve|data ?set|shape|contour|path|stroke)(?:\W?_?id)?"
)


def find_groups(layout: Layout, free: list[int], x: Floats | None, needed: int) -> tuple[int, ...]:
    """The columns of names that sort a table out, if its x is not in order as it stands.

    `free` are the columns of values, of which `needed` must be left for x and y. Without an `x`,
    the first that is left is x.
    """

    def first_x(without: int = -1) -> Floats:
        return layout.sampled(next(c for c in free if c != without)) if x is None else x

    if direction(first_x()):
        return ()
    texts = [c for c in range(layout.width) if not layout.kind(c) and cell_at(layout.sample[0], c)]
    texts = [c for c in texts if len({*_names(layout, (c,))}) > 1][:_CANDIDATES]
    for columns in [*((c,) for c in texts), tuple(texts)]:
        says_so = len(columns) == 1 and _SAYS_SO.fullmatch(layout.header.at(columns[0]).name)
        if columns and _sorts_out(_names(layout, columns), first_x(), True, bool(says_so)):
            return columns
    numbers = [c for c in free[:_CANDIDATES] if len(free) > needed and layout.kind(c) != "clock"]
    for column in sorted(numbers, key=lambda c: len({*_names(layout, (c,))})):
        says_so = _SAYS_SO.fullmatch(layout.header.at(column).name)
        if _sorts_out(_names(layout, (column,)), first_x(column), False, bool(says_so)):
            return (column,)
    return ()


def split_by_name(
    layout: Layout, points: RawCurve, columns: tuple[int, ...], progress: Progress
) -> list[RawCurve]:
    """A curve for each name, in the order in which they first come."""

    def rows() -> Iterator[list[str]]:
        for line in range(layout.first, layout.stop):
            if line % 4096 == 0:
                progress(line / layout.stop)
            yield layout.cells(line)

    codes: dict[str, int] = {}
    each = (codes.setdefault(name, len(codes)) for name in _filled_down(rows(), columns))
    code = np.fromiter(each, np.intp)[np.maximum(points.lines - layout.first, 0)]
    check_curve_count(layout.source.name, len(codes))
    order, names = np.argsort(code, kind="stable"), list(codes)
    label = layout.header.at(columns[0]).name if layout.kind(columns[0]) == "number" else ""
    return [
        replace(points[part], name=printable(f"{label} {names[code[part[0]]]}"))
        for part in np.split(order, np.flatnonzero(np.diff(code[order])) + 1)
    ]


def _filled_down(rows: Iterable[list[str]], columns: tuple[int, ...]) -> Iterator[str]:
    """Each row's name. A row without one has that of the row above."""
    name = ""
    for cells in rows:
        name = ", ".join(filter(None, [cell_at(cells, column) for column in columns])) or name
        yield name


def _names(layout: Layout, columns: tuple[int, ...]) -> list[str]:
    return list(_filled_down(layout.sample, columns))


def _sorts_out(names: list[str], x: Floats, is_text: bool, says_so: bool) -> bool:
    groups = defaultdict(list)
    for name, value in zip(names, x.tolist(), strict=True):
        groups[name].append(value)
    curves = [np.array(values) for values in groups.values() if len(values) > 1]
    if len(curves) < 2 or sum(map(len, curves)) < max(0.6 * len(x), (3 - is_text) * len(curves)):
        return False
    together = len(list(groupby(names))) == len(groups)
    distinct, directions = len(np.unique(x)), set(map(direction, curves))
    are_long = len(x) >= 3 * len(groups)
    if directions in ({1}, {-1}):
        return (together and are_long) or distinct < len(x) * (1 if are_long else 0.7)
    shuffled = 0 in directions and all(len(np.unique(curve)) == len(curve) for curve in curves)
    share_x = distinct <= max(map(len, curves)) or 20 < 1.5 * distinct <= len(x)
    return (says_so and together) or (is_text and shuffled and share_x)
