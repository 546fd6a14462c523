"""The line beside the toolbar's buttons that reads the curve under the crosshair."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy

from core.analysis.rounding import unless_rounding
from core.analysis.terms import place
from core.numerals import joined_to_unit, readable_number
from gui.state.editor import Change, Editor
from gui.state.kinds import presentation_of
from gui.widgets.controls import show_numbers_quickly
from gui.widgets.panel import Panel


class Readout(Panel):
    listens = Change.CURSOR | Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._words: list[str] = []
        self._values = QLabel(self, textFormat=Qt.TextFormat.PlainText, indent=12)
        self._values.setObjectName("readout")
        metrics = self.fontMetrics()
        # At a fixed size, a new number needs no new layout.
        self._values.setFixedSize(metrics.horizontalAdvance("0") * 90, metrics.height() + 5)
        show_numbers_quickly(self._values)
        self.setFixedHeight(self._values.height())
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def refresh(self, change: Change) -> None:
        editor = self.editor
        if change & Change.DOCUMENT:
            titles = presentation_of(editor.curve).joint_columns(editor.document)
            self._words = [title.lower().removesuffix(" °") for title in titles]
        self._values.setText("    ".join(self._readings()))

    def _readings(self) -> Iterator[str]:
        """The curve at the crosshair, or else the pointer's place. A place is in true values."""
        editor, document = self.editor, self.editor.document
        kind, values = presentation_of(editor.curve), editor.pointer or ()
        if editor.live and editor.cursor is not None:
            x, y, *rest = kind.readings(editor.live.shape, editor.cursor)
        elif values:
            (x, y), rest = values, []
        else:
            return
        x_axis, y_axis, levels = document.x_axis, document.y_axis, editor.plot.rounding
        yield f"x {place(x_axis.true(x), document, 7)}"
        y = y_axis.true(unless_rounding(y, levels[0]))
        yield f"y {joined_to_unit(y_axis.short_text(y), y_axis.unit)}"
        for word, value, level in zip(self._words, rest, kind.joint_rounding(levels), strict=False):
            yield f"{word} {readable_number(unless_rounding(value, level))}"
