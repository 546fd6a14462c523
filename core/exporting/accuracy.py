"""The errors that code and lookup tables state: from the curve, and from what the curve follows.

A table within 0.1 of a fit that is 0.08 from its data may be 0.18 from those data. So the second
error is measured on what is exported, and is never the fit's own figure alone.
"""

from collections.abc import Callable, Iterable
from decimal import ROUND_CEILING, Context

import numpy as np

from ..arrays import Floats
from ..notices import Notice
from ..numerals import counted, joined_to_unit, shortest
from ..splines.axes import Axis
from ..splines.points import Points
from .job import Job, one_line
from .true_curve import TrueCurve

Values = Callable[[Floats], Iterable[Floats]]
"""What an export gives at some true x, or at some t: an array for each coordinate."""

_UP = Context(3, ROUND_CEILING)


def bound(curve: TrueCurve, error: float, most: float | None = None) -> str:
    """An error with its unit, rounded up so that it is a bound, but not past a known `most`."""
    figure = float(_UP.create_decimal(str(error))) if np.isfinite(error) else error
    unit = error_unit(curve.value_axes)
    unit = "percentage points" if unit == "%" else unit  # not a share of the value
    return joined_to_unit(shortest(min(figure, most or figure)), unit)


def error_unit(axes: Iterable[Axis]) -> str:
    """The unit of an error along these axes, if they share one."""
    units = {"s" if axis.is_date else one_line(axis.unit, 20) for axis in axes}
    return units.pop() * (not units)


def inverse_error(job: Job, curve: TrueCurve) -> float:
    """How far a swapped curve is from the exact inverse, and 0 for any other curve."""
    exact = job.document.curve.fit.true_inverse
    return _largest_error(job, curve, curve.values, exact) if exact else 0.0


def errors_from_sources(job: Job, curve: TrueCurve, values: Values, from_curve: float) -> list[str]:
    """A sentence on the largest error from the inverse that was taken, and one from the data.

    `from_curve` is the export's largest error from the curve. The exact inverse is known only
    where the curve itself is furthest from it, so there the two errors are added.
    """
    own, sentences, is_table = job.document.curve, [], values != curve.values
    if own.fit.true_inverse:
        error = inverse_error(job, curve) + from_curve
        sentences.append(
            "It is the inverse of the curve as it was before x and y were swapped, to within "
            f"{bound(curve, error)}."
        )
    if used := own.fit.data and own.fit.data.take(own.used):
        error, each = _largest_error(job, curve, values, used), " in each coordinate"
        sentences.append(
            f"Its largest error from the {counted(len(used), 'data point')} is "
            f"{bound(curve, error)}{each * (not own.is_graph)}."
            + " That includes their own scatter about the curve."
            * is_table
        )
    elif own.fit.true_inverse or (job.options.precision == "integer" and own.is_graph):
        error = _largest_error(job, curve, values, own.nodes)  # a table's rows are among these
        sentences.append(
            f"Its largest error from the {counted(len(own.nodes), 'point')} that the curve passes "
            f"through is {bound(curve, error)}."
            + " Those include all that it had before the swap."
            * bool(own.fit.true_inverse)
        )
    return sentences


def cubics_errors(job: Job, curve: TrueCurve) -> list[str]:
    """For a function that holds the curve's own cubics, if that curve follows something else."""
    digits, nodes = 6 if job.options.precision == "float" else 15, job.document.curve.nodes
    rounding = 10.0**-digits * float(np.abs(nodes.y).max())
    found = errors_from_sources(job, curve, curve.values, rounding)
    job.notices.extend(map(Notice, found))
    return found and [f"It gives the curve's values to {digits} digits.", *found]


def lookup_errors(job: Job, curve: TrueCurve, rows: Floats) -> list[str]:
    """For straight lines between rows at these places, as they are written."""

    def written(column: Floats) -> Floats:
        return job.options.rounding.written(column) if job.options.rounding else column

    def values(places: Floats) -> list[Floats]:
        given = rows if curve.parameter_axis.is_date else written(rows)
        return [np.interp(places, given, written(column)) for column in curve.values(rows)]

    found = errors_from_sources(job, curve, values, job.options.max_error or 0.0)
    if not (found or job.options.guided):
        return []
    within = bound(curve, np.inf, job.options.max_error)
    size = f"As asked, the table is within {within} of the curve, with {counted(len(rows), 'row')}."
    return [" ".join([size, *found])]


@np.errstate(all="ignore")
def _largest_error(job: Job, curve: TrueCurve, values: Values, points: Points) -> float:
    """On a path, each point is held against the nearest place. Where there is no value, none is."""
    from ..document.residuals import residuals

    is_graph = job.document.curve.is_graph
    places = points.x if is_graph else residuals(job.document, curve.shape, points).t
    wanted = [getattr(points, name) for name in curve.shape.coordinates]
    return float(np.fmax.reduce(np.abs(np.subtract(list(values(places)), wanted)), None, initial=0))
