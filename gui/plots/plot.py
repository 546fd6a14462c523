"""What the canvas and the plots under it share: axes, a grid, zooming and panning."""

import html
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import (
    QColor,
    QHideEvent,
    QInputDevice,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QSinglePointEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsView

from core.plot.view.ticks import Tick, axis_ticks

import pyqtgraph as pg  # isort: skip (after PySide6, which it then uses)

from core.colours import GRID
from core.plot.items import Item, Rule, horizontals, verticals
from core.plot.view.viewport import Range, Viewport, can_show
from gui.plots.bare_item import BarePlotItem
from gui.plots.batches import Batch, changed_area, paint
from gui.plots.renderer import Renderer
from gui.state.editor import Editor
from gui.widgets.theme import inks

T = TypeVar("T")

_RESTYLED = QEvent.Type.PaletteChange, QEvent.Type.FontChange
_NOTCH = 120  # a wheel's step, in Qt's eighths of a degree
_ZOOM_PER_NOTCH, _PIXELS_PER_NOTCH = 1.25, 40
_ZOOM_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


@dataclass(eq=False)
class Background:
    """Items that stand still behind a plot's contents. They are painted once, into an image."""

    items: list[Item]


_NO_BACKGROUND = Background([])


def pixel_of(event: QSinglePointEvent) -> complex:
    return complex(event.position().x(), event.position().y())


class TickAxis(pg.AxisItem):
    """An axis with the ticks that exported figures have."""

    def __init__(self, side: str) -> None:
        self.scale_name, self._caption = "linear", ""
        self._ticks: tuple[Any, list[Tick]] = None, []
        super().__init__(side, maxTickLength=0)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickTextOffset=4, hideOverlappingLabels=side == "bottom")

    def updateAutoSIPrefix(self) -> None:
        """There is none. pyqtgraph's own would set the caption's text again, which is slow."""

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


