"""How far points lie from a document's active curve."""

from ..splines.axes import Axes
from ..splines.fitting.goals import parse_goal
from ..splines.fitting.misses import Miss, find_misses
from ..splines.fitting.residuals import Residuals, point_residuals, unknown_count
from ..splines.points import Points
from ..splines.shapes.path import Shape
from .model import Document


def residuals(document: Document, shape: Shape, points: Points) -> Residuals:
    """Those from the curve's solved shape. Of its own data, only the points in use are counted."""
    curve, axes = document.curve, Axes(document.x_axis, document.y_axis)
    unknowns = unknown_count(curve.segment_count, curve.rules.periodic, curve.fit.freedom)
    used = curve.used if points is curve.fit.data else None
    return point_residuals(shape, points, axes, used, unknowns)


def missed_stretches(document: Document, found: Residuals) -> list[Miss]:
    """Where a fitted curve misses its data, which have these residuals, by more than the noise."""
    curve = document.curve
    if not (curve.fit.goal and curve.fit.data):
        return []
    axes, goal = Axes(document.x_axis, document.y_axis), parse_goal(curve.fit.goal)
    return find_misses(curve.fit.data, found, axes, goal, curve.is_graph)
