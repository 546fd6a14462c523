"""The curvature integral, and the other measures of the active curve."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QGridLayout, QLabel

from core.analysis.measures import MEASURES, Measure
from core.analysis.overlay_curves import is_smooth
from core.document.model import Document
from core.numerals import rounded, shortest
from gui.state.editor import Change, Editor
from gui.state.kinds import presentation_of
from gui.widgets.controls import Note, as_tooltip, show_numbers_quickly
from gui.widgets.panel import Panel
from gui.widgets.wording import for_spreadsheet

_COLUMNS = 2


class MeasuresPanel(Panel):
    listens = Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        layout = QGridLayout(self)
        layout.setContentsMargins(8, 6, 8, 6)
        layout.setVerticalSpacing(3)
        layout.setColumnMinimumWidth(2, 10)
        self._slots = [(QLabel(), QLabel()) for _ in range(max(map(len, MEASURES.values())))]
        headline = self.font()
        headline.setPointSizeF(headline.pointSizeF() * 1.35)
        headline.setBold(True)
        for i, (title, value) in enumerate(self._slots):
            line, column = divmod(i + _COLUMNS - 1, _COLUMNS)
            if i == 0:
                value.setFont(headline)
                layout.addWidget(title, 0, 0, 1, 3)
                layout.addWidget(value, 0, 3, 1, 2, Qt.AlignmentFlag.AlignRight)
            else:
                layout.addWidget(title, line, 3 * column)
                layout.addWidget(value, line, 3 * column + 1, Qt.AlignmentFlag.AlignRight)
            value.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            show_numbers_quickly(value)
            value.setAutoFillBackground(True)  # so that nothing behind it is painted again
            value.setTextFormat(Qt.TextFormat.PlainText)
            # At a fixed size, a new number needs no new layout.
            value.setFixedSize(value.fontMetrics().size(0, "−8.88888e−88"))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("Copy Measures", self._copy)
        self._remark = Note()
        layout.addWidget(self._remark, layout.rowCount(), 0, 1, 5)

    def refresh(self, change: Change) -> None:
        curve, measures = self.editor.curve, self._measures
        if change & Change.DOCUMENT:
            for i, (title, value) in enumerate(self._slots):
                name, tip = (
                    (measures[i].title, measures[i].meaning) if i < len(measures) else ("", "")
                )
                title.setText(name if i else presentation_of(curve).headline.format(name))
                value.setAccessibleDescription(name)  # its name is its text, the number
                for label in (title, value):
                    label.setToolTip(tip and as_tooltip(f"{tip}. Right-click to copy"))
                value.clear()
            corners = "" if is_smooth(curve) else "The integrals leave out the corners."
            self._remark.show_text(f"{_what_is_splined(self.editor.document)} {corners}".strip())
        for measure, (_, value) in zip(measures, self._slots, strict=False):
            value.setText(self._reading(measure))

    def _copy(self) -> None:
        lines = (f"{m.title}\t{self._reading(m, shortest)}\n" for m in self._measures)
        QApplication.clipboard().setText(for_spreadsheet("".join(lines)))
        self.editor.say("Copied the measures, at full precision.")

    @property
    def _measures(self) -> tuple[Measure, ...]:
        return MEASURES[self.editor.curve.shape_type]

    def _reading(self, measure: Measure, write: Callable[[float], str] = rounded) -> str:
        live = self.editor.live
        if live is None:
            return "–"
        if measure.slow and not self.editor.backlog.ready(measure.slow(live)):
            return "computing…"
        return write(measure.read(live))


def _what_is_splined(document: Document) -> str:
    logs = [name for name, axis in document.axes.items() if axis.is_log]
    if not logs:
        return "Derivatives are per second." if document.x_axis.is_date else ""
    names = " and ".join(f"log₁₀ {name}" for name in logs)
    return f"The spline is in {names}, and so are these measures, S′, S″ and the coefficients."
