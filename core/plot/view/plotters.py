"""All that plots do differently for graphs and for paths. `plotter_of` chooses between them."""

import cmath

import numpy as np

from ...arrays import Complexes, Floats, Indices
from ...splines.axes import Axis
from ...splines.interpolation.rules import Slope
from ...splines.live.cached_shape import CachedShape
from ...splines.live.segment_cache import BLOCK
from ...splines.shapes.path import Path, Shape
from ...splines.shapes.spline import Spline
from . import graph_trace, path_trace
from .snapping import landing, tidied
from .viewport import Range, Viewport, padded

HANDLE = 52.0
"""The length of a tangent handle on a graph, in pixels."""

_CLEARANCE = 12.0  # pixels between a handle's tip on a path and the nodes of its segment


class Plotter:
    """Traces, frames, picks and drags a curve that may go anywhere in the plane, as a path does."""

    difference_caption = residual_caption = "Distance"
    usual_orders: tuple[int, ...] = (2,)  # those of the strips that a figure has by default
    residual_sample = 2_000  # data points whose residuals can be found within a frame
    keeps_proportions = True  # by default x and y are shown, and scaled, alike

    def trace(self, curve: CachedShape, view: Viewport) -> Complexes:
        return path_trace.trace_path(curve, view)

    def trace_parts(
        self, shape: Shape, line: Complexes, stretches: Floats, places: Floats, view: Viewport
    ) -> tuple[Complexes, Complexes]:
        """The pixels of some stretches of the parameter and of single places, on a traced line."""
        return path_trace.trace_stretches(shape, stretches, view), view.at(shape.position(places))

    def bounds(self, curve: CachedShape) -> tuple[Range, Range]:
        return curve.value_range(0, 0), curve.value_range(0, 1)

    def parameter_range(self, curve: CachedShape | None, x: Range, margin: float) -> Range | None:
        """The range of the parameter that the strips show, under a main plot of this range of x."""
        return padded(0, curve.shape.knots[-1], margin) if curve else None

    def parameter_at(self, x: float) -> float | None:
        """The parameter at this x, if x alone decides it."""
        return None

    def uprights(self, parameters: list[float]) -> list[float]:
        """The x of the upright lines that mark these parameters, if such lines can."""
        return []

    def segments_in_view(self, curve: CachedShape, view: Viewport) -> Indices:
        return path_trace.segments_in_view(curve, view)

    def segments_shown(self, curve: CachedShape, view: Viewport) -> range:
        """One run of segments that holds all those in view."""
        segments = self.segments_in_view(curve, view)
        return range(segments[0], segments[-1] + 1) if len(segments) else range(0)

    def nodes_shown(self, x: Floats, view: Viewport) -> tuple[int, int]:
        """The start and stop of one run of nodes that holds all those in view."""
        return 0, len(x)

    def nodes_within(self, x: Floats, y: Floats, view: Viewport) -> Indices:
        first, stop = self.nodes_shown(x, view)
        return first + view.points_within(x[first:stop], y[first:stop])

    def crowding(self, x: Floats, y: Floats, view: Viewport) -> tuple[int, float]:
        """A quick count of nodes that compete for room in the view, and that room in pixels."""
        return len(view.points_within(x[::BLOCK], y[::BLOCK])), 2 * (view.width + view.height)

    def room_to_drag(self, x: Floats, nodes: Indices, pixel: float) -> Range:
        """How far these nodes can go to the left (negative) and to the right."""
        return -np.inf, np.inf

    def tidy_parameter(self, t: float, segment: Floats, view: Viewport, x_axis: Axis) -> float:
        """Where a node goes that is added at t, within the segment between two parameters."""
        return t

    def handle(self, step: complex, reach: float, chord: float) -> tuple[float, complex]:
        """A tangent handle's reach along the parameter, and its arm in pixels.

        `step` is the tangent in pixels, `reach` the signed width of the segment, and `chord` the
        pixels between its nodes. The tip is the Bézier control point, unless a node would hide it.
        """
        clear = _CLEARANCE / max(chord, 1e-9)  # as a share of the segment
        reach *= max(1 / 3, clear) if clear < 0.5 else 1 + 2 * clear
        return reach, step * reach

    def slope(self, arm: complex, reach: float, view: Viewport) -> Slope:
        """The slope that gives a handle of this reach this arm."""
        steps = (arm.real, view.pixel_width), (-arm.imag, view.pixel_height)
        return tuple(tidied(float(n * pixel / reach), abs(pixel / reach)) for n, pixel in steps)


