"""How a document's active curve stands to its points: residuals, misses, and its band."""

from ..errors import BattenError
from ..splines.axes import Axes
from ..splines.fitting.band import Band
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


def band_of(document: Document) -> Band:
    """The band of the active curve's fit. Raises `BattenError` with the reason if it has none."""
    curve, band = document.curve, document.curve.fit.band
    if band and curve.is_graph and band.logs == document.logs:
        return band
    if band:
        raise BattenError(
            "The axes or the kind of curve have changed since the band was worked out. Fit again."
        )
    advice = "Fit it again to get one." if curve.fit.goal else "Only a fit has one."
    raise BattenError(curve.fit.why_no_band or f"The curve has no confidence band. {advice}")
