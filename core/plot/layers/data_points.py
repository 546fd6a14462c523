"""A curve's data points, on the main plot or as residuals: greyed, ringed, and with error bars."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...colours import DATA_POINTS, MUTED, OUTLIER, PAPER, TEXT, Stroke
from ...document.curve import Curve
from ...document.model import Document
from ..items import Dots, Fill, Item, Marker
from ..state import PlotState
from ..view.viewport import Viewport

_MOST_MARKS = 600  # more error bars or rings than these in view would hide the points
# An error bar is three strokes: the lower cap, the stem, and the upper cap.
_BAR_ENDS = np.array([0, 0, 0, 0, 1, 0, 1, 1, 0])
_BAR_OFFSETS = np.array([-2, 2, np.nan, 0, 0, np.nan, -2, 2, np.nan])
_BAR = Stroke(DATA_POINTS, width=1.0)


class DataCloud(NamedTuple):
    """`bars` has the lower and the upper end of each error bar as rows."""

    x: Floats
    y: Floats
    used: Mask
    outlier: Mask | None
    bars: Floats | None

    def extent(self, low: float, high: float) -> Floats:
        shown = self.used & (self.x >= low) & (self.x <= high)
        return self.y[shown] if self.bars is None else self.bars[:, shown].ravel()

    def items(self, view: Viewport) -> Iterator[Item]:
        pixels = view.pixel(self.x, self.y)
        if self.bars is not None:
            shown = np.flatnonzero(self.used & view.shows(pixels))
            if len(shown) <= _MOST_MARKS:
                bars = self.bars[:, shown].clip(view.y0, view.y1)
                ends = np.array([view.pixel(self.x[shown], end) for end in bars])
                yield Item((ends[_BAR_ENDS].T + _BAR_OFFSETS).ravel(), _BAR)
        if self.used.all():
            yield Item(pixels, Dots(DATA_POINTS), "Data")
        else:
            among = int(np.count_nonzero(view.shows(pixels)))
            yield Item(pixels[self.used], Dots(DATA_POINTS, among), "Data")
            yield Item(pixels[~self.used], Dots(MUTED, among), "Left out")
        if self.outlier is not None:
            rings = pixels[self.outlier & view.shows(pixels)][:_MOST_MARKS]
            yield Item(rings, Marker(OUTLIER, PAPER, 4.5, opacity=0.0), "Outlier")


class MissedStretches(NamedTuple):
    """Where a fit misses its points by more than their noise, as rows of start and stop."""

    stretches: Floats

    def extent(self, low: float, high: float) -> Floats:
        return np.empty(0)

    def items(self, view: Viewport) -> Iterator[Item]:
        for start, stop in view.column(self.stretches[:_MOST_MARKS]).tolist():
            left, right = max(start - 3, view.left), min(stop + 3, view.right)
            if left < right:
                rows = 1j * np.array([view.top, view.top, view.bottom, view.bottom])
                corners = rows + np.array([left, right, right, left])
                yield Item(corners, Fill(OUTLIER, 0.18), "Missed stretch")


def data_cloud(document: Document, curve: Curve) -> DataCloud:
    data, bars = curve.points_to_fit, None
    if data.sigma is not None:
        bars = np.array([data.y - data.sigma, data.y + data.sigma])
        floor = document.y_axis.true(-300.0) if document.y_axis.is_log else -np.inf
        bars = document.y_axis.splined(bars.clip(floor))
    return DataCloud(*document.splined(data), curve.used, data.outlier, bars)


def bold_data_points(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """The data of a figure that has few."""
    for curve in (plot.document.curves[i] for i in plot.in_front):
        if curve.fit.data:
            yield from emboldened(data_cloud(plot.document, curve).items(view), plot, curve)


def emboldened(items: Iterable[Item], plot: PlotState, curve: Curve) -> list[Item]:
    """The items with a curve's data points dark, or among several curves, in its colour."""
    colour = curve.colour if len(plot.in_front) > 1 else TEXT
    bold = Marker(colour, colour, 1.9)
    return [item._replace(style=bold) if item.name == "Data" else item for item in items]


def fixed_points(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """A cross at each point that a fit must pass through."""
    document = plot.document
    for curve in (document.curves[i] for i in plot.in_front):
        if curve.fit.through:
            pixels = view.pixel(*document.splined(curve.fit.through))
            yield Item(pixels, Marker(TEXT, TEXT, 6.5, "cross"), "Fixed point")