class GraphPlotter(Plotter):
    """A graph's parameter is x, so its nodes are in order and can be found by bisection."""

    difference_caption, residual_caption = "Difference", "Residual"
    usual_orders = 1, 2
    residual_sample = 20_000
    keeps_proportions = False

    def trace(self, curve: CachedShape, view: Viewport) -> Complexes:
        return graph_trace.trace_graph(curve, view)

    def trace_parts(
        self, shape: Shape, line: Complexes, stretches: Floats, places: Floats, view: Viewport
    ) -> tuple[Complexes, Complexes]:
        return graph_trace.parts_of_line(line, view.column(stretches), view.column(places))

    def bounds(self, curve: CachedShape) -> tuple[Range, Range]:
        return (curve.shape.knots.item(0), curve.shape.knots.item(-1)), curve.value_range()

    def parameter_range(self, curve: CachedShape | None, x: Range, margin: float) -> Range | None:
        return x

    def parameter_at(self, x: float) -> float | None:
        return x

    def uprights(self, parameters: list[float]) -> list[float]:
        return parameters

    def segments_in_view(self, curve: CachedShape, view: Viewport) -> Indices:
        shown = self.segments_shown(curve, view)
        return np.arange(shown.start, shown.stop)

    def segments_shown(self, curve: CachedShape, view: Viewport) -> range:
        return graph_trace.segments_between(curve.shape, view.x0, view.x1)

    def nodes_shown(self, x: Floats, view: Viewport) -> tuple[int, int]:
        return int(x.searchsorted(view.x0)), int(x.searchsorted(view.x1, "right"))

    def crowding(self, x: Floats, y: Floats, view: Viewport) -> tuple[int, float]:
        return int(x.searchsorted(view.x1) - x.searchsorted(view.x0)), view.width

    def room_to_drag(self, x: Floats, nodes: Indices, pixel: float) -> Range:
        """The nodes stop short of their neighbours."""
        apart = np.diff(nodes) > 1
        firsts, lasts = nodes[np.append(True, apart)], nodes[np.append(apart, True)]
        firsts, lasts = firsts[firsts > 0], lasts[lasts < len(x) - 1]
        rounding = 4 * np.spacing(np.abs(x[[0, -1]]).max())
        margin = max(min(pixel, (x[-1] - x[0]) / len(x) / 10), rounding)
        left = (x[firsts] - x[firsts - 1]).min(initial=np.inf)
        right = (x[lasts + 1] - x[lasts]).min(initial=np.inf)
        return -max(left - margin, 0), max(right - margin, 0)

    def tidy_parameter(self, t: float, segment: Floats, view: Viewport, x_axis: Axis) -> float:
        tidy = x_axis.splined(landing(t, view.pixel_width, x_axis))
        return tidy if segment[0] < tidy < segment[1] else t

    def handle(self, step: complex, reach: float, chord: float) -> tuple[float, complex]:
        """Only the direction counts, so every handle has one length."""
        return reach, cmath.rect(HANDLE, cmath.phase(step * reach))

    def slope(self, arm: complex, reach: float, view: Viewport) -> Slope:
        run = max(arm.real * np.sign(reach), 1) * np.sign(reach) * view.pixel_width
        return (tidied(float(-arm.imag * view.pixel_height / run), abs(view.pixel_height / run)),)


OVER_PARAMETER = GraphPlotter()
"""For a graph, and for anything else that is plotted over a curve's parameter."""

_PLOTTERS = {Spline.variable: OVER_PARAMETER, Path.variable: Plotter()}


def plotter_of(shape: Shape | type[Shape]) -> Plotter:
    return _PLOTTERS[shape.variable]
