"""How far points lie from a curve: the one measure behind every summary, panel and export."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...numerals import rounded
from ..axes import Axes
from ..points import DataPoints, Points
from ..shapes.distances import path_distances
from ..shapes.path import Path, Shape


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

    def in_words(self, digits: int = 3) -> str:
        chi2 = "" if self.chi2 is None else f", reduced χ² {rounded(self.chi2, 3)}"
        largest, rms = (
            rounded(value, max(digits, len(f"{value:.0f}")) if value < 1e6 else digits)
            for value in (self.largest, self.rms)
        )
        return f"largest error {largest}, RMS error {rms}{chi2}"


@np.errstate(all="ignore")
def point_residuals(
    shape: Shape, points: Points, axes: Axes, used: Mask | None = None, unknowns: int = 0
) -> Residuals:
    """Those of points in true values, from a curve that was fitted by so many `unknowns`."""
    x, y = axes.splined(points)
    if isinstance(shape, Path):
        distance, t, foot = path_distances(shape, x, y)
        on_curve = axes.true(foot.real, foot.imag)
        error = np.copysign(np.hypot(on_curve.x - points.x, on_curve.y - points.y), distance)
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


def unknown_count(segments: int, periodic: bool, freedom: int = 0) -> int:
    """How many numbers a fit chooses: the nodes' heights, and the slopes at open ends.

    A smoothing spline has less `freedom` than that.
    """
    count = segments if periodic else segments + 3
    return min(count, freedom or count)
