"""Whether a curve keeps its limits: the one check behind the solver, the fits and the window.

Between its knots a cubic's extremes are known in closed form, so nothing is sampled.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import EPSILON, Floats, Mask
from ...numerics import polynomials
from ...numerics.roots import derivative_noise
from ..shapes import planar
from ..shapes.joints import joints
from ..shapes.path import Shape
from ..shapes.segments import Segments
from ..shapes.spline import Spline
from .limit import Limit, Limits

TOLERANCE = 1e-9
"""A curve that is past a bound by this share of the quantity's size still keeps it."""


class Excess(NamedTuple):
    """How far each segment is past a limit, beyond what rounding explains. Off its stretch, −∞.

    On a wide segment a small excess adds up over much x, so its effect on S is judged too.
    """

    own: Floats
    effect: Floats  # the excess times the segment's width to the power of the derivative
    value: Floats  # the worst that the derivative takes
    u: Floats  # where it does, from the segment's start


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


def excess(graph: Spline, part: Segments, limit: Limit, ordinary: Spline) -> Excess:
    """That of these segments of a graph, whose nodes are the knots of `ordinary`."""
    k, cubics, h = limit.kind.derivative or 0, graph.rows[:, part], graph.widths(part)
    nodes = part if len(graph.x) == len(ordinary.x) else ordinary.segment_at(graph.x[:-1][part])
    low, high = limit.bounds_for(ordinary.y[1:][nodes] - ordinary.y[:-1][nodes])
    rows, found = polynomials.differentiate(cubics, k), []
    for inside, first, last in limit.parts(graph.x, part):
        u = np.minimum(np.maximum(polynomials.turning_points(rows, h), first), last)
        values = polynomials.horner(rows, u)
        if k == 3:  # it jumps at a knot, which is on the end of a stretch but for rounding
            inside = inside & (last - first > 4 * np.spacing(np.abs(graph.x[:-1][part]) + h))
        found.append(
            [np.where(inside, np.maximum(low - values, values - high), -np.inf), values, u]
        )
    candidates = np.concatenate(found, axis=1)
    over, value, u = candidates[:, candidates[0].argmax(axis=0), np.arange(len(h))]
    over = over - rounding(cubics, h, k) - (blur(ordinary, nodes, k) if limit.bound else 0)
    return Excess(over, over * h**k, value, u)


def blur(ordinary: Spline, part: Segments, k: int) -> Floats | float:
    """How far the rounding of the nodes themselves, as of timestamps, can move derivative k."""
    if k == 0:
        return 0.0
    h, x, y = ordinary.widths(part), ordinary.x[1:][part], ordinary.y[1:][part]
    rise = np.abs(y - ordinary.y[:-1][part])
    return 4 * EPSILON * (np.abs(y) + rise * np.abs(x) / h) * (2 / h) ** k


def peak_curvature(shape: Shape, part: Segments, limit: Limit) -> planar.PeakCurvature:
    """The peak of each of these segments on a limit's stretch. Off it, that is 0."""
    z, h = shape.in_plane(part), shape.widths(part)
    if limit.is_everywhere:
        return planar.peak_curvature(z)
    peaks = np.zeros((2, len(h)))
    for inside, first, last in limit.parts(shape.knots, part):
        first, last = first / h, np.maximum(last / h, first / h + 1e-9)
        curvature, t = planar.peak_curvature(planar.pieces(z, first, last))
        peaks = np.where(
            inside & (curvature > peaks[0]), [curvature, first + t * (last - first)], peaks
        )
    return planar.PeakCurvature(*peaks)


def rounding(cubics: Floats, h: Floats, k: int) -> Floats:
    """How far past a bound rounding alone can put derivative k of each segment."""
    return 8 * derivative_noise(cubics, h, k)


def infinite_at_joints(graph: Spline, knots: range, limit: Limit) -> Mask:
    """The knots at which a jump breaks a limit on S″ or S‴, by making that infinite.

    A jump makes the next derivative infinite with its own sign, and the one after with both.
    """
    (slope, second), k, sign = joints(graph, knots), limit.kind.derivative, limit.kind.sign
    below = second if k == 3 else slope
    infinite = below.jumps & (sign * (below.after - below.before) > 0) | (slope.jumps & (k == 3))
    return infinite & limit.surrounds(graph.x[knots.start : knots.stop])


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
    for limit in limits:
        if (k := limit.kind.derivative) is None:
            peaks = peak_curvature(shape, slice(None), limit)
            broken |= peaks.curvature > greatest_curvature(limit.bound)
            continue
        over = excess(graph, slice(None), limit, graph)
        if over.own.max() > 0:
            low, high = polynomials.bounds(polynomials.differentiate(graph.rows, k), graph.widths())
            allowance = Allowance.of(graph, k, (low.min(), high.max()), np.ptp(graph.y))
            broken |= allowance.is_passed_by(over)
        if k > 1 and not smooth:
            at_start = infinite_at_joints(graph, range(len(broken)), limit)
            broken |= at_start | np.roll(at_start, -1)
    return broken
