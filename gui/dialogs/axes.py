"""The axes' names, units, scales and ranges, and the snap grid."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.document.editing.blanks import set_axis_without_blanks
from core.document.editing.conversion import conversion, convert_units
from core.document.model import Document
from core.errors import BattenError
from core.numerals import parse_number, shortest
from core.plot.view.viewport import Range, Viewport, can_show
from core.splines.axes import SCALES, Axis
from gui.dialogs.forms import FormDialog
from gui.state.editor import Editor
from gui.state.verbs import report_new_scale
from gui.widgets.controls import Choice, Field, row, tick_box


class AxisFields:
    """The controls for an axis's name, unit and scale."""

    def __init__(self, which: str, axis: Axis, scale_tip: str, hints: tuple[str, str]) -> None:
        self.name = Field(
            f"{which} name",
            "What the axis measures, such as Time. Limits and exports use this name",
            hints[0],
        )
        self.unit = Field(f"{which} unit", "Such as mm or rpm", hints[1])
        dates = which == "x" or axis.is_date  # y has them only after a swap
        scales = {key: title for key, title in SCALES.items() if dates or key != "date"}
        self.scale = Choice(f"{which} scale", scale_tip, scales)
        self.name.setText(axis.name)
        self.unit.setText(axis.unit)
        self.scale.show_key(axis.scale)

    def axis(self) -> Axis:
        return Axis(self.name.text().strip(), self.unit.text().strip(), self.scale.key)


class _AxisAndRange(AxisFields):
    def __init__(self, which: str, axis: Axis, step: float, shown: Range) -> None:
        tip = (
            "Logarithmic suits values that span several powers of ten. The curve is then built "
            "from their logarithms"
        )
        super().__init__(which, axis, tip, (which, "none"))
        self._which, self._shown = which, [float(axis.true(end)) for end in shown]
        self.step = Field(
            f"{which} grid step",
            "A drag with Ctrl held snaps to this step, and the arrow keys move a node by it",
            "follows the zoom",
        )
        self.ends = [
            Field(
                f"{which} {end}", "An end of the range that is in view", axis.short_text(value, 4)
            )
            for end, value in zip(("from", "to"), self._shown, strict=True)
        ]
        self.step.show_text(shortest(step) if step else "")

    def typed_range(self) -> Range | None:
        """The typed range in splined values, if any. An end left empty stays where it is."""
        axis, texts = self.axis(), [end.text().strip() for end in self.ends]
        if not any(texts):
            return None
        ends = [
            axis.parse(text) if text else now for text, now in zip(texts, self._shown, strict=True)
        ]
        if not axis.shows(ends):
            raise BattenError(f"On a logarithmic axis, both ends of {self._which} must be above 0.")
        low, high = (float(axis.splined(end)) for end in ends)
        if not can_show(low, high):
            raise BattenError(f"The range of {self._which} must go from a lower to a higher value.")
        return low, high

    def grid(self) -> float:
        step = parse_number(self.step.entry()) if self.step.entry() else 0.0
        if step < 0:
            raise BattenError("A grid step cannot be negative. Leave it empty to follow the zoom.")
        return step


class AxesDialog(FormDialog):
    """Opens on the name of the axis that is `first`, and hands typed ranges to `show_ranges`."""

    def __init__(
        self,
        editor: Editor,
        view: Viewport,
        show_ranges: Callable[[Range | None, Range | None], None],
        first: str,
        parent: QWidget,
    ) -> None:
        super().__init__(editor, "Axes and Grid", parent)
        document = editor.document
        self._x = x = _AxisAndRange("x", document.x_axis, document.grid[0], (view.x0, view.x1))
        self._y = y = _AxisAndRange("y", document.y_axis, document.grid[1], (view.y0, view.y1))
        self._ranges: tuple[Range | None, Range | None] = None, None
        self.accepted.connect(lambda: show_ranges(*self._ranges))
        self.accepted.connect(lambda: report_new_scale(editor, document))
        self.form.addRow("Name", row("x", x.name, " y", y.name))
        self.form.addRow("Unit", row("x", x.unit, " y", y.unit))
        self._convert = tick_box(
            "Convert the values and limits",
            "Give everything in the new unit. Otherwise only the unit's name changes",
            bool,
        )
        self._convert.setChecked(True)
        self.form.addRow("", self._convert)
        self.form.setRowVisible(self._convert, False)
        for fields in (x, y):
            fields.unit.textChanged.connect(self._offer_conversion)
        self.form.addRow("Scale", row("x", x.scale, " y", y.scale))
        self.form.addRow("Show from", row("x", x.ends[0], " y", y.ends[0]))
        self.form.addRow("Show to", row("x", x.ends[1], " y", y.ends[1]))
        self.form.addRow("Grid step", row("x", x.step, " y", y.step))
        self.lay_out()
        name = (x if first == "x" else y).name
        name.setFocus()
        name.selectAll()

    def _offer_conversion(self) -> None:
        pairs = zip(self.editor.document.axes.values(), (self._x, self._y), strict=True)
        known = any(conversion(axis, fields.axis().unit) for axis, fields in pairs)
        self.form.setRowVisible(self._convert, known)

    def accept(self) -> None:
        converts = self._convert.isVisible() and self._convert.isChecked()
        super().accept()
        if self.result() and converts and self._ranges == (None, None):
            self.editor.wants_fit.emit()

    def changed(self, document: Document) -> Document:
        self._ranges = self._x.typed_range(), self._y.typed_range()
        typed, before = (self._x.grid(), self._y.grid()), document.grid
        if self._convert.isChecked():
            document = convert_units(document, self._x.axis().unit, self._y.axis().unit)
        x_step, y_step = (document.grid[i] if typed[i] == before[i] else typed[i] for i in (0, 1))
        for which, fields in (("x", self._x), ("y", self._y)):
            document = set_axis_without_blanks(document, which, fields.axis())
        return replace(document, grid=(x_step, y_step))
