"""The best guess at the function behind noisy points, with its standard error.

It is a penalised spline, with the least Σw(y − S)² + ∫λ(x)·S⁽ᵐ⁾², whose λ varies along x: small at
a peak, and large where nothing happens. Each λ is estimated from its neighbourhood by the
Fellner–Schall update (Wood and Fasiolo, 2017): λ = σ² × degrees of freedom ÷ roughness. The
penalties of orders m = 2, 3 and 4 suit lines, bends and waves. Their three fits are averaged with
exponential weights (Leung and Barron, 2006), which does better than choosing one.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...numerics.banded import Blocks, Solved
from ...progress import Progress
from .basis import SECOND_AT_END, SECOND_AT_START, SLOPE, THIRD, DesignMatrix
from .noise import Noise, junk_at_the_ends
from .regression import Regression, WeightedPoints, freedom_in, gcv_score, run_means

_FIRST_KNOTS = 400
_KNOTS_PER_FREEDOM = 4
_SPARE_KNOTS = 20  # spread evenly, whatever the data need
_NEIGHBOURHOODS = (2.0,) * 3 + (1.0,) * 3 + (0.5,) * 9  # of each update, in degrees of freedom
_STIFFEST = 1e8  # a penalty beside the data, beyond which rounding would show
_SUPPLEST = 1e-6  # likewise, the least
_LARGEST_FACTOR = 30  # the most by which one update changes a λ
_OVERSMOOTHING = 1.7  # multiplies each λ, since a local estimate is apt to follow the noise
_LEAST_VARIANCE = 0.3  # of that which differences show: below it, a fit is following the noise
_FREEDOM_COST = 1.2  # added to a fit's score for each degree of freedom, when orders are compared
_SHARP = 12  # a second difference of so many σ is a kink or a step
_GAP = 4  # times the usual distance between points
_TEMPERATURE = 5  # a fit's weight is exp(−score / this)


class Estimate(NamedTuple):
    """A spline, with the covariance of each segment's Bézier values."""

    knots: Floats
    bezier: Floats
    covariance: Floats
    data: Blocks  # the two terms of its normal equations
    penalty: Blocks
    freedom: Floats  # its degrees of freedom, shared out among the segments
    total_freedom: float  # those, and the few of the polynomials that its penalty leaves free
    score: float  # lower is better

    def at(self, x: Floats, derivative: int = 0) -> tuple[Floats, Floats]:
        """The values or the slopes at ascending x, and their standard errors."""
        bezier, covariance = self.bezier, self.covariance
        if derivative:
            to_slope = SLOPE / np.diff(self.knots)[:, None, None]
            bezier = np.einsum("sij,sj->si", to_slope, bezier)
            covariance = to_slope @ covariance @ to_slope.transpose(0, 2, 1)
        design = DesignMatrix(x, self.knots)
        variance = sum(design.values(covariance[:, i]) * design.rows[i] for i in range(4))
        return design.values(bezier), np.sqrt(np.abs(variance))


def estimate(
    x: Floats,
    y: Floats,
    noise: Noise,
    ends: Floats,
    periodic: bool,
    progress: Progress,
    sharp: Mask | None = None,
) -> Estimate:
    """From 6 or more points at ascending x, for a curve that runs between the `ends`.

    The noise is scaled up to suit the residuals, but trusted as it is once some points are known
    to lie on a `sharp` feature.
    """
    points, run = WeightedPoints(x, y, noise.sigma**-2.0 / noise.run), noise.run
    if run > 1:  # the means of such runs are nearly independent. None spans a gap, or a sharp point
        bends = np.abs(np.diff(y, 2)) > _SHARP * noise.sigma[1:-1]
        bends &= ~junk_at_the_ends(x, y, x**0)[1:-1]
        alone = np.convolve(bends, np.ones(7))[2:-2] > 0
        alone[1:] |= np.diff(x) > _GAP * np.median(np.diff(x))
        alone[::run] = True
        points = run_means(points, np.flatnonzero(alone if sharp is None else alone | sharp))
    regression_on = partial(
        _AdaptiveRegression,
        points,
        count=len(x) / run,
        periodic=periodic,
        trusting=sharp is not None,
    )
    regression = regression_on(_knots_for(points, ends, regression_on, progress))
    fits = [regression.adapted(order, progress) for order in (2, 3, 4)]
    best = min(fits, key=lambda fit: fit.score)
    shares = np.exp([(best.score - fit.score) / _TEMPERATURE for fit in fits])
    return best._replace(
        bezier=np.average([fit.bezier for fit in fits], 0, shares),
        covariance=np.average([fit.covariance for fit in fits], 0, shares),
        total_freedom=float(np.average([fit.total_freedom for fit in fits], 0, shares)),
    )


