"""Where a new node goes."""

import numpy as np

from ...analysis.scene import Scene
from ...arrays import paired
from ...document.editing.node_edits import Edited, insert_nodes
from ...splines.points import Points
from ..view.plotters import plotter_of
from ..view.snapping import landing
from ..view.viewport import Viewport
from .picking import nearest_on_curve

_LOOP_REACH = 40.0  # pixels


def add_at_pixel(scene: Scene, view: Viewport, pixel: complex) -> Edited:
    """Adds a node on the curve if the pointer is near it, and otherwise under the pointer.

    Away from a path the node goes last, so that one is drawn by clicking along it. Beside a
    loop it joins the nearest segment.
    """
    document, live = scene.document, scene.active
    near = live and nearest_on_curve(live, view, pixel)
    if near:
        return _add_on_curve(scene, near.t, near.segment, view)
    if live and document.curve.closed:
        near = nearest_on_curve(live, view, pixel, _LOOP_REACH)
    x, y = view.data(pixel)
    x = landing(x, view.pixel_width, document.x_axis)
    y = landing(y, view.pixel_height, document.y_axis)
    new = Points(np.array([x]), np.array([y]))
    return insert_nodes(document, new, near.segment + 1 if near else None)


def add_in_segment(scene: Scene, view: Viewport, segment: int) -> Edited:
    """Adds a node in the middle of a segment, or while there is none, somewhere in view."""
    if scene.active is None:
        share = (0.25 + 0.5j, 0.75 + 0.5j, 0.5 + 0.25j)[len(scene.document.curve.nodes)]
        pixel = complex(view.left + share.real * view.width, view.top + share.imag * view.height)
        return add_at_pixel(scene, view, pixel)
    start, stop = scene.active.parameters[segment : segment + 2]
    return _add_on_curve(scene, start + (stop - start) / 2, segment, view)


def add_at_data_point(scene: Scene, index: int) -> Edited:
    """Adds a node at a data point. On a path it joins the segment that it lengthens least."""
    document, curve = scene.document, scene.document.curve
    point = curve.points_to_fit.take(slice(index, index + 1))
    nodes, new = paired(*scene.nodes()), paired(*document.splined(point))
    following = np.roll(nodes, -1)
    detours = (abs(nodes - new) + abs(following - new) - abs(following - nodes))[
        : curve.segment_count
    ]
    before = int(detours.argmin()) + 1 if len(detours) else None
    return insert_nodes(document, Points(point.x, point.y), before)


def _add_on_curve(scene: Scene, t: float, segment: int, view: Viewport) -> Edited:
    document, live = scene.document, scene.active
    assert live is not None
    ends = live.parameters[segment : segment + 2]
    t = plotter_of(live.shape).tidy_parameter(t, ends, view, document.x_axis)
    point = np.atleast_1d(live.shape.position(t))
    return insert_nodes(document, document.true(point.real, point.imag), segment + 1)
