"""Look-ups: y for each x, every x for each y, the curve's features, and the area between two x."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.analysis.bands import find_band, has_band, percentage
from core.analysis.features import Feature, features, with_error
from core.analysis.lookups import Reading, look_up, parse_list
from core.analysis.terms import product_unit
from core.arrays import NO_INDICES, Indices
from core.document.model import Document
from core.errors import BattenError
from core.numerals import joined_to_unit, parse_count, rounded
from core.plot.view.snapping import landing
from core.splines.axes import Axis
from gui.state.editor import Change, Editor
from gui.widgets.controls import Field, Note, column, row, small_button, tick_box
from gui.widgets.grid import Grid
from gui.widgets.panel import Panel
from gui.widgets.sheet import Cells, Column, cell, fixed_cells, place_cell

_ROWS_SHOWN = 12
_FOLLOWS_DRAG = 20  # values. A longer list is looked up again when the drag ends
_MOST_SEGMENTS = 5000  # the features of a longer curve would take too long to find in each frame
_LONGEST = 1_000_000  # characters of a list

Row = Sequence[float | str]


class _Results(QWidget):
    """A heading with buttons to copy and export, over a table or a remark."""

    def __init__(
        self,
        editor: Editor,
        name: str,
        choices: Callable[[], Mapping[str, str]],
        *heading: QWidget | str | None,
    ) -> None:
        """`choices` gives those with which the export dialog writes this table."""
        super().__init__()
        self.grid, self.note = (
            Grid(editor, name, "Click a row to mark its place on the curve"),
            Note(),
        )
        self.places: list[float] = []  # each row's parameter
        self.lit: Indices = NO_INDICES
        self._buttons = row(
            small_button("Copy", f"Copy {name}", "Copy the table in full", self.grid.copy),
            small_button(
                "Export…", f"Export {name}", "Write the table as CSV",
                lambda: editor.wants_export.emit({"format": ".csv", **choices()}),
            ),
        )  # fmt: skip
        self.grid.picked.connect(self._pick)
        self.grid.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        column(self, row(*heading, self._buttons), self.grid, self.note, gap=2)

    def show_rows(self, columns: Sequence[Column], cells: Cells, places: list[float]) -> None:
        self.places, grid = places, self.grid
        for part in (grid, self._buttons):
            part.setVisible(bool(places))
        grid.show_rows(columns, len(places), cells)
        lines = min(len(places), _ROWS_SHOWN) * grid.verticalHeader().defaultSectionSize()
        grid.setFixedHeight(
            grid.horizontalHeader().sizeHint().height() + lines + 2 * grid.frameWidth()
        )
        self._pick(self.lit[self.lit < len(places)])
        self.note.show_text("")

    def show_remark(self, text: str) -> None:
        self.show_rows((), fixed_cells([]), [])
        self.note.show_text(text)

    def _pick(self, rows: Indices) -> None:
        self.lit = rows
        self.grid.light(rows)


class LookupPanel(Panel):
    listens = Change.DOCUMENT | Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        hint = "one value, or paste a list"
        self._given = {
            "x": Field("Look up x", "Type or paste x, and read the curve's y at each", hint),
            "y": Field("Look up y", "Type or paste y, and read every x that has each", hint),
        }
        self._answers = {
            name: _Results(
                editor, f"readings at {name}", partial(self._choices, name), f"At {name} =", field
            )
            for name, field in self._given.items()
        }
        self._features = _Results(
            editor,
            "features",
            lambda: {"table": "features"},
            "Minima, maxima, inflections",
            None,
        )
        self._mean_of = Field("Mean of", "More repeats of a measurement narrow its limits", "1")
        self._mean_of.setMaximumWidth(48)
        self._mean_of.textEdited.connect(lambda: self.refresh(Change.SHAPE))
        self._repeats = row("Each y is the mean of", self._mean_of, "measurements", None)
        self._answers["y"].layout().addWidget(self._repeats)  # type: ignore[union-attr]
        self._show_area = tick_box(
            "Area between two x", "Shade the area, with edges that can be dragged", self._tick
        )
        self._edges = (
            Field("Area from", "Where the area begins"),
            Field("Area to", "Where the area ends"),
        )
        self._span = row(self._edges[0], "to", self._edges[1])
        self._area = Note(faint=False)
        area = column(QWidget(), self._show_area, self._span, self._area, gap=2)
        column(self, *self._answers.values(), area, self._features, None)
        for name, field in self._given.items():
            field.setMaxLength(_LONGEST)
            field.textEdited.connect(partial(self._type, name))
        for results in (*self._answers.values(), self._features):
            results.grid.picked.connect(self._ring)
        for edge in self._edges:
            edge.entered.connect(self._type_span)

    def refresh(self, change: Change) -> None:
        for name, answer in self._answers.items():
            if not (self.editor.dragging and len(answer.places) > _FOLLOWS_DRAG):
                self._look_up(name)
        self._list_features()
        self._ring()
        self._measure_area()

    def hideEvent(self, event: QHideEvent) -> None:
        self.editor.show(probes=())

    def _type(self, name: str, text: str) -> None:
        """A pasted column becomes one line."""
        if re.search(r"[\t\r\n]", text):
            self._given[name].setText("; ".join(re.split(r"\s*[\t\r\n]\s*", text.strip())))
        self._answers[name].lit = NO_INDICES
        self._look_up(name)
        self._ring()

    def _values(self, name: str) -> tuple[float, ...]:
        return parse_list(self._given[name].text(), self.editor.document.axes[name])

    def _look_up(self, name: str) -> None:
        document, live, answer = self.editor.document, self.editor.live, self._answers[name]
        try:
            values, repeats = self._values(name), self._repeat_count() if name == "y" else 1
            readings = look_up(document, live, name, values, repeats) if live else []
        except BattenError as error:
            answer.show_remark(str(error))
            return
        columns, rows = _table_of(document, name, readings)
        answer.show_rows(columns, fixed_cells(rows), [each.t for each in readings])
        if name == "y":
            band = find_band(document)
            self._repeats.setVisible(bool(readings) and not isinstance(band, BattenError))
            if any(np.isinf([each.low, each.high]).any() for each in readings):
                answer.note.show_text("A limit of ∞ lies beyond the data that were fitted.")
            if readings and isinstance(band, BattenError) and document.curve.fit.goal:
                answer.note.show_text(f"There is no range for these. {band}")

    def _repeat_count(self) -> int:
        text = self._mean_of.text().strip() if has_band(self.editor.document) else ""
        if (count := parse_count(text or "1", "The number of measurements")) < 1:
            raise BattenError("The number of measurements must be 1 or more.")
        return count

    def _choices(self, name: str) -> dict[str, str]:
        """A path's samples are placed by their t."""
        axis, places = self.editor.document.axes[name], self._answers[name].places
        listed = "; ".join(map(axis.exact_text, self._values(name)))
        if name == "y":
            return {"table": "read-back", "at_y": listed, "mean_of": self._mean_of.text()}
        if not self.editor.curve.is_graph:
            listed = "; ".join(repr(t) for t in places if np.isfinite(t))
        return {"table": "samples", "placing": "at", "at": listed}

    def _list_features(self) -> None:
        document, live = self.editor.document, self.editor.live
        if live and len(live.shape.knots) > _MOST_SEGMENTS:
            self._features.show_remark("The curve has too many nodes to list these. Fit it first.")
            return
        found = features(document, live.shape) if live else []
        # Inflections would bury the extremes, and a fit's doubtful extremes its sure ones.
        found.sort(key=lambda f: (f.kind == "inflection", np.nan_to_num(f.x_error, nan=np.inf)))
        self._features.show_rows(*_table_of_features(document, found), [each.t for each in found])
        if errors := [each.x_error for each in found if not np.isnan(each.x_error)]:
            text = f"The surest come first. Each ± is {percentage(document.level)} sure."
            self._features.note.show_text(text + " ± ∞ may be only noise." * (np.inf in errors))
        if live and not found:
            self._features.note.show_text("The curve has none between its ends.")

    def _ring(self) -> None:
        """Rings the rows that were clicked, or else every answer."""
        every = (*self._answers.values(), self._features)
        lit = [results.places[i] for results in every for i in results.lit]
        places = lit or [t for answer in self._answers.values() for t in answer.places]
        self.editor.show(probes=tuple(t for t in places if np.isfinite(t)))

    def _measure_area(self) -> None:
        editor, document = self.editor, self.editor.document
        graph = editor.curve.is_graph and editor.live is not None
        span = document.span if graph else None
        self._show_area.setVisible(graph)
        self._show_area.setChecked(span is not None)
        self._span.setVisible(span is not None)
        text = ""
        if span and editor.live:
            for edge, x in zip(self._edges, span, strict=True):
                edge.show_text(document.x_axis.exact_text(x))
            try:
                area = joined_to_unit(rounded(editor.plot.area), product_unit(document, 1, 1))
                text = f"The area is {area}."
            except BattenError as error:
                text = str(error)
        self._area.show_text(text)

    def _tick(self, on: bool) -> None:
        x, axis = self.editor.scene.nodes()[0], self.editor.document.x_axis
        low, high = (
            landing(at, (x[-1] - x[0]) / 20, axis) for at in np.linspace(x[0], x[-1], 5)[1::2]
        )
        self.editor.edit(
            "Show Area" if on else "Hide Area",
            lambda d: replace(d, span=(low, high) if on else None),
        )

    def _type_span(self) -> None:
        def typed(document: Document) -> Document:
            low, high = (document.x_axis.parse(edge.entry()) for edge in self._edges)
            return replace(document, span=(low, high))

        self.editor.edit("Move Area Edge", typed)


