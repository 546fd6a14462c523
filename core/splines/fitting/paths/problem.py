"""A path's moves in the search: Gauss–Newton on the nodes, for the points' distances.

This is orthogonal distance fitting, by the squared distance minimisation of Wang, Pottmann and Liu
(2006). A point's *foot* is given as a segment's index plus the share of that segment. Each foot
keeps to its own stretch, so a path that doubles back or crosses itself is followed in order.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....arrays import Complexes, Floats, Indices
from ....errors import BattenError
from ....numerics.banded import minimise
from ....numerics.gauss_newton import Damping
from ....numerics.polynomials import differentiate, horner
from ...shapes.distances import newton_step
from ..basis import DesignMatrix, NormalEquations, removal_errors
from ..search import reweighted
from .parameters import PathParameters

_PSEUDO_U = np.array([0.15, 0.5, 0.85])  # where the pseudo-points lie in each segment
_LARGEST_FACTOR = 1.2  # the most by which one step changes a weight
_WORSE = 1.5  # the most by which one step may raise the largest error
_HALVINGS = 20  # the most times that a segment is split to hold it to its chord
_DAMPING = Damping((1, 10, 1000), after_success=1 / 4, after_failure=np.inf, least=1e-7, most=1)

# How far a path may leave the chords between its points.
_STRAY = 0.3  # of a chord's length, at most
_S_BEND = 0.1  # of the shortest chord nearby
_RIPPLE = 0.015  # of the points' breadth, across their longest axis
_GENTLE = 1.2  # radians: a sharper turn into a long chord is a corner, and no sign of an arc


@dataclass(frozen=True)
class PathTrial:
    """A path with the points' feet. `offsets` and `errors` go on to hold the pseudo-points'."""

    params: PathParameters
    feet: Floats
    weights: Floats
    offsets: Complexes
    errors: Floats
    excess: Floats
    score: float
    damping: float = 0.01


@dataclass(frozen=True)
class PathProblem:
    """Points in order, each with the distance allowed. `fixed_points` lie at the fixed nodes."""

    points: Complexes
    radius: Floats
    fixed_points: Indices
    closed: bool
    minimax: bool = True

    def evaluated(self, params: PathParameters, feet: Floats, weights: Floats) -> PathTrial:
        """The trial with these parameters, from a first guess at the feet."""
        count = len(params.bezier)
        feet = self._projected(params, feet)
        segments, u = _located(params, np.append(feet, _pseudo_places(count)))
        on_path = horner(params.cubics[:, segments], u)
        slack = self.radius
        if not self.minimax:
            slack = np.full(len(feet), np.abs(self.points - on_path[: len(feet)]).max() + 1e-3)
        pseudo, room = self._pseudo_points(params, feet, on_path[len(feet) :], 1.25 * slack)
        offsets = np.append(self.points, pseudo) - on_path
        errors = np.abs(offsets) / np.append(self.radius, room)
        excess = np.zeros(count)
        if self.minimax:
            np.maximum.at(excess, segments, errors)
            score = np.maximum(excess - 1, 0).sum()
        else:
            np.add.at(excess, segments, errors**2)
            score = excess.sum() * max(1, errors[len(feet) :].max()) ** 4
        return PathTrial(params, feet, weights, offsets, errors, excess, score)

    def split(self, trial: PathTrial, segments: Indices) -> PathTrial:
        middles = horner(trial.params.cubics[:, segments], 0.5)
        return self._on_nodes(trial, *_with_nodes_in(trial.params, segments, middles))

    def within_corridor(self, trial: PathTrial) -> PathTrial:
        """The path with further nodes on the chords, wherever it strays from its corridor."""
        n = len(self.points)
        for _ in range(_HALVINGS):
            segments = np.flatnonzero(trial.errors[n:].reshape(-1, 3).max(axis=1) > 1)
            if not 0 < len(segments) < 100:  # so many are noise, which no curve follows tidily
                break
            on_chords = (horner(trial.params.cubics, 0.5) + trial.offsets[n + 1 :: 3])[segments]
            finer, knots = _with_nodes_in(replace(trial.params, tangents=None), segments, on_chords)
            feet = np.interp(trial.feet, knots, np.arange(len(knots)))
            with suppress(BattenError):  # two nodes coincide
                trial = self.evaluated(finer, feet, trial.weights)
        return trial

    def without(self, trial: PathTrial, nodes: Indices) -> PathTrial:
        params = trial.params
        kept = np.delete(np.arange(len(params.nodes)), nodes)
        coarser = replace(params, nodes=params.nodes[kept], fixed=params.fixed[kept])
        return self._on_nodes(trial, coarser, np.delete(np.arange(len(trial.excess) + 1), nodes))

    def removal_costs(self, trial: PathTrial) -> Floats:
        params = trial.params
        costs = np.append(np.inf, removal_errors(params.path.widths(), params.bezier))
        return np.where(params.fixed[: len(costs)], np.inf, costs)

    def step(self, trial: PathTrial) -> PathTrial:
        """Damping up to 1 makes offsets along the path count too. More shortens the step."""
        n, weights = len(self.points), trial.weights
        if self.minimax:
            weights = reweighted(weights, trial.errors[:n], _LARGEST_FACTOR)
        # A pseudo-point pulls hardly at all until the path comes near to the edge of its room.
        penalties = (trial.errors[n:] / 0.8).clip(0.1, 3) ** 4 * weights.mean()
        every = np.append(weights, penalties)
        basis = trial.params.linearised()

        def attempt(damping: float) -> PathTrial | None:
            sums = self._normal_equations(trial, every, tangential=min(damping, 1))
            change = minimise(basis.size, basis.blocks(sums))
            try:
                params = trial.params.moved(change.view(complex) / max(damping, 1) ** 0.5)
                moved = self.evaluated(params, trial.feet, weights)
            except BattenError:  # two nodes have met
                return None
            bounded = moved.errors.max() < _WORSE * trial.errors.max()
            return moved if bounded and every @ moved.errors**2 < every @ trial.errors**2 else None

        moved, damping = _DAMPING.step(attempt, trial.damping)
        return replace(moved or trial, weights=weights, damping=damping)

    def work(self, trial: PathTrial) -> float:
        cost = 3000 + len(self.points) + 80 * len(trial.excess)
        return min(cost / 2e6, 1 / 50)

    def _on_nodes(self, trial: PathTrial, params: PathParameters, knots: Floats) -> PathTrial:
        """The trial on other nodes, which lie at `knots` on the present path."""
        old = trial.params.path.t
        t = np.interp(knots, np.arange(len(old)), old)
        turns, rest = np.divmod(trial.feet, len(old) - 1)
        along = np.interp(rest, np.arange(len(old)), old)
        feet = np.interp(along, t, np.arange(len(t))) + turns * (len(t) - 1)
        try:
            # The ends keep their direction, and their speed follows the new parameter's.
            speeds = np.abs(_chord_velocities(params) / _chord_velocities(trial.params))
            params = replace(params, tangents=trial.params.end_tangents * speeds)
            return self.step(self.evaluated(params, feet, np.sqrt(trial.weights)))
        except BattenError:  # too few nodes are left, or two coincide
            return trial

    def _projected(self, params: PathParameters, feet: Floats) -> Floats:
        """The feet of the perpendiculars near these guesses. None passes a fixed node."""
        low, high = np.full(len(feet), -np.inf), np.full(len(feet), np.inf)
        if len(self.fixed_points):
            stops = np.append(np.flatnonzero(params.fixed), len(params.bezier))
            run = self.fixed_points.searchsorted(np.arange(len(feet)), side="right")
            low, high = stops[run - 1], stops[run] - 1e-12 * stops[run]
        feet, longest = feet.clip(low, high), np.full(len(feet), 0.2)
        away, step = self._towards_feet(params, feet)
        for _ in range(3):  # Newton's method overshoots at a tight turn, so only gains are kept
            step = step.clip(-longest, longest)
            further = (feet + step).clip(low, high)
            now, onward = self._towards_feet(params, further)
            nearer = now <= away
            longest = np.where(nearer, longest, np.abs(step) / 3)
            feet, away, step = np.where(nearer, [further, now, onward], [feet, away, step])
        return feet

    def _towards_feet(self, params: PathParameters, feet: Floats) -> tuple[Floats, Floats]:
        """Each point's distance from a guess at its foot, and Newton's step from there."""
        segments, u = _located(params, feet)
        z = params.cubics[:, segments]
        return np.abs(horner(z, u) - self.points), np.nan_to_num(newton_step(z, u, self.points))

    def _pseudo_points(
        self, params: PathParameters, feet: Floats, on_path: Complexes, slack: Floats
    ) -> tuple[Complexes, Floats]:
        """Pseudo-observations on the chords between points, and how far the path may stray."""
        count, ascending = len(params.bezier), np.maximum.accumulate(feet)
        at = _pseudo_places(count)
        if params.closed:
            at = feet[0] + (at - feet[0]) % count
        i = (ascending.searchsorted(at) - 1).clip(0, len(feet) - (1 if params.closed else 2))
        first = self.points[i]
        chord = self.points.take(i + 1, mode="wrap") - first
        share = np.nan_to_num(((on_path - first) / chord).real).clip(0, 1)
        return first + share * chord, slack[i] + self._widths[i]

    @cached_property
    def _widths(self) -> Floats:
        return _corridor_widths(self.points, self.closed)

    def _normal_equations(
        self, trial: PathTrial, weights: Floats, tangential: float
    ) -> NormalEquations:
        """Over x and y together. An offset along the path counts `tangential` times."""
        params = trial.params
        segments, u = _located(params, np.append(trial.feet, _pseudo_places(len(trial.excess))))
        velocity = horner(differentiate(params.cubics[:, segments]), u)
        size = np.abs(trial.offsets)
        normal = np.where(size > 1e-13, trial.offsets / size, 1j * np.exp(1j * np.angle(velocity)))
        pseudo_scale = (trial.errors / np.maximum(size, 1e-300))[len(self.points) :]
        weights = weights * np.append(1 / self.radius, pseudo_scale) ** 2

        order = np.argsort(segments + u)
        design = DesignMatrix((segments + u)[order], np.arange(len(trial.excess) + 1.0))
        n, r = (np.array([v.real, v.imag])[:, order] for v in (normal, trial.offsets))
        gram, right = np.zeros((len(trial.excess), 2, 4, 2, 4)), np.zeros((len(trial.excess), 2, 4))
        for i, j in np.ndindex(2, 2):
            metric = (1 - tangential) * n[i] * n[j] + tangential * (i == j)
            part = design.normal_equations(weights[order] * metric, r[j])
            gram[:, i, :, j] = part.gram
            right[:, i] += part.right
        return NormalEquations(gram.reshape(-1, 8, 8), right.reshape(-1, 8))


def _with_nodes_in(
    params: PathParameters, segments: Indices, nodes: Complexes
) -> tuple[PathParameters, Floats]:
    """With a new node in the middle of each of these segments, and where every node then was."""
    nodes = np.insert(params.nodes, segments + 1, nodes)
    fixed = np.insert(params.fixed, segments + 1, False)
    places = np.union1d(np.arange(len(params.bezier) + 1), segments + 0.5)
    return replace(params, nodes=nodes, fixed=fixed), places


def _pseudo_places(segments: int) -> Floats:
    return np.ravel(np.arange(segments)[:, None] + _PSEUDO_U)


def _located(params: PathParameters, feet: Floats) -> tuple[Indices, Floats]:
    """Each foot's segment, and its u there."""
    count = len(params.bezier)
    feet = feet % count if params.closed else feet
    segments = feet.astype(np.intp).clip(0, count - 1)
    return segments, feet - segments


