"""The unknowns of a path's fit, its nodes and end tangents, and how the curve follows them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ....arrays import Complexes, Floats, Indices, Mask
from ....numerics import tridiagonal
from ....numerics.gauss_newton import colouring, sparse_jacobian
from ...interpolation.ends import NATURAL, PERIODIC, End
from ...interpolation.path import PARAMETERS, solve_path
from ...interpolation.rules import CORNER, Rules
from ...shapes import planar
from ...shapes.path import Path
from ..basis import Basis

_UNROLLED = 8  # nodes that are repeated beyond each end of a loop
_WINDOW = 14  # nodes whose effect on a segment is counted; it falls by about 4 with each node
_DELTA = 1e-7  # the step of a finite difference, as a share of the distance to the nearest node


@dataclass(frozen=True)
class PathParameters:
    """Nodes as x + i·y. The `fixed` ones are corners, or the ends of an open path.

    `tangents` holds an open path's derivatives at its two ends; with none, they are natural.
    """

    nodes: Complexes
    fixed: Mask
    closed: bool
    parameter: str
    tangents: Complexes | None = None

    @property
    def corners(self) -> Indices:
        return np.flatnonzero(self.fixed) if self.closed else np.flatnonzero(self.fixed[1:-1]) + 1

    @cached_property
    def path(self) -> Path:
        """The curve, solved just as a document will solve it."""
        ends = [PERIODIC if self.closed else NATURAL] * 2
        if self.tangents is not None and not self.closed:
            ends = [End("slope", (v.real, v.imag)) for v in self.tangents]
        rules = Rules("spline", ends[0], ends[1], dict.fromkeys(self.corners.tolist(), CORNER))
        return solve_path(self.nodes.real, self.nodes.imag, rules, self.parameter)

    @cached_property
    def cubics(self) -> Complexes:
        return self.path.in_plane()

    @cached_property
    def bezier(self) -> Complexes:
        return planar.bezier_points(self.cubics).T

    @cached_property
    def end_tangents(self) -> Complexes:
        if self.tangents is not None:
            return self.tangents
        return self.path.position(self.path.t[[0, -1]], 1)

    def moved(self, change: Complexes) -> "PathParameters":
        """With a change to the unknowns: the nodes, between an open path's tangents."""
        if self.closed:
            return replace(self, nodes=self.nodes + change)
        tangents = self.end_tangents + change[[0, -1]]
        return replace(self, nodes=self.nodes + change[1:-1], tangents=tangents)

    def linearised(self) -> Basis:
        """How the Bézier points' x and y follow the unknowns' x and y, by finite differences.

        The parameter depends on the nodes, so this takes in the sliding of the knots.
        """
        deltas = self._deltas()
        count, segments = len(deltas), np.arange(len(self.bezier))
        width = min(count, _WINDOW)
        first = segments + 1 - width // 2
        first = first % count if self.closed else (first + 1).clip(0, count - width)
        columns = 2 * first[:, None] + np.arange(2 * width)
        colours = 2 * colouring(count, width).repeat(2) + np.arange(2 * count) % 2

        def beziers(changes: Floats) -> Complexes:
            return self._moved_beziers(changes.view(complex))

        own = sparse_jacobian(beziers, deltas.repeat(2), colours, columns % (2 * count))
        own = own.transpose(0, 2, 1)  # by segment, Bézier point and unknown
        return Basis(2 * count, columns, np.concatenate([own.real, own.imag], axis=1))

    def _moved_beziers(self, changes: Complexes) -> Complexes:
        """The Bézier points after each row of changes, from one long system for all of them.

        A corner's row says M = 0. A loop is unrolled, far enough for its cut ends not to matter.
        """
        margin = _UNROLLED if self.closed else 0
        order = np.arange(-margin, len(self.bezier) + 1 + margin) % len(self.nodes)
        z = (self.nodes + (changes if self.closed else changes[:, 1:-1]))[:, order]
        h = np.abs(np.diff(z)) ** PARAMETERS[self.parameter]
        s, tangents = np.diff(z) / h, self.end_tangents + changes[:, [0, -1]]
        right = 6 * np.diff(s, prepend=tangents[:, :1], append=tangents[:, 1:])
        free = ~self.fixed[order]
        free[[0, -1]] = not self.closed
        padded = np.hstack([0 * h[:, :1], h, 0 * h[:, :1]])
        lower, upper = padded[:, :-1], padded[:, 1:]
        diagonal = np.ravel(2 * (lower + upper))
        beside = np.ravel(free * np.roll(free, -1) * upper)[:-1]
        x, y = (
            tridiagonal.solve(diagonal, beside, np.ravel(free * part))
            for part in (right.real, right.imag)
        )
        M = (x + 1j * y).reshape(z.shape)
        first, last, scale = z[:, :-1], z[:, 1:], h * h / 18
        leaving = (2 * first + last) / 3 - scale * (2 * M[:, :-1] + M[:, 1:])
        arriving = (first + 2 * last) / 3 - scale * (M[:, :-1] + 2 * M[:, 1:])
        return np.stack([first, leaving, arriving, last], axis=2)[:, margin : h.shape[1] - margin]

    def _deltas(self) -> Floats:
        behind, ahead = (np.abs(self.nodes - np.roll(self.nodes, way)) for way in (1, -1))
        sizes = np.where(self.fixed, 0, np.minimum(behind, ahead))
        if not self.closed:
            sizes = np.insert(sizes, [0, len(sizes)], np.abs(self.end_tangents))
        return _DELTA * sizes
