"""Where a fitted curve misses its points by more than their noise."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask
from ..axes import Axes
from ..points import DataPoints
from .goals import Goal, Tolerance
from .lost_signal import lost_signal
from .residuals import Residuals, axis_weights

_NEGLIGIBLE = 0.005  # of the points' range
FEATURE = 0.05  # likewise: a larger miss is worth a word even within the tolerance
_BRIDGED = 3  # points: stretches that are no further apart are one


class Miss(NamedTuple):
    """A stretch of the curve's parameter, with its worst point, in true units."""

    start: float
    stop: float
    worst: int  # the point's index
    error: float
    noise: float


@np.errstate(all="ignore")
def find_misses(
    points: DataPoints, found: Residuals, axes: Axes, goal: Goal, is_graph: bool
) -> list[Miss]:
    """The stretches on which the curve has lost signal, the worst first. Outliers do not count."""
    judged = np.flatnonzero(found.used & ~points.flags("outlier"))
    order = judged[np.argsort(found.t[judged], kind="stable")] if is_graph else judged
    if not len(order) or not np.isfinite(found.largest):
        return []
    t, own = found.t[order], points.take(order)
    if is_graph:
        y = axes.y.splined(own.y)
        errors, size, rate = y - axes.y.splined(found.on_curve.y[order]), np.ptp(y), axes.y.rate(y)
    else:
        y = errors = found.error[order]
        across, up = axis_weights(own, axes)
        size, rate = np.hypot(across * np.ptp(own.x), up * np.ptp(own.y)), 1.0
    negligible: Floats | float = _NEGLIGIBLE * size
    if isinstance(goal, Tolerance):
        allowed = goal.tolerance * (np.abs(own.y) if is_graph else size) ** goal.relative / rate
        negligible = np.clip(allowed, negligible, FEATURE * size)
    relative = np.ones(len(t)) if own.sigma is None else own.sigma / rate
    unit = size or 1.0  # so that no square overflows
    along = t if is_graph else order.astype(float)
    missed, sigma = lost_signal(along, y / unit, errors / unit, relative, negligible / unit)
    noise, misses = sigma * unit * rate, []
    for run in _runs(missed & (errors > 0)) + _runs(missed & (errors < 0)):
        i = run[np.abs(found.error[order[run]]).argmax()]
        worst = int(order[i])
        misses.append(Miss(t[run].min(), t[run].max(), worst, abs(found.error[worst]), noise[i]))
    return sorted(misses, key=lambda miss: -miss.error)


def _runs(flags: Mask) -> list[Indices]:
    indices = np.flatnonzero(flags)
    breaks = np.flatnonzero(np.diff(indices) > _BRIDGED) + 1
    return np.split(indices, breaks) if len(indices) else []
