"""The smoothing spline: the least Σw(y − S)² + λ∫S″², as a banded system in B-splines."""

from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...numerics.banded import Blocks
from ...numerics.search import grid_minimum
from ...progress import Progress
from .basis import SECOND_AT_END, SECOND_AT_START, NormalEquations
from .regression import Regression, WeightedPoints, freedom_in, gcv_score

# Knots to a bandwidth: while λ is sought, in the result, and in a result from few points.
_TRIAL_DENSITY, _DENSITY, _FINE_DENSITY = 4, 8, 64
_FEW = 400  # up to so many points, knots are as close as the rounding of the equations allows
_SECOND = np.array([SECOND_AT_START, SECOND_AT_END])
_BENDING = _SECOND.T @ (np.array([[2, 1], [1, 2]]) / 6) @ _SECOND  # ∫S″² = bᵀ·this·b / h³


class Smoothed(NamedTuple):
    """A smoothing spline for each coordinate, all on the same knots."""

    lam: float
    knots: Floats
    corners: Indices  # among the knots
    bezier: Floats  # (coordinates, segments, 4)
    rss: float  # the weighted residual sum of squares
    freedom: float  # the trace of the hat matrix
    terms: tuple[Blocks, Blocks]  # the objective: the squared errors, and the penalty


class Smoother(NamedTuple):
    """A row of y for each coordinate, over ascending x.

    They are the means of `point_count` points, with a sum of squares `scatter` about them.
    """

    x: Floats
    y: Floats
    weights: Floats
    point_count: int
    scatter: float
    periodic: bool
    corners: Indices
    x_unit: float
    sigma_unit: float  # the uncertainty of a point of weight 1

    def smoothed(self, lam: float | None, progress: Progress) -> Smoothed:
        """The spline for a λ in the caller's units, or for the one that cross-validates best."""
        scaled = self._cross_validated(progress) if lam is None else self._rescaled(lam, -1)
        found = self._solve(scaled, _FINE_DENSITY if len(self.x) <= _FEW else _DENSITY, refine=True)
        return found._replace(lam=float(self._rescaled(scaled, 1) if lam is None else lam))

    def lam_range(self) -> Floats:
        """From a λ that nearly interpolates to one that leaves nearly a straight line."""
        return self._rescaled(self._lam_range(), 1)

    def _rescaled(self, lam: Any, power: int) -> Any:
        """λ·(x_unit³/sigma_unit²)^power: a power of 1 gives the caller's units, and −1 ours."""
        x, sigma = np.float64(self.x_unit) ** power, np.float64(self.sigma_unit) ** power
        return lam * x / sigma * x / sigma * x  # in an order that does not overflow early

    def _solve(self, lam: float, per_bandwidth: int, refine: bool) -> Smoothed:
        lam = float(np.clip(lam, *self._lam_range() * [1e-12, 1e5]))
        knots = self._knots(lam, per_bandwidth)
        h, corners = np.diff(knots), knots.searchsorted(self.x[self.corners])
        bending = (lam / h**3)[:, None, None] * _BENDING
        if not self.periodic:  # the ends are natural in any case; this keeps them so as λ → 0
            for end, second in zip((0, -1), _SECOND, strict=True):
                if lam < self.weights[end] * h[end] ** 3:
                    bending[end] += self.weights[end] * np.outer(second, second)
        bezier, rss = [], self.scatter
        for y in self.y:
            points = WeightedPoints(self.x, y, self.weights)
            regression = Regression(points, knots, self.periodic, corners)
            penalty = regression.basis.blocks(NormalEquations(bending, 0 * bending[:, 0]))
            solved = regression.solve(penalty)
            z = regression.refined(solved.z, penalty) if refine else solved.z
            bezier.append(regression.bezier(z))
            rss += float(self.weights @ regression.residuals(z) ** 2)
        freedom, terms = freedom_in(regression.data, solved).sum(), (regression.data, penalty)
        return Smoothed(lam, knots, corners, np.array(bezier), rss, freedom, terms)

    def _cross_validated(self, progress: Progress) -> float:
        """The best λ on a grid of about one to a decade, and then on two finer grids round it."""

        def score(lam: float) -> float:
            progress(0.5)
            found = self._solve(lam, _TRIAL_DENSITY, refine=False)
            return gcv_score(found.rss, found.freedom, self.point_count)

        def scores(logs: Floats) -> Floats:
            return np.reshape([score(lam) for lam in 10 ** logs.ravel()], logs.shape)

        low, high = np.log10(self._lam_range())
        logs = np.linspace(low, high, int(high - low) + 2)
        best = logs[[scores(logs).argmin()]]
        return float(10 ** grid_minimum(scores, best, logs[1] - low, (low, high), 7, 2).at[0])

    def _lam_range(self) -> Floats:
        """The λ whose bandwidths are about a tenth of a narrow gap, and the whole range of x."""
        h, weight = np.diff(self.x), self.weights.sum()
        return weight * np.array([1e-4 / len(h) * np.quantile(h[h > 0], 0.1) ** 3, h.sum() ** 3])

    def _knots(self, lam: float, per_bandwidth: int) -> Floats:
        """Every x, but for those that are far closer together than the curve can resolve.

        The spline acts as a kernel of bandwidth (λ / density of points)^¼ (Silverman, 1984).
        """
        bandwidths = (self.weights[1:] * np.diff(self.x) ** 3 / lam) ** 0.25
        along = np.append(0, bandwidths.cumsum()) * per_bandwidth
        inner = (np.diff(np.floor(along), prepend=0) > 0) & (along < along[-1] - 0.5)
        inner[[0, -1, *self.corners]] = True
        return self.x[inner]
