"""Quadratic programs whose objective and rows each concern a few neighbouring unknowns.

The objective is a sum of `Blocks`, as for a least-squares or a smoothing spline, and the rows come
in blocks too. A short program is solved as a dense one, and a long one by an interior-point method
whose every step is a banded least-squares problem.
"""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices
from .banded import Blocks
from .quadratic import TOLERANCE, Constraints, minimise

_DENSE = 160  # unknowns
_MOST_STEPS, _PATIENCE = 150, 15
_CHUNK = 24  # unknowns that are eliminated together
_RIDGE = 1e-8  # on each step, so that an unknown that nothing decides stays
_SOFTNESS = 1e-20  # of each row in a step, without which rows that pinch make the step singular
_GAP = 1e-9  # the duality gap that is left, as a share of the cost
_PUSH = 1e8  # of the multipliers at the start: they shrink in few steps, but grow in many


class BlockRows(NamedTuple):
    """For each block i: lower[i] ≤ matrix[i]·z[columns[i]] ≤ upper[i].

    The solver aims `margin` inside each bound if there is room, so that rounding cannot break it.
    """

    columns: Indices
    matrix: Floats
    lower: Floats
    upper: Floats
    margin: Floats


def least_change(size: int, terms: Sequence[Blocks], rows: BlockRows) -> Floats | None:
    """The step z from the terms' minimum that meets the rows at least cost, or None if none does.

    The cost is Σ zᵀ·matrix·z over the terms. Columns wrap round at `size`.
    """
    if np.maximum(rows.lower, -rows.upper).max() <= 0:
        return np.zeros(size)
    solve = _dense if size <= _DENSE else _interior_point
    for room in (rows.margin * (rows.upper > rows.lower), 0):
        inside = rows._replace(lower=rows.lower + room, upper=rows.upper - room)
        if (z := solve(size, terms, inside)) is not None:
            return z
    return None


def _dense(size: int, terms: Sequence[Blocks], rows: BlockRows) -> Floats | None:
    matrix, hessian = rows.matrix @ np.eye(size)[rows.columns % size], np.zeros((size, size))
    for term in terms:
        i = term.columns % size
        np.add.at(hessian, (i[:, :, None], i[:, None]), term.matrix)
    used = matrix.any(axis=2)
    constraints = Constraints(matrix[used], rows.lower[used], rows.upper[used])
    return minimise(hessian, np.zeros(size), constraints)


def _interior_point(size: int, terms: Sequence[Blocks], rows: BlockRows) -> Floats | None:
    """Mehrotra's predictor and corrector (Nocedal and Wright, Numerical Optimization, 16.6).

    Each finite bound is a row of G·z + s = h, with a slack s ≥ 0 and a multiplier y ≥ 0.
    """
    lengths = np.linalg.norm(rows.matrix, axis=2)
    bounds = np.array([rows.upper, -rows.lower])
    side, block, row = np.nonzero((bounds < np.inf) & (lengths > 0))
    columns, length = rows.columns[block] % size, lengths[block, row]
    G = rows.matrix[block, row] * ((1 - 2 * side) / length)[:, None]
    h = bounds[side, block, row] / length
    if (unit := -h.min(initial=0.0)) <= 0:
        return np.zeros(size)
    h, allowed = h / unit, TOLERANCE / length / unit
    roots = _roots(size, terms, columns.shape[1])
    band = _Band(size, np.vstack([roots.columns, _padded(columns, roots.matrix.shape[1], "edge")]))

    def step(aim: Floats) -> tuple[Floats, Floats, Floats, float]:
        """Newton's step towards s·y = aim, and how much of it keeps s and y positive."""
        pull = weight * (miss - s + aim / y)
        weighted = _padded(G * np.sqrt(weight)[:, None], roots.matrix.shape[1], "constant")
        right = np.append(residuals, (y + pull) / np.sqrt(weight))
        dz = band.least_squares(np.vstack([roots.matrix, weighted]), -right)
        dy = pull + weight * _Rows(columns, G).times(dz)
        ds = (aim - s * (y + dy)) / y
        return dz, ds, dy, 1 / max(1.0, (-ds / s).max() / 0.995, (-dy / y).max() / 0.995)

    z, s, y = np.zeros(size), np.maximum(h, 1), _PUSH / np.maximum(h, 1)
    misses: list[float] = []
    for _ in range(_MOST_STEPS):
        residuals, miss, gap = roots.times(z), _Rows(columns, G).times(z) + s - h, (s * y).sum()
        cost, is_met = np.square(residuals).sum(), (miss - s <= allowed).all()
        if is_met and gap <= _GAP * cost:
            return z * unit
        misses.append(miss.max())
        if not is_met and len(misses) > _PATIENCE and misses[-1] > 0.9 * misses[-_PATIENCE]:
            break
        weight = 1 / (s / y + _SOFTNESS)
        _, ds, dy, share = step(0 * s)
        centring = (((s + share * ds) * (y + share * dy)).sum() / gap) ** 3
        dz, ds, dy, share = step(max(centring * gap, _GAP * cost / 100) / len(s) - share * ds * dy)
        z, s, y = z + share * dz, s + share * ds, y + share * dy
    return None


