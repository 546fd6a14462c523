"""The quadratic program for a run of segments.

The curve g is a cubic spline through the nodes on a mesh of more knots, and the unknowns are its
M = g″ at them. With S₀ the ordinary spline, the least of

    ½∫(g″ − S₀″)² = ½∫g″² − [S₀″·g′] + constant        or of        ½∫g‴²

is sought, with g′ continuous at the nodes and the control values within the limits.

Each segment is a link of a `Chain`, which is tried first because it is quick. The dense solver
takes what that does not settle, and has the last word on whether there is a curve at all.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...numerics.chain import Chain, Joints, Sides
from ...numerics.quadratic import TOLERANCE, Constraints, minimise, stacked
from .elements import Elements
from .problem import Problem

_TOUCHING = 10 * TOLERANCE  # a row so near its bound is active
_MOST_STEPS = 40  # of the chain
_MOST_SHRINKS = 3  # rounds in which segments may lose their knots; after them, the set only grows


class Cut(NamedTuple):
    """What is held where a run of segments is cut from the rest of the curve. NaN is free."""

    slope: float = np.nan
    second: float = np.nan


FREE = Cut(), Cut()


class Solution(NamedTuple):
    t: Floats  # the mesh
    cubics: Floats  # a, b, c, d in t of g less its chord: (4, segments, places)
    knots: Mask  # the places of the mesh that are knots
    refined: Mask  # the segments that are held to the limits
    sides: Sides | None  # the rows that press, as a guess for the next solve


class _NodeConditions(NamedTuple):
    """What must hold of a derivative of g less its chord, as multiples of the derivative's size."""

    given: Floats  # its value at both ends of each segment, or NaN
    size: Floats
    jumps: Floats  # the least and the greatest step across each segment's right end
    joint_size: Floats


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
        self.is_plain = not (problem.jerk or problem.radius or levels.any())
        self._sides: Sides | None = None

    def solve(self, refined: Mask, sides: Sides | None = None) -> Solution | None:
        """The best curve, or None if there is none on this mesh. Both arguments are guesses.

        Between its ends, nothing bends less than a cubic. So only the segments that touch a limit
        need knots, and their neighbours, to take up the change in S″.
        """
        self._sides, refined, rounds = sides, refined | self._always_refined, 0
        while True:
            knots = self.elements.knots(refined)
            m = self.moments(knots, refined)
            if m is None and refined.all():
                return None
            needed = np.ones_like(refined) if m is None else self._needing_knots(m)
            rounds += 1
            if rounds > _MOST_SHRINKS:
                needed |= refined
            if m is not None and np.array_equal(needed, refined):
                return self.solution(m, knots, refined)
            refined = needed

    def swept(self, refined: Mask) -> tuple[Solution, Mask]:
        """As `solve` on a long run, by the chain alone. Also gives the segments that failed."""
        assert self._chain is not None
        needed = refined | self._always_refined
        for rounds in range(2 * _MOST_SHRINKS):
            self.problem.requirements.watch(self.elements.t.size)
            refined, knots = needed, self.elements.knots(needed)
            steps = _MOST_STEPS // 3 if rounds else _MOST_STEPS  # later rounds start well
            m, failed = self._chain.solve(self.elements.hats(knots), refined, steps)
            needed = self._needing_knots(m) | (refined & (rounds >= _MOST_SHRINKS))
            if np.array_equal(needed, refined):
                break
        return self.solution(np.nan_to_num(m), knots, refined), failed | (needed != refined)

    def solution(self, m: Floats, knots: Mask, refined: Mask) -> Solution:
        cubics = np.einsum("ksij,sj->ksi", self.elements.basis[..., :-1], m)
        sides = self._chain.sides if self._chain else None
        return Solution(self.elements.t, cubics, knots, refined, sides)

    def moments(self, knots: Mask, refined: Mask) -> Floats | None:
        """Each segment's m on these knots, where only the refined ones are held to the limits."""
        if self._chain:
            m, failed = self._chain.solve(self.elements.hats(knots), refined, _MOST_STEPS)
            if not failed.any():
                return m
        return self.dense_moments(knots, refined)

    def dense_moments(self, knots: Mask, refined: Mask) -> Floats | None:
        """The same, by the dense solver alone."""
        self.problem.requirements.watch(int(knots.sum()))
        elements, h = self.elements, self.elements.h[:, None, None]
        assembly = elements.assembly(knots, self._shared)
        count = assembly.shape[-1]
        slopes = elements.basis[1][:, [0, -1], :-1] @ assembly / h
        seconds = assembly[:, [0, -1]] / h**2
        at_nodes = stacked(self._node_rows(1, slopes) + self._node_rows(2, seconds))
        matrix, low, high = (part[refined] for part in self.limits[:3])
        matrix = (matrix @ assembly[refined]).reshape(low.size, count)

        flat = assembly.reshape(elements.t.size, count)
        hessian = flat.T @ (self.energies @ assembly).reshape(flat.shape)
        gradient = np.zeros(count)
        if self.problem.jerk:  # it is nearly singular, but not where the equations hold
            hessian, gradient = _with_equations(hessian, at_nodes)
        elif self.cuts:
            first, last = self.problem.ordinary_seconds[[0, 1], self.segments[[0, -1]]]
            gradient = first * slopes[0, 0] - last * slopes[-1, 1]
        limits = Constraints(matrix, low.ravel(), high.ravel())
        z = minimise(hessian, gradient, stacked([at_nodes, limits]), stiff=self.problem.jerk)
        return None if z is None else assembly @ z

    @cached_property
    def energies(self) -> Floats:
        return self.elements.energies()

    @cached_property
    def _always_refined(self) -> Mask:
        straight = self.problem.straight[self.segments]
        always = self._with_neighbours(straight, straight) | self.problem.jerk
        for side, cut in enumerate(self.cuts):
            always[-side] |= not np.isnan(cut.second)
        return always

    @cached_property
    def _chain(self) -> Chain | None:
        """None for least jerk, a finer mesh or a radius, for which it is not accurate enough."""
        if not self.is_plain:
            return None
        elements, h = self.elements, self.elements.h[:, None, None]
        slopes = elements.basis[1][:, [0, -1], :-1] / h
        ends = np.stack([slopes, np.eye(slopes.shape[2])[[0, -1]] / h**2], axis=2)
        given, size, jumps, joint_size = (
            np.stack(arrays, axis=-1) for arrays in zip(*map(self._conditions, (1, 2)), strict=True)
        )
        is_free, count = np.isnan(given), len(h)
        at_ends = (
            ends / size[:, None, :, None],
            *np.where(is_free, [[[[-np.inf]]], [[[np.inf]]]], given),
        )
        rows = (
            np.concatenate([own, more.reshape(count, 4, *more.shape[3:])], axis=1)
            for own, more in zip(self.limits[:3], at_ends, strict=True)
        )
        before = np.arange(count) - 1
        sizes = np.stack([joint_size[before], -joint_size], axis=1)
        gradient = np.zeros(elements.t.shape)
        if self.cuts:
            first, last = self.problem.ordinary_seconds[[0, 1], self.segments[[0, -1]]]
            gradient[0] += first * slopes[0, 0]
            gradient[-1] -= last * slopes[-1, 1]
        joints = Joints(ends / sizes[..., None], *jumps[:, before])
        return Chain(self.energies, gradient, Constraints(*rows), joints, self._sides)

    def _conditions(self, k: int) -> "_NodeConditions":
        problem, segments = self.problem, self.segments
        given = (problem.known_slope, problem.second)[k - 1][:, segments].T
        for side, cut in enumerate(self.cuts):
            own = (problem.slope, problem.second)[k - 1][side, segments[-side]]
            given[-side, side] = own if np.isnan(cut[k - 1]) else cut[k - 1]
        size, offset = problem.size[k, segments], problem.chord[segments] * (k == 1)
        after = np.arange(1, len(segments) + 1) % len(segments)
        smooth, joint_size = self._continuity >= k, np.minimum(size, size[after])
        jumps = np.where(smooth, 0, problem.jump_bounds(k)[:, segments]) - (offset[after] - offset)
        is_free = (self._continuity < 0) | (smooth & ~np.isnan(given[:, 1] + given[after, 0]))
        jumps = np.where(is_free, [[-np.inf], [np.inf]], jumps / joint_size)
        return _NodeConditions((given - offset[:, None]) / size[:, None], size, jumps, joint_size)

    def _node_rows(self, k: int, ends: Floats) -> list[Constraints]:
        """The conditions on derivative k as rows on z, where it is ends·z more than the chord's."""
        given, size, jumps, joint_size = self._conditions(k)
        i, end = np.nonzero(~np.isnan(given))
        fixed = Constraints(ends[i, end] / size[i, None], given[i, end], given[i, end])
        # Where S″ is continuous, the two segments have one unknown for it, and need no row.
        i = np.flatnonzero(~(self._shared & (k == 2)))
        steps = (ends[(i + 1) % len(ends), 0] - ends[i, 1]) / joint_size[i, None]
        return [fixed, Constraints(steps, *jumps[:, i])]

    def _needing_knots(self, m: Floats) -> Mask:
        (matrix, low, high, places), t = self.limits, self.elements.t
        values = (matrix @ m[..., None])[..., 0]
        touching = (values <= low + _TOUCHING) | (values >= high - _TOUCHING)
        # A touch at a node concerns only the two segments that meet there.
        before_last = places < t[np.arange(len(t)), self.elements.last][:, None]
        inside = (touching & [before_last, places > t[:, 1:2]]).any(axis=2)
        return self._with_neighbours(*inside) | touching.any(axis=1) | self._always_refined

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
