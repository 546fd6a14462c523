"""Fitting a graph by least squares: with a given number of nodes, or on the nodes that it has."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....errors import BattenError
from ....numerals import counted
from ....progress import Progress
from ..fitter import FittedCurve
from ..goals import NodeCount
from ..noise import estimate_noise
from ..regression import WeightedPoints, run_means
from ..search import Search
from .corridor import OVERSHOOT, Bands, Corridor
from .grouped import GroupedData
from .problem import GraphProblem, GraphTrial

_MANY = 3000  # with more points, the search works on the means of neighbours
_NARROW = 1e-4  # of the data's range: a band that makes points count far more than pseudo-points


def graph_with_count(groups: GroupedData, goal: NodeCount, progress: Progress) -> FittedCurve:
    if goal.count > len(groups.x):
        raise BattenError(
            f"{counted(goal.count, 'node')} are too many for points at {len(groups.x):,} different "
            f"x. Ask for {len(groups.x):,} or fewer."
        )

    def searched(whole: GraphProblem) -> GraphTrial:
        problem = replace(whole, bands=_binned(whole.bands, max(_MANY, 8 * goal.count)))
        start = problem.simplest()
        found = Search(problem, progress).with_count(start, goal.count - 1)
        if len(found.knots) != goal.count:  # x is too finely spaced for a float to lie between
            every = np.linspace(0, len(groups.x) - 1, goal.count).round().astype(int)
            return whole.fitted(groups.x[every])
        return whole.fitted(found.knots, None, found.penalties)

    found = _without_swings(groups, searched)
    return groups.curve(found.knots, found.bezier)


def refitted_graph(groups: GroupedData) -> FittedCurve:
    x = groups.fitter.requirements.nodes.x
    if len(x) < 2:
        raise BattenError("A refit keeps the curve's nodes, and it has too few. Fit it first.")
    knots = groups.axes.x.splined(x) / groups.x_unit
    found = _without_swings(groups, lambda problem: problem.settled(knots))
    return groups.curve(knots, found.bezier, x)


def _without_swings(groups: GroupedData, solve: Callable[[GraphProblem], GraphTrial]) -> GraphTrial:
    """Solves in a loose corridor, and if need be again in one as tight as the errors allow."""
    y, weights = groups.means()
    size = np.ptp(y) or 1
    bands = Bands(groups.x, y, _NARROW * size / np.sqrt(weights))
    loose = Corridor(bands, OVERSHOOT * size)
    problem = GraphProblem(bands, loose, groups.periodic, False, groups.conditions())
    trial = solve(problem)
    if problem.conditions and trial.score == np.inf:
        problem.simplest()  # which raises if no number of nodes would do
        raise BattenError(
            f"{counted(len(trial.knots), 'node')} are too few to keep "
            f"{problem.conditions.in_words()}. Use more."
        )
    misses = np.abs(trial.errors * bands.tolerance)
    noise = np.median(estimate_noise(groups.x, y, weights**-0.5).sigma) if loose.wide.any() else 0
    sigma = max(noise, np.sqrt(np.mean(misses**2)))
    slack = min(max(1.5 * misses.max(), 2 * sigma), OVERSHOOT * size)
    tight = Corridor(bands, slack, prior=(sigma / (_NARROW * size)) ** 2)
    if tight.wide.any() or tight.is_left_by(trial.knots, trial.bezier):
        return solve(replace(problem, corridor=tight))
    return trial


def _binned(bands: Bands, count: int) -> Bands:
    """About so many bands, each the weighted mean of a run of neighbours."""
    if len(bands.x) <= count:
        return bands
    by_place = bands.x.searchsorted(np.linspace(bands.x[0], bands.x[-1], count // 2))
    starts = np.union1d(by_place, np.arange(0, len(bands.x), 2 * len(bands.x) // count))
    starts = np.union1d(starts, [1, len(bands.x) - 1])  # the two ends stay where they are
    x, y, weights = run_means(WeightedPoints(bands.x, bands.y, bands.tolerance**-2.0), starts)
    return Bands(x, y, weights**-0.5)
