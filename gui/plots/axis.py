"""A pyqtgraph axis with the ticks that the exported figures have."""

import html
from typing import Any

from PySide6.QtGui import QColor

import pyqtgraph as pg  # isort: skip (after PySide6, which it then uses)

from core.plot.view.ticks import Tick, axis_ticks


class TickAxis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        self.scale_name, self._caption = "linear", ""
        self._ticks: tuple[Any, list[Tick]] = None, []
        super().__init__(side, maxTickLength=0)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickTextOffset=4, hideOverlappingLabels=side == "bottom")

    def describe(self, caption: str, scale: str) -> None:
        if (caption, scale) != (self._caption, self.scale_name):
            self._caption, self.scale_name = caption, scale
            self.setLabel(html.escape(caption[:80]))
            self.picture = None

    def colour(self, line: QColor, text: QColor) -> None:
        self.setPen(line)
        self.setTextPen(text)

    def ticks(self, low: float, high: float, pixels: float) -> list[Tick]:
        key = low, high, round(pixels), self.scale_name
        if key != self._ticks[0]:
            self._ticks = key, axis_ticks(*key, across=self.orientation == "bottom")
        return self._ticks[1]

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        return [(1.0, [tick.at for tick in self.ticks(low, high, pixels)])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [tick.label for tick in self._ticks[1]]
