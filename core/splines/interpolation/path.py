"""From points to a path or a loop: the checks at the door, the parameter, then the solve."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, finite_pairs, real_array
from ...errors import BattenError, one_of, quoted
from ...numerals import shortest
from ..shapes.path import Path
from .ends import NATURAL, PERIODIC, End, parse_ends
from .graph import parse_rules, solve_graph
from .rules import Rules

PARAMETERS = {"chord": 1.0, "centripetal": 0.5, "uniform": 0.0}
"""From node to node, t grows by the distance between them to this power."""


def interpolate_path(
    points: ArrayLike,
    closed: bool = False,
    parameter: str = "chord",
    start: str | End | None = None,
    end: str | End | None = None,
    method: str = "spline",
) -> Path:
    """The path through points of shape (n, 2), in their order.

    A closed path is as smooth at its seam as anywhere; its first point may be repeated at the
    end. An open one takes the ends of `interpolate`, where `slope=1;0` gives x′ and y′ apart.
    `parameter` is `chord`, `centripetal` or `uniform`.

    >>> interpolate_path([(0, 0), (3, 4), (6, 8)]).t.tolist()
    [0.0, 5.0, 10.0]
    """
    array = real_array(points, "points")
    if array.ndim != 2 or array.shape[1] != 2:
        raise BattenError(f"points must be pairs of x and y, not of shape {array.shape}.")
    if not isinstance(closed, int | np.bool_):
        raise BattenError(f"closed must be True or False, not {quoted(closed)}.")
    x, y = finite_pairs(*array.T)
    first, last = parse_ends(start, end)
    if closed or first == PERIODIC:
        if not {first, last} <= {NATURAL, PERIODIC}:
            raise BattenError("A closed path has no ends. Leave out start and end, or open it.")
        rules = replace(parse_rules(method, None, None), start=PERIODIC, end=PERIODIC)
        if len(x) > 1 and ends_meet(x, y):
            x, y = x[:-1], y[:-1]
    else:
        rules = parse_rules(method, first, last)
    return solve_path(x, y, rules, one_of(parameter, PARAMETERS, "a parameter"))


def solve_path(x: Floats, y: Floats, rules: Rules, parameter: str) -> Path:
    """The path through finite nodes, closed if the rules are periodic."""
    least, kind = (3, "loop") if rules.periodic else (2, "path")
    if len(x) < least:
        raise BattenError(f"A {kind} needs at least {least} nodes, and this has {len(x)}.")
    if rules.periodic:
        x, y = np.append(x, x[0]), np.append(y, y[0])
    with np.errstate(all="ignore"):
        t = np.append(0, np.cumsum(parameter_steps(x, y, parameter)))
    check_parameter(t, x, y, rules.periodic)
    parts = [solve_graph(t, values, rules.component(axis)) for axis, values in enumerate((x, y))]
    return Path(parts[0], parts[1], rules.periodic)


def ends_meet(x: Floats, y: Floats) -> bool:
    """Whether the last point is the first again, to rounding."""
    with np.errstate(all="ignore"):
        return bool(np.hypot(x[-1] - x[0], y[-1] - y[0]) <= 1e-12 * np.hypot(np.ptp(x), np.ptp(y)))


def parameter_steps(x: Floats, y: Floats, parameter: str) -> Floats:
    """How far t grows from each node to the next: 0 where they coincide."""
    chords = np.hypot(np.diff(x), np.diff(y))
    return np.where(chords > 0, chords ** PARAMETERS[parameter], 0.0)


def check_parameter(t: Floats, x: Floats, y: Floats, closed: bool) -> None:
    """Refuses a parameter that overflows, or that stands still between two nodes."""
    if not np.isfinite(t[-1]):
        raise BattenError("The path overflows: its nodes are too far apart. Rescale them.")
    stalled = t[1:] <= t[:-1]
    if stalled.any():
        i = int(stalled.argmax())
        following = 0 if closed and i == len(t) - 2 else i + 1
        raise BattenError(
            f"Nodes {i} and {following} coincide at ({shortest(x[i])}, {shortest(y[i])}), so the "
            "path has no direction between them. Remove one; for a sharp turn, use a corner."
        )
