"""A live curve's limits: whether each is kept, its worst value, and where it is broken.

What counts as kept is decided in `core.splines.limits.checking`. Here those figures are cached
for each segment, so that a drag redoes only what it has changed.
"""

import cmath
import math
from abc import ABC, abstractmethod
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import EPSILON, Complexes, Floats, Indices, Mask
from ..numerics import polynomials
from ..numerics.roots import SignChart
from ..numerics.search import grid_minimum
from ..splines.axes import Axes, Axis
from ..splines.limits import checking
from ..splines.limits.checking import Allowance
from ..splines.limits.limit import Limit, splined_limits
from ..splines.live.curve import LiveCurve
from ..splines.live.segment_cache import SegmentCache
from ..splines.shapes import planar
from ..splines.shapes.path import Shape
from ..splines.shapes.spline import Spline
from .measures import curvature_peaks, tightest_radius

_EXACT_SEGMENTS = 400  # past so many broken ones, each is given whole
_RADIUS_SAMPLES = 64
_TERMS = {"cubic": 4, "linear": 2, "constant": 1, "nan": 0}  # of an end cubic, that go on outside


class Verdict(NamedTuple):
    """Whether a limit is kept, with the worst value and the parameter at which it lies.

    Where a derivative jumps, the worst value of the next is infinite. Both are NaN if the
    limit's stretch lies clear of the nodes.
    """

    kept: bool
    worst: float
    at: float


class LimitCheck(ABC):
    """One limit on one curve. The limit is in true values, and `level` is its splined bound.

    Each of a curve's checks has a `slot` of its own, under which its figures are cached.
    """

    def __init__(self, curve: LiveCurve, limit: Limit, axes: Axes, slot: int) -> None:
        self._curve, self.limit, self._slot = curve, limit, slot
        self._axis = axes.y if limit.kind.derivative == 0 else Axis()
        knots = curve.shape.knots
        period = (knots.item(0), knots.item(-1)) if curve.rules.periodic else None
        (self.splined,) = splined_limits((limit,), axes, period)
        self.level, self.bound = self.splined.bound, limit.bound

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
            return self._on_stretch(self._curve.shape.knots[first + edges])
        with np.errstate(all="ignore"):
            return self._on_stretch(self._stretches_within(first + np.flatnonzero(broken)))

    def outside(self, outside: str | None = None) -> Floats:
        """Rows of start and stop where it is broken beyond the end nodes, which may be infinite.

        `outside` tries another way to go on than the graph's own.
        """
        return np.empty((0, 2))

    def _on_stretch(self, rows: Floats) -> Floats:
        """The parts of these rows of start and stop on which the limit holds."""
        if self.splined.is_everywhere:
            return rows
        return np.vstack(
            [rows[(rows[:, 0] < b) & (a < rows[:, 1])].clip(a, b) for a, b in self.splined.spans]
        )

    @abstractmethod
    def _is_broken(self, figures: Floats) -> Mask:
        """Which segments break it, from their columns of the cache."""

    @abstractmethod
    def _stretches_within(self, segments: Indices) -> Floats: ...


def limit_check(curve: LiveCurve, limit: Limit, axes: Axes, slot: int) -> LimitCheck:
    """The check that suits the kind of limit."""
    kind = _RadiusCheck if limit.kind.derivative is None else _DerivativeCheck
    return kind(curve, limit, axes, slot)


