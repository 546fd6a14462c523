"""What is plotted over a curve's parameter. Each kind knows its extent, and gives its items."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...analysis.evidence import Errors
from ...analysis.limit_checks import LimitCheck
from ...analysis.overlay_curves import OverlayCurve
from ...arrays import Complexes, Floats
from ...colours import BROKEN_LIMIT, PAPER, Stroke
from ...splines.live.cached_shape import CachedShape
from ...splines.live.segment_cache import BLOCK
from ..items import Item, Marker
from ..view.graph_trace import segments_between, trace_graph
from ..view.plotters import OVER_PARAMETER, Plotter
from ..view.viewport import Viewport
from .data_points import DataCloud, MissedStretches
from .overlays import parted_from, trace_overlay
from .walls import Wall

_BROKEN = Stroke(BROKEN_LIMIT, width=3.0)
_BROKEN_CORNER = Marker(BROKEN_LIMIT, PAPER, 7)

_FEW_ERRORS = 16
_FEW = 4000  # knots, up to which each is sampled too


class Cubic(NamedTuple):
    """A derivative of a component of a curve. It is red where it breaks one of the limits."""

    curve: CachedShape
    stroke: Stroke
    derivative: int = 0
    axis: int = 0
    limits: Sequence[LimitCheck] = ()
    overlays: Sequence[tuple[OverlayCurve, Stroke]] = ()  # drawn only where they part from it

    def extent(self, low: float, high: float) -> Floats:
        """Values that span those taken between two parameters."""
        curves = self.curve, *(overlay.cached for overlay, _ in self.overlays)
        return np.concatenate([self._extent(curve, low, high) for curve in curves])

    def _extent(self, curve: CachedShape, low: float, high: float) -> Floats:
        shown = segments_between(curve.shape, low, high)
        if not shown:
            return np.empty(0)
        envelope = curve.envelope(self.derivative, self.axis)
        if len(shown) < 256 * BLOCK:
            least, greatest = envelope.values[:, shown.start : shown.stop]
        else:
            blocks = slice(shown.start // BLOCK, -(-shown.stop // BLOCK))
            least = envelope.by_block(np.minimum)[0, blocks]
            greatest = envelope.by_block(np.maximum)[1, blocks]
        return np.array([least.min(), greatest.max()])

    def items(self, view: Viewport) -> Iterator[Item]:
        line = trace_graph(self.curve, view, self.derivative, self.axis)
        yield Item(line, self.stroke)
        yield from broken_parts(line, self.curve, self.limits, view)
        for overlay, stroke in self.overlays:
            yield Item(trace_overlay(overlay, line, view, self.derivative), stroke)


class Sampled(NamedTuple):
    """Any function of a curve's parameter between its end nodes, taken at every pixel."""

    function: Callable[[Floats], Floats]
    curve: CachedShape
    stroke: Stroke
    name: str = ""
    limits: Sequence[LimitCheck] = ()

    def extent(self, low: float, high: float) -> Floats:
        return self.function(self._places(low, high, 800))

    def items(self, view: Viewport) -> Iterator[Item]:
        t = self._places(view.x0, view.x1, int(view.detail * view.width))
        line = view.line(t, self.function(t))
        yield Item(line, self.stroke, self.name)
        yield from broken_parts(line, self.curve, self.limits, view)

    def _places(self, low: float, high: float, count: int) -> Floats:
        knots = self.curve.shape.knots
        low, high = max(low, knots[0]), min(high, knots[-1])
        knots = knots[knots.searchsorted(low) : knots.searchsorted(high)]
        even = np.linspace(low, high, count if low < high else 0)
        return np.union1d(even, knots) if len(knots) <= _FEW else even


class ErrorLines(NamedTuple):
    """The errors of some curves, the active one first. Few enough are each marked with a dot."""

    errors: Sequence[tuple[Errors, Stroke]]
    parted: bool  # whether the others are drawn only where they part from the first

    def extent(self, low: float, high: float) -> Floats:
        marks = (errors.along(low, high) for errors, _ in self.errors)
        return np.concatenate([[0.0], *(values[(t >= low) & (t <= high)] for t, values in marks)])

    def items(self, view: Viewport) -> Iterator[Item]:
        active = None
        for errors, stroke in self.errors:
            t, values = errors.along(view.x0, view.x1)
            if len(t) <= _FEW_ERRORS:
                yield Item(view.pixel(t, values), Marker(stroke.colour, stroke.colour, 2.0))
            if len(t) > 1:
                shown = np.minimum(np.maximum(t, view.x0), view.x1)  # or the painter could hang
                line = view.line(shown, np.where(shown == t, values, np.interp(shown, t, values)))
                yield Item(line if active is None else parted_from(active, line), stroke)
                active = line if self.parted and active is None else active


class BoundLine(NamedTuple):
    """A bound, as a line across the plot."""

    value: float
    stroke: Stroke
    name: str

    def extent(self, low: float, high: float) -> Floats:
        return np.array([self.value])

    def items(self, view: Viewport) -> Iterator[Item]:
        if view.y0 <= self.value <= view.y1:
            yield Item(view.pixel(np.array([view.x0, view.x1]), self.value), self.stroke, self.name)


Quantity = Cubic | Sampled | ErrorLines | DataCloud | MissedStretches | BoundLine | Wall


def broken_parts(
    line: Complexes,
    curve: CachedShape,
    limits: Sequence[LimitCheck],
    view: Viewport,
    plotter: Plotter = OVER_PARAMETER,
) -> Iterator[Item]:
    """The parts of a traced line that break a limit, in red, and a ring at each such corner."""
    if not limits or not len(line):
        return
    shown = plotter.segments_shown(curve, view)
    stretches = np.vstack([check.broken_stretches(shown.start, shown.stop) for check in limits])
    if len(stretches):
        corners = stretches[stretches[:, 0] == stretches[:, 1], 0][:200]
        parts, rings = plotter.trace_parts(curve.shape, line, stretches, corners, view)
        yield Item(parts, _BROKEN, "Limit broken")
        yield Item(rings, _BROKEN_CORNER)
