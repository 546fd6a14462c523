"""The plot of residuals, in which data points are selected as on the canvas."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent

from core.arrays import NO_INDICES, Indices
from core.plot.pointer.picking import nearest_point
from gui.plots import feedback
from gui.plots.batches import Batch
from gui.plots.plot import pixel_of
from gui.plots.strip import JITTER, StripPlot
from gui.state.editor import Editor, Target
from gui.state.fitting import select_points


class ResidualPlot(StripPlot):
    """A strip in which the left button selects data points, and the middle one pans."""

    def __init__(self, editor: Editor, name: str) -> None:
        super().__init__(editor, name)
        self._box: tuple[complex, complex] | None = None
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def contents(self) -> list[Batch]:
        items, found = [], self.editor.plot.residuals
        if found and len(chosen := self.editor.points) and not self.editor.plot.is_sampled:
            items.append(
                feedback.selected_points(self.port(), found.t[chosen], found.error[chosen])
            )
        if self._box:
            items += feedback.box(*self._box)
        return [*super().contents(), *self.render_items(items)]

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.MiddleButton:
            super().mousePressEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton and not self.editor.tasks.busy:
            self._box = pixel_of(event), pixel_of(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._box = self._box and (self._box[0], pixel_of(event))
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        box, self._box = self._box, None
        if box:
            points = self._points_between(box[0], pixel_of(event))
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                points = np.union1d(self.editor.points, points)
            select_points(self.editor, points)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        editor, pixel = self.editor, complex(event.pos().x(), event.pos().y())
        if len(point := self._points_between(pixel, pixel)) and not editor.tasks.busy:
            if point[0] not in editor.points:
                editor.select([], points=point)
            editor.ask_for_menu(Target("residual", point.item()), event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._box = None
            self.editor.select([])
        event.ignore()

    def _points_between(self, one: complex, other: complex) -> Indices:
        """The data points in a box, or if it is only a click, the nearest."""
        found, view = self.editor.plot.residuals, self.port()
        if found is None:
            return NO_INDICES
        if abs(other - one) >= JITTER:
            return view.part(one, other).points_within(found.t, found.error)
        point = nearest_point(found.t, found.error, view, one)
        return NO_INDICES if point is None else np.array([point])
