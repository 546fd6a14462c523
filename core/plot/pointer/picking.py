"""What lies under the pointer."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...numerics.polynomials import horner
from ...splines.live.curve import LiveCurve
from ...splines.shapes.path import Path
from ..view.graph_trace import segments_between
from ..view.path_trace import segments_in_view
from ..view.viewport import Viewport

REACH = 8.0
"""How near the pointer must come to a thing, in pixels."""

_MOST_SEGMENTS = 600  # of more than these within reach, only an even choice is searched
_STEPS = np.linspace(-1, 1, 17)


class OnCurve(NamedTuple):
    segment: int
    t: float  # the parameter
    point: complex


def nodes_within(x: Floats, y: Floats, ordered: bool, view: Viewport) -> Indices:
    """The nodes in a range. `ordered` says that x increases, which narrows the search."""
    first, stop = (
        (x.searchsorted(view.x0), x.searchsorted(view.x1, "right")) if ordered else (0, None)
    )
    x, y = x[first:stop], y[first:stop]
    within = (y >= view.y0) & (y <= view.y1)
    if not ordered:
        within &= (x >= view.x0) & (x <= view.x1)
    return first + within.nonzero()[0]


def nearest_node(
    x: Floats, y: Floats, ordered: bool, view: Viewport, pixel: complex, reach: float = REACH
) -> int | None:
    nodes = nodes_within(x, y, ordered, around(view, pixel, reach))
    if not len(nodes):
        return None
    distance = np.abs(view.pixel(x[nodes], y[nodes]) - pixel)
    return int(nodes[distance.argmin()]) if distance.min() <= reach else None


def nearest_on_curve(
    curve: LiveCurve, view: Viewport, pixel: complex, reach: float = REACH
) -> OnCurve | None:
    """The nearest point of the curve on the screen, if it is within reach."""
    shape, near = curve.shape, around(view, pixel, reach)
    if isinstance(shape, Path):
        segments = segments_in_view(curve, near)
    else:
        between = segments_between(shape, near.x0, near.x1)
        segments = np.arange(between.start, between.stop)
    if not len(segments):
        return None
    segments = segments[:: 1 + len(segments) // _MOST_SEGMENTS]
    z = shape.in_plane(segments)
    offset = np.vstack([view.pixel(z[0].real, z[0].imag) - pixel, view.pixel_step(z[1:])])
    t, each = np.full(len(segments), 0.5), np.arange(len(segments))
    with np.errstate(all="ignore"):
        for shrink in range(12):  # a grid on each segment, closed in on until it is below a pixel
            grid = (t + _STEPS[:, None] / 2 / 8**shrink).clip(0, 1)
            distance = np.abs(horner(offset, grid))
            t = grid[distance.argmin(axis=0), each]
            if np.abs(offset[1:]).max() < 8**shrink:
                break
    best = int(distance.min(axis=0).argmin())
    if not distance[:, best].min() <= reach:
        return None
    start, stop = shape.knots[segments[best] :][:2]
    at = float(start + t[best] * (stop - start))
    return OnCurve(curve.segment_at(start), at, complex(shape.position(at)))


def between_corners(view: Viewport, one: complex, other: complex) -> Viewport:
    """The part of the view within a rectangle of pixels."""
    left, right = sorted((one.real, other.real))
    top, bottom = sorted((one.imag, other.imag))
    (x0, y0), (x1, y1) = view.data(complex(left, bottom)), view.data(complex(right, top))
    return replace(
        view,
        x0=x0,
        x1=x1,
        y0=y0,
        y1=y1,
        left=left,
        top=top,
        width=right - left,
        height=bottom - top,
    )


def around(view: Viewport, pixel: complex, reach: float) -> Viewport:
    return between_corners(view, pixel - reach * (1 + 1j), pixel + reach * (1 + 1j))
