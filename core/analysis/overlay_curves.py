"""The active curve's overlays: the same nodes under other ends or methods."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from functools import reduce
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..arrays import EPSILON, NO_INDICES, Floats, Indices, all_finite
from ..document.curve import Curve
from ..document.overlays import OVERLAYS, spelling, variant
from ..errors import BattenError
from ..numerics import polynomials
from ..numerics.search import grid_minimum
from ..splines.interpolation.methods import METHODS
from ..splines.interpolation.rules import Rules
from ..splines.live.cached_shape import CachedShape, Extreme
from ..splines.live.curve import LiveCurve
from ..splines.live.difference import Difference, difference
from ..splines.live.segment_cache import SegmentCache
from ..splines.shapes.path import Shape, from_components
from ..splines.shapes.spline import Spline
from .evidence import Errors, errors_at, errors_leaving_out
from .measures import bending_energy, quick_caches
from .polynomial import Polynomial

if TYPE_CHECKING:  # the fits are left out of the editor's start-up
    from .refitting import Refitter

_TIP = 48  # segments, beyond which an end's effect is below 2⁻⁴⁸
_SAME = 1e-5  # of the height: a new fit that moves no node further is the active curve again


class Figures(NamedTuple):
    """What curves are compared by, in splined values. A path's derivatives are magnitudes."""

    bending_energy: float
    max_difference: float  # from the active curve; on a path, the distance at the same t
    at: float
    start_slope: float
    end_slope: float
    start_second: float
    end_second: float
    overshoot: float  # the furthest that any segment strays beyond its own two nodes' values


class OverlayCurve(ABC):
    """An overlay as a curve, with its difference from the active curve."""

    cached: CachedShape
    difference: CachedShape
    live: LiveCurve

    def __init__(self, key: str, name: str, smooth: bool) -> None:
        self.key, self.title = key, OVERLAYS[key].title if key else "Active curve"
        self.name = name  # as the command line spells it
        self.smooth = smooth  # a corner bends infinitely, which ∫S″² leaves out

    @property
    def is_chosen(self) -> bool:
        """Whether it has the active curve's own ends and method."""
        return False

    @property
    def is_active(self) -> bool:
        """Whether it is the active curve itself."""
        return self.is_chosen

    @property
    def rules(self) -> Rules | None:
        return self.live.rules

    def tips(self) -> list[CachedShape]:
        """The two ends of a long graph that is the active curve between them. Otherwise none.

        Each is a copy, and stays the same object until that end changes.
        """
        return []

    def errors_leaving_out(self, count: int) -> Errors:
        return errors_leaving_out(self.live, count)

    def values(self, x: Floats) -> Floats:
        """A graph's y at x."""
        return self.cached.shape.components[0](x)

    def distance(self, t: Floats) -> Floats:
        """How far a path lies from the active one at the same t."""
        return np.abs(self.difference.shape.position(t))

    @abstractmethod
    def follow(self, nodes: Indices, changed: list[range]) -> None:
        """Catches up after these nodes of the active curve moved and these segments changed."""

    def change_rules(self, curve: Curve, changed: list[range]) -> None:
        """Catches up after the active curve's ends or pins changed these segments."""
        self.follow(NO_INDICES, changed)

    def caches(self) -> list[SegmentCache]:
        """The caches that are read to draw it and to give its figures."""
        own, gap = self.cached, self.difference
        gaps = gap.envelopes() if len(gap.shape.components) == 1 else [gap.cache(_distances)]
        return [
            *own.envelopes(),
            *quick_caches(own),
            own.cache(_overshoots),
            *gaps,
            *quick_caches(gap)[:1],
        ]

    def figures(self) -> Figures:
        return figures_of(self.cached, None if self.is_active else _largest_gap(self.difference))


class ActiveCurve(OverlayCurve):
    """The active curve as a row of its own, where none of the overlays is it."""

    def __init__(self, curve: Curve, live: LiveCurve, others: list[OverlayCurve]) -> None:
        name = spelling(curve)
        if curve.is_constrained:
            name += " (constrained)"
        elif any(row.name == name for row in others):  # only a pin at an end tells them apart
            name += " (pinned)"
        super().__init__("", name, is_smooth(curve))
        self.cached = self.live = live

    @property
    def is_chosen(self) -> bool:
        return True

    def follow(self, nodes: Indices, changed: list[range]) -> None:
        """It is the curve that the others follow."""


