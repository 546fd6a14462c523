"""The tables that can be exported, as a header and blocks of columns."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...analysis.bands import find_band, has_band, percentage, true_edges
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
from ..job import Job, blocks, distinct
from ..options import ExportOptions
from ..true_curve import TrueCurve, active_curve
from .lost import lost_with_nodes
from .places import sample_places

Column = Floats | list[str]

BAND_COLUMNS = ("low", "high", "point_low", "point_high")


class ExportTable(NamedTuple):
    header: list[str]
    blocks: Iterable[list[Column]]
    dates: tuple[str, ...] = ()  # the columns that hold Unix seconds
    of_curves: bool = False  # each column after the first is a curve's y, under that curve's name


def samples(job: Job) -> ExportTable:
    """A fit's bands are among the columns only if a level is given, or one of them is named."""
    document, curve, options = job.document, active_curve(job.document), job.options
    header, named = list(document.curve.geometry.columns.samples), set(options.columns)
    band = find_band(document)
    if named & set(BAND_COLUMNS) and isinstance(band, BattenError):
        raise band
    with_bands = named & set(BAND_COLUMNS) or (options.level and _check_band(job))

    def columns(places: Floats) -> list[Column]:
        kinds = ("curve", "points") if with_bands else ()
        with np.errstate(all="ignore"):
            edges = (row for of in kinds for row in true_edges(document, curve.splined(places), of))
            return [*curve.samples(places), *edges]

    header += BAND_COLUMNS if with_bands else ()
    return ExportTable(header, map(columns, _places(job, curve)), _dated(job, "x"))


def nodes(job: Job) -> ExportTable:
    points = job.document.curve.nodes
    job.notices.extend(lost_with_nodes(job.document))
    parts = blocks(len(points), job.progress)
    return ExportTable(
        ["x", "y"], ([points.x[part], points.y[part]] for part in parts), _dated(job, "x")
    )


def coefficients(job: Job) -> ExportTable:
    """Each segment's knots and its a, b, c and d. On a log axis they describe the logarithms."""
    document, curve = job.document, active_curve(job.document)
    shape = curve.shape
    if document.has_log or _dated(job, "x"):
        logs = (
            "On a logarithmic axis, the coefficients describe the logarithms of the values. "
            * document.has_log
        )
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
    header = ["kind", "x", "y"]
    if _is_fit(document):
        header += ["x_error", "y_error"]
        if _check_band(job):
            job.note(
                f"x_error and y_error are the ± of each extreme, at {percentage(document.level)}."
            )
    return _of_rows(header, [[getattr(r, key) for key in header] for r in rows], _dated(job, "x"))


def read_back(job: Job) -> ExportTable:
    """Every x at which the curve has each of the y given."""
    document, options = job.document, job.options
    if not options.at_y:
        raise BattenError("Give the y to read back in ", Option("at_y"), ", such as 1, 2.5.")
    readings = look_up(document, CachedShape(document.solve()), "y", options.at_y, options.mean_of)
    fields = {"y": "given", "x": "found"}
    if _is_fit(document):
        fields |= {"x_low": "low", "x_high": "high"}
        if _check_band(job):
            each = "one measurement" if options.mean_of == 1 else f"a mean of {options.mean_of}"
            job.note(f"The limits of x are at {percentage(document.level)}, for each y as {each}.")
    fields["note"] = "remark"
    rows = [[getattr(each, field) for field in fields.values()] for each in readings]
    return _of_rows(list(fields), rows, _dated(job, "x", "x_low", "x_high"))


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


def chosen_table(job: Job) -> ExportTable:
    """The table that the options ask for, of the active curve or of all that are visible."""
    if not job.options.all_curves:
        return BUILDERS[job.options.table](job)
    graphs = all(each.document.curve.is_graph for _, each in job.each_curve())
    return _side_by_side(job) if graphs and job.options.table == "samples" else _stacked(job)


