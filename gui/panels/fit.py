"""Fitting the active curve to its points: a goal, and the choice of data."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLabel, QPushButton, QSlider

from core.analysis.bands import find_band, parse_level, percentage
from core.arrays import Indices
from core.document.editing import data_edits
from core.document.editing.fitting import outliers_in_words, smoothing_range
from core.document.model import BANDS
from core.errors import BattenError
from core.numerals import counted
from core.progress import silent
from core.splines.axes import Axes
from core.splines.fitting.doubts import misses_in_words
from core.splines.fitting.goals import Smooth, parse_goal, parse_tolerance
from gui.state import fitting
from gui.state.editor import Change, Editor
from gui.widgets.controls import (
    Choice,
    Field,
    Note,
    button,
    column,
    described,
    row,
    small_button,
    tick_box,
)
from gui.widgets.fit_givens import FitGivens
from gui.widgets.panel import Panel
from gui.widgets.section import Section

_NOTCHES = 100
_FOLLOWS_SLIDER = 5000  # with more points than this, smoothing waits for the slider to be let go


class _Goal(NamedTuple):
    """A choice of goal. One that takes a value has a label for it, and a default."""

    title: str
    meaning: str
    label: str = ""
    default: str = ""


# fmt: off
_GOALS = {
    "auto": _Goal("Automatic", "As few nodes as follow the points, but not their noise."),
    "tolerance": _Goal("Within a tolerance", "Few nodes, with no point further off than this. "
                       "1% is of each y, or of a path's size.", "Within", "1%"),
    "nodes": _Goal("A number of nodes", "This many nodes, placed where they fit best.",
                   "Nodes", "8"),
    "smooth": _Goal("Smoothing", "Many nodes, and a curve as stiff as you make it. The amount is "
                    "the λ of a smoothing spline.", "Amount", "auto"),
    "refit": _Goal("Refit the heights", "Each node keeps its x, and moves up or down to fit best."),
    "simplify": _Goal("Simplify the curve", "Fewer nodes, for nearly the same curve as now.",
                      "Within", "0.1%"),
}
_BAND_MEANINGS = {
    "curve": "The shade is where the data put the true curve. Single points may lie outside it.",
    "both": "The inner shade is where the data put the true curve, and the outer one is where a "
            "new point will fall.",
    "none": "No shade is drawn. Look up still gives each value's range.",
}
# fmt: on


class FitPanel(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._values: dict[str, str] = {}  # what was typed for each goal
        self._remembered: str | None = None  # the curve's goal, when it was last shown
        self._goal = Choice("Goal", "What the fit aims for", _GOALS)
        self._goal.chosen.connect(self._show_goal)
        self._label, self._value = QLabel(), Field("Value", "")
        self._value.textEdited.connect(lambda text: self._values.update({self._goal.key: text}))
        self._value.returnPressed.connect(self._fit)
        slider = QSlider(Qt.Orientation.Horizontal)
        slider.setRange(0, _NOTCHES)
        self._slider = described(slider, "Amount of smoothing", "Further right is smoother")
        self._slider_row = row("close", self._slider, "smooth")
        self._meaning, self._state = Note(), Note(faint=False)
        tip = "A robust fit: it finds stray points by itself, rings them, and ignores them"
        self._robust = tick_box("Always ignore outliers", tip, partial(fitting.set_robust, editor))
        self._edges = [self._edge_field(0, "From x", "first"), self._edge_field(1, "To x", "last")]
        self._range = row("x from", self._edges[0], "to", self._edges[1])
        self._outliers, self._left_out = Note(faint=False), Note(faint=False)
        self._leave = self._button("Leave Out", "A mistake: fit without it", fitting.leave_out)
        self._trust = self._button("Trust", "No mistake: fit it, with no ring", fitting.take_back)
        self._verdicts = row(self._leave, self._trust)
        self._take_back = button(
            "Take Back", "Fit again with every point that you left out",
            lambda: fitting.take_back(editor, fitting.left_out(editor.curve)),
        )  # fmt: skip
        self._left_out_row = row(self._left_out, self._take_back)
        self._how = Note(
            "To leave out bad points, click one or drag a box round them, and press X."
        )
        self._forget = button(
            "Keep Only the Curve", "Remove all the data points from the document",
            lambda: editor.edit("Remove Data", data_edits.remove_data),
        )  # fmt: skip

        tip = "What you know of the curve: a level start, a slope, a point that it passes through"
        self._givens = Section("Known ends and points", tip, lambda: FitGivens(editor))
        self._had_givens = False
        self._bands = Choice(
            "Band", "The shade round the fit, which says how sure it is", BANDS, _BAND_MEANINGS
        )
        self._bands.chosen.connect(
            lambda key: editor.edit("Change Band", lambda d: replace(d, bands=key))
        )
        self._level = Field("Level", "How sure the band and the ranges in Look up are, such as 95%")
        self._level.setMaximumWidth(46)
        self._level.entered.connect(
            lambda text: editor.edit("Change Level", lambda d: replace(d, level=parse_level(text)))
        )
        self._band_row = row("Band", self._bands, self._level)
        self._about_band, self._missed = Note(), Note(faint=False)

        self._value_row = row(self._label, self._value)
        fit = small_button(" Fit ", "Fit", "Fit the curve to its points", self._fit)
        column(
            self,
            *(row(self._goal, fit), self._value_row, self._slider_row, self._meaning),
            *(self._robust, self._range, self._givens),
            *(self._state, self._missed, self._outliers, self._verdicts, self._left_out_row),
            *(self._how, self._band_row, self._about_band, self._forget),
            gap=6,
        )

        # A slider moves faster than fits are made, so only its latest place is acted on.
        self._moved = QTimer(self, singleShot=True, interval=0)
        self._moved.timeout.connect(self._slide)
        self._slider.actionTriggered.connect(lambda: self._moved.start())
        self._slider.sliderReleased.connect(self._moved.start)
        editor.loaded.connect(self._reset)

    def refresh(self, change: Change) -> None:
        editor, curve = self.editor, self.editor.curve
        self._state.show_text(self._in_words())
        editor.show(chooses_data=True)
        self.setEnabled(curve.solvable)
        if curve.fit.goal != self._remembered and not self._slider.isSliderDown():
            self._remembered, (name, _, value) = curve.fit.goal, curve.fit.goal.partition(" ")
            if name in _GOALS:
                self._values[name] = value
                self._goal.show_key(name)
            self._show_goal()
        has_givens = bool(curve.fit.start or curve.fit.end or curve.fit.through)
        if has_givens and not self._had_givens:
            self._givens.unfold()
        self._had_givens = has_givens
        self._robust.setChecked(curve.fit.robust)
        for field, x in zip(self._edges, curve.fit.x_range, strict=True):
            field.show_text(editor.document.x_axis.exact_text(x) if np.isfinite(x) else "")
        self._missed.show_text(self._misses_in_words())
        left_out = len(fitting.left_out(curve))
        self._outliers.show_text(outliers_in_words(editor.document))
        them = "It" if len(fitting.outliers(curve)) == 1 else "Them"
        for each, text in ((self._leave, f"Leave {them} Out"), (self._trust, f"Trust {them}")):
            each.setText(text)
            each.setAccessibleName(text)
        self._left_out.show_text(f"You left out {counted(left_out, 'point')}.")
        for part, shown in (
            (self._range, curve.is_graph),
            (self._band_row, self._show_band()),
            (self._verdicts, self._outliers.text()),
            (self._left_out_row, left_out),
            (self._how, curve.fit.data),
            (self._forget, curve.fit.data),
        ):
            part.setVisible(bool(shown))

    def hideEvent(self, event: QHideEvent) -> None:
        self.editor.show(chooses_data=False)

    def _in_words(self) -> str:
        curve = self.editor.curve
        nodes = counted(len(curve.nodes), "node")
        if not curve.solvable:
            return "Open, drop or paste a table of points to fit."
        if not curve.fit.data:
            return f"The curve passes through all its {nodes}. A fit keeps them as data points."
        used = int(np.count_nonzero(curve.used))
        some = f"{used:,} of " * (used < len(curve.fit.data))
        return f"{nodes} for {some}{counted(len(curve.fit.data), 'point')}."

    def _misses_in_words(self) -> str:
        document, curve, misses = self.editor.document, self.editor.curve, self.editor.plot.misses
        if not misses:
            return ""
        axes = Axes(*document.axes.values())
        text = misses_in_words(misses, curve.points_to_fit, axes, curve.is_graph)
        return f"⚠ {text} The plot of residuals shades each stretch like that."

    def _show_band(self) -> bool:
        """Says what the band means, or why a fit has none. Gives whether there is one."""
        document = self.editor.document
        band = find_band(document)
        self._bands.show_key(document.bands)
        self._level.show_text(percentage(document.level))
        if isinstance(band, BattenError):
            self._about_band.show_text(str(band) if document.curve.fit.goal else "")
        else:
            self._about_band.show_text(_BAND_MEANINGS[document.bands] * (document.bands != "none"))
        return not isinstance(band, BattenError)

    def _reset(self) -> None:
        """Forgets what was typed, since one document's tolerance means nothing for another."""
        self._values, self._remembered = {}, None
        self._goal.show_key("auto")

    def _show_goal(self) -> None:
        key, goal = self._goal.key, _GOALS[self._goal.key]
        self._meaning.show_text(goal.meaning)
        self._label.setText(goal.label)
        described(self._value, f"Fit: {goal.label}", goal.meaning).setPlaceholderText(goal.default)
        self._value.setText(self._values.get(key, ""))
        self._value_row.setVisible(bool(goal.label))
        self._slider_row.setVisible(key == "smooth")

    def _fit(self) -> None:
        key, editor = self._goal.key, self.editor
        value = self._value.text().strip() or _GOALS[key].default
        with editor.reporting():
            if key == "simplify":
                fitting.simplify(editor, parse_tolerance(value))
            elif (fitted := fitting.fit(editor, parse_goal(f"{key} {value}"))) and fitted.lam:
                low, high = np.log(smoothing_range(editor.document))
                self._slider.setValue(round(_NOTCHES * (np.log(fitted.lam) - low) / (high - low)))

    def _slide(self) -> None:
        editor, document = self.editor, self.editor.history.document
        if editor.tasks.busy:
            return
        with editor.reporting():
            lam = np.geomspace(*smoothing_range(document), _NOTCHES + 1)[self._slider.value()]
            self._value.setText(f"{lam:.3g}")
            goal = Smooth(float(self._value.text()))
            if not self._slider.isSliderDown():
                fitting.fit(editor, goal, "Smooth")
            elif len(document.curve.points_to_fit) <= _FOLLOWS_SLIDER:
                editor.preview(
                    fitting.fitted_within_limits(document, goal, silent, with_band=False).document
                )

    def _edge_field(self, edge: int, name: str, hint: str) -> Field:
        def enter(text: str) -> None:
            with self.editor.reporting():
                x = self.editor.document.x_axis.parse(text) if text else None
                fitting.set_range_edge(self.editor, edge, x)

        field = Field(
            name, "Only the points in this range are fitted. Or drag the dashed edges", hint
        )
        field.entered.connect(enter)
        return field

    def _button(self, text: str, tip: str, verb: Callable[[Editor, Indices], None]) -> QPushButton:
        return button(text, tip, lambda: verb(self.editor, fitting.outliers(self.editor.curve)))
