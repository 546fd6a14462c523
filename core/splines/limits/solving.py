"""From the ordinary curve to the one that meets the requirements."""

import numpy as np

from ..interpolation.rules import Rules
from ..shapes.path import Shape, from_components
from ..shapes.spline import Spline
from .requirements import Requirements


def constrain(ordinary: Shape, rules: Rules, requirements: Requirements) -> Shape:
    """The ordinary curve itself if it meets them, or else the nearest one that does.

    Each of a path's coordinates is solved by itself, and then given the other's knots too.
    """
    if not requirements:
        return ordinary
    given = ordinary.components
    parts = [_constrained(part, rules.component(i), requirements) for i, part in enumerate(given)]
    if tuple(parts) == given:
        return ordinary
    knots = np.unique(np.concatenate([part.x for part in parts]))
    return from_components([part.on_knots(knots) for part in parts])


def _constrained(ordinary: Spline, rules: Rules, requirements: Requirements) -> Spline:
    from .conflicts import Conflict  # the solver is left out of the editor's start-up
    from .problem import Problem
    from .refusal import refusal
    from .windows import ConstrainedSpline

    problem = Problem(ordinary, rules, requirements)
    broken = problem.broken()
    try:
        return ConstrainedSpline(problem, broken).updated(problem) if broken.any() else ordinary
    except Conflict as conflict:
        raise refusal(problem, conflict) from None
