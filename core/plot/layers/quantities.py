"""What is plotted over a curve's parameter. Each kind knows its extent, and gives its items."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...analysis.limits import LimitCheck
from ...arrays import Complexes, Floats
from ...colours import BROKEN_LIMIT, PAPER, Stroke
from ...splines.live.cached_shape import CachedShape
from ...splines.live.segment_cache import BLOCK
from ..view.graph_trace import segments_between, trace_graph
from ..view.viewport import Viewport
from .data_points import DataCloud
from .items import Item, Marker, chained

BROKEN = Stroke(BROKEN_LIMIT, width=3.0)
BROKEN_CORNER = Marker(BROKEN_LIMIT, PAPER, 7)
BOUND = Stroke(BROKEN_LIMIT, (4, 3), 1.0)

_FEW = 400  # stretches, or tens of knots, that are each given a place of their own in a line


class Cubic(NamedTuple):
    """A derivative of a component of a curve. It is red where it breaks one of the limits."""

    curve: CachedShape
    stroke: Stroke
    derivative: int = 0
    axis: int = 0
    limits: Sequence[LimitCheck] = ()

    def extent(self, low: float, high: float) -> Floats:
        """Values that span those taken between two parameters."""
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

    def items(self, view: Viewport) -> Iterator[Item]:
        line = trace_graph(self.curve, view, self.derivative, self.axis)
        yield Item(line, self.stroke)
        yield from broken_parts(line, self.curve, self.limits, view)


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
        return np.union1d(even, knots) if len(knots) <= 10 * _FEW else even


class Level(NamedTuple):
    """A bound, as a line across the plot."""

    value: float
    stroke: Stroke = BOUND
    name: str = "Limit"

    def extent(self, low: float, high: float) -> Floats:
        return np.array([self.value])

    def items(self, view: Viewport) -> Iterator[Item]:
        if view.y0 <= self.value <= view.y1:
            yield Item(view.pixel(np.array([view.x0, view.x1]), self.value), self.stroke, self.name)


Quantity = Cubic | Sampled | DataCloud | Level


def broken_stretches(limits: Sequence[LimitCheck], shown: range) -> tuple[Floats, Floats]:
    """Rows of start and stop parameters where a limit is broken, and the corners among them."""
    stretches = np.vstack([check.broken_stretches(shown.start, shown.stop) for check in limits])
    return stretches, stretches[stretches[:, 0] == stretches[:, 1], 0][:200]


def broken_parts(
    line: Complexes, curve: CachedShape, limits: Sequence[LimitCheck], view: Viewport
) -> Iterator[Item]:
    """The parts of a line over the parameter that break a limit, each two pixels wide or more."""
    if not limits or not len(line):
        return
    stretches, corners = broken_stretches(limits, segments_between(curve.shape, view.x0, view.x1))
    if not len(stretches):
        return

    def on_line(columns: Floats) -> Complexes:
        return columns + 1j * np.interp(columns, line.real, line.imag)

    left, right = view.column(stretches.T)
    widen = np.maximum(2 - (right - left), 0) / 2
    left, right = (np.sort(x).clip(*line.real[[0, -1]]) for x in (left - widen, right + widen))
    if len(left) < _FEW:  # cut the line just where a stretch begins and ends
        cuts = np.sort(np.append(left, right))
        line = np.insert(line, line.real.searchsorted(cuts), on_line(cuts))
    middles = (line.real[:-1] + line.real[1:]) / 2
    red = left.searchsorted(middles, "right") > right.searchsorted(middles)
    yield Item(chained(line[:-1][red], line[1:][red]), BROKEN, "Limit broken")
    yield Item(on_line(view.column(corners)), BROKEN_CORNER)
