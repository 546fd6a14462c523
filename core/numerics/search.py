"""Searches in one variable, many at once: for a root, and for a minimum."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats

_NEWTON_STEPS = 80


class Minimum(NamedTuple):
    """Where each search ended, and the cost there."""

    at: Floats
    cost: Floats


def bracketed_root(
    rising: Callable[[Floats], tuple[Floats, Floats]],
    start: Floats,
    low: Floats,
    high: Floats,
    precision: Floats | float,
) -> Floats:
    """The root of each function that rises through 0 between `low` and `high`.

    `rising` gives the values and the slopes. This is Newton's method, which bisects whenever a
    step would leave the bracket. It ends once no step is longer than `precision`.
    """
    u = start
    for _ in range(_NEWTON_STEPS if len(u) else 0):
        value, slope = rising(u)
        low, high = np.where(value <= 0, u, low), np.where(value >= 0, u, high)
        with np.errstate(all="ignore"):
            newton = u - value / slope
        previous, u = u, np.where((low <= newton) & (newton <= high), newton, (low + high) / 2)
        if (np.abs(u - previous) <= precision).all():
            break
    return u


def grid_minimum(
    cost: Callable[[Floats], Floats],
    centre: Floats,
    reach: Floats | float,
    within: tuple[ArrayLike, ArrayLike],
    points: int,
    rounds: int,
) -> Minimum:
    """The least cost near each centre, for a cost with no derivative to follow.

    `cost` is given an even grid of so many `points`, an odd number, in a column for each centre.
    The first grid extends `reach` to either side, and each later one spans the two steps round
    the best point of the last. No point leaves the range `within`. Of equal costs the first wins.

    >>> grid_minimum(np.cos, np.array([3.0]), 1.0, (0, 9), 9, 8).at.round(4).tolist()
    [3.1416]
    """
    steps, each = (np.arange(points)[:, None] / (points // 2) - 1) * reach, np.arange(len(centre))
    for _ in range(rounds):
        grid = np.minimum(np.maximum(centre + steps, within[0]), within[1])
        costs = cost(grid)
        best = costs.argmin(axis=0), each
        centre, steps = grid[best], steps / (points // 2)
    return Minimum(centre, costs[best])
