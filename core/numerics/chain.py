"""A chain of small quadratic programs, each joined to the next by a few equations.

It is solved by a primal–dual active-set method, for all the links at once. The rows that press are
held by stiff springs. Each link then takes up its worst broken row and lets go of those that pull,
until none changes, and the method of multipliers takes the give out of the springs.

From a good guess that takes two steps, each in linear time. But it may go round in circles, and it
cannot prove that there is no solution. So it says which links it has not settled.
"""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Mask
from . import banded
from .quadratic import TOLERANCE, Constraints

T = TypeVar("T", bound=np.generic)

Sides = NDArray[np.int8]
"""For each row of each link: +1 if it presses on its upper bound, −1 on its lower, and else 0."""

_STIFFNESS = 1e10  # of a spring, over that of its link
_EXACT = TOLERANCE / 10
_STILL = 1e-4  # of z: after a step so small, the next would be below rounding
_LAST_STEPS = 3  # in which the springs are tightened even if some links still change
_BOLD_STEPS = 4  # after so many, a link lets go of one row at a time
_BRISK_STEPS = 12  # and after so many, it takes up none in the same step


class Joints(NamedTuple):
    """ends[i, 0]·z[i] + ends[i − 1, 1]·z[i − 1] is to lie between lower[i] and upper[i].

    A joint is held only where its bounds are equal. Otherwise it is just checked.
    """

    ends: Floats  # (links, 2, rows of a joint, unknowns)
    lower: Floats
    upper: Floats


