"""The errors that code and lookup tables state: from the curve, and from what the curve follows.

A table within 0.1 of a fit that is 0.08 from its data may be 0.18 from those data. So the second
error is measured on what is exported, and is never the fit's own figure alone.
"""

from collections.abc import Callable, Iterable
from decimal import ROUND_CEILING, Context

import numpy as np

from ..arrays import Floats
from ..notices import Notice
from ..numerals import counted, shortest
from .job import Job, one_line
from .true_curve import TrueCurve

Values = Callable[[Floats], Iterable[Floats]]
"""What an export gives at some true x, or at some t: an array for each coordinate."""

_UP = Context(3, ROUND_CEILING)


def bound(curve: TrueCurve, error: float, most: float | None = None) -> str:
    """An error with its unit, rounded up so that it is a bound, but not past a known `most`."""
    units = {"s" if axis.is_date else one_line(axis.unit, 20) for axis in curve.value_axes}
    figure = float(_UP.create_decimal(str(error))) if np.isfinite(error) else error
    return f"{shortest(min(figure, most or figure))} {units.pop() * (not units)}".rstrip()


def errors_from_sources(
    job: Job, curve: TrueCurve, values: Values, rounding: float = 0.0
) -> list[str]:
    """A sentence on the largest error from the data, and one from the inverse that was taken.

    `rounding` is the share of each value by which the export may differ from `values`.
    """
    from ..document.residuals import residuals

    document, own = job.document, job.document.curve
    used = own.fit.data.take(own.used) if own.fit.data else None
    sources = {
        "the exact inverse of the curve that was swapped": own.fit.true_inverse,
        f"the {counted(len(used or ()), 'data point')}": used,
    }
    each, sentences = " in each coordinate" * (not own.is_graph), []
    for source, points in sources.items():
        if points:
            places = points.x if own.is_graph else residuals(document, curve.shape, points).t
            wanted = [getattr(points, name) for name in curve.shape.coordinates]
            with np.errstate(all="ignore"):
                errors = np.abs(np.subtract(list(values(places)), wanted))
                errors += rounding * np.abs(wanted).max()
            if not np.isnan(errors).all():
                largest = bound(curve, float(np.nanmax(errors)))
                sentences.append(f"Its largest error from {source} is {largest}{each}.")
    return sentences


def cubics_errors(job: Job, curve: TrueCurve) -> list[str]:
    """For a function that holds the curve's own cubics, if that curve follows something else."""
    digits = 6 if job.options.precision == "float" else 15
    found = errors_from_sources(job, curve, curve.values, 10.0**-digits)
    job.notices.extend(map(Notice, found))
    return [f"It is the curve itself, but for rounding to about {digits} digits."] * bool(
        found
    ) + found


def lookup_errors(job: Job, curve: TrueCurve, rows: Floats) -> list[str]:
    """For straight lines between rows at these places, as they are written."""

    def written(column: Floats) -> Floats:
        digits = job.options.digits
        return np.array([float(f"{v:.{digits}g}") for v in column.tolist()]) if digits else column

    def values(places: Floats) -> list[Floats]:
        given = rows if curve.parameter_axis.is_date else written(rows)
        return [np.interp(places, given, written(column)) for column in curve.values(rows)]

    if not (found := errors_from_sources(job, curve, values)):
        return []
    within = bound(curve, np.inf, job.options.max_error)
    size = f"The table has {counted(len(rows), 'row')}, and is within {within} of the curve."
    return [" ".join([size, *found])]
