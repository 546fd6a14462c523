"""A graph's points grouped by x, and scaled so that no fit overflows."""

import math

import numpy as np

from ....arrays import NO_INDICES, Floats
from ....errors import BattenError
from ....progress import Progress
from ...interpolation.ends import PERIODIC, End, clamped
from ...interpolation.graph import solve_graph
from ...interpolation.rules import Rules
from ...limits.limit import Limit, Limits, least_radius, limit_with_key
from ...limits.requirements import Requirements
from ...limits.solving import constrain
from ...points import Points
from ..adaptive import Estimate
from ..basis import end_slopes, knot_values
from ..estimation import CheckedEstimate, checked_estimate
from ..fitter import FittedCurve, Fitter, binary_unit
from ..noise import FEWEST_POINTS, estimate_noise
from ..requirements import GraphRequirements
from ..smoother import Smoother
from .conditions import Conditions
from .turns import limits_against_overshoot


class GroupedData:
    """The distinct x in ascending order, in units of `x_unit`.

    On a periodic graph the last group is the first again, one period on, and shares its points.
    """

    def __init__(self, fitter: Fitter[GraphRequirements], opened: bool = False) -> None:
        self.fitter, self.axes = fitter, fitter.requirements.axes
        self.periodic = fitter.requirements.periodic and not opened
        x, y = fitter.splined
        if len(x) < 2 or x.min() == x.max():
            raise BattenError("A fit needs points at 2 or more different x. Add some points.")
        self.x_unit, self.y_unit = binary_unit(x), binary_unit(y)
        self.order = np.argsort(x, kind="stable")
        ascending = x[self.order] / self.x_unit
        self._starts = np.flatnonzero(np.diff(ascending, prepend=-np.inf))
        self.x = ascending[self._starts]
        self.true_x = fitter.points.x[self.order[self._starts]]
        self.index = self.x.searchsorted(x / self.x_unit)  # each point's group
        self._open_seam = self.periodic and self._extend_to_period()

    def aggregated(self, values: Floats, combine: np.ufunc) -> Floats:
        """The values of each group's points, combined."""
        totals = combine.reduceat(values[self.order], self._starts)
        if self._open_seam:
            return np.append(totals, totals[0])
        if self.periodic:
            totals[[0, -1]] = combine(totals[0], totals[-1])
        return totals

    def ascending(self) -> tuple[Floats, Floats, Floats]:
        """Every point's x, y and uncertainty, scaled, in the order of x."""
        (x, y), i = self.fitter.splined, self.order
        return x[i] / self.x_unit, y[i] / self.y_unit, self.fitter.sigma[i]

    def known_noise(self) -> float:
        """The noise at an uncertainty of 1, in units of `y_unit`, or 0 if it is to be estimated."""
        known = self.fitter.requirements.absolute_sigma and self.fitter.points.sigma is not None
        return known * self.fitter.sigma_unit / self.y_unit

    def estimate(self, progress: Progress) -> CheckedEstimate | None:
        """The best guess at the function, or None if the points are too few."""
        x, y, relative = self.ascending()
        if len(x) < FEWEST_POINTS or len(self.x) < 3:
            return None
        ends, known = self.x[[0, -1]], self.known_noise()
        memo = self.fitter.memo
        if "estimate" not in memo:
            memo["estimate"] = checked_estimate(
                x, y, relative, known, ends, self.periodic, progress
            )
        return memo["estimate"]

    def estimate_within_conditions(self, progress: Progress) -> Estimate:
        """The nearest estimate that meets the conditions, for points that have one."""
        checked, conditions, memo = self.estimate(progress), self.conditions(), self.fitter.memo
        assert checked
        if conditions and self.fitter.limits not in memo:
            x = self.ascending()[0]
            memo[self.fitter.limits] = conditions.nearest(checked.estimate, x, checked.noise.sigma)
        return memo[self.fitter.limits] if conditions else checked.estimate

    def means(self) -> tuple[Floats, Floats]:
        """Each group's weighted mean y, in units of `y_unit`, and its weight."""
        y, weights = self.fitter.splined[1] / self.y_unit, self.fitter.sigma**-2.0
        totals = self.aggregated(weights, np.add)
        means = self.aggregated(weights * y, np.add) / totals
        if self.periodic:
            totals[[0, -1]] /= 2
        return means, totals

    def smoother(self) -> Smoother:
        means, weights = self.means()
        off = (self.fitter.splined[1] / self.y_unit - means[self.index]) / self.fitter.sigma
        return Smoother(
            self.x,
            means[None],
            weights,
            len(off),
            float(off @ off),
            self.periodic,
            NO_INDICES,
            self.x_unit,
            self.fitter.sigma_unit,
        )

    def conditions(self) -> Conditions | None:
        """What the curve must meet exactly, in scaled units, if there is anything."""
        asked = self.fitter.requirements
        limits = tuple(
            Limit(limit.key, self._scaled(limit.bound, k), (a / self.x_unit, b / self.x_unit))
            for limit in self.fitter.limits
            if (k := limit.kind.derivative) is not None
            for a, b in limit.spans
        )
        limits = tuple(
            each
            for limit in limits
            for each in ((limit,) if limit.kind.sign else self._against_overshoot(limit))
        )
        start, end = (
            End(e.kind, tuple(self._scaled(v, 1 if e.kind == "slope" else 2) for v in e.values))
            if e and not self.periodic
            else None
            for e in (asked.start, asked.end)
        )
        through = np.array(self.axes.splined(asked.through)) / [[self.x_unit], [self.y_unit]]
        size = np.ptp(self.fitter.splined[1] / self.y_unit) or 1.0
        found = Conditions(limits, (start, end), through, size, self.periodic)
        return found if limits or start or end or through.size else None

    def _against_overshoot(self, limit: Limit) -> Limits:
        noise = estimate_noise(*self.ascending())
        return limits_against_overshoot(self.x, self.means()[0], np.median(noise.sigma), limit)

    def _scaled(self, value: float, derivative: int) -> float:
        return math.prod([value / self.y_unit, *[self.x_unit] * derivative])

    def nodes(self, knots: Floats, values: Floats) -> Points:
        """Nodes in true values. One that lies at a group has exactly the x of its points."""
        nodes = self.axes.true(knots * self.x_unit, values * self.y_unit)
        i = self.x[:-1].searchsorted(knots)
        return Points(np.where(self.x[i] == knots, self.true_x[i], nodes.x), nodes.y)

    def curve(self, knots: Floats, bezier: Floats, true_x: Floats | None = None) -> FittedCurve:
        """This spline as ordinary nodes: the clamped one through its own values at the knots.

        Knots that came from `true_x` go back to just those, without the rounding of logarithms.
        """
        values, slopes = knot_values(bezier), end_slopes(bezier, np.diff(knots))
        if self.periodic:
            values[-1] = values[0]
        nodes = self.nodes(knots, values)
        return self.with_nodes(nodes if true_x is None else Points(true_x, nodes.y), slopes)

    def with_nodes(self, nodes: Points, slopes: Floats) -> FittedCurve:
        slopes = slopes * self.y_unit / self.x_unit
        if not (np.isfinite(slopes).all() and np.isfinite(nodes.y).all()):
            raise BattenError("The fit overflows: its values are too large. Rescale x or y.")
        asked = self.fitter.requirements
        start, end = asked.start or clamped(slopes[0]), asked.end or clamped(slopes[1])
        ends = (PERIODIC, PERIODIC) if self.periodic else (start, end)
        y = nodes.y.copy()
        for fixed_x, fixed_y in zip(asked.through.x, asked.through.y, strict=True):
            y[nodes.x == fixed_x] = fixed_y  # exactly, and not a rounding away
        return self.through(Points(nodes.x, y), Rules("spline", *ends))

    def through(self, nodes: Points, rules: Rules) -> FittedCurve:
        """The curve through these nodes, solved just as its reader will solve it."""
        spline = solve_graph(*self.axes.splined(nodes), rules)
        if limit_with_key(self.fitter.limits, "no_overshoot"):
            # A further node at each extremum leaves the curve as it is, and ends its overshoots.
            turns = np.union1d(*spline.extrema())
            i = spline.segment_at(turns)
            turns = turns[np.abs((turns - spline.x[i]) / spline.widths(i) - 0.5) < 0.5 - 1e-6]
            more = self.axes.true(turns, spline(turns))
            x, order = np.unique(np.append(nodes.x, more.x), return_index=True)
            nodes = Points(x, np.append(nodes.y, more.y)[order])
            spline = solve_graph(*self.axes.splined(nodes), rules)
        # A radius is not linear, so it is left to the solver, which keeps the nodes where they are.
        rest = Requirements(self.fitter.limits if least_radius(self.fitter.limits) else ())
        return FittedCurve(nodes, rules, constrain(spline, rules, rest))

    def _extend_to_period(self) -> bool:
        """Adds a last group if the curve's period is longer than the points' range."""
        if not self.fitter.period or (last := self.fitter.period[1] / self.x_unit) <= self.x[-1]:
            return False
        self.x = np.append(self.x, last)
        self.true_x = np.append(self.true_x, self.axes.x.true(self.x[-1] * self.x_unit))
        return True
