"""The export dialog's ticks for the plots under a figure's main one."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from core.plot.layers.picture import Picture
from core.plot.layers.strips import STRIPS, wanted_strips
from gui.widgets.controls import column, tick_box


class PlotTicks(QWidget):
    """Read and set as text, like the option. The ticks that do not apply are kept, but hidden."""

    def __init__(self, picture: Picture, changed: Callable[[], None]) -> None:
        super().__init__()
        self.offered = wanted_strips(picture, (1, 2, 3))
        self._ticks = {
            name: tick_box(strip.title, strip.meaning, lambda _: changed())
            for name, strip in STRIPS.items()
        }
        column(self, *self._ticks.values(), gap=0)
        for name, tick in self._ticks.items():
            tick.setChecked(STRIPS[name].order is None)
            tick.setVisible(name in self.offered)

    def text(self) -> str:
        return ",".join(name for name, tick in self._ticks.items() if tick.isChecked()) or "none"

    def setText(self, text: str) -> None:
        for name, tick in self._ticks.items():
            tick.setChecked(name in text.split(","))
