"""Design limits, checked between the nodes too."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices
from ..numerals import rounded
from ..splines.limits.limit import LIMITS
from ..splines.live.cached_shape import CachedShape
from ..splines.live.segment_cache import SegmentCache

_EXACT_SEGMENTS = 400  # past so many broken ones, each is given whole


class Verdict(NamedTuple):
    """Whether a limit is kept, with the worst value and the parameter at which it lies.

    Where a derivative jumps, the worst value of the next is infinite.
    """

    kept: bool
    worst: float
    at: float


class LimitCheck(ABC):
    """One limit on one curve. `bound` is a true value, and `level` the same when splined."""

    def __init__(self, curve: CachedShape, key: str, bound: float) -> None:
        self._curve, self.key, self.limit = curve, key, LIMITS[key]
        self.bound = self.level = bound

    @property
    def title(self) -> str:
        limit = self.limit
        return f"{limit.title} {rounded(self.bound)}" if limit.valued else limit.title

    @property
    @abstractmethod
    def cache(self) -> SegmentCache:
        """The one to fill before the verdict can be had quickly."""

    @property
    @abstractmethod
    def threshold(self) -> float:
        """A segment whose figure in the cache's first row is above this breaks the limit."""

    @abstractmethod
    def verdict(self) -> Verdict: ...

    def broken_stretches(self, first: int = 0, stop: int | None = None) -> Floats:
        """Rows of start and stop parameters where it is broken, among these segments.

        A corner that breaks it is a stretch of no length.
        """
        broken = self.cache.values[0, first:stop] > self.threshold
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
    def _stretches_within(self, segments: Indices) -> Floats: ...
