"""A view with its two axes: all that a plot under the canvas needs of pyqtgraph."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGraphicsGridLayout

import pyqtgraph as pg  # isort: skip (after PySide6, which it then uses)


class BarePlotItem(pg.GraphicsWidget):
    """Stands in for a `PlotItem`, which takes long to build menus that are never shown."""

    sigRangeChanged = Signal(object, object)  # a `PlotWidget` connects to it

    def __init__(self, axisItems: dict[str, pg.AxisItem]) -> None:
        super().__init__()
        self._box = pg.ViewBox(self, enableMenu=False)
        self.layout = QGraphicsGridLayout(self)
        self.layout.setSpacing(0)
        self.layout.addItem(self._box, 0, 1)
        self.layout.setRowStretchFactor(0, 100)
        self.layout.setColumnStretchFactor(1, 100)
        self.setAxisItems(axisItems)

    def setAxisItems(self, axisItems: dict[str, pg.AxisItem]) -> None:
        for side, place in (("left", (0, 0)), ("bottom", (1, 1))):
            axisItems[side].linkToView(self._box)
            self.layout.addItem(axisItems[side], *place)

    def getViewBox(self) -> pg.ViewBox:
        return self._box

    def __getattr__(self, name: str) -> Any:
        """A `PlotWidget` takes over its item's methods, which are the view's."""
        return getattr(vars(self).get("_box"), name)
