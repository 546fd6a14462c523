"""Convex quadratic programs, solved by DAQP's dual active-set method, or else by our own.

A solver's "infeasible" is often false: the matrix was nearly singular, or rounding parted two
bounds that pinch to an equation. So the program is scaled first, and a failure is believed only
if the constraints fail by themselves too. Otherwise it is solved roughly, with a ridge, and the
answer is projected onto the constraints: a small step, whose rounding is small.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats

TOLERANCE = 1e-10
"""No row of a solution is further past its bounds. Scale each row so that 1 is its usual size."""

_TIGHT, _ROUGH = 1e-11, 1e-8  # tolerances for the solver
# Ridges to try: a share of each unknown's own stiffness, and one of the stiffest unknown's.
_RIDGES = ((1e-12, 0), (1e-7, 0), (0, 1e-10), (0, 1e-5), (0, 1))
_SETTINGS = {"zero_tol": 1e-30, "sing_tol": 1e-13, "eps_prox": 0}
_EQUALITY = 5  # in DAQP's `sense`


class Constraints(NamedTuple):
    """lower ≤ matrix·z ≤ upper. A bound may be infinite, and equal bounds make an equation."""

    matrix: Floats
    lower: Floats
    upper: Floats

    def excess(self, z: Floats) -> Floats:
        """How far each row is past its bounds: negative where it has room."""
        values = self.matrix @ z
        return np.maximum(self.lower - values, values - self.upper)


def stacked(parts: Sequence[Constraints]) -> Constraints:
    """All the rows of one or more sets of constraints."""
    return Constraints(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))


def minimise(
    hessian: Floats, gradient: Floats, constraints: Constraints, stiff: bool = False
) -> Floats | None:
    """The z with the least ½·zᵀ·hessian·z + gradientᵀ·z, or None if no z meets the constraints.

    The Hessian is symmetric and positive semidefinite. Rows may repeat, or be zero. In a `stiff`
    program, equations tie unknowns whose costs differ by many orders of magnitude. They are then
    eliminated first, which takes longer, or the cheap unknowns would be left to rounding.

    >>> at_least_2 = Constraints(np.ones((1, 2)), np.array([2.0]), np.array([np.inf]))
    >>> minimise(np.eye(2), np.zeros(2), at_least_2).round(9).tolist()
    [1.0, 1.0]
    """
    matrix, lower, upper = constraints
    used = matrix.any(axis=1) & ((lower > -np.inf) | (upper < np.inf))
    room = np.minimum(-lower, upper)[~used]
    if (room < -TOLERANCE).any() or (lower > upper + TOLERANCE).any():
        return None
    if not len(gradient):
        return np.empty(0)

    rows = Constraints(matrix[used], np.minimum(lower, upper)[used], upper[used])
    z = _solve(hessian, gradient, rows, _TIGHT, eliminate=stiff)
    if z is not None and rows.excess(z).max(initial=0.0) <= TOLERANCE:
        return z
    return _with_ridges(hessian, gradient, rows, z)


def _with_ridges(H: Floats, f: Floats, rows: Constraints, z: Floats | None) -> Floats | None:
    """`z` is an answer that was not accurate enough, if there was one."""
    # Measured by what they do to the rows, no unknowns are much stiffer than others.
    effect = _positive(np.abs(rows.matrix).max(axis=0, initial=0.0)) ** 2
    even, stiffness = np.diag(effect), _positive(H.diagonal())
    if z is None and _solve(even, 0 * f, rows, _ROUGH) is None:
        return None
    for own, shared in _RIDGES:
        stiffer = H + np.diag(own * stiffness) + shared * (stiffness / effect).max() * even
        z = _solve(stiffer, f, rows, _ROUGH) if z is None else z
        if z is not None:
            values = rows.matrix @ z
            about_z = Constraints(rows.matrix, rows.lower - values, rows.upper - values)
            for metric in (stiffer, even):
                step = _solve(metric, 0 * f, about_z, TOLERANCE / 2)
                if step is not None and about_z.excess(step).max(initial=0.0) <= TOLERANCE:
                    return z + step
        z = None
    return None


def _positive(values: Floats) -> Floats:
    return np.where(values > 0, values, values.max() or 1.0)


def _solve(
    H: Floats, f: Floats, rows: Constraints, tolerance: float, eliminate: bool = True
) -> Floats | None:
    """With H = L·Lᵀ, the solver is given the program in w = Lᵀ·z, whose Hessian is the identity.

    DAQP would make that change itself, but takes several times as long over it as LAPACK does.
    """
    (A, lower, upper), scale = rows, _positive(H.diagonal()) ** -0.5
    unit = (np.abs(A).max(axis=0, initial=0.0) * scale).max() or 1.0  # so that w is about 1
    try:
        L = np.linalg.cholesky(H * scale * scale[:, None])
    except np.linalg.LinAlgError:
        return None
    to_z = (_triangular_inverse(L) * (scale / unit)).T
    f, A = f @ to_z * unit**2, A @ to_z
    try:
        import daqp
    except ImportError:  # it is not installed where it has no wheel
        from .active_set import nearest_point

        w = nearest_point(-f, A, lower, upper, tolerance)
        return None if w is None else to_z @ w
    sense = np.where(lower == upper, _EQUALITY, 0).astype(np.intc)
    settings = {"primal_tol": tolerance, "eq_reduction": 1 if eliminate else -1, **_SETTINGS}
    w, _, status, _ = daqp.solve(np.eye(len(f)), f, A, upper, lower, sense, **settings)
    return to_z @ w if status > 0 else None


def _triangular_inverse(L: NDArray[Any]) -> NDArray[Any]:
    """That of a lower triangle, by halves."""
    if len(L) <= 32:
        return np.linalg.inv(L)
    half, inverse = len(L) // 2, np.zeros_like(L)
    inverse[:half, :half] = top = _triangular_inverse(L[:half, :half])
    inverse[half:, half:] = bottom = _triangular_inverse(L[half:, half:])
    inverse[half:, :half] = -bottom @ L[half:, :half] @ top
    return inverse
