"""The edits that fit or simplify the active curve, and what they tell the user."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import BattenError
from ...notices import Notice, Option
from ...numerals import counted, joined_to_unit, listed, rounded
from ...progress import Progress, monotone, silent, stage
from ...splines.axes import Axes
from ...splines.fitting.doubts import spans_decades
from ...splines.fitting.fit import FitResult, fit_points, lam_range, simplified
from ...splines.fitting.fitter import FittedCurve
from ...splines.fitting.goals import Goal, Tolerance
from ...splines.fitting.requirements import FitRequirements, GraphRequirements, PathRequirements
from ...splines.interpolation.ends import NATURAL
from ...splines.points import NO_POINTS
from ..curve import Curve
from ..model import Document
from .lengths import length_unit

_MOST_NAMED = 3  # outliers, in a summary


class Fitted(NamedTuple):
    """The new document, some sentences about it, and the λ that was used if it was smoothed."""

    document: Document
    summary: str
    lam: float | None = None
    warnings: tuple[Notice, ...] = ()  # what its check found wrong, and hints such as a log axis


def fit_curve(
    document: Document, goal: Goal, progress: Progress = silent, with_band: bool = True
) -> Fitted:
    """Fits the active curve to its data, or to its nodes, which then become its data.

    The curve remembers the goal, and its outliers are marked afresh.
    """
    curve, report = document.curve, monotone(progress)
    data = curve.points_to_fit.flagged("outlier", False)
    chosen = data.flagged("used", curve.with_fit(data=data).used)
    result = fit_points(chosen, goal, _requirements(document), stage(report, 0, 0.9))
    band, why_no_band = None, ""
    try:
        band = result.band(stage(report, 0.9, 1)) if with_band else None
    except BattenError as error:
        why_no_band = str(error)
    report(1.0)
    fitted = document.with_curve(
        _holding(curve, result.curve).with_fit(
            data=curve.points_to_fit.flagged("outlier", result.outliers),
            goal=goal.spelling,
            freedom=result.curve.freedom,
            band=band,
            why_no_band=why_no_band,
            true_inverse=NO_POINTS,
        )
    )
    summary = f"{_summary(result, document)} {outliers_in_words(fitted)}".strip()
    notices = result.warnings
    if not notices and curve.is_graph and spans_decades(data.x, Axes(*document.axes.values())):
        notices = (
            Notice(
                "x spans several powers of ten, so the fit may do better with ",
                Option("log", "x"),
                ".",
            ),
        )
    return Fitted(fitted, summary, result.curve.lam, notices)


def simplify_curve(document: Document, goal: Tolerance, progress: Progress = silent) -> Fitted:
    """Fewer nodes for the active curve, within the tolerance of it everywhere."""
    curve, report = document.curve, monotone(progress)
    result = simplified(
        document.solve(), len(curve.nodes) - 1, goal, _requirements(document), report
    )
    report(1.0)
    before = counted(len(curve.nodes), "node")
    if not result:
        return Fitted(document, f"Kept all {before}: no fewer were found that stay within {goal}.")
    errors = result.residuals.in_words(unit=_error_unit(document))
    summary = f"Simplified {before} to {len(result.curve.nodes):,}: {errors}."
    return Fitted(document.with_curve(_holding(curve, result.curve)), summary)


def smoothing_range(document: Document) -> tuple[float, float]:
    """The λ at a slider's two ends, from nearly interpolating to nearly straight."""
    curve = document.curve
    return lam_range(curve.points_to_fit.take(curve.used), _requirements(document))


