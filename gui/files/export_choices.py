"""The export dialog's controls: one for each row of `OPTIONS`, shown while it has an effect."""

import re
from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout

from core.document.model import Document
from core.errors import BattenError
from core.storage.saving import SUFFIX
from core.writing.formats import FORMATS
from core.writing.options import OPTIONS, PLACINGS, TABLES, ExportOptions, applicable, parse_options
from gui.widgets.controls import Choice, Field, tick_box

_PLACINGS = ("Evenly, by count", "Evenly, by step", "At listed places", "Within a max error")
_LABELS = {option.flag(): option.label for option in OPTIONS.values()}


def with_labels(message: str) -> str:
    """The message with the controls' labels in place of the command line's flags."""
    return re.sub(
        r"--[a-z-]+", lambda m: f"“{_LABELS[m[0]]}”" if m[0] in _LABELS else m[0], message
    )


class ExportChoices:
    def __init__(self, document: Document, form: QFormLayout, changed: Callable[[], None]) -> None:
        self._document, self._form, self._changed = document, form, changed
        titles = {key: f"{f.title} ({key})" for key, f in FORMATS.items() if key != SUFFIX}
        self.format = self._choice("Format", "The kind of file", titles)
        self._controls: dict[str, Any] = {}
        for name in OPTIONS:
            if name == PLACINGS[0]:
                placings = dict(zip(PLACINGS, _PLACINGS, strict=True))
                self._placing = self._choice("Rows", "Where the samples lie", placings)
            self._controls[name] = self._control(name)
        if document.overlays:
            self.format.show_key(".svg")
            self._controls["table"].show_key("overlays")
        else:
            comparing = ("overlays", "compare")
            self._controls["table"].offer({k: v for k, v in TABLES.items() if k not in comparing})

    def show_those_that_apply(self) -> None:
        shown = applicable(self._given(), self.format.key, self._document)
        self._form.setRowVisible(self._placing, placed := PLACINGS[0] in shown)
        for name, control in self._controls.items():
            passed_over = placed and name in PLACINGS and name != self._placing.key
            self._form.setRowVisible(control, name in shown and not passed_over)

    def options(self) -> ExportOptions:
        given, placing = self._given(), self._placing.key
        if self._form.isRowVisible(self._placing) and given.get(placing) == "":
            option = OPTIONS[placing]
            raise BattenError(f"Fill in “{option.label}”, with a value {option.hint}.")
        typed = {name: value for name, value in given.items() if value != ""}
        return parse_options(typed, self.format.key, self._document)

    def _given(self) -> dict[str, Any]:
        """An empty field counts as given only if it is the one that must place the samples."""
        given: dict[str, Any] = {name: _state(each) for name, each in self._controls.items()}
        placing = self._placing.key if self.format.key == ".csv" else None
        if placing:
            given |= {name: None for name in PLACINGS if name != placing}
        return {
            name: value
            for name, value in given.items()
            if value is not None and (value != "" or name == placing != PLACINGS[0])
        }

    def _control(self, name: str) -> Choice | Field | QCheckBox:
        option, default = OPTIONS[name], getattr(ExportOptions, name)
        tip = option.help[0].upper() + option.help[1:]
        if option.choices:
            choice = self._choice(option.label, tip, dict(option.choices))
            choice.show_key(default)
            return choice
        if option.parse:
            field = Field(option.label, tip, option.hint)
            field.textEdited.connect(lambda _: self._changed())
            self._form.addRow(option.label, field)
            return field
        box = tick_box(option.label, tip, lambda _: self._changed())
        box.setChecked(default)
        self._form.addRow("", box)
        return box

    def _choice(self, label: str, tip: str, titles: dict[str, str]) -> Choice:
        choice = Choice(label, tip, titles)
        choice.chosen.connect(lambda _: self._changed())
        self._form.addRow(label, choice)
        return choice


def _state(control: Choice | Field | QCheckBox) -> str | bool:
    if isinstance(control, Choice):
        return control.key
    return control.text().strip() if isinstance(control, Field) else control.isChecked()