def _chord_velocities(params: PathParameters) -> Complexes:
    ends = params.bezier[[0, -1]]
    return (ends[:, 3] - ends[:, 0]) / params.path.widths()[[0, -1]]


def _corridor_widths(points: Complexes, closed: bool) -> Floats:
    """How far a path may leave the chord from each point to the next: further on an arc."""
    chords = np.diff(points, append=points[0])
    if not closed:
        chords[-1] = np.nan
    before, after = np.roll(chords, 1), np.roll(chords, -1)
    turns = np.angle([chords / before, after / chords])
    if not closed and len(points) > 2:  # an end takes after the next two points
        turns[0, 0], turns[1, -2] = np.nan_to_num([turns[1, 1], turns[0, -3]], nan=turns[1, 0])
    lengths = np.abs([before, chords, after])
    shortest = np.fmin.reduce(lengths)
    span = np.where(np.abs(turns).max(axis=0) < _GENTLE, lengths[1], shortest)
    if not closed:  # and nothing shows that a long chord there is an arc
        span[[0, -2]] = np.fmin(span, 2 * shortest)[[0, -2]]
    arc = np.where(turns[0] * turns[1] > 0, np.abs(turns).min(axis=0) / 2, 0) * span
    centred = points - points.mean()
    # Σz² points at twice the angle of the longest axis.
    breadth = np.ptp((centred * np.exp(-0.5j * np.angle(centred @ centred))).imag)
    return np.fmin(arc + _S_BEND * shortest + _RIPPLE * breadth, _STRAY * lengths[1])
