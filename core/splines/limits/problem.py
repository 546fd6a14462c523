"""What a curve must do, segment by segment, in units that make its nodes about 1 apart."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Mask
from ...numerics import polynomials
from ...numerics.quadratic import TOLERANCE
from ..interpolation.methods import METHODS
from ..interpolation.rules import Rules
from ..shapes.spline import Spline
from .checking import broken_segments
from .limit import Limit, derivative_bounds, least_radius, segment_bounds
from .requirements import Requirements

ROUNDING = TOLERANCE / 5
"""Values that differ by this share of their size are taken as equal."""


class Problem:
    """The ordinary spline, and the requirements on it.

    Arrays have a column for each segment. Those of two rows are for its left and its right end,
    and those of four for S, S′, S″ and S‴.
    """

    def __init__(self, ordinary: Spline, rules: Rules, requirements: Requirements) -> None:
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
        for k, bounds in segment_bounds(requirements.limits, ordinary.x, self.rise).items():
            origin = 0.0 if k else y[:-1]  # S is measured from each segment's first node
            self.low[k], self.high[k] = (bounds - origin) / self.units[k]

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
            size[3] = np.maximum(size[3], np.minimum(np.abs(self.low[3]), np.abs(self.high[3])))
        return size

    @cached_property
    def straight(self) -> Mask:
        """The segments that are asked to be straight, and those that the limits leave no choice.

        A solver would meet the latter as inequalities that pinch, and might call them infeasible.
        """
        near = ROUNDING * self.size[1]
        straight = (self.chord - self.low[1] <= near) | (self.high[1] - self.chord <= near)
        if 0 in self.bounds.get(2, ()):  # three nodes in line, under convex or concave
            joined = self.smooth | ~np.isnan(self.slope)
            in_line = joined & (np.abs(self.slope_change) <= near)
            straight |= in_line.any(axis=0)
        straight[list(self.requirements.straight)] = True
        return straight

    @cached_property
    def known_slope(self) -> Floats:
        """The slopes that are given, or left no choice by a straight neighbour or by the limits."""
        low, high, chord = (np.array([row] * 2) for row in (self.low[1], self.high[1], self.chord))
        low, high = np.maximum(low, across(low)), np.minimum(high, across(high))
        y = self.rise * [[0], [1]]
        forced = np.where((y == self.low[0]) | (y == self.high[0]), 0.0, np.nan)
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

    def jump_bounds(self, derivative: int) -> tuple[float, float]:
        """How far a derivative may jump at a pin or a corner.

        A jump makes the next derivative infinite, with its sign, and the one after with both.
        """
        free = (-np.inf, np.inf)
        if self.bounds.get(derivative + 2, free) != free:
            return 0.0, 0.0
        low, high = self.bounds.get(derivative + 1, free)
        return (low if low == -np.inf else 0.0), (high if high == np.inf else 0.0)


def across(ends: NDArray[Any]) -> NDArray[Any]:
    """For each end of each segment, the neighbour's value at the same node. It wraps round."""
    left, right = ends
    before, after = np.concatenate([right[-1:], right[:-1]]), np.concatenate([left[1:], left[:1]])
    return np.array([before, after])
