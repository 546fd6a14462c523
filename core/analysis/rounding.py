"""How small a number of a solved curve must be for it to be rounding, and so be shown as 0."""

import math

import numpy as np

from ..arrays import Floats
from ..splines.live.curve import LiveCurve

_OF_FLOATS = 1e-14  # of the curve's largest value: some dozens of roundings
_OF_LIMITS = 1e-6  # of a derivative's own size. Limits and least jerk are solved by iteration


@np.errstate(all="ignore")
def rounding_levels(live: LiveCurve) -> Floats:
    """The sizes below which the value, and each of its three derivatives, is only rounding.

    An error e in the values makes one of about e/hᵏ in the kth derivative, on segments of width h.
    """

    def size(derivative: int) -> float:
        axes = range(len(live.shape.components))
        return max(abs(value) for axis in axes for value in live.value_range(derivative, axis))

    span = live.parameters[-1] - live.parameters[0]
    levels = _OF_FLOATS * size(0) * ((len(live.parameters) - 1) / span) ** np.arange(4)
    if live.shape_differs:
        levels[1:] += _OF_LIMITS * np.array([size(k) for k in (1, 2, 3)])
    return np.nan_to_num(levels, posinf=0.0)


def without_rounding(values: Floats, level: float | Floats) -> Floats:
    """The values, with 0 for each that is no larger than the level."""
    return np.where(np.abs(values) <= level, 0.0, values)


def unless_rounding(value: float, level: float) -> float:
    """The same, for one value."""
    return 0.0 if abs(value) <= level < math.inf else value
