"""Telling an infeasible curve from a mesh that is too coarse, and finding where it fails.

A run of segments whose ends are left free asks less than the whole curve does. So if no curve
serves the run, none serves the whole.
"""

from bisect import bisect_left
from dataclasses import replace

import numpy as np

from ...arrays import Indices, Mask
from ...errors import BattenError
from ...numerics.chain import Sides
from .curvature import with_radius
from .limit import Limit
from .mesh import FINE, FINEST
from .problem import Need, Problem
from .program import FREE, Cut, Program, Solution

_MOST_SEGMENTS = {FINE: 24, FINEST: 8}  # that are refined together to each level
_MOST_PIECES = 1500  # of a program on finer meshes, which takes seconds
_SHORT_RUN = 6  # segments, which are quick to try
_MESH_ERROR = 0.02  # more than the fine mesh can lose of a bound on S″ or S‴


class Conflict(Exception):
    """No curve meets the requirements over these nodes, whose numbers may run past the seam."""

    def __init__(self, first: int, last: int, need: Need | None = None) -> None:
        self.first, self.last, self.need = first, last, need

    @property
    def run(self) -> range:
        """The segments between the nodes."""
        return range(self.first, self.last)


def check_nodes(problem: Problem) -> None:
    """Raises the conflict that the nodes show by themselves, if any."""
    if need := problem.need:
        raise Conflict(need.node, need.node + (need.limit.kind.derivative or 0), need)


def check_again(problem: Problem, conflict: Conflict) -> None:
    """Raises an earlier conflict if it is short, and still stands."""
    if len(conflict.run) <= _SHORT_RUN and not is_feasible(_loosened(problem), conflict.run):
        raise Conflict(conflict.first, conflict.last)


def solve_run(
    problem: Problem,
    run: range,
    cuts: tuple[Cut, ...],
    guess: Mask,
    levels: Indices,
    sides: Sides | None = None,
) -> tuple[Program, Solution | None]:
    """The program for a run, and its best curve. The segments' `levels` are raised where need be.

    The curve is None if only what is held at the cuts stands in the way. If anything else does,
    this raises `Conflict`.
    """
    segments = np.array(run) % problem.count
    while True:
        program = _program(problem, run, levels, cuts)
        if solution := program.solve(guess, sides):
            break
        if len(run) > _SHORT_RUN and _refine_short_runs(problem, run, levels):
            continue
        if len(run) > 2 * _SHORT_RUN and not levels[segments].all():
            levels[segments] = np.maximum(levels[segments], 1)
            continue
        # A conflict across the seam lies within two periods.
        part = _shortest_failing(problem, run if cuts else range(2 * len(run)), levels)
        if part is None and cuts:
            return program, None
        whole = not cuts and (part is None or len(part) >= len(run))
        _refine(problem, run if whole or part is None else part, levels, () if whole else FREE)
    return program, with_radius(program, solution) if problem.radius else solution


def is_feasible(problem: Problem, run: range) -> bool:
    """Whether a curve on a fine mesh serves a run. A whole period is taken as closed."""
    whole = problem.periodic and len(run) == problem.count
    levels = np.full(problem.count, FINE if len(run) <= _MOST_SEGMENTS[FINEST] else 1)
    return _is_feasible(problem, run, levels, () if whole else FREE)


def _is_feasible(problem: Problem, run: range, levels: Indices, cuts: tuple[Cut, ...]) -> bool:
    program, every = _program(problem, run, levels, cuts), np.ones(len(run), bool)
    return program.dense_moments(program.elements.knots(every), every) is not None


def _program(problem: Problem, run: range, levels: Indices, cuts: tuple[Cut, ...]) -> Program:
    segments = np.array(run) % problem.count
    program = Program(problem, segments, levels[segments], cuts)
    finer = levels[segments].any()
    if finer and program.elements.last[~problem.straight[segments]].sum() > _MOST_PIECES:
        raise BattenError(
            f"From node {segments[0]} to node {segments[-1] + 1} the limits leave too little room "
            "to work the curve out. Loosen one, or use fewer nodes."
        )
    return program


def _refine_short_runs(problem: Problem, run: range, levels: Indices) -> bool:
    """Most conflicts are short, and short runs are quick to try. Gives whether any failed."""
    before = levels.sum()
    for first in range(0, len(run) - _SHORT_RUN // 2, _SHORT_RUN // 2):
        while part := _shortest_failing(problem, run[first : first + _SHORT_RUN], levels):
            _refine(problem, part, levels, FREE)
    return bool(levels.sum() > before)


def _shortest_failing(problem: Problem, run: range, levels: Indices) -> range | None:
    """If the run is infeasible, a part of it that is too. Bisection trims each end in turn."""

    def fails(part: range) -> bool:
        return not _is_feasible(problem, part, levels, FREE)

    if not fails(run):
        return None
    lengths = range(1, len(run))
    run = run[: 1 + bisect_left(lengths, True, key=lambda count: fails(run[:count]))]
    count = 1 + bisect_left(lengths[: len(run) - 1], True, key=lambda count: fails(run[-count:]))
    return run[-count:]


def _refine(problem: Problem, run: range, levels: Indices, cuts: tuple[Cut, ...]) -> None:
    """Raises the levels of a run that fails, until it is feasible."""
    segments = np.array(run) % problem.count
    for level in range(max(levels[segments].min() + 1, FINE), FINEST + 1):
        if len(run) > _MOST_SEGMENTS[level]:
            break
        if level == FINEST and not _is_feasible(_loosened(problem), run, levels, cuts):
            break
        levels[segments] = np.maximum(levels[segments], level)
        if _is_feasible(problem, run, levels, cuts):
            return
    raise Conflict(run.start, run.stop)


def _loosened(problem: Problem) -> Problem:
    """With so much more room that if the fine mesh finds no curve, no finer one would."""

    def loosened(limit: Limit) -> Limit:
        room = abs(limit.bound) * _MESH_ERROR * (limit.kind.derivative in (2, 3))
        return replace(limit, bound=limit.bound + limit.kind.sign * room)

    return problem.with_limits(map(loosened, problem.requirements.limits))
