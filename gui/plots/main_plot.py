"""The picture's main plot on the screen: its background, layers and legend."""

import numpy as np

from core.colours import PAPER
from core.plot.layers.items import Fill, Image, Item
from core.plot.layers.layers import BACKGROUND, LAYERS, background_of, layer_items
from core.plot.layers.legend import ROW, legend, legend_keys
from gui.plots.batches import Batch
from gui.plots.plot import Background, Plot

_MOST_CURVES = 8  # in the legend


class MainPlot(Plot):
    def background(self) -> Background:
        picture, document, view = self.editor.picture, self.editor.document, self.port()
        key = self.memo("basis", document, lambda: background_of(document))
        return self.memo("behind", key, lambda: Background(layer_items(BACKGROUND, picture, view)))

    def contents(self) -> list[Batch]:
        return self.memo("layers", self.editor.picture, self._layers)

    def _layers(self) -> list[Batch]:
        picture, view = self.editor.picture, self.port()
        items = layer_items(LAYERS, picture, view)
        keys = legend_keys(picture, self.background().items + items, _MOST_CURVES)

        def laid_out() -> tuple[list[Batch], list[Batch]]:
            corner, width = complex(view.left + 6, view.top + 2), view.width - 8
            parts = legend(keys, corner, width, self.fontMetrics().horizontalAdvance)
            return self.render_items(self._band(parts)), self.render_items(parts)

        under, over = self.memo("legend", (keys, self.background()), laid_out)
        return under + self.render_items(items) + over

    def _band(self, parts: list[Item]) -> list[Item]:
        """Paper between a picture and the legend, whose words would be patches on it."""
        if not (parts and any(isinstance(item.style, Image) for item in self.background().items)):
            return []
        view, bottom = self.port(), 1j * (np.imag(parts[-1].points) + ROW / 2)
        corners = np.array([view.left, view.right, view.right + bottom, view.left + bottom])
        return [Item(corners, Fill(PAPER, 1.0))]