class _Rows(NamedTuple):
    """A sparse matrix: each row's entries, and the columns in which they stand."""

    columns: Indices
    matrix: Floats

    def times(self, z: Floats) -> Floats:
        return (self.matrix * z[self.columns]).sum(axis=1)


def _roots(size: int, terms: Sequence[Blocks], width: int) -> _Rows:
    """Rows, at least so wide, whose squares add up to a multiple of the terms."""
    width, columns, rows = max(width, *(term.columns.shape[1] for term in terms)), [], []
    for term in terms:
        values, vectors = np.linalg.eigh(term.matrix)
        block, i = np.nonzero(values > 1e-15 * values[:, -1:])
        columns.append(_padded(term.columns[block] % size, width, "edge"))
        rows.append(
            _padded(vectors[block, :, i] * values[block, i, None] ** 0.5, width, "constant")
        )
    matrix = np.vstack(rows)
    return _Rows(np.vstack(columns), matrix / np.sqrt(np.square(matrix).sum() / size))


def _padded(rows: NDArray[Any], width: int, mode: Literal["edge", "constant"]) -> NDArray[Any]:
    return np.pad(rows, ((0, 0), (0, width - rows.shape[1])), mode)


class _Band:
    """Least squares on rows that stand in these columns, by QR, a few unknowns at a time.

    The normal equations would lose too many digits where a long run of rows on S″ is active.
    """

    def __init__(self, size: int, columns: Indices) -> None:
        self._place = place = np.arange(size)
        if np.ptp(columns, axis=1).max() > size // 2:
            # Taking unknowns from the two ends in turn makes a cyclic band an ordinary one.
            self._place = place = np.minimum(2 * place, 2 * (size - place) - 1)
        chunk = place[columns].min(axis=1) // _CHUNK
        local = place[columns] - _CHUNK * chunk[:, None]
        self._width = max(int(local.max()) + 1, _CHUNK)
        # Each chunk has its own rows, under room for a triangle: what the one before has left over.
        counts = np.bincount(chunk, minlength=-(-size // _CHUNK)) + self._width
        self._stops = counts.cumsum()
        self._rows = np.argsort(np.argsort(chunk, kind="stable")) + (chunk + 1) * self._width
        self._cells = (self._rows[:, None] * (self._width + 1) + local).ravel()

    def least_squares(self, matrix: Floats, right: Floats) -> Floats:
        width, over = self._width, self._width - _CHUNK
        sums = np.bincount(self._cells, matrix.ravel(), self._stops[-1] * (width + 1))
        stacked = sums.reshape(-1, width + 1).astype(float, copy=False)
        stacked[self._rows, -1] = right
        triangles, left = [], np.zeros((over, over + 1))
        for part in np.split(stacked, self._stops[:-1]):
            part[:_CHUNK, :_CHUNK] = _RIDGE * np.eye(_CHUNK)
            part[_CHUNK:width, [*range(over), -1]] = left
            heaviest_first = part[np.argsort(-np.abs(part[:, :-1]).max(axis=1))]
            R = np.asarray(np.linalg.qr(heaviest_first, "r"))
            triangles.append(R[:_CHUNK])
            left = R[_CHUNK:width, _CHUNK:]
        z = np.zeros(len(triangles) * _CHUNK + over)
        for i, R in reversed(list(enumerate(triangles))):
            own, later = np.split(z[i * _CHUNK :][:width], [_CHUNK])
            own[:] = np.linalg.solve(R[:, :_CHUNK], R[:, -1] - R[:, _CHUNK:-1] @ later)
        return z[self._place]
