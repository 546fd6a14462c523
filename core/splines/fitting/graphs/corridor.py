"""What a graph must pass through: a band at each distinct x, and a corridor between them."""

from typing import Literal, NamedTuple

import numpy as np

from ....arrays import Floats, Indices, Mask
from ..basis import NormalEquations, bernstein
from ..noise import running_median

OVERSHOOT = 0.25  # of the data's range: the most by which a curve may overshoot between two points
_RIPPLE = 0.015  # likewise, where the points give no sign of a turn
_S_BEND = 0.12  # of the rise across a gap: a little more than a smooth step leaves its chord by
_BESIDE = (1 / 10, 1 / 3)  # of a gap
_SPARSE = 8  # a segment that is narrower than so many gaps is not held down by the points alone
_WIDE = 5  # times the usual gap nearby
_U = np.array([0.06, 0.35, 0.65, 0.94])  # where the pseudo-points lie in each segment
_BASIS = bernstein(_U)


class Bands(NamedTuple):
    """At each x, which increases strictly, the curve should be within `tolerance` of y."""

    x: Floats
    y: Floats
    tolerance: Floats


class Room(NamedTuple):
    """At some x: a likely height, and how far below and above it a curve may go."""

    gap: Indices  # the number of the point before
    y: Floats
    below: Floats
    above: Floats


class PseudoPoints(NamedTuple):
    """Heights between the points, four to a segment, and the room below and above them."""

    y: Floats
    below: Floats
    above: Floats
    prior: Floats  # their least weights

    def overshoots(self, bezier: Floats) -> Floats:
        """How far a curve is from each, as a multiple of what is allowed."""
        off = bezier @ _BASIS - self.y
        return np.maximum(off / self.above, -off / self.below)

    def added_to(self, sums: NormalEquations, weights: Floats, bezier: Floats) -> NormalEquations:
        """The equations for a change to the curve, with these as further observations."""
        off = bezier @ _BASIS - self.y
        weights = (weights + self.prior) / np.where(off > 0, self.above, self.below) ** 2
        gram = (_BASIS * weights[:, None]) @ _BASIS.T
        return NormalEquations(sums.gram + gram, sums.right - (weights * off) @ _BASIS.T)


class Corridor:
    """The room between neighbouring points, which keeps a curve from swinging in the gaps.

    It spans their two bands, and a bulge where the points bend the same way at both ends of the
    gap. If `taut`, it keeps close to the chord and that bulge across a `wide` gap, and the
    pseudo-points there have at least the weight `prior`.
    """

    def __init__(
        self, bands: Bands, slack: float = 0.0, prior: float = 0.0, taut: bool = True
    ) -> None:
        self.x, self.y, tolerance = bands
        self.gaps, self.prior, size = np.diff(self.x), prior, np.ptp(self.y)
        self.wide: Mask = taut & (self.gaps > np.ptp(self.x) / 20)
        if self.wide.any():
            self.wide &= self.gaps > _WIDE * running_median(self.gaps, 9, 1 + len(self.gaps) // 999)
        self._bulge = _bulges(self.x, self.y).clip(-OVERSHOOT * size, OVERSHOOT * size)
        self._margin = 1.25 * np.maximum(tolerance[:-1], tolerance[1:]) + slack + _RIPPLE * size

    def pseudo_points(self, knots: Floats) -> PseudoPoints:
        h = (knots[1:] - knots[:-1])[:, None]
        i, y, below, above = self.room(knots[:-1, None] + h * _U)
        unbounded = np.where(h < _SPARSE * self.gaps[i], 0, np.inf)
        prior = np.where(self.wide[i], self.prior, 0.0)
        return PseudoPoints(y, below + unbounded, above + unbounded, prior)

    def is_left_by(self, knots: Floats, bezier: Floats) -> bool:
        return bool(self.pseudo_points(knots).overshoots(bezier).max() > 1)

    def reversal(self, gaps: Indices) -> Floats:
        """How far a curve may run against the rise of each of these gaps."""
        return np.abs(self._bulge[gaps]) + self._margin[gaps]

    def gap_at(self, x: Floats, side: Literal["left", "right"] = "left") -> Floats:
        """The distance between the two points round each x."""
        return self.gaps[self.x[1:-1].searchsorted(x, side)]

    def room(self, x: Floats) -> Room:
        i = self.x[1:-1].searchsorted(x)
        u, rise = ((x - self.x[i]) / self.gaps[i]).clip(0, 1), self.y[i + 1] - self.y[i]
        # Heights are measured from the point before the gap.
        chord, bulge = u * rise, 4 * u * (1 - u) * self._bulge[i]
        bend = _S_BEND * np.abs(rise)
        low = np.minimum(np.where(self.wide[i], chord - bend, rise.clip(None, 0)), chord + bulge)
        high = np.maximum(np.where(self.wide[i], chord + bend, rise.clip(0)), chord + bulge)
        likely, margin = chord + bulge / 2, self._margin[i]
        return Room(i, self.y[i] + likely, likely - low + margin, high - likely + margin)


def _bulges(x: Floats, y: Floats) -> Floats:
    """How far above its chord the middle of each gap may lie: twice as far as on a parabola.

    The parabola has the least of the second differences at the gap's two ends, or none if they
    differ in sign (the minmod limiter). They span at least a tenth and a third of the gap,
    since the slope between two close points is mostly noise, and count less where the points end.
    """
    gaps, slopes = np.diff(x), np.diff(y) / np.diff(x)
    if len(gaps) < 3:
        return np.full(len(gaps), -np.sum(np.diff(slopes)) / gaps.sum()) * gaps**2 / 2

    def second_difference(way: int, ends: slice, share: float) -> Floats:
        """At these ends of the gaps, which lie towards −x if `way` is −1, and +x if it is 1."""
        outer = (x[ends] + way * np.maximum(np.roll(gaps, -way), gaps * share)).clip(x[0], x[-1])
        run = np.abs(outer - x[ends])
        turn = (np.interp(outer, x, y) - y[ends]) / run - way * slopes
        return 2 * turn / (gaps + run) * np.minimum(run / gaps / share, 1) ** 3

    sides = (-1, np.s_[:-1]), (1, np.s_[1:])
    left, right = (
        np.array([second_difference(way, ends, s) for s in _BESIDE]) for way, ends in sides
    )
    left[:, 0], right[:, -1] = right[:, 1], left[:, -2]  # an end takes after the next two points
    seconds = np.vstack([left, right])
    return -np.clip(0, seconds.min(axis=0), seconds.max(axis=0)) * gaps**2 / 4
