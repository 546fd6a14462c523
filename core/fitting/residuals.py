"""How far points lie from a curve: the one measure behind every summary, panel and export."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..document.model import Document, Points
from ..spline.path import Path
from ..spline.piecewise import Spline
from .distances import path_distances


class Residuals(NamedTuple):
    """Each point's parameter, and its error in true units: y − S(x), or the signed distance."""

    t: Floats
    error: Floats
    largest: float
    rms: float


@np.errstate(all="ignore")
def residuals(document: Document, shape: Spline | Path, points: Points) -> Residuals:
    x, y = document.splined(points)
    if isinstance(shape, Path):
        distance, t, foot = path_distances(shape, x, y)
        offset = (
            document.x_axis.true(foot.real) - points.x,
            document.y_axis.true(foot.imag) - points.y,
        )
        error = np.copysign(np.hypot(*offset), distance)
    else:
        error, t = points.y - document.y_axis.true(shape(x)), x
    largest = float(np.abs(error).max())
    scaled = error / largest if 0 < largest < np.inf else 1  # so that no square overflows
    return Residuals(t, error, largest, largest * float(np.sqrt(np.mean(scaled * scaled))))
