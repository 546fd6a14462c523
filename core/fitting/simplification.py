"""Fitting a curve to itself: to samples of it first, and then checked between them."""

import numpy as np

from ..document.model import Document
from ..errors import BattenError
from ..progress import Progress, stage
from .data import FitData, subdivided
from .goals import Tolerance


def simplified(
    data: FitData, goal: Tolerance, progress: Progress
) -> tuple[Document, FitData] | None:
    """The document on fewer nodes if any are found, and the samples that it was checked on."""
    knots, margin = data.document.solve().knots, 0.97
    each = int(np.clip(400_000 // (len(knots) - 1), 2, max(8, 800 // (len(knots) - 1))))
    for attempt in range(4):
        aim = Tolerance(margin * goal.tolerance, goal.relative)
        report = stage(progress, 1 - 0.2**attempt, 1 - 0.2 ** (attempt + 1))
        try:
            fitted = data.sampled(subdivided(knots, each)).within(aim, report)
        except BattenError:  # the tolerance is lost in rounding
            break
        if len(fitted.curve.nodes) >= len(data.document.curve.nodes):
            break
        close = data.sampled(subdivided(knots, 4 * each))
        ratios = np.append(
            close.errors(fitted) / close.allowed(goal), close.excess_between(fitted, goal)
        )
        excess = 1.005 * np.nan_to_num(ratios).max()  # a peak between samples is a little higher
        if excess <= 1:
            return fitted, close
        margin, each = margin * max(0.97 / excess, 0.7), 2 * each
    return None
