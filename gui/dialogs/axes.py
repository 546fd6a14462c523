"""The axes' names, units and scales, and the snap grid."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.document.axis import SCALES, Axis
from core.document.edits import set_axis
from core.document.model import Document
from core.errors import BattenError
from core.numerals import parse_number, shortest
from gui.dialogs.forms import FormDialog
from gui.state.editor import Editor
from gui.widgets.controls import Choice, Field, row


class _AxisFields:
    def __init__(self, which: str, axis: Axis, step: float) -> None:
        self.name = Field(f"{which} name", "What the axis measures. Exports carry it", which)
        self.unit = Field(f"{which} unit", "Such as mm or rpm", "none")
        scales = {key: title for key, title in SCALES.items() if which == "x" or key != "date"}
        self.scale = Choice(
            f"{which} scale", "On a logarithmic axis, the logarithms are splined", scales
        )
        self.step = Field(
            f"{which} grid step",
            "Ctrl snaps a drag to this, and the arrows go by it",
            "follows the zoom",
        )
        self.name.setText(axis.name)
        self.unit.setText(axis.unit)
        self.scale.show_key(axis.scale)
        self.step.show_text(shortest(step) if step else "")

    def axis(self) -> Axis:
        return Axis(self.name.text().strip(), self.unit.text().strip(), self.scale.key)

    def grid(self) -> float:
        step = parse_number(self.step.entry()) if self.step.entry() else 0.0
        if step < 0:
            raise BattenError("A grid step cannot be negative. Leave it empty to follow the zoom.")
        return step


class AxesDialog(FormDialog):
    def __init__(self, editor: Editor, parent: QWidget) -> None:
        super().__init__(editor, "Axes and Grid", parent)
        document = editor.document
        self._x = x = _AxisFields("x", document.x_axis, document.grid[0])
        self._y = y = _AxisFields("y", document.y_axis, document.grid[1])
        self.form.addRow("Name", row("x", x.name, " y", y.name))
        self.form.addRow("Unit", row("x", x.unit, " y", y.unit))
        self.form.addRow("Scale", row("x", x.scale, " y", y.scale))
        self.form.addRow("Grid step", row("x", x.step, " y", y.step))
        self.lay_out()

    def changed(self, document: Document) -> Document:
        document = set_axis(set_axis(document, "x", self._x.axis()), "y", self._y.axis())
        return replace(document, grid=(self._x.grid(), self._y.grid()))
