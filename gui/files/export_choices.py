"""The export dialog's controls: one for each row of `OPTIONS`, shown while it has an effect."""

import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QWidget,
)

from core.analysis.bands import has_band
from core.analysis.terms import title_of
from core.document.model import Document
from core.document.overlays import is_comparing
from core.document.storage.saving import SUFFIX
from core.errors import BattenError
from core.exporting.accuracy import error_unit
from core.exporting.formats import FORMATS
from core.exporting.options import OPTIONS, TABLES, ExportOptions, applicable, parse_options
from core.exporting.tables.kinds import BAND_COLUMNS
from core.notices import Option
from core.numerals import shortest
from core.plot.layers.strips import STRIPS, wanted_strips
from core.plot.state import PlotState
from core.plot.view.ticks import round_step
from core.plot.view.viewport import Viewport
from gui.state.settings import settings
from gui.widgets.controls import Choice, Field, column, described, tick_box

_PLACINGS = {  # a title, and what the empty field says
    "samples": ("By count", "automatic, at round x"),
    "step": ("By step", "such as 0.5"),
    "at": ("At listed places", "such as 1, 2.5"),
    "max_error": ("", "such as 0.01"),  # chosen as a table of its own
}
TABLE_TITLES = {"samples": TABLES["samples"], "lookup": "Lookup table"} | TABLES
_MEANINGS = {  # of the columns whose keys are no words
    "t": "t: place on the path",
    "curvature": "Curvature",
    "low": "Curve's lower limit",
    "high": "Curve's upper limit",
    "point_low": "A reading's lower limit",
    "point_high": "A reading's upper limit",
    "x_low": "Lower limit of x",
    "x_high": "Upper limit of x",
    "note": "Note",
    "x_error": "± of x",
    "y_error": "± of y",
}
_EXTRAS = {"t", "dy", "d2y", "curvature", "point_low", "point_high"}  # left out of samples at first
_PLAIN_TABLE = 256  # so few inputs get a row each, at first
_VIEWS = {"whole": "The whole curve", "present": "The present view"}
_AT_FIRST = {"names": True, "bom": True}  # the window's files are more for Excel than for programs
_SETTING = "export/choices"
_TICKED, _CLEAR = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class Columns(QListWidget):
    """A tick for each column. One that is left out stays so in any table of the same kind."""

    def __init__(self, document: Document, changed: Callable[[], None]) -> None:
        super().__init__()
        named = {
            key: f"{key}: {axis.name[:24]}" for key, axis in document.axes.items() if axis.name
        }
        self._titles = _MEANINGS | named
        if document.curve.is_graph:
            self._titles |= {"dy": title_of(document, 1), "d2y": title_of(document, 2)}
        described(self, "Columns", "The columns to write")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.kind = "other"
        self.left_out = {"lookup": {*_EXTRAS, *BAND_COLUMNS}, "samples": {*_EXTRAS}, "other": set()}
        self._offered: tuple[str, list[str]] | None = None
        self.itemChanged.connect(self._tick)
        self.itemChanged.connect(lambda _: changed())

    @property
    def without(self) -> set[str]:
        return self.left_out[self.kind]

    def offer(self, header: list[str]) -> None:
        if (self.kind, header) != self._offered:
            self._offered = self.kind, header
            self.clear()
            for key in header:
                item = QListWidgetItem(self._titles.get(key, key))
                item.setData(Qt.ItemDataRole.UserRole, key)
                item.setCheckState(_CLEAR if key in self.without else _TICKED)
                self.addItem(item)
            self.setFixedHeight(min(len(header), 9) * self.sizeHintForRow(0) + 4)

    def _tick(self, item: QListWidgetItem) -> None:
        key = item.data(Qt.ItemDataRole.UserRole)
        (self.without.discard if item.checkState() == _TICKED else self.without.add)(key)


class PlotTicks(QWidget):
    """Read and set as text, like the option. The ticks that do not apply are kept, but hidden."""

    def __init__(self, plot: PlotState, changed: Callable[[], None]) -> None:
        super().__init__()
        self.offered = wanted_strips(plot, (1, 2, 3))
        self._ticks = {
            name: tick_box(
                strip.title(plot.document), strip.meaning(plot.document), lambda _: changed()
            )
            for name, strip in STRIPS.items()
        }
        column(self, *self._ticks.values(), gap=0)
        for name, tick in self._ticks.items():
            tick.setChecked(STRIPS[name].order is None)
            tick.setVisible(name in self.offered)

    def text(self) -> str:
        return ",".join(name for name, tick in self._ticks.items() if tick.isChecked()) or "none"

    def setText(self, text: str) -> None:
        for name, tick in self._ticks.items():
            tick.setChecked(name in text.split(","))


