"""Many low-degree polynomials at once: rows of coefficients, lowest power first."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats

Rows = NDArray[Any]

FACTORIALS = (1, 1, 2, 6)
"""A cubic's k-th derivative at 0, over its k-th coefficient."""

_FACTORS = [np.array([math.perm(power, k) for power in range(4)], float) for k in range(4)]


class Bounds(NamedTuple):
    """Each polynomial's least and greatest value, or the places where it takes them."""

    low: Floats
    high: Floats


def horner(rows: Rows, u: Any) -> Rows:
    """The polynomials' values at u."""
    value = rows[-1] + 0 * u if len(rows) == 1 else rows[-1]
    for row in rows[-2::-1]:
        value = value * u + row
    return value


def differentiate(rows: Rows, times: int = 1) -> Rows:
    if not times:
        return rows
    factors = _FACTORS[times][times : len(rows)]
    return rows[times:] * factors.reshape(-1, *[1] * (rows.ndim - 1))


def stretched(rows: Rows, h: Floats) -> Rows:
    """The same polynomials in t = u/h, so that each runs from 0 to 1."""
    scaled = rows.copy()
    for power in range(1, len(rows)):
        scaled[power:] *= h
    return scaled


def turning_points(rows: Floats, h: Floats) -> Floats:
    """Four ascending u from 0 to h, between which each polynomial (cubic at most) is monotone.

    Where it turns less than twice, some of the four coincide.
    """
    u = np.zeros((4, len(h)))
    u[3] = h
    with np.errstate(all="ignore"):
        if len(rows) == 3:
            u[2] = -rows[1] / (2 * rows[2])
        elif len(rows) == 4:
            # The roots of b + 2c·t + 3d·t², scaled against overflow, without cancellation.
            terms = stretched(rows[1:], h)
            b, c, d = terms / np.maximum.reduce(np.abs(terms))
            q = -(c + np.copysign(np.sqrt(c * c - 3 * b * d), c))
            one, other = q / (3 * d) * h, b / q * h
            u[1], u[2] = np.fmin(one, other), np.fmax(one, other)
    u[1:3] = np.fmin(np.fmax(u[1:3], 0), h)  # NaN, for no root, becomes 0
    return u


def bounds(rows: Floats, h: Floats) -> Bounds:
    """The least and greatest value of each polynomial from 0 to h, in closed form."""
    if len(rows) <= 2:
        last = horner(rows, h)
        return Bounds(np.minimum(rows[0], last), np.maximum(rows[0], last))
    values = horner(rows, turning_points(rows, h))
    return Bounds(np.minimum.reduce(values), np.maximum.reduce(values))


def bound_places(rows: Floats, h: Floats) -> Bounds:
    """The u at which each polynomial is least and greatest."""
    u = turning_points(rows, h)
    values, each = horner(rows, u), np.arange(len(h))
    return Bounds(u[values.argmin(axis=0), each], u[values.argmax(axis=0), each])


def integrals(rows: Floats, h: Floats) -> Floats:
    """The integral of each polynomial from 0 to h."""
    return horner(rows / np.arange(1.0, len(rows) + 1)[:, None], h) * h


def bending_energies(rows: Floats, h: Floats) -> Floats:
    """∫S″² over each cubic: h(M0² + M0·M1 + M1²)/3, with the segment's own end values."""
    M0 = 2 * rows[2]
    M1 = M0 + 6 * rows[3] * h
    return (h * M0 * (M0 + M1) + h * M1 * M1) / 3
