"""Fitting a graph to a tolerance."""

from dataclasses import replace

import numpy as np

from ....arrays import Floats, Indices
from ....errors import BattenError
from ....numerics import polynomials
from ....progress import Progress, stage
from ...interpolation.ends import NATURAL, PERIODIC
from ...interpolation.moments import spline_coefficients
from ...points import Points
from ..basis import DesignMatrix
from ..fitter import FittedCurve, Fitter
from ..goals import Tolerance
from ..requirements import GraphRequirements
from ..search import Search, extremes
from .allowed import AllowedRange
from .corridor import OVERSHOOT, Bands, Corridor
from .grouped import GroupedData
from .problem import GraphProblem, GraphTrial

_MANY = 3000  # with more points, the search works on a selection of them
_VERY_MANY = 50_000  # with more, a node for every third point is not worth the wait
_SLACK = 0.5  # of the data's range: what a second try adds to the corridor
_ATTEMPTS = 12
_FEW = 8  # knots: so few may gain nothing from more, though many more would


def graph_within(
    fitter: Fitter[GraphRequirements], goal: Tolerance, progress: Progress
) -> FittedCurve:
    allowed = AllowedRange(GroupedData(fitter), goal)
    if not allowed.feasible:  # a periodic graph's two ends may be too far apart to be joined
        allowed = AllowedRange(GroupedData(fitter, opened=True), goal)
    if not allowed.feasible:
        raise allowed.refusal()
    groups, problem = allowed.groups, allowed.problem()
    if problem.conditions:
        return _within_limits(allowed, progress)
    found = _few_knots(problem, stage(progress, 0, 0.9))
    if found and len(found.knots) > 0.9 * len(groups.x) and 3 < len(groups.x) <= _MANY:
        found = _second_try(problem, found, stage(progress, 0.9, 1))
    verified = found and _verified(allowed, groups.curve(found.knots, found.bezier))
    return verified or _interpolated(allowed, progress)


def _within_limits(allowed: AllowedRange, progress: Progress) -> FittedCurve:
    problem = allowed.problem()
    trial = _grown_within_limits(problem, stage(progress, 0, 0.3))
    if trial.score == 0:
        trial = _pruned(problem, trial, stage(progress, 0.3, 1))
        if verified := _verified(allowed, allowed.groups.curve(trial.knots, trial.bezier)):
            return verified
    raise _refusal(allowed, trial, progress)


def _few_knots(problem: GraphProblem, progress: Progress) -> GraphTrial | None:
    x = problem.bands.x
    growth = Search(problem, stage(progress, 0, 0.2))
    most = len(x) // 3 if len(x) > _VERY_MANY else 2 * len(x) + 200
    trials = [growth.grow(problem.simplest(), most)]
    if 4 < len(x) <= _VERY_MANY and (trials[0].score != 0 or len(trials[0].knots) > len(x) - 2):
        not_a_knot = x if problem.periodic else np.delete(x, [1, -2])
        trials.append(growth.grow(problem.fitted(not_a_knot), most))
    met = [trial for trial in trials if trial.score == 0]
    if not met:
        return None
    return _pruned(problem, min(met, key=lambda trial: len(trial.knots)), stage(progress, 0.2, 1))


def _pruned(problem: GraphProblem, trial: GraphTrial, progress: Progress) -> GraphTrial:
    if len(problem.bands.x) > max(_MANY, 32 * len(trial.knots)):
        return _pruned_on_selection(problem, trial, progress)
    return Search(problem, progress).prune(trial)


def _second_try(problem: GraphProblem, trial: GraphTrial, progress: Progress) -> GraphTrial:
    """Prunes on where little was saved, in a wider corridor if interpolation would do better."""
    if len(trial.knots) <= len(problem.bands.x) - 2:
        return Search(problem, progress).prune(trial)
    corridor = Corridor(problem.bands, _SLACK * np.ptp(problem.bands.y))
    freer = _few_knots(replace(problem, corridor=corridor), progress)
    return freer if freer and len(freer.knots) < len(trial.knots) else trial


def _pruned_on_selection(whole: GraphProblem, trial: GraphTrial, progress: Progress) -> GraphTrial:
    """Prunes on the points with the extreme errors, and takes in more until none is missed."""
    x, y, tolerance = whole.bands
    chosen, weights, best = _extreme_points(trial.design, trial.errors), np.ones(len(x)), trial
    for attempt in range(_ATTEMPTS):
        # Aiming a little inside the bands takes care of most points between the chosen ones.
        problem = replace(whole, bands=Bands(x[chosen], y[chosen], 0.99 * tolerance[chosen]))
        search = Search(problem, stage(progress, 1 - 0.5**attempt, 1 - 0.5 ** (attempt + 1)))
        trial = search.repair(problem.fitted(trial.knots, weights[chosen]), 2 * len(best.knots))
        if trial.score != 0:
            break
        if attempt < 2:
            trial = search.prune(trial)
        weights[:] = np.median(trial.weights)
        weights[chosen] = trial.weights
        design = DesignMatrix(x, trial.knots)
        errors = (y - design.values(trial.bezier)) / tolerance
        if np.abs(errors).max() <= 1:
            return min(best, trial, key=lambda trial: len(trial.knots))
        more = _extreme_points(design, errors)
        chosen = np.union1d(chosen, more[np.abs(errors[more]) > 0.8])
    return best


