"""How far points lie from a curve: the one measure behind every summary, panel and export."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...numerals import joined_to_unit, readable_number, rounded
from ...units import LENGTH_UNITS
from ..axes import Axes
from ..points import DataPoints, Points
from ..shapes.distances import path_distances
from ..shapes.path import Path, Shape

ALIKE = (1.0, 1.0)
_UNLIKE = 40  # axes with no units whose ranges differ so many times are taken as unlike


class Residuals(NamedTuple):
    """Each point's parameter, its error in true units, and the place on the curve that it faces.

    An error is y − S(x), or the signed distance from a path. The figures count `used` points only.
    `chi2` is the reduced χ², if the points have uncertainties and outnumber the curve's unknowns.
    """

    t: Floats
    error: Floats
    on_curve: Points
    used: Mask
    largest: float
    rms: float
    chi2: float | None

    def in_words(self, digits: int = 3, unit: str = "") -> str:
        chi2 = "" if self.chi2 is None else f", reduced χ² {rounded(self.chi2, 3)}"
        largest, rms = (
            joined_to_unit(readable_number(v, digits), unit) for v in (self.largest, self.rms)
        )
        return f"largest error {largest}, RMS error {rms}{chi2}"


@np.errstate(all="ignore")
def point_residuals(
    shape: Shape, points: Points, axes: Axes, used: Mask | None = None, unknowns: int = 0
) -> Residuals:
    """Those of points in true values, from a curve that was fitted by so many `unknowns`."""
    x, y = axes.splined(points)
    if isinstance(shape, Path):
        across, up = weights = axis_weights(points if used is None else points.take(used), axes)
        parts = zip(shape.components, weights, strict=True)
        along_x, along_y = (
            replace(s, y=s.y * w, rows=s.rows * w) if w != 1 else s for s, w in parts
        )
        side, t, foot = path_distances(Path(along_x, along_y, shape.periodic), x * across, y * up)
        on_curve = axes.true(foot.real / across, foot.imag / up)
        across, up = ALIKE if axes.x.is_log or axes.y.is_log else weights
        distance = np.hypot((on_curve.x - points.x) * across, (on_curve.y - points.y) * up)
        error = np.copysign(distance, side)
    else:
        t, on_curve = x, Points(points.x, axes.y.true(shape(x)))
        error = points.y - on_curve.y
    used = np.ones(len(points), bool) if used is None else used
    counted = error if used.all() else error[used]
    largest = float(np.abs(counted).max(initial=0))
    scaled = counted / largest if 0 < largest < np.inf else 1  # so that no square overflows
    rms, chi2 = largest * float(np.sqrt(np.mean(scaled * scaled))), None
    spare = len(counted) - unknowns
    if isinstance(points, DataPoints) and points.sigma is not None and spare > 0:
        chi2 = float(np.sum((error / points.sigma)[used] ** 2) / spare)
    return Residuals(t, error, on_curve, used, largest, rms, chi2)


def axis_weights(points: Points, axes: Axes) -> tuple[float, float]:
    """What x and y are multiplied by before a distance from a path is measured.

    Lengths count as they are. Unlike quantities count by their ranges, so that the choice of units
    changes nothing. Either way the distance is in the unit of the axis whose weight is 1.
    """
    spans = [float(np.ptp(values)) if len(values) else 0.0 for values in axes.splined(points)]
    if not 0 < min(spans) <= max(spans) < np.inf or (axes.x.is_log and axes.y.is_log):
        return ALIKE
    if axes.x.scale == axes.y.scale:
        if axes.x.unit in LENGTH_UNITS and axes.y.unit in LENGTH_UNITS:
            across, up = (LENGTH_UNITS[axis.unit].millimetres for axis in axes)
            return across / min(across, up), up / min(across, up)
        if axes.x.unit == axes.y.unit and (axes.x.unit or max(spans) < _UNLIKE * min(spans)):
            return ALIKE
    return max(spans) / spans[0], max(spans) / spans[1]


def unknown_count(segments: int, periodic: bool, freedom: int = 0) -> int:
    """How many numbers a fit chooses: the nodes' heights, and the slopes at open ends.

    A smoothing spline has less `freedom` than that.
    """
    count = segments if periodic else segments + 3
    return min(count, freedom or count)
