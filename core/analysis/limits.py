"""Design limits, checked between the nodes too."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Floats, Mask
from ..document.axis import Axis
from ..document.model import Curve
from ..live.cached_shape import CachedShape
from ..live.segment_cache import SegmentCache
from ..numerals import rounded
from ..spline import planar, polynomials
from ..spline.limits import LIMITS, Limit
from ..spline.piecewise import Spline
from ..spline.roots import SignChart, derivative_noise
from ..spline.shape import Shape
from .measures import curvature_peaks, tightest_radius

_EXACT_SEGMENTS = 400  # past so many broken ones, each is given whole
_RADIUS_SAMPLES = 64


class Verdict(NamedTuple):
    """Whether a limit is kept, with the worst value and the parameter at which it lies.

    A corner's worst value is an infinite S″, or a radius of 0.
    """

    kept: bool
    worst: float
    at: float


class LimitCheck:
    """One limit on one curve. Bounds on S are in true values, the others in splined ones."""

    def __init__(self, curve: CachedShape, key: str, bound: float, y_axis: Axis) -> None:
        self.limit, self.bound = LIMITS[key], bound
        self._curve, self._axis = curve, y_axis if self.limit.derivative == 0 else Axis()
        self.level = float(self._axis.splined(bound)) if self._axis.shows(bound) else -1e300

    @property
    def title(self) -> str:
        limit = self.limit
        return f"{limit.title} {rounded(self.bound)}" if limit.valued else limit.title

    @property
    def cache(self) -> SegmentCache:
        """The one to fill before the verdict can be had quickly."""
        if self.limit.derivative is None:
            return curvature_peaks(self._curve)
        return self._curve.cache(_excess, self.limit, setting=self.level)

    def verdict(self) -> Verdict:
        limit, curve = self.limit, self._curve
        if limit.derivative in (2, None):
            size, node = self._kinks().greatest()
            if size > 0:
                worst = 0.0 if limit.derivative is None else limit.sign * np.inf
                return Verdict(False, worst, float(curve.shape.knots[node]))
        if limit.derivative is None:
            radius = tightest_radius(curve)
            return Verdict(radius.value * (1 + 1e-12) >= self.bound, *radius)
        worst, at = curve.extreme(limit.sign, limit.derivative)
        kept = self.cache.greatest().value <= 0
        if kept and limit.sign * (worst - self.level) > 0:  # past it by rounding only
            return Verdict(True, self.bound, at)
        return Verdict(kept, float(self._axis.true(worst)), at)

    def broken_stretches(self, first: int = 0, stop: int | None = None) -> Floats:
        """Rows of start and stop parameters where it is broken, among these segments.

        A corner that breaks it is a stretch of no length.
        """
        part, shape = slice(first, stop), self._curve.shape
        threshold = (1 + 1e-12) / self.bound if self.limit.derivative is None else 0.0
        broken = self.cache.values[0, part] > threshold
        edges = np.flatnonzero(np.diff(broken, prepend=False, append=False)).reshape(-1, 2) + first
        if np.count_nonzero(broken) > _EXACT_SEGMENTS:
            found = [shape.knots[edges]]
        else:
            with np.errstate(all="ignore"):
                found = [np.empty((0, 2)), *(self._stretches_within(a, b) for a, b in edges)]
        if self.limit.derivative in (2, None):
            corners = shape.knots[first + np.flatnonzero(self._kinks().values[0, part] > 0)]
            found.append(np.column_stack([corners, corners]))
        return np.vstack(found)

    def outside(self, outside: str | None = None) -> Floats:
        """Rows of start and stop where it is broken beyond the end nodes, which may be infinite.

        `outside` tries another way to go on than the graph's own.
        """
        shape, found = self._curve.shape, [np.empty((0, 2))]
        if self.limit.derivative is not None and not shape.periodic:
            (graph,) = shape.components
            graph = replace(graph, outside=outside or graph.outside)
            with np.errstate(all="ignore"):
                found += [_broken_beyond(graph, end, self.limit, self.level) for end in (0, -1)]
        return np.vstack(found)

    def _kinks(self) -> SegmentCache:
        return self._curve.cache(_kinks, 0 if self.limit.derivative is None else self.limit.sign)

    def _stretches_within(self, first: int, stop: int) -> Floats:
        shape, part = self._curve.shape, slice(first, stop)
        if self.limit.derivative is not None:
            rows, noise = _over_bound(shape, part, self.limit, self.level)
            return SignChart(shape.knots[first : stop + 1], rows, noise).positive_stretches()
        return self._too_tight(part)

    def _too_tight(self, part: slice) -> Floats:
        """With no closed form, the radius is sampled, peaks too, and each edge closed in on."""
        shape = self._curve.shape
        z = shape.in_plane(part)
        grid = np.linspace(0, 1, _RADIUS_SAMPLES)[:, None] + np.zeros(z.shape[1])
        t = np.sort(np.vstack([grid, self.cache.values[1, part], planar.slowest_places(z)]), axis=0)

        def tight(z: Complexes, t: Floats) -> Mask:
            slopes = (polynomials.horner(polynomials.differentiate(z, k), t) for k in (1, 2))
            return ~(np.abs(planar.curvature(*slopes)) * self.bound <= 1)

        flips = np.flatnonzero(np.diff(tight(z, t).T.ravel(), prepend=False, append=False))
        segment, after = np.divmod(np.minimum(flips, t.size - 1), len(t))
        high = t[after, segment]
        low = np.where(flips < t.size, t[np.maximum(after - 1, 0), segment], high)
        steps, each = np.linspace(0, 1, 33)[:, None], np.arange(len(flips))
        for _ in range(4):
            grid = low + steps * (high - low)
            flags = tight(z[:, segment], grid)
            at = np.maximum((flags != flags[0]).argmax(axis=0), 1)
            low, high = grid[at - 1, each], grid[at, each]
        return (shape.knots[part][segment] + high * shape.widths(part)[segment]).reshape(-1, 2)


def limit_checks(cached: CachedShape, curve: Curve, y_axis: Axis) -> list[LimitCheck]:
    """A check for each of the curve's limits that applies. A path has only its least radius."""
    keys = [key for key in LIMITS if key in curve.limits]
    keys = [key for key in keys if curve.is_graph or LIMITS[key].derivative is None]
    return [LimitCheck(cached, key, curve.limits[key], y_axis) for key in keys]


