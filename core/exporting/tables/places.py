"""The places at which a table samples a curve: listed, by count, by step, or within an error."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...analysis.working.numbers import as_typed
from ...arrays import EPSILON, Floats
from ...errors import BattenError
from ...notices import Notice, Option
from ...numerals import rounded, shortest
from ...plot.view.ticks import round_step
from ...progress import Progress, monotone, stage
from ..options import MAX_SAMPLES, ExportOptions, Rounding
from ..true_curve import Convert, TrueCurve
from .lookup import ChordErrors, common_rows, evenly_spaced_rows, fewest_rows

_SLACK = Fraction(1, 10**9)  # a grid that overshoots the end by this much of a step ends there


class Places(NamedTuple):
    """So many values of x or t, made a block at a time."""

    total: int
    take: Callable[[slice], Floats]


def sample_places(curves: list[TrueCurve], options: ExportOptions, progress: Progress) -> Places:
    """The places for one curve, or for several graphs from their first node to their last."""
    curve = curves[0]
    if options.at:
        curve.parameter_axis.check(options.at)
        return _listed(np.array(options.at, float))
    first = min(float(each.places[0]) for each in curves)
    last = max(float(each.places[-1]) for each in curves)
    convert: Convert = np.asarray
    if options.even and len(curves) == 1:
        convert, last = curve.even_measure(stage(progress, 0, 0))
    if options.step is not None:
        return _grid(first, last, _count(first, last, options.step), options.step, convert)
    if options.max_error is not None:
        report = monotone(progress)
        chords = [ChordErrors(each, options.max_error, options.rounding, report) for each in curves]

        def grid(count: int) -> Floats:
            take = _grid(first, last, count, None, convert).take
            return np.concatenate([take(part) for part in chords[0].blocks(count)])

        if not options.even:
            rows = np.unique(np.concatenate(list(map(fewest_rows, chords))))
            return _listed(common_rows(chords, rows) if len(curves) > 1 else rows)
        if len({(each.places[0], each.places[-1]) for each in curves}) > 1:
            raise BattenError(
                "An evenly spaced lookup table needs curves that start and end at the same x. ",
                Notice("Leave out ", Option("even"), "."),
            )
        return _listed(evenly_spaced_rows(chords, grid))
    segments = max(len(each.places) for each in curves) - 1
    # Ten samples to each segment, within limits, and at least one.
    count = options.samples or max(200, min(10 * segments, 100_000), segments) + 1
    axis, to_round = curve.parameter_axis, options.guided or options.decimals is not None
    if to_round and not options.samples and curve.shape.variable == "x" and axis.scale == "linear":
        return _listed(_round_rows(first, last, count, options.decimals))
    if not axis.is_log:
        return _grid(first, last, count, None, convert)
    low = min(each.shape.knots[0] for each in curves)
    high = max(each.shape.knots[-1] for each in curves)

    def true(s: Floats) -> Floats:
        return np.select([s == low, s == high], [first, last], curve.parameter_axis.true(s))

    return _grid(low, high, count, None, true)


def enough_digits(curves: list[TrueCurve], options: ExportOptions) -> int:
    """The significant digits that a table needs: six of each column's range, and all of any typed.

    A lookup table has just enough for rounding to take under a tenth of its error.
    """
    needed = [3.0]
    for curve in curves:
        knots = curve.places
        places = np.concatenate([knots, knots[:-1] + np.diff(knots) / 2])
        size = 0.0 if curve.parameter_axis.is_date else np.abs(knots).max()
        with np.errstate(all="ignore"):
            spacing = options.step or np.ptp(knots) / max(options.samples or 1000, len(knots))
            for y, slope, _ in curve.derivatives(places):
                high = np.abs(y).max()
                if options.max_error:
                    moved = high + size * np.abs(slope).max()
                    needed.append(np.log10(moved / options.max_error) + 1.7)
                else:
                    needed.append(np.log10(high / (np.ptp(y) or high)) + 5.5)
                    needed.append(np.log10(size / spacing) + 2.5)
    typed = np.array(options.at_y)
    digits = range(math.ceil(min(np.nanmax(needed), 17)), 17)
    return next((n for n in digits if (Rounding("digits", n).written(typed) == typed).all()), 17)


def _round_rows(first: float, last: float, count: int, decimals: int | None) -> Floats:
    """The ends, and the multiples of a round step between them: `count` or more, if writable."""
    even = float((as_typed(last) - as_typed(first)) / (count - 1))
    step = round_step(even)
    if step > even:
        step = round_step(step / 3)  # the round step before it
    if decimals is not None:
        step = max(step, float(f"1e-{decimals}"))
    exact = as_typed(step)
    multiples = range(math.ceil(as_typed(first) / exact), math.floor(as_typed(last) / exact) + 1)
    rows = np.array([k * exact.numerator / exact.denominator for k in multiples])
    if decimals is None or len(rows) < 2:  # a rounded end would repeat a row, or lie outside
        clear = np.minimum(rows - first, last - rows) > step / 100  # or it could read as an end
        rows = np.append(rows[clear], [first, last])
    return np.unique(rows)


def _listed(values: Floats) -> Places:
    return Places(len(values), values.__getitem__)


def _count(first: float, last: float, step: float) -> int:
    count = math.floor((as_typed(last) - as_typed(first)) / as_typed(step) + _SLACK) + 1
    if count > MAX_SAMPLES:
        raise BattenError(
            f"A step of {shortest(step)} gives more than the limit of {MAX_SAMPLES:,} samples. "
            f"Use one above {rounded(last / MAX_SAMPLES - first / MAX_SAMPLES, 3)}."
        )
    if step < EPSILON * max(abs(first), abs(last)):
        raise BattenError(f"A step of {shortest(step)} is lost in rounding. Use a larger one.")
    return count


def _grid(first: float, last: float, count: int, step: float | None, convert: Convert) -> Places:
    """Exact sums, each rounded once, so that three steps of 0.1 from −0.3 land on 0."""
    start, stop = as_typed(first), as_typed(last)
    exact = as_typed(step) if step else (stop - start) / (count - 1)
    unit = math.lcm(start.denominator, exact.denominator)
    origin, stride, within = int(start * unit), int(exact * unit), (stop - start) // exact

    def take(part: slice) -> Floats:
        steps = range(part.start, part.stop)
        grid = [(origin + k * stride) / unit if k <= within else last for k in steps]
        return convert(np.array(grid))

    return Places(count, take)
