"""What lies under the pointer."""

from typing import NamedTuple

import numpy as np

from ...analysis.scene import Scene
from ...arrays import Floats
from ...numerics.polynomials import horner
from ...splines.live.curve import LiveCurve
from ..view.plotters import plotter_of
from ..view.viewport import Viewport

REACH = 8.0
"""How near the pointer must come to a thing, in pixels."""

_MOST_SEGMENTS = 600  # of more than these within reach, only an even choice is searched
_STEPS = np.linspace(-1, 1, 17)


class OnCurve(NamedTuple):
    segment: int
    t: float  # the parameter
    point: complex


def nearest_point(
    x: Floats, y: Floats, view: Viewport, pixel: complex, reach: float = REACH
) -> int | None:
    """The index of the point nearest to a pixel, if it is within reach."""
    near = view.around(pixel, reach).points_within(x, y)
    if not len(near):
        return None
    distance = np.abs(view.pixel(x[near], y[near]) - pixel)
    return int(near[distance.argmin()]) if distance.min() <= reach else None


def nearest_node(scene: Scene, view: Viewport, pixel: complex, reach: float = REACH) -> int | None:
    """The active curve's node nearest to a pixel, if it is within reach."""
    (x, y), plotter = scene.nodes(), plotter_of(scene.document.curve.shape_type)
    first, stop = plotter.nodes_shown(x, view.around(pixel, reach))
    found = nearest_point(x[first:stop], y[first:stop], view, pixel, reach)
    return None if found is None else first + found


def curves_near(scene: Scene, view: Viewport, pixel: complex) -> dict[int, OnCurve]:
    """The nearest point of each visible curve that is within reach, by the curve's index."""
    return {
        i: found
        for i, (curve, live) in enumerate(zip(scene.document.curves, scene.curves, strict=True))
        if curve.visible and live and (found := nearest_on_curve(live, view, pixel))
    }


def nearest_on_curve(
    curve: LiveCurve, view: Viewport, pixel: complex, reach: float = REACH
) -> OnCurve | None:
    """The nearest point of the curve on the screen, if it is within reach."""
    shape = curve.shape
    segments = plotter_of(shape).segments_in_view(curve, view.around(pixel, reach))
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
