"""TEMPORARY: use core.splines.shapes.joints."""

from ..splines.live.curve import LiveCurve
from ..splines.shapes import joints as _j
from ..splines.shapes.joints import Joint as Joint
from ..splines.shapes.joints import joints as joints


def node_joints(live: LiveCurve, nodes: range) -> list[Joint]:
    return _j.node_joints(live.shape, live.parameters, nodes)
