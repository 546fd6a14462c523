"""A live curve's limits: whether each is kept, its worst value, and where it is broken.

What counts as kept is decided in `core.splines.limits.checking`. Here those figures are cached
for each segment, so that a drag redoes only what it has changed.
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Floats, Indices, Mask, all_finite
from ..numerics import polynomials
from ..numerics.roots import SignChart, derivative_noise
from ..numerics.search import grid_minimum
from ..splines.axes import Axis
from ..splines.limits import checking
from ..splines.limits.checking import Allowance
from ..splines.limits.limit import Limit, segment_bounds
from ..splines.live.curve import LiveCurve
from ..splines.live.segment_cache import SegmentCache
from ..splines.shapes import planar
from ..splines.shapes.segments import Segments
from ..splines.shapes.spline import Spline
from .measures import curvature_peaks, tightest_radius

_EXACT_SEGMENTS = 400  # past so many broken ones, each is given whole
_RADIUS_SAMPLES = 64


class Verdict(NamedTuple):
    """Whether a limit is kept, with the worst value and the parameter at which it lies.

    Where a derivative jumps, the worst value of the next is infinite.
    """

    kept: bool
    worst: float
    at: float


class LimitCheck(ABC):
    """One limit on one curve. The limit is in true values, and `level` is its splined bound."""

    def __init__(self, curve: LiveCurve, limit: Limit, y_axis: Axis) -> None:
        self._curve, self.limit = curve, limit
        self._axis = y_axis if limit.kind.derivative == 0 else Axis()
        self.level, self.bound, self.title = limit.splined(y_axis).bound, limit.bound, limit.title()

    @property
    @abstractmethod
    def cache(self) -> SegmentCache:
        """The one to fill before the verdict can be had quickly."""

    @abstractmethod
    def verdict(self) -> Verdict: ...

    def broken_stretches(self, first: int = 0, stop: int | None = None) -> Floats:
        """Rows of start and stop parameters where it is broken, among these segments.

        A corner that breaks it is a stretch of no length.
        """
        broken = self._is_broken(self.cache.values[:, first:stop])
        if not broken.any():
            return np.empty((0, 2))
        if np.count_nonzero(broken) > _EXACT_SEGMENTS:
            edges = np.flatnonzero(np.diff(broken, prepend=False, append=False)).reshape(-1, 2)
            return self._curve.shape.knots[first + edges]
        with np.errstate(all="ignore"):
            return self._stretches_within(first + np.flatnonzero(broken))

    def outside(self, outside: str | None = None) -> Floats:
        """Rows of start and stop where it is broken beyond the end nodes, which may be infinite.

        `outside` tries another way to go on than the graph's own.
        """
        return np.empty((0, 2))

    @abstractmethod
    def _is_broken(self, figures: Floats) -> Mask:
        """Which segments break it, from their columns of the cache."""

    @abstractmethod
    def _stretches_within(self, segments: Indices) -> Floats: ...


def limit_check(curve: LiveCurve, limit: Limit, y_axis: Axis) -> LimitCheck:
    """The check that suits the kind of limit."""
    if limit.kind.derivative is None:
        return _RadiusCheck(curve, limit, y_axis)
    return (_BoundCheck if limit.kind.sign else _OvershootCheck)(curve, limit, y_axis)


class _DerivativeCheck(LimitCheck):
    @property
    def _derivative(self) -> int:
        return self.limit.kind.derivative or 0

    @property
    def _graph(self) -> Spline:
        return self._curve.shape.components[0]

    @property
    def _allowance(self) -> Allowance:
        low, high = self._curve.value_range(0)
        k = self._derivative
        return Allowance.of(self._graph, k, self._curve.value_range(k), high - low)

    def _is_broken(self, figures: Floats) -> Mask:
        return self._allowance.is_passed_by(figures)

    def _is_kept(self) -> bool:
        cache = self.cache
        return not self._is_broken(np.array([cache.overall(np.maximum, row) for row in (0, 1)]))


class _BoundCheck(_DerivativeCheck):
    @property
    def cache(self) -> SegmentCache:
        return self._curve.cache(_excess, self.limit.key, self.limit.stretch, setting=self.level)

    def verdict(self) -> Verdict:
        sign = self.limit.kind.sign
        if self._derivative > 1 and (jump := self._jumps().greatest()).value > 0:
            return Verdict(False, sign * np.inf, float(self._graph.x[jump.segment]))
        (worst, at), kept = self._curve.extreme(sign, self._derivative), self._is_kept()
        if kept and sign * (worst - self.level) > -self._allowance.own:  # on it, but for rounding
            return Verdict(True, self.limit.bound, at)
        return Verdict(kept, float(self._axis.true(worst)), at)

    def broken_stretches(self, first: int = 0, stop: int | None = None) -> Floats:
        stretches = super().broken_stretches(first, stop)
        if self._derivative < 2:
            return stretches
        nodes = self._graph.x[first + np.flatnonzero(self._jumps().values[0, first:stop])]
        return np.vstack([stretches, np.column_stack([nodes, nodes])])

    def outside(self, outside: str | None = None) -> Floats:
        graph = replace(self._graph, outside=outside or self._graph.outside)
        if graph.periodic:
            return super().outside()
        with np.errstate(all="ignore"):
            return np.vstack([self._broken_beyond(graph, end) for end in (0, -1)])

    def _jumps(self) -> SegmentCache:
        return self._curve.cache(_jumps, self._derivative, self.limit.kind.sign)

    def _stretches_within(self, segments: Indices) -> Floats:
        sign = self.limit.kind.sign
        return _beyond_level(self._graph, segments, self._derivative, sign, self.level)

    def _broken_beyond(self, graph: Spline, end: int) -> Floats:
        """Works in t, the distance from the end node in widths of its segment."""
        k, sign = self._derivative, self.limit.kind.sign
        cubic, h = graph.rows[:, [end]], graph.widths(np.array([end]))
        taylor, step = graph.beyond(end), h if end else -h
        terms = np.zeros((4, 1))
        terms[: len(taylor), 0] = taylor
        rows = sign * polynomials.stretched(polynomials.differentiate(terms, k), step)
        rows[0] -= sign * self.level
        noise = 64 * derivative_noise(cubic, h, k) + self._allowance.own / 10
        rows[np.abs(rows) <= noise] = 0  # or rounding would break it, far enough away
        if not all_finite(rows) or not (rows > 0).any():
            return np.empty((0, 2))
        return np.sort(graph.x[end] + step * _positive_after_0(tuple(rows[:, 0].tolist())))


class _OvershootCheck(_DerivativeCheck):
    """From each node to the next, S′ keeps the chord's sign. The worst value is an S′."""

    @property
    def _ordinary(self) -> Spline:
        return self._curve.ordinary.shape.components[0]

    @property
    def cache(self) -> SegmentCache:
        return self._curve.cache(_against_chords, self._ordinary, self.limit)

    def verdict(self) -> Verdict:
        i, kept = self.cache.greatest().segment, self._is_kept()
        slope, u = self.cache.values[2:, i].tolist()
        return Verdict(kept, 0.0 if kept else slope, float(self._graph.x[i] + u))

    def _stretches_within(self, segments: Indices) -> Floats:
        graph, rises = self._graph, _rises(self._graph, segments, self._ordinary)
        sides = (_beyond_level(graph, segments[s * rises <= 0], 1, s, 0.0) for s in (-1, 1))
        return np.vstack(list(sides))


