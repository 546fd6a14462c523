"""Solving a long curve a window at a time.

The program is dense, so its cost grows with the cube of its size. But a change dies away along
the curve. So a window round it is solved with its cuts held as they were, and widened until the
curve beside them no longer moves. A cut beyond which more is still to be solved is left free,
and the next window takes it up.

Where much is to be solved, long blocks are swept first, and the windows only mend what those leave.
"""

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...errors import BattenError
from ...numerics.chain import Sides
from ..shapes.spline import Spline
from .conflicts import Conflict, check_again, check_nodes, solve_run
from .pieces import Pieces
from .problem import Problem
from .program import FREE, Cut, Program, Solution
from .pruning import pruned

MAX_NODES = 20_000

_WHOLE = 32  # a curve of up to so many segments is one window
_CENTRE = 8  # the most stale segments that a window is laid round
_LEAST_MARGIN, _MOST_MARGIN = 7, 64  # segments on each side of those
_FREE_RUN = 10  # over so many segments without knots, the effect of a refined one dies away
_ALWAYS_PRUNED = 12  # segments, up to which a drag has the time to drop knots too
_BLOCK, _OVERLAP = 1000, 24  # segments of a sweep
_UNCHANGED, _ROUGHLY_UNCHANGED = 1e-9, 1e-5  # of the size of S′


