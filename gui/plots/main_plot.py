"""The picture's main plot on the screen: its background, layers and legend."""

from core.picture.layers import BACKGROUND, LAYERS, background_of, layer_items
from core.picture.legend import legend, legend_keys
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

        def laid_out() -> list[Batch]:
            corner, width = complex(view.left + 6, view.top + 2), view.width - 8
            measure = self.fontMetrics().horizontalAdvance
            return self.render_items(legend(keys, corner, width, measure))

        return self.render_items(items) + self.memo("legend", keys, laid_out)
