"""Formulas that are applied to the points, as to change a unit or to work out a new quantity."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.document.editing.mapping import PointMap, loses_settings, map_curves
from core.document.invariants import check_document
from core.document.model import Document
from core.errors import BattenError
from gui.dialogs.forms import FormDialog
from gui.state.editor import Editor, Offer
from gui.state.fitting import edit_and_fit
from gui.widgets.controls import Field, Note, row, tick_box
from gui.widgets.wording import IMPORT_LABELS, in_window_terms

_HOW = (
    "Each point gets a new x and y, worked out from its present ones.\nExamples: x/60, or "
    "4095*y/(y+10). An empty field changes nothing."
)


class MappingDialog(FormDialog):
    """Maps the nodes and the data, and names the axes anew. A fitted curve is fitted again."""

    def __init__(self, editor: Editor, parent: QWidget) -> None:
        super().__init__(editor, "Apply a Formula", parent)
        self._formulas, self._names, self._units = list[Field](), list[Field](), list[Field]()
        for letter, axis in editor.document.axes.items():
            label = IMPORT_LABELS[f"map_{letter}"]
            formula = Field(label, f"The new {letter}, from the present x and y", letter)
            name = Field(f"New {letter} name", "What the axis then measures", axis.name or letter)
            unit = Field(f"New {letter} unit", "The axis's unit, if it then has one", "none")
            self.form.addRow(label, formula)
            self.form.addRow("", row("Name", name, " Unit", unit))
            for fields, field in zip(
                (self._formulas, self._names, self._units), (formula, name, unit), strict=True
            ):
                fields.append(field)
        self._all = tick_box("All curves", "Apply it to every curve, and not only this one", bool)
        self._all.setChecked(True)
        self.form.addRow("", self._all)
        self.form.setRowVisible(self._all, len(editor.document.curves) > 1)
        self.form.addRow(Note(_HOW))
        self.lay_out()
        self._formulas[editor.target.kind != "axis" or editor.target.index].setFocus()

    def changed(self, document: Document) -> Document:
        try:
            formulas = PointMap.parse(*(field.text() for field in self._formulas))
        except BattenError as error:
            raise BattenError(in_window_terms(error.notice)) from None
        if not formulas:
            raise BattenError("Type a formula for x or for y.")
        mapped = map_curves(document, formulas, self._chosen(document))
        x, y = (
            replace(axis, name=name.entry() or axis.name, unit=unit.entry() or axis.unit)
            for axis, name, unit in zip(mapped.axes.values(), self._names, self._units, strict=True)
        )
        check_document(mapped := replace(mapped, x_axis=x, y_axis=y))
        return mapped

    def apply(self, result: Document) -> None:  # type: ignore[override]
        editor, before = self.editor, self.editor.history.document
        edit_and_fit(editor, self.windowTitle(), lambda _: result)
        editor.wants_fit.emit()
        if any(loses_settings(before.curves[i]) for i in self._chosen(before)):
            dropped = "Any limits, given slopes, fixed points and range of the fit were removed"
            editor.say(
                f"{dropped}, since they were given in the old x and y.",
                "notice",
                Offer("Undo", editor.undo),
            )

    def _chosen(self, document: Document) -> range:
        every = range(len(document.curves))
        return every if self._all.isChecked() else every[document.active : document.active + 1]
