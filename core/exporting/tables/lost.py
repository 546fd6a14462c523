"""What a table of nodes loses of its curve, and how far off the nodes alone would be."""

import numpy as np

from ...document.curve import GEOMETRIES, Curve
from ...document.model import Document
from ...errors import BattenError
from ...notices import Level, Notice, Option
from ...numerals import listed
from ...splines.interpolation.ends import NATURAL
from ..accuracy import bound
from ..true_curve import active_curve

_PROBES = 2_000_000
_UNSEEN = 1e-9  # of the range of the nodes


def lost_with_nodes(document: Document) -> list[Notice]:
    """A warning, unless the natural spline through the nodes is all there is to the curve."""
    curve = document.curve
    features = {
        "ends": curve.has_ends and {curve.start, curve.end} != {NATURAL},
        "closure": curve.closed,
        "method": curve.method != "spline",
        "pinned slopes": any(not pin.is_corner for pin in curve.pins.values()),
        "corners": any(pin.is_corner for pin in curve.pins.values()),
        "limits": curve.applicable_limits,
        "straight segments": curve.straight,
        "least jerk": curve.least != "bending",
        "parameter": not curve.is_graph and curve.path.parameter != "chord",
        "log axes": document.has_log,
    }
    if not (lost := [name for name, has in features.items() if has]) or not curve.solvable:
        return []
    return [
        Notice(
            f"A table of nodes loses the curve's {listed(lost)}.{_how_far(document)} ",
            "To keep the curve, export ",
            Option("table", "coefficients"),
            " or a .json file, or to open it again, a .batten document.",
            level=Level.WARNING,
        )
    ]


def _how_far(document: Document) -> str:
    """A sentence on the largest gap between a graph and the natural spline through its nodes."""
    nodes = document.curve.nodes
    if not document.curve.is_graph:
        return ""
    try:
        own, plain = active_curve(document), Document((Curve(nodes, GEOMETRIES["graph"]),)).solve()
    except BattenError:  # the nodes can be written even where the curve cannot be had
        return ""
    shares = np.linspace(0, 1, int(np.clip(_PROBES // len(nodes), 4, 65)))[1:-1, None]
    x = (nodes.x[:-1] + shares * np.diff(nodes.x)).ravel()
    gap = float(np.abs(own.values(x)[0] - plain(x)).max())
    if not gap > _UNSEEN * np.ptp(nodes.y):
        return ""
    return f" Opened again, it would be up to {bound(own, gap)} off."
