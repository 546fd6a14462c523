"""Fitting a curve to itself: to samples of it first, and then checked between them."""

import numpy as np

from ...document.model import Document
from ...errors import BattenError
from ...progress import Progress, stage
from .data import FitData, subdivided
from .goals import Tolerance

_FEWEST_SAMPLES, _MOST_SAMPLES = 800, 400_000  # between these, a segment has eight
_MARGIN = 0.97  # of the tolerance: the aim at the samples, which leaves room between them


def simplified(
    data: FitData, goal: Tolerance, progress: Progress
) -> tuple[Document, FitData] | None:
    """The document on fewer nodes if any are found, and the samples that it was checked on."""
    knots, margin = data.document.solve().knots, _MARGIN
    segments = len(knots) - 1
    each = int(np.clip(_MOST_SAMPLES // segments, 2, max(8, _FEWEST_SAMPLES // segments)))
    for attempt in range(4):
        aim = Tolerance(margin * goal.tolerance, goal.relative)
        report = stage(progress, 1 - 0.2**attempt, 1 - 0.2 ** (attempt + 1))
        try:
            fitted = data.sampled(subdivided(knots, each)).within(aim, report)
        except BattenError:  # the tolerance is lost in rounding
            break
        if len(fitted.curve.nodes) >= len(data.document.curve.nodes):
            break
        finer = data.sampled(subdivided(knots, 4 * each))
        ratios = np.append(
            finer.errors(fitted) / finer.allowed(goal), finer.excess_between(fitted, goal)
        )
        excess = 1.005 * np.nan_to_num(ratios).max()  # a peak between samples is a little higher
        if excess <= 1:
            return fitted, finer
        margin, each = margin * max(_MARGIN / excess, 0.7), 2 * each
    return None
