"""The lines among a table's rows that hold no point."""

from typing import NamedTuple

import numpy as np

from ....arrays import Mask
from ....progress import Progress
from ..cells.contents import UNREADABLE, cell_type, is_value, is_word
from ..cells.splitting import cell_at
from ..table.layout import Layout
from .raw_curve import RawCurve


class Gaps(NamedTuple):
    """The lines that hold no point but are not empty."""

    malformed: list[int]
    captions: list[int]
    headers: set[int]  # the captions that repeat the names of the columns


def classify_gaps(layout: Layout, points: RawCurve, good: Mask, progress: Progress) -> Gaps:
    """Tells rows that have lost a value from headers, titles and footers."""
    with_x = np.isfinite(points.x)
    gaps = Gaps(points.lines[with_x & ~good].tolist(), [], set())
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
