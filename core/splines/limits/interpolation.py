"""`interpolate`: the checks of its input, the ordinary spline, and then what is required of it."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from ...arrays import finite_pairs
from ...errors import BattenError, one_of
from ..interpolation.ends import End
from ..interpolation.graph import parse_rules, solve_graph
from ..shapes.spline import OUTSIDE, Spline
from .limit import GivenLimits, check_stretches, parse_limits
from .requirements import LEAST, Requirements, straight_segments
from .solving import constrain


def interpolate(
    x: ArrayLike,
    y: ArrayLike,
    start: str | End | None = None,
    end: str | End | None = None,
    method: str = "spline",
    outside: str = "cubic",
    *,
    limits: GivenLimits | None = None,
    straight: Iterable[int] | None = None,
    least: str = "bending",
) -> Spline:
    """The curve through the points (x, y), with x strictly increasing.

    `start` and `end` are each `natural` (the default), `not-a-knot`, `parabolic`, `lagrange`,
    `fmm`, `slope=V` or `second=V`; `periodic` takes both ends. `method` is `spline`, or one of
    `pchip`, `akima`, `makima`, `steffen`, `bessel` and `linear`, which take no end conditions.
    Beyond its nodes the curve goes on as `outside` says: `cubic`, `linear`, `constant` or `nan`.

    The curve keeps its `limits`, such as `{"rising": True, "y_max": 100}`, between its end nodes.
    In a list of such mappings each may have a stretch of x: `{"y_max": 40, "from": 30, "to": 55}`.
    The segments in `straight` are lines, where segment i runs from node i to the next. It has the
    `least` bending or jerk that those allow, and its `x` holds any knots that were added for them.

    >>> s = interpolate([0, 1, 2, 3], [0, 1, 1, 0], "clamped", "clamped")
    >>> s(1.5), s.bending_energy()
    (1.25, 12.0)
    """
    rules = parse_rules(method, start, end)
    if len(rules.start.values) > 1 or len(rules.end.values) > 1:
        raise BattenError("A graph's end takes one value. Two are for a path's x and y.")
    outside = one_of(outside, OUTSIDE, "a choice for outside")
    ordinary = solve_graph(*finite_pairs(x, y), rules, outside)
    if limits is None and straight is None and least == "bending":
        return ordinary
    check_stretches(parsed := parse_limits(limits), rules.periodic)
    requirements = Requirements(
        parsed,
        straight_segments(() if straight is None else straight, len(ordinary.x) - 1),
        one_of(least, LEAST, "a choice for least"),
    )
    kept = constrain(ordinary, rules, requirements).components[0]
    return kept.made_from((ordinary, rules, requirements))
