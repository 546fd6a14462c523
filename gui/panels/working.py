"""The working: the tridiagonal system of the present nodes, solved step by step."""

from functools import partial

from PySide6.QtWidgets import QApplication, QScrollArea

from core.analysis.measures import bending_energy
from core.analysis.working.explain import additions, explain
from core.analysis.working.forms import FORMS
from core.analysis.working.notations import NOTATIONS
from core.analysis.working.numbers import NUMBER_STYLES
from core.analysis.working.render import FORMATS
from core.analysis.working.report import Report, Text
from gui.state.editor import Change, Editor
from gui.widgets.component import ComponentChoice
from gui.widgets.controls import Choice, button, column, described, row
from gui.widgets.panel import Panel
from gui.widgets.report_view import ReportView


class WorkingPanel(Panel):
    listens = Change.SHAPE | Change.SELECTION

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._form = Choice("Form", "The unknowns, as your textbook has them", FORMS)
        self._notation = Choice("Notation of the working", "How segments are written", NOTATIONS)
        self._style = Choice(
            "Numbers of the working",
            "Decimals, or exact fractions, where a typed 0.1 is 1/10",
            NUMBER_STYLES,
        )
        self._component = ComponentChoice(editor)
        choices = self._form, self._notation, self._style, self._component
        for choice in choices:
            choice.chosen.connect(lambda: self.refresh(Change.ALL))
        copies = [
            button(key, f"Copy the working as {key}", partial(self._copy, key)) for key in FORMATS
        ]
        self._view = ReportView()
        page = described(
            QScrollArea(widgetResizable=True), "Working", "Select a node to light its rows"
        )
        page.setWidget(self._view)
        column(self, row(*choices), page, row(None, "Copy as", *copies))

    def refresh(self, change: Change) -> None:
        self._component.show_if_needed()
        self._view.show_report(self._report(), steady=bool(self.editor.dragging))

    def _report(self) -> Report:
        editor, part = self.editor, self._component.current(ordinary=True)
        if part is None or editor.live is None:
            return (Text("Add some nodes, and the working appears here."),)
        live = editor.live
        report = explain(
            part.spline,
            part.rules,
            form=self._form.key,
            # Under a drag, fractions would come and go from one pixel to the next.
            style="decimal" if editor.dragging and self._style.key == "auto" else self._style.key,
            focus=int(editor.selection[0]) if len(editor.selection) else None,
            notation=self._notation.key,
            name=part.name,
            variable=part.variable,
            energy=bending_energy(live.ordinary) if editor.curve.is_graph else None,
        )
        if not live.shape_differs:
            return report
        requirements = editor.document.requirements(editor.curve)
        return (*additions(live.ordinary.shape, live.shape, requirements), *report)

    def _copy(self, key: str) -> None:
        QApplication.clipboard().setText(FORMATS[key](self._view.report))
        self.editor.say(f"Copied the working as {key}.")
