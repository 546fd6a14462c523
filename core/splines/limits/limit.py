"""A limit as a value, and the table of the kinds of limit."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, finite_number
from ...errors import BattenError, one_of, quoted
from ...numerals import parse_number, rounded
from ..axes import Axis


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

    def segments(self, knots: Floats) -> slice:
        """The segments between these knots that reach into its stretch."""
        if self.stretch == WHOLE_CURVE:
            return slice(None)
        start, stop = self.stretch
        return slice(knots[1:].searchsorted(start, "right"), knots.searchsorted(stop))

    def splined(self, y_axis: Axis) -> "Limit":
        """The limit on the values that are splined. Only a bound on S is given as a true value."""
        return replace(self, bound=y_axis.level(self.bound)) if self.kind.derivative == 0 else self

    def title(self, digits: int = 6) -> str:
        """The limit as users read it, such as "S ≤ 100" or "Rising"."""
        kind = self.kind
        return f"{kind.title} {rounded(self.bound, digits)}" if kind.valued else kind.title


Limits = tuple[Limit, ...]


def limit_with_key(limits: Limits, key: str) -> Limit | None:
    """The limit of this kind, if there is one."""
    return next((limit for limit in limits if limit.key == key), None)


def parse_limits(given: Mapping[str, float | None] | None) -> Limits:
    """A caller's limits by their keys, checked. One that takes no value is given as True."""
    if not isinstance(given, Mapping | None):
        raise BattenError(f'limits must be like {{"rising": True}}, not {quoted(given)}.')
    limits = []
    for key, value in (given or {}).items():
        is_switch = isinstance(value, bool | np.bool_)
        if not LIMITS[one_of(key, LIMITS, "a limit")].valued:
            if not (is_switch or value is None or (isinstance(value, int) and value in (0, 1))):
                raise BattenError(f"The limit {key} is True or False, not {quoted(value)}.")
            limits += [Limit(key)] if value else []
        elif is_switch:
            raise BattenError(f"The limit {key} needs a number, not {value}.")
        elif value is not None:
            limits.append(Limit(key, finite_number(value, f"The limit {key}")))
    if any(limit.key == "radius" and limit.bound <= 0 for limit in limits):
        raise BattenError("The least radius must be above 0.")
    return tuple(limits)


def parse_limit(text: str) -> Limit:
    """A typed limit, such as `rising` or `y_max=100`."""
    name, equals, value = text.partition("=")
    key = one_of(name.strip().lower().replace("-", "_"), LIMITS, "a limit")
    if not LIMITS[key].valued and equals:
        raise BattenError(f"{quoted(text)}: the limit {key} takes no value.")
    if LIMITS[key].valued and not equals:
        raise BattenError(f"{quoted(text)} needs a value, as in {key}=2.5.")
    return parse_limits({key: parse_number(value) if equals else True})[0]


def bound_key(derivative: int, sign: int) -> str:
    """The key of the limit that bounds a derivative on one side by a value."""
    return next(k for k, v in LIMITS.items() if (v.derivative, v.sign) == (derivative, sign))


def least_radius(limits: Limits) -> float:
    """The radius of curvature that the limits ask for, or 0 if they ask for none."""
    return max((limit.bound for limit in limits if limit.kind.derivative is None), default=0.0)


def derivative_bounds(limits: Limits) -> dict[int, tuple[float, float]]:
    """The tightest lower and upper bound on each derivative that the limits concern."""
    bounds: dict[int, tuple[float, float]] = {}
    for limit in limits:
        if (k := limit.kind.derivative) is not None:
            low, high = bounds.get(k, (-math.inf, math.inf))
            bounds[k] = max(low, limit.bounds[0]), min(high, limit.bounds[1])
    return bounds


def segment_bounds(limits: Limits, knots: Floats, rises: Floats | None = None) -> dict[int, Floats]:
    """For each derivative that the limits concern, its lower and upper bound on every segment.

    `no_overshoot` needs the `rises` from node to node: S′ keeps their sign.
    """
    bounds: dict[int, Floats] = {}
    for limit in limits:
        if (k := limit.kind.derivative) is None or not (limit.kind.sign or rises is not None):
            continue
        if k not in bounds:
            bounds[k] = np.repeat([[-np.inf], [np.inf]], len(knots) - 1, axis=1)
        part = limit.segments(knots)
        low, high = bounds[k][:, part]
        if limit.kind.sign > 0:
            np.minimum(high, limit.bound, out=high)
        elif limit.kind.sign < 0:
            np.maximum(low, limit.bound, out=low)
        elif rises is not None:
            np.maximum(low, 0, out=low, where=rises[part] >= 0)
            np.minimum(high, 0, out=high, where=rises[part] <= 0)
    return bounds
