"""Lookup tables: rows on the curve whose chords stay within an error of it everywhere."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ...arrays import EPSILON, Floats, Indices, Mask, count_off
from ...errors import BattenError
from ...notices import Notice, Option
from ...numerals import rounded
from ...numerics import polynomials
from ...progress import Progress, stage
from ...splines.live.cached_shape import CachedShape
from ...splines.shapes import planar
from ..job import blocks
from ..options import Rounding
from ..true_curve import TrueCurve

MAX_ROWS = 2_000_000

_APPROXIMATION = 0.002  # the share of the error that cubics approximating a log curve may take
_CHAIN = 128  # rough rows to a chain. Each chain can cost one row more than the fewest
_CLOSE = 0.004  # a chord within this share of the longest possible is long enough


class ChordErrors:
    """Measures how far chords stray from a curve, in closed form.

    On a path it is the distance between the points at the same t, which bounds any other.
    """

    def __init__(
        self, curve: TrueCurve, error: float, written: Rounding | None, progress: Progress
    ) -> None:
        self.error, self.progress, self.done = error, progress, 0.0
        cached, axes = CachedShape(curve.shape), enumerate(curve.value_axes)
        ranges = [axis.true(np.array(cached.value_range(0, i))) for i, axis in axes]
        rounding = 32 * EPSILON * float(np.abs(ranges).max())
        if error < 8 * rounding:
            raise BattenError(
                f"An error of {rounded(error)} is lost in the rounding of these values. "
                f"Allow {rounded(10 * rounding, 2)} or more."
            )
        self.shape = curve.as_cubics(_APPROXIMATION * error + rounding, 0.0, progress)
        self.allowed = (error - rounding) * (1 - 1e-9)
        if curve.logarithmic:  # both the rows and the curve may differ from the approximation
            self.allowed -= 4 * (_APPROXIMATION * error + rounding)
        self.knots = np.concatenate([curve.places[:1], self.shape.knots[1:-1], curve.places[-1:]])
        self.least_width = 1e-6 if curve.parameter_axis.is_date else 0.0
        if written:
            self.allowed -= (moved := self._rounding(ranges, written))
            if self.allowed < error / 10:
                raise BattenError(
                    f"Rounding to {written} can already make an error of {rounded(moved, 2)}.",
                    Notice(" Raise ", Option(written.option), " or ", Option("max_error"), "."),
                )
        self.check_size(self._estimated_rows())

    def errors(self, start: Floats, stop: Floats) -> Floats:
        """The error of each chord, as a share of what is allowed."""
        first, last = self.shape.segment_at(start), self.knots[1:-1].searchsorted(stop)
        owners, within = count_off(np.maximum(last - first, 0) + 1)
        worst = np.zeros(len(start))
        with np.errstate(all="ignore"):
            for part in self.blocks(len(owners)):
                chord = owners[part]
                errors = self._within_segments(
                    first[chord] + within[part], start[chord], stop[chord]
                )
                np.maximum.at(worst, chord, np.nan_to_num(errors, nan=np.inf))
            return worst / self.allowed

    def blocks(self, count: int) -> Iterator[slice]:
        """Within a round of the search, progress is reported only so that it can be cancelled."""
        return blocks(count, lambda _: self.progress(self.done))

    def middle_knot(self, start: Floats, stop: Floats) -> tuple[Mask, Floats]:
        """Whether knots lie strictly between each pair of places, and the middle one of them."""
        first, last = self.knots.searchsorted(start, "right"), self.knots.searchsorted(stop)
        return first < last, self.knots.take((first + last) // 2, mode="clip")

    def writable(self, places: Floats) -> Floats:
        """Dates are written to the microsecond, so rows must lie on one."""
        return np.round(places, 6) if self.least_width else places

    def check_size(self, rows: float) -> None:
        if not rows <= MAX_ROWS:
            raise BattenError(
                f"A table within {rounded(self.error)} needs more than the limit of "
                f"{MAX_ROWS:,} rows. Allow a larger error."
            )

    def _within_segments(self, segments: Indices, start: Floats, stop: Floats) -> Floats:
        knots, h = self.shape.knots[segments], self.shape.widths(segments)
        near, far = np.maximum(start - knots, 0), np.minimum(stop - knots, h)
        total = np.zeros(len(segments))
        for spline in self.shape.components:
            gap = planar.pieces(spline.rows[:, segments], near, far)
            origin = spline(start)
            slope = (spline(stop) - origin) / (stop - start)
            gap[0] -= origin + slope * (knots - start + near)
            gap[1] -= slope * (far - near)
            total = np.hypot(total, np.abs(polynomials.bounds(gap, np.ones(len(h)))).max(axis=0))
        return total

    def _rounding(self, ranges: list[Floats], written: Rounding) -> float:
        """Rounding x by δ moves a chord by at most δ times the curve's steepest slope."""

        def half_unit(values: Floats) -> float:
            return written.largest_move(float(np.abs(values).max()))

        shift, h = 0.0 if self.least_width else half_unit(self.knots), self.shape.widths()
        slopes = (polynomials.differentiate(spline.rows, 1) for spline in self.shape.components)
        steepest = (float(np.abs(polynomials.bounds(rows, h)).max()) for rows in slopes)
        return math.hypot(
            *(half_unit(y) + shift * s for y, s in zip(ranges, steepest, strict=True))
        )

    def _estimated_rows(self) -> float:
        """On the low side, from the w²|S″|/8 by which a chord of width w strays."""
        h = self.shape.widths()
        with np.errstate(all="ignore"):
            bends = [
                np.abs(s.rows[2] + 3 * s.rows[3] * h * t)
                for s in self.shape.components
                for t in (0.25, 0.75)
            ]
            return float(np.floor(0.7 * h * np.sqrt(np.max(bends, 0) / 4 / self.allowed)).sum())


