"""The top of Results: the curvature integral, and the few numbers that the job at hand needs."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from core.analysis.overlay_curves import is_smooth
from core.colours import BROKEN_LIMIT
from core.document.model import Document
from core.numerals import joined_to_unit, readable_number, shortest
from gui.state.editor import Change, Editor
from gui.state.results import USUAL_ROWS, Result, leading, results
from gui.widgets.controls import Note, as_tooltip, column, row, show_numbers_quickly, small_button
from gui.widgets.panel import Panel
from gui.widgets.theme import inks, mixed
from gui.widgets.wording import for_spreadsheet


class MeasuresPanel(Panel):
    listens = Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._rows: list[_Row] = []
        self._shown: list[tuple[_Row, Result]] = []
        self._brief = False
        self._more = small_button("", "More measures", "Show or hide the rest", self._lay_out)
        self._more.setCheckable(True)
        self._more.setAutoRaise(True)
        self._remark = Note()
        self._more.setFont(self._remark.font())
        self._foot = column(QWidget(), self._remark, row(None, self._more), gap=0)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(8, 0, 6, 2)
        self._layout.setSpacing(2)
        self._layout.addWidget(self._foot)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction("Copy These Numbers", self._copy)

    def keep_brief(self, brief: bool) -> None:
        """Shows the curvature integral alone, where the tab below needs the room."""
        if brief != self._brief:
            self._brief = brief
            self._lay_out()

    def refresh(self, change: Change) -> None:
        if change & Change.DOCUMENT:
            self._lay_out()
        else:
            self._read()

    def _lay_out(self) -> None:
        editor = self.editor
        integral, *rest = results(editor.plot)
        if not self._more.isChecked():
            rest = leading(rest, editor.document)
        wanted = [integral] if self._brief else [integral, *rest]
        while len(self._rows) < len(wanted):
            self._rows.append(_Row())
            self._layout.insertWidget(len(self._rows) - 1, self._rows[-1])
        self._shown = list(zip(self._rows, wanted, strict=False))
        first = next((each for each in wanted if each.is_finding), integral)
        for each, result in self._shown:
            each.describe(result, stands_out=result is first)
        for i, each in enumerate(self._rows):
            each.setVisible(i < len(wanted))
        corners = "" if is_smooth(editor.curve) else "The integrals leave out the corners."
        self._remark.show_text(f"{_what_is_measured(editor.document)} {corners}".strip())
        self._more.setText("Fewer ▴" if self._more.isChecked() else "More ▾")
        # A row that is missing keeps its room, so that a first limit does not move the tabs.
        spare = max(USUAL_ROWS - len(rest), 0) * (self.fontMetrics().height() + 2)
        self._foot.setContentsMargins(0, spare, 0, 0)
        self._foot.setVisible(not self._brief)
        self._read()

    def _read(self) -> None:
        plot = self.editor.plot
        for each, result in self._shown:
            each.show_value(result, result.read(plot))

    def _copy(self) -> None:
        values = ((each, each.read(self.editor.plot)) for each in results(self.editor.plot))
        lines = (
            f"{each.title}\t{value if isinstance(value, str) else shortest(value)}\t{each.unit}\n"
            for each, value in values
        )
        QApplication.clipboard().setText(for_spreadsheet("".join(lines)))
        self.editor.say("Copied these numbers, with all their digits.")


class _Row(QWidget):
    """A title, and its number with the unit."""

    def __init__(self) -> None:
        super().__init__()
        plain, align = Qt.TextFormat.PlainText, Qt.AlignmentFlag
        self._title, self._value = QLabel(textFormat=plain, wordWrap=True), QLabel(textFormat=plain)
        self._is_red = False
        self._about: tuple[object, ...] = ()
        self._value.setAlignment(align.AlignRight | align.AlignVCenter)
        self._value.setAutoFillBackground(True)  # so that nothing behind it is painted again
        show_numbers_quickly(self._value)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self._title, 1)
        layout.addWidget(self._value)

    def describe(self, result: Result, stands_out: bool) -> None:
        if (about := (result.title, result.meaning, result.unit, stands_out)) == self._about:
            return
        self._about, font = about, self._value.font()
        font.setBold(stands_out)
        self._value.setFont(font)
        self._title.setText(result.title)
        self._value.setAccessibleDescription(result.title)  # its name is its text, the number
        self.setToolTip(as_tooltip(f"{result.meaning}. Right-click to copy"))
        # At a fixed size, a new number needs no new layout.
        widest = joined_to_unit("−8.888e−88" if result.unit else "−8.888e−888", result.unit)
        self._value.setFixedSize(self._value.fontMetrics().size(0, widest))

    def show_value(self, result: Result, value: float | str) -> None:
        if isinstance(value, str):
            text, is_red = value, value == "broken"
        else:
            text = joined_to_unit(readable_number(value, result.digits), result.unit)
            is_red = result.is_margin and value < 0
        self._value.setText(text)
        if is_red != self._is_red:
            self._is_red, palette = is_red, QPalette()
            if is_red:
                red = mixed(inks(self.palette()).text, BROKEN_LIMIT, 0.85)
                palette.setColor(QPalette.ColorRole.WindowText, red)
            self._value.setPalette(palette)


def _what_is_measured(document: Document) -> str:
    logs = [name for name, axis in document.axes.items() if axis.is_log]
    if not logs:
        return "Slopes are per second." if document.x_axis.is_date else ""
    names = " and ".join(f"log₁₀ {name}" for name in logs)
    return f"Slopes, bends and areas are those of {names}."
