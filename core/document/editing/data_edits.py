"""What the user tells a fit: which data points to follow, its ends, and its fixed points."""

import re

import numpy as np

from ...arrays import Indices, Mask
from ...errors import BattenError, quoted
from ...splines.interpolation.ends import PERIODIC, End
from ...splines.points import NO_POINTS, Points
from ..model import Document
from .edits import change_fit, set_kind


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


def give_end(document: Document, at_start: bool, end: End | None) -> Document:
    """Has every later fit heed this end condition. None lets it find its own, as periodic does."""
    if end and len(end.values) > document.curve.dimensions:
        raise BattenError("A graph's end takes one value. Two are for a path's x and y.")
    if end == PERIODIC:
        return change_fit(document, start=None, end=None)
    return change_fit(document, **{"start" if at_start else "end": end})


def parse_point(document: Document, text: str) -> tuple[float, float]:
    """A typed x and y, such as `0, 0`. With a space or semicolon between, 1,5 is a number."""
    plain = re.sub(r"\s+,", ", ", re.sub(r"^\((.*)\)$", r"\1", text.strip()))
    problem = BattenError(f"{quoted(text.strip())} is not a point. Type its x and y, as in 0,0.")
    for between in (";", ", ", None, ","):
        if len(parts := plain.split(between)) == 2:
            try:
                return document.x_axis.parse(parts[0]), document.y_axis.parse(parts[1])
            except BattenError as error:
                problem = error
    raise problem


def fix_points(document: Document, *points: tuple[float, float]) -> Document:
    """Has every later fit pass through these points too. On a graph each replaces any at its x."""
    if not points:
        return document
    through, graph = document.curve.fit.through, document.curve.is_graph
    kept = [
        (x, y)
        for x, y in zip(through.x.tolist(), through.y.tolist(), strict=True)
        if not any(x == new_x and (graph or y == new_y) for new_x, new_y in points)
    ]
    x, y = np.transpose([*kept, *dict.fromkeys(points)])
    document.x_axis.check(x)
    document.y_axis.check(y)
    return change_fit(document, through=Points(x, y))


def free_points(document: Document, which: Indices | slice = slice(None)) -> Document:
    """Lets go of some of the fixed points, or all."""
    through = document.curve.fit.through
    kept = np.ones(len(through), bool)
    kept[which] = False
    return change_fit(document, through=through.take(kept) or NO_POINTS)


def refittable_as(document: Document, kind: str) -> Document:
    """The curve as another kind, ready to be fitted again, whichever way its present nodes run."""
    curve = document.curve
    ends = curve.points_to_fit.take(np.argsort(curve.points_to_fit.x)[[0, -1]])
    return set_kind(document.with_curve(curve.with_nodes(Points(ends.x, ends.y))), kind)


def remove_data(document: Document) -> Document:
    return document.with_curve(document.curve.without_data())


def _with_flags(document: Document, points: Indices | Mask, **values: bool) -> Document:
    data = document.curve.points_to_fit
    for name, value in values.items():
        flags = data.flags(name).copy()
        flags[points] = value
        data = data.flagged(name, flags)
    return change_fit(document, data=data)
