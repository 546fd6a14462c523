"""What the panels and messages say and do differently for a graph and for a path: a row each."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Floats
from core.document.curve import Curve
from core.splines.interpolation.rules import Slope
from core.splines.points import Points
from core.splines.shapes.path import Path
from core.splines.shapes.spline import Spline


class Presentation(NamedTuple):
    canvas_share: float  # the canvas's height, in heights of a strip
    click_adds_node: bool  # a click on the curve does, where otherwise it selects the segment
    headline: str  # the title of the first measure, with a place for the measure's own
    joint_columns: dict[str, str]  # the titles and meanings of the derivatives at the nodes
    ordered_x: Callable[[Points], Floats]  # those x whose spacing says how many digits they need
    readings: Callable[[Any, float], dict[str, float]]  # of a shape at a parameter, by name
    first_slope: Callable[[complex], Slope]  # of an end that is newly clamped, from its tangent
    on_straight: str = ""  # the reason to offer least jerk, once a segment is made straight
    on_merged: str = ""  # the reason to offer a fit, if there are more data points than nodes


_PRESENTATIONS = {
    Spline: Presentation(
        canvas_share=3.4,
        click_adds_node=False,
        headline="Curvature integral {}",
        joint_columns={"S′": "The slope", "S″": "The second derivative"},
        ordered_x=lambda nodes: nodes.x,
        readings=lambda s, x: {"x": x, "S": s(x), "S′": s(x, 1), "S″": s(x, 2)},
        first_slope=lambda tangent: (0.0,),
        on_straight="Beside a straight segment S″ climbs steeply. "
        "For a motion, least jerk is gentler.",
        on_merged="Some x have several y. "
        "The curve passes through their means, and a fit uses all.",
    ),
    Path: Presentation(
        canvas_share=5.0,
        click_adds_node=True,
        headline="{}",
        joint_columns={"Angle °": "The direction of travel", "κ": "The signed curvature"},
        ordered_x=lambda nodes: nodes.x[:0],
        readings=lambda path, t: {"t": t, "x": path.x(t), "y": path.y(t), "κ": path.curvature(t)},
        first_slope=lambda tangent: Path.slope(complex(np.round(tangent, 4))),  # 0 has no direction
    ),
}


def presentation_of(curve: Curve) -> Presentation:
    return _PRESENTATIONS[curve.shape_type]
