"""A small plot for a dialog's preview, with one scale on both axes and no axes drawn."""

from collections.abc import Callable, Iterable

import numpy as np
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.arrays import Complexes
from core.plot.items import Item
from core.plot.view.viewport import Viewport, padded
from gui.plots.batches import paint
from gui.plots.renderer import Renderer
from gui.widgets.controls import described
from gui.widgets.theme import inks

Layer = Callable[[Viewport], Iterable[Item]]


class Sketch(QWidget):
    """It keeps `margin` pixels clear round what it frames."""

    def __init__(self, name: str, tip: str, margin: int) -> None:
        super().__init__()
        described(self, name, tip)
        self.setMinimumSize(2 * margin + 60, 2 * margin + 40)
        self._margin = margin
        self._framed: Complexes = np.zeros(1, complex)
        self._layer: Layer = lambda view: ()

    def show_items(self, framed: Complexes, layer: Layer) -> None:
        """Shows a layer's items, in a view that takes in these points."""
        self._framed, self._layer = framed, layer
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        ink, z, gap = inks(self.palette()), self._framed, self._margin
        x, y = (padded(part.min(), part.max(), 0.01) for part in (z.real, z.imag))
        inner = Viewport(*x, *y, gap, gap, self.width() - 2 * gap, self.height() - 2 * gap)
        view = inner.equalised().part(0j, complex(self.width(), self.height()))
        with QPainter(self) as painter, np.errstate(all="ignore"):
            painter.fillRect(self.rect(), ink.paper)
            painter.setPen(ink.rule)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            paint(painter, list(map(Renderer(view, self).batch, self._layer(view))), self.rect())
