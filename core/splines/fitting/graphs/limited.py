"""A tolerance under limits, which may forbid it."""

import numpy as np

from ....errors import BattenError
from ....progress import Progress
from ..search import Search
from .allowed import AllowedRange
from .problem import GraphProblem, GraphTrial

_ATTEMPTS = 12
_FEW = 8  # knots: so few may gain nothing from more, though many more would


def grown_within_limits(problem: GraphProblem, progress: Progress) -> GraphTrial:
    """Adds knots for as long as they lower the largest error."""
    search, stalled = Search(problem, progress), 0
    trial = best = problem.one_cubic()
    while best.score != 0 and stalled < 3:
        before, trial = trial, search.repair(trial, 2 * len(trial.knots))
        if trial.score == 0 or np.abs(trial.errors).max() < 0.97 * np.abs(best.errors).max():
            best, stalled = trial, 0
        elif len(trial.knots) > _FEW or len(trial.knots) == len(before.knots):
            stalled += 1
    return best


def refusal(allowed: AllowedRange, trial: GraphTrial, progress: Progress) -> BattenError:
    """The error for a search that ended at this trial, with a tolerance that the search meets."""
    goal, problem, remedy = allowed.goal, allowed.problem(), "Ease a limit."
    for _ in range(_ATTEMPTS):
        goal = goal.rounded_up(1.04 * goal.tolerance * max(_least_excess(problem, trial), 1))
        problem = AllowedRange(allowed.groups, goal).problem()
        trial = grown_within_limits(problem, progress)
        if trial.score == 0:
            remedy = f"With them, the least tolerance that was met is {goal}."
            break
    return BattenError(
        f"No curve was found that keeps the limits and is within {allowed.goal} of every point. "
        + remedy
    )


def _least_excess(problem: GraphProblem, trial: GraphTrial) -> float:
    """The least largest error on the trial's knots, by Lawson's algorithm."""
    weights, least = np.ones(len(trial.errors)), np.inf
    for _ in range(30):
        errors = np.abs(problem.fitted(trial.knots, weights).errors)
        least = min(least, errors.max())
        weights = (weights * errors / np.mean(weights * errors)).clip(1e-6)
    return float(least)
