"""What a curve must do, segment by segment, in units that make its nodes about 1 apart."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Indices, Mask
from ...numerics import polynomials
from ...numerics.quadratic import TOLERANCE
from ..interpolation.methods import METHODS
from ..interpolation.rules import Rules
from ..shapes.spline import Spline
from .checking import blur, broken_segments
from .limit import Limit, derivative_bounds, least_radius
from .requirements import Requirements

ROUNDING = TOLERANCE / 5
"""Values that differ by this share of their size are taken as equal."""

_VAST = 1e100  # a bound beyond this is as good as infinite, and would overflow
_FREE = np.array([-np.inf, np.inf])[:, None]


class Need(NamedTuple):
    """The nodes from this one on make a limit's quantity reach this value, past its bound."""

    limit: Limit
    node: int
    value: float


class Reach(NamedTuple):
    """A limit's two bounds on each segment, and the t between which they hold there."""

    derivative: int
    bounds: Floats
    first: Floats
    last: Floats


class Problem:
    """The ordinary spline, and the requirements on it.

    Arrays have a column for each segment. Those of two rows are for its left and its right end,
    and those of four for S, S′, S″ and S‴. `low` and `high` hold on the whole of a segment, and
    `reaches` has the bounds that hold on parts of segments.
    """

    def __init__(self, ordinary: Spline, rules: Rules, requirements: Requirements) -> None:
        if rules.periodic:
            period = ordinary.x.item(0), ordinary.x.item(-1)
            limits = tuple(limit.in_period(*period) for limit in requirements.limits)
            requirements = replace(requirements, limits=limits)
        self.ordinary, self.rules, self.requirements = ordinary, rules, requirements
        self.count, self.periodic = len(ordinary.x) - 1, rules.periodic
        self.jerk, self.radius = requirements.least == "jerk", least_radius(requirements.limits)
        widths, y = ordinary.widths(), ordinary.y
        x_unit = float(widths.mean())
        y_unit = float(np.ptp(y) or np.abs(ordinary.rows[1] * widths).max() or 1.0)
        self.units = np.array([y_unit, *[1 / x_unit] * 3]).cumprod()
        self.h, self.rise = widths / x_unit, np.diff(y) / y_unit
        self.chord = self.rise / self.h
        self._read_rules()

        self.bounds = derivative_bounds(requirements.limits)
        self.low, self.high = np.full((4, self.count), -np.inf), np.full((4, self.count), np.inf)
        self.reaches: list[Reach] = []
        self.need: Need | None = None
        with np.errstate(over="ignore"):
            for limit in sorted(requirements.limits, key=lambda each: each.kind.derivative or 0):
                if (k := limit.kind.derivative) is not None:
                    self._read_limit(limit, k)

    def _read_limit(self, limit: Limit, k: int) -> None:
        x, y = self.ordinary.x, self.ordinary.y
        bounds = limit.bounds_for(self.rise) - (0.0 if k else y[:-1])  # S is from each first node
        if limit.kind.sign and k <= self.count:
            bounds += limit.kind.sign * self._room_for_nodes(limit, k)
        bounds = (bounds / self.units[k]).clip([[-np.inf], [-_VAST]], [[_VAST], [np.inf]])
        bounds = np.where(np.abs(bounds) > _VAST, _FREE, bounds)
        whole, h = np.True_, np.diff(x)
        for inside, first, last in () if limit.is_everywhere else limit.parts(x):
            first, last = first / h, last / h
            covered = (first == 0) & (last == 1)
            whole = covered if whole is np.True_ else whole | covered
            if (partly := inside & ~covered).any():
                self.reaches.append(Reach(k, np.where(partly, bounds, _FREE), first, last))
        np.maximum(self.low[k], bounds[0], out=self.low[k], where=whole)
        np.minimum(self.high[k], bounds[1], out=self.high[k], where=whole)

    def _room_for_nodes(self, limit: Limit, k: int) -> Floats | float:
        """What a bound must give if rounding alone puts the nodes past it. More sets `need`.

        Between k + 1 nodes, the k-th derivative somewhere equals k! times their divided difference.
        """
        x, values = self.ordinary.x, self.ordinary.y
        for order in range(1, k + 1):
            values = order * np.diff(values) / (x[order:] - x[:-order])
        count, sign = len(values), limit.kind.sign
        inside = np.any([(a <= x[:count]) & (x[k:] <= b) for a, b in limit.spans], axis=0)
        over = np.where(inside, sign * (values - limit.bound), -np.inf)
        if not over.max() > 0:
            return 0.0
        sizes = self.size[k].take(np.arange(count), mode="clip") * self.units[k]
        over -= TOLERANCE / 4 * sizes + 4 * np.spacing(np.abs(values))
        room = (
            np.zeros(len(x) - 1) + (blur(self.ordinary, slice(None), k) if limit.bound else 0) / 2
        )
        if (past := over > room.take(np.arange(count), mode="clip") / 2).any():
            i = int(np.where(past, sign * values, -np.inf).argmax())
            self.need = self.need or Need(limit, i, float(values[i]))
        return room if over.max() > 0 else 0.0

    def bounds_at(self, k: int, segments: Indices, t: Floats) -> Floats:
        """The lower and upper bounds on derivative k, at a row of t on each of these segments."""
        bounds = np.array([self.low[k], self.high[k]])[:, segments, None].repeat(t.shape[1], axis=2)
        for derivative, own, first, last in self.reaches:
            if derivative == k:
                first, last = first[segments, None], last[segments, None]
                inside = (first < t) & (t < last) if k == 3 else (first <= t) & (t <= last)
                np.maximum(bounds[0], own[0, segments, None], out=bounds[0], where=inside)
                np.minimum(bounds[1], own[1, segments, None], out=bounds[1], where=inside)
        return bounds

    @cached_property
    def end_bounds(self) -> Floats:
        """The lower and the upper bounds just inside each end: (2, 4, 2, segments)."""
        bounds = np.array([self.low, self.high])[:, :, None].repeat(2, axis=2)
        for k, own, first, last in self.reaches:
            at_ends = np.array([first == 0, last == 1]) & (first < last)
            np.maximum(bounds[0, k], own[0], out=bounds[0, k], where=at_ends)
            np.minimum(bounds[1, k], own[1], out=bounds[1, k], where=at_ends)
        return bounds

    @cached_property
    def breaks(self) -> Floats:
        """A row for each segment, of the t inside it at which a stretch ends, filled up with 1."""
        ends = [t for reach in self.reaches for t in (reach.first, reach.last)]
        for limit in self.requirements.limits:
            if limit.kind.derivative is None and not limit.is_everywhere:
                h = self.ordinary.widths()
                ends += [u / h for part in limit.parts(self.ordinary.x) for u in part[1:]]
        if not ends:
            return np.empty((self.count, 0))
        t = np.sort(np.where(np.transpose(ends) > 0, np.transpose(ends), 1))
        t[:, 1:][t[:, 1:] == t[:, :-1]] = 1
        t.sort()
        return t[:, : (t < 1).sum(axis=1).max()]

    def with_limits(self, limits: Iterable[Limit]) -> "Problem":
        return Problem(self.ordinary, self.rules, replace(self.requirements, limits=tuple(limits)))

    def _read_rules(self) -> None:
        """Finds the `slope` and the `second` derivative that are given at each end, or NaN.

        A node's `continuity` is the highest derivative that may not jump there: −1 at an open end.
        """
        n, rules = self.count, self.rules
        self.slope, self.second = np.full((2, 2, n), np.nan)
        self.continuity = np.full(n + 1, METHODS[rules.method].continuity)
        for side, end in enumerate((rules.start, rules.end)):
            if end.values and side * n not in rules.pins:
                given, k = (self.slope, 1) if end.kind == "slope" else (self.second, 2)
                given[side, -side] = end.value / self.units[k]
        for node in sorted(rules.pins, reverse=True):  # so that at a seam, node 0 overrules node n
            pin = rules.pins[node]
            places = (0, n) if self.periodic and node in (0, n) else (node,)
            for i in places:
                self.continuity[i] = 0 if pin.is_corner else 2 if self.jerk else 1
                for side, segment in enumerate((i, i - 1)):
                    if 0 <= segment < n:
                        slope = pin.side(after=side == 0) or (np.nan,)
                        self.slope[side, segment] = slope[0] / self.units[1]
        if not self.periodic:
            self.continuity[[0, n]] = -1

    @cached_property
    def smooth(self) -> Mask:
        """Whether S′ is continuous at each end of each segment."""
        return np.array([self.continuity[:-1], self.continuity[1:]]) > 0

    @cached_property
    def slope_change(self) -> Floats:
        """How much the slope grows across each end: from chord to chord, or to a given slope."""
        beside = np.where(self.smooth, across(np.array([self.chord] * 2)), self.chord)
        return (np.where(np.isnan(self.slope), beside, self.slope) - self.chord) * [[-1], [1]]

    @cached_property
    def size(self) -> Floats:
        """The size of each derivative, against which tolerances are set.

        It is smaller on a wide segment, where an error in a derivative adds up over more x.
        """
        second = np.abs(self.slope_change / (self.h + across(np.array([self.h] * 2)))).max()
        overall = np.array([1.0, np.abs(self.chord).max(), second, np.inf])
        overall = np.maximum(overall, 1 / self.h.sum() ** np.arange(4))
        size = np.minimum(overall[:, None], self.h ** -np.arange(4.0)[:, None])
        if 3 in self.bounds:  # where a bound on S‴ matters, S‴ is as large as it
            least = min(abs(e.bound) for e in self.requirements.limits if e.kind.derivative == 3)
            size[3] = np.maximum(size[3], min(least / self.units.item(3), _VAST))
        return size

    @cached_property
    def straight(self) -> Mask:
        """The segments that are asked to be straight, and those that the limits leave no choice.

        A solver would meet the latter as inequalities that pinch, and might call them infeasible.
        """
        near = ROUNDING * self.size[1]
        straight = (self.chord - self.low[1] <= near) | (self.high[1] - self.chord <= near)
        for signed in (self.low[2] == 0, self.high[2] == 0) if 2 in self.bounds else ():
            # Three nodes in line, under convex or concave.
            joined = self.smooth & across(np.array([signed] * 2)) | ~np.isnan(self.slope)
            straight |= signed & (joined & (np.abs(self.slope_change) <= near)).any(axis=0)
        straight[list(self.requirements.straight)] = True
        return straight

    @cached_property
    def known_slope(self) -> Floats:
        """The slopes that are given, or left no choice by a straight neighbour or by the limits."""
        (floor, low), (ceiling, high) = self.end_bounds[:, :2]
        low, high = np.maximum(low, across(low)), np.minimum(high, across(high))
        y, chord = self.rise * [[0], [1]], np.array([self.chord] * 2)
        on_floor, on_ceiling = y == floor, y == ceiling
        forced = np.where(
            on_floor & across(on_floor) | on_ceiling & across(on_ceiling), 0.0, np.nan
        )
        forced = np.where(low == high, low, forced)
        straight = np.array([self.straight] * 2)
        forced = np.where(across(straight), across(chord), np.where(straight, chord, forced))
        return np.where(np.isnan(self.slope) & self.smooth, forced, self.slope)

    def broken(self) -> Mask:
        """The segments on which the ordinary spline does not do what is required."""
        smooth = self.rules.method == "spline" and not self.rules.pins
        broken = broken_segments(self.ordinary, self.requirements.limits, smooth) | self.jerk
        asked = list(self.requirements.straight)
        broken[asked] |= self.ordinary.rows[2:, asked].any(axis=0)
        return broken

    @cached_property
    def ordinary_seconds(self) -> Floats:
        """S″ of the ordinary spline at both ends of each segment."""
        rows = polynomials.differentiate(self.ordinary.rows, 2)
        return np.array([rows[0], polynomials.horner(rows, self.ordinary.widths())]) / self.units[2]

    def jump_bounds(self, derivative: int) -> Floats:
        """How far down and how far up a derivative may jump, at each segment's right end.

        A jump makes the next derivative infinite, with its sign, and the one after with both.
        """
        bounded = np.zeros((2, self.count), bool)
        for limit in self.requirements.limits if self.rules.pins else ():
            above = (limit.kind.derivative or 0) - derivative
            if above > 0:
                sides = [[above > 1 or limit.kind.sign < 0], [above > 1 or limit.kind.sign > 0]]
                x = self.ordinary.x
                inside = limit.surrounds(x[1:])
                inside[-1] |= limit.surrounds(x[:1])[0]
                bounded |= sides & inside
        return np.where(bounded, 0.0, _FREE)


def across(ends: NDArray[Any]) -> NDArray[Any]:
    """For each end of each segment, the neighbour's value at the same node. It wraps round."""
    left, right = ends
    before, after = np.concatenate([right[-1:], right[:-1]]), np.concatenate([left[1:], left[:1]])
    return np.array([before, after])
