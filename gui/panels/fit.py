"""Fitting the active curve to its points: within a tolerance, by count, or by smoothing."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSlider

from core.document import edits
from core.document.model import Document
from core.fitting.curves import Fitted, fit_curve, simplify_curve, smoothing_range
from core.fitting.goals import NodeCount, Smooth, parse_smoothing, parse_tolerance
from core.numerals import counted, parse_count, rounded
from core.progress import Progress
from gui.state.editor import Change, Editor
from gui.widgets.controls import Field, Note, button, described, form, row
from gui.widgets.panel import Panel

_NOTCHES = 100
_FOLLOWS_SLIDER = 5000  # with more points than this, smoothing waits for the slider to be let go


class FitPanel(Panel):
    listens = Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._state = Note(faint=False)
        self._form = form(self)
        self._form.addRow(self._state)
        self._add_way(
            "Tolerance",
            "The largest error allowed at any point, as a value or as a share such as 1%",
            "1%",
            "Fit",
            lambda d, text, p: fit_curve(d, parse_tolerance(text), p),
        )
        self._add_way(
            "Node count",
            "So many nodes, placed for the least squared error",
            "8",
            "Fit",
            lambda d, text, p: fit_curve(d, NodeCount(parse_count(text, "The number of nodes")), p),
        )
        self._amount = self._add_way(
            "Smoothing",
            "λ in Σ(y − S)² + λ∫S″², or auto for cross-validation",
            "auto",
            "Smooth",
            lambda d, text, p: fit_curve(d, parse_smoothing(text), p),
        )
        self._slider = described(
            QSlider(Qt.Orientation.Horizontal), "Amount of smoothing", "Further right is smoother"
        )
        self._slider.setRange(0, _NOTCHES)
        self._form.addRow("", row("close", self._slider, "smooth"))
        self._add_way(
            "Simplify to",
            "Fewer nodes, within this of the present curve everywhere",
            "0.1%",
            "Simplify",
            lambda d, text, p: simplify_curve(d, parse_tolerance(text), p),
        )
        self._forget = button("Remove the data points", "Keep only the curve", self._remove_data)
        self._form.addRow(self._forget)
        self._form.addRow(
            Note("Every fit gives ordinary nodes and clamped ends, which you can go on dragging.")
        )
        # A slider moves faster than fits are made, so only its latest place is acted on.
        self._moved = QTimer(self, singleShot=True, interval=0)
        self._moved.timeout.connect(self._slide)
        self._slider.actionTriggered.connect(lambda: self._moved.start())
        self._slider.sliderReleased.connect(self._moved.start)
        editor.loaded.connect(self._reset)

    def _reset(self) -> None:
        """One document's tolerance means nothing for another."""
        for field in self.findChildren(Field):
            field.clear()
        self._slider.setValue(0)

    def refresh(self, change: Change) -> None:
        curve, found = self.editor.curve, self.editor.picture.residuals
        nodes = counted(len(curve.nodes), "node")
        if found and curve.data:
            self._state.show_text(
                f"{nodes} for {counted(len(curve.data), 'data point')}\n"
                f"Largest error {rounded(found.largest)}, RMS {rounded(found.rms)}"
                + ", in a sample"
                * self.editor.picture.is_sampled
            )
        elif not curve.solvable:
            self._state.show_text("Open, drop or paste a table of points to fit.")
        else:
            self._state.show_text(
                f"The curve passes through all its {nodes}. "
                "A fit keeps them as data points, behind a curve of fewer nodes."
            )
        self._forget.setVisible(curve.data is not None)
        self.setEnabled(curve.solvable)

    def _add_way(
        self,
        name: str,
        tip: str,
        default: str,
        verb: str,
        fit: Callable[[Document, str, Progress], Fitted],
    ) -> Field:
        field = Field(name, tip, default)

        def go() -> None:
            text = field.text().strip() or default
            self._run(verb, lambda document, progress: fit(document, text, progress))

        field.returnPressed.connect(go)
        start = button(verb, tip, go)
        start.setAccessibleName(f"{verb}: {name}")
        self._form.addRow(name, row(field, start))
        return field

    def _run(self, verb: str, fit: Callable[[Document, Progress], Fitted]) -> None:
        editor = self.editor
        document = editor.history.document
        with editor.reporting():
            fitted = editor.tasks.run("Fitting", lambda progress: fit(document, progress))
            if editor.edit(verb, lambda _: fitted.document):
                editor.say(fitted.summary)
                self._show_amount(fitted.lam)

    def _show_amount(self, amount: float | None) -> None:
        if amount:
            low, high = np.log(smoothing_range(self.editor.document))
            self._slider.setValue(round(_NOTCHES * (np.log(amount) - low) / (high - low)))

    def _slide(self) -> None:
        editor = self.editor
        document = editor.history.document
        if editor.tasks.busy:
            return
        with editor.reporting():
            low, high = np.log(smoothing_range(document))
            goal = Smooth(
                float(f"{np.exp(low + (high - low) * self._slider.value() / _NOTCHES):.3g}")
            )
            self._amount.setText(f"{goal.lam:g}")
            if not self._slider.isSliderDown():
                self._run("Smooth", lambda d, progress: fit_curve(d, goal, progress))
            elif len(document.curve.data or document.curve.nodes) <= _FOLLOWS_SLIDER:
                editor.preview(fit_curve(document, goal).document)

    def _remove_data(self) -> None:
        self.editor.edit("Remove Data", lambda d: edits.change_curve(d, data=None))
