"""The check of a least radius of curvature. Corners are meant, so it is judged between them."""

import numpy as np

from ..arrays import Complexes, Floats, Indices, Mask
from ..numerics import polynomials
from ..numerics.search import grid_minimum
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
        z = z[:, segment]
        before = tight(z, low)

        def unchanged(t: Floats) -> Floats:
            return (tight(z, t) == before).astype(float)

        middle, half = (low + high) / 2, (high - low) / 2
        edges = grid_minimum(unchanged, middle, half, (low, high), points=65, rounds=4).at
        knots, widths = shape.knots[segments][segment], shape.widths(segments)[segment]
        return (knots + edges * widths).reshape(-1, 2)
