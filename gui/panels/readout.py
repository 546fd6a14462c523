"""The status bar's line: the curve under the crosshair, and a hint of what can be done."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel

from core.numerals import rounded
from core.splines.shapes.path import Path
from gui.state.editor import Change, Editor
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
        self._values.setText("     ".join(f"{name} {value}" for name, value in self._readings()))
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

    def _readings(self) -> list[tuple[str, str]]:
        editor, t = self.editor, self.editor.cursor
        x_axis, y_axis = editor.document.x_axis, editor.document.y_axis

        def place(x: float, y: float, height: str = "y") -> list[tuple[str, str]]:
            return [
                ("x", x_axis.short_text(x_axis.true(x), 7)),
                (height, y_axis.short_text(y_axis.true(y))),
            ]

        if editor.live is None or t is None:
            return place(*editor.pointer) if editor.pointer else []
        shape = editor.live.shape
        if isinstance(shape, Path):
            return [("t", rounded(t)), *place(*shape(t)), ("κ", rounded(shape.curvature(t)))]
        value, slope, second = (shape(t, k) for k in range(3))
        return [*place(t, value, "S"), ("S′", rounded(slope)), ("S″", rounded(second))]
