"""A contour as a curve: corners stay corners, sides stay straight, and the rest gets few nodes."""

from itertools import pairwise

import numpy as np

from ...arrays import Complexes
from ...document.curve import Curve
from ...document.geometry.path import LOOP, PATH
from ...progress import Progress
from ...splines.interpolation.ends import NATURAL, End
from ...splines.interpolation.rules import CORNER, Pin
from ...splines.points import Points
from .contour import Contour
from .joints import NEGLIGIBLE, directions, find_joints
from .spacing import SmoothRun

_AIM = 0.97 - 2 * NEGLIGIBLE  # of the tolerance; a peak between two samples is a little higher
_MOST_CORNERS = 1000  # of a polygon; with more, the linear method draws it far faster


def contour_curve(contour: Contour, tolerance: float, progress: Progress) -> Curve | None:
    """Within the tolerance of the contour, or None if that is no more than a dot.

    Where a side runs smoothly into a bend, the node's slope is pinned along the side.
    """
    joints, closed = find_joints(contour, tolerance), contour.closed
    count = len(joints.corner)
    if closed and count < 3 and joints.straight.all():  # there and back
        joints, closed, count = joints.take(np.arange(count)[:1]), False, min(count, 1)
    if not count:
        return None
    geometry = LOOP if closed else PATH
    cuts = np.flatnonzero(joints.corner | joints.straight | np.roll(joints.straight, 1))
    if not len(cuts):
        nodes = SmoothRun(joints.control, (None, None), True, _AIM * tolerance).nodes(3)
        return Curve(_points(nodes.points[:-1]), geometry)
    control, corner, straight = joints.take(np.roll(np.arange(count), -cuts[0]))
    if straight.all() and count > _MOST_CORNERS:
        z = control[0] if closed else np.append(control[0], control[3, -1])
        return Curve(_points(z), geometry, method="linear")
    leaving, arriving = directions(control), -directions(control[::-1])

    points: list[complex] = []
    pins: dict[int, Pin] = {}
    ends: list[End] = [NATURAL, NATURAL]
    for first, last in pairwise([*(cuts - cuts[0]), count]):
        progress(first / count)
        if corner[first]:
            pins[len(points)] = CORNER
        if straight[first]:
            points.append(control[0, first])
            continue
        opens, closes = first == 0 and not closed, last == count and not closed
        kept = (
            leaving[0] if opens else None if corner[first] else arriving[first - 1],
            arriving[-1] if closes else None if corner[last % count] else leaving[last % count],
        )
        least = max(4 - len(cuts), 1) if closed else 1
        nodes = SmoothRun(control[:, first:last], kept, False, _AIM * tolerance).nodes(least)
        for side, at_end in enumerate((opens, closes)):
            if at_end:
                ends[side] = nodes.ends[side]
            elif kept[side] is not None:
                pins[len(points) + side * len(nodes.errors)] = Pin(nodes.ends[side].values)
        points.extend(nodes.points[:-1])
    if closed:
        pins = {i % len(points): pin for i, pin in pins.items()}
    else:
        points.append(control[3, -1])
        del pins[0]
    return Curve(_points(np.array(points)), geometry, start=ends[0], end=ends[1], pins=pins)


def _points(z: Complexes) -> Points:
    return Points(z.real.copy(), z.imag.copy())