class ConstrainedSpline:
    """A spline that meets its requirements, and can be updated in part after a change.

    `stale` marks the segments that wait to be solved.
    """

    def __init__(self, problem: Problem, stale: Mask) -> None:
        _check_supported(problem)
        self.stale = stale.copy()
        self.is_behind = True  # whether more is stale than a gesture's end will solve again
        self._conflict: Conflict | None = None
        self._pieces = Pieces(problem.ordinary)
        self.repeatable = True  # whether windows laid elsewhere would give the same curve
        self._refined = np.zeros(problem.count, bool)
        self._levels = np.zeros(problem.count, np.intp)
        self._sides: Sides | None = None
        self._margin, self._roughly = 16, False

    def updated(self, problem: Problem, roughly: bool = False) -> Spline:
        """Solves the stale segments, and as many more as they affect. Raises `Conflict`.

        A drag does so `roughly`, to far below a pixel and in narrower windows, and then in full.
        """
        roughly &= not self.is_behind
        if roughly != self._roughly:
            self._margin = _LEAST_MARGIN if roughly else min(3 * self._margin, _MOST_MARGIN)
            self._roughly = roughly
        check_nodes(problem)
        if self._conflict:  # under a drag it most often still stands, which is quick to see
            check_again(problem, self._conflict)
        if problem.count > _WHOLE and not (problem.jerk or problem.radius):
            for start in range(0, problem.count, _BLOCK):
                self._sweep(problem, range(start, min(start + _BLOCK, problem.count)))
        self._conflict, first, is_first = None, 0, True
        while self.stale.any():  # always onwards, and on a periodic curve across the seam
            ahead = self.stale[first:]
            first = first + int(ahead.argmax()) if ahead.any() else int(self.stale.argmax())
            last = first + int(np.flatnonzero(self.stale[first : first + _CENTRE])[-1])
            try:
                self._solve_around(problem, range(first, last + 1), is_first)
            except Conflict as conflict:
                self._conflict = conflict
                raise
            is_first = False
        self.is_behind = False
        return self._pieces.spline(problem.ordinary)

    def _sweep(self, problem: Problem, block: range) -> None:
        """Solves a block at once if much of it is stale. Its ends, and what fails, stay stale."""
        n, own = problem.count, slice(block.start, block.stop)
        if np.count_nonzero(self.stale[own]) < _WHOLE / 2 + len(block) / 20:
            return
        is_whole = len(block) == n
        run = np.arange(block.start - _OVERLAP, block.stop + _OVERLAP)
        run = run if problem.periodic and not is_whole else run[(run >= 0) & (run < n)]
        cuts, segments = () if problem.periodic and is_whole else FREE, run % n
        program = Program(problem, segments, 0 * run, cuts)
        solution, failed = program.swept((self.stale | self._refined)[segments])
        inside = (run >= block.start) & (run < block.stop)
        t, cubics, knots, refined, sides = solution
        assert sides is not None
        part = Solution(t[inside], cubics[:, inside], knots[inside], refined[inside], sides[inside])
        self._keep(problem, segments[inside], part)
        self._levels[own], self.stale[own] = 0, False
        near = (run[failed, None] + np.arange(-_OVERLAP // 2, _OVERLAP // 2 + 1)).ravel()
        ends = (
            [] if is_whole else [node + side for node in (own.start, own.stop) for side in (-1, 0)]
        )
        near = np.append(near, ends).astype(np.intp)
        self.stale[near % n if problem.periodic else near[(near >= 0) & (near < n)]] = True

    def _keep(self, problem: Problem, segments: Indices, solution: Solution) -> None:
        self._refined[segments] = solution.refined
        self._pieces.store(problem, segments, solution)
        if solution.sides is not None:
            if self._sides is None or self._sides.shape[1] != solution.sides.shape[1]:
                self._sides = np.zeros((problem.count, solution.sides.shape[1]), np.int8)
            self._sides[segments] = solution.sides

    def _solve_around(self, problem: Problem, centre: range, is_first: bool) -> None:
        n, stale = problem.count, self.stale
        self._margin = max(self._margin - 1, _LEAST_MARGIN)
        while True:
            run, held = self._window(problem, centre, is_first)
            segments = np.array(run) % n
            cuts = self._cuts(problem, segments, held) if held else ()
            guess = self._refined[segments] | (stale[segments] & (not self._roughly))
            self._levels[segments if len(run) == n else centre] = 0
            sides = None if self._sides is None else self._sides[segments]
            program, solution = solve_run(problem, run, cuts, guess, self._levels, sides)
            unchanged = solution and self._is_unchanged(problem, segments, solution, cuts)
            if unchanged or self._margin == _MOST_MARGIN:
                break
            self._margin = min(self._margin * 3 // 2, _MOST_MARGIN)
        if solution is None:
            raise Conflict(run.start, run.stop)
        depends_on_cuts = problem.radius or self._levels[segments].any()
        self.repeatable &= len(run) == n or bool(unchanged and not depends_on_cuts)
        if n <= (_ALWAYS_PRUNED if self._roughly else _WHOLE):
            solution = pruned(program, solution)
        self._keep(problem, segments, solution)
        behind = 0 if is_first or len(run) == n else centre.start - run.start
        stale[segments[behind:]] = False
        for is_held, node in zip(held, (run.start, run.stop), strict=False):
            if not is_held and (problem.periodic or 0 < node < n):
                stale[[(node - 1) % n, node % n]] = True

    def _window(
        self, problem: Problem, centre: range, is_first: bool
    ) -> tuple[range, tuple[bool, ...]]:
        """The segments to solve, and whether each cut is held. A whole period has no cuts."""
        n, margin = problem.count, self._margin
        edges, held = [], []
        for start, step in ((centre.start - 1, -1), (centre.stop, +1)):
            beyond = start + step * np.arange(2 * margin + _FREE_RUN)
            beyond = beyond if problem.periodic else beyond[(beyond >= 0) & (beyond < n)]
            waiting, count = (is_first or step > 0) and self.stale[beyond % n].any(), margin
            if not waiting:  # a cut is best held at a refined segment, which can meet S′ and S″
                refined = self._refined[beyond[margin - 1 : margin + _FREE_RUN] % n]
                count += int(refined.argmax()) if refined.any() else _FREE_RUN
            count = count if count + 2 < len(beyond) else len(beyond)
            edges.append(start + step * (count - 1))
            held.append(not waiting and count < len(beyond))
        run = range(edges[0], edges[1] + 1)
        if n <= _WHOLE or len(run) + 2 * _LEAST_MARGIN * problem.periodic >= n:
            return range(n), () if problem.periodic else (False, False)
        return run, tuple(held)

    def _cuts(self, problem: Problem, segments: Indices, held: tuple[bool, ...]) -> tuple[Cut, ...]:
        cuts = list(FREE)
        for side in np.flatnonzero(held).tolist():
            slope, second = self._at_ends(problem, segments[[-side]], side)[:, 0]
            cuts[side] = Cut(slope, second if self._refined[segments[-side]] else np.nan)
        return tuple(cuts)

    def _at_ends(self, problem: Problem, segments: Indices, side: int) -> Floats:
        return self._pieces.ends[side][:, segments] / problem.units[1:3, None]

    def _is_unchanged(
        self, problem: Problem, segments: Indices, solution: Solution, cuts: tuple[Cut, ...]
    ) -> bool:
        """Whether the curve is as it was beside each held cut."""
        for side, cut in enumerate(cuts):
            if not np.isnan(cut.slope):
                near = np.array([0, 1, 2] if side == 0 else [-1, -2, -3])
                at, h = segments[near], problem.h[segments[near]]
                _, b, c, _ = solution.cubics[:, near, -side]
                new = np.array([b / h + problem.chord[at], 2 * c / h**2])
                change = np.abs(new - self._at_ends(problem, at, side)) / problem.size[1:3, at]
                allowed = _ROUGHLY_UNCHANGED if self._roughly else _UNCHANGED
                jump = change[1, 0] if np.isnan(cut.second) else 0  # that in S″ at the cut
                if change[0].max() > allowed or jump > _UNCHANGED / 100:
                    return False
        return True


def _check_supported(problem: Problem) -> None:
    if problem.rules.method != "spline":
        raise BattenError(
            f"The {problem.rules.method} method cannot be made to keep limits, have straight "
            "segments or have the least jerk. Use the cubic spline."
        )
    if problem.count >= MAX_NODES:
        raise BattenError(
            f"Limits, straight segments and least jerk are for curves of up to {MAX_NODES:,} "
            f"nodes, and this has {problem.count + 1:,}. Fit it with fewer nodes first."
        )
