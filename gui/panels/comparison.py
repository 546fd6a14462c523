"""Which ends should I use? The overlays measured against the best truth at hand, and a verdict."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QFileDialog

from core.analysis.known.sampling import clamp_to_function
from core.analysis.measures import bending_energy
from core.analysis.overlay_curves import OverlayCurve
from core.analysis.ranking import Comparison
from core.analysis.rounding import unless_rounding
from core.analysis.verdict import Verdict, verdict_of
from core.document.editing import edits
from core.document.overlays import (
    CHOICES,
    END_OVERLAYS,
    EVIDENCE,
    OVERLAYS,
    is_comparing,
    usual_overlays,
    why_not_against,
)
from core.numerals import listed
from gui.state import comparing
from gui.state.editor import Change, Editor, Offer
from gui.state.verbs import toggle_comparison
from gui.widgets.comparison_folds import FOLDS, NAME, RowsGrid
from gui.widgets.controls import (
    Choice,
    Note,
    button,
    close_button,
    column,
    row,
    small_button,
    tick_box,
)
from gui.widgets.panel import Panel
from gui.widgets.section import Section
from gui.widgets.sheet import Column

_BENDING = Column("Bending", "The curvature integral ∫S″². It says nothing of accuracy", 0.9)
_ERRORS = (
    NAME,
    Column(
        "Error",
        "The typical error (RMS), by which the rows are judged. ★ marks the least",
        0.9,
    ),
    Column("Largest", "The largest error", 0.9),
    _BENDING,
)
_DIFFERENCES = NAME, Column("Difference", "The largest difference from the active curve"), _BENDING


class ComparisonPanel(Panel):
    listens = Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._verdict = Verdict("")
        self._hint = Note(
            "The nodes leave the curve one free choice at each end: its end condition. "
            "See the choices together, and which of them is the most accurate.",
            faint=False,
        )
        self._start = button(
            "Compare end conditions",
            "Draw each one that applies",
            lambda: toggle_comparison(editor),
        )
        self._evidence = Choice(
            "Measure against", "What each row's error is measured from", EVIDENCE
        )
        self._evidence.chosen.connect(self._choose_evidence)
        self._against = row("Against", self._evidence)
        self._table = RowsGrid(editor, "Comparison")
        self._sentence, self._notes = Note(faint=False), Note()
        self._sentence.setAccessibleName("Verdict")
        self._take = button(
            "Use the closest",
            "Give the active curve these ends, or this method",
            lambda: comparing.take_verdict(editor, self._verdict),
        )
        self._clamp = button(
            "Use f's slopes",
            "Give both ends the known function's true slopes, which is best of all",
            lambda: editor.edit("Clamp to f", clamp_to_function),
        )
        self._all = tick_box("Show all", "Compare every end condition and method", self._show_all)
        self._actions = row(self._take, self._clamp, None, self._all)
        tip = "Find which ends or method reproduce another program's x and y"
        self._remove = close_button(
            "Remove the points",
            "Remove the other program's points",
            lambda: comparing.remove_points(editor),
        )
        self._documents = editor.document, editor.document  # before the last edit, and after it
        self._instead = button(
            "Match the new curve's points instead",
            "Take the curve that was just added as another program's points for the one before it",
            self._match_new_curve,
        )
        opener = small_button("Open…", "Open points", f"{tip}, from a file", self._open)
        self._points = row(
            "Another program's points",
            small_button("Paste", "Paste", f"{tip}, from the clipboard", self._paste),
            opener,
            self._remove,
            None,
        )
        folds = [Section(title, tip, partial(make, editor)) for title, (tip, make) in FOLDS.items()]
        folds[1].unfold()
        results = self._table, self._sentence, self._actions, self._notes
        column(
            self,
            self._hint,
            self._start,
            self._instead,
            folds[0],  # above the table, whose length would move its tick boxes
            self._against,
            *results,
            self._points,
            *folds[1:],
            None,
        )

    def refresh(self, change: Change) -> None:
        editor, comparison = self.editor, self.editor.plot.comparison
        if change & Change.DOCUMENT:
            self._show_controls(comparison)
        if comparison is None:
            self._sentence.show_text("")
            self._notes.show_text("")
            return
        self._verdict = verdict = verdict_of(comparison)
        self._fill(comparison)
        marks = []
        if 1 < len(comparison.tied) < len(comparison.curves):
            marks = [f"★ is closest, and ≈ is within {comparison.tie:.0%} of it."]
        meanings = [  # the textbook's ends are explained below, under their advice
            f"{each.title}: {each.meaning}"
            for key, each in OVERLAYS.items()
            if each.title == verdict.title and key not in END_OVERLAYS
        ]
        bent = f"Least bent: {listed(row.title for row in comparison.least_bent)}."
        logs = ["On a log axis, these are the logarithms' figures."] * editor.document.has_log
        notes = *meanings, *verdict.notes, *logs, *marks, bent
        for note, text in ((self._sentence, verdict.text), (self._notes, " ".join(notes))):
            note.show_steadily(text, bool(editor.dragging))
        best = verdict.row
        can_take = verdict.other or (best and best.rules and best is not comparison.active)
        if not editor.dragging:  # or the buttons would come and go under the user's eyes
            self._take.setVisible(bool(can_take))
            self._take.setText(
                f"Use {verdict.title}" if len(verdict.title) < 16 else "Use the closest"
            )

    def _show_controls(self, comparison: Comparison | None) -> None:
        document, curve = self.editor.document, self.editor.curve
        if document is not self._documents[1]:
            self._documents = self._documents[1], document
        self._instead.setVisible(comparing.may_be_points(*self._documents))
        self._hint.setVisible(not is_comparing(document))
        self._start.setVisible(not is_comparing(document))
        self._points.setVisible(curve.solvable)
        self._remove.setVisible(bool(curve.reference))
        for part in (self._against, self._table, self._actions):
            part.setVisible(comparison is not None)
        if comparison is not None:
            self._evidence.show_key(comparison.evidence)
            self._all.setChecked(set(CHOICES) <= set(document.overlays))
            known = comparison.evidence == "function" and not document.has_log
            self._clamp.setVisible(known and curve.has_ends and curve.start.kind != "slope")

    def _fill(self, comparison: Comparison) -> None:
        def cells(row: OverlayCurve) -> tuple[str | float, ...]:
            bending = unless_rounding(bending_energy(row.cached), levels[2] * levels[2] * span)
            if not comparison.errors:
                return row.title, unless_rounding(row.figures().max_difference, levels[0]), bending
            largest, rms = (unless_rounding(e, 10 * levels[0]) for e in comparison.errors[row][:2])
            stands_out = row is comparison.tied[0] and len(comparison.tied) < len(comparison.curves)
            mark = " ★" if stands_out else " ≈" * (row in comparison.tied)
            return row.title + mark, rms, largest, bending

        levels, knots = self.editor.plot.rounding.tolist(), comparison.live.parameters
        span = knots.item(-1) - knots.item(0)
        columns = _ERRORS if comparison.errors else _DIFFERENCES
        self._table.show_curves(comparison, columns, list(map(cells, comparison.curves)))

    def _choose_evidence(self, key: str) -> None:
        """Evidence that the curve lacks is fetched, or the user is told where to get it."""
        editor, reason = self.editor, why_not_against(self.editor.curve, key)
        if reason is None:
            editor.edit("Change Evidence", lambda d: edits.change_curve(d, against=key))
            return
        self._evidence.show_key(editor.scene.evidence)
        offers = {
            "function": [Offer("Type a Function", lambda: editor.wants_tab.emit("f(x)"))]
            * editor.curve.is_graph,
            "data": [Offer("Fit…", lambda: editor.wants_tab.emit("Fit"))],
            "points": [Offer("Paste Points", self._paste), Offer("Open Points…", self._open)],
        }
        editor.say(reason, "info", *offers.get(key, []))

    def _show_all(self, on: bool) -> None:
        self.editor.edit(
            "Change Overlays",
            lambda d: replace(d, overlays=CHOICES if on else usual_overlays(d.curve)),
        )

    def _match_new_curve(self) -> None:
        before, after = self._documents
        comparing.compare_with(self.editor, after.curve.points_to_fit, before)

    def _paste(self) -> None:
        if (text := QApplication.clipboard().text()).strip():
            comparing.compare_with(self.editor, text)
        else:
            self.editor.say("The clipboard holds no text. Copy two columns, x and y.", "error")

    def _open(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "Open Points to Compare With")[0]:
            comparing.compare_with(self.editor, Path(name))
