"""The largest error against the node spacing, on log-log axes, for each end condition."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent

from core.analysis.known.convergence import Convergence, convergence
from core.analysis.known.formula import Formula
from core.colours import OVERLAY_STROKES
from core.plot.items import Item, Marker
from core.plot.layers.legend import ROW, Key, legend
from core.plot.view.viewport import padded
from gui.plots.batches import Batch
from gui.plots.plot import Plot
from gui.state.editor import Editor
from gui.widgets.controls import described

_HEIGHT, _LINES = 290, 140  # pixels: in all, and for the lines, which stand above the legend


class ConvergencePlot(Plot):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor, "convergence")
        described(
            self,
            "Convergence",
            "The largest error as the nodes get closer. The slope of a line is its order",
        )
        self.series: tuple[Convergence, ...] = ()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFixedHeight(_HEIGHT)
        self.box.setMouseEnabled(False, False)
        self.x_axis.describe("node spacing h", "log")
        self.y_axis.describe("largest error", "log")
        self.y_axis.setWidth(66)

    def measure(self, formula: Formula, low: float, high: float, in_use: set[str]) -> None:
        self.series = ()  # and so it stays, if f is refused
        self.series = convergence(formula, low, high, in_use)
        x, y = np.hstack([_logarithms(series) for series in self.series])
        low, high = padded(y.min(), y.max())
        low -= (high - low) * ROW * len(self.series) / _LINES
        self.show_range(padded(x.min(), x.max()), (low, high))
        self.setAccessibleDescription("; ".join(map(_caption, self.series)))
        self.redraw()

    def contents(self) -> list[Batch]:
        view, measure, items = self.port(), self.fontMetrics().horizontalAdvance, []
        keys = [Key(_caption(series), OVERLAY_STROKES[series.key]) for series in self.series]
        for series in self.series:
            line, stroke = view.pixel(*_logarithms(series)), OVERLAY_STROKES[series.key]
            items += [Item(line, stroke), Item(line, Marker(stroke.colour, stroke.colour, 2))]
        width = max((measure(key.name) for key in keys), default=0) + 36
        corner = complex(view.right - width, view.bottom - ROW * len(keys))
        return self.render_items(items + legend(keys, corner, width, measure))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # so that the panel scrolls


def _logarithms(series: Convergence) -> np.ndarray:
    return np.log10([series.widths, np.fmax(series.errors, 1e-17 * (series.errors.max() or 1))])


def _caption(series: Convergence) -> str:
    return f"{series.title}: {'exact' if series.order is None else f'order {series.order:.1f}'}"
