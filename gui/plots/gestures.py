"""The things that a held mouse button can be doing. Each ends as at most one edit."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from core.arrays import NO_INDICES
from core.document.editing.data_edits import set_range_edge
from core.document.editing.node_edits import all_pins, set_pins
from core.document.model import Document
from core.plot.items import Item
from core.plot.pointer.adding import add_at_pixel
from core.plot.pointer.drag import NodeDrag
from core.plot.pointer.handles import Handle
from core.plot.pointer.picking import curves_near
from core.plot.view.snapping import landing
from gui.plots import feedback
from gui.plots.plot import Plot
from gui.plots.targets import data_point_at
from gui.state import fitting
from gui.state.editor import Change
from gui.state.kinds import presentation_of

Keys = Qt.KeyboardModifier


def _shift(keys: Keys) -> bool:
    return bool(keys & Keys.ShiftModifier)


def _control(keys: Keys) -> bool:
    return bool(keys & Keys.ControlModifier)


class Gesture:
    """Made at the press. Then come either `click`, or `move`s and one of `finish` and `cancel`."""

    cursor = Qt.CursorShape.ClosedHandCursor
    hint = "Ctrl snaps to the grid, and Esc cancels."

    def __init__(self, canvas: Plot, start: complex) -> None:
        self.canvas, self.editor, self.start = canvas, canvas.editor, start
        self.view = canvas.port()

    def click(self, keys: Keys) -> None:
        """The button came up where it went down."""

    def move(self, pixel: complex, keys: Keys) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        """The button came up after a move."""

    def cancel(self) -> None:
        """Puts back what the moves changed."""

    def items(self) -> list[Item]:
        """Whatever shows the gesture."""
        return []


class Pan(Gesture):
    hint = ""  # and so it does not hold the view

    def move(self, pixel: complex, keys: Keys) -> None:
        self.canvas.pan(self.view, pixel - self.start)

    def cancel(self) -> None:
        self.canvas.pan(self.view, 0j)


class DragNodes(Gesture):
    hint = "Shift keeps it level or upright, Ctrl snaps to the grid, and Esc cancels."

    def __init__(self, canvas: Plot, start: complex, node: int, keys: Keys) -> None:
        super().__init__(canvas, start)
        self._node = node
        self._drag: NodeDrag | None = None
        if not _shift(keys):
            self._take_node()

    def click(self, keys: Keys) -> None:
        selection = self.editor.selection
        self.editor.select(
            np.setxor1d(selection, [self._node], True) if _shift(keys) else [self._node]
        )

    def move(self, pixel: complex, keys: Keys) -> None:
        editor = self.editor
        if self._drag is None:
            self._take_node()
            self._drag = NodeDrag(editor.scene, editor.selection, self._node, self.view)
        self._drag.move(pixel - self.start, self.view, snap=_control(keys), lock=_shift(keys))
        x, y = editor.scene.nodes()
        editor.pointer = float(x[self._node]), float(y[self._node])
        editor.cursor = float(editor.live.parameters[self._node]) if editor.live else None
        editor.notify(Change.SHAPE | Change.CURSOR)

    def finish(self) -> None:
        if drag := self._drag:
            label = "Move Node" if len(self.editor.selection) == 1 else "Move Nodes"
            if not self.editor.edit(label, lambda _: drag.result()):
                self.cancel()

    def cancel(self) -> None:
        if self._drag:
            self._drag.cancel()
            self.editor.notify(Change.SHAPE)

    def _take_node(self) -> None:
        if self._node not in self.editor.selection:
            self.editor.select([self._node])


class Previewed(Gesture):
    """A gesture that passes through whole documents, each cheap to make."""

    label: str

    def changed(self, document: Document, pixel: complex, keys: Keys) -> Document:
        raise NotImplementedError

    def move(self, pixel: complex, keys: Keys) -> None:
        self.editor.preview(self.changed(self.editor.history.document, pixel, keys))

    def finish(self) -> None:
        shown = self.editor.document
        self.editor.edit(self.label, lambda _: shown)

    def cancel(self) -> None:
        self.editor.preview(self.editor.history.document)


class DragHandle(Previewed):
    label = "Set Slope"

    def __init__(self, canvas: Plot, start: complex, handle: Handle) -> None:
        super().__init__(canvas, start)
        self._handle = handle

    def changed(self, document: Document, pixel: complex, keys: Keys) -> Document:
        handle, plotter = self._handle, self.editor.plot.plotter
        tip, pin = handle.tip + pixel - self.start, all_pins(document.curve)[handle.node]
        slope = handle.slope_towards(tip, self.view, plotter, _control(keys))
        return set_pins(document, {handle.node: pin.with_side(handle.reach > 0, slope)})


class _DragEdge(Previewed):
    """Drags the left (0) or the right (1) of two upright lines."""

    cursor = Qt.CursorShape.SizeHorCursor

    def __init__(self, canvas: Plot, start: complex, edge: int) -> None:
        super().__init__(canvas, start)
        self._edge = edge

    def _x_at(self, document: Document, pixel: complex, keys: Keys) -> float:
        step = document.grid[0] if _control(keys) else None
        return landing(self.view.data(pixel)[0], self.view.pixel_width, document.x_axis, step)


class DragSpanEdge(_DragEdge):
    label = "Move Area Edge"

    def changed(self, document: Document, pixel: complex, keys: Keys) -> Document:
        assert document.span is not None
        x, (low, high) = self._x_at(document, pixel, keys), document.span
        return replace(document, span=(low, x) if self._edge else (x, high))


class DragRangeEdge(_DragEdge):
    """Drags an edge of a fit's range. Points grey as it passes, and the fit follows on release."""

    _x: float | None = None

    def changed(self, document: Document, pixel: complex, keys: Keys) -> Document:
        x, data = self._x_at(document, pixel, keys), document.curve.points_to_fit
        low, high = document.curve.fit.x_range
        if not (low < x if self._edge else x < high):  # it stops at the other edge
            return self.editor.document
        self._x = x if (x < data.x.max() if self._edge else x > data.x.min()) else None
        return set_range_edge(document, self._edge, self._x)

    def finish(self) -> None:
        if self.editor.curve.fit.x_range != self.editor.history.document.curve.fit.x_range:
            self.cancel()
            fitting.set_range_edge(self.editor, self._edge, self._x)