class Plot(pg.PlotWidget):  # up to PySide 6.9, a class named as its base loses its signals
    """A plot on the screen. pyqtgraph keeps its range and axes, and `contents` fills its area.

    Each frame is compared with the one before, and only the part that differs is painted again.
    """

    def __init__(self, editor: Editor, name: str, bare: bool = False) -> None:
        axes = {side: TickAxis(side) for side in ("left", "bottom")}
        item = BarePlotItem(axes) if bare else None
        super().__init__(plotItem=item, axisItems=axes, enableMenu=False)
        self.editor, self.x_axis, self.y_axis = editor, axes["bottom"], axes["left"]
        self.box = box = self.plotItem.getViewBox()
        self._memos: dict[str, tuple[object, Any]] = {}
        self._batches: list[Batch] | None = None  # None until this view is first painted
        self.setObjectName(name)
        self.setAcceptDrops(False)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.viewport().setAutoFillBackground(False)
        if not bare:
            self.plotItem.hideButtons()
        self.plotItem.layout.setContentsMargins(2, 6, 8, 2)
        self.box.disableAutoRange()
        for signal in (box.sigXRangeChanged, box.sigYRangeChanged, box.geometryChanged):
            signal.connect(self._start_afresh)
        self._take_colours()

    def background(self) -> Background:
        return _NO_BACKGROUND

    def contents(self) -> list[Batch]:
        raise NotImplementedError

    @property
    def variable(self) -> str:
        """The name of what runs across. Plots that have the same one keep the same range of it."""
        return "x"

    def port(self) -> Viewport:
        return self._view

    def axis_at(self, pixel: complex) -> str | None:
        view = self._view
        return "x" if pixel.imag > view.bottom else "y" if pixel.real < view.left else None

    def show_range(self, x: Range | None, y: Range | None) -> None:
        if all(can_show(*ends) for ends in (x, y) if ends):
            self.box.setRange(xRange=x, yRange=y, padding=0)

    def zoom(self, about: complex, x_factor: float, y_factor: float) -> None:
        view = self.port()
        x, y = view.data(about)
        across = x + (view.x0 - x) / x_factor, x + (view.x1 - x) / x_factor
        self.show_range(across, (y + (view.y0 - y) / y_factor, y + (view.y1 - y) / y_factor))

    def pan(self, start: Viewport, pixels: complex) -> None:
        dx, dy = -pixels.real * start.pixel_width, pixels.imag * start.pixel_height
        self.show_range((start.x0 + dx, start.x1 + dx), (start.y0 + dy, start.y1 + dy))

    def redraw(self) -> None:
        before, self._batches = self._batches, None
        if before is None or not self.isVisible():
            self.viewport().update(self._area)
        else:
            self.viewport().update(changed_area(before, self._describe()) & self._area)

    def memo(self, name: str, key: object, make: Callable[[], T]) -> T:
        """What `make` last gave, unless the key, the view or the colours have changed."""
        kept = self._memos.get(name)
        if kept is None or kept[0] != key:
            kept = self._memos[name] = key, make()
        return kept[1]

    def render_items(self, items: Iterable[Item]) -> list[Batch]:
        return list(map(self._renderer.batch, items))

    def paintEvent(self, event: QPaintEvent) -> None:
        if with_axes := not self._area.contains(dirty := event.rect()):
            super().paintEvent(event)
        if self._renderer.ratio != self.devicePixelRatioF():  # it has moved to another screen
            self._start_afresh()
        try:
            batches = self._describe() if self._batches is None else self._batches
        except Exception:  # thrown through Qt, it would spoil every other widget's painting
            sys.excepthook(*sys.exc_info())
            return
        with QPainter(self.viewport()) as painter:
            if with_axes:
                painter.setClipRect(dirty := dirty & self._area)
            painter.fillRect(dirty, self._renderer.inks.paper)
            paint(painter, batches, dirty)

    def hideEvent(self, event: QHideEvent) -> None:
        self._memos.clear()  # which would keep a closed document's curves in memory

    def wheelEvent(self, event: QWheelEvent) -> None:
        if (pixels := _swipe(event)) is None:
            self._zoom_at(event, _zoom_factor(event))
        elif not self.editor.dragging:
            self.pan(self._view, pixels)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self._zoom_at(event, max(1 + event.value(), 0.1))
            event.accept()
            return True
        if event.type() in _RESTYLED and "box" in vars(self):
            self._take_colours()
        return QGraphicsView.event(self, event)

    def _zoom_at(self, event: QSinglePointEvent, factor: float) -> None:
        """Over an axis, or with Ctrl (x) or Shift (y), only that axis is zoomed."""
        at, keys, free = pixel_of(event), event.modifiers(), not self.box.state["aspectLocked"]
        only_x = free and (self.axis_at(at) == "x" or keys & Qt.KeyboardModifier.ControlModifier)
        only_y = free and (self.axis_at(at) == "y" or keys & Qt.KeyboardModifier.ShiftModifier)
        if not self.editor.dragging:
            self.zoom(at, 1 if only_y else factor, 1 if only_x else factor)

    def _describe(self) -> list[Batch]:
        self._renderer.start_frame()
        with np.errstate(all="ignore"):
            key = self.background(), self.x_axis.scale_name, self.y_axis.scale_name
            self._batches = self.memo("background", key, self._behind) + self.contents()
        return self._batches

    def _behind(self) -> list[Batch]:
        """The grid, and any background painted once into an image."""
        view, ratio = self._view, self._renderer.ratio
        across = [tick.at for tick in self.x_axis.ticks(view.x0, view.x1, view.width)]
        up = [tick.at for tick in self.y_axis.ticks(view.y0, view.y1, view.height)]
        ends = verticals(view, across, GRID).points, horizontals(view, up, GRID).points
        grid = self.render_items([Item(np.concatenate(ends), Rule(GRID))])
        if not (items := self.background().items):
            return grid
        image = QPixmap(self.size() * ratio)
        image.setDevicePixelRatio(ratio)
        image.fill(self._renderer.inks.paper)
        with QPainter(image) as painter:
            paint(painter, grid + self.render_items(items), self._area)
        return [Batch(np.array([[0, complex(self.width(), self.height())]]), image)]

    def _take_colours(self) -> None:
        colours = inks(self.palette())
        self.setBackground(colours.paper)
        for axis in (self.x_axis, self.y_axis):
            axis.colour(colours.rule, colours.faint)
        self._start_afresh()

    def _start_afresh(self) -> None:
        (x0, x1), (y0, y1) = self.box.viewRange()
        area = self.box.geometry()
        size = max(area.width(), 1.0), max(area.height(), 1.0)
        self._view = Viewport(x0, x1, y0, y1, area.left(), area.top(), *size)
        self._area, self._batches = area.toRect(), None
        self._renderer = Renderer(self._view, self)
        self._memos.clear()
        self.viewport().update()


def _swipe(event: QWheelEvent) -> complex | None:
    """The pixels by which a trackpad's swipe pans, or None if the event is a wheel's, and zooms."""
    pixels, turn = event.pixelDelta(), event.angleDelta()
    if event.modifiers() & _ZOOM_KEYS:
        return None
    # On macOS and X11 a wheel gives pixels too, but in whole notches or in the angle's own steps.
    notched = turn.y() and not turn.x() and (turn.y() % _NOTCH == 0 or pixels == turn)
    touched = event.deviceType() == QInputDevice.DeviceType.TouchPad
    by_fingers = touched or event.phase() != Qt.ScrollPhase.NoScrollPhase or not notched
    if by_fingers and not pixels.isNull():
        return complex(pixels.x(), pixels.y())
    return turn.x() / _NOTCH * _PIXELS_PER_NOTCH if abs(turn.x()) > abs(turn.y()) else None


def _zoom_factor(event: QWheelEvent) -> float:
    turn = event.angleDelta()  # some systems turn it sideways while Shift is held
    return _ZOOM_PER_NOTCH ** max(min((turn.y() or turn.x()) / _NOTCH, 20), -20)
