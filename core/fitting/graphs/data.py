"""How each goal is met for a graph."""

import numpy as np

from ...arrays import Floats
from ...document.model import Document
from ...progress import Progress
from ...spline.polynomials import FACTORIALS, turning_points
from ..data import FitData
from ..goals import NodeCount, Smooth, Tolerance
from .fits import graph_with_count, graph_within
from .grouped import GroupedData


class GraphData(FitData):
    def allowed(self, goal: Tolerance) -> Floats:
        return goal.tolerance * (
            np.abs(self.points.y) if goal.relative else np.ones(len(self.points))
        )

    def within(self, goal: Tolerance, progress: Progress) -> Document:
        return graph_within(self, goal, progress)

    def with_count(self, goal: NodeCount, progress: Progress) -> Document:
        return graph_with_count(GroupedData(self), goal, progress)

    def smoothed(self, goal: Smooth) -> tuple[Document, float]:
        groups = GroupedData(self)
        lam, found = groups.smoother().smoothed(goal.lam, groups.x_unit)
        return groups.document(found.knots, found.bezier[0]), lam

    def lam_range(self) -> Floats:
        groups = GroupedData(self)
        return groups.smoother().lam_range() * np.float64(groups.x_unit) ** 3

    def excess_between(self, fitted: Document, goal: Tolerance) -> Floats:
        """Two splines differ most at a knot of either, or where their difference turns."""
        one, other = self.document.solve().components[0], fitted.solve().components[0]
        x = np.union1d(one.x, other.x.clip(one.x[0], one.x[-1]))
        rows = np.array([(one(x[:-1], k) - other(x[:-1], k)) / FACTORIALS[k] for k in range(4)])
        peaks = self.sampled(np.ravel(x[:-1] + turning_points(rows, np.diff(x)), order="F"))
        return peaks.errors(fitted) / peaks.allowed(goal)
