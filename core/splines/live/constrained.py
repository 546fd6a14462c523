"""A live curve that keeps its limits, has straight segments, or has the least jerk."""

from contextlib import suppress

import numpy as np

from ...arrays import NO_INDICES, Floats, Indices
from ...errors import BattenError
from ..interpolation.rules import Rules
from ..limits.conflicts import Conflict
from ..limits.problem import Problem
from ..limits.requirements import Requirements
from ..limits.solving import constrain
from ..limits.windows import MAX_NODES, ConstrainedSpline
from ..shapes.path import Shape
from ..shapes.spline import Spline
from .curve import LiveCurve, OrdinaryCurve, differing_nodes

_SOLVED_AFRESH = 64  # at the end of a gesture, up to so many nodes: the same to the last bit


class ConstrainedCurve(LiveCurve):
    """It follows the ordinary curve, and shows that one where the requirements cannot be met."""

    def __init__(self, ordinary: OrdinaryCurve, requirements: Requirements) -> None:
        self._ordinary, self.requirements = ordinary, requirements
        self.x, self.y, self.rules = ordinary.x, ordinary.y, ordinary.rules
        self._solved: ConstrainedSpline | None = None
        self._unsettled = NO_INDICES
        self._refusal: BattenError | None = None
        super().__init__(self._met(NO_INDICES))

    @property
    def ordinary(self) -> OrdinaryCurve:
        return self._ordinary

    @property
    def shape_differs(self) -> bool:
        return self.shape is not self._unchanged

    @property
    def refusal(self) -> BattenError | None:
        """Found from the start, so that it is in the very words of the command line."""
        if self.refused and self._refusal is None:
            try:
                constrain(self.shape, self.rules, self.requirements)
            except BattenError as error:
                self._refusal = error
        return self._refusal

    def move(self, nodes: Indices, x: Floats, y: Floats) -> list[range]:
        changed = self._ordinary.move(nodes, x, y)
        self._unsettled = np.union1d(self._unsettled, nodes)
        self.replace_shape(self._met(nodes, roughly=True))
        return changed

    def change_rules(self, rules: Rules) -> list[range]:
        nodes = differing_nodes(self.rules, rules, len(self.x) - 1)
        changed = self._ordinary.change_rules(rules)
        self.rules = rules
        self.replace_shape(self._met(nodes))
        return changed

    def settle(self) -> bool:
        moved, self._unsettled = self._unsettled, NO_INDICES
        if not (self._solved and len(moved)):
            return False
        if len(self.x) <= _SOLVED_AFRESH or not self._solved.repeatable:
            self._solved = None
        self.replace_shape(self._met(moved))
        return True

    def _met(self, changed: Indices, roughly: bool = False) -> Shape:
        """The shape after a change at these nodes."""
        self._unchanged = ordinary = self._ordinary.snapshot()
        self.refused, self._refusal = True, None
        with suppress(Conflict, BattenError):
            if isinstance(ordinary, Spline) and len(self.x) <= MAX_NODES:
                problem = Problem(ordinary, self.rules, self.requirements)
                ordinary = self._mended(problem, changed, roughly)
            else:  # on a path every later knot shifts, and its few windows are quick
                ordinary = constrain(ordinary, self.rules, self.requirements)
            self.refused = False
        return ordinary

    def _mended(self, problem: Problem, changed: Indices, roughly: bool) -> Spline:
        broken = problem.broken()
        if not broken.any():
            self._solved = None
            return problem.ordinary
        if self._solved is None:
            self._solved = ConstrainedSpline(problem, broken)
            return self._solved.updated(problem)
        stale, n = self._solved.stale, problem.count
        roughly &= not stale.any()  # what a conflict left waiting will not be settled later
        beside = np.concatenate([changed - 1, changed])
        stale[beside % n if problem.periodic else beside.clip(0, n - 1)] = True
        return self._solved.updated(problem, roughly)
