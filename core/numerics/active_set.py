"""The point of a polyhedron that is nearest to a given point, by a dual active-set method.

It stands in for DAQP on a Python for which that has no wheel. It starts at the given point, and
takes in the most violated row at each step, letting go of any whose multiplier falls to zero.
See Goldfarb and Idnani, Mathematical Programming 27 (1983), 1–33.
"""

import numpy as np

from ..arrays import Floats

_DEPENDENT = 1e-11  # a unit row that is this near to the span of the active ones lies in it
_FARTHEST = 1e15  # as in DAQP; beyond it, rounding is as large as the problem itself
_STEPS_A_ROW = 10


def nearest_point(
    point: Floats, matrix: Floats, lower: Floats, upper: Floats, tolerance: float
) -> Floats | None:
    """The nearest w with lower ≤ matrix·w ≤ upper within the tolerance, or None if there is none.

    No row is zero. Equal bounds make an equation.
    """
    lengths, active = np.linalg.norm(matrix, axis=1), _ActiveSet(len(point))
    w = point.copy()
    for _ in range(_STEPS_A_ROW * (len(lower) + 1)):
        values = matrix @ w
        excess = np.maximum(lower - values, values - upper)
        excess[active.rows] = 0
        if not (excess > tolerance).any():
            return w
        row = int(np.argmax(np.where(excess > tolerance, excess / lengths, 0)))
        sign, bound = (1, lower[row]) if values[row] < lower[row] else (-1, upper[row])
        scale = sign / lengths[row]
        if not active.take_in(w, row, scale * matrix[row], scale * bound, lower[row] == upper[row]):
            return None
    return None


class _ActiveSet:
    """The rows that hold as equations, normals·w = bounds, with their multipliers.

    The rows of Q are an orthonormal basis of the normals' span, and Q = T·normals.
    """

    def __init__(self, size: int) -> None:
        self.rows: list[int] = []
        self._normals, self._Q, self._T = (np.zeros((size, size)) for _ in range(3))
        self._bounds, self._multipliers = np.zeros(size), np.zeros(size)
        self._is_equation = np.zeros(size, bool)

    def take_in(self, w: Floats, row: int, normal: Floats, bound: float, equation: bool) -> bool:
        """Moves w until normal·w rises to the bound, or finds that the other rows forbid it."""
        multiplier = 0.0
        while True:
            k = len(self.rows)
            Q, multipliers = self._Q[:k], self._multipliers[:k]
            along = Q @ normal
            across = normal - along @ Q
            across -= (Q @ across) @ Q  # once more, for what rounding left
            shares, distance = along @ self._T[:k, :k], float(np.linalg.norm(across))
            whole = float(bound - normal @ w) / distance**2 if distance > _DEPENDENT else np.inf
            falling = np.flatnonzero((shares > _DEPENDENT) & ~self._is_equation[:k])
            room = multipliers[falling] / shares[falling]
            step = min(whole, float(room.min(initial=np.inf)))
            if step == np.inf or step * distance > _FARTHEST:
                return False
            if whole < np.inf:
                w += step * across
            multipliers -= step * shares
            multiplier += step
            if step == whole:
                break
            self._let_go(falling[np.argmin(room)])

        self.rows.append(row)
        self._normals[k], self._bounds[k], self._is_equation[k] = normal, bound, equation
        self._multipliers[k], self._Q[k] = multiplier, across / distance
        self._T[k, :k], self._T[:k, k], self._T[k, k] = -shares / distance, 0, 1 / distance
        k += 1
        w += (self._T[:k, :k] @ (self._bounds[:k] - self._normals[:k] @ w)) @ self._Q[:k]  # drift
        return True

    def _let_go(self, place: int) -> None:
        """A reflection leaves this normal in the last row of Q alone, and that row is dropped."""
        last = len(self.rows) - 1
        Q, T = self._Q[: last + 1], self._T[: last + 1, : last + 1]
        mirror = T[:, place].copy()
        mirror[last] += np.copysign(np.linalg.norm(mirror), mirror[last])
        mirror *= np.sqrt(2) / np.linalg.norm(mirror)
        Q -= np.outer(mirror, mirror @ Q)
        T -= np.outer(mirror, mirror @ T)
        for each in (
            self.rows,
            T.T,
            self._normals,
            self._bounds,
            self._multipliers,
            self._is_equation,
        ):
            each[place] = each[last]
        self.rows.pop()