class SplineOverlay(OverlayCurve):
    def __init__(self, key: str, curve: Curve, active: LiveCurve) -> None:
        own = variant(curve, key)
        super().__init__(key, _name(key, own), is_smooth(own))
        self._active, self._ends_tied = active, own.ends_tied
        self.cached = self.live = own.geometry.live(active.x, active.y, own.rules)
        self.difference = self._difference = Difference(self.live, active)
        self._tips: dict[bytes, CachedShape] = {}

    def tips(self) -> list[CachedShape]:
        spline, active = self.live.shape, self._active
        alike = self.live.rules.method == active.rules.method and not active.shape_differs
        if not (alike and isinstance(spline, Spline) and len(spline.x) > 4 * _TIP):
            return []
        last, before, self._tips = len(spline.x) - 1, self._tips, {}
        for part in (spline.between(0, _TIP), spline.between(last - _TIP, last)):
            key = part.x.tobytes() + part.rows.tobytes()
            self._tips[key] = before.get(key) or CachedShape(
                Spline(part.x.copy(), part.y.copy(), part.rows.copy())
            )
        return list(self._tips.values())

    @property
    def is_chosen(self) -> bool:
        return self.live.rules == self._active.rules and self._active is self._active.ordinary

    def follow(self, nodes: Indices, changed: list[range]) -> None:
        x, y = self._active.x, self._active.y
        if len(nodes):
            an_end = nodes[0] == 0 or nodes[-1] == len(y) - 1
            if an_end and self._ends_tied and y[0] != y[-1]:
                raise BattenError("A periodic curve cannot follow ends that have parted.")
            changed = changed + self.live.move(nodes, x[nodes], y[nodes])
        self._difference.follow(changed)

    def change_rules(self, curve: Curve, changed: list[range]) -> None:
        own = variant(curve, self.key)
        self.name, self.smooth = _name(self.key, own), is_smooth(own)
        self._difference.follow(changed + self.live.change_rules(own.rules))


class RefittedOverlay(OverlayCurve):
    """An overlay on the active curve's knots, but with the heights that fit its data best."""

    def __init__(self, key: str, curve: Curve, active: LiveCurve, refitter: "Refitter") -> None:
        super().__init__(key, "", smooth=True)
        self._active, self._refitter = active, refitter
        self._fitted_for: object = None
        self.change_rules(curve, [])

    @property
    def is_chosen(self) -> bool:
        return self.live.rules == self._active.rules and self._active is self._active.ordinary

    @property
    def is_active(self) -> bool:
        pairs = zip(self.live.shape.components, self._active.shape.components, strict=True)
        return self.is_chosen and all(
            np.abs(own.y - other.y).max() <= _SAME * np.ptp(other.y) for own, other in pairs
        )

    def follow(self, nodes: Indices, changed: list[range]) -> None:
        own, active = self._own, self._active
        if self._fitted_for != (wanted := (own.rules, self._refitter.state)):
            self.cached = self.live = own.geometry.live(*self._refitter.nodes(own), own.rules)
            self._fitted_for = wanted
        # A path's parameter has moved with its nodes, so it is taken back to the active one's.
        shape, knots = self.live.shape, active.parameters
        stretch = shape.widths() / np.diff(knots)
        parts = [
            replace(part, x=knots, rows=polynomials.stretched(part.rows, stretch))
            for part in shape.components
        ]
        self.difference = CachedShape(difference(from_components(parts), active.shape))

    def change_rules(self, curve: Curve, changed: list[range]) -> None:
        self._own = variant(curve, self.key)
        self.name, self.smooth = _name(self.key, self._own), is_smooth(self._own)
        self.follow(NO_INDICES, changed)


class PolynomialOverlay(OverlayCurve):
    def __init__(self, active: LiveCurve, refitter: "Refitter | None") -> None:
        super().__init__("polynomial", "polynomial", smooth=True)
        self._active, self._refitter = active, refitter
        self.follow(NO_INDICES, [])

    def follow(self, nodes: Indices, changed: list[range]) -> None:
        y = self._refitter.polynomial_heights() if self._refitter else self._active.y
        self._polynomial = Polynomial(self._active.x, y)
        fine = self._polynomial.as_spline()
        if not all_finite(fine.rows):
            raise BattenError("The single polynomial overflows on these nodes.")
        self.cached = CachedShape(fine)
        active = self._active.shape.components[0]
        self.difference = CachedShape(
            difference(fine, active.on_knots(np.union1d(fine.x, active.x)))
        )

    def values(self, x: Floats) -> Floats:
        return self._polynomial(x)

    @property
    def rules(self) -> None:
        return None

    def errors_leaving_out(self, count: int) -> Errors:
        exact = self._polynomial
        inner = np.setdiff1d(np.arange(1, len(exact.x) - 1), list(self._active.rules.pins))
        return errors_at(exact.x[inner], exact.left_out_misses()[inner])

    def figures(self) -> Figures:
        exact = self._polynomial
        ends = (float(value) for k in (1, 2) for value in exact(exact.x[[0, -1]], k))
        overshoot = _overshoot_between(self.cached, exact.x)
        return Figures._make(
            [exact.bending_energy(), *_largest_gap(self.difference), *ends, overshoot]
        )


