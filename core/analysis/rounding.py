"""How small a number of a solved curve must be for it to mean nothing, and be shown as 0."""

import math

import numpy as np

from ..arrays import EPSILON, Floats
from ..splines.live.curve import LiveCurve

_OF_FLOATS = EPSILON * np.array([16, 8, 48, 96])  # what rounding y does to each derivative, at most
_UNSEEN = 1e-6  # limits are solved to about this share, and six digits are the most that are shown
_SAMPLE = 1000  # nodes


@np.errstate(all="ignore")
def rounding_levels(live: LiveCurve) -> Floats:
    """The sizes below which the value, and each of its three derivatives, is only rounding.

    A change e in the values makes one of about e/hᵏ in the kth derivative, on a segment of width h.
    The widest segment decides, so that nothing is passed over which would show on any.
    A derivative is also passed over if it is a millionth of its own peak, unless the values span
    so many decades that it matters to the least of them.
    """

    def peak(derivative: int) -> float:
        axes = range(len(live.shape.components))
        return max(abs(value) for axis in axes for value in live.value_range(derivative, axis))

    size, stride = peak(0), len(live.parameters) // _SAMPLE + 1
    per_width = (1 / _widest(live.parameters, stride)) ** np.arange(4)
    levels = _OF_FLOATS * size * per_width
    if live.shape_differs or len(live.shape.components) == 1:
        values = np.abs(live.y[::stride])
        least = values[values > 1e-12 * size].min(initial=size)
        peaks = [peak(1), peak(2), peak(3) if live.shape_differs else peak(2) * per_width[1]]
        levels[1:] += _UNSEEN * np.minimum(peaks, least * per_width[1:])
    return np.nan_to_num(levels, posinf=0.0)


def _widest(knots: Floats, stride: int) -> float:
    """The widest segment of the longest run of `stride`, which spares a pass over a huge curve."""
    start = stride * np.diff(np.append(knots[:-1:stride], knots[-1])).argmax()
    return np.diff(knots[start : start + stride + 1]).max()


def without_rounding(values: Floats, level: float | Floats) -> Floats:
    """The values, with 0 for each that is no larger than the level."""
    return np.where(np.abs(values) <= level, 0.0, values)


def unless_rounding(value: float, level: float) -> float:
    """The same, for one value."""
    return 0.0 if abs(value) <= level < math.inf else value
