"""What a fitted graph must meet exactly: its limits, its given ends and its fixed points.

All are linear rows on the B-spline coefficients. A trial curve takes the least change, as the fit
itself measures it, that meets them.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....arrays import EPSILON, Floats, Indices
from ....errors import BattenError
from ....numerals import listed
from ....numerics.banded import Blocks
from ....numerics.banded_program import BlockRows, least_change
from ...interpolation.conditions import end_equations
from ...interpolation.ends import End, clamped
from ...limits.limit import Limits, derivative_bounds
from ...limits.rows import bound_rows, shifted
from ..adaptive import Estimate
from ..basis import POWERS, Basis, bernstein, spline_basis
from ..fitter import subdivided

_PARTS = 4  # of a segment, on each of which S and S′ are bounded
_SIGNIFICANT = 25  # a rise in χ² that chance would not give
_MARGIN = 1e-9  # inside each bound, so that rounding cannot break it
_MAGNIFIED = (1, 6, 24, 48)  # an error in the Bézier values, at most, in each derivative by t


class Conditions(NamedTuple):
    """They are in the fit's scaled units, in which y has about the range `size`."""

    limits: Limits
    ends: tuple[End | None, End | None]
    through: Floats  # a row of x and a row of y
    size: float
    periodic: bool

    def in_words(self) -> str:
        given = self.limits, any(self.ends), self.through.size
        names = "the limits", "the given ends", "the fixed points"
        return listed(name for name, is_given in zip(names, given, strict=True) if is_given)

    def unmet(self) -> "Unmet":
        return Unmet(
            f"No curve over these points can keep {self.in_words()}. Loosen or remove one."
        )

    def knots_to_try(self, ends: Floats) -> Iterator[Floats]:
        """Ever more knots, from one cubic to several between any two places that are named."""
        named = np.append(self.through[0], [limit.stretch for limit in self.limits])
        places = np.union1d(ends, named.clip(*ends))
        yield from (ends, *(subdivided(places, each) for each in (1, 3, 9)))

    def projected(self, knots: Floats, bezier: Floats, *terms: Blocks) -> Floats:
        """The Bézier values after the change that costs these terms least and meets every row."""
        h, basis = np.diff(knots), spline_basis(np.diff(knots), self.periodic)
        parts = [*self._limit_rows(knots, bezier, basis), *self.equations(knots, bezier, basis)]
        if all(np.maximum(rows.lower, -rows.upper).max() <= 1e-14 for rows in parts):
            return bezier
        bounds = derivative_bounds(tuple(each for each in self.limits if each.is_everywhere))
        if self.periodic and not self.through.size and any(0 in bounds[k] for k in bounds if k):
            # A derivative that keeps its sign over a whole period is 0, so the curve is level.
            ends = bounds.get(0, (-np.inf, np.inf))
            return np.full_like(bezier, np.clip(np.average(bezier.mean(axis=1), weights=h), *ends))
        if (z := least_change(basis.size, terms, _merged(parts))) is None:
            raise self.unmet()
        return bezier + basis.bezier(z)

    def nearest(self, found: Estimate, x: Floats, sigma: Floats) -> Estimate:
        """The estimate that meets them and is nearest to one from points at x with the noise σ.

        Where the data plainly break a limit, the smoothness that they showed would spread the
        change along the whole curve. It is then relaxed for as long as that gains much.
        """
        best, lowest, unlimited = found, np.inf, found.at(x)[0]
        for share in (1, 1e-2, 1e-4, 1e-6):
            penalty = found.penalty._replace(matrix=share * found.penalty.matrix)
            bezier = self.projected(found.knots, found.bezier, found.data, penalty)
            trial = found._replace(bezier=bezier)
            chi2 = (((trial.at(x)[0] - unlimited) / sigma) ** 2).sum()
            if chi2 < 0.8 * lowest - _SIGNIFICANT:
                best, lowest = trial, chi2
            if lowest < _SIGNIFICANT:
                break
        return best

    def _limit_rows(self, knots: Floats, bezier: Floats, basis: Basis) -> Iterator[BlockRows]:
        linear = np.concatenate([basis.extraction, bezier[..., None]], axis=2)
        cubics, widths = (POWERS @ linear).swapaxes(0, 1)[:, :, None], np.diff(knots)
        for stretch in dict.fromkeys(limit.stretch for limit in self.limits):
            first, last = ((np.array(stretch)[:, None] - knots[:-1]) / widths).clip(0, 1)
            i, here = np.flatnonzero(first < last), (e for e in self.limits if e.stretch == stretch)
            for k, bounds in derivative_bounds(tuple(here)).items() if len(i) else ():
                count = _PARTS if k < 2 else 1  # the control values of S″ and S‴ are values
                parts, h = ((last - first)[i, None] / count).repeat(count, axis=1), widths[i]
                starts = first[i, None] + parts * np.arange(count)
                pieces = shifted(cubics[:, i].repeat(count, axis=2), starts)
                size = self.size * (h / widths.sum()) ** k * len(widths) ** max(k - 1, 0)
                by_t = np.outer(bounds, h**k)
                matrix, lower, upper = bound_rows(pieces, parts, h**0, k, by_t, size)
                # At a knot S″ has one value, and S or S′ lies between the control values beside it.
                for rows in (np.s_[1:, 0], np.s_[:-1, -1])[: (2, 2, 1, 0)[k]]:
                    lower[rows], upper[rows] = -np.inf, np.inf
                rounding = 16 * EPSILON * _MAGNIFIED[k] * np.abs(bezier).max() / size
                margin = np.maximum(_MARGIN, rounding)[:, None] + np.zeros_like(lower)
                yield BlockRows(basis.columns[i], matrix, lower, upper, margin)

    def equations(self, knots: Floats, bezier: Floats, basis: Basis) -> Iterator[BlockRows]:
        """The fixed points and the given ends, each as one row on a change to this curve."""

        def equation(columns: Indices, row: Floats, miss: float) -> BlockRows:
            value = np.full((1, 1), miss / self.size)
            return BlockRows(columns[None], row[None, None] / self.size, value, value, 0 * value)

        h = np.diff(knots)
        for x, y in self.through.T:
            i = knots[1:-1].searchsorted(x)
            weights = bernstein((x - knots[i]) / h[i])
            yield equation(basis.columns[i], weights @ basis.extraction[i], y - weights @ bezier[i])
        start, end = (given or clamped(0) for given in self.ends)
        for given, (near, weights, value) in zip(
            self.ends, end_equations(h, start, end), strict=True
        ):
            if given:
                columns = basis.columns[near]
                terms = np.einsum("si,sij->sj", weights, basis.extraction[near])
                row = np.bincount((columns - columns[0, 0]).ravel(), terms.ravel()).astype(float)
                yield equation(np.unique(columns), row, value - (weights * bezier[near]).sum())


class Unmet(BattenError):
    """No spline on these knots meets the conditions."""


def _merged(parts: list[BlockRows]) -> BlockRows:
    """All the blocks, padded to one size with empty rows."""
    if all(np.array_equal(part.columns, parts[0].columns) for part in parts):
        return BlockRows(parts[0].columns, *map(np.hstack, list(zip(*parts, strict=True))[1:]))
    rows, width = np.max([part.matrix.shape[1:] for part in parts], axis=0)
    padded = []
    for columns, matrix, *sides in parts:
        down, across = ((0, 0), (0, rows - matrix.shape[1])), (0, width - matrix.shape[2])
        fills = zip(sides, (-np.inf, np.inf, 0), strict=True)
        padded.append(
            (
                np.pad(columns, ((0, 0), across), "edge"),
                np.pad(matrix, (*down, across)),
                *(np.pad(side, down, constant_values=fill) for side, fill in fills),
            )
        )
    return BlockRows(*map(np.concatenate, zip(*padded, strict=True)))
