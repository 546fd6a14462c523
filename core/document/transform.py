"""Moving, scaling and mirroring nodes by numbers."""

import numpy as np

from ..arrays import Floats, Indices
from ..errors import BattenError
from ..spline.ends import End
from ..spline.path import PARAMETERS
from .axis import Axis
from .edits import with_derivatives
from .model import Curve, Document
from .node_edits import Edited, place_nodes


def transform_nodes(
    document: Document, nodes: Indices, shift: complex, scale: complex, centre: complex
) -> Edited:
    """Scales nodes about a centre, then shifts them, in splined values. −1 mirrors.

    The real parts are for x and the imaginary ones for y. Pinned slopes and end values follow.
    """
    if scale.real == 0 or scale.imag == 0:
        raise BattenError("A scale of 0 would flatten the nodes. Give another factor.")
    curve = document.curve
    x = _transformed(document.x_axis, curve.nodes.x[nodes], shift.real, scale.real, centre.real)
    y = _transformed(document.y_axis, curve.nodes.y[nodes], shift.imag, scale.imag, centre.imag)
    if scale != 1 + 1j:
        document = document.with_curve(_with_scaled_slopes(curve, nodes, scale))
    return place_nodes(document, nodes, x, y)


def _transformed(axis: Axis, values: Floats, shift: float, scale: float, centre: float) -> Floats:
    if (scale, shift) == (1, 0):
        return values  # not even a logarithm's rounding
    with np.errstate(all="ignore"):
        return axis.true(axis.splined(values) * scale + (centre * (1 - scale) + shift))


def _with_scaled_slopes(curve: Curve, nodes: Indices, scale: complex) -> Curve:
    def scaled(end: End) -> End:
        if not end.values:
            return end
        old = curve.shape_type.tangent(end.values)
        new = complex(old.real * scale.real, old.imag * scale.imag)
        stretch = scale.real  # of the parameter, which on a path follows the rule that sets it
        if not curve.is_graph:
            stretch = (abs(new) / abs(old)) ** PARAMETERS[curve.parameter] if old else 1.0
        for _ in range(1 if end.kind == "slope" else 2):
            new /= stretch
        if not np.isfinite(new):
            raise BattenError("That scale would make a slope overflow. Give another factor.")
        return End(end.kind, (new.real, new.imag)[-curve.dimensions :])

    last = len(curve.nodes) - 1
    curve = with_derivatives(curve, scaled, set(np.intersect1d(nodes, [0, last, *curve.pins])))
    if curve.is_graph and scale.real < 0 and len(nodes) > last:
        return curve.with_known_ends(*curve.known_ends[::-1])
    return curve