class Chain:
    """The least Σ ½·zᵀ·hessian·z + gradientᵀ·z. Every array has the links along its first axis."""

    def __init__(
        self,
        hessian: Floats,
        gradient: Floats,
        rows: Constraints,
        joints: Joints,
        sides: Sides | None = None,
    ) -> None:
        self._hessian, self._gradient, self._rows, self._joints = hessian, gradient, rows, joints
        count, _, each, size = joints.ends.shape
        self._held = joints.lower == joints.upper
        both = np.stack([self._held, _rolled(self._held, -1)], axis=1)
        self._ends = (joints.ends * both[..., None]).reshape(count, 2 * each, size)
        self._columns = each * np.arange(count)[:, None] + np.arange(2 * each)
        self._forces = np.zeros(each * (count + (not self._held[0].any())))
        diagonal = np.einsum("bii->bi", hessian)
        give = _times(np.square(rows.matrix), 1 / np.where(diagonal > 0, diagonal, np.inf))
        self._springs = _STIFFNESS / np.where(give > 0, give, np.inf)
        self._equations = rows.lower == rows.upper
        is_guess = sides is not None and sides.shape == give.shape
        self.sides: Sides = np.array(sides if is_guess else np.zeros(give.shape), np.int8)
        self._basis = np.zeros_like(hessian)
        self._compliance = np.zeros_like(hessian)
        self._moves = np.zeros((count, size, 2 * each))
        self._stale = np.ones(count, bool)

    @np.errstate(all="ignore")
    def solve(self, basis: Floats, bounded: Mask, most_steps: int) -> tuple[Floats, Mask]:
        """Each link's z, and the links that are not settled.

        A link's z lies in the span of its `basis`: a projection, whose unused columns are 0.
        Unless it is `bounded`, its inequalities are ignored.
        """
        (A, lower, upper), equations, each = self._rows, self._equations, np.arange(len(basis))
        free = ~(bounded[:, None] | equations)
        lower, upper = np.where(free, -np.inf, lower), np.where(free, np.inf, upper)
        sides = np.where(equations, 1, self.sides).astype(np.int8)
        sides[np.where(sides > 0, upper, -lower) == np.inf] = 0
        self._basis, self.sides, self._stale = basis, sides, np.ones(len(basis), bool)
        z, values, pushes = np.zeros(basis.shape[:2]), np.zeros(lower.shape), np.zeros(lower.shape)
        scale, last_errors = np.sqrt(self._springs), None
        for step in range(most_steps):
            springs = self._springs * (sides != 0)
            rests = np.where(sides > 0, upper, np.where(sides < 0, lower, 0))
            pushes *= sides != 0
            try:
                change = self._step(z, pushes + springs * (values - rests), springs)
            except np.linalg.LinAlgError:  # beside its springs, a link's own stiffness was lost
                return z, np.ones(len(z), bool)
            z = _times(basis, z + change)  # or the rounding of a long step would stay in it
            values = _times(A, z)
            now = pushes + springs * (values - rests)
            over = np.maximum(lower - values, values - upper)
            give = np.abs(np.where(sides, values - rests, 0)).max(axis=1)
            # What the give of the springs explains is not broken.
            broken = np.where(
                over > (_EXACT + 30 * np.minimum(give, 1e-6))[:, None], over * scale, 0
            )
            broken *= sides == 0
            # A row pulls if it would come away from its bound when let go.
            pulls = np.where(equations, 0, -sides * now * _STIFFNESS / springs)
            pulls = np.where(pulls > _EXACT * 1e4, pulls * scale, 0)
            changing = (broken + pulls).any(axis=1)
            if not changing.any() or step >= most_steps - _LAST_STEPS:
                errors = np.maximum(np.maximum(give, over.max(axis=1)), self._partings(z))
                moving = np.abs(change).max(axis=1) > _STILL * (np.abs(z).max(axis=1) + 1e-3)
                loose = moving | ~(errors <= _EXACT)
                if last_errors is not None and not (loose & (errors < last_errors / 2)).any():
                    break
                pushes, last_errors = now, errors + _EXACT
                continue
            if step >= _BOLD_STEPS:
                pulls *= pulls == pulls.max(axis=1, keepdims=True)
            if step >= _BRISK_STEPS:
                broken[pulls.any(axis=1)] = 0
            sides[pulls > 0] = 0
            i, j = each[broken.any(axis=1)], broken.argmax(axis=1)
            sides[i, j[i]] = np.where(values[i, j[i]] > upper[i, j[i]], 1, -1)
            self._stale[:], last_errors = changing, None
        return z, changing | loose

    def _step(self, z: Floats, pushes: Floats, springs: Floats) -> Floats:
        """Newton's step, given each row's present push. Links are eliminated, and joints solved."""
        A, ends = self._rows.matrix, self._ends
        force = _times(self._hessian, z) + self._gradient + _times(A.swapaxes(1, 2), pushes)
        force += _times(ends.swapaxes(1, 2), self._forces.take(self._columns, mode="wrap"))
        step = -_times(self._compliance, force)
        if self._stale.any():
            i, size = slice(None) if self._stale.all() else np.flatnonzero(self._stale), z.shape[1]
            basis, sprung = self._basis[i], A[i].swapaxes(1, 2) @ (A[i] * springs[i, :, None])
            stiffness = basis.swapaxes(1, 2) @ (self._hessian[i] + sprung) @ basis
            np.einsum("bii->bi", stiffness)[:] += ~basis.any(axis=1)
            # A new spring's force is huge, and through the inverse it would leave only rounding.
            loads = np.concatenate([basis, ends[i] @ basis, -force[i, None] @ basis], axis=1)
            moves = basis @ np.linalg.solve(stiffness, loads.swapaxes(1, 2))
            self._compliance[i], self._moves[i] = moves[..., :size], moves[..., size:-1]
            step[i], self._stale = moves[..., -1], np.zeros(len(z), bool)
        gaps = _times(ends, z + step)
        gaps[:, : self._held.shape[1]] -= np.where(self._held, self._joints.lower, 0)
        more = banded.minimise(
            len(self._forces), banded.Blocks(self._columns, ends @ self._moves, gaps)
        )
        self._forces += more
        return step - _times(self._moves, more.take(self._columns, mode="wrap"))

    def _partings(self, z: Floats) -> Floats:
        """How far the joints of each link are past their bounds."""
        ends, lower, upper = self._joints
        parts = np.einsum("bsij,bj->sbi", ends, z)
        values = parts[0] + _rolled(parts[1], 1)
        partings = np.maximum(lower - values, values - upper).max(axis=1)
        return np.maximum(partings, _rolled(partings, -1))


def _times(matrices: Floats, vectors: Floats) -> Floats:
    return np.einsum("bij,bj->bi", matrices, vectors)


def _rolled(rows: NDArray[T], shift: int) -> NDArray[T]:
    """As `np.roll` on the first axis, in a fifth of the time."""
    return np.concatenate([rows[-shift:], rows[:-shift]])
