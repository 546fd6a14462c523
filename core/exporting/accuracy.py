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
from ..splines.points import Points
from .job import Job, one_line
from .true_curve import TrueCurve

Values = Callable[[Floats], Iterable[Floats]]
"""What an export gives at some true x, or at some t: an array for each coordinate."""

_UP = Context(3, ROUND_CEILING)


def bound(curve: TrueCurve, error: float, most: float | None = None) -> str:
    """An error with its unit, rounded up so that it is a bound, but not past a known `most`."""
    units = {"s" if axis.is_date else one_line(axis.unit, 20) for axis in curve.value_axes}
    figure = float(_UP.create_decimal(str(error))) if np.isfinite(error) else error
    return joined_to_unit(shortest(min(figure, most or figure)), units.pop() * (not units))


def errors_from_sources(job: Job, curve: TrueCurve, values: Values, from_curve: float) -> list[str]:
    """A sentence on the largest error from the inverse that was taken, and one from the data.

    `from_curve` is the export's largest error from the curve. The exact inverse is known only
    where the curve itself is furthest from it, so there the two errors are added.
    """
    own, sentences = job.document.curve, []
    if own.fit.true_inverse:
        error = _largest_error(job, curve, curve.values, own.fit.true_inverse) + from_curve
        sentences.append(
            "It is the inverse of the curve as it was before x and y were swapped, to within "
            f"{bound(curve, error)}."
        )
    if used := own.fit.data and own.fit.data.take(own.used):
        error, each = _largest_error(job, curve, values, used), " in each coordinate"
        sentences.append(
            f"Its largest error from the {counted(len(used), 'data point')} is "
            f"{bound(curve, error)}{each * (not own.is_graph)}."
        )
    elif own.fit.true_inverse:  # with no fit, the rows of the user's table are among the nodes
        error, nodes = (
            _largest_error(job, curve, values, own.nodes),
            counted(len(own.nodes), "node"),
        )
        sentences.append(f"Its largest error at the {nodes} is {bound(curve, error)}.")
    return sentences


def cubics_errors(job: Job, curve: TrueCurve) -> list[str]:
    """For a function that holds the curve's own cubics, if that curve follows something else."""
    digits, nodes = 6 if job.options.precision == "float" else 15, job.document.curve.nodes
    rounding = 10.0**-digits * float(np.abs(nodes.y).max())
    found = errors_from_sources(job, curve, curve.values, rounding)
    job.notices.extend(map(Notice, found))
    return found and [f"It is the curve itself, but for rounding to {digits} digits.", *found]


def lookup_errors(job: Job, curve: TrueCurve, rows: Floats) -> list[str]:
    """For straight lines between rows at these places, as they are written."""

    def written(column: Floats) -> Floats:
        rounding = job.options.rounding
        return np.array([float(rounding.text(v)) for v in column.tolist()]) if rounding else column

    def values(places: Floats) -> list[Floats]:
        given = rows if curve.parameter_axis.is_date else written(rows)
        return [np.interp(places, given, written(column)) for column in curve.values(rows)]

    if not (found := errors_from_sources(job, curve, values, job.options.max_error or 0.0)):
        return []
    within = bound(curve, np.inf, job.options.max_error)
    size = f"The table has {counted(len(rows), 'row')}, and is within {within} of the curve."
    return [" ".join([size, *found])]


@np.errstate(all="ignore")
def _largest_error(job: Job, curve: TrueCurve, values: Values, points: Points) -> float:
    """On a path, each point is held against the nearest place. Where there is no value, none is."""
    from ..document.residuals import residuals

    is_graph = job.document.curve.is_graph
    places = points.x if is_graph else residuals(job.document, curve.shape, points).t
    wanted = [getattr(points, name) for name in curve.shape.coordinates]
    return float(np.fmax.reduce(np.abs(np.subtract(list(values(places)), wanted)), None, initial=0))
