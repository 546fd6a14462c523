"""A graph's moves in the search: weighted least squares on knots that are free to slide.

The knots are the nonlinear unknowns of a separable problem (Jupp, 1978). Pseudo-points on the
chords between sparse points gain weight wherever the curve would leave its `Corridor`.
"""

from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Floats, Indices
from ....numerics.banded import Blocks, minimise
from ....numerics.gauss_newton import Damping
from ..basis import (
    SECOND_AT_END,
    SECOND_AT_START,
    THIRD,
    DesignMatrix,
    hermite_basis,
    removal_errors,
    spline_basis,
)
from ..search import reweighted
from .conditions import Conditions, Unmet
from .corridor import Bands, Corridor, PseudoPoints

_LONGEST_SLIDE = 0.4  # of the way to the next knot, so that two can never meet
_NARROWEST = 0.05  # of the gap between the points round it: how narrow sliding makes a segment
_GRADING = 0.15  # of its wider neighbour: likewise, so that nodes can be dragged one by one
_LARGEST_FACTOR = 2.0  # the most by which one step changes a weight
_DAMPING = Damping((1,), after_success=1 / 3, after_failure=8, least=0.02)
_THIN_BAND = 1e-6  # of a residual: such a band is lost in the rounding of the normal equations


@dataclass(frozen=True)
class GraphTrial:
    """A spline with its errors at the points and pseudo-points, as multiples of those allowed."""

    knots: Floats
    bezier: Floats
    design: DesignMatrix
    pseudo: PseudoPoints
    errors: Floats
    overshoots: Floats
    weights: Floats
    penalties: Floats  # the weights of the pseudo-points
    excess: Floats
    score: float
    damping: float = 1.0


