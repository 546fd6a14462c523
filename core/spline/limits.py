"""The table of limits that a curve can be given."""

import math
from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Limit:
    """A row of the table of limits: a derivative, or the radius, held on one side of a bound."""

    title: str
    derivative: int | None  # None for the radius of curvature
    sign: int  # +1 for an upper bound, −1 for a lower one
    valued: bool = True  # if not, the bound is 0


LIMITS = {
    "y_min": Limit("S ≥", 0, -1),
    "y_max": Limit("S ≤", 0, +1),
    "slope_min": Limit("S′ ≥", 1, -1),
    "slope_max": Limit("S′ ≤", 1, +1),
    "second_min": Limit("S″ ≥", 2, -1),
    "second_max": Limit("S″ ≤", 2, +1),
    "rising": Limit("Rising", 1, -1, valued=False),
    "falling": Limit("Falling", 1, +1, valued=False),
    "convex": Limit("Convex", 2, -1, valued=False),
    "concave": Limit("Concave", 2, +1, valued=False),
    "radius": Limit("Radius ≥", None, -1),
}


def derivative_bounds(limits: Mapping[str, float]) -> dict[int, tuple[float, float]]:
    """The least and the greatest value that the limits allow each derivative that they bound."""
    bounds: dict[int, tuple[float, float]] = {}
    for key, bound in limits.items():
        limit = LIMITS[key]
        if limit.derivative is not None and limit.sign:
            low, high = bounds.get(limit.derivative, (-math.inf, math.inf))
            bound = bound if limit.valued else 0.0
            tighter = (low, min(high, bound)) if limit.sign > 0 else (max(low, bound), high)
            bounds[limit.derivative] = tighter
    return bounds
