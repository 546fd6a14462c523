"""The curves of a long table, in which a column names the curve of each row."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....progress import Progress
from ..cells.names import printable
from ..columns.groups import row_names
from ..table.layout import Layout
from .raw_curve import RawCurve, check_curve_count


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
    each = (codes.setdefault(name, len(codes)) for name in row_names(rows(), columns))
    code = np.fromiter(each, np.intp)[np.maximum(points.lines - layout.first, 0)]
    check_curve_count(layout.source.name, len(codes))
    order, names = np.argsort(code, kind="stable"), list(codes)
    label = layout.header.at(columns[0]).name if layout.kind(columns[0]) == "number" else ""
    return [
        replace(points[part], name=printable(f"{label} {names[code[part[0]]]}"))
        for part in np.split(order, np.flatnonzero(np.diff(code[order])) + 1)
    ]
