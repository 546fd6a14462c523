"""A path as a function of how far its nodes have moved, and the least squares over those moves.

The curvature is not convex in the nodes, so it is linearised, and that is repeated
(Levenberg–Marquardt). Derivatives are finite differences of the path's own solve, which
serves every method, end, pin and parameter alike.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats, Indices
from ...errors import BattenError
from ...numerics.gauss_newton import Damping, colouring, sparse_jacobian
from ...progress import Progress
from ..interpolation.path import solve_path
from ..interpolation.rules import Rules
from ..limits.requirements import Requirements
from ..limits.solving import constrain
from ..shapes import planar
from ..shapes.path import Shape

MAX_NODES = 1000
_APART = 24  # nodes so far apart are differenced together, since an effect halves with each node
_STEPS, _NEWTON_STEPS = 40, 8
_DAMPING = Damping(tuple(10.0 ** np.arange(12)), after_success=0.1, after_failure=1)
_SIDE = 1e-9  # a segment is sampled just inside its ends, since the curvature may jump there


class Moved(NamedTuple):
    """A solved path. A place on it counts nodes: 2.5 is halfway through segment 2."""

    shape: Shape
    parameters: Floats  # at the nodes

    def t(self, places: Floats) -> Floats:
        return np.interp(places, np.arange(len(self.parameters)), self.parameters)

    def places(self, t: Floats) -> Floats:
        return np.interp(t, self.parameters, np.arange(len(self.parameters)))

    def chords(self) -> Floats:
        return np.abs(np.diff(self.shape.position(self.parameters)))

    def peaks(self) -> tuple[Floats, Floats]:
        """The place where each piece is tightest, and |κ| there."""
        curvature, u = planar.peak_curvature(self.shape.in_plane())
        t = self.shape.knots[:-1] + u.clip(_SIDE, 1 - _SIDE) * self.shape.widths()
        return self.places(t), curvature


@dataclass(frozen=True)
class MovablePath:
    """Nodes as x + i·y in splined values, with all else that decides the path through them."""

    nodes: Complexes
    rules: Rules
    parameter: str
    requirements: Requirements = field(default_factory=Requirements)

    def through(self, nodes: Complexes) -> Moved:
        """The path with its nodes at these places."""
        ordinary = solve_path(nodes.real, nodes.imag, self.rules, self.parameter)
        return Moved(constrain(ordinary, self.rules, self.requirements), ordinary.t)

    def check(self, verb: str) -> None:
        """Refuses a path whose nodes cannot be moved to any purpose, or in any bearable time."""
        if self.rules.method == "linear":
            raise BattenError(f"Straight lines cannot be {verb}. Choose another method.")
        if len(self.nodes) > MAX_NODES:
            raise BattenError(
                f"At most {MAX_NODES:,} nodes can be {verb}, and this has {len(self.nodes):,}. "
                "Fit or simplify it first."
            )


class Term(NamedTuple):
    """Values, each of which depends on the path near one place. What is past ±`allowed` costs."""

    values: Callable[[Moved], Floats]
    places: Floats
    allowed: float = 0.0


Objective = Callable[[Moved], list[Term]]
"""It is given the path, so that its places can follow the peaks of curvature."""


class NodeMoves:
    """Unknown k moves the node `nodes[k]` along `directions[k]`, in splined values."""

    def __init__(self, path: MovablePath, nodes: Indices, directions: Complexes) -> None:
        self._path, self._nodes, self._directions = path, nodes, directions
        self._period = len(path.nodes) if path.rules.periodic else np.inf
        second_of_its_node = np.arange(len(nodes)) - nodes.searchsorted(nodes)
        colours = 2 * colouring(len(path.nodes), _APART)[nodes] + second_of_its_node
        self._colours = np.unique(colours, return_inverse=True)[1]

    def nodes(self, z: Floats) -> Complexes:
        points = self._path.nodes.copy()
        np.add.at(points, self._nodes, z * self._directions)
        return points

    def path(self, z: Floats) -> Moved:
        return self._path.through(self.nodes(z))

    def minimise(self, objective: Objective, prior: Floats, z: Floats, tick: Progress) -> Floats:
        """From z, descends on the squares of the terms' excesses, plus zᵀ·prior·z."""

        def cost(z: Floats) -> float:
            try:
                path = self.path(z)
            except BattenError:  # two nodes have met
                return np.inf
            excesses = (_excess(term.values(path), term.allowed) for term in objective(path))
            return float(sum(excess @ excess for excess in excesses) + z @ prior @ z)

        def attempt(damping: float) -> tuple[Floats, float] | None:
            tick(done / _STEPS)
            stiffness = np.square(model.J).sum(axis=0) + prior.diagonal()
            trial = z + model.minimum(prior + np.diag(damping * stiffness), prior @ z)
            return (trial, found) if (found := cost(trial)) < least else None

        least, damping, done = cost(z), 1e-6, 0
        while (done := done + 1) <= _STEPS:
            before, model = least, self._linearised(objective, z)
            better, damping = _DAMPING.step(attempt, damping)
            z, least = better or (z, least)
            if not least < (1 - 1e-3) * before:
                break
        return z

    def _linearised(self, objective: Objective, z: Floats) -> "_LinearModel":
        terms = objective(self.path(z))

        def values(z: Floats) -> Floats:
            path = self.path(z)
            return np.nan_to_num(np.concatenate([term.values(path) for term in terms]))

        def nearest(group: Indices) -> Indices:
            """For each value, the unknown of this group that acts on it."""
            apart = np.abs(places[:, None] - self._nodes[group])
            return group[np.minimum(apart, self._period - apart).argmin(axis=1)]

        r, places = values(z), np.concatenate([term.places for term in terms])
        groups = (np.flatnonzero(self._colours == c) for c in range(self._colours.max() + 1))
        columns = np.column_stack([nearest(group) for group in groups])
        step = 1e-6 * np.abs(np.diff(self._path.nodes)).min() / np.abs(self._directions).max()
        J = np.zeros((len(r), len(z)))
        J[np.arange(len(r))[:, None], columns] = sparse_jacobian(
            lambda changes: np.array([values(z + change) for change in changes]),
            np.full(len(z), step),
            self._colours,
            columns,
        )
        allowed = np.concatenate([np.full(len(term.places), term.allowed) for term in terms])
        return _LinearModel(r, J, allowed)


