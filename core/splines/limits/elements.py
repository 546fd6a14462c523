"""A run of segments on their mesh, each by itself and in t = u/h.

There the curve is linear in the segment's rise and in its m = h²·g″ at each place of the mesh.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...numerics import polynomials
from .mesh import mesh
from .problem import Problem
from .rows import bound_rows, shifted

_TIE_BREAK = 1e-7  # of bending, to settle ties of jerk
_FINER_COST = 3000  # times the usual energy, for what only a finer mesh can hold


class SegmentRows(NamedTuple):
    """low ≤ matrix·m ≤ high, with the segments along the first axis and rows along the second."""

    matrix: Floats
    low: Floats
    high: Floats
    places: Floats  # about at which t each row applies


def joined(parts: Sequence[SegmentRows]) -> SegmentRows:
    return SegmentRows(*(np.concatenate(arrays, axis=1) for arrays in zip(*parts, strict=True)))


class Elements:
    """`basis` has a, b, c, d of the piece at each place, as linear in each m and then the rise.

    Its shape is (4, segments, places, places + 1).
    """

    def __init__(self, problem: Problem, segments: Indices, levels: Indices) -> None:
        self.problem, self.segments, self.h = problem, segments, problem.h[segments]
        self._levels = levels
        self.t = t = mesh(problem, segments, levels)
        self.last = (t < 1).sum(axis=1) - 1  # the number of each segment's last piece
        w, m = np.diff(t)[..., None], np.eye(t.shape[1], t.shape[1] + 1)
        a, b, c, d = self.basis = np.zeros((4, *t.shape, t.shape[1] + 1))
        # m is linear on each piece. Integrate it twice, and add the line that meets the nodes.
        np.cumsum(w * (m[:-1] + m[1:]) / 2, axis=1, out=b[:, 1:])
        np.cumsum(w * (b[:, :-1] + w * (2 * m[:-1] + m[1:]) / 6), axis=1, out=a[:, 1:])
        first_slope = -a[:, -1:]
        first_slope[..., -1] = 1
        a += first_slope * t[..., None]
        b += first_slope
        c[:] = m / 2
        np.divide(m[1:] - m[:-1], 6 * w, out=d[:, :-1], where=w > 0)

    def basis_at(self, places: Floats) -> Floats:
        """The basis written about other t, of which each segment has a row."""
        each = np.arange(len(self.t))[:, None]
        piece = np.minimum((self.t[:, None] <= places[..., None]).sum(-1) - 1, self.last[:, None])
        return shifted(self.basis[:, each, piece], places - self.t[each, piece])

    def energies(self) -> Floats:
        """Each segment's ∫g″² or ∫g‴², as a tridiagonal matrix in its m."""
        w, h = np.diff(self.t), self.h[:, None]
        diagonal, beside = w / 3 / h**3, w / 6 / h**3
        if self.problem.jerk:
            stiffness = np.divide(1, w, out=np.zeros_like(w), where=w > 0) / h**5
            share = _TIE_BREAK / h**2
            diagonal, beside = stiffness + share * diagonal, share * beside - stiffness
        j = np.arange(w.shape[1])
        energies = np.zeros((*self.t.shape, len(j) + 1))
        energies[:, j, j] = diagonal
        energies[:, j + 1, j + 1] += diagonal
        energies[:, j, j + 1] = energies[:, j + 1, j] = beside
        for i in np.flatnonzero(self._levels).tolist():
            finer = self._finer_part(i)
            energies[i] += _FINER_COST * finer.T @ energies[i] @ finer
        return energies

    def _finer_part(self, i: int) -> Floats:
        """A segment's m, less what its first mesh can hold of it.

        That part costs more, so that the curve does not jump when it first needs a finer mesh.
        """
        t, unit = self.t[i], np.eye(self.t.shape[1])
        first = mesh(self.problem, self.segments[[i]], np.zeros(1, np.intp))
        kept = np.unique(np.abs(t[:, None] - first).argmin(axis=0))
        hats = [np.interp(t, t[kept], hat) for hat in np.eye(len(kept))]
        return unit - np.transpose(hats) @ unit[kept]

    def knots(self, refined: Mask) -> Mask:
        """The places that are knots: a segment's ends, and if it is `refined`, all between."""
        j, last = np.arange(self.t.shape[1]), self.last[:, None]
        inner = (refined & ~self.problem.straight[self.segments])[:, None]
        return (j == 0) | (j == last + 1) | (inner & (j <= last))

    def hats(self, knots: Mask) -> Floats:
        """Each segment's m at every place, from its m at these knots: (segments, places, places).

        Between two knots m is linear. On a straight segment it is 0.
        """
        t, j, each = self.t, np.arange(self.t.shape[1]), np.arange(len(self.t))[:, None]
        before = np.maximum.accumulate(knots * j, axis=1)
        later = np.where(knots, j, self.last[:, None] + 1)
        after = np.minimum.accumulate(later[:, ::-1], axis=1)[:, ::-1]
        share = (t - t[each, before]) / (t[each, after] - t[each, before] + 1e-300)
        hats = np.zeros((*t.shape, len(j)))
        hats[each, j, after] = share
        hats[each, j, before] = 1 - share
        hats[self.problem.straight[self.segments]] = 0
        return hats

    def assembly(self, knots: Mask, shared: Mask) -> Floats:
        """Each segment's m from the unknowns M of the whole run: (segments, places, unknowns).

        `shared` says whether the next segment starts with the same M.
        """
        own, straight = knots.sum(axis=1) - shared, self.problem.straight[self.segments]
        unknown = ((own.cumsum() - own)[:, None] + knots.cumsum(axis=1) - 1) % own.sum()
        used = np.delete(np.arange(own.sum()), unknown[straight])
        return self.hats(knots) @ ((unknown[..., None] == used) * self.h[:, None, None] ** 2)

    def limit_rows(self) -> SegmentRows:
        """The limits on each segment, as inequalities on its own m."""
        count, places = self.t.shape
        none = SegmentRows(np.empty((count, 0, places)), *np.empty((3, count, 0)))
        return joined([none, *map(self._bound_rows, self.problem.bounds)])

    def _bound_rows(self, k: int) -> SegmentRows:
        problem, segments, t, scale = self.problem, self.segments, self.t, self.h**k
        # A piece of no width at the end of a stretch gives a row for that very place.
        breaks = (
            [problem.breaks[segments]] * (1 + (k < 2)) * any(r[0] == k for r in problem.reaches)
        )
        turns = [self._ordinary_turns(k)] if k < 2 else []
        edges = np.sort(np.hstack([t, *breaks, *turns])) if breaks or turns else t
        starts, widths = edges[:, :-1], np.diff(edges)
        size, rise = problem.size[k, segments] * scale, problem.rise[segments]
        basis, at_0 = self.basis_at(starts), np.zeros((2, len(t)))
        matrix, offset, _ = bound_rows(basis, widths, rise, k, at_0, size)
        middles = starts + widths / 2
        if k == 0:  # the nodes themselves cannot move
            matrix, offset, places = matrix[:, 1:-1], offset[:, 1:-1], middles.repeat(2, axis=1)
        else:
            places = (np.hstack([t[:, :1], middles, t[:, -1:]]), edges, middles)[k - 1]
        low, high = problem.bounds_at(k, segments, places) * (scale / size)[:, None] + offset
        return SegmentRows(matrix, low, high, places)

    def _ordinary_turns(self, k: int) -> Floats:
        """The t at which derivative k of the ordinary spline, or a higher one, turns.

        Between those, control values bound it with nothing to spare. So it meets the inequalities
        for just as long as it keeps the limits, and the curve leaves it without a jump.
        """
        ordinary, segments = self.problem.ordinary, self.segments
        rows = polynomials.stretched(ordinary.rows[:, segments], ordinary.widths(segments))
        whole = np.ones(len(segments))
        turns = [polynomials.turning_points(polynomials.differentiate(rows), whole)[2:3]]
        if k == 0:
            turns.append(polynomials.turning_points(rows, whole)[1:3])
        return np.concatenate(turns).T
