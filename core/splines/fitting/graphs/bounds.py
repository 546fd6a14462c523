"""Limits on a fitted graph: the least change, as the fit itself measures it, that keeps them."""

from typing import NamedTuple

import numpy as np

from ....arrays import EPSILON, Floats
from ....errors import BattenError
from ....numerics.banded import Blocks
from ....numerics.banded_program import BlockRows, least_change
from ...limits.limit import Limits, derivative_bounds, segment_bounds
from ...limits.rows import bound_rows, shifted
from ..basis import POWERS, Basis, spline_basis

_PARTS = 4  # of a segment, on each of which S and S′ are bounded
_MARGIN = 1e-9  # inside each bound, so that rounding cannot break it
_MAGNIFIED = (1, 6, 24, 48)  # an error in the Bézier values, at most, in each derivative by t


class ScaledLimits(NamedTuple):
    """Limits in the fit's scaled units, in which y has about the range `size`."""

    limits: Limits
    size: float
    periodic: bool

    def projected(self, knots: Floats, bezier: Floats, *terms: Blocks) -> Floats:
        """The Bézier values after the change that costs these terms least and keeps the limits."""
        h, bounds = np.diff(knots), derivative_bounds(self.limits)
        basis = spline_basis(h, self.periodic)
        rows = self._rows(knots, bezier, basis)
        if np.maximum(rows.lower, -rows.upper).max() <= 1e-14:
            return bezier
        if self.periodic and any(0 in bounds[k] for k in bounds if k):
            # A derivative that keeps its sign over a whole period is 0, so the curve is level.
            ends = bounds.get(0, (-np.inf, np.inf))
            return np.full_like(bezier, np.clip(np.average(bezier.mean(axis=1), weights=h), *ends))
        if (z := least_change(basis.size, terms, rows)) is None:
            raise BattenError("No curve over these points keeps all the limits. Ease one.")
        return bezier + basis.bezier(z)

    def _rows(self, knots: Floats, bezier: Floats, basis: Basis) -> BlockRows:
        """The limits as rows on a change to the curve's B-spline coefficients."""
        h, found = np.diff(knots), []
        linear = np.concatenate([basis.extraction, bezier[..., None]], axis=2)
        cubics = (POWERS @ linear).swapaxes(0, 1)[:, :, None]
        for k, bounds in segment_bounds(self.limits, knots).items():
            parts = _PARTS if k < 2 else 1  # the control values of S″ and S‴ are values
            widths = np.full((len(h), parts), 1 / parts)
            pieces = shifted(cubics.repeat(parts, axis=2), widths * np.arange(parts))
            size = self.size * (h / h.sum()) ** k * len(h) ** max(k - 1, 0)
            matrix, lower, upper = bound_rows(pieces, widths, h**0, k, bounds * h**k, size)
            # At a knot S″ has one value, and S or S′ lies between the control values beside it.
            for rows in (np.s_[1:, 0], np.s_[:-1, -1])[: (2, 2, 1, 0)[k]]:
                lower[rows], upper[rows] = -np.inf, np.inf
            rounding = 16 * EPSILON * _MAGNIFIED[k] * np.abs(bezier).max() / size
            margin = np.maximum(_MARGIN, rounding)[:, None] + np.zeros_like(lower)
            found.append((matrix, lower, upper, margin))
        return BlockRows(basis.columns, *(np.hstack(part) for part in zip(*found, strict=True)))