class _LinearModel(NamedTuple):
    """The terms' values after a step d are about r + J·d."""

    r: Floats
    J: Floats
    allowed: Floats

    def minimum(self, H: Floats, gradient: Floats) -> Floats:
        """The d with the least |excess|² + dᵀ·H·d + 2·gradientᵀ·d, by damped Newton steps."""

        def cost(d: Floats) -> float:
            excess = _excess(self.r + self.J @ d, self.allowed)
            return float(excess @ excess + d @ (H @ d + 2 * gradient))

        d = np.zeros(len(gradient))
        for _ in range(_NEWTON_STEPS):
            excess = _excess(self.r + self.J @ d, self.allowed)
            past = (excess != 0) | (self.allowed == 0)
            J, before, step = self.J[past], cost(d), np.zeros(len(d))
            slope = J.T @ excess[past] + H @ d + gradient
            free = np.flatnonzero(slope)  # of a long path, only the nodes near a tight bend
            J = J[:, free]
            step[free] = np.linalg.solve(J.T @ J + H[np.ix_(free, free)], slope[free])
            trials = (d - step / 2**k for k in range(12))
            d = next((trial for trial in trials if cost(trial) < before), d)
            if not cost(d) < before - 1e-3 * (cost(0 * d) - before):
                break
        return d


def _excess(values: Floats, allowed: Floats | float) -> Floats:
    return values - np.clip(values, -allowed, allowed)


def even_places(segments: int, each: int) -> Floats:
    """So many places on each segment, from end to end."""
    return np.add.outer(np.arange(segments), np.linspace(_SIDE, 1 - _SIDE, each)).ravel()
