"""The curve against a known f(x): its errors, their bounds, and the order of convergence."""

import numpy as np
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.analysis.known.error_bounds import BOUNDS, Assessment
from core.analysis.known.formula import parse_formula
from core.analysis.known.sampling import clamp_to_function, sample_function, set_function
from core.analysis.rounding import unless_rounding
from core.analysis.terms import word_for
from core.arrays import Indices
from core.document.editing import edits
from core.document.model import Document
from core.errors import BattenError
from core.numerals import parse_count, rounded, shortest
from gui.plots.convergence import ConvergencePlot
from gui.state.editor import Change, Editor
from gui.widgets.controls import Field, Note, button, column, form, row, tick_box
from gui.widgets.grid import Grid
from gui.widgets.panel import Panel
from gui.widgets.section import Section
from gui.widgets.sheet import Column, fixed_cells

_EXAMPLE = "1/(1+25x^2)"
_COLUMNS = (
    Column("Error of", "Click a row to plot that error under the canvas", 1.9),
    Column("Largest", "Its largest size"),
    Column("at", "Where that lies", 0.9),
    Column("Bound", "The most that it can be in theory, where a theorem applies"),
)


class FunctionPanel(Panel):
    listens = Change.SHAPE | Change.DISPLAY

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._formula = Field(
            "Function",
            "A formula in x, with + − * / ^, pi, e, sin, exp, sqrt and the like",
            _EXAMPLE,
        )
        self._range = (
            Field("From", "The first x, such as -1", "-1"),
            Field("To", "The last x, such as 2pi", "1"),
        )
        self._count = Field("Number of nodes", "So many nodes, evenly spaced", "11")
        self._spacing = row(self._range[0], "to", self._range[1], "nodes", self._count)
        self._keep = tick_box(
            "Keep the nodes' present x",
            "Move the nodes up or down onto f",
            self._spacing.setDisabled,
        )
        self._clamp = button(
            "Use f's end slopes",
            "Give both ends the function's true slopes, which is the most accurate choice",
            lambda: editor.edit("Clamp to f", clamp_to_function),
        )
        self._remove = button(
            "Remove f",
            "Stop comparing the curve with the function",
            lambda: editor.edit("Remove f", lambda d: edits.change_geometry(d, function="")),
        )
        for field in (self._formula, *self._range, self._count):
            field.returnPressed.connect(self._sample)
        self._errors = Grid(editor, "Errors", _COLUMNS[0].tip, whole=True)
        self._errors.picked.connect(self._plot_error)
        self._remarks, self._bounds, self._identity = Note(), Note(), Note()
        self._plot = ConvergencePlot(editor)
        self._shown: tuple[object, ...] = ()

        inputs = QWidget()
        fields = form(inputs)
        fields.setContentsMargins(4, 0, 4, 0)
        fields.addRow("f(x) =", self._formula)
        fields.addRow("x from", self._spacing)
        fields.addRow(self._keep)
        put = button("Put nodes on f", "Replace the nodes by samples of f", self._sample)
        fields.addRow(
            row(put, button("Only draw f", "Leave the nodes as they are", self._draw_only))
        )
        self._actions = row(self._clamp, self._remove)
        fields.addRow(self._actions)
        theory = column(QWidget(self), self._bounds, self._identity)
        self._plot.setParent(self)
        for folded in (theory, self._plot):  # until its fold takes it
            folded.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 6, 4, 4)
        self._folds = (
            Section("With closer nodes", "How fast the error shrinks", lambda: self._plot),
            Section("Bounds and bending", "What theory says of these errors", lambda: theory),
        )
        for part in (inputs, self._errors, self._remarks, *self._folds):
            layout.addWidget(part)
        layout.addStretch()

    def refresh(self, change: Change) -> None:
        editor, formula = self.editor, self.editor.plot.formula
        for part in (self._actions, self._errors, *self._folds):
            part.setVisible(formula is not None)
        if formula is None or editor.live is None:
            self._remarks.show_text(
                "Type a function f whose values are known. Putting the nodes on it shows how well "
                "a curve through a few of its points follows it."
            )
            return
        x = editor.curve.nodes.x
        in_use = {editor.curve.start.kind, editor.curve.end.kind, *editor.document.overlays}
        shown = formula.text, x[0], x[-1], len(x), in_use
        try:
            if shown != self._shown:
                self._shown = shown
                texts = formula.text, shortest(x[0]), shortest(x[-1]), str(len(x))
                for field, text in zip(
                    (self._formula, *self._range, self._count), texts, strict=True
                ):
                    field.show_text(text)
                self._plot.measure(formula, float(x[0]), float(x[-1]), in_use)
            self._show(editor.plot.assessment)
        except BattenError as error:
            self._errors.hide()
            self._identity.hide()
            self._remarks.show_text(str(error))

    def _show(self, found: Assessment) -> None:
        document, levels = self.editor.document, 10 * self.editor.plot.rounding
        rows = [
            (
                word_for(document, row.derivative).capitalize() + " at nodes" * row.at_nodes,
                unless_rounding(e.largest, levels[row.derivative]),
                e.at,
                "–" if e.bound is None else e.bound,
            )
            for e, row in zip(found.errors, BOUNDS, strict=True)
        ]
        self._errors.show_rows(_COLUMNS, len(rows), fixed_cells(rows))
        self._errors.light(np.array([self.editor.display.error_derivative]))
        bounds = ",  ".join(e.formula for e in found.errors if e.bound is not None)
        reasons = dict.fromkeys(f"No bound: {e.reason}." for e in found.errors if e.reason)
        self._remarks.show_text(found.note)
        given = f"With h the widest segment, the bounds are {bounds}."
        self._bounds.show_text(" ".join([given] * bool(bounds) + list(reasons)))
        whole, own, difference, reason = found.identity
        sums = f"{rounded(whole, 6)} = {rounded(own, 6)} + {rounded(difference, 6)}"
        self._identity.show_text(
            f"The curve need not bend less than f here, since {reason}."
            if reason
            else f"f bends as much as the curve S and their difference together:\n"
            f"∫f″² = ∫S″² + ∫(f″ − S″)²\n{sums}"
        )

    def _plot_error(self, rows: Indices) -> None:
        if len(rows):
            self.editor.show(error_derivative=BOUNDS[rows[0]].derivative)

    def _sample(self) -> None:
        def typed(field: Field) -> str:
            return field.text().strip() or field.placeholderText()

        def sampled(document: Document) -> Document:
            if self._keep.isChecked():
                return sample_function(document, typed(self._formula))
            low, high = (_constant(typed(field)) for field in self._range)
            count = parse_count(typed(self._count), "The number of nodes")
            return sample_function(document, typed(self._formula), (low, high), count)

        before = self.editor.curve
        if self.editor.edit("Put Nodes on f", sampled):
            self.editor.wants_fit.emit()
            if before.nodes and not before.graph.function:
                self.editor.say("The nodes were replaced by samples of f. Undo brings them back.")

    def _draw_only(self) -> None:
        text = self._formula.text().strip() or _EXAMPLE
        self.editor.edit("Draw f", lambda document: set_function(document, text))


def _constant(text: str) -> float:
    """A number, or a formula without x such as 2pi."""
    values = parse_formula(text.replace(",", "."))(np.array([1.0, 2.5]))
    if values[0] != values[1]:
        raise BattenError("The range must be two numbers, such as 0 and 2pi, without x.")
    return float(values[0])
