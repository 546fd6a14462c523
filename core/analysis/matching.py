"""Finding the ends or the method with which another program made a few values."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ..arrays import EPSILON, Floats, Mask, all_finite
from ..document.curve import Curve
from ..document.overlays import CHOICES, variant, why_not
from ..errors import BattenError
from ..splines.axes import Axes
from ..splines.interpolation.ends import END_KINDS, End, clamped
from ..splines.interpolation.graph import solve_graph
from ..splines.interpolation.path import PARAMETERS
from ..splines.interpolation.rules import rules_title
from ..splines.live.curve import LiveCurve
from ..splines.points import Points
from ..splines.shapes.path import Path, Shape
from ..splines.shapes.spline import Spline
from .evidence import Graph, misses_at
from .overlay_curves import OverlayCurve

_SINGLE = 16 * float(np.finfo(np.float32).eps)  # of the size: the error of a solve in float32
_DOUBLE = 1e-12  # likewise in float64, with room for another program's way of solving
_COARSEST = 0.005  # of the height: digits coarser than this prove nothing
_LOOKED_AT = 200  # values, for their digits
_TELLING = 1e-3  # tolerances, by which the end slopes must move a point for it to bear on them
_SOLVED = 1e-15  # singular values below this share belong to an end that the points do not see


class Reference(NamedTuple):
    """Another program's points, in splined values, and how far its digits leave each in doubt."""

    points: Points
    doubt: Points

    def take(self, which: Mask) -> "Reference":
        return Reference(self.points.take(which), self.doubt.take(which))

    def tolerances(self, shape: Shape) -> list[Floats]:
        """The errors that count as none: first for values in full, then for the digits given."""
        points, doubt, parts = self.points, self.doubt, shape.components
        size = max(float(np.abs(part.y).max()) for part in parts)
        height = max(float(np.ptp(part.y)) for part in parts)
        slope = 1.0 if isinstance(shape, Path) else np.abs(shape(points.x, 1))
        exact = _DOUBLE * height + 16 * EPSILON * (size + slope * np.abs(points.x))
        return [exact, exact + np.minimum(doubt.y + slope * doubt.x, _COARSEST * height)]


@lru_cache(maxsize=1)
def splined_reference(points: Points, axes: Axes, is_graph: bool) -> Reference:
    """The points that the axes can show. A graph's x counts as exact if it has few digits."""
    for name, axis in zip("xy", axes, strict=True):
        points = points.take(getattr(points, name) > 0) if axis.is_log else points
    x, y = axes.splined(points)
    across, up = _rounding(points.x, 5 * is_graph), _rounding(points.y, 0)
    return Reference(Points(x, y), Points(across / axes.x.rate(x), up / axes.y.rate(y)))


def _rounding(values: Floats, least_digits: int) -> Floats:
    """Half a unit of each value's last digit, be they printed to so many decimals or digits."""
    some = values[:_LOOKED_AT]
    texts = [np.format_float_scientific(value, trim="-") for value in np.abs(some) if value]
    counts = [
        (len(text.partition("e")[0].replace(".", "")), int(text.partition("e")[2]))
        for text in texts
    ]
    digits = max((count for count, _ in counts), default=0)
    if digits <= least_digits:
        return np.zeros(len(values))
    last = min(power + 1 - count for count, power in counts)
    with np.errstate(all="ignore"):
        powers = np.maximum(np.floor(np.log10(np.abs(values))) + 1 - digits, last)
        single = some.astype(np.float32)
    in_single = digits > 6 and ((single == some) | (single.astype(str).astype(float) == some)).all()
    floor = _SINGLE * np.abs(values).max() if in_single and digits != 7 else 0.0
    return np.maximum(0.5 * 10.0**powers, floor)


class Candidate(NamedTuple):
    """A curve that may be the other program's. It may have a key of `OVERLAYS`, and be a row."""

    key: str
    title: str
    curve: Curve
    misses: Floats  # the size of its error at each point
    inner: Mask  # the points that are not in an end segment
    row: OverlayCurve | None = None


