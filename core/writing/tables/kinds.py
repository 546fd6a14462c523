"""The tables that can be exported, as a header and blocks of columns."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...analysis.comparison import compared, comparison_rows
from ...arrays import Floats
from ..job import Job, blocks
from ..true_curve import TrueCurve, convention
from .places import sample_places

Column = Floats | list[str]


class Table(NamedTuple):
    header: list[str]
    blocks: Iterable[list[Column]]
    dates: tuple[str, ...] = ()  # the columns that hold Unix seconds


def samples(job: Job) -> Table:
    curve = TrueCurve.active(job.document)

    def columns(places: Floats) -> list[Column]:
        jets = curve.jets(places)
        values = jets[0] if curve.is_graph else [jet.value for jet in jets]
        return [places, *values, curve.curvature(jets)]

    header = ["x", "y", "dy", "d2y"] if curve.is_graph else ["t", "x", "y"]
    return Table([*header, "curvature"], map(columns, _places(job, curve)), _dated(job, "x"))


def nodes(job: Job) -> Table:
    points = job.document.curve.nodes
    parts = blocks(len(points), job.progress)
    return Table(["x", "y"], ([points.x[part], points.y[part]] for part in parts), _dated(job, "x"))


def coefficients(job: Job) -> Table:
    """Of the curve that is splined: on a log axis, that of the logarithms."""
    shape = job.document.solve()

    def columns(part: slice) -> list[Column]:
        rows = (row for spline in shape.components for row in spline.rows[:, part])
        return [shape.knots[:-1][part], shape.knots[1:][part], *rows]

    header = ["x0", "x1", *"abcd"]
    if len(shape.components) == 2:
        header = ["t0", "t1", *(term + axis for axis in "xy" for term in "abcd")]
    parts = blocks(len(shape.knots) - 1, job.progress)
    return Table(header, map(columns, parts), _dated(job, "x0", "x1"))


def overlays(job: Job) -> Table:
    """The active curve, then each overlay at the same places."""
    document, curve = job.document, TrueCurve.active(job.document)
    overlays = compared(document).overlays

    def columns(places: Floats) -> list[Column]:
        s, found = curve.splined(places), [jet.value for jet in curve.jets(places)]
        for overlay in overlays:
            values = [overlay.values(s)] if curve.is_graph else overlay.cached.shape(s).T
            found += [axis.true(v) for axis, v in zip(curve.value_axes, values, strict=True)]
        return [places, *found]

    header = ["x", "y", *(overlay.name for overlay in overlays)]
    if not curve.is_graph:
        header = [
            "t",
            "x",
            "y",
            *(f"{overlay.name} {axis}" for overlay in overlays for axis in "xy"),
        ]
    dates = _dated(job, "x", *(f"{overlay.name} x" for overlay in overlays))
    return Table(header, map(columns, _places(job, curve)), dates)


def compare(job: Job) -> Table:
    rows = comparison_rows(compared(job.document), job.progress)
    figures = np.array([row.figures for row in rows]).T
    header = ["ends", *rows[0].figures._fields, "least_bent"]
    marks = ["yes" if row.least_bent else "no" for row in rows]
    dates = _dated(job, "at") if job.document.curve.kind == "graph" else ()
    return Table(header, [[[row.name for row in rows], *figures, marks]], dates)


BUILDERS: dict[str, Callable[[Job], Table]] = {
    build.__name__: build for build in (samples, nodes, coefficients, overlays, compare)
}


def table_notices(job: Job) -> list[str]:
    """Says so where a table's numbers are not simply those that the axes show."""
    document, table = job.document, job.options.table
    scales = {document.x_axis.scale, document.y_axis.scale}
    if table == "coefficients" and scales != {"linear"}:
        logs = "The coefficients are those of the splined logarithms. " if "log" in scales else ""
        return [logs + convention(document)]
    if table == "compare" and "log" in scales:
        return [
            "The figures are those of the splined logarithms, and their places are true values."
        ]
    return []


def _places(job: Job, curve: TrueCurve) -> Iterable[Floats]:
    search = 0.0 if job.options.max_error is None else 0.8
    places = sample_places(curve, job.options, job.stage(0, search).progress)
    return map(places.take, blocks(places.total, job.stage(search, 1).progress))


def _dated(job: Job, *columns: str) -> tuple[str, ...]:
    return columns if job.document.x_axis.scale == "date" else ()
