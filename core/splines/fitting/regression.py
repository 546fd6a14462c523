"""Penalised least squares on fixed knots: the one assembly behind every smoother here."""

from typing import NamedTuple

import numpy as np

from ...arrays import NO_INDICES, Floats, Indices
from ...numerics import banded
from ...numerics.banded import Blocks, Solved
from .basis import DesignMatrix, spline_basis


class WeightedPoints(NamedTuple):
    """Points at ascending x, each with the weight 1/σ²."""

    x: Floats
    y: Floats
    weights: Floats


class Regression:
    """Σw(y − S)² as a quadratic in the B-spline coefficients z of S less the mean of y.

    `corners` are the indices of knots at which S′ may jump.
    """

    def __init__(
        self, points: WeightedPoints, knots: Floats, periodic: bool, corners: Indices = NO_INDICES
    ) -> None:
        self.points, self.knots, self.h, self.periodic = points, knots, np.diff(knots), periodic
        self.basis = spline_basis(np.insert(self.h, corners.repeat(2), 0), periodic)
        self.design = DesignMatrix(points.x, knots)
        self.mean = np.average(points.y, weights=points.weights)
        self.data = self._blocks(points.y - self.mean)
        self._sum_of_squares = points.weights @ (points.y - self.mean) ** 2

    def solve(self, penalty: Blocks) -> Solved:
        """The least sum of the squared errors and the penalty, which costs a constant nothing."""
        return banded.solve(self.basis.size, self.data, penalty)

    def refined(self, z: Floats, penalty: Blocks) -> Floats:
        """The solution z after a step of iterative refinement, which wins back lost digits."""
        own = z.take(penalty.columns, mode="wrap")
        pull = penalty._replace(right=-np.einsum("sij,sj->si", penalty.matrix, own - own[:, :1]))
        return z + banded.minimise(self.basis.size, self._blocks(self.residuals(z)), pull)

    def bezier(self, z: Floats) -> Floats:
        return self.basis.bezier(z) + self.mean

    def residuals(self, z: Floats) -> Floats:
        return self.points.y - self.mean - self.design.values(self.basis.bezier(z))

    def rough_rss(self, z: Floats) -> float:
        """Σw(y − S)² with no pass over the points. It loses the digits of a close fit."""
        own = z.take(self.data.columns, mode="wrap")
        fitted = np.einsum("si,sij->sj", own, self.data.matrix)
        return float(self._sum_of_squares + ((fitted - 2 * self.data.right) * own).sum())

    def _blocks(self, residuals: Floats) -> Blocks:
        return self.basis.blocks(self.design.normal_equations(self.points.weights, residuals))


def freedom_in(term: Blocks, solved: Solved) -> Floats:
    """Each block's share of the unknowns. The data's shares add up to the degrees of freedom."""
    return (solved.inverse_on(term) * term.matrix).sum(axis=(1, 2))


def gcv_score(rss: float, freedom: float, count: float) -> float:
    """Generalised cross-validation's estimate of the error in predicting a point.

    The plain score often chases noise, so the degrees of freedom count 1.4 times (Kim and Gu,
    2004). That would forbid any close fit, so the plain score stands too, with a handicap that
    is larger on few points.
    """
    plain, strict = (rss / max(count - k * freedom, 1e-9) ** 2 for k in (1, 1.4))
    return min(strict, plain * np.exp(1 + 120 / count)) + 1e-300


def run_means(points: WeightedPoints, starts: Indices) -> WeightedPoints:
    """One point for each run of neighbours, given their first indices: its mean, and its weight."""
    total = np.add.reduceat(points.weights, starts)
    x, y = (np.add.reduceat(points.weights * (v - v[0]), starts) / total + v[0] for v in points[:2])
    return WeightedPoints(np.maximum.accumulate(x), y, total)  # rounding must not disorder x
