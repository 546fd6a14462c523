"""Normal equations that are a sum of small overlapping blocks, solved in linear time."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices

_DENSE = 96  # up to so many unknowns, one call of LAPACK beats the overhead of many small ones
_RIDGE = 1e-13  # of the diagonal: an unknown that nothing decides stays at 0


class Blocks(NamedTuple):
    """Terms zᵀ·matrix·z − 2·right·z, each over the few unknowns z that its `columns` name."""

    columns: Indices
    matrix: Floats
    right: Floats


class Solved(NamedTuple):
    """The unknowns, and a function that gives the matrix's inverse on each block of a term."""

    z: Floats
    inverse_on: Callable[[Blocks], Floats]


def minimise(size: int, *terms: Blocks) -> Floats:
    """The unknowns for which the sum of the terms is least. Columns wrap round at `size`."""
    try:
        return solve(size, *terms, invert=False).z
    except np.linalg.LinAlgError:  # rounding has cancelled a pivot, so no change can be trusted
        return np.zeros(size)


def solve(size: int, *terms: Blocks, invert: bool = True) -> Solved:
    """The minimum of the sum of the terms. Only with `invert` can its inverse be asked for.

    The band is cut into square blocks as wide as it is, which makes it block tridiagonal.
    """
    place = np.arange(size)
    if size > _DENSE and any(term.columns.max() >= size for term in terms):
        # Taking unknowns from the two ends in turn makes a cyclic band an ordinary one.
        place = np.minimum(2 * place, 2 * (size - place) - 1)
    columns = [place.take(term.columns, mode="wrap") for term in terms]
    width = size if size <= _DENSE else max(int(np.ptp(c, axis=1).max()) for c in columns)
    count = math.ceil(size / width)

    # Each row is held as the three blocks of `width` columns that lie round the diagonal.
    strips, right = np.zeros(count * width * 3 * width), np.zeros(count * width)

    def cells(rows: Indices) -> Indices:
        return (rows * 3 * width - (rows // width - 1) * width)[:, :, None] + rows[:, None, :]

    for rows, term in zip(columns, terms, strict=True):
        strips += np.bincount(cells(rows).ravel(), term.matrix.ravel(), len(strips))
        right += np.bincount(rows.ravel(), term.right.ravel(), len(right))
    matrix = strips.reshape(count, width, 3, width).transpose(2, 0, 1, 3)
    diagonal = np.einsum("bii->bi", matrix[1])
    diagonal[:] = np.where(diagonal > 0, diagonal * (1 + _RIDGE), 1)
    z, inverse = _cyclic_reduction(matrix, right.reshape(count, width, 1), invert)

    def inverse_on(term: Blocks) -> Floats:
        return inverse.transpose(1, 2, 0, 3).ravel()[cells(place.take(term.columns, mode="wrap"))]

    return Solved(z.ravel()[place], inverse_on)


def _cyclic_reduction(matrix: Floats, right: Floats, invert: bool) -> tuple[Floats, Floats]:
    """Solves a definite system from its blocks below, on and above the diagonal.

    The even rows are solved in terms of their odd neighbours, which leaves a system of half the
    size. The same blocks of the inverse follow by Takahashi's recurrence (selected inversion).
    """
    (lower, diagonal, upper), (count, width, _) = matrix, right.shape
    inverse = np.zeros(matrix.shape if invert else 0)
    if invert:
        inverse[1, ::2] = np.linalg.inv(diagonal[::2])
    if count == 1:
        return np.asarray(np.linalg.solve(diagonal, right), float), inverse
    # On an even row, z[i] = solved[..., -1] − before·z[i − 1] − after·z[i + 1].
    solved = np.linalg.solve(diagonal[::2], np.concatenate([lower[::2], upper[::2], right[::2]], 2))
    odd, inner = count // 2, len(solved) - 1  # the odd rows, and those with a row below
    before, after = solved[1:, :, :width], solved[:odd, :, width:-1]
    above = lower[1::2] @ solved[:odd]
    below = np.zeros_like(above)
    below[:inner] = upper[1::2][:inner] @ solved[1:]
    middle = diagonal[1::2] - above[..., width:-1] - below[..., :width]
    reduced = np.array([-above[..., :width], middle, -below[..., width:-1]])
    half, coarse = _cyclic_reduction(reduced, right[1::2] - (above + below)[..., -1:], invert)
    z = np.empty(right.shape)
    z[::2], z[1::2] = solved[..., -1:], half
    z[:-1:2] -= after @ half
    z[2::2] -= before @ half[:inner]
    if invert:
        inverse[1, 1::2] = coarse[1]
        inverse[::2, :-1:2] -= after @ coarse[:2]
        inverse[::2, 2::2] -= before @ coarse[1:, :inner]
        inverse[0, 1::2] = inverse[2, :-1:2].swapaxes(1, 2)
        inverse[2, 1:-1:2] = inverse[0, 2::2].swapaxes(1, 2)
        inverse[1, :-1:2] -= after @ inverse[0, 1::2]
        inverse[1, 2::2] -= before @ inverse[2, 1:-1:2]
    return z, inverse
