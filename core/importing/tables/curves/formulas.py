"""The formulas that are applied to a table's points as it is read."""

from dataclasses import replace

import numpy as np

from ....document.editing.mapping import PointMap
from ....errors import BattenError
from ....notices import Part
from ....numerals import counted
from ....splines.axes import Axes
from ....splines.points import DataPoints
from ..options import ImportOptions
from ..table.source import Source
from .raw_curve import RawCurve


def with_formulas(
    source: Source, curves: list[RawCurve], axes: Axes, options: ImportOptions, notices: list[Part]
) -> tuple[list[RawCurve], Axes]:
    """The mapped points and their axes. A point at which a formula has no value is skipped."""
    if not (formulas := PointMap.parse(options.map_x, options.map_y)):
        return curves, axes
    found = []
    for points in curves:
        new = formulas(DataPoints(points.x, points.y, points.sigma))
        sound = np.isfinite(new.x) & np.isfinite(new.y)
        if not sound.all():
            place = source.place(np.unique(points.lines[~sound]).tolist())
            if not sound.any():
                raise BattenError(f"{place}: the formula has no finite value at any point.")
            skipped = counted(int((~sound).sum()), "point")
            notices.append(f"{place}: skipped {skipped}, where the formula has no finite value.")
        found.append(replace(points, x=new.x, y=new.y, sigma=new.sigma)[sound])
    return found, formulas.axes(axes, DataPoints(curves[0].x[:2], curves[0].y[:2]))
