"""Calibrating the chart behind the curves: two marks on each axis, and their values."""

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget

from core.document.backdrop import Calibration
from core.document.invariants import check_document
from core.document.model import Document
from core.errors import BattenError, placed
from core.importing.charts.edits import calibrate
from core.splines.axes import Axis
from gui.dialogs.axes import AxisFields
from gui.dialogs.forms import FormDialog
from gui.dialogs.marks import NAMES, Magnifier, MarksView
from gui.state.editor import Editor, Offer
from gui.widgets.controls import Field, Note, column, row, tick_box

_HOW = (
    "Drag x₁ and x₂ to two numbered ticks far apart on the x axis, and type their values. Do the "
    "same for y. A mark snaps to a tick unless you hold Shift."
)
_ASKEW = 1.5  # degrees by which the axes may miss a right angle without remark


class _AxisAndMarks(AxisFields):
    def __init__(self, which: str, axis: Axis, values: tuple[float, ...]) -> None:
        super().__init__(
            which, axis, "Choose Logarithmic if the chart's ticks run 1, 10, 100", ("name", "unit")
        )
        self._names = NAMES[:2] if which == "x" else NAMES[2:]
        self.values = [
            Field(f"{which}{i + 1} value", f"The value of {which} at the mark {name}")
            for i, name in enumerate(self._names)
        ]
        for field, value in zip(self.values, values, strict=False):
            field.show_text(axis.exact_text(value))
        first, second = (f"{name} =" for name in self._names)
        self.rows = row(first, self.values[0], f" {second}", self.values[1])
        self.details = row(self.name, self.unit), self.scale

    def typed(self) -> list[float]:
        values = []
        for name, field in zip(self._names, self.values, strict=True):
            if not field.entry():
                field.setFocus()
                raise BattenError(f"Type the value at the mark {name}.")
            with placed(name):
                values.append(self.axis().parse(field.entry()))
        return values


class CalibrationDialog(FormDialog):
    def __init__(self, editor: Editor, parent: QWidget) -> None:
        document, backdrop = editor.document, editor.document.backdrop
        assert backdrop is not None
        view = MarksView(backdrop)  # first, since it refuses a damaged chart
        super().__init__(editor, "Calibrate Picture", parent)
        known = backdrop.calibration.values if backdrop.calibrated else ()
        self._view, self._is_first = view, not backdrop.calibrated
        self._x = x = _AxisAndMarks("x", document.x_axis, known[:2])
        self._y = y = _AxisAndMarks("y", document.y_axis, known[2:])
        self._fields, self._angles = x.values + y.values, Note()
        tip = "Keep the nodes and the data where they now are on the picture"
        self._carry = tick_box("Move the curves with it", tip, lambda _: None)
        self._carry.setChecked(backdrop.calibrated)
        parts = Magnifier(self._view), x.rows, *x.details, Note(" "), y.rows, *y.details
        side = column(QWidget(), *parts, self._carry, self._angles, None)
        side.setFixedWidth(230)
        self._carry.setVisible(document.point_count > 0)
        self.form.addRow(Note(_HOW, faint=False))
        self.form.addRow(row(self._view, side))
        self.lay_out()
        self.resize(self.wanted_size())
        for field in self._fields:
            field.installEventFilter(self)
        self._view.changed.connect(self._show_angles)
        self._view.placed.connect(self._ask_for_value)
        self.accepted.connect(self._lead_on)
        self._ask_for_value(0)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The magnifier shows the mark whose value is being typed."""
        if event.type() == QEvent.Type.FocusIn and isinstance(watched, Field):
            self._view.choose(self._fields.index(watched))
        return False

    def changed(self, document: Document) -> Document:
        calibration = Calibration(tuple(self._view.marks), (*self._x.typed(), *self._y.typed()))
        axes = self._x.axis(), self._y.axis()
        result = calibrate(document, calibration, *axes, self._carry.isChecked())
        check_document(result, document)
        return result

    def _ask_for_value(self, mark: int) -> None:
        self._fields[mark].setFocus()
        self._fields[mark].selectAll()

    def _show_angles(self) -> None:
        x1, x2, y1, y2 = self._view.marks
        turns = (np.degrees(np.angle([x1 - x2, 1j * (y1 - y2)])) + 90) % 180 - 90
        text = ""
        if (skew := abs(turns[0] - turns[1])) > _ASKEW:
            text = (
                f"The axes are {skew:.1f}° out of square. Check that both marks of each pair lie "
                "on their axis."
            )
        elif abs(turns.mean()) >= 0.1:
            text = f"The picture is turned by {abs(turns.mean()):.1f}°, and will be set straight."
        self._angles.show_text(text)

    def _lead_on(self) -> None:
        editor = self.editor
        editor.wants_fit.emit()
        if self._is_first:
            editor.show(tracing=True)
            offer = Offer("Place Nodes by Hand", partial(editor.show, tracing=False))
            editor.say("Click a line of the picture to trace it.", "info", offer)
            if canvas := self._window.findChild(QWidget, "canvas"):
                canvas.setFocus()  # for Esc
