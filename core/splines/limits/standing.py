"""Following a curve through its changes, with as much of its design as can stand."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Indices
from ...errors import BattenError
from ..interpolation.rules import Rules
from ..shapes.path import Shape
from ..shapes.spline import Spline
from .conflicts import Conflict
from .nearest import limits_at_fault
from .problem import Problem
from .requirements import Requirements, Watch
from .solving import constrain
from .windows import MAX_NODES, ConstrainedSpline

_SOLVED_AFRESH = 64  # at the end of a gesture, up to so many nodes: the same to the last bit


class Standing(NamedTuple):
    """A curve, and whether some requirement had to be left out of it."""

    shape: Shape
    refused: bool


class Design:
    """Keeps what it has solved, so that a change at a few nodes is solved only round them."""

    def __init__(self, requirements: Requirements) -> None:
        self._requirements = requirements
        self._splines: dict[Requirements, ConstrainedSpline] = {}
        self._lessened: dict[tuple[Requirements, range], Requirements] = {}

    def note_change(self, nodes: Indices, periodic: bool, is_last: bool) -> None:
        """Marks the segments beside these nodes as stale. `is_last` ends an edit."""
        beside = np.concatenate([nodes - 1, nodes])
        for key, spline in list(self._splines.items()):
            n = len(spline.stale)
            spline.is_behind |= bool(spline.stale.any())
            spline.stale[beside % n if periodic else beside.clip(0, n - 1)] = True
            if is_last and (n < _SOLVED_AFRESH or not spline.repeatable):
                del self._splines[key]
        if is_last:
            self._lessened.clear()

    def solve(self, ordinary: Shape, rules: Rules, roughly: bool, watch: Watch) -> Standing:
        """The curve that meets the requirements, or failing that, those that are not at fault."""
        asked, shape, tried = self._requirements, ordinary, []
        while asked:
            tried.append(asked := replace(asked, watch=watch))
            try:
                if isinstance(ordinary, Spline) and len(ordinary.x) <= MAX_NODES:
                    problem = Problem(ordinary, rules, asked)
                    shape = self._mended(problem, asked, roughly)
                else:  # on a path every later knot shifts, and its few windows are quick
                    shape = constrain(ordinary, rules, asked)
                break
            except Conflict as conflict:
                if (asked, conflict.run) not in self._lessened or conflict.need:
                    self._lessened[asked, conflict.run] = _without_fault(problem, asked, conflict)
                asked = self._lessened[asked, conflict.run]
            except BattenError:  # a radius was not reached, or it is more than the solver can do
                rest = tuple(limit for limit in asked.limits if limit.key != "radius")
                rest = () if rest == asked.limits else rest
                asked = replace(asked, limits=rest) if asked.limits else Requirements()
        self._splines = {key: each for key, each in self._splines.items() if key in tried}
        return Standing(shape, asked != self._requirements)

    def _mended(self, problem: Problem, key: Requirements, roughly: bool) -> Spline:
        broken = problem.broken()
        if not broken.any():
            self._splines.pop(key, None)
            return problem.ordinary
        if key not in self._splines:
            self._splines[key] = ConstrainedSpline(problem, broken)
        return self._splines[key].updated(problem, roughly)


def _without_fault(problem: Problem, asked: Requirements, conflict: Conflict) -> Requirements:
    """What is asked, less the limit at fault, or if none is, the straight segments in conflict."""
    try:
        at_fault = limits_at_fault(problem, conflict)
    except BattenError:
        at_fault = list(problem.requirements.limits)
    if at_fault:
        i = problem.requirements.limits.index(at_fault[0])
        return replace(asked, limits=asked.limits[:i] + asked.limits[i + 1 :])
    straight = asked.straight - {i % problem.count for i in conflict.run}
    return replace(asked, straight=straight) if straight != asked.straight else Requirements()
