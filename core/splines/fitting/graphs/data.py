"""How each goal is met for a graph."""

import numpy as np

from ....arrays import Floats, Mask
from ....document.model import Document
from ....numerics.polynomials import FACTORIALS, turning_points
from ....progress import Progress
from ...shapes import planar
from ..data import FitData
from ..goals import NodeCount, Smooth, Tolerance
from ..outliers import find_outliers
from ..smoother import Smoothed
from .automatic import automatic_graph
from .corridor import OVERSHOOT, Bands, Corridor
from .grouped import GroupedData
from .least_squares import graph_with_count, refitted_graph
from .tolerance import graph_within

_LINE = 2.01  # the degrees of freedom of a curve that is as good as straight


class GraphData(FitData):
    def allowed(self, goal: Tolerance) -> Floats:
        y = self.points.y
        return goal.tolerance * np.abs(y) if goal.relative else np.full(len(y), goal.tolerance)

    def automatic(self, progress: Progress) -> Document:
        return automatic_graph(GroupedData(self), progress)

    def within(self, goal: Tolerance, progress: Progress) -> Document:
        return graph_within(self, goal, progress)

    def with_count(self, goal: NodeCount, progress: Progress) -> Document:
        return graph_with_count(GroupedData(self), goal, progress)

    def refitted(self) -> Document:
        return refitted_graph(GroupedData(self))

    def smoothed(self, goal: Smooth, progress: Progress) -> tuple[Document, Smoothed]:
        groups = GroupedData(self)
        smoother = groups.smoother()
        found = smoother.smoothed(goal.lam, progress)
        if goal.lam is None:  # cross-validation cannot see a swing where there are no points
            y = smoother.y[0]
            corridor = Corridor(Bands(groups.x, y, 0 * y), OVERSHOOT * np.ptp(y))
            while corridor.is_left_by(found.knots, found.bezier[0]) and found.freedom > _LINE:
                found = smoother.smoothed(max(3 * found.lam, 1e-307), progress)
        bezier = found.bezier[0]
        if limits := groups.limits():
            bezier = limits.projected(found.knots, bezier, found.equations)
        return groups.document(found.knots, bezier), found

    def lam_range(self) -> Floats:
        return GroupedData(self).smoother().lam_range()

    def outliers(self, thorough: bool, progress: Progress) -> Mask:
        groups, found = GroupedData(self), np.zeros(len(self.points), bool)
        found[groups.order] = find_outliers(
            *groups.ascending(), thorough, progress, groups.known_noise()
        )
        return found

    def keeps_limits(self, fitted: Document) -> bool:
        groups, spline = GroupedData(self), fitted.solve()
        bezier = planar.bezier_points(spline.in_plane()).imag.T / groups.y_unit
        limits = groups.limits()
        kept = not limits or limits.kept_by(spline.knots / groups.x_unit, bezier)
        return kept and not len(groups.overshoots(fitted))

    def excess_between(self, fitted: Document, goal: Tolerance) -> Floats:
        """Two splines differ most at a knot of either, or where their difference turns."""
        one, other = self.document.solve().components[0], fitted.solve().components[0]
        x = np.union1d(one.x, other.x.clip(one.x[0], one.x[-1]))
        rows = np.array([(one(x[:-1], k) - other(x[:-1], k)) / FACTORIALS[k] for k in range(4)])
        peaks = self.sampled(np.ravel(x[:-1] + turning_points(rows, np.diff(x)), order="F"))
        return peaks.errors(fitted) / peaks.allowed(goal)