def fewest_rows(chords: ChordErrors) -> Floats:
    """Each chord is as long as it can be. Chains of chords grow side by side, to suit numpy."""
    report = chords.progress
    chords.progress = stage(report, 0.0, 0.3)
    rough = _halved(chords)
    chords.progress, chords.done = stage(report, 0.3, 1.0), 0.0
    borders = np.append(rough[:-1:_CHAIN], rough[-1])
    rows, place, goal, width = [borders[:1]], borders[:-1], borders[1:], np.diff(rough)[::_CHAIN]
    while len(place):
        reached = _furthest(chords, place, goal, width)
        rows.append(reached)
        going = reached < goal
        place, goal, width = reached[going], goal[going], (reached - place)[going]
        chords.done = 1 - float((goal - place).sum() / (rough[-1] - rough[0]))
    found = np.sort(np.concatenate(rows))
    chords.check_size(len(found))
    return found if len(found) < len(rough) else rough


def evenly_spaced_rows(each: list[ChordErrors], grid: Callable[[int], Floats]) -> Floats:
    """The grid of about the least count that will do: first one that does, and then bisection."""
    chords = each[0]

    def error(count: int) -> float:
        places = grid(count)
        chords.done += (1 - chords.done) / 10
        return max(float(own.errors(places[:-1], places[1:]).max()) for own in each)

    too_few, enough = 1, 2
    while (share := error(enough)) > 1:
        needed = (enough - 1) * min(math.sqrt(share), 16)  # the error falls as 1/count² at best
        chords.check_size(needed + 1)
        too_few, enough = enough, min(math.ceil(1.03 * needed) + 1, MAX_ROWS)
    while enough - too_few > max(1, _CLOSE * enough):
        count = (too_few + enough) // 2
        too_few, enough = (too_few, count) if error(count) <= 1 else (count, enough)
    return grid(enough)


def common_rows(each: list[ChordErrors], rows: Floats) -> Floats:
    """These rows, with more wherever a chord strays from a curve between that curve's ends."""
    while True:
        middles = []
        for chords in each:
            own = rows[(chords.knots[0] <= rows) & (rows <= chords.knots[-1])]
            strays = chords.errors(own[:-1], own[1:]) > 1
            middles.append(chords.writable((own[:-1] + np.diff(own) / 2)[strays]))
        if not len(added := np.concatenate(middles)):
            return rows
        count, rows = len(rows), np.union1d(rows, added)
        each[0].check_size(len(rows))
        if len(rows) == count:
            raise _too_close(each[0])


def _halved(chords: ChordErrors) -> Floats:
    """Rows that will do, though about half as many again as are needed."""
    start, stop = chords.knots[:1], chords.knots[-1:]
    rows = [start, stop]
    while len(start):
        wide = chords.errors(start, stop) > 1
        start, stop = start[wide], stop[wide]
        spans_knots, knot = chords.middle_knot(start, stop)
        middle = np.where(spans_knots, knot, chords.writable(start / 2 + stop / 2))
        if ((middle <= start) | (middle >= stop)).any():
            raise _too_close(chords)
        rows.append(middle)
        chords.check_size(sum(map(len, rows)) / 2)
        chords.done += (1 - chords.done) / 10
        start, stop = (
            np.column_stack([start, middle]).ravel(),
            np.column_stack([middle, stop]).ravel(),
        )
    return np.sort(np.concatenate(rows))


def _furthest(chords: ChordErrors, start: Floats, goal: Floats, guess: Floats) -> Floats:
    """How far towards its goal a chord from each start can reach."""
    good, bad = start.copy(), np.full(len(start), np.inf)
    trial = chords.writable(start + np.maximum(guess, chords.least_width))
    trial = trial.clip(np.nextafter(start, np.inf), goal)
    i = np.arange(len(start))
    while len(i):
        share = chords.errors(start[i], trial)
        fits = share <= 1
        good[i[fits]], bad[i[~fits]] = trial[fits], trial[~fits]
        low, high = good[i], np.minimum(bad[i], goal[i])
        # The error grows as the square of the length, except across a corner: hence the bracket.
        aim = start[i] + (trial - start[i]) * (1 - _CLOSE / 2) / np.sqrt(np.maximum(share, 1 / 16))
        margin = np.where(np.isfinite(bad[i]), (high - low) / 8, 0)
        trial = np.minimum(chords.writable(aim.clip(low + margin, high - margin)), goal[i])
        # A chord that stopped just short of a corner would cost a row, so knots are tried last.
        narrow = high - low <= _CLOSE * (low - start[i])
        spans_knots, knot = chords.middle_knot(low, high)
        trial = np.where(narrow & spans_knots, knot, trial)
        untried = narrow & np.isinf(bad[i])
        trial[untried] = high[untried]
        settled = (fits & (share >= 1 - 2 * _CLOSE)) | (narrow & ~spans_knots)
        going = (untried | ~settled) & (low < trial) & (trial < bad[i])
        i, trial = i[going], trial[going]
    if (good == start).any():
        raise _too_close(chords)
    return good


def _too_close(chords: ChordErrors) -> BattenError:
    return BattenError(
        f"A table within {rounded(chords.error)} needs rows closer together than x can be written. "
        "Allow a larger error."
    )
