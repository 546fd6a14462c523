"""The `Band` of a fitted graph, from the estimate of its points.

The textbook band of a least-squares spline is too narrow, since it ignores that the knots were
chosen. This one reaches t standard errors of the estimate beyond both the curve and the estimate,
and a little further, since the estimate's smoothness was chosen from the same points.
"""

import numpy as np

from ....arrays import Floats, all_finite
from ....errors import BattenError
from ....numerics import banded
from ....progress import Progress
from ...shapes.spline import Spline
from ..adaptive import Estimate
from ..band import Band
from ..basis import spline_basis
from ..fitter import subdivided
from ..growth import noise_growth
from ..noise import FEWEST_POINTS, running_median
from .conditions import Conditions
from .grouped import GroupedData

_WIDENING = 1.06
_SHARED = 1.35  # for what runs of correlated noise still have in common
_PLACES = 240  # at least, besides the curve's knots
_EXACT = 1e-4  # of the range of y: less scatter than this is no noise
_RIGID = 1e9  # times the data's stiffness: an equation that is as good as exact


def fitted_band(groups: GroupedData, curve: Spline, progress: Progress) -> Band:
    """Raises `BattenError` with the reason, if these points give none."""
    if not (checked := groups.estimate(progress)):
        raise BattenError(
            f"A band needs at least {FEWEST_POINTS} points, at 3 or more different x, for their "
            "noise to show."
        )
    (x, y, relative), free, noise = groups.ascending(), checked.estimate, checked.noise
    values = free.at(x)[0]
    if checked.exact or np.std(y - values) < _EXACT * noise.spread:
        raise BattenError("The points show no noise, so there is nothing for a band to measure.")
    freedom = max(len(x) / noise.run - free.total_freedom, 1)
    sigma, gain = noise.sigma, np.ones(len(x))
    if not groups.known_noise():
        gain = noise_growth(values, (y - values) / sigma).likely
        squares = ((y - values) / sigma / gain) ** 2
        sigma = sigma * gain * np.sqrt(squares.sum() / (freedom * noise.run))
        gain /= np.sqrt(np.mean(gain**2))
    if noise.run > 1 and not noise.step:
        gain *= _SHARED
    sigma = sigma / relative * running_median(relative, 5)  # a new point's is like those round it

    best, conditions = groups.estimate_within_conditions(progress), groups.conditions()
    fixed = conditions.through[0] if conditions else np.empty(0)
    places = subdivided(best.knots, max(2, _PLACES // len(best.knots)))
    places = _distinct(np.union1d(curve.x / groups.x_unit, fixed), places)
    x_unit, y_unit = groups.x_unit, groups.y_unit

    def in_splined_values(k: int) -> tuple[Floats, Floats, Floats]:
        """Derivative k of the curve, the estimate's less that, and its standard error."""
        own, unit = curve(places * x_unit, k), y_unit / x_unit**k
        guess, error = best.at(places.clip(*best.knots[[0, -1]]), k)
        error *= _WIDENING * np.interp(places, x, gain) * _narrowing(best, conditions, places, k)
        return own, guess * unit - own, error * unit

    (own, shift, error), (slope, *of_slope) = map(in_splined_values, (0, 1))
    shift[np.isin(places, fixed)] = error[np.isin(places, fixed)] = 0
    columns = own, slope, shift, error, np.hypot(*of_slope), np.interp(places, x, sigma) * y_unit
    if not all_finite(np.array(columns)):
        raise BattenError("The band overflows: its values are too large. Rescale x or y.")
    return Band(
        places * x_unit,
        *columns,
        1e6 if groups.known_noise() else float(freedom),
        groups.fitter.limits,
        curve.periodic,
        (groups.axes.x.is_log, groups.axes.y.is_log),
    )


def _distinct(needed: Floats, more: Floats) -> Floats:
    """The places that are needed, and those of the others that are not all but on one."""
    i = needed[1:-1].searchsorted(more)
    share = (more - needed[i]) / (needed[i + 1] - needed[i])
    return np.union1d(needed, more[np.abs(share - 0.5) < 0.5 - 1e-4])


def _narrowing(best: Estimate, conditions: Conditions | None, x: Floats, k: int) -> Floats | float:
    """The share of derivative k's standard error that given ends and fixed points leave."""
    if not conditions:
        return 1.0
    basis = spline_basis(np.diff(best.knots), conditions.periodic)
    rigid = []
    for columns, rows, *_ in conditions.equations(best.knots, best.bezier, basis):
        stiffness = _RIGID * best.data.matrix.max() / np.square(rows).sum()
        rigid.append(banded.Blocks(columns, stiffness * rows.swapaxes(1, 2) @ rows, 0 * rows[:, 0]))
    if not rigid:
        return 1.0

    def error(*more: banded.Blocks) -> Floats:
        inverse = banded.solve(basis.size, best.data, best.penalty, *more).inverse_on(best.data)
        return best._replace(covariance=basis.covariance(inverse)).at(x, k)[1]

    return np.fmin(error(*rigid) / error(), 1)
