"""The status bar's line: the curve under the crosshair, and a hint of what can be done."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel

from core.numerals import rounded
from gui.state.editor import Change, Editor
from gui.state.kinds import presentation_of
from gui.widgets.controls import show_numbers_quickly
from gui.widgets.panel import Panel
from gui.widgets.wording import native_keys


class Readout(Panel):
    listens = Change.CURSOR | Change.SHAPE | Change.SELECTION

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._values, self._hint = QLabel(), QLabel()
        self._values.setObjectName("readout")
        self._hint.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        metrics = self.fontMetrics()
        # At a fixed size, a new number needs no new layout.
        self._values.setFixedSize(metrics.horizontalAdvance("0") * 72, metrics.height() + 5)
        show_numbers_quickly(self._values)
        self._values.setAutoFillBackground(True)
        self._values.setTextFormat(Qt.TextFormat.PlainText)
        self._hint.setMinimumWidth(1)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 0, 6, 0)
        layout.addWidget(self._values)
        layout.addStretch()
        layout.addWidget(self._hint)
        editor.tasks.started.connect(self._hint.hide)  # the progress bar needs its room
        editor.tasks.finished.connect(self._hint.show)

    def refresh(self, change: Change) -> None:
        editor = self.editor
        self._values.setText("     ".join(self._readings()))
        if editor.dragging:
            hint = editor.dragging
        elif len(editor.segments):
            hint = "S makes a segment straight  ·  " + (
                "N adds a node" if editor.segment_chosen else "Arrows nudge"
            )
        elif len(editor.selection):
            hint = "Arrows nudge  ·  Delete removes  ·  Right-click for more"
        else:
            hint = "Double-click adds a node  ·  Ctrl-wheel zooms x  ·  F1 lists the keys"
        self._hint.setText(native_keys(hint))

    def _readings(self) -> Iterator[str]:
        """The curve at the crosshair, or else the pointer's place. A place is in true values."""
        editor, x_axis, y_axis = self.editor, *self.editor.document.axes.values()
        values = dict(zip("xy", editor.pointer or (), strict=False))
        if editor.live and editor.cursor is not None:
            values = presentation_of(editor.curve).readings(editor.live.shape, editor.cursor)
        for name, value in values.items():
            if name == "x":
                yield f"x {x_axis.short_text(x_axis.true(value), 7)}"
            elif name in ("y", "S"):
                yield f"{name} {y_axis.short_text(y_axis.true(value))}"
            else:
                yield f"{name} {rounded(value)}"
