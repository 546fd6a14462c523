"""One live curve less another through the same nodes, following both."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..shapes.path import Shape, from_components
from ..shapes.spline import Spline
from .cached_shape import CachedShape
from .curve import LiveCurve, OrdinaryCurve


class Difference(CachedShape):
    """The second curve may have more knots, and then the difference has those."""

    def __init__(self, minuend: OrdinaryCurve, subtrahend: LiveCurve) -> None:
        self._minuend, self._subtrahend = minuend, subtrahend
        parts = difference(minuend.shape, subtrahend.shape).components
        self._rows = [part.rows.copy() for part in parts]
        own = zip(parts, self._rows, strict=True)
        super().__init__(from_components([replace(part, rows=rows) for part, rows in own]))

    def follow(self, changed: Iterable[range]) -> None:
        """Catches up with segments that have changed in either curve."""
        minuend, subtrahend = self._minuend.shape, self._subtrahend.shape
        if self._subtrahend is not self._subtrahend.ordinary:
            self.replace_shape(difference(minuend, subtrahend))
            return
        changed = set(changed)
        parts = zip(self._rows, minuend.components, subtrahend.components, strict=True)
        for rows, one, other in parts:
            for segments in changed:
                part = slice(segments.start, segments.stop)
                with np.errstate(all="ignore"):
                    rows[:, part] = one.rows[:, part] - other.rows[:, part]
        self.invalidate(changed)


def difference(minuend: Shape, subtrahend: Shape) -> Shape:
    """On the second one's knots, among which are all the first one's."""
    parts = []
    for one, other in zip(minuend.components, subtrahend.components, strict=True):
        one = one.on_knots(other.x)
        with np.errstate(all="ignore"):
            parts.append(Spline(other.x, one.y - other.y, one.rows - other.rows))
    return from_components(parts)
