"""The quadratic program for a run of segments.

The curve g is a cubic spline through the nodes on a mesh of more knots, and the unknowns are its
M = g″ at them. With S₀ the ordinary spline, the least of

    ½∫(g″ − S₀″)² = ½∫g″² − [S₀″·g′] + constant        or of        ½∫g‴²

is sought, with g′ continuous at the nodes and the control values within the limits.

Each segment is first written by itself, in t = u/h, as linear in its own m = h²·M and its rise.
A segment that is not refined is one cubic, so all its m follow from the two at its ends.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..spline import polynomials
from .inequalities import bounding_values, shifted
from .mesh import mesh
from .problem import Problem
from .quadratic import TOLERANCE, Constraints, minimise, stacked

_TRACE = 1e-7  # of bending, to settle ties of jerk
_TOUCHING = 10 * TOLERANCE
_MOST_SHRINKS = 3


class Cut(NamedTuple):
    """What is held where a run of segments is cut from the rest of the curve. NaN is free."""

    slope: float = np.nan
    second: float = np.nan


FREE = Cut(), Cut()


class Solution(NamedTuple):
    t: Floats  # the mesh
    cubics: Floats  # a, b, c, d in t of g less its chord: (4, segments, places)
    refined: Mask


class Program:
    """`segments` follow one another, across the seam too. With no `cuts` they close a period."""

    def __init__(
        self, problem: Problem, segments: Indices, levels: Indices, cuts: tuple[Cut, ...]
    ) -> None:
        self.problem, self.segments, self.cuts, self.closed = problem, segments, cuts, not cuts
        self.t = t = mesh(problem, segments, levels)
        self.h, self.straight = problem.h[segments], problem.straight[segments]
        self.continuity = problem.continuity[segments + 1]  # at each segment's right end
        if not self.closed:
            self.continuity[-1] = -1
        self._last = (t < 1).sum(axis=1) - 1  # the number of each segment's last piece
        self._basis = _basis(t)
        self._limits, self._places = self._limit_rows()

    def solve(self, refined: Mask) -> Solution | None:
        """The best curve, or None if there is none on this mesh. `refined` is a first guess.

        Between its ends, nothing bends less than a cubic. So only the segments that touch a limit
        need knots, and their neighbours, to take up the change in S″.
        """
        always = self._near(self.straight, self.straight) | self.problem.jerk
        for side, cut in enumerate(self.cuts):
            always[-side] |= not np.isnan(cut.second)
        refined, rounds = refined | always, 0
        while True:
            m = self.moments(refined)
            if m is None and refined.all():
                return None
            needed = np.ones_like(refined) if m is None else self._needed(m) | always
            rounds += 1
            if rounds > _MOST_SHRINKS:
                needed |= refined
            if m is not None and np.array_equal(needed, refined):
                return Solution(self.t, (self._basis[..., :-1] @ m[..., None])[..., 0], refined)
            refined = needed

    def moments(self, refined: Mask) -> Floats | None:
        """Each segment's m, where only the refined ones have knots and are held to the limits."""
        spread = self._spread(refined & ~self.straight)
        count = spread.shape[-1]
        slopes = self._basis[1][:, [0, -1], :-1] @ spread / self.h[:, None, None]
        seconds = spread[:, [0, -1]] / self.h[:, None, None] ** 2
        matrix, low, high = (part[refined] for part in self._limits)
        limits = Constraints(
            (matrix @ spread[refined]).reshape(low.size, count), low.ravel(), high.ravel()
        )
        chords = self.problem.chord[self.segments]
        joints = stacked(self._joints(1, slopes, chords) + self._joints(2, seconds, 0 * chords))

        flat = spread.reshape(self.t.size, count)
        hessian, gradient = (
            flat.T @ (self._energies() @ spread).reshape(flat.shape),
            np.zeros(count),
        )
        if self.problem.jerk:  # it is nearly singular, but not where the equations hold
            hessian, gradient = _with_equations(hessian, joints)
        elif not self.closed:
            ends = self.problem.ordinary_seconds
            gradient = ends[0, self.segments[0]] * slopes[0, 0]
            gradient -= ends[1, self.segments[-1]] * slopes[-1, 1]
        z = minimise(hessian, gradient, stacked([joints, limits]))
        return None if z is None else spread @ z

    def _spread(self, refined: Mask) -> Floats:
        """Each segment's m from the unknowns: (segments, places, unknowns)."""
        t, each = self.t, np.arange(len(self.t))
        shared = self.continuity == 2
        inner = np.where(refined, self._last, 0)
        own = 1 + inner + ~shared
        left = own.cumsum() - own
        right = (left + inner + 1) % own.sum()
        spread = np.zeros((*t.shape, own.sum()))
        spread[each, :, left] = np.where(refined[:, None], t == 0, 1 - t)
        spread[each, :, right] += np.where(refined[:, None], t == 1, t)
        i, j = np.nonzero(refined[:, None] & (t > 0) & (t < 1))
        spread[i, j, left[i] + j] = 1
        unknown = np.ones(own.sum(), bool)
        unknown[left[self.straight]] = unknown[right[self.straight]] = False
        return spread[..., unknown] * self.h[:, None, None] ** 2

    def _energies(self) -> Floats:
        """Each segment's ∫g″² or ∫g‴², as a tridiagonal matrix in its m."""
        w, h = np.diff(self.t), self.h[:, None]
        diagonal, beside = w / 3 / h**3, w / 6 / h**3
        if self.problem.jerk:
            stiffness = np.divide(1, w, out=np.zeros_like(w), where=w > 0) / h**5
            trace = _TRACE / h**2
            diagonal, beside = stiffness + trace * diagonal, trace * beside - stiffness
        j = np.arange(w.shape[1])
        energies = np.zeros((*self.t.shape, len(j) + 1))
        energies[:, j, j] = diagonal
        energies[:, j + 1, j + 1] += diagonal
        energies[:, j, j + 1] = energies[:, j + 1, j] = beside
        return energies

    def _joints(self, k: int, ends: Floats, offset: Floats) -> list[Constraints]:
        """The conditions at the nodes on derivative k, which is ends·z + offset."""
        problem, segments = self.problem, self.segments
        given = (problem.known_slope, problem.second)[k - 1][:, segments].T
        for side, cut in enumerate(self.cuts):
            if not np.isnan(cut[k - 1]):
                given[-side, side] = cut[k - 1]
        size = problem.size[k, segments]
        i, end = np.nonzero(~np.isnan(given))
        value = (given[i, end] - offset[i]) / size[i]
        found = [Constraints(ends[i, end] / size[i, None], value, value)]

        i = np.flatnonzero((self.continuity >= 0) & (self.continuity < 4 - k))
        after = (i + 1) % len(segments)
        smooth, (low, high) = self.continuity[i] >= k, problem.jump_bounds(k)
        size, step = np.minimum(size[i], size[after]), offset[after] - offset[i]
        low, high = ((np.where(smooth, 0, bound) - step) / size for bound in (low, high))
        free = np.isnan(given[i, 1] + given[after, 0]) | ~smooth
        jumps = (ends[after, 0] - ends[i, 1]) / size[:, None]
        return [*found, Constraints(jumps[free], low[free], high[free])]

    def _limit_rows(self) -> tuple[Constraints, Floats]:
        """Each segment's rows in its own m, and about where in it each row applies."""
        problem, segments, t = self.problem, self.segments, self.t
        each, h = np.arange(len(t))[:, None], self.h[:, None]
        parts = [(np.empty((len(t), 0, t.shape[1])), *np.empty((3, len(t), 0)))]
        for k in problem.bounds:
            edges = np.sort(np.hstack([t, self._ordinary_turns(k)]))
            starts, widths = edges[:, :-1], np.diff(edges)
            piece = np.minimum((t[:, None] <= starts[..., None]).sum(-1) - 1, self._last[:, None])
            cubics = shifted(self._basis[:, each, piece], starts - t[each, piece])
            values, places = bounding_values(cubics, widths, k), starts + widths / 2
            if k == 0:  # the nodes themselves cannot move
                values, places = values[:, 1:-1], places.repeat(2, axis=1)
            elif k < 3:
                places = np.hstack([t[:, :1], places, t[:, -1:]] if k == 1 else [edges])
            size = problem.size[k, segments, None] * h**k
            line = values[..., -1] * problem.rise[segments, None]
            low, high = (
                (b[k, segments, None] * h**k - line) / size for b in (problem.low, problem.high)
            )
            parts.append((values[..., :-1] / size[..., None], low, high, places))
        matrix, low, high, places = (np.concatenate(p, axis=1) for p in zip(*parts, strict=True))
        return Constraints(matrix, low, high), places

    def _ordinary_turns(self, k: int) -> Floats:
        """The t at which derivative k of S₀, or a higher one, turns.

        Between those, control values bound it with nothing to spare. So S₀ meets the inequalities
        for just as long as it keeps the limits, and the curve leaves it without a jump.
        """
        if k > 1:
            return np.empty((len(self.t), 0))
        ordinary = self.problem.ordinary
        rows = polynomials.stretched(
            ordinary.rows[:, self.segments], ordinary.widths(self.segments)
        )
        whole = np.ones(len(self.t))
        turns = [polynomials.turning_points(polynomials.differentiate(rows), whole)[2:3]]
        if k == 0:
            turns.append(polynomials.turning_points(rows, whole)[1:3])
        return np.concatenate(turns).T

    def _needed(self, m: Floats) -> Mask:
        matrix, low, high = self._limits
        values = (matrix @ m[..., None])[..., 0]
        touching = (values <= low + _TOUCHING) | (values >= high - _TOUCHING)
        # A touch at a node concerns only the two segments that meet there.
        past_first = self._places > self.t[:, 1:2]
        before_last = self._places < self.t[np.arange(len(m)), self._last][:, None]
        needed = self._near(*(touching & [before_last, past_first]).any(axis=2))
        return needed | touching.any(axis=1)

    def _near(self, leftwards: Mask, rightwards: Mask) -> Mask:
        """The segments that are marked, and their neighbours on that side if S″ is continuous."""
        shared = self.continuity == 2
        return (
            leftwards
            | rightwards
            | np.roll(leftwards, -1) & shared
            | np.roll(rightwards & shared, 1)
        )