@dataclass(frozen=True)
class GraphProblem:
    """With `minimax`, every band is to be met. Without, they only weigh the squared errors."""

    bands: Bands
    corridor: Corridor
    periodic: bool
    minimax: bool = True
    conditions: Conditions | None = None

    def fitted(
        self, knots: Floats, weights: Floats | None = None, penalties: Floats | None = None
    ) -> GraphTrial:
        """The least-squares spline on these knots."""
        x, y, tolerance = self.bands
        weights = np.ones(len(x)) if weights is None else weights
        penalties = np.ones((len(knots) - 1, 4)) if penalties is None else penalties
        design, pseudo = DesignMatrix(x, knots), self.corridor.pseudo_points(knots)
        basis = spline_basis(knots[1:] - knots[:-1], self.periodic)
        # Solving for the change from the polyline keeps to it wherever nothing else decides.
        near = knots.take(np.arange(-1, basis.size - 1), mode="clip")
        bezier = basis.bezier(np.interp(near, x, y))
        residuals = y - design.values(bezier)
        passes = 3 if (tolerance < _THIN_BAND * np.abs(residuals)).any() else 1
        for _ in range(passes):  # iterative refinement
            sums = design.normal_equations(weights / tolerance**2, residuals)
            blocks = basis.blocks(pseudo.added_to(sums, penalties, bezier))
            bezier = bezier + basis.bezier(minimise(basis.size, blocks))
            residuals = y - design.values(bezier)
        met = True
        if self.conditions:
            try:
                bezier = self.conditions.projected(knots, bezier, blocks)
            except Unmet:  # on too few knots, or by rounding; the search goes on to others
                met = False
            residuals = y - design.values(bezier)

        errors, overshoots = residuals / tolerance, pseudo.overshoots(bezier)
        if self.minimax:
            excess = design.by_segment(np.abs(errors), np.maximum).clip(overshoots.max(axis=1))
            score = np.maximum(excess - 1, 0).sum()
        else:
            excess = design.by_segment(errors**2)
            score = excess.sum() * max(1, overshoots.max()) ** 4
        if not met:
            excess, score = np.maximum(excess, 2), np.inf
        return GraphTrial(
            knots, bezier, design, pseudo, errors, overshoots, weights, penalties, excess, score
        )

    def simplest(self) -> GraphTrial:
        """One cubic, or if that cannot meet the conditions, a spline on few knots that can."""
        ends = self.bands.x[[0, -1]]
        if not self.conditions:
            return self.fitted(ends)
        for knots in self.conditions.knots_to_try(ends):
            if (trial := self.fitted(knots)).score < np.inf:
                return trial
        raise self.conditions.unmet()

    def settled(self, knots: Floats) -> GraphTrial:
        """The fit on knots that stay put, with more weight on any pseudo-point that it passes."""
        trial = self.fitted(knots)
        for _ in range(40):
            if trial.overshoots.max() <= 1:
                break
            trial = self.fitted(knots, None, trial.penalties * np.where(trial.overshoots > 1, 3, 1))
        return trial

    def split(self, trial: GraphTrial, segments: Indices) -> GraphTrial:
        x, knots = self.bands.x, trial.knots
        if self.conditions:  # they may leave an error that no knot can mend
            gaps = self.corridor.gap_at(knots[segments], "right")
            segments = segments[np.diff(knots)[segments] > _NARROWEST * gaps]
        left, right = knots[segments], knots[segments + 1]
        first, stop = x.searchsorted(left, side="right"), x.searchsorted(right)
        median = (x[(first + stop - 1) // 2] + x[(first + stop) // 2]) / 2
        new = np.where(stop - first > 1, median, left + (right - left) / 2)
        return self._on_knots(trial, np.union1d(knots, new))

    def without(self, trial: GraphTrial, nodes: Indices) -> GraphTrial:
        return self._on_knots(trial, np.delete(trial.knots, nodes))

    def removal_costs(self, trial: GraphTrial) -> Floats:
        tolerance = np.interp(trial.knots[1:-1], self.bands.x, self.bands.tolerance)
        return np.append(np.inf, removal_errors(np.diff(trial.knots), trial.bezier) / tolerance)

    def step(self, trial: GraphTrial) -> GraphTrial:
        """New weights, and then one step of Levenberg–Marquardt on the knots."""
        weights = trial.weights
        penalties = (trial.penalties * (trial.overshoots / 0.9) ** 2).clip(1e-3, 1e12)
        if self.minimax:
            weights = reweighted(weights, trial.errors, _LARGEST_FACTOR)
        before = _squares(trial, weights, penalties)

        def slid(damping: float) -> GraphTrial | None:
            if len(trial.knots) == 2:
                return None
            knots = self._moved_knots(trial, weights, penalties, damping * before)
            moved = self.fitted(knots, weights, penalties)
            return moved if _squares(moved, weights, penalties).sum() < before.sum() else None

        moved, damping = _DAMPING.step(slid, trial.damping)
        return replace(moved or self.fitted(trial.knots, weights, penalties), damping=damping)

    def work(self, trial: GraphTrial) -> float:
        """A fixed effort for small problems, and a fixed number of steps for large ones."""
        cost = 4000 + len(self.bands.x) + 70 * len(trial.knots)
        cost += 30 * min(len(trial.knots), 200) ** 2 if self.conditions else 0
        return min(cost / 7e6, 1 / 50)

    def _on_knots(self, trial: GraphTrial, knots: Floats) -> GraphTrial:
        old = trial.knots[1:-1].searchsorted(knots[:-1], side="right")
        return self.fitted(knots, np.sqrt(trial.weights), trial.penalties[old])

    def _moved_knots(
        self, trial: GraphTrial, weights: Floats, penalties: Floats, costs: Floats
    ) -> Floats:
        """The knots after a damped Gauss–Newton step.

        Moving a knot by δ adds, to first order, a jump of −δ·[S‴] to S″ there. So fit the
        residuals with cubics that are only C¹, and read each δ from the jump in their S″.
        """
        knots, tolerance = trial.knots, self.bands.tolerance
        h = knots[1:] - knots[:-1]
        basis = hermite_basis(h, self.periodic)
        sums = trial.design.normal_equations(weights / tolerance**2, trial.errors * tolerance)
        fit = basis.blocks(trial.pseudo.added_to(sums, penalties, trial.bezier))

        per_width = basis.extraction / (h * h)[:, None, None]
        jump = np.zeros((len(h) - 1, 6))  # of S″, from the unknowns at three knots
        jump[:, 2:] = SECOND_AT_START @ per_width[1:]
        jump[:, :4] -= SECOND_AT_END @ per_width[:-1]
        third = np.diff(trial.bezier @ THIRD / h**3)  # [S‴]
        # A slide as long as the segments costs the sum of their `costs`.
        stiffness = (costs[:-1] + costs[1:]) / (third**2 * h[:-1] * h[1:] + 1e-200)
        # Beyond this a knot is as good as fixed, and more would only cost digits.
        rigid = 1e6 * (fit.matrix[:-1, 2, 2] + fit.matrix[1:, 0, 0]) / (jump[:, ::2] ** 2).sum(1)
        stiffness = np.minimum(stiffness, rigid)
        columns = basis.columns[:-1, :1] + np.arange(6)
        matrix = (stiffness[:, None] * jump)[:, :, None] * jump[:, None, :]
        z = minimise(basis.size, fit, Blocks(columns, matrix, 0 * jump))

        slide = -(jump * z.take(columns, mode="wrap")).sum(axis=1) * third / (third**2 + 1e-200)
        gaps = self.corridor.gap_at(knots[:-1] + h / 2)
        beside = np.maximum(np.append(h[1:], 0), np.append(0, h[:-1]))
        room = _LONGEST_SLIDE * np.maximum(h - np.maximum(_NARROWEST * gaps, _GRADING * beside), 0)
        moved = knots.copy()
        moved[1:-1] += slide.clip(-room[:-1], room[1:])
        return moved if (moved[1:] > moved[:-1]).all() else knots


def _squares(trial: GraphTrial, weights: Floats, penalties: Floats) -> Floats:
    """Each segment's weighted sum of squared errors."""
    at_points = trial.design.by_segment(weights * trial.errors**2)
    return at_points + ((penalties + trial.pseudo.prior) * trial.overshoots**2).sum(axis=1)