def _broken_beyond(graph: Spline, end: int, limit: Limit, level: float) -> Floats:
    """In t, the distance from the end node in widths of its segment."""
    assert limit.derivative is not None
    cubic, h = graph.rows[:, [end]], graph.widths(np.array([end]))
    taylor, step = graph.beyond(end), h if end else -h
    terms = np.pad(taylor, (0, 4 - len(taylor)))[:, None]
    noise = 8 * derivative_noise(cubic, h, limit.derivative)
    rows = limit.sign * polynomials.stretched(
        polynomials.differentiate(terms, limit.derivative), step
    )
    rows[0] -= limit.sign * level
    rows[np.abs(rows) <= 8 * noise] = 0  # or rounding would break it, far enough away
    if np.isnan(taylor[0]) or not (rows > 0).any():
        return np.empty((0, 2))
    last = 2 + np.abs(rows).max() / abs(rows[rows != 0][-1])  # Cauchy's bound on the roots
    t = SignChart(np.array([0, last]), rows).positive_stretches()
    return np.sort(graph.x[end] + step * np.where(t < last, t, np.inf))


def _over_bound(shape: Shape, part: slice, limit: Limit, level: float) -> tuple[Floats, Floats]:
    """Polynomials that are positive where the limit is broken, and the rounding in them."""
    assert limit.derivative is not None
    cubics = shape.components[0].rows[:, part]
    rows = limit.sign * polynomials.differentiate(cubics, limit.derivative)
    rows[0] -= limit.sign * level
    return rows, 8 * derivative_noise(cubics, shape.widths(part), limit.derivative)


def _excess(shape: Shape, part: slice, limit: Limit, level: float) -> list[Floats]:
    rows, noise = _over_bound(shape, part, limit, level)
    return [polynomials.bounds(rows, shape.widths(part)).high - noise]


def _kinks(shape: Shape, part: slice, sign: int) -> list[Floats]:
    """Above 0 where the direction jumps at a segment's start: left (+1), right (−1) or at all."""
    segments = np.arange(part.start, part.stop)
    before, after = shape.in_plane(segments - 1), shape.in_plane(segments)
    arriving, leaving = before[1] + 2 * before[2] + 3 * before[3], after[1]
    turn = (arriving.conj() * leaving).imag
    # Measured against the products that the turn is the difference of, it is free of units.
    sizes = [(np.abs(z[1:].real).sum(0), np.abs(z[1:].imag).sum(0)) for z in (before, after)]
    noise = 1e-7 * (sizes[0][0] * sizes[1][1] + sizes[0][1] * sizes[1][0])
    jump = (turn * sign if sign else np.abs(turn)) - noise
    return [np.where((segments > 0) | shape.periodic, jump, -1.0)]