def outliers_in_words(document: Document) -> str:
    """Where the active curve's marked outliers lie, or nothing if it has none."""
    curve, axis = document.curve, document.x_axis
    x, marked = curve.points_to_fit.x, curve.points_to_fit.flags("outlier")
    if not marked.any():
        return ""
    sound, x, count = x[curve.used & ~marked], np.sort(x[marked]), int(marked.sum())
    low, high, groups = sound.min(initial=np.inf), sound.max(initial=-np.inf), []
    for side, edge, sign in (("below", low, -1), ("above", high, 1)):
        beyond = sign * x > sign * edge
        if curve.is_graph and np.count_nonzero(beyond) > _MOST_NAMED:
            groups.append((int(beyond.sum()), f"{side} x = {axis.with_unit(edge)}"))
            x = x[~beyond]
    if len(x):
        *first, last = x[:_MOST_NAMED]
        places = [*map(axis.short_text, first), axis.with_unit(last)]
        groups.append((len(x), f"at x = {listed(places + ['elsewhere'] * (len(x) > _MOST_NAMED))}"))
    where = f", {groups[0][1]}"
    if len(groups) > 1:
        where = f": {', and '.join(f'{size:,} {place}' for size, place in groups)}"
    if curve.fit.robust:
        return f"Left out {counted(count, 'outlier')}{where}."
    if count == 1:
        return f"1 point looks like an outlier{where}. The fit still uses it."
    return f"{count:,} points look like outliers{where}. The fit still uses them."


def _error_unit(document: Document) -> str:
    """The unit of a fit's errors: that of y, or for a path, that of a length."""
    if document.curve.is_graph:
        return document.y_axis.unit
    return "" if document.has_log else length_unit(document)


def _requirements(document: Document) -> FitRequirements:
    curve, axes = document.curve, Axes(document.x_axis, document.y_axis)
    limits = curve.applicable_limits if curve.keep_limits else ()
    shared = FitRequirements(
        axes=axes,
        limits=limits,
        start=curve.fit.start,
        end=curve.fit.end,
        through=curve.fit.through,
        periodic=curve.rules.periodic,
        robust=curve.fit.robust,
        absolute_sigma=curve.fit.absolute_sigma,
    )
    if curve.is_graph:
        return GraphRequirements(**vars(shared), nodes=curve.nodes)
    corners = curve.nodes.take(np.array([i for i, p in curve.pins.items() if p.is_corner], np.intp))
    return PathRequirements(**vars(shared), parameter=curve.path.parameter, corners=corners)


def _holding(curve: Curve, fitted: FittedCurve) -> Curve:
    """The curve with the fit's nodes and rules in place of its own."""
    rules = fitted.rules
    start, end = (NATURAL, NATURAL) if curve.closed else (rules.start, rules.end)
    curve = curve.with_nodes(fitted.nodes)
    if curve.geometry is curve.path:
        curve = curve.with_geometry(replace(curve.path, parameter=fitted.parameter))
    return replace(curve, method="spline", least="bending", start=start, end=end, pins=rules.pins)


def _summary(result: FitResult, document: Document) -> str:
    curve, used, before = result.curve, result.residuals.used, document.curve
    points = counted(len(used), "point")
    if not used.all():
        points = f"{np.count_nonzero(used):,} of {points}"
    done = f"Fitted {points}"
    if curve.freedom:
        amount = "varying along x" if curve.lam is None else f"λ = {rounded(curve.lam, 3)}"
        done = f"Smoothed {points} (amount {amount})"
    errors = result.residuals.in_words(unit=_error_unit(document))
    text = f"{done} with {counted(len(curve.nodes), 'node')}: {errors}"
    if curve.parameter != before.path.parameter and not before.is_graph:
        text += (
            ". As x and y are different quantities, each counts in proportion to its range, and "
            "the spacing is now even"
        )
    if before.rules.periodic and not curve.rules.periodic:
        text += ". The first and last points are too far apart in y for the ends to stay periodic"
    if free := result.unlimited:
        text += f". Without its limits it would have {counted(len(free.curve.nodes), 'node')} "
        rms = joined_to_unit(rounded(free.residuals.rms, 3), _error_unit(document))
        text += f"and an RMS error of {rms}"
    return f"{text}."