def overlay_curve(
    key: str, curve: Curve, active: LiveCurve, refitter: "Refitter | None"
) -> OverlayCurve:
    """With a `refitter`, it is fitted anew. The ordinary spline never is."""
    if key == "polynomial":
        return PolynomialOverlay(active, refitter)
    if refitter and key != "ordinary":
        return RefittedOverlay(key, curve, active, refitter)
    return SplineOverlay(key, curve, active)


def _name(key: str, curve: Curve) -> str:
    return key if key == "ordinary" else spelling(curve)


def is_smooth(curve: Curve) -> bool:
    """Whether the slope never jumps."""
    has_corner = any(pin.is_corner for pin in curve.pins.values())
    return METHODS[curve.method].continuity > 0 and not has_corner


def figures_of(curve: CachedShape, gap: Extreme | None = None) -> Figures:
    """A curve's figures. `gap` is its largest difference from the active one, if it is another."""
    shape = curve.shape
    ends: list[float] = []
    for derivative in (1, 2):
        parts = [at_the_ends(part, derivative) for part in shape.components]
        ends += parts[0] if len(parts) == 1 else map(math.hypot, *parts)
    if isinstance(curve, LiveCurve) and curve.shape_differs:
        overshoot = _overshoot_between(curve, curve.parameters)
    else:
        overshoot = max(curve.cache(_overshoots).greatest().value, 0.0)
    gap = gap or Extreme(0.0, float(shape.knots[0]))
    return Figures._make([bending_energy(curve), *gap, *ends, overshoot])


def at_the_ends(spline: Spline, derivative: int) -> list[float]:
    """A derivative at the first knot and at the last, where mere rounding is given as 0."""
    h, last, size = spline.x.item(-1) - spline.x.item(-2), 0.0, 0.0
    for power in range(3, derivative - 1, -1):
        term = spline.rows.item(power, -1) * math.perm(power, derivative)
        last, size = last * h + term, size * h + abs(term)
    first = spline.rows.item(derivative, 0) * polynomials.FACTORIALS[derivative]
    return [first, 0.0 if abs(last) < 8 * EPSILON * size else last]


def _largest_gap(difference: CachedShape) -> Extreme:
    shape = difference.shape
    if len(shape.components) == 1:
        low, high = difference.value_range()
        value, at = difference.extreme(+1 if high >= -low else -1)
        return Extreme(abs(value), at)
    gaps = difference.cache(_distances)
    value, segment = gaps.greatest()
    start, stop = shape.knots[segment : segment + 2]
    return Extreme(value, float(start + gaps.values[1, segment] * (stop - start)))


def _distances(shape: Shape, part: slice) -> list[Floats]:
    """The largest |z| on each segment, and how far along the segment it lies."""
    z = shape.in_plane(part)
    middles = np.full(z.shape[1], 0.5)
    found = grid_minimum(lambda t: -np.abs(polynomials.horner(z, t)), middles, 0.5, (0, 1), 17, 6)
    return [-found.cost, found.at]


def _overshoot_between(curve: CachedShape, nodes: Floats) -> float:
    """The largest overshoot between consecutive nodes, which may have other knots between them."""
    at, found = curve.shape.knots.searchsorted(nodes), [0.0]
    for spline, envelope in zip(curve.shape.components, curve.envelopes(), strict=True):
        (low, high), y = envelope.values, spline.y[at]
        above = np.maximum.reduceat(high, at[:-1]) - np.maximum(y[:-1], y[1:])
        below = np.minimum(y[:-1], y[1:]) - np.minimum.reduceat(low, at[:-1])
        furthest = max(above.max(), below.max())
        found.append(furthest if furthest > 1e-9 * np.ptp(y) else 0.0)
    return float(max(found))


def _overshoots(shape: Shape, part: slice) -> list[Floats]:
    found = []
    for spline in shape.components:
        rows = spline.rows[:, part]
        values = polynomials.horner(rows, polynomials.turning_points(rows, shape.widths(part)))
        found += [np.maximum.reduce(values) - np.maximum(values[0], values[-1])]
        found += [np.minimum(values[0], values[-1]) - np.minimum.reduce(values)]
    return [reduce(np.maximum, found)]
