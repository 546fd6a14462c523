"""Closing a path and opening a loop, so that what stays of the curve keeps its shape."""

from dataclasses import replace

import numpy as np

from ...arrays import paired
from ...splines.interpolation.ends import NATURAL
from ...splines.interpolation.rules import Pin, Slope
from ...splines.shapes.path import Path
from ..curve import Curve
from ..model import Document

_MEETING, _BLUNT = 1e-4, 0.05  # gaps between a path's ends, as shares of its size


def closed(document: Document, path: Curve) -> Curve:
    """The path as a loop. Ends that meet become one node, and slopes that were given are pinned.

    Where the path turns back at its ends, as at a trailing edge, they become corners. Free ends
    that do not are joined smoothly, which is the point of closing them.
    """
    loop = path.with_geometry(replace(path.path, closed=True))
    if len(path.nodes) < 3:
        return loop
    z, last = paired(*document.splined(path.nodes)), len(path.nodes) - 1
    with np.errstate(all="ignore"):
        gap = abs(z[-1] - z[0]) / np.hypot(np.ptp(z.real), np.ptp(z.imag))
        turns_back = ((z[1] - z[0]).conjugate() * (z[-1] - z[-2])).real < 0
    ends = (0, path.rules.start), (last, path.rules.end)
    given = [end.kind == "slope" or node in path.pins for node, end in ends]
    solved, pins = _slopes(document, path), dict(path.pins)
    start, end = (solved[node > 0] if node in pins or own != NATURAL else () for node, own in ends)
    if gap <= _MEETING and last > 2:
        pins.pop(last, None)
        if any(given) or turns_back:
            is_smooth = start and end and np.allclose(start, end, rtol=1e-9, atol=1e-12)
            pins[0] = Pin(start) if is_smooth else Pin(sides=(end, start))
        return replace(loop, nodes=path.nodes.take(slice(-1)), pins=pins)
    if turns_back and gap <= _BLUNT:
        return replace(loop, pins=pins | {0: Pin(sides=((), start)), last: Pin(sides=(end, ()))})
    pinned = zip((0, last), (start, end), given, strict=True)
    loop = replace(loop, pins=pins | {i: Pin(slope) for i, slope, is_given in pinned if is_given})
    unpinned = replace(loop, pins={i: pin for i, pin in pins.items() if 0 < i < last})
    was_smooth = all(given) and np.allclose(_slopes(document, unpinned), solved, rtol=1e-9)
    return unpinned if was_smooth else loop


def opened(document: Document, loop: Curve) -> Curve:
    """The loop as a path, without the segment that closed it, and with its slopes at both ends.

    If its first node alone is a corner, that is where its ends once met. It is cut there, whole.
    """
    path, last = loop.with_geometry(replace(loop.path, closed=False)), len(loop.nodes) - 1
    if not loop.solvable:
        return path
    pins = dict(loop.pins)
    corners = [i for i in (0, last) if i in pins and pins[i].is_corner]
    if corners == [0]:
        path, last = replace(path, nodes=loop.nodes.take(np.arange(-last - 1, 1))), last + 1
        pins[last] = pins[0]
    elif loop.method != "linear":
        for node, slope in zip((0, last), _slopes(document, loop), strict=True):
            pins.setdefault(node, Pin(slope))
    else:
        return path
    return replace(path.with_ends(NATURAL, NATURAL), pins=pins)  # the pins become its ends


def _slopes(document: Document, curve: Curve) -> list[Slope]:
    """The slopes with which the ordinary curve leaves its first node and reaches its last."""
    shape, last = document.ordinary(curve), len(curve.nodes) - 1
    z, h = shape.in_plane(np.array([0, last - 1])), shape.widths(np.array([0, last - 1]))
    tangents = z[1, 0] / h[0], (z[1, 1] + 2 * z[2, 1] + 3 * z[3, 1]) / h[1]
    return [Path.slope(complex(tangent)) for tangent in tangents]
