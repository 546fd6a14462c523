"""The minimum-curvature identity, ∫g″² = ∫S″² + ∫(g″ − S″)², and when it holds.

For g through the nodes of S, integrating by parts leaves the cross term ∫S″(g″ − S″) as
S″·(g′ − S′) at the ends and at the pins. The identity holds where all of those vanish.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...arrays import EPSILON
from ...splines.interpolation.ends import NATURAL, End
from ...splines.interpolation.rules import Rules
from ...splines.shapes.spline import Spline

CONSTRAINED = "limits, straight segments or least jerk have reshaped the curve"

_FREE_ENDS = (NATURAL, End("second", (0.0,)))


class Identity(NamedTuple):
    """The three integrals, each summed over the segments, whether or not the theorem applies."""

    other: float  # ∫g″²
    spline: float  # ∫S″²
    difference: float  # ∫(g″ − S″)²
    reason: str = ""  # why the theorem does not apply

    @property
    def applies(self) -> bool:
        return not self.reason


def why_not_for_overlay(g: Spline, s: Spline, rules: Rules) -> str:
    """What stands in the way for a piecewise cubic without corners, on S's nodes or finer ones."""
    return why_no_identity(s, rules, lambda node: g(s.x[node], 1), "the other curve")


def why_no_identity(s: Spline, rules: Rules, slope: Callable[[int], float], name: str) -> str:
    """What stands in the way, for a smooth curve through the nodes that has these slopes there."""
    last = len(s.x) - 1
    if rules.method != "spline":
        return "the method is not the cubic spline"
    if any(pin.is_corner and (rules.periodic or 0 < i < last) for i, pin in rules.pins.items()):
        return "the curve has corners"  # at an open end, one is only a natural end
    ends = {0: rules.start, last: rules.end}
    ends |= {i: pin.as_end(after=i < last) for i, pin in rules.pins.items()}
    if rules.periodic and not {0, last} & set(rules.pins):
        del ends[0], ends[last]
        if not is_slope_at(s, last, s(s.x[0], 1) + slope(last) - slope(0)):
            return f"the curve is periodic, but {name} has different slopes at the two ends"
    for node, end in ends.items():
        if end in _FREE_ENDS or is_slope_at(s, node, slope(node)):
            continue
        if 0 < node < last:
            return f"the slope pinned at node {node} is not the slope of {name} there"
        return (
            f"the curve's {'end' if node else 'start'} would have to be natural, or to have the "
            f"same slope as {name}"
        )
    return ""


def is_slope_at(spline: Spline, node: int, slope: float) -> bool:
    """Whether S′ at a node has this value, but for rounding."""
    i = min(node, len(spline.x) - 2)
    (a, b, c, d), h = np.abs(spline.rows[:, i]).tolist(), float(spline.x[i + 1] - spline.x[i])
    rounding = 1e-10 * (b + h * (c + h * d)) + 16 * EPSILON * a / h
    return abs(spline(spline.x[node], 1) - slope) <= rounding
