"""Limits on a fitted graph: the least change, as the fit itself measures it, that keeps them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import EPSILON, Floats, Indices
from ...errors import BattenError
from ...numerics import quadratic
from ...numerics.banded import Blocks
from ...numerics.quadratic import Constraints
from ..limits.inequalities import limit_constraints
from ..limits.limit import derivative_bounds
from .basis import POWERS, Basis, spline_basis

_WINDOW, _OVERLAP = 120, 50  # segments: the solver is dense
_MARGIN = 1e-9  # inside each bound, so that rounding cannot break it


class Limits(NamedTuple):
    """Bounds by their keys, in the fit's scaled units, in which y has about the range `size`."""

    bounds: Mapping[str, float]
    size: float
    periodic: bool

    def kept_by(self, knots: Floats, bezier: Floats) -> bool:
        return bool(
            self._constraints(np.diff(knots), bezier[..., None]).excess(np.ones(1)).max() <= 1e-14
        )

    def projected(self, knots: Floats, bezier: Floats, *terms: Blocks) -> Floats:
        """The Bézier values after the change z with the least Σ zᵀ·matrix·z that keeps the limits.

        A long curve is solved in overlapping windows, from left to right.
        """
        if self.kept_by(knots, bezier):
            return bezier
        h, bounds = np.diff(knots), derivative_bounds(self.bounds)
        if self.periodic and any(0 in bounds[k] for k in bounds if k):
            # A derivative that keeps its sign over a whole period is 0, so the curve is level.
            ends = bounds.get(0, (-np.inf, np.inf))
            return np.full_like(bezier, np.clip(np.average(bezier.mean(axis=1), weights=h), *ends))
        basis, width = spline_basis(h, self.periodic), len(h) if self.periodic else _WINDOW
        z, first = np.zeros(basis.size), 0
        while True:
            window = slice(first, min(first + width, len(h)))
            if self._solve_window(z, basis, h, bezier, terms, window):
                if window.stop == len(h):
                    return bezier + basis.bezier(z)
                first = window.stop - _OVERLAP
            elif first:  # what went before has left no way on
                first, width = max(first - width, 0), 2 * width
            else:
                raise BattenError("No curve over these points keeps all the limits. Ease one.")

    def _solve_window(
        self,
        z: Floats,
        basis: Basis,
        h: Floats,
        bezier: Floats,
        terms: Sequence[Blocks],
        window: slice,
    ) -> bool:
        """Changes the coefficients of a window's segments, but for those of earlier segments."""
        first = window.start + 3 if window.start else 0
        count = min(window.stop + 3, basis.size) - first

        def places(columns: Indices) -> Indices:
            """Each column's place among the unknowns, or `count` if it is held."""
            local = columns % basis.size - first
            return np.where((local >= 0) & (local < count), local, count)

        own = Basis(basis.size, basis.columns[window], basis.extraction[window])
        linear = own.extraction @ np.eye(count + 1)[places(own.columns)]
        linear[..., -1] = bezier[window] + own.bezier(z)  # the last unknown is 1
        matrix, lower, upper = self._constraints(h[window], linear)
        matrix, lower, upper = matrix[:, :-1], lower - matrix[:, -1], upper - matrix[:, -1]
        if np.maximum(lower, -upper).max() <= 0:
            return True

        hessian, gradient = np.zeros((count + 1, count + 1)), np.zeros(count + 1)
        near = slice(max(window.start - 4, 0), window.stop + 4)
        for term in terms:
            columns, blocks = term.columns[near], term.matrix[near]
            i = places(columns)
            np.add.at(hessian, (i[:, :, None], i[:, None]), blocks)
            np.add.at(gradient, i, np.einsum("sij,sj->si", blocks, z.take(columns, mode="wrap")))
        movable = matrix.any(axis=1)
        # Aim inside the bounds by what rounding the Bézier values can cost, if there is room.
        by_value = self._constraints(h[window], np.tile(np.eye(4), (len(linear), 1, 1))).matrix
        rounding = 16 * EPSILON * np.abs(bezier).max() * np.abs(by_value).sum(axis=1)
        for margin in (np.maximum(_MARGIN, rounding) * (upper > lower), 0):
            rows = Constraints(
                matrix[movable], (lower + margin)[movable], (upper - margin)[movable]
            )
            change = quadratic.minimise(hessian[:-1, :-1], gradient[:-1], rows)
            if change is not None:
                z[first : first + count] += change
                return True
        return False

    def _constraints(self, h: Floats, bezier: Floats) -> Constraints:
        """For Bézier values that are linear in some unknowns, which run along the last axis."""
        cubics = (POWERS @ bezier).swapaxes(0, 1) / h[:, None] ** np.arange(4)[:, None, None]
        return limit_constraints(cubics, h, self.bounds, self.size)