class _RadiusCheck(LimitCheck):
    """Corners are meant, so a least radius is judged between them."""

    @property
    def cache(self) -> SegmentCache:
        return curvature_peaks(self._curve)

    def verdict(self) -> Verdict:
        radius = tightest_radius(self._curve)
        return Verdict(radius.value * checking.greatest_curvature(self.level) >= 1, *radius)

    def _is_broken(self, figures: Floats) -> Mask:
        return figures[0] > checking.greatest_curvature(self.level)

    def _stretches_within(self, segments: Indices) -> Floats:
        """With no closed form, the radius is sampled, peaks too, and each edge closed in on."""
        shape = self._curve.shape
        z = shape.in_plane(segments)
        grid = np.linspace(0, 1, _RADIUS_SAMPLES)[:, None] + np.zeros(z.shape[1])
        t = np.sort(
            np.vstack([grid, self.cache.values[1, segments], planar.slowest_places(z)]), axis=0
        )

        def tight(z: Complexes, t: Floats) -> Mask:
            slopes = (polynomials.horner(polynomials.differentiate(z, k), t) for k in (1, 2))
            return ~(np.abs(planar.curvature(*slopes)) * self.level <= 1)

        flips = np.flatnonzero(np.diff(tight(z, t).T.ravel(), prepend=False, append=False))
        segment, after = np.divmod(np.minimum(flips, t.size - 1), len(t))
        high = t[after, segment]
        low = np.where(flips < t.size, t[np.maximum(after - 1, 0), segment], high)
        z = z[:, segment]
        before = tight(z, low)

        def unchanged(t: Floats) -> Floats:
            return (tight(z, t) == before).astype(float)

        middle, half = (low + high) / 2, (high - low) / 2
        edges = grid_minimum(unchanged, middle, half, (low, high), points=65, rounds=4).at
        knots, widths = shape.knots[segments][segment], shape.widths(segments)[segment]
        return (knots + edges * widths).reshape(-1, 2)


