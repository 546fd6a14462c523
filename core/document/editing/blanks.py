"""Making x logarithmic where a graph has blanks: points at x = 0, which have no logarithm."""

from dataclasses import replace

import numpy as np

from ...numerals import counted
from ...splines.axes import Axis
from ...splines.points import Points
from ..curve import Curve
from ..model import Document
from .edits import set_axis, with_ends_in_order


def set_axis_without_blanks(document: Document, which: str, axis: Axis) -> Document:
    """Replaces the "x" or the "y" axis. For a logarithmic x, every graph's blanks are removed."""
    if which == "x" and axis.is_log:
        curves = tuple(_without_blanks(document, curve) for curve in document.curves)
        document = replace(document, curves=curves)
    return set_axis(document, which, axis)


def make_x_logarithmic(document: Document) -> Document:
    return set_axis_without_blanks(document, "x", replace(document.x_axis, scale="log"))


def blanks_notice(before: Document, after: Document) -> str:
    """What to tell the user if an edit has set blanks aside, or else an empty text."""
    count = sum(map(_blank_count, before.curves)) - sum(map(_blank_count, after.curves))
    return set_aside(count) if count > 0 else ""


def set_aside(count: int) -> str:
    were = "was" if count == 1 else "were"
    return f"{counted(count, 'point')} at x = 0 {were} set aside, as a logarithmic axis has no 0."


def _blank_count(curve: Curve) -> int:
    return int((curve.points_to_fit.x == 0).sum())


def _without_blanks(document: Document, curve: Curve) -> Curve:
    """The curve as it is, unless it is a graph that starts at 0 and has two other x."""
    nodes, data = curve.nodes, curve.points_to_fit
    others = data.x[data.x != 0]
    if not (curve.is_graph and curve.solvable and min(nodes.x[0], data.x.min()) == 0):
        return curve
    if not len(others) or others.min() == others.max():
        return curve
    if curve.fit.data:
        curve = curve.with_fit(data=data.take(data.x != 0))
    if nodes.x[0] == 0 and others.min() < nodes.x[1]:  # a fit's first node moves to the first data
        first = others.min()
        height = document.y_axis.true(document.ordinary(curve)(first))
        moved = Points(np.append(first, nodes.x[1:]), np.append(height, nodes.y[1:]))
        curve = replace(curve, nodes=moved)
    elif nodes.x[0] == 0:
        curve = curve.reordered(np.arange(1, len(nodes)))
    if curve.fit.x_range[0] <= 0:
        curve = curve.with_fit(x_range=(-np.inf, curve.fit.x_range[1]))
    return with_ends_in_order(curve)
