"""Points that are suspect or unusable, though their cells hold numbers."""

import re

import numpy as np

from ....notices import Option, Part
from ....numerals import counted, shortest
from ..columns.lookup import column_label
from ..options import NeedsOption
from ..table.layout import Layout
from .raw_curve import RawCurve

_FILL_VALUE = re.compile(r"-99\.9+|-9{3,}|-?9{3,}\.9+|-999\.25")
_FEWEST = 3  # other points, to tell that a value is far from them


def note_fill_values(layout: Layout, points: RawCurve, notices: list[Part]) -> None:
    """A y such as −9999 may mark a gap, if it is farther from the others than they spread."""
    for extreme in (np.min, np.max) if len(points) > _FEWEST else ():
        if _FILL_VALUE.fullmatch(text := shortest(value := float(extreme(points.y)))):
            filled = points.y == value
            rest = points.y[~filled]
            if len(rest) >= _FEWEST and np.abs(rest - value).min() > np.ptp(rest):
                place = layout.source.place(points.lines[filled].tolist())
                notices.append(
                    f"{place}: y = {text} may mark a missing value. If so, delete it, or leave it "
                    "out of the fit."
                )


def without_bad_sigma(layout: Layout, points: RawCurve, notices: list[Part]) -> RawCurve:
    if points.sigma is None or (sound := np.isfinite(points.sigma) & (points.sigma > 0)).all():
        return points
    assert points.columns.sigma is not None
    label, lines = column_label(layout, points.columns.sigma), points.lines[~sound].tolist()
    fault = f"{layout.source.place(lines)}: the uncertainty in {label} is missing or not above 0"
    if sound.sum() < 2:
        raise NeedsOption(
            f"{fault}. Choose another column with ", Option("sigma"), ".", option="sigma"
        )
    notices.append(f"{fault}, so {counted(len(lines), 'point')} had to be skipped.")
    return points[sound]
