"""The tables that can be exported, as a header and blocks of columns."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ...analysis.comparison import compared, comparison_rows
from ...arrays import Floats
from ...document.model import Document
from ...errors import BattenError
from ...notices import Option
from ...progress import Progress
from ...splines.shapes import planar
from ..job import Job, blocks
from ..options import ExportOptions
from ..true_curve import TrueCurve, convention
from .places import sample_places

Column = Floats | list[str]


class Table(NamedTuple):
    header: list[str]
    blocks: Iterable[list[Column]]
    dates: tuple[str, ...] = ()  # the columns that hold Unix seconds


def samples(job: Job) -> Table:
    curve, graph = TrueCurve.active(job.document), job.document.curve.is_graph

    def columns(places: Floats) -> list[Column]:
        with np.errstate(all="ignore"):
            if graph:
                (y,) = curve.derivatives(places)
                speed = np.hypot(1, y.first)
                return [places, *y, y.second / speed / speed / speed]
            x, y = curve.derivatives(places)
            bend = planar.curvature(x.first + 1j * y.first, x.second + 1j * y.second)
            return [places, x.value, y.value, bend]

    header = ["x", "y", "dy", "d2y"] if graph else ["t", "x", "y"]
    return Table([*header, "curvature"], map(columns, _places(job, curve)), _dated(job, "x"))


def nodes(job: Job) -> Table:
    points = job.document.curve.nodes
    parts = blocks(len(points), job.progress)
    return Table(["x", "y"], ([points.x[part], points.y[part]] for part in parts), _dated(job, "x"))


def coefficients(job: Job) -> Table:
    """Of the curve that is splined: on a log axis, that of the logarithms."""
    document, shape = job.document, job.document.solve()
    if document.has_log or _dated(job, "x"):
        logs = "The coefficients are those of the splined logarithms. " * document.has_log
        job.note(logs + convention(document))

    def columns(part: slice) -> list[Column]:
        rows = (row for spline in shape.components for row in spline.rows[:, part])
        return [shape.knots[:-1][part], shape.knots[1:][part], *rows]

    header = ["x0", "x1", *"abcd"]
    if len(shape.components) == 2:
        header = ["t0", "t1", *(term + axis for axis in "xy" for term in "abcd")]
    parts = blocks(len(shape.knots) - 1, job.progress)
    return Table(header, map(columns, parts), _dated(job, "x0", "x1"))


def residuals(job: Job) -> Table:
    """Every data point, whether or not the fit used it. On a path a residual is a distance."""
    from ...splines.fitting.residuals import residuals

    document, data = job.document, job.document.curve.data
    if not data:
        raise BattenError(
            "The curve has no data points, and so no residuals. Give ", Option("fit", "auto"), "."
        )
    found = residuals(document, document.solve(), data)
    fit = {"fit_x": found.on_curve.x, "fit_y": found.on_curve.y}
    columns: dict[str, Column] = {
        "x": data.x,
        "y": data.y,
        **({"fit": found.on_curve.y} if document.curve.is_graph else fit),
        "residual": found.error,
        "used": found.used.astype(float),
    }
    parts = ([each[part] for each in columns.values()] for part in blocks(len(data), job.progress))
    return Table(list(columns), parts, _dated(job, "x", "fit_x"))


def overlays(job: Job) -> Table:
    """The active curve, then each overlay at the same places."""
    document, curve = job.document, TrueCurve.active(job.document)
    overlays = compared(document).overlays

    def columns(places: Floats) -> list[Column]:
        s, found = curve.splined(places), curve.values(places)
        for overlay in overlays:
            values = [overlay.values(s)] if document.curve.is_graph else overlay.cached.shape(s).T
            found += [axis.true(v) for axis, v in zip(curve.value_axes, values, strict=True)]
        return [places, *found]

    suffixes = [""] if document.curve.is_graph else [" x", " y"]
    header = [curve.shape.variable, *curve.shape.coordinates]
    header += [overlay.name + suffix for overlay in overlays for suffix in suffixes]
    dates = _dated(job, "x", *(f"{overlay.name} x" for overlay in overlays))
    return Table(header, map(columns, _places(job, curve)), dates)


def compare(job: Job) -> Table:
    if job.document.has_log:
        job.note("The figures are those of the splined logarithms, at true places.")
    rows = comparison_rows(compared(job.document), job.progress)
    figures = np.array([row.figures for row in rows]).T
    header = ["ends", *rows[0].figures._fields, "least_bent"]
    marks = ["yes" if row.least_bent else "no" for row in rows]
    dates = _dated(job, "at") if job.document.curve.is_graph else ()
    return Table(header, [[[row.name for row in rows], *figures, marks]], dates)


BUILDERS: dict[str, Callable[[Job], Table]] = {
    build.__name__: build for build in (samples, nodes, coefficients, residuals, overlays, compare)
}


def header_of(document: Document, table: str, progress: Progress) -> list[str]:
    return BUILDERS[table](Job(document, ExportOptions(), progress)).header


def _places(job: Job, curve: TrueCurve) -> Iterable[Floats]:
    search = 0.0 if job.options.max_error is None else 0.8
    places = sample_places(curve, job.options, job.stage(0, search).progress)
    yield from map(places.take, blocks(places.total, job.stage(search, 1).progress))


def _dated(job: Job, *columns: str) -> tuple[str, ...]:
    return columns if job.document.x_axis.is_date else ()
