"""The warnings of a fit: what it misses, what is doubtful, and what would help."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ...notices import Level, Notice, Option, Part
from ...numerals import joined_to_unit, rounded
from ..axes import Axes
from ..points import DataPoints
from .goals import Automatic, Goal, NodeCount, Refit, Smooth
from .misses import FEATURE, Miss
from .requirements import FitRequirements
from .residuals import Residuals

_AROUND = 3  # points on each side of a fixed point
_BESIDE = 12  # points at an end
_DECADES = 100  # the ratio of the ends of x, from which a log axis may help


def misses_in_words(misses: Sequence[Miss], points: DataPoints, axes: Axes, is_graph: bool) -> str:
    """Two sentences on where the curve misses its points most, and by how much."""
    miss, unit = misses[0], axes.y.unit if is_graph else ""
    if is_graph:
        start, stop = (axes.x.with_unit(axes.x.true(t), 4) for t in (miss.start, miss.stop))
        place = f"at x = {start}" if start == stop else f"from x = {start} to {stop}"
    else:
        place = f"near {_place(axes, points.x[miss.worst], points.y[miss.worst])}"
    error, noise = joined_to_unit(rounded(miss.error, 3), unit), "show next to no noise"
    if miss.noise > 1e-2 * miss.error:
        noise = f"scatter by only about {joined_to_unit(rounded(miss.noise, 2), unit)}"
    others = ", and by less elsewhere" * (len(misses) > 1)
    return (
        f"The curve misses its points by up to {error} {place}{others}. The points there {noise}."
    )


def more_freedom(goal: Goal, nodes: int, asked: FitRequirements) -> list[Part]:
    """The ways to let a fit of so many nodes follow its points more closely."""
    automatic = Option("fit", "auto")
    ways: list[Part] = []
    if asked.through or asked.start or asked.end:
        ways.append("freeing a fixed point or a given end")
    if isinstance(goal, Automatic):
        return [*ways, Option("fit", "1%")]
    if isinstance(goal, NodeCount | Refit):
        return [*ways, Option("nodes", str(2 * nodes)), automatic]
    if isinstance(goal, Smooth):
        return [*ways, *["less smoothing"] * (goal.lam is not None), automatic]
    return [*ways, "a smaller tolerance", automatic]


def stray_fixed_points(points: DataPoints, asked: FitRequirements) -> list[Notice]:
    """A warning for each fixed point of a graph that lies among its points, but far off them.

    The curve can reach one by a notch so narrow that it misses no point.
    """
    axes, fixed, warnings = asked.axes, asked.through, []
    x, y = axes.splined(points.take(np.argsort(points.x, kind="stable")) if fixed else fixed)
    for k, (at, height) in enumerate(zip(*axes.splined(fixed), strict=True)):
        near = y[max(x.searchsorted(at) - _AROUND, 0) : x.searchsorted(at, "right") + _AROUND]
        off = abs(height - np.clip(height, near.min(), near.max()))
        if x[0] <= at <= x[-1] and off > max(np.ptp(near), FEATURE * np.ptp(y)):
            text = (
                f"The fixed point {_place(axes, fixed.x[k], fixed.y[k])} is far from the data "
                f"there, which lie near y = {axes.y.with_unit(axes.y.true(np.median(near)), 4)}."
            )
            warnings.append(Notice(f"{text} Check it, or free it.", level=Level.WARNING))
    return warnings


def doubtful_ends(points: DataPoints, found: Residuals, axes: Axes) -> list[Notice]:
    """A warning for each end of a graph that is missed by far more than the points beside it.

    One point is no run, and at an end nothing shows whether it is an outlier.
    """
    used, warnings = np.flatnonzero(found.used), []
    used, least = used[np.argsort(found.t[used], kind="stable")], FEATURE * np.ptp(points.y[used])
    for name, inwards in (("first", used), ("last", used[::-1])):
        (error, *beside), x = np.abs(found.error[inwards[:_BESIDE]]), points.x[inwards[0]]
        if len(beside) > _BESIDE / 2 and error > max(least, 8 * np.median(beside)):
            text = (
                f"The curve misses its {name} point, at x = {axes.x.with_unit(x, 4)}, by "
                f"{joined_to_unit(rounded(error, 3), axes.y.unit)}. If that point is sound and "
                "the curve is just steep there, try "
            )
            warnings.append(Notice(text, Option("fit", "1%"), ".", level=Level.WARNING))
    return warnings


def spans_decades(x: Floats, axes: Axes) -> bool:
    """Whether the points crowd at the low end of x, and would lie evenly on a log axis."""
    x = np.unique(x[x != 0])
    if axes.x.scale != "linear" or len(x) < 4 or not 0 < _DECADES * x[0] <= x[-1]:
        return False
    middle = np.median(x)
    return bool(middle < x[-1] / 8 and np.log(middle / x[0]) < 0.7 * np.log(x[-1] / x[0]))


def _place(axes: Axes, x: float, y: float) -> str:
    return f"({axes.x.short_text(x, 4)}, {axes.y.short_text(y, 4)})"
