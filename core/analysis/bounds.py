"""The checks of a graph's bounds on S and its derivatives, in closed form."""

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Indices, all_finite
from ..document.axis import Axis
from ..numerics import polynomials
from ..numerics.roots import SignChart, derivative_noise
from ..splines.limits.limit import LimitKind
from ..splines.live.cached_shape import CachedShape
from ..splines.live.curve import LiveCurve
from ..splines.live.segment_cache import SegmentCache
from ..splines.shapes.segments import Segments
from ..splines.shapes.spline import Spline
from .joints import joints
from .limits import LimitCheck, Verdict

_TOLERANCE = 1e-9  # of the quantity's size: a curve that lies against a bound keeps it


class _DerivativeCheck(LimitCheck):
    @property
    def _derivative(self) -> int:
        return self.limit.derivative or 0

    @property
    def _graph(self) -> Spline:
        return self._curve.shape.components[0]

    @property
    def threshold(self) -> float:
        low, high = self._curve.value_range(self._derivative)
        size = max(-low, high) if self._derivative else high - low
        return _TOLERANCE * size if size < np.inf else 0.0


class BoundCheck(_DerivativeCheck):
    """Bounds on S are in true values, the others in splined ones."""

    def __init__(self, curve: CachedShape, key: str, bound: float, y_axis: Axis) -> None:
        super().__init__(curve, key, bound)
        self._axis = y_axis if self._derivative == 0 else Axis()
        self.level = self._axis.level(bound)

    @property
    def cache(self) -> SegmentCache:
        return self._curve.cache(_excess, self.limit, setting=self.level)

    def verdict(self) -> Verdict:
        sign = self.limit.sign
        if self._derivative > 1 and (jump := self._jumps().greatest()).value > 0:
            return Verdict(False, sign * np.inf, float(self._graph.x[jump.segment]))
        worst, at = self._curve.extreme(sign, self._derivative)
        threshold = self.threshold
        kept = self.cache.greatest().value <= threshold
        if kept and sign * (worst - self.level) > -threshold:  # on it, but for rounding
            return Verdict(True, self.bound, at)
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
        return self._curve.cache(_jumps, self._derivative, self.limit.sign)

    def _stretches_within(self, segments: Indices) -> Floats:
        return _beyond_level(self._graph, segments, self._derivative, self.limit.sign, self.level)

    def _broken_beyond(self, graph: Spline, end: int) -> Floats:
        """In t, the distance from the end node in widths of its segment."""
        k, sign = self._derivative, self.limit.sign
        cubic, h = graph.rows[:, [end]], graph.widths(np.array([end]))
        taylor, step = graph.beyond(end), h if end else -h
        terms = np.zeros((4, 1))
        terms[: len(taylor), 0] = taylor
        rows = sign * polynomials.stretched(polynomials.differentiate(terms, k), step)
        rows[0] -= sign * self.level
        noise = 64 * derivative_noise(cubic, h, k) + self.threshold / 10
        rows[np.abs(rows) <= noise] = 0  # or rounding would break it, far enough away
        if not all_finite(rows) or not (rows > 0).any():
            return np.empty((0, 2))
        return np.sort(graph.x[end] + step * _positive_after_0(tuple(rows[:, 0].tolist())))


class OvershootCheck(_DerivativeCheck):
    """From each node to the next, S′ keeps the chord's sign. The worst value is an S′."""

    def __init__(self, curve: LiveCurve) -> None:
        super().__init__(curve, "no_overshoot", 0.0)
        self._ordinary = curve.ordinary.shape.components[0]

    @property
    def cache(self) -> SegmentCache:
        return self._curve.cache(_against_chords, self._ordinary)

    def verdict(self) -> Verdict:
        excess, i = self.cache.greatest()
        slope, u = self.cache.values[1:, i].tolist()
        kept = excess <= self.threshold
        return Verdict(kept, 0.0 if kept else slope, float(self._graph.x[i] + u))

    def _stretches_within(self, segments: Indices) -> Floats:
        graph, rises = self._graph, _rises(self._graph, segments, self._ordinary)
        sides = (_beyond_level(graph, segments[s * rises <= 0], 1, s, 0.0) for s in (-1, 1))
        return np.vstack(list(sides))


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
    knots = np.union1d(segments, segments + 1)
    at, terms = knots.searchsorted(segments), np.zeros((5 - k, len(knots) - 1))
    terms[:-1, at], terms[-1, at] = _over_bound(graph, segments, k, sign, level)
    return SignChart(graph.x[knots], terms[:-1], terms[-1]).positive_stretches()


def _over_bound(
    graph: Spline, part: Segments, k: int, sign: int, level: float
) -> tuple[Floats, Floats]:
    """Polynomials that are positive where the limit is broken, and the rounding in them."""
    cubics = graph.rows[:, part]
    rows = sign * polynomials.differentiate(cubics, k)
    rows[0] -= sign * level
    return rows, 8 * derivative_noise(cubics, graph.widths(part), k)


def _excess(graph: Spline, part: slice, limit: LimitKind, level: float) -> list[Floats]:
    rows, noise = _over_bound(graph, part, limit.derivative or 0, limit.sign, level)
    return [polynomials.bounds(rows, graph.widths(part)).high - noise]


def _rises(graph: Spline, part: Segments, ordinary: Spline) -> Floats:
    """Those from node to node, of the segments in which these pieces lie."""
    i = ordinary.segment_at(graph.x[part])
    return ordinary.y[i + 1] - ordinary.y[i]


def _against_chords(graph: Spline, part: slice, ordinary: Spline) -> list[Floats]:
    """How far S′ has the wrong sign, that S′, and its u."""
    (slopes, noise), rises = _over_bound(graph, part, 1, 1, 0.0), _rises(graph, part, ordinary)
    u = np.array(polynomials.bound_places(slopes, graph.widths(part)))
    low, high = polynomials.horner(slopes, u)
    falls = (rises > 0) | ((rises == 0) & (-low > high))
    worst, at = np.where(falls, [low, u[0]], [high, u[1]])
    return [np.where(falls, -worst, worst) - noise, worst, at]


def _jumps(graph: Spline, part: slice, k: int, sign: int) -> list[Floats]:
    """1 where a jump at a segment's start makes derivative k infinite, with this sign.

    A jump in S′ makes S‴ so with both signs.
    """
    slope, second = joints(graph, range(part.start, part.stop))
    below = second if k == 3 else slope
    infinite = below.jumps & (sign * (below.after - below.before) > 0)
    return [(infinite | (slope.jumps & (k == 3))).astype(float)]
