"""A path as a function of how far its nodes have moved, and the least squares over those moves.

The curvature is not convex in the nodes, so it is linearised, and that is repeated
(Levenberg–Marquardt). Derivatives are finite differences of the document's own solve, which
serves every method, end, pin and parameter alike.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats, Indices, paired
from ...document.model import Document
from ...document.node_edits import place_nodes
from ...errors import BattenError
from ...progress import Progress
from ..interpolation.path import parameter_steps
from ..shapes import planar
from ..shapes.path import Shape
from .lengths import length_text

MAX_NODES = 1000
_APART = 24  # nodes so far apart are differenced together, since an effect halves with each node
_STEPS, _NEWTON_STEPS = 40, 8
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


class Term(NamedTuple):
    """Values, each of which depends on the path near one place. What is past ±`allowed` costs."""

    values: Callable[[Moved], Floats]
    places: Floats
    allowed: float = 0.0


Objective = Callable[[Moved], list[Term]]
"""It is given the path, so that its places can follow the peaks of curvature."""


class NodeMoves:
    """Unknown k moves the node `nodes[k]` along `directions[k]`, in splined values."""

    def __init__(self, document: Document, nodes: Indices, directions: Complexes) -> None:
        self._document, self._nodes, self._directions = document, nodes, directions
        self._origin = paired(*document.splined(document.curve.nodes))
        count, closed = len(self._origin), document.curve.closed
        self._period = count if closed else np.inf
        blocks = max(count // _APART, 1)
        within = nodes - -(-(nodes * blocks // count) * count // blocks)
        repeat = np.arange(len(nodes)) - nodes.searchsorted(nodes)
        groups = 2 * within + repeat
        self._groups = [np.flatnonzero(groups == group) for group in np.unique(groups)]

    def document(self, z: Floats) -> Document:
        points = self._origin.copy()
        np.add.at(points, self._nodes, z * self._directions)
        moved = np.flatnonzero(points != self._origin)
        true = self._document.true(points.real[moved], points.imag[moved])
        return place_nodes(self._document, moved, true.x, true.y).document

    def path(self, z: Floats) -> Moved:
        document = self.document(z)
        x, y = document.splined(document.curve.nodes)
        if document.curve.closed:
            x, y = np.append(x, x[0]), np.append(y, y[0])
        steps = parameter_steps(x, y, document.curve.parameter)
        return Moved(document.solve(), np.append(0, np.cumsum(steps)))

    def minimise(self, objective: Objective, prior: Floats, z: Floats, tick: Progress) -> Floats:
        """From z, descends on the squares of the terms' excesses, plus zᵀ·prior·z."""

        def cost(z: Floats) -> float:
            try:
                path = self.path(z)
            except BattenError:  # two nodes have met
                return np.inf
            excesses = (_excess(term.values(path), term.allowed) for term in objective(path))
            return float(sum(excess @ excess for excess in excesses) + z @ prior @ z)

        least, damping = cost(z), 1e-6
        for step in range(_STEPS):
            before, model = least, self._linearised(objective, z)
            stiffness = np.square(model.J).sum(axis=0) + prior.diagonal()
            while least == before and damping < 1e6:
                tick(step / _STEPS)
                trial = z + model.minimum(prior + np.diag(damping * stiffness), prior @ z)
                if (found := cost(trial)) < least:
                    z, least = trial, found
                damping *= 0.1 if least < before else 10
            if not least < (1 - 1e-3) * before:
                break
        return z

    def _linearised(self, objective: Objective, z: Floats) -> "_LinearModel":
        terms = objective(self.path(z))

        def values(z: Floats) -> Floats:
            path = self.path(z)
            return np.nan_to_num(np.concatenate([term.values(path) for term in terms]))

        r, places = values(z), np.concatenate([term.places for term in terms])
        J, each = np.zeros((len(r), len(z))), np.arange(len(r))
        step = 1e-6 * np.abs(np.diff(self._origin)).min() / np.abs(self._directions).max()
        for group in self._groups:
            shifted = z.copy()
            shifted[group] += step
            apart = np.abs(places[:, None] - self._nodes[group])
            nearest = np.minimum(apart, self._period - apart).argmin(axis=1)
            J[each, group[nearest]] = (values(shifted) - r) / step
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


def check_movable(document: Document, verb: str) -> None:
    curve = document.curve
    if curve.is_graph:
        raise BattenError(f"Only a path or a loop can be {verb}, and this is a graph.")
    if curve.method == "linear":
        raise BattenError(f"Straight lines cannot be {verb}. Choose another method.")
    if len(curve.nodes) > MAX_NODES:
        raise BattenError(
            f"At most {MAX_NODES:,} nodes can be {verb}, and this has {len(curve.nodes):,}. "
            "Fit or simplify it first."
        )


def furthest_move(before: Document, after: Document) -> str:
    """A sentence on how far the nodes went, in splined values."""
    old, new = (paired(*each.splined(each.curve.nodes)) for each in (before, after))
    moves = np.abs(new - old)
    if not moves.any():
        return "No node had to move."
    return f"Node {moves.argmax()} moved furthest, by {length_text(after, moves.max(), 3)}."


def even_places(segments: int, each: int) -> Floats:
    """So many places on each segment, from end to end."""
    return np.add.outer(np.arange(segments), np.linspace(_SIDE, 1 - _SIDE, each)).ravel()
