"""The import dialog's plot of the curves, as the editor would show them."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.analysis.scene import Scene
from core.colours import GRID
from core.plot.items import horizontals, verticals
from core.plot.layers.main import curves, data_points, nodes
from core.plot.state import PlotState
from core.plot.view.framing import framed, suits_equal_scale
from core.plot.view.ticks import axis_ticks
from core.plot.view.viewport import Viewport
from gui.plots.batches import paint
from gui.plots.renderer import Renderer
from gui.widgets.controls import described
from gui.widgets.theme import inks

_Align = Qt.AlignmentFlag
_LEFT, _RIGHT = 72, 14  # pixels beside the plot


class CurvePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        described(self, "Curve preview", "The curves as they would open")
        self.setMinimumHeight(150)
        self.scene: Scene | None = None

    def show_scene(self, scene: Scene | None) -> None:
        self.scene = scene
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        ink = inks(self.palette())
        with QPainter(self) as painter, np.errstate(all="ignore"):
            painter.fillRect(self.rect(), ink.paper)
            painter.setPen(ink.rule)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
            painter.setPen(ink.faint)
            if self.scene:
                self._paint_scene(painter, self.scene)
            else:
                painter.drawText(self.rect(), _Align.AlignCenter, "No curve yet")

    def _paint_scene(self, painter: QPainter, scene: Scene) -> None:
        line, (x_axis, y_axis) = self.fontMetrics().height() + 4, scene.document.axes.values()
        area = QRectF(self.rect()).adjusted(_LEFT, line + 2, -_RIGHT, -line - 2)
        x, y = framed(scene, 0.03, 0.08)
        view = Viewport(*x, *y, area.left(), area.top(), area.width(), area.height())
        view = view.equalised() if suits_equal_scale(scene) else view
        across = axis_ticks(view.x0, view.x1, view.width, x_axis.scale, across=True)
        up = axis_ticks(view.y0, view.y1, view.height, y_axis.scale, across=False)

        for at, label in across:
            place = QRectF(view.column(at) - 80, view.bottom, 160, line)
            painter.drawText(place, _Align.AlignCenter, label)
        for at, label in up:
            place = QRectF(0, view.row(at) - line / 2, _LEFT - 6, line)
            painter.drawText(place, _Align.AlignRight | _Align.AlignVCenter, label)
        title = f"{y_axis.label('y')} against {x_axis.label('x')}"
        painter.drawText(QRectF(view.left, 2, view.width, line), _Align.AlignCenter, title)

        items = [
            verticals(view, [tick.at for tick in across], GRID),
            horizontals(view, [tick.at for tick in up], GRID),
        ]
        plot, renderer = PlotState(scene), Renderer(view, self)
        items += [item for layer in (data_points, curves, nodes) for item in layer(plot, view)]
        painter.setClipRect(area)
        paint(painter, [renderer.batch(item) for item in items], self.rect())
