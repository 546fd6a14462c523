"""A low plot under the canvas, over the same parameter and with the same crosshair."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent

from core.plot.layers.strips import STRIPS, with_headroom
from core.plot.layers.walls import Grip, grip_at
from core.plot.view.viewport import Viewport
from gui.plots import feedback
from gui.plots.batches import Batch
from gui.plots.plot import Plot, pixel_of
from gui.plots.walls import DragWall, cursor_for
from gui.state.editor import Editor
from gui.widgets.controls import described, finish_typing

JITTER = 2.0  # pixels that a click may slip without becoming a drag
_EMPTY = -1.5, 1.5  # the range while there is no curve


class StripPlot(Plot):
    """Paints one of `STRIPS`. Its range of values follows the view, so only x zooms and pans."""

    def __init__(self, editor: Editor, name: str) -> None:
        super().__init__(editor, name, bare=True)
        self.strip = STRIPS[name]
        self._grip: tuple[Viewport, complex] | None = None
        self._drag: DragWall | None = None
        editor.interrupted.connect(self._cancel)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setMinimumHeight(48)
        self.plotItem.layout.setContentsMargins(2, 6, 8, 6)  # the outermost numbers overhang

    @property
    def variable(self) -> str:
        return self.editor.curve.shape_type.variable

    def name_itself(self) -> None:
        document = self.editor.document
        described(self, self.strip.title(document), self.strip.meaning(document))

    def fit_height(self) -> None:
        """Keeps the present range if the values fill most of it, so that the axis stays calm."""
        view = self.port()
        if values := self.strip.value_range(self.editor.plot, (view.x0, view.x1)):
            low, high = with_headroom(values, max(view.height, 60))
            fits = view.y0 < values[0] and view.row(values[1]) > view.top + 14
            if not (fits and high - low > 0.7 * (view.y1 - view.y0)):
                self.show_range(None, (low, high))
        elif not self.editor.plot.live:
            self.show_range(None, _EMPTY)

    def contents(self) -> list[Batch]:
        editor, view, plot = self.editor, self.port(), self.editor.plot
        own = self.memo("own", plot, lambda: self.render_items(self.strip.items(plot, view)))
        under, over = feedback.on_strip(editor, view, self.strip)
        return [*self.render_items(under), *own, *self.render_items(over)]

    def zoom(self, about: complex, x_factor: float, y_factor: float) -> None:
        super().zoom(about, x_factor, 1)

    def pan(self, start: Viewport, pixels: complex) -> None:
        super().pan(start, pixels.real)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel, left = pixel_of(event), event.button() == Qt.MouseButton.LeftButton
        if self._drag:
            return
        if left and not self.editor.tasks.busy and (wall := self._wall_at(pixel)):
            finish_typing(self.window())
            self._drag = DragWall(self, pixel, wall)
            self.grabKeyboard()  # for Esc
        else:
            self._grip = self.port(), pixel

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grip, moved = None, bool(self.editor.dragging)
        if event.button() == Qt.MouseButton.LeftButton and (drag := self._let_go()):
            drag.finish() if moved else drag.click(event.modifiers())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pixel, drag = pixel_of(event), self._drag
        if drag and (self.editor.dragging or abs(pixel - drag.start) >= JITTER):
            self.editor.dragging = drag.hint
            drag.move(pixel, event.modifiers())
        elif self._grip:
            self.pan(self._grip[0], pixel - self._grip[1])
        elif not drag:
            wall = self._wall_at(pixel)
            self.viewport().setCursor(cursor_for(wall) if wall else Qt.CursorShape.ArrowCursor)
        self.editor.point_at(self.port().data(pixel)[0])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._cancel()

    def _wall_at(self, pixel: complex) -> Grip | None:
        walls = self.strip.walls(self.editor.plot) if self.editor.curve.limits else []
        return grip_at(walls, self.port(), pixel)

    def _let_go(self) -> DragWall | None:
        drag, self._drag = self._drag, None
        if drag:
            self.releaseKeyboard()
            self.editor.dragging = ""
        return drag

    def _cancel(self) -> None:
        if drag := self._let_go():
            drag.cancel()

    def leaveEvent(self, event: QEvent) -> None:
        self.editor.point_at(None)
