"""Fitting, smoothing and simplifying a document's active curve."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...document.edits import change_curve
from ...document.model import Document
from ...errors import BattenError
from ...numerals import counted, rounded
from ...progress import Progress, silent, stage
from .data import FitData
from .goals import Automatic, Goal, NodeCount, Smooth, Tolerance
from .graphs.data import GraphData
from .paths.data import PathData
from .residuals import Residuals, residuals
from .simplification import simplified

_MOST_NAMED = 3  # outliers, in a summary


class Fitted(NamedTuple):
    """The new document, some sentences about it, and the λ that was used if it was smoothed."""

    document: Document
    summary: str
    lam: float | None = None


@np.errstate(all="ignore")  # a trial that overflows scores NaN and is dropped
def fit_curve(document: Document, goal: Goal, progress: Progress = silent) -> Fitted:
    """Fits the active curve to its data, or to its nodes, which then become its data.

    The curve remembers the goal, and its outliers are marked afresh.
    """
    curve, progress = document.curve, _monotone(progress)
    document = change_curve(document, data=curve.points_to_fit, goal=goal.spelling, freedom=0)
    document = _with_outliers_marked(document, stage(progress, 0, 0.1))
    data, report = _fit_data(document), stage(progress, 0.1, 0.6 if curve.keep_limits else 1)
    unlimited = replace(data, document=change_curve(document, keep_limits=False))
    free, lam = _meet(unlimited, goal, report)
    fitted, cost = change_curve(free, keep_limits=curve.keep_limits), ""
    if curve.keep_limits and not data.keeps_limits(free):
        fitted, lam = _meet(data, Smooth(lam) if lam else goal, stage(progress, 0.6, 1))
        cost = (
            f" Without its limits it would have {counted(len(free.curve.nodes), 'node')} "
            f"and an RMS error of {rounded(_residuals(free).rms, 3)}."
        )
    progress(1.0)
    points, nodes = counted(len(data.points), "point"), counted(len(fitted.curve.nodes), "node")
    if len(data.points) < len(curve.points_to_fit):
        points = f"{len(data.points):,} of {len(curve.points_to_fit):,} points"
    done = f"Fitted {points}" if lam is None else f"Smoothed {points} (λ = {rounded(lam, 3)})"
    opened = curve.rules.periodic and not fitted.curve.rules.periodic
    note = "; the ends are too far apart to stay periodic" if opened else ""
    summary = f"{done} with {nodes}: {_residuals(fitted).in_words()}{note}.{cost}"
    return Fitted(fitted, f"{summary} {outliers_in_words(fitted)}".strip(), lam)


@np.errstate(all="ignore")
def simplify_curve(document: Document, goal: Tolerance, progress: Progress = silent) -> Fitted:
    """Fewer nodes for the active curve, within the tolerance of it everywhere."""
    found = simplified(_fit_data(document), goal, _monotone(progress))
    progress(1.0)
    before = counted(len(document.curve.nodes), "node")
    if not found:
        return Fitted(document, f"Kept all {before}: no fewer were found that stay within {goal}.")
    fitted, samples = found
    errors = residuals(fitted, fitted.solve(), samples.points).in_words()
    return Fitted(fitted, f"Simplified {before} to {len(fitted.curve.nodes):,}: {errors}.")


@np.errstate(all="ignore")
def smoothing_range(document: Document) -> tuple[float, float]:
    """The λ at a slider's two ends, from nearly interpolating to nearly straight."""
    low, high = _fit_data(document).lam_range()
    return float(low.clip(1e-307, 1e300)), float(high.clip(1e-300, 1e307))


def outliers_in_words(document: Document) -> str:
    """A sentence on the active curve's marked outliers, or nothing if it has none."""
    curve, text = document.curve, document.x_axis.short_text
    x, marked = curve.points_to_fit.x, curve.points_to_fit.flags("outlier")
    if not marked.any():
        return ""
    sound, x, count = x[curve.used & ~marked], np.sort(x[marked]), int(marked.sum())
    low, high, places = sound.min(initial=np.inf), sound.max(initial=-np.inf), []
    if curve.is_graph and np.count_nonzero(x < low) > _MOST_NAMED:
        places.append(f"the junk below x = {text(low)}")
        x = x[x >= low]
    if curve.is_graph and np.count_nonzero(x > high) > _MOST_NAMED:
        places.append(f"the junk above x = {text(high)}")
        x = x[x <= high]
    if len(x):
        others = " and others" if len(x) > _MOST_NAMED else ""
        places.append(f"x = {', '.join(map(text, x[:_MOST_NAMED]))}{others}")
    if curve.robust:
        return f"Left out {counted(count, 'outlier')} ({'; '.join(places)})."
    suspects = (
        "1 point looks like an outlier" if count == 1 else f"{count:,} points look like outliers"
    )
    return f"{suspects} ({'; '.join(places)}), which a robust fit would leave out."


def _meet(data: FitData, goal: Goal, progress: Progress) -> tuple[Document, float | None]:
    """The fitted document, and its λ if it was smoothed."""
    if isinstance(goal, Smooth):
        fitted, found = data.smoothed(goal, progress)
        return change_curve(fitted, freedom=max(round(found.freedom), 1)), found.lam
    if isinstance(goal, Tolerance):
        return data.within(goal, progress), None
    if isinstance(goal, NodeCount):
        return data.with_count(goal, progress), None
    return data.automatic(progress) if isinstance(goal, Automatic) else data.refitted(), None


def _with_outliers_marked(document: Document, progress: Progress) -> Document:
    curve = document.curve
    unmarked = change_curve(document, data=curve.points_to_fit.flagged("outlier", False))
    points, candidates = unmarked.curve.points_to_fit, unmarked.curve.used
    if len(points) >= 2 > np.count_nonzero(candidates):
        raise BattenError(
            f"Only {np.count_nonzero(candidates)} of the {len(points):,} points would be fitted. "
            "Widen the range of x, or take some points back."
        )
    outliers = np.zeros(len(points), bool)
    outliers[candidates] = _fit_data(unmarked).outliers(curve.robust, progress)
    outliers &= ~points.flags("trusted")
    return change_curve(document, data=points.flagged("outlier", outliers))


def _fit_data(document: Document) -> FitData:
    points = document.curve.points_to_fit.take(document.curve.used)
    return GraphData(document, points) if document.curve.is_graph else PathData(document, points)


def _residuals(fitted: Document) -> Residuals:
    return residuals(fitted, fitted.solve(), fitted.curve.points_to_fit)


def _monotone(progress: Progress) -> Progress:
    """A report that starts now and never goes back, though a stage may be tried again."""
    furthest = 0.0

    def report(fraction: float) -> None:
        nonlocal furthest
        furthest = max(furthest, fraction)
        progress(furthest)

    report(0.0)
    return report
