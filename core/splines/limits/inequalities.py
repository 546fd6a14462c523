"""Limits as linear inequalities on the Bézier control values of cubic pieces.

A polynomial lies between the least and the greatest of its control values, so bounds on those
hold between the knots too. They ask a little more than the limit does: a quarter as much with
each halving of the pieces.

`cubics` holds a, b, c and d along its first axis. They are linear in some unknowns, which run
along its last axis: (4, pieces, unknowns).
"""

import math
from collections.abc import Mapping

import numpy as np

from ...arrays import Floats
from ...numerics.quadratic import Constraints, stacked
from .limit import derivative_bounds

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


def bounding_values(cubics: Floats, h: Floats, derivative: int) -> Floats:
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


def limit_constraints(
    cubics: Floats, h: Floats, limits: Mapping[str, float], size: float = 1.0, parts: int = 4
) -> Constraints:
    """Rows that make a curve with continuous S″ keep the limits, which are in splined values.

    `size` is about the range of S, and scales the rows. Each piece is bounded in so many `parts`.
    The radius and `no_overshoot` are left out, since the one is not linear and the other needs
    the nodes.
    """
    count = cubics.shape[-1]
    found = [Constraints(np.empty((0, count)), np.empty(0), np.empty(0))]
    for k, (low, high) in derivative_bounds(limits).items():
        split = parts if k < 2 else 1  # the control values of S″ and S‴ are values
        widths = np.repeat(h / split, split)
        starts = widths * np.tile(np.arange(split), len(h))
        unit = size / h.sum() ** k * len(h) ** max(k - 1, 0)
        matrix = bounding_values(shifted(cubics.repeat(split, axis=1), starts), widths, k) / unit
        each = np.ones(len(matrix))
        found.append(Constraints(matrix, each * (low / unit), each * (high / unit)))
    return stacked(found)