class ExportChoices:
    def __init__(
        self, plot: PlotState, view: Viewport, form: QFormLayout, changed: Callable[[], None]
    ) -> None:
        """A figure can take its view, and its plot of the error, from the canvas."""
        self._document = document = plot.document
        self._form, self._changed = form, changed
        self._on_canvas, self._error_derivative = view.ranges, plot.error_derivative
        self._plots = PlotTicks(plot, changed)
        lengths = {document.x_axis.unit, document.y_axis.unit} <= {"mm", "cm", "in", ""}
        self._is_drawing = lengths and plot.plotter.keeps_proportions
        self._has_several = sum(curve.visible for curve in document.curves) > 1
        self._controls: dict[str, Any] = {}
        self.columns = Columns(document, changed)
        titles = {key: f"{f.title} ({key})" for key, f in FORMATS.items() if key != SUFFIX}
        self.format = self._choice("format", "Format", "The kind of file", titles)
        for name in OPTIONS:
            if name == "samples":
                titles = {key: title for key, (title, _) in _PLACINGS.items() if title}
                self._placing = self._choice("placing", "Rows", "How the rows are spaced", titles)
            elif name == "plots":
                self._view = self._choice("view", "Show", "The range of the figure's axes", _VIEWS)
            self._add(name)
        self.show({name: getattr(ExportOptions, name) for name in self._controls.keys() & OPTIONS})
        self.show(_AT_FIRST)
        self._placing.chosen.connect(lambda name: self._controls[name].setFocus())
        if is_comparing(document):
            self.show({"format": ".svg", "table": "overlays"})
        overlays = document.overlays
        needs = {"overlays": overlays, "compare": overlays, "residuals": document.curve.fit.data}
        self.table_chosen = self._controls["table"].chosen
        tables = {key: title for key, title in TABLE_TITLES.items() if needs.get(key, True)}
        self._controls["table"].offer(tables)
        self.table_chosen.connect(self._suggest_error)

    def _suggest_error(self, table: str) -> None:
        """A lookup table starts with about a thousandth of the curve's height, to be typed over."""
        field, height = self._controls["max_error"], float(np.ptp(self._document.curve.nodes.y))
        if table == "lookup":
            field.setText(field.text() or shortest(round_step((height or 1) / 1000)))
            field.setFocus()
            field.selectAll()

    def remember(self) -> str:
        """Keeps the choices for the next document, and gives them as text for this one's."""
        without = {kind: sorted(keys) for kind, keys in self.columns.left_out.items()}
        settings().setValue(_SETTING, text := json.dumps(self._state() | {"without": without}))
        return text

    def recall(self, own_choices: str) -> None:
        """Shows this document's last choices, or if it has none, those that suit any document."""
        same_document = bool(own_choices)
        with suppress(ValueError, TypeError, KeyError):  # none yet, or a damaged file
            state = json.loads(own_choices or str(settings().value(_SETTING)))
            for kind in self.columns.left_out:
                self.columns.left_out[kind] = set(map(str, state["without"][kind]))
            own = ["view", "table", "placing", *(k for k, v in OPTIONS.items() if v.of_document)]
            self.show({k: v for k, v in state.items() if same_document or k not in own})
        if not same_document:
            self._suit_the_document()

    def _suit_the_document(self) -> None:
        """The choices for a document's first export that follow from what it holds."""
        curve, curves = self._document.curve, self._document.curves
        if self._is_drawing:  # DXF and true size are what a drawing wants, and little else does
            self.show({"style": "scale"} if self._document.x_axis.unit else {})
            self.show({} if self._document.overlays else {"format": ".dxf"})
        else:
            self.show({"style": "figure"} if self._controls["style"].key == "scale" else {})
            self.show({"format": ".csv"} if self.format.key == ".dxf" else {})
        is_the_one_fit = [each for each in curves if each.fit.goal] == [curve]
        self.show({"alone": self._has_several and is_the_one_fit})
        if curve.is_graph and curve.nodes:
            first, last = curve.nodes.x[[0, -1]].tolist()
            whole = first.is_integer() and last.is_integer()
            self.show({"every_input": whole and last - first < _PLAIN_TABLE})

    def show_those_that_apply(self) -> None:
        shown = applicable(self._given(), self.format.key, self._document)
        placed, table = "samples" in shown, self._controls["table"].key
        self.columns.kind = table if table in self.columns.left_out else "other"
        rows = {self._placing: placed and table != "lookup", self._view: "plots" in shown}
        self._show_units()
        for name, option in OPTIONS.items():
            if name == "derivatives":  # each has a tick among the plots
                continue
            control, placing = self._controls.get(name, self.columns), placed and name in _PLACINGS
            rows[control] = name == self._placed_by if placing else name in shown
            if isinstance(control, Field):
                control.setPlaceholderText(_PLACINGS[name][1] if placing else option.hint)
        rows[self._controls["all_curves"]] &= self._has_several
        # Hide before showing, or the dialog grows to hold the rows of both formats at once.
        for control in sorted(rows, key=rows.__getitem__):
            self._form.setRowVisible(control, rows[control])

    def _show_units(self) -> None:
        document, suffix = self._document, self.format.key
        of_y = document.curve.is_graph and suffix != ".dxf"
        unit = error_unit([document.y_axis] if of_y else document.axes.values())
        units = {"max_error": unit * (suffix != ".css"), "step": document.parameter_axis.unit}
        for name, unit in units.items():
            label = self._form.labelForField(self._controls[name])
            assert isinstance(label, QLabel)
            label.setTextFormat(Qt.TextFormat.PlainText)
            gap = " " if len(unit) < 3 else "\n"  # a wider label would squeeze the controls
            label.setText(OPTIONS[name].label + f"{gap}({unit[:14]})" * bool(unit))

    def options(self) -> ExportOptions:
        given, placing = self._given(), self._placed_by
        if self._form.isRowVisible(self._controls[placing]) and given.get(placing) == "":
            raise BattenError("Type a value in ", Option(placing), f", {_PLACINGS[placing][1]}.")
        options = parse_options(given, self.format.key, self._document)
        return replace(
            options,
            guided=True,
            level=options.level or (self._document.level if has_band(self._document) else None),
            without=frozenset(self.columns.without),
            plots=tuple(name for name in options.plots or () if name in self._plots.offered),
            view=self._on_canvas if self._view.key == "present" else None,
            error_derivative=self._error_derivative,
        )

    @property
    def table(self) -> str:
        """A key of `TABLES`, to which a lookup table is one of samples."""
        key = self._controls["table"].key
        return "samples" if key == "lookup" else key

    @property
    def _placed_by(self) -> str:
        return "max_error" if self._controls["table"].key == "lookup" else self._placing.key

    @property
    def all_curves(self) -> bool:
        box = self._controls["all_curves"]
        return self._form.isRowVisible(box) and box.isChecked()

    def _given(self) -> dict[str, Any]:
        """An empty field counts as given only if it is the one that must place the samples."""
        state = self._state()
        given: dict[str, Any] = {name: value for name, value in state.items() if value != ""}
        given["all_curves"] &= self._has_several
        given["table"] = self.table
        if state["format"] == ".csv":
            given = {name: value for name, value in given.items() if name not in _PLACINGS}
            if (placing := self._placed_by) != "samples" or state[placing]:
                given[placing] = state[placing]
        return given

    def _state(self) -> dict[str, Any]:
        def state(control: Choice | Field | PlotTicks | QCheckBox) -> str | bool:
            if isinstance(control, Choice):
                return control.key
            return control.isChecked() if isinstance(control, QCheckBox) else control.text().strip()

        return {name: state(control) for name, control in self._controls.items()}

    def show(self, state: Mapping[str, object]) -> None:
        for name, value in state.items():
            control = self._controls.get(name)
            if isinstance(control, QCheckBox):
                control.setChecked(value is True)
            elif isinstance(control, Choice):
                control.show_key(str(value))
            elif control and isinstance(value, str):
                control.setText(value)

    def _add(self, name: str) -> None:
        option = OPTIONS[name]
        label, tip = option.label, option.help[0].upper() + option.help[1:]
        if name == "columns":
            self._form.addRow(label, self.columns)
        elif name == "plots":
            self._controls[name] = self._plots
            self._form.addRow(label, self._plots)
        elif option.choices:
            self._choice(name, label, tip, option.choices)
        elif option.parse:
            field = self._controls[name] = Field(label, tip)
            field.textEdited.connect(lambda _: self._changed())
            self._form.addRow(label, field)
        elif name != "derivatives":
            box = self._controls[name] = tick_box(label, tip, lambda _: self._changed())
            self._form.addRow("Draw" if name == "legend" else "", box)

    def _choice(self, name: str, label: str, tip: str, titles: Mapping[str, str]) -> Choice:
        choice = self._controls[name] = Choice(label, tip, titles)
        choice.chosen.connect(lambda _: self._changed())
        self._form.addRow(label, choice)
        return choice