def _knots_for(
    points: WeightedPoints,
    ends: Floats,
    regression_on: Callable[[Floats], "_AdaptiveRegression"],
    progress: Progress,
) -> Floats:
    """A few knots to each degree of freedom of a trial fit, wherever it spends them.

    The trial starts from more knots for as long as its residuals are correlated.
    """
    x = np.union1d(points.x, ends)
    rank, count = np.arange(len(x), dtype=float), _FIRST_KNOTS
    while True:
        share = (rank / rank[-1] + (x - x[0]) / np.ptp(x)) / 2
        knots = _equidistributed(x, share * min(count, 2 * len(x)))
        for _ in range(4):
            fit = regression_on(knots).adapted(3, progress)
            inside = np.diff(np.interp(knots, x, rank))
            wanted = np.minimum(_KNOTS_PER_FREEDOM * fit.freedom, fit.freedom + inside)
            spare = _SPARE_KNOTS * np.diff(knots) / np.ptp(x)
            knots = _equidistributed(knots, np.append(0, (wanted + spare).cumsum()))
            if wanted.max() < 2.5:  # no segment was much too wide
                break
        r = (points.y - fit.at(points.x)[0]) * np.sqrt(points.weights)
        excess = r[1:] @ r[:-1] - (0.1 + 4 / np.sqrt(len(r))) * (r @ r)  # of autocorrelation
        if count >= len(x) or not excess > 0.1 * _LEAST_VARIANCE * len(r):
            return knots
        count *= 4


def _equidistributed(x: Floats, measure: Floats) -> Floats:
    """Knots between which a rising measure grows by about 1."""
    return np.unique(np.interp(np.linspace(0, measure[-1], int(measure[-1]) + 2), measure, x))


class _Penalised(NamedTuple):
    """The fit for one choice of λ(x)."""

    solved: Solved
    penalty: Blocks
    row_freedom: Floats  # from 0 to 1: how far each row of the penalty is left to the data
    rss: float
    freedom: float


