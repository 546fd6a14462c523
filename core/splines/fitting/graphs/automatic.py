"""The automatic fit: the fewest nodes that cannot be told from the best estimate of the curve."""

from dataclasses import replace

import numpy as np

from ....arrays import Floats
from ....progress import Progress, stage
from ..adaptive import Estimate
from ..fitter import FittedCurve, subdivided
from ..noise import estimate_noise
from ..search import Search
from .corridor import Bands, Corridor
from .gaps import calmed
from .grouped import GroupedData
from .problem import GraphProblem, GraphTrial

_LEAST_TOLERANCE = 2e-4  # of the data's range: that for points that have no noise
_STANDARD_ERRORS = 0.7  # the tolerance otherwise
_FEW = 60  # points: on fewer, a node more costs little, and the tolerance is tighter
_NEARLY_ALL = 0.85  # degrees of freedom to each distinct x
_SAMPLES = 160  # of the estimate, at least


def automatic_graph(groups: GroupedData, progress: Progress) -> FittedCurve:
    x, y, relative = groups.ascending()
    found = groups.estimate(stage(progress, 0, 0.3))
    noise = found.noise if found else estimate_noise(x, y, relative)
    # Noise lifts the need for a least tolerance.
    least = max(_LEAST_TOLERANCE * noise.spread - 2 * np.sqrt(np.mean(noise.sigma**2)), 0)
    least = max(least, 2.2 * noise.least * (not (found and noise.step)))
    bands = Bands(groups.x, groups.means()[0], np.full(len(groups.x), least))
    if found and not found.exact:
        followed = groups.estimate_within_conditions(progress)
        bands = _bands_round(followed, groups, least if noise.sigma.max() < 2 * least else 0)
    problem = GraphProblem(bands, Corridor(bands), groups.periodic, conditions=groups.conditions())
    trial = _few_knots(problem, stage(progress, 0.3, 1))
    return groups.curve(*calmed(groups, trial.knots, trial.bezier))


def _bands_round(found: Estimate, groups: GroupedData, least: float) -> Bands:
    """Samples of the estimate, but for those in a gap where it swings."""

    share = _STANDARD_ERRORS * np.clip(len(groups.x) / _FEW, 0.6, 1)

    def sampled(x: Floats) -> Bands:
        y, error = found.at(x)
        return Bands(x, y, np.maximum(share * error, least))

    at_points = sampled(groups.x)
    if found.total_freedom > _NEARLY_ALL * len(groups.x):  # it knows nothing of what lies between
        return at_points._replace(
            tolerance=np.maximum(at_points.tolerance, _LEAST_TOLERANCE * np.ptp(at_points.y))
        )
    between = sampled(np.unique(subdivided(found.knots, max(2, _SAMPLES // len(found.knots)))))
    gap, y, below, above = Corridor(at_points).room(between.x)
    swings = np.unique(gap[(between.y < y - below) | (between.y > y + above)])
    x = np.union1d(between.x[~np.isin(gap, swings)], groups.x[[0, -1, *swings, *swings + 1]])
    return sampled(np.union1d(x, groups.x[:: 1 + len(groups.x) // max(len(x), _SAMPLES)]))


def _few_knots(problem: GraphProblem, progress: Progress) -> GraphTrial:
    """Knots that meet the bands, and then the least squares on them."""
    (x, y, tolerance), search = problem.bands, Search(problem, progress)
    trial = search.grow(problem.simplest(), len(x) + 20)
    if trial.score != 0 and problem.conditions:  # they forbid the bands, so aim for what they allow
        misses = problem.fitted(trial.knots).errors * tolerance
        bands = Bands(x, y - misses, np.maximum(tolerance, np.abs(misses).max() / 10))
        problem = replace(problem, bands=bands, corridor=Corridor(bands))
        search = Search(problem, progress)
        trial = search.grow(problem.simplest(), len(x) + 20)
    if trial.score == 0:
        trial = replace(search, spent=0.6).prune(trial)  # with less than the usual effort
    squares = replace(problem, minimax=False)
    return Search(squares, progress).refine(squares.fitted(trial.knots, None, trial.penalties), 6)
