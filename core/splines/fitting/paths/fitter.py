"""How each goal is met for a path or a loop."""

from dataclasses import replace

import numpy as np

from ....arrays import Floats, Mask, paired
from ....errors import BattenError
from ....notices import Option, Part
from ....progress import Progress
from ...fairing.easing import eased
from ...fairing.moves import MovablePath
from ...limits.limit import least_radius
from ...shapes.path import Shape
from ..band import Band
from ..fitter import FittedCurve, Fitter, binary_unit, subdivided
from ..goals import Goal, NodeCount, Smooth, Tolerance
from ..outliers import find_outliers
from ..requirements import PathRequirements
from ..residuals import ALIKE, axis_weights
from .conditions import conformed
from .fits import automatic_path, calmed, path_with_count, path_within
from .ordered import OrderedData
from .smoothing import lengths_along, path_smoother, smoothed_path


class PathFitter(Fitter[PathRequirements]):
    def allowed(self, goal: Tolerance) -> Floats:
        spans = np.ptp(self.points.x), np.ptp(self.points.y)
        alike = axis_weights(self.points, self.requirements.axes) == ALIKE
        size = (np.hypot(*spans) if alike else max(spans)) if goal.relative else 1
        return np.full(len(self.points), goal.tolerance * size)

    def automatic(self, progress: Progress) -> FittedCurve:
        return self._finished(automatic_path(OrderedData(self), progress), progress)

    def within(self, goal: Tolerance, progress: Progress) -> FittedCurve:
        fitted = path_within(OrderedData(self), goal, progress)
        allowed, asked = self.allowed(goal), self.requirements
        finished = self._finished(fitted, progress, (allowed - self.errors(fitted.shape)).min())
        if finished is not fitted and (excess := (self.errors(finished.shape) / allowed).max()) > 1:
            kept = "least radius" if asked.limits else "given ends and fixed points"
            raise BattenError(
                f"No path was found that keeps its {kept} and is within {goal} of every "
                f"point. The nearest was within {goal.rounded_up(excess * goal.tolerance)}."
            )
        return finished

    def with_count(self, goal: NodeCount, progress: Progress) -> FittedCurve:
        curve = path_with_count(OrderedData(self), goal, progress)
        return self._eased(conformed(curve, self.requirements, None), progress)

    def refitted(self) -> FittedCurve:
        raise BattenError("A refit finds the heights of a graph. For a path, fit by node count.")

    def smoothed(self, goal: Smooth, progress: Progress) -> FittedCurve:
        ordered = OrderedData(self)
        found = path_smoother(ordered, lengths_along(ordered)).smoothed(goal.lam, progress)
        params = smoothed_path(ordered, found)
        curve = self._finished(
            ordered.curve(calmed(params) if goal.lam is None else params), progress
        )
        return replace(curve, lam=found.lam, freedom=max(round(found.freedom), 1))

    def lam_range(self) -> Floats:
        ordered = OrderedData(self)
        shrinking = [1, 1e-4 if ordered.closed else 1]  # a loop shrinks to a point
        return path_smoother(ordered, lengths_along(ordered)).lam_range() * shrinking

    def outliers(self, progress: Progress) -> Mask:
        """Those that stand out in x or in y, over the points' order."""
        order, thorough = np.linspace(0, 1, len(self.points)), self.requirements.robust
        scaled = (values / binary_unit(values) for values in self.splined if len(values))
        found = [find_outliers(order, v, self.sigma, thorough, progress) for v in scaled]
        return np.logical_or.reduce(found)

    def band(self, curve: FittedCurve, goal: Goal, progress: Progress) -> Band:
        raise BattenError("Only a graph has a confidence band, and this is a path.")

    def other_ways(self) -> list[Part]:
        x = self.points.x
        one_way = np.abs(np.diff(x)).sum() < 1.5 * np.ptp(x)
        return (
            ["adding a corner there", Option("kind", "graph")]
            if one_way
            else ["adding a corner there"]
        )

    def excess_between(self, original: Shape, fitted: Shape, goal: Tolerance) -> Floats:
        """The new path must not stray from the old one either."""
        t = subdivided(fitted.knots, len(self.points) // len(fitted.knots))
        return self.sampled(fitted, t).errors(original) / self.allowed(goal)[0]

    def _finished(
        self, curve: FittedCurve, progress: Progress, stray: float | None = None
    ) -> FittedCurve:
        """The curve with all that is required of it. It may gain nodes so as not to `stray`."""
        asked = self.requirements
        if asked.start or asked.end or asked.through:
            usual = max(self.errors(curve.shape).mean(), 1e-4 * curve.shape.length())
            curve = conformed(curve, asked, usual if stray is None else stray)
        return self._eased(curve, progress)

    def _eased(self, curve: FittedCurve, progress: Progress) -> FittedCurve:
        """The curve with its nodes moved, if that is needed to keep its least radius."""
        if self.keeps_limits(curve):
            return curve
        axes = self.requirements.axes
        path = MovablePath(paired(*axes.splined(curve.nodes)), curve.rules, curve.parameter)
        z = eased(path, least_radius(self.limits), progress)
        return replace(curve, nodes=axes.true(z.real, z.imag), shape=path.through(z).shape)
