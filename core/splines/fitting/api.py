"""The public way to fit a graph y(x)."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, finite_pairs, finite_vector, real_array
from ...errors import BattenError, quoted
from ..interpolation.ends import End
from ..interpolation.graph import parse_rules
from ..limits.limit import GivenLimits, check_stretches, least_radius, parse_limits

if TYPE_CHECKING:
    from .fitted_spline import FittedSpline


def fit(
    x: ArrayLike,
    y: ArrayLike,
    tolerance: float | None = None,
    *,
    nodes: int | None = None,
    smooth: float | str | None = None,
    sigma: ArrayLike | None = None,
    robust: bool = False,
    limits: GivenLimits | None = None,
    start: str | End | None = None,
    end: str | End | None = None,
    through: ArrayLike | None = None,
) -> "FittedSpline":
    """A spline near the points (x, y), which may be in any order and may repeat an x.

    With no goal, it has as few nodes as the noise justifies. With `tolerance`, |S(x) − y| is
    within it at every point, on few nodes. With `nodes`, so many are placed for the least squared
    error. With `smooth`, which is λ or "auto", S minimises Σ((y − S)/σ)² + λ∫S″².

    `sigma` is the uncertainty of each y, or of all. A `robust` fit leaves outliers out. The curve
    keeps the `limits`, which are those of `interpolate`, and passes `through` any points given as
    pairs of x and y. It has the `start` and `end` that are given, and finds any other end's slope.

    >>> fit(range(100), [x**3 for x in range(100)]).x.tolist()
    [0.0, 99.0]
    """
    # Imported here so that a program which only interpolates does not wait for them.
    from ..points import DataPoints, Points
    from .fit import fit_points
    from .fitted_spline import FittedSpline
    from .goals import Automatic, Goal, NodeCount, Smooth, Tolerance, parse_smoothing
    from .requirements import GraphRequirements

    if sum(option is not None for option in (tolerance, nodes, smooth)) > 1:
        raise BattenError("A fit takes one goal. Give just one of tolerance, nodes and smooth.")
    if not isinstance(robust, int | np.bool_):
        raise BattenError(f"robust must be True or False, not {quoted(robust)}.")
    goal: Goal = Automatic()
    if tolerance is not None:
        goal = Tolerance(tolerance)
    elif nodes is not None:
        goal = NodeCount(nodes)
    elif smooth is not None:
        goal = parse_smoothing(smooth) if isinstance(smooth, str) else Smooth(smooth)
    x, y = finite_pairs(x, y)
    data = DataPoints(x, y, None if sigma is None else _uncertainties(sigma, len(x)))
    ends = parse_rules("spline", start, end)
    if len(ends.start.values) > 1 or len(ends.end.values) > 1:
        raise BattenError("A graph's end takes one value. Two are for a path's x and y.")
    requirements = GraphRequirements(
        limits=parse_limits(limits),
        start=None if start is None else ends.start,
        end=None if end is None else ends.end,
        through=Points(*_fixed_points(through)),
        periodic=ends.periodic,
        robust=bool(robust),
    )
    check_stretches(requirements.limits, ends.periodic)
    if least_radius(requirements.limits):
        raise BattenError("The limit radius is for paths, and a fit of x and y is a graph.")
    return FittedSpline.of(fit_points(data, goal, requirements), data, goal, requirements)


def _fixed_points(through: ArrayLike | None) -> Floats:
    """A row of x and a row of y."""
    pairs = real_array([] if through is None else through, "through")
    if pairs.size and (pairs.ndim != 2 or pairs.shape[1] != 2):
        raise BattenError("through must list pairs of x and y, as in [(0, 0)].")
    return finite_vector(pairs.ravel(), "through").reshape(-1, 2).T


def _uncertainties(sigma: ArrayLike, count: int) -> Floats:
    given = real_array(sigma, "sigma")
    values = finite_vector(given if given.ndim else np.full(count, given), "sigma")
    if len(values) != count:
        raise BattenError(f"y has {count} values and sigma has {len(values)}. They must pair up.")
    if not (values > 0).all():
        i = int((values > 0).argmin())
        raise BattenError(f"sigma[{i}] is {values[i]:g}, and an uncertainty must be above 0.")
    return values
