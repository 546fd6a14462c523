"""How each goal is met for a path or a loop."""

from dataclasses import replace

import numpy as np

from ....arrays import Floats, Mask
from ....document.model import Document
from ....errors import BattenError
from ....progress import Progress
from ...fairing.easing import ease_path
from ...shapes import planar
from ..data import FitData, binary_unit, subdivided
from ..goals import NodeCount, Smooth, Tolerance
from ..outliers import find_outliers
from ..smoother import Smoothed
from .fits import automatic_path, path_with_count, path_within
from .ordered import OrderedData
from .smoothing import lengths_along, path_smoother, smoothed_path


class PathData(FitData):
    def allowed(self, goal: Tolerance) -> Floats:
        size = np.hypot(np.ptp(self.points.x), np.ptp(self.points.y)) if goal.relative else 1
        return np.full(len(self.points), goal.tolerance * size)

    def automatic(self, progress: Progress) -> Document:
        return self._eased(automatic_path(OrderedData(self), progress), progress)

    def within(self, goal: Tolerance, progress: Progress) -> Document:
        fitted = path_within(OrderedData(self), goal, progress)
        eased = self._eased(fitted, progress)
        if eased is not fitted and (excess := (self.errors(eased) / self.allowed(goal)).max()) > 1:
            raise BattenError(
                f"No path was found that keeps its least radius and is within {goal} of every "
                f"point. The nearest was within {goal.rounded_up(excess * goal.tolerance)}."
            )
        return eased

    def with_count(self, goal: NodeCount, progress: Progress) -> Document:
        return self._eased(path_with_count(OrderedData(self), goal, progress), progress)

    def refitted(self) -> Document:
        raise BattenError("A refit finds the heights of a graph. For a path, fit by node count.")

    def smoothed(self, goal: Smooth, progress: Progress) -> tuple[Document, Smoothed]:
        ordered = OrderedData(self)
        found = path_smoother(ordered, lengths_along(ordered)).smoothed(goal.lam, progress)
        return self._eased(ordered.document(smoothed_path(ordered, found)), progress), found

    def lam_range(self) -> Floats:
        ordered = OrderedData(self)
        shrinking = [1, 1e-4 if ordered.closed else 1]  # a loop shrinks to a point
        return path_smoother(ordered, lengths_along(ordered)).lam_range() * shrinking

    def outliers(self, thorough: bool, progress: Progress) -> Mask:
        """Those that stand out in x or in y, over the points' order."""
        order = np.linspace(0, 1, len(self.points))
        scaled = (values / binary_unit(values) for values in self.splined if len(values))
        found = [find_outliers(order, v, self.sigma, thorough, progress) for v in scaled]
        return np.logical_or.reduce(found)

    def keeps_limits(self, fitted: Document) -> bool:
        curvature = planar.peak_curvature(fitted.solve().in_plane()).curvature.max()
        return bool(curvature * self.document.curve.limits.get("radius", 0) <= 1)

    def excess_between(self, fitted: Document, goal: Tolerance) -> Floats:
        """The new path must not stray from the old one either."""
        knots = fitted.solve().knots
        t = subdivided(knots, len(self.points) // len(knots))
        new = replace(self, document=fitted).sampled(t)
        return new.errors(self.document) / self.allowed(goal)[0]

    def _eased(self, fitted: Document, progress: Progress) -> Document:
        breaks = fitted.curve.keep_limits and not self.keeps_limits(fitted)
        return ease_path(fitted, progress) if breaks else fitted
