"""Where a piecewise polynomial is zero, changes sign, or is positive."""

from typing import NamedTuple

import numpy as np

from ..arrays import EPSILON, Floats, Indices
from .polynomials import differentiate, horner, turning_points
from .search import bracketed_root


class Crossings(NamedTuple):
    """Places where the sign changes, and the sign that follows each."""

    at: Floats
    sign: Floats


class SignChart:
    """The signs of a piecewise polynomial at four samples a segment, monotone between them.

    A value within rounding of zero counts as zero. `noise` adds, for each segment, the error
    that its coefficients came with.
    """

    def __init__(self, knots: Floats, rows: Floats, noise: Floats | float = 0.0) -> None:
        h = np.diff(knots)
        u = turning_points(rows, h)
        values = horner(rows, u)
        error = horner(8 * EPSILON * np.abs(rows), h) + noise
        places = np.where(u == h, knots[1:], knots[:-1] + u)
        self._knots, self._rows = knots, rows
        self._u, self._places = u.T.ravel(), places.T.ravel()
        self._signs = np.where(np.abs(values) <= error, 0.0, np.sign(values)).T.ravel()

    def zeros(self) -> Floats:
        """Every root of a continuous function, once. A level stretch gives its nodes."""
        signs = self._signs
        crossed = np.flatnonzero(signs[:-1] * signs[1:] < 0)
        touched = np.flatnonzero(signs == 0)
        # Neighbouring samples that are all zero are one root: the node, if there is one.
        run = np.cumsum(np.diff(touched, prepend=-2) > 1)
        at_node = np.isin(touched % 4, (0, 3))
        opens_run = np.diff(run, prepend=0) > 0
        kept = touched[at_node | (opens_run & ~np.isin(run, run[at_node]))]
        return np.unique(np.concatenate([self._places[kept], self._root_after(crossed)]))

    def crossings(self, periodic: bool = False) -> Crossings:
        """Where the sign changes, by a jump too. Across a level stretch, it is at the middle."""
        signed = np.flatnonzero(self._signs)
        signs = self._signs[signed]
        changes = np.flatnonzero(signs[:-1] != signs[1:])
        before, after = signed[changes], signed[changes + 1]
        first, last = self._places[before + 1], self._places[after - 1]
        at, direct = first + (last - first) / 2, after == before + 1
        at[direct] = self._root_after(before[direct])
        if periodic and len(signs) and signs[0] != signs[-1]:
            return Crossings(np.append(self._knots[0], at), np.append(signs[0], signs[changes + 1]))
        return Crossings(at, signs[changes + 1])

    def positive_stretches(self) -> Floats:
        """The intervals on which the function is above zero, as rows of start and stop."""
        above = np.concatenate([[False], self._signs > 0, [False]])
        flips = np.flatnonzero(above[:-1] != above[1:])  # between samples flip − 1 and flip
        places = self._places[np.minimum(flips, len(self._places) - 1)]
        inner = (flips > 0) & (flips < len(self._places))
        places[inner] = self._root_after(flips[inner] - 1)
        return places.reshape(-1, 2)

    def _root_after(self, samples: Indices) -> Floats:
        """The root between each sample and the next."""
        found = self._places[samples + (self._signs[samples] != 0)]
        # After a segment's last sample comes the same node again, so a change there is a jump.
        inside = (samples % 4 != 3) & (self._signs[samples] * self._signs[samples + 1] < 0)
        samples = samples[inside]
        rows = self._rows[:, samples // 4] * self._signs[samples + 1]  # now rising
        slopes, low, high = differentiate(rows), self._u[samples], self._u[samples + 1]

        def rising(u: Floats) -> tuple[Floats, Floats]:
            return horner(rows, u), horner(slopes, u)

        u = bracketed_root(rising, (low + high) / 2, low, high, 2 * EPSILON * high)
        found[inside] = np.minimum(self._knots[samples // 4] + u, self._places[samples + 1])
        return found


def derivative_noise(rows: Floats, h: Floats, derivative: int) -> Floats:
    """How far rounding in the node values can move a derivative of each cubic segment."""
    with np.errstate(all="ignore"):
        return (1, 4, 16, 32)[derivative] * horner(EPSILON * np.abs(rows), h) / h**derivative
