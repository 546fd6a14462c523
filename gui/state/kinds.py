"""What the panels and messages say and do differently for a graph and for a path: a row each."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from core.analysis.terms import meaning_of, word_for
from core.arrays import Floats
from core.document.curve import Curve
from core.document.model import Document
from core.splines.interpolation.rules import Slope
from core.splines.points import Points
from core.splines.shapes.path import Path
from core.splines.shapes.spline import Spline

BEYOND = {
    "cubic": "Keep curving",
    "linear": "Go straight",
    "constant": "Stay level",
    "nan": "Stop",
}
"""What the window calls each way in which a graph goes on beyond its end nodes."""


class Presentation(NamedTuple):
    click_adds_node: bool  # a click on the curve does, where otherwise it selects the segment
    joint_columns: Callable[[Document], dict[str, str]]  # the nodes' derivatives: title, meaning
    joint_rounding: Callable[[Floats], Floats]  # theirs, from the curve's `rounding_levels`
    ordered_x: Callable[[Points], Floats]  # those x whose spacing says how many digits they need
    readings: Callable[[Any, float], tuple[float, ...]]  # x, y and those two, at a parameter
    first_slope: Callable[[complex], Slope]  # of an end that is newly clamped, from its tangent
    on_merged: str = ""  # the reason to offer a fit, if there are more data points than nodes


_PRESENTATIONS = {
    Spline: Presentation(
        click_adds_node=False,
        joint_columns=lambda d: {word_for(d, k).capitalize(): meaning_of(d, k) for k in (1, 2)},
        joint_rounding=lambda levels: levels[1:3],
        ordered_x=lambda nodes: nodes.x,
        readings=lambda s, x: (x, s(x), s(x, 1), s(x, 2)),
        first_slope=lambda tangent: (0.0,),
        on_merged="Some x have several y. The curve passes through their means, "
        "and a fit would use every point.",
    ),
    Path: Presentation(
        click_adds_node=True,
        joint_columns=lambda d: {
            "Angle °": "The direction of travel",
            "Curvature": "1 over the radius, and positive in a left turn",
        },
        joint_rounding=lambda levels: levels[1:3] * [57.3, 1],  # a path's speed is about 1
        ordered_x=lambda nodes: nodes.x[:0],
        readings=lambda path, t: (
            path.x(t),
            path.y(t),
            np.angle(path.position(t, 1), True),
            path.curvature(t),
        ),
        first_slope=lambda tangent: Path.slope(complex(np.round(tangent, 4))),  # 0 has no direction
    ),
}


def presentation_of(curve: Curve) -> Presentation:
    return _PRESENTATIONS[curve.shape_type]