@lru_cache(maxsize=32)  # the panel and the plots both ask, in each frame
def _positive_after_0(terms: tuple[float, ...]) -> Floats:
    """Rows of start and stop, from 0 to infinity, where one polynomial is above 0."""
    roots = sorted(root.real for root in np.roots(terms[::-1]).tolist() if root.imag == 0)
    cuts = [0.0, *(root for root in roots if root > 0), np.inf]
    probes = ((a, b, min((a + b) / 2, 2 * a + 1)) for a, b in pairwise(cuts))
    found = [(a, b) for a, b, t in probes if np.polyval(terms[::-1], t) > 0]
    return np.reshape(found, (-1, 2))


def _beyond_level(graph: Spline, segments: Indices, k: int, sign: int, level: float) -> Floats:
    """Rows of start and stop where derivative k is past a level, on these segments only."""
    if not len(segments):
        return np.empty((0, 2))
    knots, cubics = np.union1d(segments, segments + 1), graph.rows[:, segments]
    at, terms = knots.searchsorted(segments), np.zeros((5 - k, len(knots) - 1))
    terms[:-1, at] = sign * polynomials.differentiate(cubics, k)
    terms[0, at] -= sign * level
    terms[-1, at] = checking.rounding(cubics, graph.widths(segments), k)
    return SignChart(graph.x[knots], terms[:-1], terms[-1]).positive_stretches()


def _excess(
    graph: Spline, part: slice, key: str, stretch: tuple[float, float], level: float
) -> checking.Excess:
    knots = graph.x[part.start : part.stop + 1]
    ((k, bounds),) = segment_bounds((Limit(key, level, stretch),), knots).items()
    return checking.excess(graph, part, k, bounds)[0]


def _rises(graph: Spline, part: Segments, ordinary: Spline) -> Floats:
    """For each of these pieces, the rise from node to node of the segment in which it lies."""
    i = ordinary.segment_at(graph.x[part])
    return ordinary.y[i + 1] - ordinary.y[i]


def _against_chords(graph: Spline, part: slice, ordinary: Spline, limit: Limit) -> list[Floats]:
    """The `Excess` of S′ over its chord's sign, then the worst S′ and its u."""
    knots = graph.x[part.start : part.stop + 1]
    bounds = segment_bounds((limit,), knots, _rises(graph, part, ordinary))[1]
    excess, (low, high) = checking.excess(graph, part, 1, bounds)
    u = polynomials.bound_places(polynomials.differentiate(graph.rows[:, part]), graph.widths(part))
    falls = bounds[0] - low > high - bounds[1]
    return [*excess, *np.where(falls, [low, u.low], [high, u.high])]


def _jumps(graph: Spline, part: slice, k: int, sign: int) -> list[Floats]:
    return [checking.infinite_at_joints(graph, range(part.start, part.stop), k, sign).astype(float)]
