"""Fitting a path or a loop by distance: automatically, to a tolerance, or by count."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace

import numpy as np

from ....arrays import Floats, Indices
from ....errors import BattenError
from ....progress import Progress, stage
from ...points import Points
from ...shapes.distances import path_distances
from ..fitter import FittedCurve
from ..goals import NodeCount, Tolerance
from ..search import Search, extremes
from .ordered import OrderedData
from .parameters import PathParameters
from .problem import PathProblem, PathTrial
from .smoothing import denoised

_MANY = 2000  # with more points, the search works on a selection of them
_VERY_MANY = 10_000  # with more, a node for every fourth point is not worth the wait
_ROUGH = 3  # times the tolerance: moving the nodes off the points gains about this much
_ATTEMPTS = 10


def path_within(ordered: OrderedData, goal: Tolerance, progress: Progress) -> FittedCurve:
    fitter, allowed = ordered.fitter, ordered.fitter.allowed(goal)
    whole = _problem(ordered, _radii(ordered, allowed))
    for params in _candidates(ordered, whole, progress):
        fitted = ordered.curve(params)
        if (fitter.errors(fitted.shape) <= allowed).all():
            return fitted
    fitted = ordered.curve(ordered.through(np.arange(len(ordered.points))))
    exact = Points(fitter.points.x, fitter.points.y).take(ordered.source)
    fitted = ordered.solved(exact, fitted.rules)
    least = (fitter.errors(fitted.shape) / allowed).max() * goal.tolerance
    if least > goal.tolerance:
        raise BattenError(
            f"A tolerance of {goal} is finer than the rounding of these points. "
            f"The least tolerance that can be met is {goal.rounded_up(1.001 * least)}."
        )
    return fitted


def path_with_count(ordered: OrderedData, goal: NodeCount, progress: Progress) -> FittedCurve:
    n, least = len(ordered.points), len(ordered.separated(ordered.fixed_points))
    if not least <= goal.count <= n:
        raise BattenError(
            f"These points and corners take from {least:,} to {n:,} nodes, not {goal.count:,}. "
            "Ask for a number in that range."
        )
    whole = _problem(ordered, 1e-3 * ordered.sigma, minimax=False)
    # Where points coincide, nodes may be unable to leave a larger start; the second has no spare.
    for enough in (min(max(2 * goal.count, 24), n), goal.count):
        nodes, _ = _initial_nodes(ordered, whole, enough, 0, stage(progress, 0, 0.1))
        chosen = _selection(n, nodes)
        problem = _restricted(whole, chosen)
        start = _trial_through(ordered, problem, chosen, nodes)
        found = Search(problem, progress).with_count(start, goal.count - (not ordered.closed))
        if len(found.params.nodes) == goal.count:
            return ordered.curve(found.params)
    raise BattenError(
        f"No path of {goal.count:,} nodes was found for these points, which keep returning to the "
        "same places. Ask for more nodes."
    )


def automatic_path(ordered: OrderedData, progress: Progress) -> FittedCurve:
    """Few nodes, close to the points without their noise."""
    smooth = copy(ordered)
    smooth.points, tolerance = denoised(ordered, stage(progress, 0, 0.1))
    whole = _problem(smooth, tolerance)
    return ordered.curve(next(_candidates(smooth, whole, stage(progress, 0.1, 1))))


def calmed(params: PathParameters) -> PathParameters:
    """The path with further nodes on its chords, wherever it swings out between two nodes."""
    z, count = params.nodes, len(params.nodes)
    radius = np.full(count, 1e-3 * np.abs(z - z[0]).max())
    problem = PathProblem(z, radius, np.flatnonzero(params.fixed), params.closed)
    return problem.within_corridor(
        problem.evaluated(params, np.arange(count, dtype=float), radius**0)
    ).params


def _problem(ordered: OrderedData, radius: Floats, minimax: bool = True) -> PathProblem:
    return PathProblem(ordered.points, radius, ordered.fixed_points, ordered.closed, minimax)


def _candidates(
    ordered: OrderedData, whole: PathProblem, progress: Progress
) -> Iterator[PathParameters]:
    """Paths that should meet the tolerance, from the one with fewest nodes to the surest."""
    n = len(ordered.points)
    most = n if n <= _VERY_MANY else n // 4
    for excess, start, stop in ((_ROUGH, 0, 0.8), (0.95, 0.8, 1)):
        report = stage(progress, start, start + 0.1)
        nodes, close = _initial_nodes(ordered, whole, most, excess, report)
        if not close and n > _VERY_MANY:
            return
        if found := _pruned(ordered, whole, nodes, stage(progress, start + 0.1, stop)):
            yield found.params
    yield whole.within_corridor(_trial_through(ordered, whole, np.arange(n), nodes)).params


def _pruned(
    ordered: OrderedData, whole: PathProblem, nodes: Indices, progress: Progress
) -> PathTrial | None:
    """Searches on a selection of the points, and takes in more until none is missed."""
    every = np.arange(len(ordered.points))
    chosen = _selection(len(every), nodes)
    trial = _trial_through(ordered, _restricted(whole, chosen), chosen, nodes)
    for attempt in range(_ATTEMPTS):
        problem = _restricted(whole, chosen)
        if len(chosen) < len(every):  # a margin takes care of most points between the chosen ones
            problem = replace(problem, radius=0.97 * problem.radius)
        search = Search(problem, stage(progress, 1 - 0.3**attempt, 1 - 0.3 ** (attempt + 1)))
        trial = problem.evaluated(trial.params, trial.feet, trial.weights)
        trial = search.repair(trial, min(3 * len(trial.excess) + 20, len(chosen) + 20))
        if trial.score != 0:
            return None
        if attempt < 2:
            trial = replace(search, spent=attempt / 2).prune(trial)
        if len(chosen) == len(every):
            return trial
        weights = np.full(len(every), np.median(trial.weights))
        weights[chosen] = trial.weights
        checked = whole.evaluated(trial.params, np.interp(every, chosen, trial.feet), weights)
        errors = _least_errors(whole, checked)
        if errors.max() <= 1:
            return trial
        worst = extremes(errors, every[:: 1 + len(every) // max(_MANY, 8 * len(trial.excess))])
        chosen = np.union1d(chosen, worst[errors[worst] > 0.8])
        trial = replace(trial, feet=checked.feet[chosen], weights=weights[chosen])
    return None


def _least_errors(problem: PathProblem, trial: PathTrial) -> Floats:
    """The points' errors, with a second look at those that may be on the wrong side of a turn."""
    errors = trial.errors[: len(problem.points)].copy()
    missed = errors > 1
    z = problem.points[missed]
    nearest = path_distances(trial.params.path, z.real, z.imag)
    errors[missed] = np.abs(nearest.distance) / problem.radius[missed]
    return errors


