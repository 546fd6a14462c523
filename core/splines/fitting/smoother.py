"""The smoothing spline: the least Σw(y − S)² + λ∫S″², as a banded system in B-splines."""

from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...numerics import banded
from ...numerics.banded import Blocks
from ...progress import Progress
from .basis import SECOND_AT_END, SECOND_AT_START, DesignMatrix, NormalEquations, spline_basis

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
    equations: Blocks  # the normal equations, with the penalty


def gcv_score(rss: float, freedom: float, count: float) -> float:
    """Generalised cross-validation's estimate of the error in predicting a point.

    The plain score often chases noise, so the degrees of freedom count 1.4 times (Kim and Gu,
    2004). That would forbid any close fit, so the plain score stands too, with a handicap that
    is larger on few points.
    """
    plain, strict = (rss / max(count - k * freedom, 1e-9) ** 2 for k in (1, 1.4))
    return min(strict, plain * np.exp(1 + 120 / count)) + 1e-300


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
        found = self._solve(scaled, _FINE_DENSITY if len(self.x) <= _FEW else _DENSITY, passes=2)
        return found._replace(lam=float(self._rescaled(scaled, 1) if lam is None else lam))

    def lam_range(self) -> Floats:
        """From a λ that nearly interpolates to one that leaves nearly a straight line."""
        return self._rescaled(self._lam_range(), 1)

    def _rescaled(self, lam: Any, power: int) -> Any:
        """λ·(x_unit³/sigma_unit²)^power: a power of 1 gives the caller's units, and −1 ours."""
        x, sigma = np.float64(self.x_unit) ** power, np.float64(self.sigma_unit) ** power
        return lam * x / sigma * x / sigma * x  # in an order that does not overflow early

    def _solve(self, lam: float, per_bandwidth: int, passes: int) -> Smoothed:
        """Each pass solves for the change from the last, which is iterative refinement."""
        lam = float(np.clip(lam, *self._lam_range() * [1e-12, 1e5]))
        knots = self._knots(lam, per_bandwidth)
        h, design = np.diff(knots), DesignMatrix(self.x, knots)
        corners = knots.searchsorted(self.x[self.corners])
        basis = spline_basis(np.insert(h, corners.repeat(2), 0), self.periodic)
        penalty = (lam / h**3)[:, None, None] * _BENDING
        if not self.periodic:  # the ends are natural in any case; this keeps them so as λ → 0
            for end, second in zip((0, -1), _SECOND, strict=True):
                if lam < self.weights[end] * h[end] ** 3:
                    penalty[end] += self.weights[end] * np.outer(second, second)
        bezier, rss = np.zeros((len(self.y), len(h), 4)), self.scatter
        for y, values in zip(self.y, bezier, strict=True):
            values += y.mean()
            for done in range(1, passes + 1):
                gram, right = design.normal_equations(self.weights, y - design.values(values))
                right -= np.einsum("sij,sj->si", penalty, values - values[:, :1])
                equations = basis.blocks(NormalEquations(gram + penalty, right))
                z, inverse = banded.solve(basis.size, equations, invert=done == passes)
                values += basis.bezier(z)
            rss += self.weights @ (y - design.values(values)) ** 2
        freedom = (inverse * basis.blocks(NormalEquations(gram, right)).matrix).sum()
        return Smoothed(lam, knots, corners, bezier, rss, freedom, equations)

    def _cross_validated(self, progress: Progress) -> float:
        """The best λ on a grid of one to a decade, and then on two finer grids round it."""

        def score(lam: float) -> float:
            progress(0.5)
            found = self._solve(lam, _TRIAL_DENSITY, passes=1)
            return gcv_score(found.rss, found.freedom, self.point_count)

        low, high = self._lam_range()
        for steps in (int(np.log10(high / low)) + 2, 7, 7):
            lams = np.geomspace(low, high, steps)
            best = np.argmin([score(lam) for lam in lams])
            low, lam, high = lams.take(best + np.arange(-1, 2), mode="clip")
        return float(lam)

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
