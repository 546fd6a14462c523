"""Choosing which of the active curve's data points a fit follows."""

import numpy as np

from ...arrays import Indices, Mask
from ...errors import BattenError
from ..model import Document
from .edits import change_fit


def leave_out(document: Document, points: Indices | Mask) -> Document:
    return _with_flags(document, points, used=False, outlier=False, trusted=False)


def take_back(document: Document, points: Indices | Mask) -> Document:
    """Has the fit use these points again. Outliers among them are trusted from now on."""
    marked = np.zeros(len(document.curve.points_to_fit), bool)
    marked[points] = document.curve.points_to_fit.flags("outlier")[points]
    document = _with_flags(document, points, used=True)
    return _with_flags(document, marked, outlier=False, trusted=True)


def set_range_edge(document: Document, edge: int, x: float | None) -> Document:
    """Sets the start (`edge` 0) or the end (1) of the fit's range of x. None leaves it open."""
    curve = document.curve
    if not curve.is_graph:
        raise BattenError(f"Only a graph is fitted over a range of x, and this is a {curve.kind}.")
    low, high = curve.fit.x_range
    at = (-np.inf, np.inf)[edge] if x is None else x
    low, high = (low, at) if edge else (at, high)
    if not low < high:
        start, end = map(document.x_axis.short_text, (low, high))
        raise BattenError(f"The range of x would run from {start} to {end}. Make it end higher.")
    return change_fit(document, data=curve.points_to_fit, x_range=(low, high))


def remove_data(document: Document) -> Document:
    return document.with_curve(document.curve.without_data())


def _with_flags(document: Document, points: Indices | Mask, **values: bool) -> Document:
    data = document.curve.points_to_fit
    for name, value in values.items():
        flags = data.flags(name).copy()
        flags[points] = value
        data = data.flagged(name, flags)
    return change_fit(document, data=data)
