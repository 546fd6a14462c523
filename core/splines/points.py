"""Sets of points: a curve's nodes, and the measured data that it is fitted to."""

from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, TypeVar

import numpy as np

from ..arrays import NO_INDICES, Floats, Indices, Mask, read_only

P = TypeVar("P", bound="Points")

FLAGS = {"used": True, "outlier": False, "trusted": False}
"""The flags of a data point, with their usual values."""


@dataclass(frozen=True, eq=False)
class Points:
    """Finite points in true values. Compared by identity, since there may be millions."""

    x: Floats
    y: Floats

    def __post_init__(self) -> None:
        for name, given in vars(self).items():
            if given is not None:
                array = np.asarray(given, bool if name in FLAGS else float)
                vars(self)[name] = read_only(array) if array.flags.writeable else array

    def __len__(self) -> int:
        return len(self.x)

    def moved_in(self, other: "Points") -> Indices:
        """The indices at which these points differ from another set of the same length."""
        pairs = (self.x, other.x), (self.y, other.y)
        differ = [own != theirs for own, theirs in pairs if own is not theirs]
        return np.flatnonzero(reduce(np.logical_or, differ)) if differ else NO_INDICES

    def splice_to(self, other: "Points") -> tuple[range, slice]:
        """Which run of these points to replace, and by which of the other's, to get the other."""
        count = min(len(self), len(other))

        def shared(way: int) -> int:
            own, theirs = (
                slice(count) if way > 0 else slice(len(p) - count, None) for p in (self, other)
            )
            differ = (self.x[own] != other.x[theirs]) | (self.y[own] != other.y[theirs])
            return int(np.append(differ[::way], True).argmax())

        head = shared(+1)
        tail = min(shared(-1), count - head)
        return range(head, len(self) - tail), slice(head, len(other) - tail)

    def take(self: P, which: Indices | Mask | slice) -> P:
        """Some of the points, with all that is known of them."""
        return replace(self, **{k: v[which] for k, v in vars(self).items() if v is not None})


@dataclass(frozen=True, eq=False)
class DataPoints(Points):
    """The measured points that a curve is fitted to."""

    sigma: Floats | None = None  # the uncertainty of each y
    used: Mask | None = None  # False where a point is left out of the fit; None if none is
    outlier: Mask | None = None  # True where the last fit saw an outlier
    trusted: Mask | None = None  # True where the user has ruled that a point is no outlier

    def flags(self, name: str) -> Mask:
        """The value at every point of the flag with this name in `FLAGS`."""
        own = getattr(self, name)
        return np.full(len(self), FLAGS[name]) if own is None else own

    def flagged(self, name: str, flags: Mask | bool) -> "DataPoints":
        """The points with a flag set to these values. The same object if nothing changes."""
        if (self.flags(name) == flags).all():
            return self
        own: Any = None if np.all(flags == FLAGS[name]) else np.full(len(self), flags)
        return replace(self, **{name: own})


NO_POINTS = Points(np.empty(0), np.empty(0))
