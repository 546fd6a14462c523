"""The chart behind the curves: tracing it, calibrating it, and fading it."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QWidget

from core.document.model import Document
from gui.dialogs.calibration import CalibrationDialog
from gui.state.editor import Change, Editor
from gui.widgets.controls import Note, described, form, latching, row, small_button, tick_box
from gui.widgets.images import reduced
from gui.widgets.panel import Panel


def _changed(document: Document, **changes: Any) -> Document:
    return replace(document, backdrop=document.backdrop and replace(document.backdrop, **changes))


class BackdropPanel(Panel):
    listens = Change.DOCUMENT | Change.DISPLAY

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        tip = "Then click a line of the chart, and a curve is fitted to it"
        self._trace = small_button("Trace", "Trace a Line", tip, self._toggle_tracing)
        latching(self._trace)
        tip = "Leave this line as it is, so that the next click starts another curve"
        another = partial(editor.show, steering=False)
        self._another = small_button("Next Line", "Trace the Next Line", tip, another)
        tip = "Find the frame from the marks again, in place of the one that you dragged"
        self._reframe = small_button(
            "Reset Frame",
            "Reset Frame",
            tip,
            lambda: editor.edit("Reset Frame", lambda d: _changed(d, frame=())),
        )
        self._calibrate = small_button(
            "Calibrate…",
            "Calibrate",
            "Say where the chart's axes are, and what they read",
            lambda: CalibrationDialog(editor, self.window()).open(),
        )
        remove = small_button(
            "Remove Picture",
            "Remove Picture",
            "Take the picture out of the document. The curves stay",
            lambda: editor.edit("Remove Picture", lambda d: replace(d, backdrop=None)),
        )
        self._shown = tick_box("Show", "Show or hide the picture", self._show)
        slider = QSlider(Qt.Orientation.Horizontal)
        slider.setRange(10, 100)
        slider.setSingleStep(5)
        self._opacity = described(slider, "Opacity", "Fade the picture")
        slider.valueChanged.connect(self._fade)
        slider.sliderReleased.connect(self._fade)
        self._note = Note()
        layout = form(self)
        layout.addRow(row(self._trace, self._calibrate, None))
        layout.addRow(row(self._shown, slider))
        layout.addRow(self._note)
        layout.addRow(row(self._another, self._reframe, None))
        layout.addRow(row(remove, None))

    def refresh(self, change: Change) -> None:
        backdrop, tracing = self.editor.document.backdrop, self.editor.display.tracing
        if backdrop is None:
            return
        steering = self.editor.display.steering
        self._another.setVisible(steering)
        self._reframe.setVisible(tracing and bool(backdrop.frame))
        whole = not reduced(backdrop.content, 0).isNull()
        self._trace.setChecked(tracing)
        self._trace.setEnabled(whole and backdrop.visible)
        self._calibrate.setEnabled(whole)
        self._shown.setChecked(backdrop.visible)
        self._opacity.setEnabled(backdrop.visible)
        self._opacity.blockSignals(True)
        self._opacity.setValue(round(100 * backdrop.opacity))
        self._opacity.blockSignals(False)
        notes = {
            "The picture is damaged, and cannot be shown.": not whole,
            "Click the line where the trace misses it, or drag a square end.": steering,
            "Click a line. Its trace stays in the dashed frame, which you can drag.": tracing,
            "Press Calibrate first, to say what the chart's axes read.": not backdrop.calibrated,
            "Press Trace, and then click a line of the picture.": backdrop.visible,
        }
        self._note.show_text(next((text for text, applies in notes.items() if applies), ""))

    def _toggle_tracing(self) -> None:
        self.editor.show(tracing=self._trace.isChecked())
        if canvas := self.window().findChild(QWidget, "canvas"):
            canvas.setFocus()  # for Esc

    def _show(self, shown: bool) -> None:
        label = "Show Picture" if shown else "Hide Picture"
        self.editor.edit(label, lambda d: _changed(d, visible=shown))

    def _fade(self) -> None:
        """A whole drag of the slider is one edit."""
        faded = _changed(self.editor.history.document, opacity=self._opacity.value() / 100)
        if self._opacity.isSliderDown():
            self.editor.preview(faded)
        else:
            self.editor.edit("Fade Picture", lambda _: faded)
