"""A shape that changes in place, with the caches that are kept of it."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from ...arrays import Floats
from ...numerics import polynomials
from ..shapes.path import Shape
from .segment_cache import SegmentCache

T = TypeVar("T")

SegmentFigures = Callable[..., Any]
"""A function of a shape, a slice of its segments and any settings, giving rows of figures."""


class Extreme(NamedTuple):
    """A value, and the parameter at which it is taken."""

    value: float
    at: float


class CachedShape:
    """Whoever changes the arrays under `shape` calls `invalidate`. A fixed shape needs nothing."""

    def __init__(self, shape: Shape) -> None:
        self.shape = shape
        self.version = 0
        self._caches: dict[tuple[Any, ...], tuple[Hashable, SegmentCache]] = {}
        self._memo: tuple[object, Any] = None, None

    def invalidate(self, changed: Iterable[range]) -> None:
        self.version += 1
        for segments in changed:
            for _, cache in self._caches.values():
                cache.invalidate(segments.start, segments.stop)

    def replace_shape(self, shape: Shape) -> None:
        """Takes another shape, on any knots. What is cached of the segments in common stays."""
        first, tail = _shared_ends(self.shape, shape)
        stop, count = len(self.shape.knots) - 1 - tail, len(shape.knots) - 1 - tail - first
        self._splice_caches(shape, range(first, stop), count)

    def _splice_caches(self, shape: Shape, gone: range, count: int) -> None:
        self.shape = shape
        for (figures, *which), (setting, cache) in self._caches.items():
            cache.splice(gone, count, self._computer(figures, which, setting))
        # A segment's figures may depend on how the one before it ends.
        after = (gone.start + count) % (len(shape.knots) - 1)
        self.invalidate([range(after, after + 1)])

    def cache(
        self, figures: SegmentFigures, *which: Hashable, setting: Hashable = None
    ) -> SegmentCache:
        """The cache of `figures(shape, segments, *which)`, with any `setting` as a last argument.

        One is kept for each `which`, but only for the latest `setting`.
        """
        key = (figures, *which)
        if key not in self._caches or self._caches[key][0] != setting:
            compute = self._computer(figures, which, setting)
            self._caches[key] = setting, SegmentCache(len(self.shape.knots) - 1, compute)
        return self._caches[key][1]

    def _computer(
        self, figures: SegmentFigures, which: Iterable[Hashable], setting: Hashable
    ) -> Callable[[slice], Floats]:
        shape, arguments = self.shape, which if setting is None else (*which, setting)
        return lambda part: figures(shape, part, *arguments)

    def memo(self, work: Callable[..., T], *settings: object) -> T:
        """`work(shape, *settings)`, kept until the shape changes or something else is asked."""
        key = work, settings, self.version
        if self._memo[0] != key:
            self._memo = key, work(self.shape, *settings)
        return cast(T, self._memo[1])

    def envelope(self, derivative: int = 0, axis: int = 0) -> SegmentCache:
        """Each segment's least (row 0) and greatest (row 1) value of a component's derivative."""
        return self.cache(_envelope, axis, derivative)

    def envelopes(self, derivative: int = 0) -> list[SegmentCache]:
        return [self.envelope(derivative, axis) for axis in range(len(self.shape.components))]

    def value_range(self, derivative: int = 0, axis: int = 0) -> tuple[float, float]:
        envelope = self.envelope(derivative, axis)
        return envelope.overall(np.minimum, 0), envelope.overall(np.maximum, 1)

    def extreme(self, sign: int, derivative: int = 0, axis: int = 0) -> Extreme:
        """The greatest (`sign` +1) or least (−1) value of a derivative, and where it lies."""
        envelope = self.envelope(derivative, axis)
        peak = envelope.greatest(1) if sign > 0 else envelope.least(0)
        spline, segment = self.shape.components[axis], slice(peak.segment, peak.segment + 1)
        with np.errstate(all="ignore"):
            rows = polynomials.differentiate(spline.rows[:, segment], derivative)
            places = polynomials.bound_places(rows, spline.widths(segment))
        return Extreme(peak.value, float(spline.x[peak.segment] + places[sign > 0][0]))


def _shared_ends(one: Shape, other: Shape) -> tuple[int, int]:
    """How many segments two shapes have in common at their start, and then at their end."""
    count = min(len(one.knots), len(other.knots)) - 1
    shared: list[int] = []
    for part in (slice(count), slice(-count, None)):
        differ = one.widths(part) != other.widths(part)
        for a, b in zip(one.components, other.components, strict=True):
            differ |= (a.rows[:, part] != b.rows[:, part]).any(axis=0)
        shared.append(int(np.append(differ[:: -1 if shared else 1], True).argmax()))
    return shared[0], min(shared[1], count - shared[0])


def _envelope(shape: Shape, part: slice, axis: int, derivative: int) -> polynomials.Bounds:
    rows = polynomials.differentiate(shape.components[axis].rows[:, part], derivative)
    return polynomials.bounds(rows, shape.widths(part))