class _DerivativeCheck(LimitCheck):
    """A bound on S or a derivative. With no overshoot, it is each chord's sign on S′."""

    _allowed = -1, Allowance(0.0, 0.0)  # with the version of the curve that it is for
    _beyond = ("", -1), np.empty((0, 2))  # likewise, and with the way to go on

    @property
    def cache(self) -> SegmentCache:
        return self._curve.cache(_excess, self._ordinary, self._slot, setting=self.splined)

    def verdict(self) -> Verdict:
        sign, cache, x = self.limit.kind.sign, self.cache, self._graph.x
        if self._derivative > 1 and (jump := self._jumps().greatest()).value > 0:
            return Verdict(False, sign * np.inf, float(x[jump.segment]))
        over, i = cache.greatest()
        if over == -np.inf:
            return Verdict(True, np.nan, np.nan)
        kept = over <= 0 or not self._is_broken(np.array([over, cache.overall(np.maximum, 1)]))
        if sign:
            i = cache.greatest(2).segment
        worst, u = cache.values[2:, i].tolist()
        worst *= sign or 1
        if kept and (not sign or sign * (worst - self.level) > -self._allowance.own):
            return Verdict(True, self.limit.bound, float(x[i] + u))  # on it, but for rounding
        return Verdict(kept, float(self._axis.true(worst)), float(x[i] + u))

    def broken_stretches(self, first: int = 0, stop: int | None = None) -> Floats:
        stretches = super().broken_stretches(first, stop)
        if self._derivative < 2:
            return stretches
        nodes = self._graph.x[first + np.flatnonzero(self._jumps().values[0, first:stop])]
        return np.vstack([stretches, np.column_stack([nodes, nodes])])

    def outside(self, outside: str | None = None) -> Floats:
        graph = self._graph
        if graph.periodic or not self.limit.kind.sign:
            return super().outside()
        key = outside or graph.outside, self._curve.version
        if self._beyond[0] != key:  # the panel and the plots both ask, in each frame
            with np.errstate(all="ignore"):
                found = [row for end in (0, -1) for row in self._broken_beyond(key[0], end)]
            self._beyond = key, self._on_stretch(np.reshape(found, (-1, 2)))
        return self._beyond[1]

    @property
    def _derivative(self) -> int:
        return self.limit.kind.derivative or 0

    @property
    def _graph(self) -> Spline:
        return self._curve.shape.components[0]

    @property
    def _ordinary(self) -> Spline:
        return self._curve.ordinary.shape.components[0]

    @property
    def _allowance(self) -> Allowance:
        if self._allowed[0] != self._curve.version:
            (low, high), k = self._curve.value_range(0), self._derivative
            found = Allowance.of(self._graph, k, self._curve.value_range(k), high - low)
            self._allowed = self._curve.version, found
        return self._allowed[1]

    def _is_broken(self, figures: Floats) -> Mask:
        is_past = figures[0] > 0
        return self._allowance.is_passed_by(figures) if is_past.any() else is_past

    def _jumps(self) -> SegmentCache:
        return self._curve.cache(_jumps, self._slot, setting=self.splined)

    def _stretches_within(self, segments: Indices) -> Floats:
        graph, k, sign = self._graph, self._derivative, self.limit.kind.sign
        if sign:
            return _beyond_level(graph, segments, k, sign, self.level)
        i = self._ordinary.segment_at(graph.x[segments])
        rises = self._ordinary.y[i + 1] - self._ordinary.y[i]
        return np.vstack(
            [_beyond_level(graph, segments[s * rises <= 0], 1, s, 0.0) for s in (-1, 1)]
        )

    def _broken_beyond(self, outside: str, end: int) -> list[list[float]]:
        """Works in t, the distance from the end node in widths of its segment."""
        graph, k, sign = self._graph, self._derivative, self.limit.kind.sign
        i = len(graph.x) - 2 if end else 0
        (a, b, c, d), h = graph.rows[:, i], graph.x[i + 1] - graph.x[i]
        size = abs(a) + h * (abs(b) + h * (abs(c) + h * abs(d)))
        taylor = (
            [graph.y[-1], b + h * (2 * c + 3 * d * h), c + 3 * d * h, d] if end else [a, b, c, d]
        )
        taylor, step = taylor[: _TERMS[outside]] + [0.0] * 4, h if end else -h
        terms = [sign * math.perm(p, k) * taylor[p] * step ** (p - k) for p in range(k, 4)]
        terms[0] -= sign * self.level
        if outside == "nan" or max(terms) <= 0 or not all(map(math.isfinite, terms)):
            return []
        # Rounding would break it, far enough away.
        noise = 64 * 4**k * EPSILON * size / h**k + self._allowance.own / 10
        found = _positive_after_0([float(term) * (abs(term) > noise) for term in terms])
        return [sorted(graph.x[end] + step * t for t in row) for row in found]


class _RadiusCheck(LimitCheck):
    """Corners are meant, so a least radius is judged between them."""

    @property
    def cache(self) -> SegmentCache:
        if self.splined.is_everywhere:
            return curvature_peaks(self._curve)
        return self._curve.cache(_peaks, self._slot, setting=self.splined)

    def verdict(self) -> Verdict:
        radius = tightest_radius(self._curve, self.cache)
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


def _positive_after_0(terms: list[float]) -> list[tuple[float, float]]:
    """The intervals, from 0 to infinity, in which one polynomial is above 0."""
    while len(terms) > 1 and not terms[-1]:
        terms = terms[:-1]
    if len(terms) == 3:  # as for a slope, which is asked in every frame of many drags
        c, b, a = (term / max(map(abs, terms)) for term in terms)
        q = -(b + math.copysign(1, b) * cmath.sqrt(b * b - 4 * a * c)) / 2
        roots = [q / a, c / q] if q and a else []
    else:
        roots = np.roots(terms[::-1]).tolist()
    cuts = [0.0, *sorted(root.real for root in roots if root.imag == 0 and root.real > 0), math.inf]
    probes = ((a, b, min((a + b) / 2, 2 * a + 1)) for a, b in pairwise(cuts))
    return [(a, b) for a, b, t in probes if reduce(lambda s, term: s * t + term, terms[::-1]) > 0]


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


def _excess(graph: Spline, part: slice, ordinary: Spline, slot: int, limit: Limit) -> list[Floats]:
    """The rows of an `Excess`, with the worst value signed so that the greatest is the worst."""
    own, effect, value, u = checking.excess(graph, part, limit, ordinary)
    return [own, effect, np.where(own == -np.inf, own, value * (limit.kind.sign or 1)), u]


def _peaks(shape: Shape, part: slice, slot: int, limit: Limit) -> planar.PeakCurvature:
    return checking.peak_curvature(shape, part, limit)


def _jumps(graph: Spline, part: slice, slot: int, limit: Limit) -> list[Floats]:
    return [checking.infinite_at_joints(graph, range(part.start, part.stop), limit).astype(float)]
