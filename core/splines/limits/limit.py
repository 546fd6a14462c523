"""The table of limits that a curve can be given."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...arrays import finite_number
from ...errors import BattenError, one_of, quoted
from ...numerals import parse_number, rounded


@dataclass(frozen=True)
class LimitKind:
    """A row of the table of limits: a derivative, or the radius, held on one side of a bound."""

    title: str
    derivative: int | None  # None for the radius of curvature
    sign: int  # +1 for an upper bound, −1 for a lower one, 0 for the side that each chord is on
    valued: bool = True  # if not, the bound is 0


LIMITS = {
    "y_min": LimitKind("S ≥", 0, -1),
    "y_max": LimitKind("S ≤", 0, +1),
    "slope_min": LimitKind("S′ ≥", 1, -1),
    "slope_max": LimitKind("S′ ≤", 1, +1),
    "second_min": LimitKind("S″ ≥", 2, -1),
    "second_max": LimitKind("S″ ≤", 2, +1),
    "third_min": LimitKind("S‴ ≥", 3, -1),
    "third_max": LimitKind("S‴ ≤", 3, +1),
    "rising": LimitKind("Rising", 1, -1, valued=False),
    "falling": LimitKind("Falling", 1, +1, valued=False),
    "convex": LimitKind("Convex", 2, -1, valued=False),
    "concave": LimitKind("Concave", 2, +1, valued=False),
    "no_overshoot": LimitKind("No overshoot", 1, 0, valued=False),
    "radius": LimitKind("Radius ≥", None, -1),
}


WHOLE_CURVE = (-math.inf, math.inf)


@dataclass(frozen=True)
class Limit:
    """A bound on one quantity of a curve, and the stretch of x on which it holds.

    `key` is its row of `LIMITS`, which names the quantity and the side that is bounded.
    """

    key: str
    bound: float = 0.0
    stretch: tuple[float, float] = WHOLE_CURVE

    @property
    def kind(self) -> LimitKind:
        return LIMITS[self.key]

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and the greatest value that it allows its quantity."""
        sign = self.kind.sign
        return (self.bound if sign < 0 else -math.inf), (self.bound if sign > 0 else math.inf)

    def title(self, digits: int = 6) -> str:
        """The limit as users read it, such as "S ≤ 100" or "Rising"."""
        kind = self.kind
        return f"{kind.title} {rounded(self.bound, digits)}" if kind.valued else kind.title


Limits = tuple[Limit, ...]


def limit_with_key(limits: Limits, key: str) -> Limit | None:
    """The limit of this kind, if there is one."""
    return next((limit for limit in limits if limit.key == key), None)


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
