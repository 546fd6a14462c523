"""Nonlinear least squares: damped Gauss–Newton steps, and sparse Jacobians by differences."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Indices

T = TypeVar("T")


class Damping(NamedTuple):
    """How Levenberg and Marquardt's damping changes: down after a good step, and up after a bad.

    A step is tried with each multiple of the present damping in `tries`, until one lowers the cost.
    """

    tries: tuple[float, ...]
    after_success: float
    after_failure: float
    least: float = 0.0
    most: float = np.inf

    def step(self, attempt: Callable[[float], T | None], damping: float) -> tuple[T | None, float]:
        """The first attempt that succeeds, if any does, and the damping for the next step.

        `attempt` takes a step with the damping that it is given, or gives None if that is no gain.
        """
        for factor in self.tries:
            if (found := attempt(damping * factor)) is not None:
                return found, min(max(damping * factor * self.after_success, self.least), self.most)
        return None, min(damping * self.after_failure, self.most)


def colouring(count: int, apart: int) -> Indices:
    """A colour for each of so many unknowns, in a row or a ring. Like colours lie `apart`."""
    blocks = max(count // apart, 1)
    starts = np.arange(blocks + 1) * count // blocks
    return np.arange(count) - starts[:-1].repeat(np.diff(starts))


def sparse_jacobian(
    values: Callable[[Floats], NDArray[Any]], steps: Floats, colours: Indices, columns: Indices
) -> NDArray[Any]:
    """Entry [i, j] is the derivative of value i by the unknown `columns[i, j]`.

    Unknowns of one colour never act on the same value, so they take their `steps` together
    (Curtis, Powell and Reid, 1974). `values` is given a row of changes to the unknowns for each
    evaluation, and gives a row of values for each. An unknown whose step is 0 is held.
    """
    changes = steps * (colours == np.arange(-1, colours.max() + 1)[:, None])
    found = values(changes)
    rises = (found[1:] - found[0])[colours[columns], np.arange(len(columns))[:, None]]
    runs = np.where(steps > 0, steps, np.inf)[columns]
    return rises / runs.reshape(*runs.shape, *[1] * (rises.ndim - 2))