class _AdaptiveRegression(Regression):
    """A regression whose penalty has a λ of its own on each segment."""

    def __init__(
        self, points: WeightedPoints, knots: Floats, count: float, periodic: bool, trusting: bool
    ) -> None:
        super().__init__(points, knots, periodic)
        self.trusting = trusting
        (x, _, weights), self.count = points, count  # of independent points
        nearby = np.convolve(self.design.by_segment(weights), np.ones(5) / 5)[2:-2]
        self.segment_weights = np.maximum(nearby, np.interp(knots[1:], x, weights))

    def adapted(self, order: int, progress: Progress) -> Estimate:
        """Starts from the best of a few even stiffnesses, and updates λ ever more locally."""
        rows = self._roughness(order)
        segments = np.arange(len(rows)).clip(0, len(self.h) - 1)
        columns = self.basis.columns[segments, :1] + np.arange(5)
        if not self.periodic:
            columns = np.minimum(columns, self.basis.size - 1)
        outer = rows[:, :, None] * rows[:, None]
        # With this λ, the penalty weighs as much as the data.
        balance = self.segment_weights[segments] / np.einsum("sii->s", outer)

        def fit_for(lam: Floats) -> _Penalised:
            progress(0.0)
            return self._solve(Blocks(columns, lam[:, None, None] * outer, 0 * rows))

        starts = (balance * ratio for ratio in np.geomspace(1e-2, _STIFFEST, 6))
        lam = min(starts, key=lambda lam: self._score(fit_for(lam)))
        for neighbourhood in _NEIGHBOURHOODS:
            fit = fit_for(lam)
            variance = max(fit.rss / max(self.count - fit.freedom, 1e-3), _LEAST_VARIANCE)
            variance = min(variance, 1) if self.trusting else variance
            roughness = (rows * fit.solved.z.take(columns, mode="wrap")).sum(axis=1) ** 2
            along = (fit.row_freedom.cumsum() - fit.row_freedom / 2) / neighbourhood
            ratio = _local_sums(along, fit.row_freedom) / _local_sums(along, roughness + 1e-300)
            updated = _OVERSMOOTHING * variance * ratio
            lam = updated.clip(lam / _LARGEST_FACTOR, lam * _LARGEST_FACTOR)
            lam = lam.clip(_SUPPLEST * balance, _STIFFEST * balance)

        fit = fit_for(lam)
        inverse = fit.solved.inverse_on(self.data)
        return Estimate(
            self.knots,
            self.bezier(fit.solved.z),
            variance * self.basis.covariance(inverse),
            self.data,
            fit.penalty,
            np.bincount(segments, fit.row_freedom, len(self.h)).astype(float),
            fit.freedom,
            self._score(fit) + _FREEDOM_COST * fit.freedom,
        )

    def _solve(self, penalty: Blocks) -> _Penalised:
        """With data D and penalty P, the degrees of freedom are size − tr((D + P)⁻¹·P)."""
        solved = self.solve(penalty)
        lost, rss = freedom_in(penalty, solved), self.rough_rss(solved.z)
        freedom = self.basis.size - lost.sum()
        return _Penalised(solved, penalty, (1 - lost).clip(1e-6, 1), rss, freedom)

    def _score(self, fit: _Penalised) -> float:
        if self.trusting:  # Mallows's Cp
            return fit.rss + 2 * fit.freedom
        rss = max(fit.rss, _LEAST_VARIANCE * (self.count - fit.freedom))
        return self.count * np.log(gcv_score(rss, fit.freedom, self.count))

    def _roughness(self, order: int) -> Floats:
        """Rows over five coefficients, whose squares add up to about ∫S⁽ᵐ⁾² for m = order."""
        h, to_bezier = self.h[:, None] / self.h.sum(), self.basis.extraction
        third = np.pad(THIRD @ to_bezier / h**3, ((0, 0), (0, 1)))
        if order == 3:
            return third * np.sqrt(h)
        if order == 4:  # the jumps of S‴
            jumps = (np.roll(third, (-1, 1), (0, 1)) - third) / np.sqrt((h + np.roll(h, -1)) / 2)
            return jumps if self.periodic else jumps[:-1]
        second = SECOND_AT_START @ to_bezier / h**2 * np.sqrt((h + np.roll(h, 1)) / 2)
        if not self.periodic:
            second[0] *= np.sqrt(h[0] / (h[0] + h[-1]))
            second = np.vstack([second, SECOND_AT_END @ to_bezier[-1] / np.sqrt(2 * h[-1] ** 3)])
        return np.pad(second, ((0, 0), (0, 1)))


def _local_sums(along: Floats, values: Floats) -> Floats:
    """Σⱼ values[j]·exp(−|along[i] − along[j]|) for each i, in linear time."""
    logs = np.log(values)
    before = np.logaddexp.accumulate(logs + along) - along
    after = np.logaddexp.accumulate((logs - along)[::-1])[::-1] + along
    return np.exp(before) + np.exp(after) - values
