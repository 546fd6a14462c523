"""The tables that can be exported, as a header and blocks of columns."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from ...analysis.comparison import compared, comparison_table
from ...analysis.features import features as find_features
from ...analysis.lookups import look_up
from ...arrays import Floats
from ...document.model import Document
from ...errors import BattenError
from ...notices import Notice, Option
from ...progress import Progress
from ...splines.live.cached_shape import CachedShape
from ..accuracy import lookup_errors
from ..job import Job, blocks
from ..options import ExportOptions
from ..true_curve import TrueCurve, active_curve
from .places import sample_places

Column = Floats | list[str]


class ExportTable(NamedTuple):
    header: list[str]
    blocks: Iterable[list[Column]]
    dates: tuple[str, ...] = ()  # the columns that hold Unix seconds


def samples(job: Job) -> ExportTable:
    curve, header = active_curve(job.document), job.document.curve.geometry.columns.samples

    def columns(places: Floats) -> list[Column]:
        with np.errstate(all="ignore"):
            return [*curve.samples(places)]

    return ExportTable(list(header), map(columns, _places(job, curve)), _dated(job, "x"))


def nodes(job: Job) -> ExportTable:
    points = job.document.curve.nodes
    parts = blocks(len(points), job.progress)
    return ExportTable(
        ["x", "y"], ([points.x[part], points.y[part]] for part in parts), _dated(job, "x")
    )


def coefficients(job: Job) -> ExportTable:
    """Each segment's knots and its a, b, c and d. On a log axis they describe the logarithms."""
    document, curve = job.document, active_curve(job.document)
    shape = curve.shape
    if document.has_log or _dated(job, "x"):
        logs = "The coefficients are those of the splined logarithms. " * document.has_log
        job.note(logs, curve.convention())

    def columns(part: slice) -> list[Column]:
        rows = (row for spline in shape.components for row in spline.rows[:, part])
        return [shape.knots[:-1][part], shape.knots[1:][part], *rows]

    header = list(document.curve.geometry.columns.coefficients)
    parts = blocks(len(shape.knots) - 1, job.progress)
    return ExportTable(header, map(columns, parts), _dated(job, "x0", "x1"))


def residuals(job: Job) -> ExportTable:
    """Every data point, whether or not the fit used it. On a path a residual is a distance."""
    from ...document.residuals import residuals

    document, data = job.document, job.document.curve.fit.data
    if not data:
        raise BattenError(
            "The curve has no data points, and so no residuals. Give ", Option("fit", "auto"), "."
        )
    found = residuals(document, document.solve(), data)
    fit = document.curve.geometry.columns.fitted
    columns: dict[str, Column] = {
        "x": data.x,
        "y": data.y,
        **{name: getattr(found.on_curve, coordinate) for coordinate, name in fit.items()},
        "residual": found.error,
        "used": found.used.astype(float),
    }
    parts = ([each[part] for each in columns.values()] for part in blocks(len(data), job.progress))
    return ExportTable(list(columns), parts, _dated(job, "x", "fit_x"))


def features(job: Job) -> ExportTable:
    """Each minimum, maximum and inflection, in order along the curve."""
    document = job.document
    rows = find_features(document, document.solve())
    if document.has_log and any(row.kind == "inflection" for row in rows):
        job.note("The inflections are those of the curve as it is drawn on its log axes.")
    if not rows:
        job.note("The curve has no minimum, maximum or inflection between its ends.")
    return _of_rows(["kind", "x", "y"], [(r.kind, r.x, r.y) for r in rows], _dated(job, "x"))


def read_back(job: Job) -> ExportTable:
    """Every x at which the curve has each of the y given."""
    document, options = job.document, job.options
    if not options.at_y:
        raise BattenError("Give the y to read back in ", Option("at_y"), ", such as 1, 2.5.")
    readings = look_up(document, CachedShape(document.solve()), "y", options.at_y)
    rows = [(each.given, each.found, each.remark) for each in readings]
    return _of_rows(["y", "x", "note"], rows, _dated(job, "x"))


def overlays(job: Job) -> ExportTable:
    """The active curve, then each overlay at the same places."""
    document, curve = job.document, active_curve(job.document)
    overlays = compared(document).overlays

    def columns(places: Floats) -> list[Column]:
        s, found = curve.splined(places), curve.values(places)
        for overlay in overlays:
            values = curve.overlay_values(overlay, s)
            found += [axis.true(v) for axis, v in zip(curve.value_axes, values, strict=True)]
        return [places, *found]

    header = [curve.shape.variable, *curve.shape.coordinates]
    header += [overlay.name + suffix for overlay in overlays for suffix in curve.suffixes]
    dates = _dated(job, "x", *(f"{overlay.name} x" for overlay in overlays))
    return ExportTable(header, map(columns, _places(job, curve)), dates)


def compare(job: Job) -> ExportTable:
    columns, notes = comparison_table(job.document, job.progress)
    for note in notes:
        job.note(note)
    dates = ("at",) if job.document.parameter_axis.is_date else ()
    return ExportTable(list(columns), [list(columns.values())], dates)


BUILDERS: dict[str, Callable[[Job], ExportTable]] = {
    build.__name__.replace("_", "-"): build
    for build in (samples, nodes, coefficients, residuals, features, read_back, overlays, compare)
}


def header_of(document: Document, table: str, progress: Progress) -> list[str]:
    return BUILDERS[table](Job(document, ExportOptions(at_y=(1.0,)), progress)).header


def _places(job: Job, curve: TrueCurve) -> Iterable[Floats]:
    search = 0.0 if job.options.max_error is None else 0.8
    places = sample_places(curve, job.options, job.stage(0, search).progress)
    if job.options.max_error is not None:
        job.notices.extend(map(Notice, lookup_errors(job, curve, places.take(slice(None)))))
    yield from map(places.take, blocks(places.total, job.stage(search, 1).progress))


def _of_rows(header: list[str], rows: list[Any], dates: tuple[str, ...]) -> ExportTable:
    """A short table, from rows of texts and numbers."""
    columns = zip(*rows, strict=True)
    block: list[Column] = [list(c) if isinstance(c[0], str) else np.array(c) for c in columns]
    return ExportTable(header, [block] if rows else [], dates)


def _dated(job: Job, *columns: str) -> tuple[str, ...]:
    """These columns of x if that axis holds dates, and otherwise none."""
    return columns if job.document.x_axis.is_date else ()
