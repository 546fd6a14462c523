"""The table of limits that a curve can be given."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import finite_number
from ..errors import BattenError, one_of, quoted
from ..numerals import parse_number


@dataclass(frozen=True)
class Limit:
    """A row of the table of limits: a derivative, or the radius, held on one side of a bound."""

    title: str
    derivative: int | None  # None for the radius of curvature
    sign: int  # +1 for an upper bound, −1 for a lower one, 0 for the side that each chord is on
    valued: bool = True  # if not, the bound is 0


LIMITS = {
    "y_min": Limit("S ≥", 0, -1),
    "y_max": Limit("S ≤", 0, +1),
    "slope_min": Limit("S′ ≥", 1, -1),
    "slope_max": Limit("S′ ≤", 1, +1),
    "second_min": Limit("S″ ≥", 2, -1),
    "second_max": Limit("S″ ≤", 2, +1),
    "third_min": Limit("S‴ ≥", 3, -1),
    "third_max": Limit("S‴ ≤", 3, +1),
    "rising": Limit("Rising", 1, -1, valued=False),
    "falling": Limit("Falling", 1, +1, valued=False),
    "convex": Limit("Convex", 2, -1, valued=False),
    "concave": Limit("Concave", 2, +1, valued=False),
    "no_overshoot": Limit("No overshoot", 1, 0, valued=False),
    "radius": Limit("Radius ≥", None, -1),
}


def parse_limits(given: Mapping[str, float | None] | None) -> dict[str, float]:
    """A caller's limits, checked. One that has no value is given as True, and becomes 0."""
    if not isinstance(given, Mapping | None):
        raise BattenError(f'limits must be like {{"rising": True}}, not {quoted(given)}.')
    limits: dict[str, float] = {}
    for key, value in (given or {}).items():
        is_switch = isinstance(value, bool | np.bool_)
        if not LIMITS[one_of(key, LIMITS, "a limit")].valued:
            if not (is_switch or value is None or (isinstance(value, int) and value in (0, 1))):
                raise BattenError(f"The limit {key} is True or False, not {quoted(value)}.")
            limits |= {key: 0.0} if value else {}
        elif is_switch:
            raise BattenError(f"The limit {key} needs a number, not {value}.")
        elif value is not None:
            limits[key] = finite_number(value, f"The limit {key}")
    if limits.get("radius", 1) <= 0:
        raise BattenError("The least radius must be above 0.")
    return limits


def parse_limit(text: str) -> tuple[str, float]:
    """A typed limit, such as `rising` or `y_max=100`."""
    name, equals, value = text.partition("=")
    key = one_of(name.strip().lower().replace("-", "_"), LIMITS, "a limit")
    if not LIMITS[key].valued and equals:
        raise BattenError(f"{quoted(text)}: the limit {key} takes no value.")
    if LIMITS[key].valued and not equals:
        raise BattenError(f"{quoted(text)} needs a value, as in {key}=2.5.")
    return key, parse_limits({key: parse_number(value) if equals else True})[key]


def bound_key(derivative: int, sign: int) -> str:
    """The limit that bounds a derivative on one side by a value."""
    return next(k for k, v in LIMITS.items() if (v.derivative, v.sign) == (derivative, sign))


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
