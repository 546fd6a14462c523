"""The things that are plotted over the parameter. Each knows its extent, and draws itself."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from core.analysis.limits import LimitCheck
from core.arrays import Complexes, Floats
from core.colours import BROKEN_LIMIT, DATA_POINTS, Stroke
from core.drawing.graph_trace import segments_between, trace_graph
from core.drawing.viewport import MARGIN, Viewport
from core.live.cached_shape import CachedShape
from core.live.segment_cache import BLOCK
from gui.plots.plot import Plot
from gui.plots.sketch import Sketch

_DETAILED = 400  # with up to so many knots in view, a sampled function is taken at each


class Series(Protocol):
    def extent(self, low: float, high: float) -> Floats:
        """Values that span those taken between two parameters."""

    def draw(self, plot: Plot, sketch: Sketch, slot: Hashable) -> None:
        """`slot` names this series among the plot's memos."""


@dataclass(frozen=True)
class Cubic:
    """A derivative of a component of a curve. Where it breaks the given limits, it is red."""

    curve: CachedShape
    stroke: Stroke
    derivative: int = 0
    axis: int = 0
    width: float = 1.6
    limits: tuple[LimitCheck, ...] = ()

    def extent(self, low: float, high: float) -> Floats:
        shown = segments_between(self.curve.shape, low, high)
        if not shown:
            return np.empty(0)
        envelope = self.curve.envelope(self.derivative, self.axis)
        if len(shown) < 256 * BLOCK:
            least, greatest = envelope.values[:, shown.start : shown.stop]
        else:
            blocks = slice(shown.start // BLOCK, -(-shown.stop // BLOCK))
            least = envelope.by_block(np.minimum)[0, blocks]
            greatest = envelope.by_block(np.maximum)[1, blocks]
        return np.array([least.min(), greatest.max()])

    def draw(self, plot: Plot, sketch: Sketch, slot: Hashable) -> None:
        view = sketch.view
        line = plot.memo(slot, lambda: trace_graph(self.curve, view, self.derivative, self.axis))
        sketch.line(line, self.stroke.colour, self.width, self.stroke.dashes)
        if not self.limits or not len(line):
            return
        starts, stops, corners = plot.memo((slot, "broken"), lambda: self._broken(line, view))
        sketch.segments(starts, stops, BROKEN_LIMIT, self.width + 1.2 if len(starts) < 600 else 1)
        sketch.markers(corners, BROKEN_LIMIT, sketch.inks.paper, 7)

    def _broken(self, line: Complexes, view: Viewport) -> tuple[Complexes, Complexes, Complexes]:
        """The pieces of the line within broken stretches, each at least two pixels wide."""
        shown = segments_between(self.curve.shape, view.x0, view.x1)
        stretches = np.vstack([c.broken_stretches(shown.start, shown.stop) for c in self.limits])
        corners = stretches[stretches[:, 0] == stretches[:, 1], 0][:200]
        left, right = view.column(stretches.T)
        widen = np.maximum(2 - (right - left), 0) / 2
        left, right = (
            np.sort(side).clip(*line.real[[0, -1]]) for side in (left - widen, right + widen)
        )
        if len(left) < _DETAILED:  # cut the line just where a stretch begins and ends
            cuts = np.sort(np.append(left, right))
            line = np.insert(
                line,
                line.real.searchsorted(cuts),
                cuts + 1j * np.interp(cuts, line.real, line.imag),
            )
        middles = (line.real[:-1] + line.real[1:]) / 2
        red = left.searchsorted(middles, "right") > right.searchsorted(middles)
        heights = self.curve.shape.components[self.axis](corners, self.derivative)
        return line[:-1][red], line[1:][red], view.pixel(corners, heights)


@dataclass(frozen=True)
class Sampled:
    """Any function of the parameter between the first and last knots, taken at every pixel."""

    function: Callable[[Floats], Floats]
    knots: Floats
    stroke: Stroke
    width: float = 1.6

    def extent(self, low: float, high: float) -> Floats:
        return self.function(self._places(low, high, 800))

    def draw(self, plot: Plot, sketch: Sketch, slot: Hashable) -> None:
        def trace() -> Complexes:
            t = self._places(view.x0, view.x1, int(view.width))
            line = view.pixel(t, self.function(t))
            line.imag = line.imag.clip(view.top - MARGIN, view.bottom + MARGIN)
            return line

        view = sketch.view
        sketch.line(plot.memo(slot, trace), self.stroke.colour, self.width, self.stroke.dashes)

    def _places(self, low: float, high: float, count: int) -> Floats:
        low, high = max(low, self.knots[0]), min(high, self.knots[-1])
        knots = self.knots[self.knots.searchsorted(low) : self.knots.searchsorted(high)]
        even = np.linspace(low, high, count if low < high else 0)
        return np.union1d(even, knots) if len(knots) <= 10 * _DETAILED else even


@dataclass(frozen=True)
class Cloud:
    """Points. Those with a `key` are drawn again only when it changes."""

    x: Floats
    y: Floats
    key: Hashable = None

    def extent(self, low: float, high: float) -> Floats:
        return self.y[(self.x >= low) & (self.x <= high)]

    def draw(self, plot: Plot, sketch: Sketch, slot: Hashable) -> None:
        if len(self.x) <= 150:
            sketch.markers(sketch.view.pixel(self.x, self.y), DATA_POINTS, radius=1.8)
            return
        sketch.image(
            plot.memo(
                slot, lambda: sketch.cloud(sketch.view.pixel(self.x, self.y), DATA_POINTS), self.key
            )
        )


@dataclass(frozen=True)
class Level:
    """A bound, as a dashed line across the plot."""

    value: float
    colour: str = BROKEN_LIMIT

    def extent(self, low: float, high: float) -> Floats:
        return np.array([self.value])

    def draw(self, plot: Plot, sketch: Sketch, slot: Hashable) -> None:
        view = sketch.view
        if view.y0 <= self.value <= view.y1:
            across = view.pixel(np.array([view.x0, view.x1]), self.value)
            sketch.line(across, self.colour, 1, (4, 3))
