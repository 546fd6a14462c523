"""What a graph must pass through: a band at each distinct x, and a corridor between them."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ..basis import NormalEquations, bernstein

OVERSHOOT = 0.25  # of the data's range: the most by which a curve may overshoot between two points
_SPARSE = 8  # a segment that is narrower than so many gaps is not held down by the points alone
_U = np.array([0.06, 0.35, 0.65, 0.94])  # where the pseudo-points lie in each segment
_BASIS = bernstein(_U)


class Bands(NamedTuple):
    """At each x, which increases strictly, the curve should be within `tolerance` of y."""

    x: Floats
    y: Floats
    tolerance: Floats


class PseudoPoints(NamedTuple):
    """Heights on the chords between points, and how far below and above a curve may go."""

    y: Floats
    below: Floats
    above: Floats

    def overshoots(self, bezier: Floats) -> Floats:
        """How far a curve is from each, as a multiple of what is allowed."""
        off = bezier @ _BASIS - self.y
        return np.maximum(off / self.above, -off / self.below)

    def added_to(self, sums: NormalEquations, weights: Floats, bezier: Floats) -> NormalEquations:
        """The equations for a change to the curve, with these as further observations."""
        off = bezier @ _BASIS - self.y
        weights = weights / np.where(off > 0, self.above, self.below) ** 2
        gram = (_BASIS * weights[:, None]) @ _BASIS.T
        return NormalEquations(sums.gram + gram, sums.right - (weights * off) @ _BASIS.T)


class Corridor:
    """The room between neighbouring points, which keeps a curve from overshooting in the gaps.

    It spans their two bands, and as much more as the slopes on either side could account for.
    """

    def __init__(self, bands: Bands, slack: float = 0.0) -> None:
        self.x, self.y, tolerance = bands
        self.gaps = np.diff(self.x)
        slopes = np.pad(np.abs(np.diff(self.y)) / self.gaps, 1)
        steepest = np.maximum(np.maximum(slopes[:-2], slopes[2:]), slopes[1:-1])
        overshoot = np.minimum(steepest * self.gaps / 2, OVERSHOOT * np.ptp(self.y))
        margin = overshoot + 1.25 * np.maximum(tolerance[:-1], tolerance[1:]) + slack
        self.low = np.minimum(self.y[:-1], self.y[1:]) - margin
        self.high = np.maximum(self.y[:-1], self.y[1:]) + margin

    def pseudo_points(self, knots: Floats) -> PseudoPoints:
        h = (knots[1:] - knots[:-1])[:, None]
        x = knots[:-1, None] + h * _U
        i = self.x[1:-1].searchsorted(x)
        gap, first = self.gaps[i], self.y[i]
        y = first + (x - self.x[i]) / gap * (self.y[i + 1] - first)
        unbounded = np.where(h < _SPARSE * gap, 0, np.inf)
        return PseudoPoints(y, y - self.low[i] + unbounded, self.high[i] - y + unbounded)
