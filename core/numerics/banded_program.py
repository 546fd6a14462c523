"""Quadratic programs whose objective and rows each concern a few neighbouring unknowns.

The objective is a sum of `Blocks`, as for a least-squares or a smoothing spline, and the rows come
in blocks too. The solver under this is dense, so a long program is solved in overlapping windows.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from .banded import Blocks
from .quadratic import Constraints, minimise

_WINDOW, _OVERLAP = 120, 50  # blocks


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
    count = len(rows.columns)
    z, first, width = np.zeros(size), 0, count if rows.columns.max() >= size else _WINDOW
    while True:
        window = slice(first, min(first + width, count))
        if _solve_window(z, terms, rows, window):
            if window.stop == count:
                return z
            first = window.stop - _OVERLAP
        elif first:  # what went before has left no way on
            first, width = max(first - width, 0), 2 * width
        else:
            return None


def _solve_window(z: Floats, terms: Sequence[Blocks], rows: BlockRows, window: slice) -> bool:
    """Changes the unknowns of a window's blocks, but for those that earlier blocks have too."""
    first = rows.columns[window.start - 1, -1] + 1 if window.start else 0
    count = min(rows.columns[window.stop - 1, -1] + 1, len(z)) - first

    def places(columns: Indices) -> Indices:
        """Each column's place among the window's unknowns, or `count` if it is held."""
        local = columns % len(z) - first
        return np.where((local >= 0) & (local < count), local, count)

    columns = rows.columns[window]
    blocks, lower, upper, margin = (part[window] for part in rows[1:])
    now = np.einsum("sij,sj->si", blocks, z.take(columns, mode="wrap"))
    lower, upper = lower - now, upper - now
    if np.maximum(lower, -upper).max() <= 0:
        return True
    matrix = (blocks @ np.eye(count + 1)[places(columns)])[..., :-1]
    hessian, gradient = np.zeros((count + 1, count + 1)), np.zeros(count + 1)
    for term in terms:
        i = places(term.columns)
        near = (i < count).any(axis=1)
        i, own, at = i[near], term.matrix[near], z.take(term.columns[near], mode="wrap")
        np.add.at(hessian, (i[:, :, None], i[:, None]), own)
        np.add.at(gradient, i, np.einsum("sij,sj->si", own, at))
    movable = matrix.any(axis=2)
    for room in (margin * (upper > lower), 0):
        inside = Constraints(matrix[movable], (lower + room)[movable], (upper - room)[movable])
        if (change := minimise(hessian[:-1, :-1], gradient[:-1], inside)) is not None:
            z[first : first + count] += change
            return True
    return False
