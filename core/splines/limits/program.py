"""The quadratic program for a run of segments.

The curve g is a cubic spline through the nodes on a mesh of more knots, and the unknowns are its
M = g″ at them. With S₀ the ordinary spline, the least of

    ½∫(g″ − S₀″)² = ½∫g″² − [S₀″·g′] + constant        or of        ½∫g‴²

is sought, with g′ continuous at the nodes and the control values within the limits.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...numerics.quadratic import TOLERANCE, Constraints, minimise, stacked
from .elements import Elements
from .problem import Problem

_TOUCHING = 10 * TOLERANCE  # a row so near its bound is active
_MOST_SHRINKS = 3  # rounds in which segments may lose their knots; after them, the set only grows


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
        self.problem, self.segments, self.cuts = problem, segments, cuts
        self.elements = Elements(problem, segments, levels)
        self.limits = self.elements.limit_rows()
        self._continuity = problem.continuity[segments + 1]  # at each segment's right end
        if cuts:
            self._continuity[-1] = -1
        self._shared = self._continuity == 2

    def solve(self, refined: Mask) -> Solution | None:
        """The best curve, or None if there is none on this mesh. `refined` is a first guess.

        Between its ends, nothing bends less than a cubic. So only the segments that touch a limit
        need knots, and their neighbours, to take up the change in S″.
        """
        straight = self.problem.straight[self.segments]
        always = self._with_neighbours(straight, straight) | self.problem.jerk
        for side, cut in enumerate(self.cuts):
            always[-side] |= not np.isnan(cut.second)
        refined, rounds = refined | always, 0
        while True:
            m = self.moments(refined)
            if m is None and refined.all():
                return None
            needed = np.ones_like(refined) if m is None else self._needing_knots(m) | always
            rounds += 1
            if rounds > _MOST_SHRINKS:
                needed |= refined
            if m is not None and np.array_equal(needed, refined):
                cubics = self.elements.basis[..., :-1] @ m[..., None]
                return Solution(self.elements.t, cubics[..., 0], refined)
            refined = needed

    def moments(self, refined: Mask) -> Floats | None:
        """Each segment's m, where only the refined ones have knots and are held to the limits."""
        elements, h = self.elements, self.elements.h[:, None, None]
        assembly = elements.assembly(refined, self._shared)
        count, chords = assembly.shape[-1], self.problem.chord[self.segments]
        slopes = elements.basis[1][:, [0, -1], :-1] @ assembly / h
        seconds = assembly[:, [0, -1]] / h**2
        on_slopes = self._node_conditions(1, slopes, chords)
        at_nodes = stacked(on_slopes + self._node_conditions(2, seconds, 0 * chords))
        matrix, low, high = (part[refined] for part in self.limits[:3])
        matrix = (matrix @ assembly[refined]).reshape(low.size, count)

        flat = assembly.reshape(elements.t.size, count)
        hessian = flat.T @ (elements.energies() @ assembly).reshape(flat.shape)
        gradient = np.zeros(count)
        if self.problem.jerk:  # it is nearly singular, but not where the equations hold
            hessian, gradient = _with_equations(hessian, at_nodes)
        elif self.cuts:
            first, last = self.problem.ordinary_seconds[[0, 1], self.segments[[0, -1]]]
            gradient = first * slopes[0, 0] - last * slopes[-1, 1]
        limits = Constraints(matrix, low.ravel(), high.ravel())
        z = minimise(hessian, gradient, stacked([at_nodes, limits]), stiff=self.problem.jerk)
        return None if z is None else assembly @ z

    def _node_conditions(self, k: int, ends: Floats, offset: Floats) -> list[Constraints]:
        """The conditions on derivative k at the nodes, where it is ends·z + offset."""
        problem, segments = self.problem, self.segments
        given = (problem.known_slope, problem.second)[k - 1][:, segments].T
        for side, cut in enumerate(self.cuts):
            own = (problem.slope, problem.second)[k - 1][side, segments[-side]]
            given[-side, side] = own if np.isnan(cut[k - 1]) else cut[k - 1]
        size = problem.size[k, segments]
        i, end = np.nonzero(~np.isnan(given))
        value = (given[i, end] - offset[i]) / size[i]
        fixed = Constraints(ends[i, end] / size[i, None], value, value)

        # Where S″ is continuous, the two segments have one unknown for it, and need no row.
        i = np.flatnonzero((self._continuity >= 0) & ~(self._shared & (k == 2)))
        after = (i + 1) % len(segments)
        smooth, (low, high) = self._continuity[i] >= k, problem.jump_bounds(k)
        size, step = np.minimum(size[i], size[after]), offset[after] - offset[i]
        low, high = ((np.where(smooth, 0, bound) - step) / size for bound in (low, high))
        free = np.isnan(given[i, 1] + given[after, 0]) | ~smooth
        jumps = (ends[after, 0] - ends[i, 1]) / size[:, None]
        return [fixed, Constraints(jumps[free], low[free], high[free])]

    def _needing_knots(self, m: Floats) -> Mask:
        (matrix, low, high, places), t = self.limits, self.elements.t
        values = (matrix @ m[..., None])[..., 0]
        touching = (values <= low + _TOUCHING) | (values >= high - _TOUCHING)
        # A touch at a node concerns only the two segments that meet there.
        before_last = places < t[np.arange(len(t)), self.elements.last][:, None]
        inside = (touching & [before_last, places > t[:, 1:2]]).any(axis=2)
        return self._with_neighbours(*inside) | touching.any(axis=1)

    def _with_neighbours(self, leftwards: Mask, rightwards: Mask) -> Mask:
        """The segments that are marked, and their neighbours on that side if S″ is continuous."""
        i = np.arange(len(leftwards))
        beside = leftwards[(i + 1) % len(i)] & self._shared | (rightwards & self._shared)[i - 1]
        return leftwards | rightwards | beside


def _with_equations(hessian: Floats, rows: Constraints) -> tuple[Floats, Floats]:
    """Adds the squares of the equations to the objective, which moves no solution."""
    equal = (rows.lower == rows.upper) & rows.matrix.any(axis=1)
    matrix, values = rows.matrix[equal], rows.lower[equal]
    weighted = matrix.T / (matrix**2 / hessian.diagonal()).sum(axis=1)
    return hessian + weighted @ matrix, -weighted @ values
