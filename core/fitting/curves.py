"""Fitting, smoothing and simplifying a document's active curve."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..document.model import Document, Points
from ..numerals import counted, rounded
from ..progress import Progress, silent
from .data import FitData
from .goals import Goal, NodeCount, Tolerance
from .graphs.data import GraphData
from .paths.data import PathData
from .residuals import residuals
from .simplification import simplified


class Fitted(NamedTuple):
    """The new document, a sentence about it, and the λ that was used if it was smoothed."""

    document: Document
    summary: str
    lam: float | None = None


@np.errstate(all="ignore")  # a trial that overflows scores NaN and is dropped
def fit_curve(document: Document, goal: Goal, progress: Progress = silent) -> Fitted:
    """Fits the active curve to its data, or to its nodes, which then become its data."""
    curve, progress, lam = document.curve, _forwards(progress), None
    data = _fit_data(document.with_curve(replace(curve, data=curve.points_to_fit)))
    if isinstance(goal, Tolerance):
        fitted = data.within(goal, progress)
    elif isinstance(goal, NodeCount):
        fitted = data.with_count(goal, progress)
    else:
        fitted, lam = data.smoothed(goal)
    progress(1.0)
    points, nodes = counted(len(data.points), "point"), counted(len(fitted.curve.nodes), "node")
    done = f"Fitted {points}" if lam is None else f"Smoothed {points} (λ = {rounded(lam, 3)})"
    opened = curve.rules.periodic and not fitted.curve.rules.periodic
    note = "; the ends are too far apart to stay periodic" if opened else ""
    return Fitted(fitted, f"{done} with {nodes}: {_in_words(fitted, data.points)}{note}.", lam)


@np.errstate(all="ignore")
def simplify_curve(document: Document, goal: Tolerance, progress: Progress = silent) -> Fitted:
    """Fewer nodes for the active curve, within the tolerance of it everywhere."""
    found = simplified(_fit_data(document), goal, _forwards(progress))
    progress(1.0)
    before = counted(len(document.curve.nodes), "node")
    if not found:
        return Fitted(document, f"Kept all {before}: no fewer were found that stay within {goal}.")
    fitted, samples = found
    after = len(fitted.curve.nodes)
    return Fitted(fitted, f"Simplified {before} to {after:,}: {_in_words(fitted, samples.points)}.")


@np.errstate(all="ignore")
def smoothing_range(document: Document) -> tuple[float, float]:
    """The λ at a slider's two ends, from nearly interpolating to nearly straight."""
    low, high = _fit_data(document).lam_range()
    return float(low.clip(1e-307, 1e300)), float(high.clip(1e-300, 1e307))


def _fit_data(document: Document) -> FitData:
    curve = document.curve
    return (GraphData if curve.is_graph else PathData)(document, curve.points_to_fit)


def _forwards(progress: Progress) -> Progress:
    """A report that starts now and never goes back, though a stage may be tried again."""
    furthest = 0.0

    def report(fraction: float) -> None:
        nonlocal furthest
        furthest = max(furthest, fraction)
        progress(furthest)

    report(0.0)
    return report


def _in_words(fitted: Document, points: Points) -> str:
    found = residuals(fitted, fitted.solve(), points)
    return f"largest error {rounded(found.largest, 3)}, RMS error {rounded(found.rms, 3)}"
