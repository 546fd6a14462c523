"""Where a fitted curve misses its points by more than their noise, and the warning that says so."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...notices import Level, Notice, Option, joined
from ...numerals import rounded
from ..axes import Axes
from ..points import DataPoints
from .goals import Automatic, Goal, NodeCount, Refit, Smooth, Tolerance
from .lost_signal import lost_signal
from .requirements import FitRequirements
from .residuals import Residuals, axis_weights

_NEGLIGIBLE = 0.005  # of the points' range
_FEATURE = 0.05  # likewise: a larger miss is worth a word even within the tolerance
_BRIDGED = 3  # points: stretches that are no further apart are one
_BESIDE = 12  # points at an end
_DECADES = 100  # the ratio of the ends of x, from which a log axis may help


class Miss(NamedTuple):
    """A stretch of the curve's parameter, with its worst point, in true units."""

    start: float
    stop: float
    worst: int  # the point's index
    error: float
    noise: float


@np.errstate(all="ignore")
def find_misses(
    points: DataPoints, found: Residuals, axes: Axes, goal: Goal, is_graph: bool
) -> list[Miss]:
    """The stretches on which the curve has lost signal, the worst first. Outliers do not count."""
    judged = np.flatnonzero(found.used & ~points.flags("outlier"))
    order = judged[np.argsort(found.t[judged], kind="stable")] if is_graph else judged
    if not len(order) or not np.isfinite(found.largest):
        return []
    t, own = found.t[order], points.take(order)
    if is_graph:
        y = axes.y.splined(own.y)
        errors, size, rate = y - axes.y.splined(found.on_curve.y[order]), np.ptp(y), axes.y.rate(y)
    else:
        y = errors = found.error[order]
        across, up = axis_weights(own, axes)
        size, rate = np.hypot(across * np.ptp(own.x), up * np.ptp(own.y)), 1.0
    negligible: Floats | float = _NEGLIGIBLE * size
    if isinstance(goal, Tolerance):
        allowed = goal.tolerance * (np.abs(own.y) if is_graph else size) ** goal.relative / rate
        negligible = np.clip(allowed, negligible, _FEATURE * size)
    relative = np.ones(len(t)) if own.sigma is None else own.sigma / rate
    unit = size or 1.0  # so that no square overflows
    missed, sigma = lost_signal(
        t if is_graph else order + 0.0, y / unit, errors / unit, relative, negligible / unit
    )
    noise, misses = sigma * unit * rate, []
    for run in (
        run for side in (errors > 0, errors < 0) for run in _runs(np.flatnonzero(missed & side))
    ):
        i = run[np.abs(found.error[order[run]]).argmax()]
        worst = int(order[i])
        misses.append(Miss(t[run].min(), t[run].max(), worst, abs(found.error[worst]), noise[i]))
    return sorted(misses, key=lambda miss: -miss.error)


def miss_warning(
    misses: list[Miss], points: DataPoints, axes: Axes, is_graph: bool, remedy: Notice
) -> Notice:
    """Says where the curve misses, by how much, and what would help."""
    miss, x_text = misses[0], axes.x.short_text
    if is_graph:
        start, stop = (x_text(axes.x.true(t), 4) for t in (miss.start, miss.stop))
        place = f"at x = {start}" if start == stop else f"from x = {start} to {stop}"
    else:
        x, y = points.x[miss.worst], points.y[miss.worst]
        place = f"near ({x_text(x, 4)}, {axes.y.short_text(y, 4)})"
    error = f"{rounded(miss.error, 3)} {axes.y.unit if is_graph else ''}".rstrip()
    scatter = "which show next to no noise"
    if miss.noise > 1e-2 * miss.error:
        scatter = f"whose noise there is about {rounded(miss.noise, 2)}"
    text = f"The curve misses its points, {scatter}, by up to {error} {place}"
    text += ", and by less elsewhere" * (len(misses) > 1)
    return Notice(f"{text}. ", remedy, level=Level.WARNING)


