"""Bases of piecewise cubics, and least squares in them.

Every segment is held as its four Bézier values. Points enter only through each segment's 4 × 4
Gram matrix, and a basis says how the Bézier values follow from its own coefficients. Finite
elements know this as Bézier extraction.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Complexes, Floats, Indices
from ...numerics.banded import Blocks

_FOUR = np.arange(4)
_BINOMIALS = np.array([1.0, 3.0, 3.0, 1.0])

SECOND_AT_START = np.array([6.0, -12.0, 6.0, 0.0])
SECOND_AT_END = SECOND_AT_START[::-1]
THIRD = np.array([-6.0, 18.0, -18.0, 6.0])
"""Derivatives by u, which runs from 0 to 1 along a segment, from its Bézier values."""

SLOPE = np.array([[-3.0, 3, 0, 0], [-1, -1, 2, 0], [0, -2, 1, 1], [0, 0, -3, 3]])
"""The Bézier values of the derivative by u, written as a cubic, likewise."""
POWERS = np.array([[1, 0, 0, 0], [-3, 3, 0, 0], SECOND_AT_START / 2, THIRD / 6])
"""The coefficients of 1, u, u² and u³, likewise."""


def bernstein(u: Floats) -> Floats:
    """The weights of the four Bézier values at each u, as four rows."""
    v = 1 - u
    uu, vv = u * u, v * v
    return np.array([vv * v, 3 * vv * u, 3 * uu * v, uu * u])


def removal_errors(h: Floats, bezier: Floats | Complexes) -> Floats:
    """In proportion to the error that dropping each inner knot would cause.

    That is the jump of S‴ there, times the cube of the distance over which it acts.
    """
    jumps, pair, padded = np.diff(bezier @ THIRD / h**3), h[:-1] + h[1:], np.pad(h, 1)
    return np.abs(jumps) * pair * (pair + padded[:-3]) * (pair + padded[3:])


def knot_values(bezier: Floats | Complexes) -> NDArray[Any]:
    return np.append(bezier[:, 0], bezier[-1, 3])


def end_slopes(bezier: Floats | Complexes, h: Floats) -> NDArray[Any]:
    """The derivatives at the first and the last knot, for segments of widths h."""
    return 3 * np.array([bezier[0, 1] - bezier[0, 0], bezier[-1, 3] - bezier[-1, 2]]) / h[[0, -1]]


class NormalEquations(NamedTuple):
    """Σw(r − S)² on each segment, as bᵀ·gram·b − 2·right·b in the Bézier values b of S."""

    gram: Floats
    right: Floats


class DesignMatrix:
    """The Bernstein polynomials at ascending x. Segment i has `counts[i]` x, from `edges[i]` on."""

    def __init__(self, x: Floats, knots: Floats) -> None:
        edges = x.searchsorted(knots)
        edges[0], edges[-1] = 0, len(x)
        self.edges, self.counts = edges, edges[1:] - edges[:-1]
        self._occupied = self.counts > 0
        self._starts = edges[:-1][self._occupied]
        widths = knots[1:] - knots[:-1]
        self.rows = bernstein((x - knots[:-1].repeat(self.counts)) / widths.repeat(self.counts))

    def values(self, bezier: Floats) -> Floats:
        return np.einsum("ij,ij->j", self.rows, bezier.T.repeat(self.counts, axis=1))

    def by_segment(self, values: Floats, combine: np.ufunc = np.add) -> Floats:
        """The points' values, which run along the last axis, combined on each segment."""
        totals = np.zeros((len(self.counts), *values.shape[:-1]))
        totals[self._occupied] = combine.reduceat(values, self._starts, axis=-1).T
        return totals

    def normal_equations(self, weights: Floats, residuals: Floats) -> NormalEquations:
        # Bᵢ·Bⱼ depends on i + j alone, but for its binomials, so seven products serve.
        weighted = self.rows * weights
        products = np.empty((11, len(weights)))
        np.multiply(weighted, self.rows[0], out=products[:4])
        np.multiply(weighted[1:], self.rows[3], out=products[4:7])
        np.multiply(weighted, residuals, out=products[7:])
        totals = self.by_segment(products)
        moments = totals[:, :7] / np.append(_BINOMIALS, _BINOMIALS[1:])
        gram = moments[:, _FOUR[:, None] + _FOUR] * (_BINOMIALS[:, None] * _BINOMIALS)
        return NormalEquations(gram, totals[:, 7:])


class Basis(NamedTuple):
    """Segment i has the Bézier values extraction[i] @ z[columns[i]], wrapping round at `size`."""

    size: int
    columns: Indices
    extraction: Floats

    def blocks(self, sums: NormalEquations) -> Blocks:
        back = self.extraction.transpose(0, 2, 1)
        right = np.einsum("sij,sj->si", back, sums.right)
        return Blocks(self.columns, back @ sums.gram @ self.extraction, right)

    def covariance(self, of_coefficients: Floats) -> Floats:
        """Each segment's covariance of its Bézier values, from that of its coefficients."""
        return self.extraction @ of_coefficients @ self.extraction.transpose(0, 2, 1)

    def bezier(self, z: Floats) -> Floats:
        return np.einsum("sij,sj->si", self.extraction, z.take(self.columns, mode="wrap"))


def spline_basis(h: Floats, periodic: bool) -> Basis:
    """The C² splines, by B-spline coefficients. Two widths of 0 together make a corner."""
    segments = np.flatnonzero(h)
    if periodic:
        padded = h.take(np.arange(-2, len(h) + 2), mode="wrap")
    else:
        padded = np.concatenate([[0, 0], h, [0, 0]])
    far_left, left, own, right, far_right = padded[segments + np.arange(5)[:, None]]

    # Boehm's rule: inner Bézier values divide the legs of the control polygon as the widths do,
    # and the value at a knot divides the line between the inner values on either side.
    extraction = np.zeros((4, 4, len(segments)))
    leg = left + own + right
    extraction[1, 1], extraction[1, 2] = (own + right) / leg, left / leg
    extraction[2, 1], extraction[2, 2] = right / leg, (left + own) / leg
    for end, inner, near, far in ((0, 1, left, far_left), (3, 2, right, far_right)):
        share, outer = own / (near + own), own / (far + near + own)
        extraction[end] = (1 - share) * extraction[inner]
        extraction[end, end] += share * outer
        extraction[end, inner] += share * (1 - outer)
    size = len(h) if periodic else len(h) + 3
    return Basis(size, segments[:, None] + _FOUR, extraction.transpose(2, 0, 1).copy())


def hermite_basis(h: Floats, periodic: bool) -> Basis:
    """The C¹ piecewise cubics, by the value and the slope at each knot."""
    extraction = np.zeros((len(h), 4, 4))
    extraction[:, :2, 0] = extraction[:, 2:, 2] = 1
    extraction[:, 1, 1], extraction[:, 2, 3] = h / 3, -h / 3
    return Basis(2 * (len(h) + (not periodic)), 2 * np.arange(len(h))[:, None] + _FOUR, extraction)
