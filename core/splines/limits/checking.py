"""Whether a curve keeps its limits: the one check behind the solver, the fits and the window.

Between its knots a cubic's extremes are known in closed form, so nothing is sampled.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...numerics import polynomials
from ...numerics.roots import derivative_noise
from ..shapes import planar
from ..shapes.joints import joints
from ..shapes.path import Shape
from ..shapes.segments import Segments
from ..shapes.spline import Spline
from .limit import Limits, derivative_bounds, least_radius, segment_bounds

TOLERANCE = 1e-9
"""A curve that is past a bound by this share of the quantity's size still keeps it."""


class Excess(NamedTuple):
    """How far each segment is past its bounds on derivative k, beyond what rounding explains.

    On a wide segment a small excess adds up over much x, so its effect on S is judged too.
    """

    own: Floats
    effect: Floats  # the excess times the segment's width to the power k


class Allowance(NamedTuple):
    """The largest `Excess` that still counts as keeping a limit."""

    own: float
    effect: float

    @classmethod
    def of(cls, graph: Spline, k: int, values: tuple[float, float], height: float) -> "Allowance":
        """For derivative k, which ranges over these values, on a curve whose S spans `height`."""
        with np.errstate(all="ignore"):
            size = max(-values[0], values[1]) if k else values[1] - values[0]
            size = max(size, height / (graph.x[-1] - graph.x[0]) ** k)
        own, effect = (TOLERANCE * s if s < np.inf else 0.0 for s in (size, height or size))
        return cls(own, effect)

    def is_passed_by(self, excess: Floats | Excess) -> Mask:
        return (excess[0] > self.own) | (excess[1] > self.effect)


def excess(graph: Spline, part: Segments, k: int, bounds: Floats) -> tuple[Excess, Floats]:
    """That of derivative k on these segments, with its least and greatest values there."""
    cubics, h = graph.rows[:, part], graph.widths(part)
    low, high = values = np.array(polynomials.bounds(polynomials.differentiate(cubics, k), h))
    over = np.maximum(bounds[0] - low, high - bounds[1]) - rounding(cubics, h, k)
    return Excess(over, over * h**k), values


def rounding(cubics: Floats, h: Floats, k: int) -> Floats:
    """How far past a bound rounding alone can put derivative k of each segment."""
    return 8 * derivative_noise(cubics, h, k)


def infinite_at_joints(graph: Spline, knots: range, k: int, sign: int) -> Mask:
    """The knots at which a jump makes derivative k (2 or 3) infinite, with this sign.

    A jump makes the next derivative infinite with its own sign, and the one after with both.
    """
    slope, second = joints(graph, knots)
    below = second if k == 3 else slope
    return below.jumps & (sign * (below.after - below.before) > 0) | (slope.jumps & (k == 3))


def greatest_curvature(radius: float) -> float:
    """The largest |κ| that counts as keeping a least radius."""
    return (1 + TOLERANCE) / radius


@np.errstate(all="ignore")
def broken_segments(shape: Shape, limits: Limits, smooth: bool = True) -> Mask:
    """The segments that break a limit, on a curve whose knots are its nodes.

    The limits are in splined values. Unless the curve is known to be `smooth`, with S″ continuous,
    both segments at a jump count if it breaks one.
    """
    graph, broken = shape.components[0], np.zeros(len(shape.knots) - 1, bool)
    for k, bounds in segment_bounds(limits, graph.x, graph.y[1:] - graph.y[:-1]).items():
        over, values = excess(graph, slice(None), k, bounds)
        if over.own.max() > 0:
            extremes = values[0].min(), values[1].max()
            broken |= Allowance.of(graph, k, extremes, np.ptp(graph.y)).is_passed_by(over)
    for k, sides in () if smooth else derivative_bounds(limits).items():
        for sign, bound in zip((-1, 1), sides, strict=True):
            if k > 1 and np.isfinite(bound):
                at_start = infinite_at_joints(graph, range(len(broken)), k, sign)
                broken |= at_start | np.roll(at_start, -1)
    if radius := least_radius(limits):
        broken |= planar.peak_curvature(shape.in_plane()).curvature > greatest_curvature(radius)
    return broken
