"""Sizing, scaling, mirroring, turning and moving the selection by numbers."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QWidget

from core.analysis.rounding import unless_rounding
from core.arrays import Indices
from core.document.editing.node_edits import Edited
from core.document.editing.transform import (
    Transform,
    extent,
    natural_anchor,
    scale_to_size,
    transform_nodes,
)
from core.document.model import Document
from core.errors import BattenError
from core.numerals import counted, parse_number, rounded
from core.units import LENGTH_UNITS
from gui.dialogs.forms import FormDialog
from gui.state.editor import Editor
from gui.state.outlines import outline_of, report_move
from gui.widgets.controls import Choice, Field, Note, row, tick_box

_WITH_UNIT = re.compile(rf"(.*[\d)]) ?({'|'.join(LENGTH_UNITS)})")
_CENTRES = {
    "natural": "Automatic",
    "middle": "The middle of these nodes",
    "first": "The first of these nodes",
    "origin": "The origin",
}

_ABOUT = (
    "The point that stays in place while the rest is sized, mirrored or turned. Automatic sizes "
    "a whole curve from 0 if it reaches 0, and from its low edge if not. It does all else about "
    "the middle"
)


class TransformDialog(FormDialog):
    """Works on the selected nodes, or on them all."""

    def __init__(self, editor: Editor, parent: QWidget) -> None:
        super().__init__(editor, "Size, Turn or Move", parent)
        selected, decades = len(editor.selection), "On a logarithmic axis, in powers of ten"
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
        self._limits = tick_box(
            "Scale the limits too", "Scale and move the limits, so the curve keeps its shape", bool
        )
        self._limits.setChecked(True)
        self._scale = [Field(f"Scale in {a}", "A factor: 2 doubles the size", "1") for a in "xy"]
        self._mirror = [
            tick_box(text, f"Mirror {text}", bool) for text in ("left to right", "top to bottom")
        ]
        self._angle = Field("Turn by", "An angle in degrees. A negative one turns clockwise", "0")
        self._centre = Choice("Centre", _ABOUT, _CENTRES)
        self._stays = Note("…")
        self._stays.setWordWrap(False)
        self._shift = [Field(f"Move in {a}", f"The distance to move. {decades}", "0") for a in "xy"]
        units = [
            "decades" if axis.is_log else axis.unit[:12] for axis in editor.document.axes.values()
        ]
        self.form.addRow("Apply to", self._scope)
        for field, unit in zip(self._size, units, strict=True):
            self.form.addRow(field.accessibleName(), row(field, unit) if unit else field)
        self.form.addRow("or Scale by", row("x", self._scale[0], " y", self._scale[1]))
        self.form.addRow("", self._together)
        self.form.addRow("", self._limits)
        self.form.addRow("Mirror", row(*self._mirror))
        self.form.addRow("Turn by", row(self._angle, "° anticlockwise"))
        self.form.addRow("Centre", self._centre)
        self.form.addRow("", self._stays)
        self.form.addRow("Move by", row("x", self._shift[0], " y", self._shift[1]))
        self.form.addRow(Note("The changes are made in this order. Leave empty what should stay."))
        for field in (*self._size, *self._scale, self._angle, *self._shift):
            field.textEdited.connect(self._show_result)
        for box in (self._together, *self._mirror):
            box.toggled.connect(self._show_result)
        self._centre.chosen.connect(self._show_result)
        self.lay_out()
        self._show_size()
        self._size[0].setFocus()

    @property
    def _nodes(self) -> Indices:
        every = np.arange(len(self.editor.curve.nodes))
        return self.editor.selection if self._scope.key == "selection" else every

    def changed(self, document: Document) -> Document | Edited:
        scale = self._wanted_scale(document)
        if not (document.x_axis.unit or document.y_axis.unit) and (unit := self._unit()):
            x_axis, y_axis = (replace(axis, unit=unit) for axis in document.axes.values())
            document = replace(document, x_axis=x_axis, y_axis=y_axis)
        across, up = (-1 if box.isChecked() else 1 for box in self._mirror)
        anchor, centre = self._centres()
        shift = complex(*(_number(field) or 0.0 for field in self._shift))
        if anchor != centre:
            sizing = Transform(complex(abs(scale.real), abs(scale.imag)), centre=anchor)
            if across == up == 1 and scale == sizing.scale and not _number(self._angle):
                centre = anchor
            else:  # the middle goes where sizing about the anchor puts it
                shift += complex(sizing.point(centre)) - centre
        self._transform = Transform(
            complex(across * scale.real, up * scale.imag),
            _number(self._angle) or 0.0,
            shift,
            centre,
        )
        edited = transform_nodes(document, self._nodes, self._transform, self._limits.isChecked())
        return edited if self._scope.key == "selection" else edited.document

    def accept(self) -> None:
        before = outline_of(self.editor) if self._scope.key == "curve" else None
        super().accept()
        if self.result():
            self.editor.wants_fit.emit()
            if before is not None:
                report_move(self.editor, self._transform.point(before))

    def _centres(self) -> tuple[complex, complex]:
        """The point that sizing keeps in place, and the one that mirroring and turning keep."""
        x, y = (values[self._nodes] for values in self.editor.scene.nodes())
        middle = complex(x.min() / 2 + x.max() / 2, y.min() / 2 + y.max() / 2)
        if self._centre.key == "natural" and self._scope.key == "curve":
            return natural_anchor(self.editor.document, self._nodes, self._extent), middle
        centre = {"first": complex(x[0], y[0]), "origin": 0j}.get(self._centre.key, middle)
        return centre, centre

    def _show_result(self) -> None:
        """Fills the empty fields with the size and scale to come, and names what stays in place."""
        now = self._extent.size.real, self._extent.size.imag
        with suppress(BattenError):  # a number that is half typed
            factors = [
                size / length if (size := self._length(wanted)) and length else _number(scale)
                for wanted, scale, length in zip(self._size, self._scale, now, strict=True)
            ]
            for i, factor in enumerate(self._completed(*factors)):
                self._size[i].setPlaceholderText(rounded(abs(factor) * now[i]))
                self._scale[i].setPlaceholderText(rounded(factor))
        anchor, centre = map(self._point_text, self._centres())
        text = f"{anchor} stays in place"
        if anchor != centre:
            text = f"It is sized from {anchor}, and turned about its middle"
        moves = any(field.entry() for field in self._shift)
        self._stays.show_text(f"{text}{', until the move' * moves}.")

    def _point_text(self, z: complex) -> str:
        size = self._extent.size
        place = map(unless_rounding, (z.real, z.imag), (1e-5 * size.real, 1e-5 * size.imag))
        axes = zip(self.editor.document.axes.values(), place, strict=True)
        return f"({', '.join(axis.short_text(float(axis.true(v)), 4) for axis, v in axes)})"

    def _completed(self, across: float | None, up: float | None) -> tuple[float, float]:
        """Both factors. One that is not given is 1, or keeps the proportions."""
        other = abs(across or up or 1.0) if self._together.isChecked() else 1.0
        return other if across is None else across, other if up is None else up

    def _show_size(self) -> None:
        live = self.editor.live
        self._extent = extent(self.editor.document, self._nodes, live.shape if live else None)
        self._show_result()
        has_limits = self._scope.key == "curve" and bool(self.editor.curve.applicable_limits)
        self.form.setRowVisible(self._limits, has_limits)

    def _unit(self) -> str:
        """That of the sizes: the axes' own, or if they have none, the first that is typed."""
        own = {axis.unit for axis in self.editor.document.axes.values()}
        typed = (found[2] for field in self._size if (found := _WITH_UNIT.fullmatch(field.entry())))
        return next(typed, "") if own == {""} else own.pop() * (not own)

    def _length(self, field: Field) -> float | None:
        """A typed size, which may name a unit of length, as in 250 mm."""
        found, unit = _WITH_UNIT.fullmatch(field.entry()), LENGTH_UNITS.get(self._unit())
        if found and unit:
            return parse_number(found[1]) * LENGTH_UNITS[found[2]].millimetres / unit.millimetres
        return _number(field)

    def _wanted_scale(self, document: Document) -> complex:
        width, height = map(self._length, self._size)
        across, up = map(_number, self._scale)
        if width is None and height is None:
            return complex(*self._completed(across, up))
        if (across, up) != (None, None):
            raise BattenError("Type a size or a scale, not both.")
        wanted = self._nodes, width, height, self._together.isChecked(), self._limits.isChecked()
        return self.editor.tasks.run("Sizing", lambda _: scale_to_size(document, *wanted))


def _number(field: Field) -> float | None:
    return parse_number(field.entry()) if field.entry() else None
