"""Where the samples lie."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...arrays import EPSILON, Floats
from ...errors import BattenError
from ...numerals import rounded, shortest
from ...progress import Progress, stage
from ...spline import planar
from ...spline.shape import Shape
from ..job import blocks
from ..options import MAX_SAMPLES, ExportOptions
from ..true_curve import TrueCurve
from .lookup import ChordErrors, evenly_spaced_rows, fewest_rows

_SLACK = Fraction(1, 10**9)  # a grid that overshoots the end by this much of a step ends there


class Places(NamedTuple):
    """So many values of x or t, made a block at a time."""

    total: int
    take: Callable[[slice], Floats]


class _ArcLength:
    """Finds the parameter at a distance along a curve."""

    def __init__(self, shape: Shape, progress: Progress) -> None:
        parts = blocks(len(shape.knots) - 1, progress)
        self._shape = shape
        self._lengths = np.concatenate([planar.arc_integrals(shape.in_plane(p))[0] for p in parts])
        self._passed = np.append(0, np.cumsum(self._lengths))
        self.length = float(self._passed[-1])

    def __call__(self, distance: Floats) -> Floats:
        shape, i = self._shape, self._passed[1:-1].searchsorted(distance, "right")
        rest = distance - self._passed[i]
        share = np.where(rest > 0, planar.t_at_length(shape.in_plane(i), rest, self._lengths[i]), 0)
        t = shape.knots[i] + share * shape.widths(i)
        return np.where(distance < self.length, t, shape.knots[-1])


def sample_places(curve: TrueCurve, options: ExportOptions, progress: Progress) -> Places:
    if options.at:
        curve.parameter_axis.check(options.at)
        return _listed(np.array(options.at, float))
    first, last = float(curve.places[0]), float(curve.places[-1])
    convert: Callable[[Floats], Floats] = np.asarray
    if options.even and len(curve.value_axes) > 1:
        convert = arc = _ArcLength(curve.shape, stage(progress, 0, 0))
        last = arc.length
    if options.step is not None:
        return _through(convert, _stepped(first, last, options.step))
    if options.max_error is not None:
        chords = ChordErrors(curve, options.max_error, options.digits, progress)
        if not options.even:
            return _listed(fewest_rows(chords))

        def grid(count: int) -> Floats:
            places = _through(convert, _divided(first, last, count))
            return np.concatenate([places.take(p) for p in chords.blocks(count)])

        return _listed(evenly_spaced_rows(chords, grid))
    count = options.samples or default_count(len(curve.places) - 1)
    if curve.parameter_axis.is_log:
        return _geometric(curve, count)
    return _through(convert, _divided(first, last, count))


def default_count(segments: int) -> int:
    """Ten samples to a segment, from 201 up to 100,001, and never fewer than the nodes."""
    return max(200, min(10 * segments, 100_000), segments) + 1


def _listed(values: Floats) -> Places:
    return Places(len(values), values.__getitem__)


def _through(convert: Callable[[Floats], Floats], places: Places) -> Places:
    return Places(places.total, lambda part: convert(places.take(part)))


def _divided(first: float, last: float, count: int) -> Places:
    return _grid(first, (_decimal(last) - _decimal(first)) / (count - 1), count, last)


def _stepped(first: float, last: float, step: float) -> Places:
    count = math.floor((_decimal(last) - _decimal(first)) / _decimal(step) + _SLACK) + 1
    if count > MAX_SAMPLES:
        raise BattenError(
            f"A step of {shortest(step)} gives more than the limit of {MAX_SAMPLES:,} samples. "
            f"Use one above {rounded(last / MAX_SAMPLES - first / MAX_SAMPLES, 3)}."
        )
    if step < EPSILON * max(abs(first), abs(last)):
        raise BattenError(f"A step of {shortest(step)} is lost in rounding. Use a larger one.")
    return _grid(first, _decimal(step), count, last)


def _grid(first: float, step: Fraction, count: int, last: float) -> Places:
    """Exact sums, each rounded once, so that three steps of 0.1 from −0.3 land on 0."""
    start = _decimal(first)
    unit = math.lcm(start.denominator, step.denominator)
    origin, stride, stop = int(start * unit), int(step * unit), _decimal(last) * unit
    within = math.floor((stop - origin) / stride)

    def take(part: slice) -> Floats:
        steps = range(part.start, part.stop)
        return np.array([(origin + k * stride) / unit if k <= within else last for k in steps])

    return Places(count, take)


def _geometric(curve: TrueCurve, count: int) -> Places:
    """Evenly spaced as a log axis shows them, from the very first node to the very last."""
    (low, high), (first, last) = curve.shape.knots[[0, -1]], curve.places[[0, -1]]

    def true(s: Floats) -> Floats:
        return np.select([s == low, s == high], [first, last], curve.parameter_axis.true(s))

    return _through(true, _divided(low, high, count))


def _decimal(value: float) -> Fraction:
    """The number as it would be typed: 0.1 is 1/10."""
    return Fraction(shortest(value))
