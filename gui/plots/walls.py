"""Dragging a limit's wall, on the canvas or on a plot under it."""

from PySide6.QtCore import Qt

from core.document.editing.edits import set_limit
from core.document.model import Document
from core.plot.layers.walls import Grip, dragged
from gui.plots.gestures import Gesture, Keys, Previewed
from gui.plots.plot import Plot
from gui.state.constraints import open_limit


def cursor_for(grip: Grip) -> Qt.CursorShape:
    return Qt.CursorShape.SizeVerCursor if grip.end is None else Qt.CursorShape.SizeHorCursor


class DragWall(Previewed):
    """A click opens the limit's fields, unless it is meant for a gesture `beneath`."""

    label = "Change Limit"

    def __init__(
        self, plot: Plot, start: complex, grip: Grip, beneath: Gesture | None = None
    ) -> None:
        super().__init__(plot, start)
        self._grip, self._beneath, self.cursor = grip, beneath, cursor_for(grip)

    def click(self, keys: Keys) -> None:
        if self._beneath:
            self._beneath.click(keys)
        else:
            open_limit(self.editor, self._grip.wall.number)

    def changed(self, document: Document, pixel: complex, keys: Keys) -> Document:
        snap = bool(keys & Keys.ControlModifier)
        limit = dragged(document, self._grip, self.view, pixel - self.start, snap)
        return set_limit(document, self._grip.wall.number, limit)
