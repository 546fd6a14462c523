"""The round numbers on which a dragged node lands."""

import math
from decimal import Decimal

from ...splines.axes import Axis
from .ticks import round_step

_GRID_PIXELS = 12  # the least spacing of the automatic grid


def grid_step(given: float, pixel: float) -> float:
    """The given grid step, or if that is 0, a round step that suits the zoom."""
    return given or round_step(min(max(_GRID_PIXELS * pixel, 1e-300), 1e300))


def snapped(value: float, step: float) -> float:
    """The nearest multiple of the step, in decimal: 0.3, not 0.30000000000000004."""
    multiples = value / step
    return float(round(multiples) * Decimal(repr(step))) if abs(multiples) < 1e15 else value


def tidied(value: float, precision: float) -> float:
    """The value without the digits that are finer than the pointer can aim."""
    if not (1e-300 < precision < 1e300 and abs(value) < 1e300):
        return value
    return round(value, -math.floor(math.log10(precision / 2)))


def landing(value: float, pixel: float, axis: Axis, step: float | None = None) -> float:
    """The true value at which a node lands, for a splined one under the pointer.

    `step` is the document's grid step if the node is to snap, and None if not.
    """
    value = min(max(value, -300), 300) if axis.is_log else value
    true, pixel = float(axis.true(value)), pixel * float(axis.rate(value))
    if axis.is_date and not step:
        reach = pixel / 2 if step is None else _GRID_PIXELS * pixel
        whole = [unit for unit in (1, 60, 3600, 86_400) if unit <= reach]
        if whole:
            return snapped(true, float(whole[-1]))
    landed = tidied(true, pixel) if step is None else snapped(true, grid_step(step, pixel))
    return landed if axis.shows(landed) else true
