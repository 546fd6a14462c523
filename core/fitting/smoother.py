"""The smoothing spline: the least Σw(y − S)² + λ∫S″², as a banded system in B-splines."""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..progress import Progress
from . import banded
from .banded import Blocks
from .basis import SECOND_AT_END, SECOND_AT_START, DesignMatrix, NormalEquations, spline_basis

_FEW = 400  # up to so many points, knots are as close as the rounding of the equations allows
_ROUGH = 4  # knots to a bandwidth, while λ is sought
_SECOND = np.array([SECOND_AT_START, SECOND_AT_END])
_BENDING = _SECOND.T @ (np.array([[2, 1], [1, 2]]) / 6) @ _SECOND


class Smoothed(NamedTuple):
    """The Bézier values of each coordinate, the residual sum of squares, and tr(hat matrix).

    `precision` holds the normal equations.
    """

    lam: float
    knots: Floats
    corners: Indices
    bezier: Floats
    rss: float
    freedom: float
    precision: Blocks


def gcv_score(rss: float, freedom: float, count: float) -> float:
    """Generalised cross-validation's estimate of the error in predicting a point.

    The plain score often chases noise, so the degrees of freedom count 1.4 times (Kim and Gu,
    2004). That forbids a close fit, which is allowed if it is far better by the plain score.
    """
    plain, strict = (rss / max(count - k * freedom, 1e-9) ** 2 for k in (1, 1.4))
    return min(strict, plain * np.exp(1 + 120 / count)) + 1e-300


class Smoother(NamedTuple):
    """Rows y over ascending x: the means of so many `points`, with `scatter` about them."""

    x: Floats
    y: Floats
    weights: Floats
    points: int
    scatter: float
    periodic: bool
    corners: Indices
    x_unit: float
    sigma_unit: float  # the uncertainty of a point of weight 1

    def smoothed(self, lam: float | None, progress: Progress) -> Smoothed:
        """The spline for a λ in the caller's units, or for the one that cross-validates best."""
        scaled = self._cross_validated(progress) if lam is None else self._rescaled(lam, -1)
        found = self._solve(scaled, 64 if len(self.x) <= _FEW else 8)
        return found._replace(lam=float(self._rescaled(scaled, 1) if lam is None else lam))

    def lam_range(self) -> Floats:
        """From a λ that nearly interpolates to one that leaves nearly a straight line."""
        return self._rescaled(self._lam_range(), 1)

    def _rescaled(self, lam: Any, way: int) -> Any:
        """λ in the caller's units from ours if `way` is 1, and the reverse if it is −1."""
        x, sigma = np.float64(self.x_unit) ** way, np.float64(self.sigma_unit) ** way
        return lam * x / sigma * x / sigma * x

    def _solve(self, lam: float, per_bandwidth: int) -> Smoothed:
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
            for last in (
                (False, True) if per_bandwidth > _ROUGH else (True,)
            ):  # iterative refinement
                gram, right = design.normal_equations(self.weights, y - design.values(values))
                right -= np.einsum("sij,sj->si", penalty, values - values[:, :1])
                precision = basis.blocks(NormalEquations(gram + penalty, right))
                z, inverse = banded.solve(basis.size, precision, invert=last)
                values += basis.bezier(z)
            rss += self.weights @ (y - design.values(values)) ** 2
        freedom = (inverse * basis.blocks(NormalEquations(gram, right)).matrix).sum()
        return Smoothed(lam, knots, corners, bezier, rss, freedom, precision)

    def _cross_validated(self, progress: Progress) -> float:
        def score(lam: float) -> float:
            progress(0.5)
            found = self._solve(lam, _ROUGH)
            return gcv_score(found.rss, found.freedom, self.points)

        low, high = self._lam_range()
        for steps in (int(np.log10(high / low)) + 2, 7, 7):
            lams = np.geomspace(low, high, steps)
            best = np.argmin([score(lam) for lam in lams])
            low, lam, high = lams.take(best + np.arange(-1, 2), mode="clip")
        return float(lam)

    def _lam_range(self) -> Floats:
        h, count = np.diff(self.x), self.weights.sum()
        return count * np.array([1e-4 / len(h) * np.quantile(h[h > 0], 0.1) ** 3, h.sum() ** 3])

    def _knots(self, lam: float, per_bandwidth: int) -> Floats:
        """Every x, but for those that are far closer together than the curve can resolve.

        The spline acts as a kernel of bandwidth (λ / density of points)^¼ (Silverman, 1984).
        """
        bandwidths = (self.weights[1:] * np.diff(self.x) ** 3 / lam) ** 0.25
        along = np.append(0, bandwidths.cumsum()) * per_bandwidth
        inner = (np.diff(np.floor(along), prepend=0) > 0) & (along < along[-1] - 0.5)
        inner[[0, -1, *self.corners]] = True
        return self.x[inner]