def header_of(document: Document, table: str, all_curves: bool, progress: Progress) -> list[str]:
    """Every column that the table can have."""
    level = document.level if has_band(document) else None
    options = ExportOptions(table=table, all_curves=all_curves, at_y=(1.0,), level=level)
    return chosen_table(Job(document, options, progress)).header


def _side_by_side(job: Job) -> ExportTable:
    """x, and then each graph's y. Beyond its own nodes, a graph goes on as its Outside says."""
    names, jobs = zip(*job.each_curve(), strict=True)
    curves = [active_curve(each.document) for each in jobs]

    def columns(places: Floats) -> list[Column]:
        return [places, *(curve.values(places)[0] for curve in curves)]

    header = distinct(["x", *names])
    return ExportTable(header, map(columns, _places(job, *curves)), _dated(job, "x"), True)


def _stacked(job: Job) -> ExportTable:
    """Each curve's rows in turn, under a first column that names it. What it lacks is blank."""
    jobs = job.each_curve()
    if job.options.table == "residuals":
        jobs = [pair for pair in jobs if pair[1].document.curve.fit.data] or jobs
    tables = []
    for name, (_, each) in zip(distinct(name for name, _ in jobs), jobs, strict=True):
        with job.about(each) as own:
            tables.append((name, BUILDERS[job.options.table](own)))
    header = list(dict.fromkeys(key for _, table in tables for key in table.header))

    def rows() -> Iterator[list[Column]]:
        for name, table in tables:
            for block in table.blocks:
                columns, count = dict(zip(table.header, block, strict=True)), len(block[0])
                yield [[name] * count, *(columns.get(key, [""] * count) for key in header)]

    return ExportTable(["curve", *header], rows(), tables[0][1].dates)


def _places(job: Job, *curves: TrueCurve) -> Iterable[Floats]:
    search = 0.0 if job.options.max_error is None else 0.8
    places = sample_places(list(curves), job.options, job.stage(0, search).progress)
    if job.options.max_error is not None:
        jobs = [each for _, each in job.each_curve()] if job.options.all_curves else [job]
        rows = places.take(slice(None))
        for each, curve in zip(jobs, curves, strict=True):
            with job.about(each) as own:
                own.notices.extend(map(Notice, lookup_errors(own, curve, rows)))
    for part in blocks(places.total, job.stage(search, 1).progress):
        yield _as_written(job, curves[0], places.take(part))


def _as_written(job: Job, curve: TrueCurve, places: Floats) -> Floats:
    """A graph's x as the table rounds them, so that each row holds the curve at its own x.

    An x stays if it is not written, if the user listed it, if the curve has no value where it would
    go, or in a lookup table, whose error allows for its rounding. `--digits` only rounds the text.
    """
    to, options = job.options.rounding, job.options
    has_x = "x" in (options.columns or ["x"]) and "x" not in options.without
    is_plain = job.document.curve.is_graph and not curve.parameter_axis.is_date
    if not (to and has_x and is_plain) or options.max_error is not None:
        return places
    if options.at or not (options.guided or options.decimals is not None):
        return places
    written = to.written(places)
    if len(np.unique(written)) < len(np.unique(places)):
        job.note(to.repeats("x"))
    with np.errstate(all="ignore"):
        return np.where(np.isfinite(curve.values(written)[0]), written, places)


def _is_fit(document: Document) -> bool:
    return document.curve.is_graph and bool(document.curve.fit.goal)


def _check_band(job: Job) -> bool:
    """Whether the curve has a band. If not, the user is told why."""
    if isinstance(band := find_band(job.document), BattenError):
        job.note(band.notice)
    return not isinstance(band, BattenError)


def _of_rows(header: list[str], rows: list[Any], dates: tuple[str, ...]) -> ExportTable:
    """A short table, from rows of texts and numbers."""
    columns = zip(*rows, strict=True)
    block: list[Column] = [list(c) if isinstance(c[0], str) else np.array(c) for c in columns]
    return ExportTable(header, [block] if rows else [], dates)


def _dated(job: Job, *columns: str) -> tuple[str, ...]:
    """These columns of x if that axis holds dates, and otherwise none."""
    return columns if job.document.x_axis.is_date else ()
