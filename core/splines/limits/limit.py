"""A limit as a value, and the table of the kinds of limit."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, finite_number
from ...errors import BattenError, one_of, quoted
from ...numerals import parse_iso_date, parse_number, rounded, shortest
from ..axes import Axes, Axis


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
_DATE = re.compile(r"\d{4}-\d\d-\d\d")


class Part(NamedTuple):
    """The segments that reach into a span, and its ends on each, from the segment's start."""

    inside: Mask
    first: Floats
    last: Floats


@dataclass(frozen=True)
class Limit:
    """A bound on one quantity of a curve, and the stretch of x on which it holds.

    `key` is its row of `LIMITS`, which names the quantity and the side that is bounded.
    The `stretch` includes its ends, and either may be infinite. One whose start lies above its end
    wraps round: it holds from its start to the last node, and from the first node to its end.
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

    def bounds_for(self, rises: Floats) -> Floats:
        """Its `bounds` on segments that rise so much from node to node, as two rows."""
        if self.kind.sign:
            return np.array(self.bounds)[:, None].repeat(len(rises), axis=1)
        return np.where([rises >= 0, rises <= 0], 0.0, [[-np.inf], [np.inf]])

    @property
    def is_everywhere(self) -> bool:
        return self.stretch == WHOLE_CURVE

    @property
    def spans(self) -> tuple[tuple[float, float], ...]:
        """The intervals of x on which it holds, in order: two if its stretch wraps round."""
        start, stop = self.stretch
        return ((start, stop),) if start <= stop else ((-math.inf, stop), (start, math.inf))

    def parts(self, knots: Floats, segments: slice | Indices = slice(None)) -> Iterator[Part]:
        """What each of its spans covers of these segments.

        A span that only touches a segment does not count there, since the node may be a corner.
        """
        left, right = knots[:-1][segments], knots[1:][segments]
        for start, stop in self.spans:
            start, stop = max(start, knots[0]), min(stop, knots[-1])
            first, last = (np.minimum(np.maximum(x, left), right) - left for x in (start, stop))
            inside = (left <= start) & (start <= right) if start == stop else first < last
            yield Part(inside, first, last)

    def surrounds(self, x: Floats) -> Mask:
        """Whether it holds on both sides of each x."""
        return np.any([(start < x) & (x < stop) for start, stop in self.spans], axis=0)

    def in_period(self, first: float, last: float) -> "Limit":
        """The same limit of a periodic curve, with its stretch moved into this period."""
        (start, stop), period = self.stretch, last - first
        if not math.isfinite(start + stop) or first <= min(start, stop) <= max(start, stop) <= last:
            return self
        if stop - start >= period:
            return replace(self, stretch=WHOLE_CURVE)
        start, stop = (
            x if first <= x <= last else first + (x - first) % period for x in (start, stop)
        )
        return replace(self, stretch=(start, stop))

    def title(self, digits: int = 6, x_axis: Axis | None = None) -> str:
        """The limit in symbols, such as "S ≤ 100", or "Rising from 30 to 55"."""
        kind, axis = self.kind, x_axis or Axis()
        text = f"{kind.title} {rounded(self.bound, digits)}" if kind.valued else kind.title
        start, stop = (axis.short_text(x, 12) if math.isfinite(x) else "" for x in self.stretch)
        if start and stop:
            return f"{text} at {start}" if start == stop else f"{text} from {start} to {stop}"
        return f"{text} from {start} on" if start else f"{text} up to {stop}" if stop else text


Limits = tuple[Limit, ...]
GivenLimits = Mapping[str, float | None] | Sequence[Mapping[str, float | None]]


def splined_limits(limits: Limits, axes: Axes, period: tuple[float, float] | None = None) -> Limits:
    """The limits in splined values. `period` has the first and last splined x of a periodic curve.

    Of the bounds, only those on S are true values. The others are given as splined ones.
    """
    found = []
    for limit in limits:
        bound = axes.y.level(limit.bound) if limit.kind.derivative == 0 else limit.bound
        start, stop = (axes.x.level(x) if math.isfinite(x) else x for x in limit.stretch)
        splined = Limit(limit.key, bound, (start, stop))
        found.append(splined.in_period(*period) if period else splined)
    return tuple(found)


def limit_with_key(limits: Limits, key: str) -> Limit | None:
    """The limit of this kind, if there is one."""
    return next((limit for limit in limits if limit.key == key), None)


def parse_limits(given: GivenLimits | None) -> Limits:
    """A caller's limits, checked: a mapping by their keys, or a list of such mappings.

    A limit that takes no value is given as True. `from` and `to` are the stretch of x on which
    all the limits of their mapping hold.
    """
    mappings = () if given is None else (given,) if isinstance(given, Mapping) else given
    if not (isinstance(mappings, list | tuple) and all(isinstance(m, Mapping) for m in mappings)):
        raise BattenError(
            f'limits must be like {{"rising": True}}, or a list of such, not {quoted(given)}.'
        )
    return tuple(limit for mapping in mappings for limit in _parse_mapping(dict(mapping)))


def _parse_mapping(given: dict[str, float | None]) -> list[Limit]:
    start, stop = (
        open_end if (x := given.pop(end, None)) in (None, open_end) else finite_number(x, name)
        for end, name, open_end in (
            ("from", "A limit's “from”", -math.inf),
            ("to", "A limit's “to”", math.inf),
        )
    )
    if not given and (start, stop) != WHOLE_CURVE:
        raise BattenError('A stretch needs a limit, as in {"y_max": 40, "from": 30, "to": 55}.')
    limits = []
    for key, value in given.items():
        is_switch = isinstance(value, bool | np.bool_)
        if not LIMITS[one_of(key, LIMITS, "a limit")].valued:
            if not (is_switch or value is None or (isinstance(value, int) and value in (0, 1))):
                raise BattenError(f"The limit {key} is True or False, not {quoted(value)}.")
            limits += [Limit(key, 0.0, (start, stop))] if value else []
        elif is_switch:
            raise BattenError(f"The limit {key} needs a number, not {value}.")
        elif value is not None:
            limits.append(Limit(key, finite_number(value, f"The limit {key}"), (start, stop)))
    if any(limit.key == "radius" and limit.bound <= 0 for limit in limits):
        raise BattenError("The least radius must be above 0.")
    return limits


def check_stretches(limits: Limits, periodic: bool) -> None:
    """Refuses a stretch that was given backwards, unless the curve is periodic and it wraps."""
    for limit in limits:
        start, stop = limit.stretch
        if start > stop and not periodic:
            raise BattenError(
                f"The stretch of the limit {limit.key} runs backwards, from {shortest(start)} to "
                f"{shortest(stop)}. Give the lower x first: only on a periodic curve can it wrap."
            )


def parse_limit(text: str) -> Limit:
    """A typed limit, such as `rising`, `y_max=100`, or on a stretch of x `y_max=40@30:55`."""
    rule, at, stretch = text.partition("@")
    name, equals, value = rule.partition("=")
    key = one_of(name.strip().lower().replace("-", "_"), LIMITS, "a limit")
    if not LIMITS[key].valued and equals:
        raise BattenError(f"{quoted(text)}: the limit {key} takes no value.")
    if LIMITS[key].valued and not equals:
        raise BattenError(f"{quoted(text)} needs a value, as in {key}=2.5.")
    # A time of day has colons too, so between dates the separator is the one before a date.
    ends = re.split(r":(?=\s*\d{4}-\d\d-)|:$|^:" if _DATE.search(stretch) else ":", stretch)
    if at and len(ends) != 2:
        raise BattenError(
            f"{quoted(text)}: write the stretch as FROM:TO, as in {rule}@30:55. "
            "Either end may be empty."
        )
    start, stop = map(_parse_end, ends if at else ("", ""))
    bound = parse_number(value) if equals else True
    return parse_limits({key: bound, "from": start, "to": stop})[0]


def _parse_end(text: str) -> float | None:
    if not text.strip():
        return None
    return parse_iso_date(text) if _DATE.search(text) else parse_number(text)


def bound_key(derivative: int, sign: int) -> str:
    """The key of the limit that bounds a derivative on one side by a value."""
    return next(k for k, v in LIMITS.items() if (v.derivative, v.sign) == (derivative, sign))


def least_radius(limits: Limits) -> float:
    """The radius of curvature that the limits ask for, or 0 if they ask for none."""
    return max((limit.bound for limit in limits if limit.kind.derivative is None), default=0.0)


def derivative_bounds(limits: Limits) -> dict[int, tuple[float, float]]:
    """The tightest lower and upper bound that the limits put on each derivative, anywhere."""
    bounds: dict[int, tuple[float, float]] = {}
    for limit in limits:
        if (k := limit.kind.derivative) is not None:
            low, high = bounds.get(k, (-math.inf, math.inf))
            bounds[k] = max(low, limit.bounds[0]), min(high, limit.bounds[1])
    return bounds
