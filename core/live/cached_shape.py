"""A shape that changes in place, with the caches that are kept of it."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np

from ..spline import polynomials
from ..spline.shape import Shape
from .segment_cache import SegmentCache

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
        self._caches: dict[Hashable, tuple[Hashable, SegmentCache]] = {}

    def invalidate(self, changed: Iterable[range]) -> None:
        self.version += 1
        for segments in changed:
            for _, cache in self._caches.values():
                cache.invalidate(segments.start, segments.stop)

    def cache(
        self, figures: SegmentFigures, *which: Hashable, setting: Hashable = None
    ) -> SegmentCache:
        """The cache of `figures(shape, segments, *which)`, with any `setting` as a last argument.

        One is kept for each `which`, but only for the latest `setting`.
        """
        key = (figures, *which)
        if key not in self._caches or self._caches[key][0] != setting:
            shape, arguments = self.shape, which if setting is None else (*which, setting)
            count = len(shape.knots) - 1
            cache = SegmentCache(count, lambda part: figures(shape, part, *arguments))
            self._caches[key] = setting, cache
        return self._caches[key][1]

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


def _envelope(shape: Shape, part: slice, axis: int, derivative: int) -> polynomials.Bounds:
    rows = polynomials.differentiate(shape.components[axis].rows[:, part], derivative)
    return polynomials.bounds(rows, shape.widths(part))
