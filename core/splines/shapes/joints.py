"""The derivatives on both sides of each node, so that a jump can be shown as one."""

from functools import singledispatch
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask
from . import planar
from .path import Path, Shape

_JUMP = 1e-7  # of the size that the quantity has on the two segments


class Joint(NamedTuple):
    """One quantity at a run of nodes. At an open end, both sides are the one that exists."""

    before: Floats
    after: Floats
    jumps: Mask


class _Sides(NamedTuple):
    """Two quantities as rows, with a column for each segment."""

    starts: Floats
    stops: Floats
    sizes: Floats  # against which a jump is judged
    period: float = np.inf  # of the first quantity


def joints(shape: Shape, nodes: range) -> tuple[Joint, Joint]:
    """A graph's S′ and S″, or a path's direction in degrees and its curvature."""
    count = len(shape.knots) - 1
    segments = np.arange(nodes.start - 1, nodes.stop) % count  # those before and after the nodes
    with np.errstate(all="ignore"):
        starts, stops, sizes, period = _sides(shape, segments)
        before = np.where(np.abs(stops) > 1e-15 * sizes, stops, 0)[:, :-1]  # 0 but for rounding
        after = starts[:, 1:]
        if not shape.periodic and nodes.start == 0:
            before[:, 0] = after[:, 0]
        if not shape.periodic and nodes.stop > count:
            after[:, -1] = before[:, -1]
        step = np.abs(after - before)
        step[0] = np.fmin(step[0], period - step[0])
        jumps = step > _JUMP * (sizes[:, :-1] + sizes[:, 1:])
    return Joint(before[0], after[0], jumps[0]), Joint(before[1], after[1], jumps[1])


def node_joints(shape: Shape, parameters: Floats, nodes: range) -> list[Joint]:
    """The `joints` at a curve's nodes, which lie at these parameters among its knots."""
    if len(shape.knots) == len(parameters):
        return list(joints(shape, nodes))
    at = shape.knots.searchsorted(parameters[nodes.start : nodes.stop])
    found = joints(shape, range(at[0], at[-1] + 1))
    return [Joint(*(values[at - at[0]] for values in joint)) for joint in found]


@singledispatch
def _sides(graph: Any, segments: Indices) -> _Sides:
    h, (_, b, c, d) = graph.widths(segments), graph.rows.take(segments, 1)
    last_c = c + 3 * d * h
    steep = np.abs(b) + (np.abs(c) + np.abs(last_c)) * h
    stops = np.array([b + (c + last_c) * h, 2 * last_c])
    return _Sides(np.array([b, 2 * c]), stops, np.array([steep, steep / h]))


@_sides.register
def _(path: Path, segments: Indices) -> _Sides:
    _, b, c, d = path.in_plane(segments)
    starts, stops = (
        np.array([np.angle(velocity, True), planar.curvature(velocity, acceleration)])
        for velocity, acceleration in ((b, 2 * c), (b + 2 * c + 3 * d, 2 * c + 6 * d))
    )
    return _Sides(starts, stops, np.array([np.full(len(b), 360.0), 1 / np.abs(b + c + d)]), 360)
