"""The check of a least radius of curvature. Corners are meant, so it is judged between them."""

import numpy as np

from ..arrays import Complexes, Floats, Indices, Mask
from ..numerics import polynomials
from ..splines.live.segment_cache import SegmentCache
from ..splines.shapes import planar
from .limits import LimitCheck, Verdict
from .measures import curvature_peaks, tightest_radius

_RADIUS_SAMPLES = 64


class RadiusCheck(LimitCheck):
    @property
    def cache(self) -> SegmentCache:
        return curvature_peaks(self._curve)

    @property
    def threshold(self) -> float:
        return (1 + 1e-9) / self.bound

    def verdict(self) -> Verdict:
        radius = tightest_radius(self._curve)
        return Verdict(radius.value * self.threshold >= 1, *radius)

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
        return (shape.knots[segments][segment] + high * shape.widths(segments)[segment]).reshape(
            -1, 2
        )