def _table_of(
    document: Document, name: str, readings: list[Reading]
) -> tuple[list[Column], list[Row]]:
    """The columns and rows of the readings at x or at y. Notes have a column if there are any."""
    other = "y" if name == "x" else "x"
    given, found = document.axes[name], document.axes[other]
    columns = [_column(name, given), _column(other, found)]
    rows = [[_cell(given, each.given), _cell(found, each.found)] for each in readings]
    if has_band(document):
        level = percentage(document.level)
        whose = "the true curve's y" if name == "x" else "the x that gave this measured y"
        for side, title in (("low", "lower"), ("high", "upper")):
            tip = f"The {title} limit of {whose}, with {level} confidence"
            columns.append(Column(f"{level} {side}", tip, columns[1].width))
        for cells, each in zip(rows, readings, strict=True):
            cells += [_cell(found, each.low), _cell(found, each.high)]
    if any(each.remark for each in readings):
        columns.append(Column("Note", "What is amiss with this reading", 1.5))
        for cells, each in zip(rows, readings, strict=True):
            cells.append(each.remark)
    return columns, [*rows]


def _table_of_features(document: Document, found: list[Feature]) -> tuple[list[Column], Cells]:
    """A fit's table has a ± beside each x and y, and shows the digits that this leaves sure."""
    with_errors, columns = has_band(document), [Column("Kind", "What the curve does there", 1.1)]
    for name, axis in document.axes.items():
        tip = f"The ± of a minimum's or a maximum's {name}, at {percentage(document.level)}"
        columns += [_column(name, axis), *[Column("±", tip, 0.7)] * with_errors]

    def cells_of(feature: Feature, digits: int | None) -> list[str]:
        texts = [feature.kind]
        for name, axis in document.axes.items():
            value, error = getattr(feature, name), getattr(feature, f"{name}_error")
            in_full = (cell(each, None) for each in (_cell(axis, value), _cell(Axis(), error)))
            texts += [*(with_error(axis, value, error, digits) if digits else in_full)][
                : 1 + with_errors
            ]
        return texts

    return columns, lambda rows, digits: [cells_of(found[i], digits) for i in rows]


def _column(name: str, axis: Axis) -> Column:
    """Its title is the axis's name, if that is a word which fits."""
    title = axis.name if axis.name.isalpha() and len(axis.name) <= 8 else name
    return Column(title, axis.label(name), 2.0 if axis.is_date else 1.0)


def _cell(axis: Axis, value: float) -> float | str:
    return "" if np.isnan(value) else place_cell(axis, value)
