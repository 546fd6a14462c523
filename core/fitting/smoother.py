"""The smoothing spline: the least Σw(y − S)² + λ∫S″², as a banded system in B-splines."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from . import banded
from .basis import SECOND_AT_END, SECOND_AT_START, DesignMatrix, NormalEquations, spline_basis

_FEW = 400  # up to so many points, knots are as close as the rounding of the equations allows
_SECOND = np.array([SECOND_AT_START, SECOND_AT_END])
_BENDING = _SECOND.T @ (np.array([[2, 1], [1, 2]]) / 6) @ _SECOND


class Smoothed(NamedTuple):
    """The Bézier values of each coordinate, the residual sum of squares, and tr(hat matrix)."""

    knots: Floats
    corners: Indices
    bezier: Floats
    rss: float
    freedom: float


class Smoother(NamedTuple):
    """Rows y over ascending x, each the mean of `counts` points, with `scatter` about the means."""

    x: Floats
    y: Floats
    counts: Floats
    scatter: float
    periodic: bool
    corners: Indices

    def smoothed(self, lam: float | None, unit: float) -> tuple[float, Smoothed]:
        """λ, cross-validated if none is given, and its spline. The caller's x is `unit` × ours."""
        scaled = self.cross_validated() if lam is None else lam / unit / unit / unit
        return scaled * unit * unit * unit if lam is None else lam, self.solve(scaled)

    def solve(self, lam: float) -> Smoothed:
        lam = float(np.clip(lam, *self.lam_range() * [1e-12, 1e5]))
        knots = self._knots(lam)
        h, design = np.diff(knots), DesignMatrix(self.x, knots)
        corners = knots.searchsorted(self.x[self.corners])
        basis = spline_basis(np.insert(h, corners.repeat(2), 0), self.periodic)
        penalty = (lam / h**3)[:, None, None] * _BENDING
        if not self.periodic:  # the ends are natural in any case; this keeps them so as λ → 0
            penalty[0] += np.outer(SECOND_AT_START, SECOND_AT_START)
            penalty[-1] += np.outer(SECOND_AT_END, SECOND_AT_END)
        bezier, rss = np.zeros((len(self.y), len(h), 4)), self.scatter
        for y, values in zip(self.y, bezier, strict=True):
            values += y.mean()
            for _ in range(2):  # iterative refinement
                gram, right = design.normal_equations(self.counts, y - design.values(values))
                right -= np.einsum("sij,sj->si", penalty, values - values[:, :1])
                z, inverse = banded.solve(
                    basis.size, basis.blocks(NormalEquations(gram + penalty, right))
                )
                values += basis.bezier(z)
            rss += self.counts @ (y - design.values(values)) ** 2
        freedom = (inverse * basis.blocks(NormalEquations(gram, right)).matrix).sum()
        return Smoothed(knots, corners, bezier, rss, freedom)

    def cross_validated(self) -> float:
        """The λ with the least GCV score, RSS / (points − degrees of freedom)²."""
        (low, high), count = self.lam_range(), self.counts.sum()
        for steps in (25, 7, 7, 7, 7):
            lams = np.geomspace(low, high, steps)
            scores = [
                fit.rss / max(count - fit.freedom, 1e-9) ** 2 for fit in map(self.solve, lams)
            ]
            low, best, high = lams.take(np.argmin(scores) + np.arange(-1, 2), mode="clip")
        return float(best)

    def lam_range(self) -> Floats:
        """From a λ that nearly interpolates to one that leaves nearly a straight line."""
        h, count = np.diff(self.x), self.counts.sum()
        return count * np.array([1e-4 / len(h) * np.quantile(h, 0.1) ** 3, h.sum() ** 3])

    def _knots(self, lam: float) -> Floats:
        """Every x, but for those that are far closer together than the curve can resolve.

        The spline acts as a kernel of bandwidth (λ / density of points)^¼ (Silverman, 1984).
        """
        bandwidths = np.append(0, ((self.counts[1:] * np.diff(self.x) ** 3 / lam) ** 0.25).cumsum())
        along = bandwidths * (64 if len(self.x) <= _FEW else 8)
        inner = (np.diff(np.floor(along), prepend=0) > 0) & (along < along[-1] - 0.5)
        inner[[0, -1, *self.corners]] = True
        return self.x[inner]