def candidate_of(row: OverlayCurve, active: Curve, points: Points) -> Candidate:
    curve = variant(active, row.key) if row.key else active
    title = rules_title(row.rules) if row.rules else row.title
    title += ", with limits" * (active.is_constrained and not row.key)
    return Candidate(row.key, title, curve, *_misses(row.cached.shape, row.values, points), row)


def other_candidates(
    curve: Curve, live: LiveCurve, points: Points, known: Collection[str]
) -> list[Candidate]:
    """Each end condition and method but the known ones, and all with a path's other parameters."""
    curve, found = curve.unconstrained(), []
    kinds = {"": curve}
    for parameter in () if curve.is_graph else PARAMETERS:
        if parameter != curve.path.parameter:
            other = curve.with_geometry(replace(curve.path, parameter=parameter))
            kinds[f" with {parameter} spacing"] = other
    for (more, kind), key in product(kinds.items(), CHOICES):
        if (more or key not in known) and why_not(curve, key) is None:
            with suppress(BattenError):  # it overflows
                found.append(_solved(key, variant(kind, key), live, points, more))
    return found


def with_ends_found(
    curve: Curve, live: LiveCurve, points: Points, tolerance: Floats
) -> Candidate | None:
    """A graph that reproduces the points with two unlike ends, or with values at its ends.

    Every cubic spline is a clamped one, so least squares finds its end slopes. Each end then gets
    the simplest name under which the points are still reproduced.
    """
    spline, x, y = variant(curve.unconstrained(), "natural"), live.x, live.y

    def solved(*ends: End) -> Spline:
        return solve_graph(x, y, spline.with_ends(*ends).rules)

    def misses(*ends: End) -> Floats:
        """In tolerances, with room for the rounding that the found slopes have taken up."""
        return np.asarray((solved(*ends)(points.x) - points.y) / (2 * tolerance))

    step = (np.ptp(y) or 1.0) / (x[-1] - x[0]) * len(x)
    level, *tilted = (misses(clamped(a), clamped(b)) for a, b in ((0, 0), (step, 0), (0, step)))
    design = (np.array(tilted) - level).T
    # Two slopes can meet any two points, and a point on a node says nothing.
    if np.count_nonzero(np.abs(design).max(axis=1) > _TELLING) < 3 or not all_finite(design):
        return None
    ends = list(map(clamped, step * np.linalg.lstsq(design, -level, rcond=_SOLVED)[0]))
    if np.abs(misses(*ends)).max() > 1:
        return None
    found = solved(*ends)
    for side in (0, 1):
        for end in _simplest_first(found(x[-side], 1), found(x[-side], 2)):
            trial = [end, ends[1]] if side == 0 else [ends[0], end]
            if np.abs(misses(*trial)).max() <= 1:
                ends = trial
                break
    return _solved("", spline.with_ends(*ends), live, points)


def _simplest_first(slope: float, second: float) -> Iterator[End]:
    yield from (End(key) for key, kind in END_KINDS.items() if kind.rule and not kind.valued)
    yield clamped(0)
    for digits in range(1, 16):
        for kind, value in (("slope", slope), ("second", second)):
            yield End(kind, (float(f"{value:.{digits}g}"),))


def _solved(key: str, curve: Curve, live: LiveCurve, points: Points, more: str = "") -> Candidate:
    shape = curve.geometry.solve(live.x, live.y, curve.rules)
    title = rules_title(curve.rules) + more
    return Candidate(key, title, curve, *_misses(shape, shape.components[0], points))


def _misses(shape: Shape, graph: Graph, points: Points) -> tuple[Floats, Mask]:
    t, misses = misses_at(shape, graph, points)
    return np.abs(misses), (t >= shape.knots[1]) & (t <= shape.knots[-2]) | shape.periodic
