"""Smoothing a graph, by a given amount or by one that is chosen and then checked."""

from dataclasses import replace

import numpy as np

from ....progress import Progress, stage
from ..basis import DesignMatrix
from ..fitter import FittedCurve
from ..goals import Smooth
from .gaps import calmed
from .grouped import GroupedData

_AGREEMENT = 0.6  # standard errors, as an RMS over the points


def smoothed_graph(groups: GroupedData, goal: Smooth, progress: Progress) -> FittedCurve:
    """With no λ given, cross-validation chooses one.

    One λ cannot suit a sharp feature and a long quiet run alike. So its spline is held against the
    estimate whose λ varies along x, and gives way to that one where the two plainly disagree.
    """
    checked = groups.estimate(stage(progress, 0, 0.5)) if goal.lam is None else None
    lam = 0.0 if checked and checked.exact else goal.lam
    found = groups.smoother().smoothed(lam, stage(progress, 0.5, 1))
    knots, bezier, terms = found.knots, found.bezier[0], found.terms
    lam, freedom = found.lam, found.freedom
    if checked and not checked.exact:
        x, best = groups.ascending()[0], checked.estimate
        values, errors = best.at(x)
        apart = DesignMatrix(x, knots).values(bezier) - values
        if np.mean(apart**2) > _AGREEMENT**2 * np.mean(errors**2):
            knots, bezier, terms = best.knots, best.bezier, (best.data, best.penalty)
            lam, freedom = None, best.total_freedom
    if conditions := groups.conditions():
        bezier = conditions.projected(knots, bezier, *terms)
    curve = groups.curve(*calmed(groups, knots, bezier) if goal.lam is None else (knots, bezier))
    return replace(curve, lam=lam, freedom=max(round(freedom), 1))