@np.errstate(all="ignore")
def stray_fixed_points(points: DataPoints, asked: FitRequirements) -> list[Notice]:
    """A warning for each fixed point of a graph that lies among its points, but far off them.

    The curve can reach one by a notch so narrow that it misses no point.
    """
    if not asked.through:
        return []
    (x, y), axes, warnings = asked.axes.splined(points), asked.axes, []
    x, y = np.sort(x), y[np.argsort(x, kind="stable")]
    for k, (at, height) in enumerate(zip(*axes.splined(asked.through), strict=True)):
        near = y[max(x.searchsorted(at) - _BRIDGED, 0) : x.searchsorted(at, "right") + _BRIDGED]
        off = abs(height - np.clip(height, near.min(), near.max()))
        if x[0] <= at <= x[-1] and off > max(np.ptp(near), _FEATURE * np.ptp(y)):
            place = (
                axes.x.short_text(asked.through.x[k], 4),
                axes.y.short_text(asked.through.y[k], 4),
            )
            usual = axes.y.short_text(axes.y.true(np.median(near)), 4)
            text = f"The fixed point ({', '.join(place)}) is far from the data there, near {usual}."
            warnings.append(Notice(f"{text} Check it, or free it.", level=Level.WARNING))
    return warnings


def doubtful_ends(points: DataPoints, found: Residuals, axes: Axes) -> list[Notice]:
    """A warning for each end of a graph that is missed by far more than the points beside it.

    One point is no run, and at an end nothing shows whether it is an outlier.
    """
    used, warnings = np.flatnonzero(found.used), []
    used = used[np.argsort(found.t[used], kind="stable")]
    for name, inwards in (("first", used), ("last", used[::-1])):
        (error, *beside), x = np.abs(found.error[inwards[:_BESIDE]]), points.x[inwards[0]]
        if (
            error > max(_FEATURE * np.ptp(points.y[used]), 8 * np.median(beside))
            and len(beside) > 6
        ):
            text = (
                f"The curve misses its {name} point, at x = {axes.x.short_text(x, 4)}, by "
                f"{rounded(error, 3)}. If that is a steep end and no outlier, try "
            )
            warnings.append(Notice(text, Option("fit", "1%"), ".", level=Level.WARNING))
    return warnings


def remedy(goal: Goal, nodes: int, asked: FitRequirements, blame_limits: bool) -> list[Notice]:
    """What the goal and the requirements leave to be tried."""
    if blame_limits:
        return [Notice("easing a limit, since the fit without them does not miss")]
    automatic = Notice(Option("fit", "auto"))
    ways = []
    if asked.through or asked.start or asked.end:
        ways.append(Notice("freeing a fixed point or a given end"))
    if isinstance(goal, NodeCount | Refit):
        ways += [Notice(Option("nodes", str(2 * nodes))), automatic]
    elif isinstance(goal, Tolerance):
        ways += [Notice("a smaller tolerance"), automatic]
    elif isinstance(goal, Smooth):
        ways += [Notice("less smoothing")] * (goal.lam is not None) + [automatic]
    elif isinstance(goal, Automatic):
        ways.append(Notice(Option("fit", "1%")))
    return ways


def advice(ways: list[Notice]) -> Notice:
    return Notice("Try ", joined(", or ", *ways), ".")


def spans_decades(x: Floats, axes: Axes) -> bool:
    """Whether the points crowd at the low end of x, and would lie evenly on a log axis."""
    x = np.unique(x[x != 0])
    if axes.x.scale != "linear" or len(x) < 4 or not 0 < _DECADES * x[0] <= x[-1]:
        return False
    middle = np.median(x)
    return bool(middle < x[-1] / 8 and np.log(middle / x[0]) < 0.7 * np.log(x[-1] / x[0]))


def _runs(indices: Indices) -> list[Indices]:
    breaks = np.flatnonzero(np.diff(indices) > _BRIDGED) + 1
    return np.split(indices, breaks) if len(indices) else []