def _radii(ordered: OrderedData, allowed: Floats) -> Floats:
    """Distances in the points' scaled units that are sure to be within those allowed."""
    axes, points = ordered.fitter.requirements.axes, ordered.fitter.points
    by_axis = [
        axis.splined(values + allowed) - axis.splined(values)
        for axis, values in ((axes.x, points.x), (axes.y, points.y))
    ]
    radii = (0.999 * np.minimum(*by_axis)[ordered.source] / ordered.unit).clip(1e-15, 1e3)
    return radii.astype(np.float32).astype(float)  # the same in any unit, as the points are


def _initial_nodes(
    ordered: OrderedData, whole: PathProblem, most: int, excess: float, progress: Progress
) -> tuple[Indices, bool]:
    """Up to so many points whose own path is within `excess` of the rest, and whether it is.

    Nodes that slide from so near a start cannot draw points to the wrong stretch of the path.
    """
    n, nodes = len(ordered.points), ordered.separated(ordered.fixed_points)
    while True:
        progress(len(nodes) / max(most, len(nodes)))
        trial = _trial_through(ordered, whole, np.arange(n), nodes)
        # At a hairpin a point's foot may lie beyond the two nodes that the point is between.
        between = np.maximum.reduceat(trial.errors[:n], nodes)
        errors = np.maximum(trial.excess, between[: len(trial.excess)])
        stops = np.append(nodes, n) if ordered.closed else nodes
        close = bool(errors.max() <= excess)
        errors = np.where(np.diff(stops) > 1, errors, -1)
        worst = np.argsort(-errors)[: max(most - len(nodes), 0)]
        worst = worst[errors[worst] >= max(excess, errors.max() / 16)]
        if not len(worst):
            return nodes, close
        nodes = ordered.separated(np.union1d(nodes, (stops[worst] + stops[worst + 1]) // 2))


def _selection(count: int, nodes: Indices) -> Indices:
    """Points spread evenly over all `count` of them, and some between each pair of nodes."""
    even = np.linspace(0, count - 1, min(_MANY, count))
    between = np.interp(np.arange(8 * len(nodes)) / 8, np.arange(len(nodes)), nodes)
    return np.union1d(even.round(), between.round()).astype(np.intp)


def _restricted(whole: PathProblem, chosen: Indices) -> PathProblem:
    points, radius = whole.points[chosen], whole.radius[chosen]
    fixed = chosen.searchsorted(whole.fixed_points)
    return replace(whole, points=points, radius=radius, fixed_points=fixed)


def _trial_through(
    ordered: OrderedData, problem: PathProblem, chosen: Indices, nodes: Indices
) -> PathTrial:
    """The trial through some of the chosen points, with the others placed by length."""
    steps = np.abs(np.diff(problem.points, append=problem.points[0]))
    along = np.append(0, steps.cumsum())
    knots = np.append(along[chosen.searchsorted(nodes)], along[-1])
    feet = np.interp(along[:-1], knots, np.arange(len(knots)))
    return problem.evaluated(ordered.through(nodes), feet, np.ones(len(chosen)))
