"""Limits as linear rows, for interpolation and fits alike: bounds on Bézier control values.

A polynomial lies between the least and the greatest of its control values, so bounds on those
hold between the knots too. They ask a little more than the limit does: a quarter as much with
each halving of the pieces.

`cubics` holds a, b, c and d along its first axis. They are linear in some unknowns, which run
along its last axis: (4, pieces, unknowns).
"""

import math

import numpy as np

from ...arrays import Floats
from ...numerics.quadratic import Constraints

# Control value i of the k-th derivative on [0, 1], from the coefficient of t^p.
_CONTROL = [
    np.array(
        [
            [math.perm(p, k) * math.comb(i, p - k) / math.comb(3 - k, p - k) for p in range(k, 4)]
            for i in range(4 - k)
        ]
    )
    for k in range(4)
]


def control_values(cubics: Floats, h: Floats, derivative: int = 0) -> Floats:
    """The 4 − derivative control values, along the first axis, of pieces of widths h."""
    terms = cubics[derivative:].copy()
    for power in range(1, len(terms)):
        terms[power:] *= h[..., None]
    return (_CONTROL[derivative] @ terms.reshape(len(terms), -1)).reshape(terms.shape)


def _bounding_values(cubics: Floats, h: Floats, derivative: int) -> Floats:
    """The control values that bound a derivative of a run of pieces with continuous S″.

    They come in order, along the pieces' axis. Where two pieces join, S or S′ lies between the
    control values on either side, so it is left out.
    """
    values = control_values(cubics, h, derivative)
    if derivative == 3:
        return values[0]
    inner = np.moveaxis(values[1:-1] if derivative < 2 else values[1:], 0, -2)
    inner = inner.reshape(*h.shape[:-1], -1, values.shape[-1])
    last = [values[-1, ..., -1:, :]] if derivative < 2 else []
    return np.concatenate([values[0, ..., :1, :], inner, *last], axis=-2)


def shifted(cubics: Floats, u: Floats) -> Floats:
    """The same cubics, each written about the place u in it."""
    a, b, c, d = cubics
    u = u[..., None]
    du = d * u
    return np.array([a + u * (b + u * (c + du)), b + u * (2 * c + 3 * du), c + 3 * du, d])


def bound_rows(
    cubics: Floats, widths: Floats, known: Floats, k: int, bounds: Floats, size: Floats
) -> Constraints:
    """A block of rows for each segment, which keeps derivative k within that segment's `bounds`.

    A segment runs over t from 0 to 1 and is cut into pieces of these `widths`, so `cubics` has the
    shape (4, segments, pieces, unknowns + 1). The last unknown is the `known` one. Derivatives are
    by t, and the rows are divided by their usual `size`.
    """
    values = _bounding_values(cubics, widths, k) / size[:, None, None]
    lower, upper = (bounds / size)[..., None] - values[..., -1] * known[:, None]
    return Constraints(values[..., :-1], lower, upper)
