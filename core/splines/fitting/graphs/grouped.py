"""A graph's points grouped by x, and scaled so that no fit overflows."""

import math

import numpy as np

from ....arrays import NO_INDICES, Floats
from ....document.model import Document, Points
from ....errors import BattenError
from ...interpolation.ends import PERIODIC, clamped
from ...limits.limit import LIMITS
from ..basis import end_slopes, knot_values
from ..data import FitData, binary_unit
from ..limits import Limits
from ..smoother import Smoother


class GroupedData:
    """The distinct x in ascending order, in units of `x_unit`.

    On a periodic graph the last group is the first again, one period on, and shares its points.
    """

    def __init__(self, data: FitData, opened: bool = False) -> None:
        self.data, self.periodic = data, data.document.curve.rules.periodic and not opened
        x, y = data.splined
        if len(x) < 2 or x.min() == x.max():
            raise BattenError("A fit needs points at 2 or more different x. Add some points.")
        self.x_unit, self.y_unit = binary_unit(x), binary_unit(y)
        self.order = np.argsort(x, kind="stable")
        ascending = x[self.order] / self.x_unit
        self._starts = np.flatnonzero(np.diff(ascending, prepend=-np.inf))
        self.x = ascending[self._starts]
        self.true_x = data.points.x[self.order[self._starts]]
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
        (x, y), i = self.data.splined, self.order
        return x[i] / self.x_unit, y[i] / self.y_unit, self.data.sigma[i]

    def known_noise(self) -> float:
        """The noise at an uncertainty of 1, in units of `y_unit`, or 0 if it is to be estimated."""
        known = self.data.document.curve.absolute_sigma and self.data.points.sigma is not None
        return known * self.data.sigma_unit / self.y_unit

    def means(self) -> tuple[Floats, Floats]:
        """Each group's weighted mean y, in units of `y_unit`, and its weight."""
        y, weights = self.data.splined[1] / self.y_unit, self.data.sigma**-2.0
        totals = self.aggregated(weights, np.add)
        means = self.aggregated(weights * y, np.add) / totals
        if self.periodic:
            totals[[0, -1]] /= 2
        return means, totals

    def smoother(self) -> Smoother:
        means, weights = self.means()
        off = (self.data.splined[1] / self.y_unit - means[self.index]) / self.data.sigma
        return Smoother(
            self.x,
            means[None],
            weights,
            len(off),
            float(off @ off),
            self.periodic,
            NO_INDICES,
            self.x_unit,
            self.data.sigma_unit,
        )

    def limits(self) -> Limits | None:
        """The limits that bound a derivative, in scaled units."""
        document = self.data.document
        bounds = {
            key: math.prod([bound / self.y_unit, *[self.x_unit] * order])
            for key, bound in document.requirements(document.curve).limits.items()
            if (order := LIMITS[key].derivative) is not None and LIMITS[key].sign
        }
        size = np.ptp(self.data.splined[1] / self.y_unit) or 1.0
        return Limits(bounds, size, self.periodic) if bounds else None

    def nodes(self, knots: Floats, values: Floats) -> Points:
        """Nodes in true values. One that lies at a group has exactly the x of its points."""
        nodes = self.data.document.true(knots * self.x_unit, values * self.y_unit)
        i = self.x[:-1].searchsorted(knots)
        return Points(np.where(self.x[i] == knots, self.true_x[i], nodes.x), nodes.y)

    def document(self, knots: Floats, bezier: Floats, true_x: Floats | None = None) -> Document:
        """The document with this spline: the clamped one through its own values at the knots.

        Knots that came from `true_x` go back to just those, without the rounding of logarithms.
        """
        values, slopes = knot_values(bezier), end_slopes(bezier, np.diff(knots))
        if self.periodic:
            values[-1] = values[0]
        nodes = self.nodes(knots, values)
        return self.with_nodes(nodes if true_x is None else Points(true_x, nodes.y), slopes)

    def with_nodes(self, nodes: Points, slopes: Floats) -> Document:
        slopes = slopes * self.y_unit / self.x_unit
        if not (np.isfinite(slopes).all() and np.isfinite(nodes.y).all()):
            raise BattenError("The fit overflows: its values are too large. Rescale x or y.")
        start, end = (PERIODIC if self.periodic else clamped(slope) for slope in slopes)
        fitted = self.data.with_nodes(nodes, start, end)
        if not len(turns := self.overshoots(fitted)):
            return fitted
        # A further node at each extremum leaves the curve as it is, and ends its overshoots.
        more = fitted.true(turns, fitted.ordinary().position(turns).imag)
        x, order = np.unique(np.append(nodes.x, more.x), return_index=True)
        return self.data.with_nodes(Points(x, np.append(nodes.y, more.y)[order]), start, end)

    def overshoots(self, fitted: Document) -> Floats:
        """The splined x at which a fit turns between its nodes, if its limits forbid that."""
        document = self.data.document
        if "no_overshoot" not in document.requirements(document.curve).limits:
            return np.empty(0)
        (spline,) = fitted.ordinary().components
        turns = np.union1d(*spline.extrema())
        i = spline.segment_at(turns)
        return turns[np.abs((turns - spline.x[i]) / spline.widths(i) - 0.5) < 0.5 - 1e-6]

    def _extend_to_period(self) -> bool:
        """Adds a last group if the curve's period is longer than the points' range."""
        document = self.data.document
        if not document.curve.solvable:
            return False
        period = np.ptp(document.x_axis.splined(document.curve.nodes.x[[0, -1]]) / self.x_unit)
        if period <= (self.x[-1] - self.x[0]) * (1 + 1e-9):
            return False
        self.x = np.append(self.x, self.x[0] + period)
        self.true_x = np.append(self.true_x, document.x_axis.true(self.x[-1] * self.x_unit))
        return True
