"""A fit from start to finish: points, a goal and requirements go in, and a result comes out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Mask
from ...errors import BattenError
from ...notices import ON, Level, Notice, Option, Part, joined
from ...progress import Progress, monotone, silent, stage
from ..points import DataPoints
from ..shapes.path import Shape
from .band import Band
from .doubts import doubtful_ends, misses_in_words, more_freedom, stray_fixed_points
from .fitter import FittedCurve, Fitter, subdivided
from .goals import Automatic, Goal, NodeCount, Smooth, Tolerance
from .graphs.fitter import GraphFitter
from .misses import Miss, find_misses
from .paths.fitter import PathFitter
from .requirements import FitRequirements, GraphRequirements, PathRequirements
from .residuals import Residuals, point_residuals, unknown_count

_FITTERS: dict[type, type[Fitter[Any]]] = {
    GraphRequirements: GraphFitter,
    PathRequirements: PathFitter,
}
_FEWEST_SAMPLES, _MOST_SAMPLES = 800, 400_000  # between these, a segment to simplify has eight
_MARGIN = 0.97  # of the tolerance: the aim at the samples, which leaves room between them


class FitResult(NamedTuple):
    """A fitted curve, with a residual and an outlier's flag for every point that it was given.

    `misses` are the stretches on which it has lost signal, and `warnings` say so in words.
    `band` works out how sure it is, or raises `BattenError` with the reason why that is unknown.
    `unlimited` is the fit without its limits, if they changed it.
    """

    curve: FittedCurve
    residuals: Residuals
    outliers: Mask
    band: Callable[[Progress], Band]
    misses: Sequence[Miss] = ()
    warnings: tuple[Notice, ...] = ()
    unlimited: "FitResult | None" = None


@np.errstate(all="ignore")  # a trial that overflows scores NaN and is dropped
def fit_points(
    points: DataPoints, goal: Goal, requirements: FitRequirements, progress: Progress = silent
) -> FitResult:
    """Fits the points that are flagged as used. One that is trusted is never an outlier."""
    progress, used = monotone(progress), points.flags("used")
    if len(points) >= 2 > np.count_nonzero(used):
        raise BattenError(
            f"Only {np.count_nonzero(used)} of the {len(points):,} points would be fitted. "
            "Widen the range of x, or take back some of the points that are left out."
        )
    outliers = np.zeros(len(points), bool)
    outliers[used] = _fitter(points.take(used), requirements).outliers(stage(progress, 0, 0.1))
    outliers &= ~points.flags("trusted")
    used = used & ~(outliers & requirements.robust)

    marked, chosen = points.flagged("outlier", outliers), _fitter(points.take(used), requirements)
    is_graph = isinstance(chosen, GraphFitter)

    def judged(curve: FittedCurve) -> FitResult:
        unknowns = unknown_count(len(curve.shape.knots) - 1, curve.rules.periodic, curve.freedom)
        found = point_residuals(curve.shape, points, requirements.axes, used, unknowns)
        misses = find_misses(marked, found, requirements.axes, goal, is_graph)
        return FitResult(curve, found, outliers, partial(fitter.band, curve, goal), misses)

    fitter = chosen.with_fixed_points()
    unlimited = replace(fitter, requirements=replace(requirements, limits=()))
    fit = judged(_meet(unlimited, goal, stage(progress, 0.1, 0.6 if requirements.limits else 1)))
    if not fitter.keeps_limits(fit.curve):
        fit = judged(_meet(fitter, goal, stage(progress, 0.6, 1)))._replace(unlimited=fit)
    warnings = []
    if fit.misses:
        text = misses_in_words(fit.misses, points, requirements.axes, is_graph)
        ways = joined(", or ", *_ways_to_mend(fit, goal, chosen))
        warnings.append(Notice(f"{text} Try ", ways, ".", level=Level.WARNING))
    if is_graph:
        warnings += stray_fixed_points(chosen.points, requirements)
        if not (fit.misses or isinstance(goal, Tolerance)):
            warnings += doubtful_ends(points, fit.residuals, requirements.axes)
    progress(1.0)
    return fit._replace(warnings=tuple(warnings))


def _ways_to_mend(fit: FitResult, goal: Goal, fitter: Fitter[Any]) -> list[Part]:
    ways: list[Part] = ["loosening a limit, since without its limits the fit follows the points"]
    if not fit.unlimited or fit.unlimited.misses:
        ways = more_freedom(goal, len(fit.curve.nodes), fitter.requirements) + fitter.other_ways()
    drawn_away = (fit.outliers & fit.residuals.used).any()
    return [Option("robust", ON), *ways] if drawn_away else ways


@np.errstate(all="ignore")
def simplified(
    shape: Shape, most: int, goal: Tolerance, requirements: FitRequirements, progress: Progress
) -> FitResult | None:
    """A curve of at most so many nodes within the tolerance of a shape, if one is found.

    It is fitted to samples of the shape, and then checked between them.
    """
    blank, margin = _fitter(DataPoints(np.empty(0), np.empty(0)), requirements), _MARGIN
    segments = len(shape.knots) - 1
    each = int(np.clip(_MOST_SAMPLES // segments, 2, max(8, _FEWEST_SAMPLES // segments)))
    for attempt in range(4):
        aim = Tolerance(margin * goal.tolerance, goal.relative)
        report = stage(progress, 1 - 0.2**attempt, 1 - 0.2 ** (attempt + 1))
        try:
            curve = blank.sampled(shape, subdivided(shape.knots, each)).within(aim, report)
        except BattenError:  # the tolerance is lost in rounding
            break
        if len(curve.nodes) > most:
            break
        finer = blank.sampled(shape, subdivided(shape.knots, 4 * each))
        found = point_residuals(curve.shape, finer.points, requirements.axes)
        between = finer.excess_between(shape, curve.shape, goal)
        ratios = np.append(np.abs(found.error) / finer.allowed(goal), between)
        excess = 1.005 * np.nan_to_num(ratios).max()  # a peak between samples is a little higher
        if excess <= 1:
            return FitResult(curve, found, ~found.used, partial(finer.band, curve, goal))
        margin, each = margin * max(_MARGIN / excess, 0.7), 2 * each
    return None


@np.errstate(all="ignore")
def lam_range(points: DataPoints, requirements: FitRequirements) -> tuple[float, float]:
    """The amounts of smoothing that nearly interpolate, and that leave nearly a straight line."""
    low, high = _fitter(points, requirements).lam_range()
    return float(low.clip(1e-307, 1e300)), float(high.clip(1e-300, 1e307))


def _fitter(points: DataPoints, requirements: FitRequirements) -> Fitter[Any]:
    return _FITTERS[type(requirements)](points, requirements)


def _meet(fitter: Fitter[Any], goal: Goal, progress: Progress) -> FittedCurve:
    if isinstance(goal, Smooth):
        return fitter.smoothed(goal, progress)
    if isinstance(goal, Tolerance):
        return fitter.within(goal, progress)
    if isinstance(goal, NodeCount):
        return fitter.with_count(goal, progress)
    return fitter.automatic(progress) if isinstance(goal, Automatic) else fitter.refitted()
