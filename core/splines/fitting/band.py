"""How sure a fitted graph is: its confidence band, and the band for new points."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...arrays import Floats, all_finite, finite_number
from ...errors import BattenError, one_of, quoted
from ...numerals import listed, rounded
from ...numerics.student import student_t
from ..interpolation.methods import hermite_coefficients
from ..limits.limit import LIMITS, Limits
from ..shapes.spline import Spline

BANDS = ("curve", "points")
COLUMNS = ("x", "y", "slope", "shift", "error", "slope_error", "noise")
"""The arrays of a `Band`, which are all of one length."""

_OUTLINE = 4000  # places, about, at which the edges are worked out
_AT_ONCE = 2_000_000  # pairs of a y and a place, when reading back


@dataclass(frozen=True, eq=False)
class Band:
    """The fitted curve and its uncertainty at ascending x, in splined values.

    It holds its own copy of the curve, so it stays where the data put it when nodes are dragged.
    """

    x: Floats
    y: Floats
    slope: Floats
    shift: Floats  # from y to the best estimate of the function, which has more freedom
    error: Floats  # the standard error of that estimate
    slope_error: Floats
    noise: Floats  # the standard deviation of a new point
    freedom: float  # the degrees of freedom with which the noise is known
    limits: Limits = ()  # those that the curve keeps
    periodic: bool = False
    logs: tuple[bool, bool] = (False, False)  # whether x and y were on log axes

    def check(self) -> None:
        """Refuses arrays that make no band, as those of a damaged file may."""
        columns = [getattr(self, name) for name in COLUMNS]
        if len(self.x) < 2 or any(len(c) != len(self.x) or not all_finite(c) for c in columns):
            raise BattenError(
                f"{listed(COLUMNS)} must each hold as many finite numbers, 2 or more."
            )
        if (self.x[1:] <= self.x[:-1]).any() or np.min(columns[4:]) < 0 or not self.freedom >= 1:
            raise BattenError("x must increase, no error be negative, and freedom be 1 or more.")
        if any(limit.key not in LIMITS for limit in self.limits):
            raise BattenError("one of its limits is not known.")

    @cached_property
    def centre(self) -> Spline:
        """The curve as it was fitted."""
        rows = hermite_coefficients(np.diff(self.x), self.y, self.slope)
        return Spline(self.x, self.y, rows, self.periodic, "nan")

    def edges(
        self, x: Floats, level: float, of: str = "curve", repeats: int = 1
    ) -> tuple[Floats, Floats]:
        """The lower and the upper edge at each x, or NaN beyond the data."""
        places, low, high = self.outline(level, of, repeats)
        if self.periodic:
            x = places[0] + (x - places[0]) % (places[-1] - places[0])
        y = self.centre(x)
        return np.minimum(np.interp(x, places, low), y), np.maximum(np.interp(x, places, high), y)

    def outline(
        self, level: float, of: str = "curve", repeats: int = 1
    ) -> tuple[Floats, Floats, Floats]:
        """Places x close enough to be joined by lines, and the two edges at them.

        The band `of` the curve holds the true function. That of the points holds a new point, or
        the mean of so many `repeats`.
        """
        if not isinstance(repeats, int | np.integer) or repeats < 1:
            raise BattenError(f"repeats must be a whole number from 1 up, not {quoted(repeats)}.")
        return _outline(self, checked_level(level), one_of(of, BANDS, "a band"), repeats)

    def read_back(
        self, y: Floats, level: float, repeats: int = 1, near: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """For each measured y, the least and the greatest x whose band for new points holds it.

        One is infinite if the band still holds y where the data end, and both are NaN if it never
        does. With `near`, only the run of such x round that place counts.
        """
        x, low, high = self.outline(level, "points", repeats)
        found, step = np.empty((2, len(y))), max(_AT_ONCE // len(x), 1)
        for part in (slice(i, i + step) for i in range(0, len(y), step)):
            own = y[part, None]
            found[:, part] = _holding(
                x, low - own, high - own, None if near is None else near[part]
            )
        return found[0], found[1]

    def extreme(self, x: Floats, level: float) -> tuple[Floats, Floats]:
        """For extremes at these x, how far on each side the true slope may still be 0."""
        places, t = self.outline(level)[0], student_t(checked_level(level), self.freedom)
        slope, room = self.centre(places, 1), t * np.interp(places, self.x, self.slope_error)
        each = np.zeros((len(x), 1))
        low, high = _holding(places, slope - room + each, slope + room + each, x)
        return np.fmin(low, x), np.fmax(high, x)


def checked_level(level: float) -> float:
    level = finite_number(level, "The level")
    if not 0 < level < 1:
        raise BattenError(
            f"The level must lie between 0 and 1, as 0.95 does, and this is {rounded(level)}."
        )
    return level


@lru_cache(maxsize=8)
def _outline(band: Band, level: float, of: str, repeats: int) -> tuple[Floats, Floats, Floats]:
    each, t = max(_OUTLINE // len(band.x), 1), student_t(level, band.freedom)
    x = np.interp(np.arange((len(band.x) - 1) * each + 1) / each, np.arange(len(band.x)), band.x)
    x = np.unique(x)
    y, half = band.centre(x), t * np.interp(x, band.x, band.error)
    best = y + np.interp(x, band.x, band.shift)
    low, high = np.minimum(y, best), np.maximum(y, best)
    edges = _within_limits(x, low - half, high + half, band.limits)
    if of == "curve":
        return x, np.minimum(edges[0], y), np.maximum(edges[1], y)
    scatter = t * np.interp(x, band.x, band.noise) / repeats**0.5  # which no limit binds
    below, above = np.maximum([low - edges[0], edges[1] - high], 0)
    return x, low - np.hypot(below, scatter), high + np.hypot(above, scatter)


def _within_limits(x: Floats, low: Floats, high: Floats, limits: Limits) -> tuple[Floats, Floats]:
    """The edges, less what no curve between them can reach while it keeps these limits."""
    for limit in sorted(limits, key=lambda limit: limit.kind.derivative or 0):
        (k, sign), bound = (limit.kind.derivative, limit.kind.sign), limit.bound
        for start, stop in limit.spans if sign else ():
            part = slice(x.searchsorted(start), x.searchsorted(stop, "right"))
            if k == 0:
                low[part], high[part] = (edge[part].clip(*limit.bounds) for edge in (low, high))
            elif k == 1:  # less this line the curve rises, from the left or from the right
                line, onward = bound * (x[part] - x[0]), slice(None, None, -sign)
                below, above = (edge[part] - line for edge in (low, high))
                low[part] = line + np.maximum.accumulate(below[onward])[onward]
                high[part] = line + np.minimum.accumulate(above[onward][::-1])[::-1][onward]
    return low, high


def _holding(x: Floats, low: Floats, high: Floats, near: Floats | None) -> Floats:
    """For each row of edges over x: the first and the last x at which they hold 0 between them."""
    side = (low > 0).astype(np.int8) - (high < 0)
    holds = side[:, :-1] * side[:, 1:] <= 0  # somewhere on each step, if only in passing
    steps, rows = np.arange(len(x) - 1), np.arange(len(holds))
    if near is not None:
        own = x[1:-1].searchsorted(near)
        run = np.cumsum(side[:, :-1] != 0, axis=1)
        holds &= run == run[rows, own, None]
    first = holds.argmax(axis=1)
    last = steps[-1] - holds[:, ::-1].argmax(axis=1)
    found = []
    for i, outer, beyond in ((first, first, -np.inf), (last, last + 1, np.inf)):
        edge = np.where((side[rows, outer] > 0)[:, None], low, high)
        here, there = edge[rows, i], edge[rows, i + 1]
        with np.errstate(all="ignore"):
            crossing = x[i] + (x[i + 1] - x[i]) * (here / (here - there)).clip(0, 1)
        found.append(np.where(side[rows, outer] == 0, beyond, crossing))
    return np.where(holds.any(axis=1) & np.isfinite(low[:, 0]), found, np.nan)
