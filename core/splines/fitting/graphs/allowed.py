"""From a tolerance in true units to a band at each x, or to the reason why there is none."""

import numpy as np

from ....arrays import EPSILON
from ....errors import BattenError
from ....numerals import shortest
from ..goals import Tolerance
from .corridor import Bands, Corridor
from .grouped import GroupedData
from .problem import GraphProblem

_MARGIN = 0.999  # leaves room for rounding, and for moving a node onto a band of no width
_THINNEST = 1e-4  # of the neighbouring bands: a thinner one would swamp them in the solve


class AllowedRange:
    """The true y at each x that suit all its points. It is `feasible` if every centre does."""

    def __init__(self, groups: GroupedData, goal: Tolerance) -> None:
        self.groups, self.goal, self._axis = groups, goal, groups.axes.y
        y, allowed = groups.fitter.points.y, groups.fitter.allowed(goal)
        self._least = least = groups.aggregated(y, np.minimum)
        self._most = most = groups.aggregated(y, np.maximum)
        self.low = groups.aggregated(y - allowed, np.maximum)
        self.high = groups.aggregated(y + allowed, np.minimum)
        centre = self.low / 2 + self.high / 2 if goal.relative else least / 2 + most / 2
        self.centre = np.fmin(np.fmax(centre, least), most)
        reached = self._axis.true(self._axis.splined(self.centre))[groups.index]
        self.feasible = bool((np.abs(reached - y) <= allowed).all())

    def problem(self) -> GraphProblem:
        bands, groups = self._bands(), self.groups
        return GraphProblem(bands, Corridor(bands), groups.periodic, conditions=groups.conditions())

    def _bands(self) -> Bands:
        """The ranges in splined and scaled values."""
        x, y_unit = self.groups.x, self.groups.y_unit
        floored = self.low > self._axis.true(-np.inf)  # not 0, on a log axis
        low, high = np.where(floored, self.low, self.centre), np.maximum(self.high, self.centre)
        low, middle, high = self._axis.splined(np.array([low, self.centre, high])) / y_unit
        above = (high - middle).clip(0, 1e3)
        below = np.where(floored, middle - low, np.inf).clip(0, np.minimum(2 * above, 1e3))
        rounding = EPSILON * np.abs(middle)
        tolerance = _MARGIN * (above + below) / 2 - rounding
        wide = tolerance > 1e-60
        near = np.pad(np.interp(x, x[wide], tolerance[wide]) if wide.any() else 0 * x + EPSILON, 1)
        thinnest = np.maximum(_THINNEST * np.maximum(near[:-2], near[2:]), 2 * rounding)
        return Bands(x, middle + (above - below) / 2, np.maximum(tolerance, thinnest))

    def refusal(self) -> BattenError:
        """The error for a tolerance that no curve meets, with the least that one does."""
        least, most, goal = self._least, self._most, self.goal
        needed = most / 2 - least / 2
        if goal.relative:
            needed = np.nan_to_num(needed / (np.abs(most) / 2 + np.abs(least) / 2))
        i = int(needed.argmax())
        met, rise = goal.rounded_up(max(needed[i], goal.tolerance)), 1e-6
        while not AllowedRange(self.groups, met).feasible:  # rounding is in the way
            met, rise = goal.rounded_up(met.tolerance * (1 + rise)), min(10 * rise, 1)
        cause = "it is finer than the rounding of logarithms"
        if needed[i] > 0:
            x = self.groups.axes.x.exact_text(self.groups.true_x[i])
            cause = f"at x = {x}, y runs from {shortest(least[i])} to {shortest(most[i])}"
        return BattenError(
            f"No curve is within {goal} of every point: {cause}. "
            f"The least tolerance that can be met is {met}."
        )
