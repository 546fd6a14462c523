"""The shade round a fit: its confidence band, and the wider band for new points."""

from collections.abc import Iterator

import numpy as np

from ...analysis.bands import band_title, shown_bands
from ..items import Fill, Item
from ..state import PlotState
from ..view.viewport import Viewport

_OPACITY = {"curve": 0.3, "points": 0.13}


def bands(plot: PlotState, view: Viewport) -> Iterator[Item]:
    """They stay where the data put the curve, and so stand still in a drag."""
    document = plot.document
    for index in plot.in_front:
        for band, of in shown_bands(document, index):
            first, last = max(band.x[0], view.x0), min(band.x[-1], view.x1)
            if first < last:
                x = np.minimum(view.steps(first, last), np.nextafter(last, first))
                own = band.x[(first < band.x) & (band.x < last)]
                x = np.union1d(x, own) if len(own) <= len(x) else x  # where it may pinch or peak
                low, high = band.edges(x, document.level, of)
                y = np.append(low, high[::-1]).clip(view.y0, view.y1)
                shade = Fill(document.curves[index].colour, _OPACITY[of])
                yield Item(view.pixel(np.append(x, x[::-1]), y), shade, band_title(document, of))