class SelectBox(Gesture):
    """A press away from every node: a box if it moves, and otherwise a click on what is there."""

    cursor = Qt.CursorShape.CrossCursor
    hint = "Shift adds to the selection, and Esc cancels."

    def __init__(self, canvas: Plot, start: complex) -> None:
        super().__init__(canvas, start)
        self._corner, self._before = start, self.editor.selection
        self._points_before = self.editor.points

    def click(self, keys: Keys) -> None:
        editor, document = self.editor, self.editor.document
        near = curves_near(editor.scene, self.view, self.start)
        on_active = near.get(document.active)
        adds_node = presentation_of(editor.curve).click_adds_node
        point = data_point_at(editor, self.view, self.start, bool(on_active))
        if point is not None and not _control(keys) and (editor.display.chooses_data or not near):
            fitting.select_points(
                editor, np.setxor1d(editor.points if _shift(keys) else NO_INDICES, [point])
            )
        elif _control(keys) or (on_active and adds_node and not _shift(keys)):
            add_node(self.canvas, self.start)
        elif near and not on_active:
            editor.activate(min(near))
        elif not _shift(keys):
            editor.select([], on_active.segment if on_active else None)

    def move(self, pixel: complex, keys: Keys) -> None:
        self._corner, curve = pixel, self.editor.curve
        box = self.view.part(self.start, pixel)
        if curve.visible:
            nodes = self.editor.plot.plotter.nodes_within(*self.editor.scene.nodes(), box)
            nodes, points = np.union1d(self._before, nodes) if _shift(keys) else nodes, NO_INDICES
            if curve.fit.data and (self.editor.display.chooses_data or not len(nodes)):
                points = box.points_within(*self.editor.document.splined(curve.fit.data))
                points = np.union1d(self._points_before, points) if _shift(keys) else points
            self.editor.select(NO_INDICES if len(points) else nodes, points=points)

    def finish(self) -> None:
        if len(self.editor.points):
            fitting.select_points(self.editor, self.editor.points)

    def cancel(self) -> None:
        self.editor.select(self._before, points=self._points_before)

    def items(self) -> list[Item]:
        return feedback.box(self.start, self._corner)


def add_node(canvas: Plot, pixel: complex) -> None:
    editor = canvas.editor
    if not editor.curve.visible:
        editor.say("The active curve is hidden. Tick it under Curves to edit it.")
    elif canvas.port().shows(pixel):
        editor.edit("Add Node", lambda _: add_at_pixel(editor.scene, canvas.port(), pixel))


def nudge(canvas: Plot, pixels: complex) -> None:
    """Moves the selection by so many pixels or set grid steps. With none, it pans."""
    editor, view = canvas.editor, canvas.port()
    if not len(editor.selection):
        canvas.pan(view, -20 * pixels)
        return
    if editor.tasks.busy:
        return
    document = editor.document
    step, axis, pixel = (
        (document.grid[0], document.x_axis, view.pixel_width)
        if pixels.real
        else (document.grid[1], document.y_axis, view.pixel_height)
    )
    on_grid = step > 0 and not axis.is_log
    drag = NodeDrag(editor.scene, editor.selection, int(editor.selection[0]), view)
    drag.move(pixels * (step / pixel if on_grid else 1), view, snap=on_grid, lock=True)
    if not editor.edit("Nudge", lambda _: drag.result()):
        drag.cancel()
