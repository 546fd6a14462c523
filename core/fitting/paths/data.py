"""How each goal is met for a path or a loop."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ...document.model import Document
from ...progress import Progress
from ..data import FitData, subdivided
from ..goals import NodeCount, Smooth, Tolerance
from .fits import path_with_count, path_within
from .ordered import OrderedData


class PathData(FitData):
    def allowed(self, goal: Tolerance) -> Floats:
        size = np.hypot(np.ptp(self.points.x), np.ptp(self.points.y)) if goal.relative else 1
        return np.full(len(self.points), goal.tolerance * size)

    def within(self, goal: Tolerance, progress: Progress) -> Document:
        return path_within(OrderedData(self), goal, progress)

    def with_count(self, goal: NodeCount, progress: Progress) -> Document:
        return path_with_count(OrderedData(self), goal, progress)

    def smoothed(self, goal: Smooth) -> tuple[Document, float]:
        ordered = OrderedData(self)
        lam, found = ordered.smoother().smoothed(goal.lam, ordered.unit)
        return ordered.smoothed_document(found), lam

    def lam_range(self) -> Floats:
        ordered = OrderedData(self)
        shrinking = [1, 1e-4 if ordered.closed else 1]  # a loop shrinks to a point
        return ordered.smoother().lam_range() * shrinking * np.float64(ordered.unit) ** 3

    def excess_between(self, fitted: Document, goal: Tolerance) -> Floats:
        """The new path must not stray from the old one either."""
        knots = fitted.solve().knots
        new = replace(self, document=fitted).sampled(
            subdivided(knots, len(self.points) // len(knots))
        )
        return new.errors(self.document) / self.allowed(goal)[0]