def _extreme_points(design: DesignMatrix, errors: Floats) -> Indices:
    """The ends, and the points with the extreme errors in each small part of each segment."""
    parts = design.edges[:-1, None] + design.counts[:, None] * np.arange(8) // 8
    starts = np.union1d(parts, np.arange(0, len(errors), len(errors) // 256))
    return np.union1d(extremes(errors, starts[starts < len(errors)]), [0, len(errors) - 1])


def _verified(allowed: AllowedRange, fitted: FittedCurve) -> FittedCurve | None:
    """The curve, once it meets the tolerance as its reader will evaluate it.

    A point that is missed by rounding, or that allows no error at all, gets a node of its own.
    """
    groups, fitter = allowed.groups, allowed.groups.fitter
    for _ in range(_ATTEMPTS):
        missed = ~(fitter.errors(fitted.shape) <= fitter.allowed(allowed.goal))
        if not missed.any():
            return fitted
        i, nodes = groups.index[missed], fitted.nodes
        if groups.periodic and (i.min() == 0 or i.max() == len(groups.x) - 1):
            i = np.append(i, [0, len(groups.x) - 1])
        x, first = np.unique(np.append(groups.true_x[i], nodes.x), return_index=True)
        if len(x) >= len(groups.x):
            break
        nodes = Points(x, np.append(allowed.centre[i], nodes.y)[first])
        fitted = groups.through(nodes, fitted.rules)
    return None


def _interpolated(allowed: AllowedRange, progress: Progress) -> FittedCurve:
    """The spline through every group, held to the chords in any gap where it would overshoot."""
    groups = allowed.groups
    x, y = groups.x, groups.axes.y.splined(allowed.centre) / groups.y_unit
    floor, ceiling = y.min() - OVERSHOOT * np.ptp(y), y.max() + OVERSHOOT * np.ptp(y)
    end = PERIODIC if groups.periodic else NATURAL
    knots = x
    while True:
        progress(0.99)
        h, values = np.diff(knots), np.interp(knots, x, y)
        rows = spline_coefficients(h, values, end, end)
        arriving = polynomials.horner(polynomials.differentiate(rows), h)
        low, high = polynomials.bounds(rows, h)
        nearer_the_steep_end = knots[:-1] + h * np.where(abs(rows[1]) > abs(arriving), 1, 7) / 8
        more = np.union1d(knots, nearer_the_steep_end[(low < floor) | (high > ceiling)])
        if len(more) == len(knots) or len(more) > 2 * len(x) + 200:
            break
        knots = more
    nodes = groups.nodes(knots, values)
    heights = nodes.y.copy()
    heights[knots.searchsorted(x)] = allowed.centre
    return groups.with_nodes(Points(nodes.x, heights), np.array([rows[1, 0], arriving[-1]]))


def _grown_within_limits(problem: GraphProblem, progress: Progress) -> GraphTrial:
    """Adds knots for as long as they lower the largest error."""
    search, stalled = Search(problem, progress), 0
    trial = best = problem.simplest()
    while best.score != 0 and stalled < 3:
        before, trial = trial, search.repair(trial, 2 * len(trial.knots))
        if trial.score == 0 or np.abs(trial.errors).max() < 0.97 * np.abs(best.errors).max():
            best, stalled = trial, 0
        elif len(trial.knots) > _FEW or len(trial.knots) == len(before.knots):
            stalled += 1
    return best


def _refusal(allowed: AllowedRange, trial: GraphTrial, progress: Progress) -> BattenError:
    """The error for a search that ended at this trial, with a tolerance that the search meets."""
    goal, problem, remedy = allowed.goal, allowed.problem(), "Loosen or remove one."
    for _ in range(_ATTEMPTS):
        goal = goal.rounded_up(1.04 * goal.tolerance * max(_least_excess(problem, trial), 1))
        problem = AllowedRange(allowed.groups, goal).problem()
        trial = _grown_within_limits(problem, progress)
        if trial.score == 0:
            remedy = f"With them, the least tolerance that was met is {goal}."
            break
    return BattenError(
        f"No curve was found that keeps {problem.conditions and problem.conditions.in_words()} "
        f"and is within {allowed.goal} of every point. {remedy}"
    )


def _least_excess(problem: GraphProblem, trial: GraphTrial) -> float:
    """The least largest error on the trial's knots, by Lawson's algorithm."""
    weights, least = np.ones(len(trial.errors)), np.inf
    for _ in range(30):
        errors = np.abs(problem.fitted(trial.knots, weights).errors)
        least = min(least, errors.max())
        weights = (weights * errors / np.mean(weights * errors)).clip(1e-6)
    return float(least)
