"""How far points lie from a curve: the one measure behind every summary, panel and export."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...document.model import DataPoints, Document, Points
from ...numerals import rounded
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
def residuals(document: Document, shape: Shape, points: Points) -> Residuals:
    curve, (x, y) = document.curve, document.splined(points)
    if isinstance(shape, Path):
        distance, t, foot = path_distances(shape, x, y)
        on_curve = document.true(foot.real, foot.imag)
        error = np.copysign(np.hypot(on_curve.x - points.x, on_curve.y - points.y), distance)
    else:
        t, on_curve = x, Points(points.x, document.y_axis.true(shape(x)))
        error = points.y - on_curve.y
    used = curve.used if points is curve.data else np.ones(len(points), bool)
    counted = error if used.all() else error[used]
    largest = float(np.abs(counted).max(initial=0))
    scaled = counted / largest if 0 < largest < np.inf else 1  # so that no square overflows
    rms, chi2 = largest * float(np.sqrt(np.mean(scaled * scaled))), None
    spare = len(counted) - curve.unknowns
    if isinstance(points, DataPoints) and points.sigma is not None and spare > 0:
        chi2 = float(np.sum((error / points.sigma)[used] ** 2) / spare)
    return Residuals(t, error, on_curve, used, largest, rms, chi2)
