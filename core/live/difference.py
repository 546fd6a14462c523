"""One curve less another on the same knots, following both."""

from collections.abc import Iterable

import numpy as np

from ..spline.piecewise import Spline
from ..spline.shape import Shape, from_components
from .cached_shape import CachedShape


class Difference(CachedShape):
    """Both curves pass through the same nodes, so their difference is a piecewise cubic too."""

    def __init__(self, minuend: Shape, subtrahend: Shape) -> None:
        self._pairs = list(zip(minuend.components, subtrahend.components, strict=True))
        with np.errstate(all="ignore"):
            self._rows = [one.rows - other.rows for one, other in self._pairs]
            parts = [
                Spline(one.x, one.y - other.y, rows)
                for (one, other), rows in zip(self._pairs, self._rows, strict=True)
            ]
        super().__init__(from_components(parts))

    def follow(self, changed: Iterable[range]) -> None:
        """Catches up with segments that have changed in either curve."""
        changed = set(changed)
        for (one, other), rows in zip(self._pairs, self._rows, strict=True):
            for segments in changed:
                part = slice(segments.start, segments.stop)
                with np.errstate(all="ignore"):
                    rows[:, part] = one.rows[:, part] - other.rows[:, part]
        self.invalidate(changed)
