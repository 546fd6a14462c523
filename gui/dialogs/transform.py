"""Sizing, scaling, mirroring, turning and moving the selection by numbers."""

import numpy as np
from PySide6.QtWidgets import QWidget

from core.arrays import Indices
from core.document.editing.node_edits import Edited
from core.document.editing.transform import Transform, scale_to_size, size, transform_nodes
from core.document.model import Document
from core.errors import BattenError
from core.numerals import counted, parse_number, rounded
from gui.dialogs.forms import FormDialog
from gui.state.editor import Editor
from gui.widgets.controls import Choice, Field, Note, row, tick_box

_CENTRES = {
    "middle": "The middle of these nodes",
    "first": "The first of these nodes",
    "origin": "The origin",
}


class TransformDialog(FormDialog):
    """Works on the selected nodes, or on them all."""

    def __init__(self, editor: Editor, parent: QWidget) -> None:
        super().__init__(editor, "Size, Turn or Move", parent)
        selected, decades = len(editor.selection), "On a logarithmic axis, in decades"
        scopes = {"selection": counted(selected, "selected node"), "curve": "The whole curve"}
        if selected in (0, len(editor.curve.nodes)):
            del scopes["selection"]
        self._scope = Choice("Apply to", "The nodes that are changed", scopes)
        self._scope.show_key(editor.target.kind)
        self._scope.chosen.connect(self._show_size)
        self._size = [
            Field(name, f"The {name.lower()} to scale to, before any turn. {decades}")
            for name in ("Width", "Height")
        ]
        self._together = tick_box(
            "Keep proportions", "Scale x and y alike, if only one is typed", bool
        )
        self._together.setChecked(editor.plot.plotter.keeps_proportions)
        self._scale = [Field(f"Scale in {a}", "A factor", "1") for a in "xy"]
        self._mirror = [
            tick_box(text, f"Mirror {text}", bool) for text in ("left to right", "top to bottom")
        ]
        self._angle = Field("Turn by", "An angle in degrees. A negative one turns clockwise", "0")
        self._centre = Choice("About", "The point that stays in place, until the move", _CENTRES)
        self._shift = [Field(f"Move in {a}", decades, "0") for a in "xy"]
        units = [
            "decades" if axis.is_log else axis.unit[:12] for axis in editor.document.axes.values()
        ]
        self.form.addRow("Apply to", self._scope)
        for field, unit in zip(self._size, units, strict=True):
            self.form.addRow(field.accessibleName(), row(field, unit) if unit else field)
        self.form.addRow("or Scale by", row("x", self._scale[0], " y", self._scale[1]))
        self.form.addRow("", self._together)
        self.form.addRow("Mirror", row(*self._mirror))
        self.form.addRow("Turn by", row(self._angle, "° anticlockwise"))
        self.form.addRow("About", self._centre)
        self.form.addRow("Move by", row("x", self._shift[0], " y", self._shift[1]))
        self.form.addRow(Note("The changes are made from the top down."))
        self.lay_out()
        self._show_size()
        self._size[0].setFocus()

    @property
    def _nodes(self) -> Indices:
        every = np.arange(len(self.editor.curve.nodes))
        return self.editor.selection if self._scope.key == "selection" else every

    def changed(self, document: Document) -> Document | Edited:
        scale = self._wanted_scale(document)
        across, up = (-1 if box.isChecked() else 1 for box in self._mirror)
        chosen = (values[self._nodes] for values in self.editor.scene.nodes())
        centre = [
            {"middle": v.min() / 2 + v.max() / 2, "first": v[0], "origin": 0}[self._centre.key]
            for v in chosen
        ]
        transform = Transform(
            complex(across * scale.real, up * scale.imag),
            _number(self._angle) or 0.0,
            complex(*(_number(field) or 0.0 for field in self._shift)),
            complex(*centre),
        )
        edited = transform_nodes(document, self._nodes, transform)
        return edited if self._scope.key == "selection" else edited.document

    def accept(self) -> None:
        super().accept()
        if self.result():
            self.editor.wants_fit.emit()

    def _show_size(self) -> None:
        now = size(self.editor.document, self._nodes)
        for field, length in zip(self._size, (now.real, now.imag), strict=True):
            field.setPlaceholderText(rounded(length))

    def _wanted_scale(self, document: Document) -> complex:
        width, height, across, up = map(_number, (*self._size, *self._scale))
        together, factors = self._together.isChecked(), [f for f in (across, up) if f is not None]
        if width is None and height is None:
            other = abs(factors[0]) if factors and together else 1.0
            return complex(*(other if factor is None else factor for factor in (across, up)))
        if factors:
            raise BattenError("Type a size or a scale, not both.")
        return scale_to_size(document, self._nodes, width, height, together)


def _number(field: Field) -> float | None:
    return parse_number(field.entry()) if field.entry() else None
