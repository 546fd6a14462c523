"""Where the samples lie."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...analysis.working.numbers import as_typed
from ...arrays import EPSILON, Floats
from ...errors import BattenError
from ...numerals import rounded, shortest
from ...progress import Progress, stage
from ...splines.shapes import planar
from ...splines.shapes.path import Shape
from ..job import blocks
from ..options import MAX_SAMPLES, ExportOptions
from ..true_curve import TrueCurve
from .lookup import ChordErrors, evenly_spaced_rows, fewest_rows

Convert = Callable[[Floats], Floats]

_SLACK = Fraction(1, 10**9)  # a grid that overshoots the end by this much of a step ends there


class Places(NamedTuple):
    """So many values of x or t, made a block at a time."""

    total: int
    take: Callable[[slice], Floats]


def _by_length(shape: Shape, progress: Progress) -> tuple[Convert, float]:
    """The parameter as a function of the distance along a curve, and its whole length."""
    parts = blocks(len(shape.knots) - 1, progress)
    lengths = np.concatenate([planar.arc_integrals(shape.in_plane(p))[0] for p in parts])
    passed = np.append(0, np.cumsum(lengths))

    def parameter(distance: Floats) -> Floats:
        i = passed[1:-1].searchsorted(distance, "right")
        rest = distance - passed[i]
        share = np.where(rest > 0, planar.t_at_length(shape.in_plane(i), rest, lengths[i]), 0)
        t = shape.knots[i] + share * shape.widths(i)
        return np.where(distance < passed[-1], t, shape.knots[-1])

    return parameter, float(passed[-1])


def sample_places(curve: TrueCurve, options: ExportOptions, progress: Progress) -> Places:
    if options.at:
        curve.parameter_axis.check(options.at)
        return _listed(np.array(options.at, float))
    first, last = float(curve.places[0]), float(curve.places[-1])
    convert: Convert = np.asarray
    if options.even and len(curve.value_axes) > 1:
        convert, last = _by_length(curve.shape, stage(progress, 0, 0))
    if options.step is not None:
        return _grid(first, last, _count(first, last, options.step), options.step, convert)
    if options.max_error is not None:
        chords = ChordErrors(curve, options.max_error, options.digits, progress)

        def grid(count: int) -> Floats:
            take = _grid(first, last, count, None, convert).take
            return np.concatenate([take(part) for part in chords.blocks(count)])

        return _listed(evenly_spaced_rows(chords, grid) if options.even else fewest_rows(chords))
    segments = len(curve.places) - 1  # ten samples to each, within limits, and at least one
    count = options.samples or max(200, min(10 * segments, 100_000), segments) + 1
    if not curve.parameter_axis.is_log:
        return _grid(first, last, count, None, convert)
    low, high = curve.shape.knots[[0, -1]]

    def true(s: Floats) -> Floats:
        return np.select([s == low, s == high], [first, last], curve.parameter_axis.true(s))

    return _grid(low, high, count, None, true)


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
