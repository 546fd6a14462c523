"""Questions put to a curve in true values: where it crosses a line, and the area under it."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..document.model import Document
from ..splines.live.cached_shape import CachedShape
from ..splines.live.segment_cache import runs
from .measures import area_under

MOST_CROSSINGS = 40
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(10)


class LevelCrossings(NamedTuple):
    """The parameters at which a curve crosses a line, and whether any were left out."""

    t: Floats
    more: bool


def crossings(curve: CachedShape, coordinate: str, level: float) -> LevelCrossings:
    """Where the curve's "x" or "y" has this splined value."""
    shape = curve.shape
    if coordinate == shape.variable:
        return LevelCrossings(np.array([level]), more=False)
    component = shape.coordinates.index(coordinate)
    low, high = curve.envelope(0, component).values
    slack = 1e-12 * max(map(abs, curve.value_range(0, component)))
    segments = np.flatnonzero((low <= level + slack) & (high >= level - slack))
    spline = shape.components[component]
    searched = segments[: 2 * MOST_CROSSINGS]
    found = [spline.between(run.start, run.stop).solve(level) for run in runs(searched, gap=200)]
    t = np.unique(np.concatenate([np.empty(0), *found]))
    if len(t) > 1 and shape.position(t[-1]) == shape.position(t[0]) and t[-1] == shape.knots[-1]:
        t = t[:-1]  # the first node again
    return LevelCrossings(
        t[:MOST_CROSSINGS], len(t) > MOST_CROSSINGS or len(searched) < len(segments)
    )


def true_area(curve: CachedShape, document: Document, low: float, high: float) -> float:
    """∫y dx between two true x. On a log axis that has no closed form, so Gauss's rule serves."""
    x_axis, y_axis = document.x_axis, document.y_axis
    if not document.has_log:
        return area_under(curve, low, high)
    (spline,) = curve.shape.components
    start, stop = sorted(x_axis.splined(np.array([low, high])))
    knots = spline.x[spline.x.searchsorted(start) : spline.x.searchsorted(stop)]
    cuts = np.union1d(knots, np.linspace(start, stop, 65))
    half = np.diff(cuts)[:, None] / 2
    u = cuts[:-1, None] + half * (_GAUSS_POINTS + 1)
    with np.errstate(all="ignore"):
        total = ((y_axis.true(spline(u)) * x_axis.rate(u) * half) @ _GAUSS_WEIGHTS).sum()
    return float(total if low <= high else -total)