def _basis(t: Floats) -> Floats:
    """a, b, c, d at each place of the mesh, by the m at each place and, last, by the rise."""
    w = np.diff(t)[..., None]
    m = np.eye(t.shape[1], t.shape[1] + 1)
    a, b, c, d = basis = np.zeros((4, *t.shape, t.shape[1] + 1))
    np.cumsum(w * (m[:-1] + m[1:]) / 2, axis=1, out=b[:, 1:])
    np.cumsum(w * (b[:, :-1] + w * (2 * m[:-1] + m[1:]) / 6), axis=1, out=a[:, 1:])
    first_slope = -a[:, -1:]
    first_slope[..., -1] = 1
    a += first_slope * t[..., None]
    b += first_slope
    c[:] = m / 2
    np.divide(m[1:] - m[:-1], 6 * w, out=d[:, :-1], where=w > 0)
    return basis


def _with_equations(hessian: Floats, rows: Constraints) -> tuple[Floats, Floats]:
    """Adds the squares of the equations to the objective, which moves no solution."""
    equal = (rows.lower == rows.upper) & rows.matrix.any(axis=1)
    matrix, values = rows.matrix[equal], rows.lower[equal]
    weighted = matrix.T / (matrix**2 / hessian.diagonal()).sum(axis=1)
    return hessian + weighted @ matrix, -weighted @ values
