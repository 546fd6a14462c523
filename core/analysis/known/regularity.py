"""What the theorems need to know of f over a range: how smooth it is, and how large f⁗ gets.

A grid alone would step over the kink of abs(x − 0.3) and the pole of tan(x). But a formula can
only fail to be smooth where a singular factor, such as a denominator, is 0. So each local minimum
of such a factor's size is located, and f is then watched while closing in on that place.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import EPSILON, Floats, finite_number
from ...errors import BattenError
from ...numerals import shortest
from ...numerics.formulas.postfix import evaluate
from ...numerics.search import grid_minimum
from .formula import NAMES, Formula

SMOOTH = len(NAMES) - 1

_GRID = 2049
_MOST_MINIMA = 256
_APPROACH = np.array([-1, -1 / 8, 1 / 8, 1])


class Regularity(NamedTuple):
    order: int  # the highest derivative, up to the fifth, that is bounded with no jump below it
    roughest: float  # the x that holds the order down, if it is below `SMOOTH`
    kinks: tuple[float, ...]  # every x found where f is less than smooth
    fourth: float  # max |f⁗|
    fifth: float  # max |f⁽⁵⁾|


def checked_range(low: float, high: float) -> tuple[float, float]:
    low, high = finite_number(low, "The range's start"), finite_number(high, "The range's end")
    if not 0 < high - low < math.inf:
        problem = "is too wide. Narrow it" if low < high else "is empty. Put the smaller x first"
        raise BattenError(f"The range from {shortest(low)} to {shortest(high)} {problem}.")
    return low, high


@lru_cache(maxsize=16)
def regularity(formula: Formula, low: float, high: float) -> Regularity:
    """Refuses a range in which f is anywhere undefined or infinite."""
    grid = np.linspace(*checked_range(low, high), _GRID)
    formula(grid)
    with np.errstate(all="ignore"):
        places = _singularities(formula, grid)
        formula(places)
        orders = _orders(formula, places, low, high)
        order = int(orders.min(initial=SMOOTH))
        roughest = float(places[orders.argmin()]) if len(places) else math.nan
        if order < 0:
            raise formula.not_finite(roughest)
        peaks = _peaks(formula, np.union1d(grid, places)) if order >= 4 else (math.inf, math.inf)
    return Regularity(order, roughest, tuple(places[orders < SMOOTH].tolist()), *peaks)


def _singularities(formula: Formula, grid: Floats) -> Floats:
    """The places where a factor falls so steeply that it may reach 0."""

    def sizes(x: Floats) -> Floats:
        factors = evaluate(formula.steps, x.reshape(1, -1)).singular_factors
        return np.abs(factors).reshape(len(factors), *x.shape)

    size = sizes(grid)
    padded = np.pad(size, ((0, 0), (1, 1)), mode="reflect")
    before, after = padded[:, :-2], padded[:, 2:]
    minima = (size <= before) & (size <= after) & (1.25 * size < np.maximum(before, after))
    in_turn = np.argsort(minima.cumsum(axis=1)[minima], kind="stable")  # none crowds out another
    factor, i = (found[in_turn[:_MOST_MINIMA]] for found in np.nonzero(minima))
    if not len(i):
        return np.empty(0)
    each, step, whole = np.arange(len(i)), grid[1] - grid[0], (grid[0], grid[-1])

    def own_size(x: Floats) -> Floats:
        return np.fmin(sizes(x.T)[factor, each].T, np.inf)

    # Each round narrows the search 32 times, so that nine take it down to rounding.
    places = grid_minimum(own_size, grid[i], step, whole, points=65, rounds=9).at
    if grid[0] < 0 < grid[-1]:
        places[np.abs(places) < EPSILON * (grid[-1] - grid[0])] = 0
    return np.unique(places)


def _orders(formula: Formula, places: Floats, low: float, high: float) -> Floats:
    """`Regularity.order` at each place, or −1 where f itself jumps or has no bound.

    From far to near, the values of a continuous derivative draw together, those of one that
    jumps stay as far apart, and those of one without bound do not even stay the same size.
    """
    # A range may stop just short of 0, as for log(x) from 1e-12. Its end then sets the scale.
    short = ((places == low) | (places == high)) & (places != 0)
    scale = np.minimum(high - low, np.where(short, np.abs(places), np.inf))
    near = np.maximum(1e-10 * scale, 1024 * EPSILON * np.abs(places))
    offsets = np.multiply.outer([1000 * near, near], _APPROACH)
    x = places[:, None] + offsets
    x = np.clip(np.where((x < low) | (x > high), places[:, None] - offsets, x), low, high)
    values = formula.derivatives(x, SMOOTH + 1)  # by derivative, far or near, place and point
    spread, size = np.ptp(values, axis=-1), np.abs(values).max(axis=-1)
    rounding = 1e-12 * size[:-1, 0]
    continuous = spread[:-1, 1] <= 0.9 * spread[:-1, 0] + rounding
    # A small jump hides in a steep slope's spread, but is more than the slope accounts for.
    continuous &= ~(spread[:-1, 1] > 8 * near * size[1:, 1] + rounding)
    bounded = size[:, 1] <= 1.1 * size[:, 0]
    unbroken = np.cumprod(continuous, axis=0).sum(axis=0)  # how many are continuous, from f up
    rough = np.minimum(unbroken, SMOOTH)
    orders = np.where(bounded[rough, np.arange(len(places))], rough, rough - 1)
    return np.where(unbroken > 0, orders, -1)


def _peaks(formula: Formula, x: Floats) -> tuple[float, float]:
    def heights(points: Floats) -> Floats:
        return np.fmax(np.abs(formula.derivatives(points, SMOOTH)[4:]), 0)

    coarse = heights(x)
    i = coarse.argmax(axis=1)
    low, high = x[np.maximum(i - 1, 0)], x[np.minimum(i + 1, len(x) - 1)]
    fine = heights(np.linspace(low, high, 257).ravel())
    fourth, fifth = np.maximum(coarse.max(axis=1), fine.max(axis=1)).tolist()
    return fourth, fifth
