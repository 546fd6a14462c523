"""Solvers for the symmetric tridiagonal systems of splines.

Row k reads  beside[k−1]·z[k−1] + diagonal[k]·z[k] + beside[k]·z[k+1] = right[k].
The diagonal is about twice the rest of its row, or more, so no pivoting is needed.
"""

import numpy as np

from ..arrays import Floats

_THOMAS_ROWS = 70  # up to here a Python loop beats the overhead of numpy's calls
_REDUCTIONS = 6  # each squares the rows' ratio to their diagonal, and 2⁻⁶⁴ is below rounding


def solve(diagonal: Floats, beside: Floats, right: Floats, reductions: int = _REDUCTIONS) -> Floats:
    """The solution z. A large system is halved until the Thomas algorithm is the faster way."""
    if len(right) <= _THOMAS_ROWS:
        return np.array(thomas(diagonal.tolist(), beside.tolist(), right.tolist()))
    return _reduced(diagonal, beside, right, reductions - 1) if reductions else right / diagonal


def thomas(diagonal: list[float], beside: list[float], right: list[float]) -> list[float]:
    """The Thomas algorithm: eliminate downwards, then substitute upwards."""
    before = ratio = own = 0.0
    rows = []  # each as z[k] = own − ratio·z[k+1]
    for d, after, r in zip(diagonal, [*beside, 0.0], right, strict=True):
        pivot = d - before * ratio
        before, ratio, own = after, after / pivot, (r - before * own) / pivot
        rows.append((ratio, own))
    z = 0.0
    return [z := own - ratio * z for ratio, own in reversed(rows)][::-1]


def solve_cyclic(diagonal: Floats, beside: Floats, right: Floats) -> Floats:
    """The solution where z wraps round, with a last entry of `beside` between z[−1] and z[0].

    Sherman–Morrison: with that entry e, the matrix is T − e·p·pᵀ, where p = (1, 0, …, 0, −1)
    and T is tridiagonal, with e added to both ends of its diagonal.
    """
    if len(right) == 1:
        return right / (diagonal + 2 * beside)
    e, p = beside[-1], np.zeros(len(right))
    p[0], p[-1] = 1, -1
    diagonal = diagonal + e * np.abs(p)
    z, w = solve(diagonal, beside[:-1], right), solve(diagonal, beside[:-1], e * p)
    return z + w * ((z[0] - z[-1]) / (1 - w[0] + w[-1]))


def _reduced(diagonal: Floats, beside: Floats, right: Floats, reductions: int) -> Floats:
    """Cyclic reduction: put the even rows into the odd ones, and solve that half-sized system."""
    d, r = diagonal[::2], right[::2]
    up, down = beside[::2], beside[1::2]  # each odd row's entries; the last may have no `down`
    m, k = len(up), len(down)
    above, below = up / d[:m], down / d[1:]  # the multiples of the even rows to subtract

    half_diagonal, half_right = diagonal[1::2] - above * up, right[1::2] - above * r[:m]
    half_diagonal[:k] -= below * down
    half_right[:k] -= below * r[1:]
    odd = solve(half_diagonal, -(below[: m - 1] * up[1:]), half_right, reductions)

    del half_diagonal, half_right
    even = r / d
    even[:m] -= np.multiply(above, odd, above)
    even[1:] -= np.multiply(below, odd[:k], below)
    z = np.empty(len(right))
    z[::2], z[1::2] = even, odd
    return z
