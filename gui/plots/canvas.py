"""The canvas: shows the document, and turns the mouse and the keys into gestures."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QEnterEvent, QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QGraphicsView, QLineEdit

from core.colours import PAPER
from core.plot.items import Fill, Image, Item
from core.plot.layers.legend import ROW, legend, legend_keys
from core.plot.layers.main import BACKGROUND, LAYERS, background_of, layer_items
from core.plot.pointer.picking import nearest_on_curve
from gui.plots import feedback, gestures, marks
from gui.plots.batches import Batch
from gui.plots.feedback import Hover
from gui.plots.plot import Background, Plot, pixel_of
from gui.plots.targets import select_target, within_reach
from gui.plots.walls import DragWall, cursor_for
from gui.state.editor import Change, Editor, Target

if TYPE_CHECKING:
    from gui.plots.tracer import Tracer

_JITTER = 2.0  # pixels that a click may slip without becoming a drag
_ARROWS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -1j, Qt.Key.Key_Down: 1j}
_Button, _Cursor = Qt.MouseButton, Qt.CursorShape
_MOST_CURVES = 8  # in the legend


class _SpaceBar(QObject):
    """Hands the keys to the canvas when Space is pressed in the widget that it watches."""

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__()
        self._canvas = canvas

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        key_press = event.type() == QEvent.Type.KeyPress
        if key_press and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Space:
            self._canvas.setFocus()
            self._canvas.keyPressEvent(event)
            return True
        return False


class Canvas(Plot):
    axis_opened = Signal(str)  # "x" or "y", by a double-click

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor, "canvas")
        self._gesture: gestures.Gesture | None = None
        self._button = _Button.NoButton
        self._moved = self._space = False
        self._hover = Hover()
        self._mark: marks.Mark | None = None  # under the pointer
        self._space_bar: _SpaceBar | None = None
        self.setAccessibleName("Canvas")
        self.setAccessibleDescription("[ and ] select a node, the arrows move it, Insert adds one")
        self.setMinimumSize(260, 140)
        editor.interrupted.connect(self._interrupt)

    @cached_property
    def tracer(self) -> "Tracer":
        from gui.plots.tracer import Tracer  # not at start-up, since most documents have no chart

        return Tracer(self)

    def background(self) -> Background:
        plot, document, view = self.editor.plot, self.editor.document, self.port()
        key = self.memo("basis", document, lambda: background_of(document))
        return self.memo("behind", key, lambda: Background(layer_items(BACKGROUND, plot, view)))

    def contents(self) -> list[Batch]:
        editor, view = self.editor, self.port()
        gesture = self._gesture.items() if self._gesture and self._moved else ()
        under = self.render_items(feedback.under(editor, view))
        over = self.render_items([*feedback.over(editor, view, self._hover), *gesture])
        if self._mark and self._hover != Hover() and self._mark in self._marks():
            measure = self.fontMetrics().horizontalAdvance
            over += self.render_items([marks.label(self._mark, editor.plot, view, measure)])
        if editor.document.backdrop and editor.document.backdrop.visible:
            under += self.render_items(self.tracer.under())
            over = self.render_items(self.tracer.over()) + over
        return under + self.memo("layers", editor.plot, self._layers) + over

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if self._gesture is None:
            self._button, self._moved = event.button(), False
            self._gesture = self._gesture_for(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if isinstance(self._gesture, gestures.SelectBox | DragWall):
            self._end_gesture()
            if axis := self.axis_at(pixel_of(event)):
                self.axis_opened.emit(axis)
            else:
                gestures.add_node(self, pixel_of(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, gesture = pixel_of(event), self._gesture
        if gesture is None:
            self._hover_at(pixel)
        elif self._moved or abs(pixel - gesture.start) >= _JITTER:
            if not self._moved:
                self._moved, self.editor.dragging = True, gesture.hint
                self._hover = Hover()
                self.viewport().setCursor(gesture.cursor)
            gesture.move(pixel, event.modifiers())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture = self._gesture
        if gesture is None or event.button() != self._button:
            return
        self.mouseMoveEvent(event)  # the release may come from somewhere new
        self._end_gesture()
        if self._moved:
            gesture.finish()
        else:
            gesture.click(event.modifiers())
        self._hover_at(pixel_of(event))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The Menu key is aimed at the selection, or else at the middle."""
        editor, view, place = self.editor, self.port(), event.pos()
        if self._gesture is not None or editor.tasks.busy:
            return
        if event.reason() == QContextMenuEvent.Reason.Keyboard and len(editor.selection):
            node = int(editor.selection[0])
            target = Target(
                "node", node, complex(view.pixel(*(v[node] for v in editor.scene.nodes())))
            )
            if view.shows(target.pixel):
                place = QPoint(round(target.pixel.real), round(target.pixel.imag))
        else:
            target = select_target(editor, view, complex(place.x(), place.y()))
        editor.ask_for_menu(target, self.viewport().mapToGlobal(place))

    def enterEvent(self, event: QEnterEvent) -> None:
        """While the pointer is here, Space is for panning, whichever control has the keys."""
        focused = self.window().focusWidget()
        if focused is not None and focused is not self and not isinstance(focused, QLineEdit):
            self._space_bar = _SpaceBar(self)
            focused.installEventFilter(self._space_bar)

    def leaveEvent(self, event: QEvent) -> None:
        self._space_bar = None
        if self._gesture is None:
            self._hover = Hover()
            self.editor.point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key == Qt.Key.Key_Escape:
            if self._gesture is None:
                self.editor.select([])
                self.editor.show(tracing=False)
            self._interrupt()
            self.editor.tasks.cancel()
        elif key == Qt.Key.Key_Space:
            self._space = True
            self.viewport().setCursor(_Cursor.OpenHandCursor)
        elif key in _ARROWS and self._gesture is None:
            tenfold = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            gestures.nudge(self, _ARROWS[key] * (10 if tenfold else 1))
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space = False
            self.viewport().unsetCursor()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space = False
        if self._gesture is not None:  # its release may never arrive
            self._interrupt()
        QGraphicsView.focusOutEvent(self, event)

    def _layers(self) -> list[Batch]:
        plot, view = self.editor.plot, self.port()
        items = layer_items(LAYERS, plot, view)
        keys = legend_keys(plot, self.background().items + items, _MOST_CURVES)

        def laid_out() -> tuple[list[Batch], list[Batch]]:
            corner, width = complex(view.left + 6, view.top + 2), view.width - 8
            parts = legend(keys, corner, width, self.fontMetrics().horizontalAdvance)
            return self.render_items(self._band(parts)), self.render_items(parts)

        under, over = self.memo("legend", (keys, self.background()), laid_out)
        return under + self.render_items(items) + over

    def _band(self, parts: list[Item]) -> list[Item]:
        """Paper between a chart and the legend, whose words would be patches on it."""
        if not (parts and any(isinstance(item.style, Image) for item in self.background().items)):
            return []
        view, bottom = self.port(), 1j * (np.imag(parts[-1].points) + ROW / 2)
        corners = np.array([view.left, view.right, view.right + bottom, view.left + bottom])
        return [Item(corners, Fill(PAPER, 1.0))]

    def _gesture_for(self, event: QMouseEvent) -> gestures.Gesture | None:
        pixel, left = pixel_of(event), event.button() == _Button.LeftButton
        if event.button() == _Button.MiddleButton or (left and self._space):
            return gestures.Pan(self, pixel)
        if not left or self.editor.tasks.busy:
            return None
        if self.editor.display.tracing:
            return self.tracer.gesture(pixel)
        target = within_reach(self.editor, self.port(), pixel)
        if target.handle:
            return gestures.DragHandle(self, pixel, target.handle)
        if target.node is not None:
            return gestures.DragNodes(self, pixel, target.node, event.modifiers())
        if target.edge is not None:
            return gestures.DragSpanEdge(self, pixel, target.edge)
        if target.range_edge is not None:
            return gestures.DragRangeEdge(self, pixel, target.range_edge)
        box = gestures.SelectBox(self, pixel)
        if target.wall:  # where the curve lies along it, a click means the curve
            on_curve = self.editor.live and nearest_on_curve(self.editor.live, self.port(), pixel)
            return DragWall(self, pixel, target.wall, box if on_curve else None)
        return box

    def _hover_at(self, pixel: complex) -> None:
        editor, view, live = self.editor, self.port(), self.editor.live
        hover = within_reach(editor, view, pixel)
        x, y = view.data(pixel)
        cursor = editor.plot.plotter.parameter_at(x)
        if hover.node is not None and live:
            cursor = float(live.parameters[hover.node])
        elif live and editor.curve.visible and not hover.handle:
            hover = hover._replace(curve=nearest_on_curve(live, view, pixel))
            cursor = hover.curve.t if hover.curve and cursor is None else cursor
        self._hover, self._mark = hover, marks.mark_at(self._marks(), pixel)
        if self._mark and (hover.node is None or self._is_nearer(self._mark, hover.node, pixel)):
            cursor = self._mark.feature.t
        if self._space or hover.handle or hover.node is not None:
            self.viewport().setCursor(_Cursor.OpenHandCursor)
        elif editor.display.tracing:
            self.viewport().setCursor(self.tracer.cursor(pixel))
        elif hover.wall:
            self.viewport().setCursor(cursor_for(hover.wall))
        else:
            on_edge = hover.edge is not None or hover.range_edge is not None
            self.viewport().setCursor(_Cursor.SizeHorCursor if on_edge else _Cursor.ArrowCursor)
        editor.point_at(cursor, (x, y))

    def _marks(self) -> list[marks.Mark]:
        plot = self.editor.plot
        return self.memo("marks", plot, lambda: marks.marks_in_view(plot, self.port()))

    def _is_nearer(self, mark: marks.Mark, node: int, pixel: complex) -> bool:
        place = self.port().pixel(*(values[node] for values in self.editor.scene.nodes()))
        return bool(abs(mark.pixel - pixel) < abs(place - pixel))

    def _interrupt(self) -> None:
        """Lets go of the scene, and of node numbers that an edit may outdate."""
        gesture, self._hover = self._gesture, Hover()
        if gesture is not None:
            self._end_gesture()
            gesture.cancel()

    def _end_gesture(self) -> None:
        self._gesture, self.editor.dragging = None, ""
        self.viewport().unsetCursor()
        self.editor.notify(Change.CURSOR)
