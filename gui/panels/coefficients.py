"""The table of coefficients in any notation, and the selected segment's equation."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtGui import QHideEvent

from core.analysis.rounding import without_rounding
from core.analysis.working.notations import NOTATIONS, equation, segment_of
from core.analysis.working.numbers import NUMBER_STYLES, show
from core.arrays import Floats, Indices
from core.splines.axes import Axis
from gui.state.editor import Change, Editor
from gui.widgets.component import ComponentChoice
from gui.widgets.controls import Choice, Note, button, column, row
from gui.widgets.grid import Grid
from gui.widgets.panel import Panel
from gui.widgets.sheet import Column, cell, position_width, positions

if TYPE_CHECKING:  # the first start shows this panel, in decimals
    from core.analysis.working.exact import ExactRows

_FACTORIALS = np.array([[1], [1], [2], [6]])


class CoefficientsPanel(Panel):
    listens = Change.SHAPE | Change.SELECTION

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._notation = Choice("Notation", "How a segment is written", NOTATIONS)
        self._style = Choice(
            "Numbers", "Decimals, or exact fractions, where a typed 0.1 is 1/10", NUMBER_STYLES
        )
        self._style.show_key("decimal")
        self._component = ComponentChoice(editor)
        self._convention, self._equation = Note(), Note(faint=False)
        self._grid = Grid(
            editor, "Coefficients", "One row a segment. Click one to see its equation"
        )
        self._exact: ExactRows | None = None
        self._picked: Indices | None = None
        self._first_picked = 0
        self._grid.picked.connect(self._pick)
        for choice in (self._notation, self._style, self._component):
            choice.chosen.connect(lambda: self.refresh(Change.ALL))
        copy = button("Copy", "Copy the table for a spreadsheet", self._grid.copy)
        top, bottom = row(self._notation, self._component), row(self._style, copy)
        column(self, top, self._convention, self._grid, self._equation, bottom)

    def refresh(self, change: Change) -> None:
        editor, notation, style = self.editor, NOTATIONS[self._notation.key], self._style.key
        part = self._component.current()
        editor.show(marks_segment=True)
        self._component.show_if_needed()
        count = len(part.spline.x) - 1 if part else 0
        if change & Change.SHAPE:
            differs = bool(editor.live and editor.live.shape_differs)
            self._exact, convention = None, notation.convention
            if part and part.variable != "x":
                convention += f". Here S stands for {part.name}, and x for {part.variable}"
            if differs:
                convention += ". The limits cut some segments into pieces, each with its row"
            elif part and style != "decimal":
                from core.analysis.working.exact import exact_rows, why_not_exact

                self._exact = exact_rows(part.spline, part.rules, style)
                if style == "fraction" and self._exact is None:
                    convention += f". {why_not_exact(part.spline, part.rules)}"
            self._convention.show_text(convention)
            width = max(position_width(self._axis(), part.spline.x) if part else 0, 0.8)
            start = Column(f"{part.variable if part else 'x'}ᵢ", "Where the segment starts", width)
            columns = (Column(title, notation.convention) for title in notation.columns)
            number = Column("i", "The segment's number, from 0", 0)
            self._grid.show_rows((number, start, *columns), count, self._cells)
        lines = []
        if part:
            x, coefficients = self._exact or (part.spline.x, part.spline.rows)
            i = self._piece()
            own = coefficients[:, i : i + 1]
            segment = segment_of(x[i:], own if self._exact else self._tidied(own), 0)
            lines = equation(segment, self._notation.key, part.name, part.variable)
        self._equation.show_text("\n".join(lines))
        if change & Change.SELECTION:
            rows, self._picked = self._picked, None
            self._grid.light(self._pieces() if rows is None else rows)

    def hideEvent(self, event: QHideEvent) -> None:
        self.editor.show(marks_segment=False)

    def _pick(self, rows: Indices) -> None:
        if len(rows) and (live := self.editor.live):
            self._picked, self._first_picked = rows, int(rows[0])
            segments = np.unique(live.ordinary.shape.segment_at(live.shape.knots[rows]))
            self.editor.select(segments, int(segments[0]))

    def _pieces(self) -> Indices:
        """The rows of the selected segment: several, where knots were added."""
        live, i = self.editor.live, self.editor.segment
        return np.arange(
            *live.shape.knots.searchsorted(live.parameters[i : i + 2]) if live else [0]
        )

    def _piece(self) -> int:
        pieces = self._pieces()
        return self._first_picked if self._first_picked in pieces else int(pieces[0])

    def _cells(self, rows: range, digits: int | None) -> list[Sequence[str]]:
        """Fractions are for reading. A spreadsheet gets decimals, since it takes 1/2 for a date."""
        part = self._component.current()
        if part is None:
            return []
        exact = self._exact if digits is not None and digits == self._grid.sheet.digits else None
        x, coefficients = exact or (part.spline.x, part.spline.rows)
        segments = slice(rows.start, rows.stop)
        starts = x[:-1][segments]
        own = coefficients[:, segments]
        own = own if exact or digits is None else self._tidied(own)
        values = NOTATIONS[self._notation.key].values(starts, x[1:][segments], own)
        places = map(show, starts) if exact else positions(self._axis(), starts, digits, x)
        return [
            [str(i), place, *(show(value) if exact else cell(value, digits) for value in own)]
            for i, place, own in zip(rows, places, values.T.tolist(), strict=False)
        ]

    def _tidied(self, coefficients: Floats) -> Floats:
        """Those of rising powers, with 0 for each that is only rounding."""
        return without_rounding(coefficients, self.editor.plot.rounding[:, None] / _FACTORIALS)

    def _axis(self) -> Axis:
        """The splined parameter's, which is a plain one unless it is a graph's dates."""
        axis = self.editor.document.parameter_axis
        return axis if axis.is_date else Axis()
