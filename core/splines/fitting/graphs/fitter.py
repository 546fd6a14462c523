"""How each goal is met for a graph."""

from dataclasses import replace

import numpy as np

from ....arrays import Floats, Mask
from ....errors import BattenError
from ....notices import Option, Part
from ....numerics.polynomials import FACTORIALS, turning_points
from ....progress import Progress
from ...limits.limit import limit_with_key
from ...points import DataPoints
from ...shapes.path import Shape
from ..band import Band
from ..doubts import spans_decades
from ..fitter import FittedCurve, Fitter
from ..goals import Goal, NodeCount, Smooth, Tolerance
from ..outliers import find_outliers
from ..requirements import GraphRequirements
from .automatic import automatic_graph
from .grouped import GroupedData
from .least_squares import graph_with_count, refitted_graph
from .smoothing import smoothed_graph
from .tolerance import graph_within
from .uncertainty import fitted_band


class GraphFitter(Fitter[GraphRequirements]):
    def allowed(self, goal: Tolerance) -> Floats:
        y = self.points.y
        return goal.tolerance * np.abs(y) if goal.relative else np.full(len(y), goal.tolerance)

    def automatic(self, progress: Progress) -> FittedCurve:
        return automatic_graph(GroupedData(self), progress)

    def within(self, goal: Tolerance, progress: Progress) -> FittedCurve:
        return graph_within(self, goal, progress)

    def with_count(self, goal: NodeCount, progress: Progress) -> FittedCurve:
        return graph_with_count(GroupedData(self), goal, progress)

    def refitted(self) -> FittedCurve:
        return refitted_graph(GroupedData(self))

    def smoothed(self, goal: Smooth, progress: Progress) -> FittedCurve:
        return smoothed_graph(GroupedData(self), goal, progress)

    @property
    def period(self) -> tuple[float, float] | None:
        """It starts at the first point, and is as long as the present nodes' if that is longer."""
        asked, x = self.requirements, self.splined[0]
        if not (asked.periodic and len(x)):
            return None
        length = np.ptp(asked.axes.x.splined(asked.nodes.x)) if asked.nodes else 0
        return x.min(), x.min() + length if length > np.ptp(x) * (1 + 1e-9) else x.max()

    def with_fixed_points(self) -> "GraphFitter":
        (own, fixed), sigma = (self.points, self.requirements.through), self.points.sigma
        if not fixed:
            return self
        if len(np.unique(fixed.x)) < len(np.unique(fixed.x + 1j * fixed.y)):
            raise BattenError("Two fixed points have the same x, and a graph has one y for each x.")
        if sigma is not None:
            sigma = np.append(sigma, np.full(len(fixed), sigma.min()))
        x, y = np.append(own.x, fixed.x), np.append(own.y, fixed.y)
        return replace(self, points=DataPoints(x, y, sigma))

    def keeps_limits(self, curve: FittedCurve) -> bool:
        """Whether a fit overshoots its data is not a matter of its nodes alone."""
        return super().keeps_limits(curve) and not limit_with_key(self.limits, "no_overshoot")

    def lam_range(self) -> Floats:
        return GroupedData(self).smoother().lam_range()

    def outliers(self, progress: Progress) -> Mask:
        groups, found = GroupedData(self), np.zeros(len(self.points), bool)
        found[groups.order] = find_outliers(
            *groups.ascending(), self.requirements.robust, progress, groups.known_noise()
        )
        return found

    @np.errstate(all="ignore")
    def band(self, curve: FittedCurve, goal: Goal, progress: Progress) -> Band:
        if isinstance(goal, Tolerance):
            raise BattenError(
                "A fit to a tolerance has no confidence band, since it does not estimate the "
                "noise. For a band, use another goal, such as an automatic fit."
            )
        return fitted_band(GroupedData(self), curve.shape.components[0], progress)

    def other_ways(self) -> list[Part]:
        x, axes = self.points.x, self.requirements.axes
        doubles_back = np.abs(np.diff(x)).sum() > 1.5 * np.ptp(x)
        ways = {Option("log", "x"): spans_decades(x, axes), Option("kind", "path"): doubles_back}
        return [way for way, may_help in ways.items() if may_help]

    def excess_between(self, original: Shape, fitted: Shape, goal: Tolerance) -> Floats:
        """Two splines differ most at a knot of either, or where their difference turns."""
        one, other = original.components[0], fitted.components[0]
        x = np.union1d(one.x, other.x.clip(one.x[0], one.x[-1]))
        rows = np.array([(one(x[:-1], k) - other(x[:-1], k)) / FACTORIALS[k] for k in range(4)])
        peaks = self.sampled(one, np.ravel(x[:-1] + turning_points(rows, np.diff(x)), order="F"))
        return peaks.errors(fitted) / peaks.allowed(goal)
