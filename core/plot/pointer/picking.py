"""What lies under the pointer."""

from typing import NamedTuple

import numpy as np

from ...analysis.scene import Scene
from ...arrays import Floats
from ...numerics.polynomials import horner
from ...numerics.search import grid_minimum
from ...splines.live.curve import LiveCurve
from ..view.plotters import plotter_of
from ..view.viewport import Viewport

REACH = 8.0
"""How near the pointer must come to a thing, in pixels."""

_MOST_SEGMENTS = 600  # of more than these within reach, only an even choice is searched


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
    with np.errstate(all="ignore"):
        # Each round is 8 times finer, and the last one's steps are below a pixel.
        rounds = 1 + int(np.count_nonzero(np.abs(offset[1:]).max() >= 8.0 ** np.arange(11)))
        middles = np.full(len(segments), 0.5)
        t, distance = grid_minimum(
            lambda t: np.abs(horner(offset, t)), middles, 0.5, (0, 1), 17, rounds
        )
    best = int(distance.argmin())
    if not distance[best] <= reach:
        return None
    start, stop = shape.knots[segments[best] :][:2]
    at = float(start + t[best] * (stop - start))
    return OnCurve(curve.segment_at(start), at, complex(shape.position(at)))
