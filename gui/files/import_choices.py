"""The import dialog's controls, and the options that they stand for."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from core.document.curve import KINDS
from core.errors import BattenError
from core.importing.tables.columns.picking import with_role
from core.importing.tables.columns.roles import Roles
from core.importing.tables.columns.stepping import SteppedX
from core.importing.tables.opening import OpenedTable
from core.importing.tables.options import DATE_ORDERS, DECIMALS, REPEATS, SEPARATORS, ImportOptions
from core.importing.tables.table.layout import Layout
from core.notices import Option
from core.numerals import parse_count, parse_number, shortest
from gui.widgets.controls import Choice, Field, row, tick_box
from gui.widgets.wording import IMPORT_LABELS

_DETECT = {"": "Detect"}
_ENCODINGS = "utf-8 utf-16 cp1252 cp1250 cp1251 cp1253 cp932 gbk cp949 mac-roman"
_CHOICES = {  # by the fields of `ImportOptions`: a tooltip, and the choices
    "sheet": ("The workbook's sheet", {}),
    "kind": ("A graph is sorted by x. A path or a loop keeps the rows' order", _DETECT | KINDS),
    "repeats": ("What to do where one x has several y", {"": "Keep all, as data to fit"} | REPEATS),
    "log": (
        "For values that span several powers of ten",
        {"": "Neither", "x": "x", "y": "y", "xy": "x and y"},
    ),
    "separator": ("What stands between the cells", _DETECT | SEPARATORS),
    "decimal": ("How the numbers are written", _DETECT | DECIMALS),
    "dates": ("The order within a date such as 01/02/2024", _DETECT | DATE_ORDERS),
    "encoding": (
        "Change this if letters come out wrong",
        _DETECT | {e: e for e in _ENCODINGS.split()},
    ),
}
_FIELDS = {
    "first": ("First row", "The first row to read. A click on a row's number sets it too"),
    "last": ("Last row", "The last row to read. A Shift-click on a row's number sets it too"),
    "x_start": (IMPORT_LABELS["x_start"], "The first x, where no column holds x"),
    "x_step": (
        IMPORT_LABELS["x_step"],
        "The step from each x to the next, where no column holds x",
    ),
    "map_x": (IMPORT_LABELS["map_x"], "A formula in the table's x and y, such as x/60"),
    "map_y": (IMPORT_LABELS["map_y"], "A formula in the table's x and y, such as 4095*y/(y+10)"),
    "curve": (IMPORT_LABELS["curve"], "The only curve to take, by its name or its number from 1"),
}


class ImportChoices(QObject):
    changed = Signal()

    def __init__(self, form: QFormLayout, given: ImportOptions) -> None:
        super().__init__(form)
        self._form, self._picked = form, given  # which holds what has no control: the columns
        self._roles: Roles | None = None
        self._table: OpenedTable | None = None
        self._choices = {key: Choice(IMPORT_LABELS[key], *entry) for key, entry in _CHOICES.items()}
        self._fields = fields = {key: Field(*entry) for key, entry in _FIELDS.items()}
        tip = "For a table whose points run across the page, with x in one row and y in another"
        self._turn = tick_box(
            IMPORT_LABELS["points_in"],
            tip,
            lambda on: self.start_again("rows" if on else "columns"),
        )
        tip = "They measure the same curve several times. All their points are kept for one fit"
        self._pool = tick_box(IMPORT_LABELS["replicates"], tip, lambda _: self.changed.emit())
        self._pool.setChecked(given.replicates)
        form.addRow(IMPORT_LABELS["sheet"], self._choices["sheet"])
        form.addRow(IMPORT_LABELS["rows"], row(fields["first"], "to", fields["last"]))
        form.addRow("", self._turn)
        form.addRow("", self._pool)
        step = row(fields["x_start"], IMPORT_LABELS["x_step"], fields["x_step"])
        form.addRow(IMPORT_LABELS["x_start"], step)
        for key in ("map_x", "map_y", "curve"):
            form.addRow(IMPORT_LABELS[key], fields[key])
        self._choices["sheet"].offer(_DETECT | {name: name for name in [given.sheet] if name})
        for key, choice in self._choices.items():
            if key != "sheet":
                form.addRow(IMPORT_LABELS[key], choice)
            choice.show_key(getattr(given, key) or "")
            choice.chosen.connect(lambda _, key=key: self._choose(key))
        values = [*(given.rows or (None, None)), *(getattr(given, key) for key in list(fields)[2:])]
        for field, value in zip(fields.values(), values, strict=True):
            field.setText(shortest(value) if isinstance(value, float) else str(value or ""))
            field.textEdited.connect(self.changed)

    def options(self) -> ImportOptions:
        keys: dict[str, Any] = {key: choice.key or None for key, choice in self._choices.items()}
        texts = {key: field.text().strip() for key, field in self._fields.items()}
        steps = {k: parse_number(texts[k]) if texts[k] else None for k in ("x_start", "x_step")}
        first, last = (parse_count(texts[k] or "0", "A row") for k in ("first", "last"))
        if first > last > 0:
            raise BattenError("The last row comes before the first.")
        keys |= {"log": keys["log"] or ""} | steps
        keys |= {key: texts[key] or None for key in ("map_x", "map_y", "curve")}
        return replace(
            self._picked,
            x=None if texts["x_start"] or texts["x_step"] else self._picked.x,
            rows=(first or 1, last or None) if first or last else None,
            replicates=self._pool.isChecked(),
            **keys,
        )

    def control(self, option: str) -> QWidget | None:
        return self._choices.get(option) or self._fields.get(option)

    def set_option(self, option: Option) -> None:
        """Sets the controls to the value that a notice proposes."""
        if option.name in self._choices:
            self._choices[option.name].show_key(option.value or "")
            self._choose(option.name)
        elif option.name == "replicates":
            self._pool.click()
        elif option.name == "points_in":
            self.start_again(option.value)
        else:
            self._picked = self._picked.with_option(option)
            self.changed.emit()

    def show_found(self, table: OpenedTable, layout: Layout | None, roles: Roles | None) -> None:
        """What was detected stands greyed in the fields that are empty."""
        self._roles, self._table = roles, table
        sheet, given = self._choices["sheet"], self._choices["sheet"].key
        names = {name: name for name in table.sheets}
        sheet.offer(
            _DETECT | names | ({given: table.sheets[table.sheet]} if given and names else {})
        )
        self._form.setRowVisible(self._choices["sheet"], len(table.sheets) > 1)
        for key in ("separator", "encoding"):
            self._form.setRowVisible(self._choices[key], not table.sheets)
        self._turn.setChecked(table.is_turned)
        has_several = bool(layout and len(layout.value_columns) > 2)
        self._form.setRowVisible(self._pool, has_several or self._pool.isChecked())
        hints = ["", "", "", "", "x", "y", "All"]
        if layout:
            hints[:2] = str(layout.first + 1), str(layout.stop)
        if roles and isinstance(roles.built, SteppedX):
            hints[2:4] = shortest(float(roles.built.start)), shortest(float(roles.built.step))
        for field, hint in zip(self._fields.values(), hints, strict=True):
            field.setPlaceholderText(hint)

    def pick_rows(self, first: int | None, last: int | None) -> None:
        """An end that the other has passed is let go."""
        self._keep_table()
        start, stop = self._fields["first"], self._fields["last"]
        start.setText(str(first or start.text()))
        stop.setText(str(last or stop.text()))
        if (
            start.text().isdecimal()
            and stop.text().isdecimal()
            and int(start.text()) > int(stop.text())
        ):
            (stop if first else start).clear()
        self.changed.emit()

    def pick_column(self, column: int, role: str, more: bool) -> None:
        self._keep_table()
        self._picked = with_role(self._picked, self._roles, column, role, more)
        self._roles = None  # a second click may come before the preview has followed the first
        for key in ("x_start", "x_step") if role == "x" else ():
            self._fields[key].clear()
        self.changed.emit()

    def start_again(self, points_in: str | None = None, other_file: bool = False) -> None:
        """Other cells have other rows and columns."""
        self._picked = ImportOptions(fitting=self._picked.fitting, points_in=points_in)
        self._roles = self._table = None
        for key in ("first", "last", "curve"):
            self._fields[key].clear()
        if other_file:
            self._choices["sheet"].show_key("")
        self.changed.emit()

    def _keep_table(self) -> None:
        """What is picked is a column or a row of the table in view, which was only detected."""
        table, self._table = self._table, None
        if table is None:
            return
        self._picked = replace(
            self._picked, points_in=table.pins.get("points_in", self._picked.points_in)
        )
        if len(table.sheets) > 1 and not self._choices["sheet"].key:
            self._choices["sheet"].show_key(table.sheets[table.sheet])
        if separator := table.pins.get("separator"):
            self._choices["separator"].show_key(separator)
        for key, number in zip(("first", "last"), table.pins.get("rows", ()), strict=False):
            self._fields[key].setText(str(number))

    def _choose(self, key: str) -> None:
        if key in ("sheet", "separator"):
            self.start_again()
        else:
            self.changed.emit()
