"""A lookup table in integers, measured against the curve at every input that it can be given.

An input is x times one scale factor, and an output is y times another, each rounded. Between
two rows the output is interpolated as `interpolated` does, which is what the C does too.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ...errors import BattenError
from ...notices import Level, Notice, Option
from ...numerals import rounded, shortest
from ...numerics import polynomials
from ...progress import stage
from ...splines.axes import Axes
from ...splines.limits.limit import splined_limits
from ..accuracy import bound, inverse_error
from ..job import Job, blocks
from ..true_curve import TrueCurve

Integers = NDArray[np.int64]

MAX_INPUTS = 20_000_000
MAX_ROWS = 65_535
_LARGEST = 2**31 - 2  # of an input or an output, in either direction
_ROUNDING = 1e-12


class IntegerTable(NamedTuple):
    inputs: Integers  # of the rows. With a `shift`, the last lies beyond `last`
    outputs: Integers  # a row for each coordinate
    last: int  # the input at which the curve ends
    shift: int | None  # even rows are 2^shift apart
    repeats: bool
    error: float = 0.0  # the largest at any input, in the curve's units
    error_between: float = 0.0  # the largest for any x, once that is rounded to an input

    def __call__(self, inputs: Integers) -> Integers:
        i = self.inputs[1:-1].searchsorted(inputs, "right")
        start, stop = self.inputs[i], self.inputs[i + 1]
        return interpolated(
            self.outputs[:, i], self.outputs[:, i + 1], inputs - start, stop - start
        )


def interpolated(start: Any, stop: Any, u: Any, width: Any) -> Integers:
    rise = stop - start
    return start + np.sign(rise) * ((np.abs(rise) * u + width // 2) // width)


def integer_table(job: Job, curve: TrueCurve) -> IntegerTable:
    samples = _Samples(job, curve)
    if job.options.every_input:
        return samples.measured(samples.plain_table())
    return samples.measured(samples.even_table() if job.options.even else samples.shortest_table())


def _scale(name: str, least: float) -> Option:
    """The proposal of the first power of ten that is at least this."""
    return Option(name, shortest(10.0 ** math.ceil(math.log10(min(least, 1e300)) - 1e-9)))


class _Samples:
    """The curve at every input, in steps of the output. An index counts inputs from `first`."""

    def __init__(self, job: Job, curve: TrueCurve) -> None:
        self.curve, self.job, options = curve, job, job.options
        self.scale, self.output_scale = options.input_scale, options.output_scale
        first, last = curve.places[[0, -1]].tolist()
        most = min((_LARGEST - MAX_INPUTS) / max(-first, last), MAX_INPUTS / (last - first))
        if self.scale > most:
            raise BattenError(
                f"Inputs must fit in 32 bits, and span at most {MAX_INPUTS:,} steps, so that each "
                f"can be checked. Make ",
                Option("input_scale"),
                f" {rounded(0.95 * most, 2)} or less.",
            )
        low, high = first * self.scale, last * self.scale
        period, size = round(high - low), max(-low, high)
        self.repeats = curve.outside == "periodic" and not curve.parameter_axis.is_log
        self.repeats &= period > 0 and abs(high - low - period) <= _ROUNDING * size
        self.first = math.floor(low + _ROUNDING * size)
        self.steps = period if self.repeats else math.ceil(high - _ROUNDING * size) - self.first
        self.steps = max(self.steps, 1)
        self.exact = np.hstack([self._at(inputs) for inputs in self._inputs(0, 0.2)])
        if not (size := np.abs(self.exact).max()) <= _LARGEST:
            raise BattenError(
                "The outputs must fit in 32 bits. Make ", Option("output_scale"), " smaller."
            )
        self.nearest = self._nearest()
        # Rounding the rows and the result can take a whole step, unless the rows can be chosen.
        usual = 1.5 if options.even else 1.0
        self.allowed = options.max_error * self.output_scale if options.max_error else usual
        self.low = self.high = self.exact  # an output must be within what is allowed of both
        least = self._least_error(self.low, self.high)
        total = options.guided and options.max_error
        ranges = self._true_ranges() if total else [(self.low, self.high)]
        if least > self.allowed:
            raise BattenError(
                "Rounding the output to a whole number already makes an error of "
                f"{bound(curve, least / self.output_scale)}. ",
                Notice("Raise ", Option("max_error"), ", or try "),
                Notice(self._finer_output(*ranges[-1]), "."),
            )
        if self._least_error(*ranges[-1]) > self.allowed:
            self._warn_of_rounding(*ranges[-1])
            ranges = [self._widened(self.low, self.high, *self._turns())]  # the nodes, at least
        met = (each for each in ranges if self._least_error(*each) <= self.allowed)
        self.low, self.high = next(met, (self.low, self.high))

    def plain_table(self) -> IntegerTable:
        """A row for every input."""
        if self.steps >= MAX_ROWS:
            raise BattenError(
                Option("every_input"), f" would make over {MAX_ROWS:,} rows. Leave it out."
            )
        return self._table(np.arange(self.steps + 1), self.nearest, 0)

    def shortest_table(self) -> IntegerTable:
        """Each chord is about as long as it can be."""
        rows, width, progress = [0], 1, stage(self.job.progress, 0.2, 0.7)
        for start, goal in pairwise(self._fixed_rows()):
            while start < goal:
                progress(start / self.steps)
                self._check_size(len(rows) + 1)
                width = self._longest_chord(start, goal - start, width)
                rows.append(start := start + width)
        return self._table(np.array(rows), self.nearest[:, rows], None)

    def even_table(self) -> IntegerTable:
        """Rows a power of two apart need neither a search nor a division."""
        for shift in range(self.steps.bit_length(), -1, -1):
            width, (whole, rest) = 1 << shift, divmod(self.steps, 1 << shift)
            self._check_size(whole + 2)
            rows = np.arange(whole + 2) * width
            outputs = self.nearest[:, np.minimum(rows, self.steps)].astype(np.int64)
            # The last row is set so that the line to it passes through the curve's end.
            outputs[:, -1] = interpolated(outputs[:, -2], outputs[:, -1], width, rest or width)
            table = self._table(rows, outputs, shift)
            kept = (self._within(table(i), i - self.first) for i in self._inputs(0.2, 0.2))
            if np.abs(outputs).max() <= _LARGEST and all(kept):
                break
        return table

    def measured(self, table: IntegerTable) -> IntegerTable:
        """Round an input, the curve is furthest half a step away, or at an extremum or a knot."""
        error = between = 0.0
        for inputs in self._inputs(0.7, 0.9):
            outputs = table(inputs)
            error = max(error, np.abs(outputs - self.exact[:, inputs - self.first]).max())
            between = max(
                between, *(np.abs(outputs - self._at(inputs + h)).max() for h in (-0.5, 0.5))
            )
        turns, values = self._turns()
        between = max(error, between, np.abs(table(self._rounded(turns)) - values).max())
        return table._replace(
            error=error / self.output_scale, error_between=between / self.output_scale
        )

    def _rounded(self, places: Floats) -> Integers:
        """The input nearest to each place, which is in steps of the input."""
        return places.round().astype(np.int64).clip(self.first, self.first + self.steps)

    def _turns(self) -> tuple[Floats, Floats]:
        """The knots and extrema, in steps of the input, and the curve there."""
        shape = self.curve.shape
        turns = np.concatenate([shape.knots, *(x for s in shape.components for x in s.extrema())])
        turns = self.curve.parameter_axis.true(turns) * self.scale
        return turns, self._at(turns)

    def _true_ranges(self) -> list[tuple[Floats, Floats]]:
        """The least and the greatest true value that each input stands for, over all x near it.

        The last pair is the curve's. Before it comes one that takes in a fit's data too.
        """
        sides = [np.hstack([self._at(i + h) for i in self._inputs(0.2, 0.2)]) for h in (-0.5, 0.5)]
        low, high = np.min([self.exact, *sides], 0), np.max([self.exact, *sides], 0)
        low, high = self._widened(low, high, *self._turns())
        own, ranges = self.job.document.curve, [(low, high)]
        if margin := inverse_error(self.job, self.curve) * self.output_scale:
            ranges.insert(0, (low - margin, high + margin))
        if own.is_graph and (used := own.fit.data and own.fit.data.take(own.used)):
            data = used.x * self.scale, used.y[None] * self.output_scale
            ranges.insert(0, self._widened(*ranges[0], *data))
        return ranges

    def _widened(
        self, low: Floats, high: Floats, places: Floats, values: Floats
    ) -> tuple[Floats, Floats]:
        """The range of each input, taking in the values at the places that round to it."""
        low, high, at = low.copy(), high.copy(), self._rounded(places) - self.first
        np.minimum.at(low.T, at, values.T)
        np.maximum.at(high.T, at, values.T)
        return low, high

    def _least_error(self, low: Floats, high: Floats) -> float:
        return float(max((self.nearest - low).max(), (high - self.nearest).max()))

    def _spread(self, low: Floats, high: Floats) -> float:
        """The error that the rounding of the input makes alone, in steps of the output."""
        return float(max((self.exact - low).max(), (high - self.exact).max()))

    def _finer_output(self, low: Floats, high: Floats) -> Option:
        """A power of ten, at which the output's rounding takes at most half of what is left."""
        left = self.allowed - self._spread(low, high)
        return _scale("output_scale", self.output_scale / (left if left > 0 else self.allowed))

    def _warn_of_rounding(self, low: Floats, high: Floats) -> None:
        share, name = self._spread(low, high) / self.allowed, self.curve.shape.variable
        finer = _scale("input_scale", 2 * share * self.scale)
        self.job.notices.append(
            Notice(
                f"The error asked for is met on each input, but not for every {name} between them. "
                "To meet it there too, try ",
                finer if share >= 1 else self._finer_output(low, high),
                ".",
                level=Level.WARNING,
            )
        )

    def _inputs(self, start: float, stop: float) -> Iterator[Integers]:
        for part in blocks(self.steps + 1, stage(self.job.progress, start, stop)):
            yield np.arange(self.first + part.start, self.first + part.stop, dtype=np.int64)

    def _at(self, inputs: Any) -> Floats:
        with np.errstate(over="ignore"):
            places = inputs / self.scale
            if not self.repeats:
                places = places.clip(*self.curve.places[[0, -1]])
            return np.array(self.curve.values(places)) * self.output_scale

    def _nearest(self) -> NDArray[np.int32]:
        """The outputs rounded, but never to the far side of a limit that the curve keeps."""
        nearest, axes = self.exact.round(), Axes(*self.job.document.axes.values())
        knots = self.curve.shape.knots
        period = (knots[0], knots[-1]) if self.curve.shape.periodic else None
        limits = self.job.document.curve.applicable_limits
        for limit, splined in zip(limits, splined_limits(limits, axes, period), strict=True):
            for span in splined.spans if limit.kind.derivative == 0 else ():
                start, stop = axes.x.true(np.array(span)) * self.scale - self.first
                start, stop = np.clip([np.ceil(start - 1e-6), stop + 1 + 1e-6], 0, self.steps + 1)
                exact, near = (rows[:, int(start) : int(stop)] for rows in (self.exact, nearest))
                low, high = np.multiply(limit.bounds, self.output_scale) + np.array([-1e-6, 1e-6])
                kept = (low <= exact) & (exact <= high)
                np.clip(near, np.ceil(low), np.floor(high), out=near, where=kept)
        return nearest.astype(np.int32)

    def _fixed_rows(self) -> list[int]:
        """The ends, and the edges of each level stretch, so that a dwell stays level."""
        shape = self.curve.shape
        rises = [polynomials.stretched(s.rows, shape.widths())[1:] for s in shape.components]
        level = np.abs(np.vstack(rises)).sum(axis=0) * self.output_scale < 1e-6
        edges = self.curve.places[1:-1][level[1:] != level[:-1]] * self.scale
        inner = (edges.round().astype(np.int64) - self.first).clip(0, self.steps)
        return sorted({0, self.steps, *inner.tolist()})

    def _longest_chord(self, start: int, room: int, guess: int) -> int:
        good, bad, trial = 1, 2 * room + 2, min(guess, room)
        while True:
            good, bad = (trial, bad) if self._fits(start, trial) else (good, trial)
            if good == room or bad - good <= max(1, good // 100):
                return good
            trial = min(2 * good, room) if bad > room else (good + bad) // 2

    def _fits(self, start: int, width: int) -> bool:
        ends = self.nearest[:, [start, start + width], None].astype(np.int64)
        return all(
            self._within(
                interpolated(ends[:, 0], ends[:, 1], np.arange(part.start, part.stop), width),
                slice(start + part.start, start + part.stop),
            )
            for part in blocks(width, lambda _: None)
        )

    def _within(self, outputs: Integers, at: Integers | slice) -> bool:
        errors = np.maximum(outputs - self.low[:, at], self.high[:, at] - outputs)
        return bool(errors.max() <= self.allowed)

    def _table(self, rows: Integers, outputs: Any, shift: int | None) -> IntegerTable:
        inputs, last = rows.astype(np.int64) + self.first, self.first + self.steps
        return IntegerTable(inputs, outputs.astype(np.int64), last, shift, self.repeats)

    def _check_size(self, rows: int) -> None:
        if rows > MAX_ROWS:
            raise BattenError(
                f"The table would have over {MAX_ROWS:,} rows. Raise ", Option("max_error"), "."
            )
