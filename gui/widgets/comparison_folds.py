"""What folds away under the comparison: advice, more figures, other programs and the identity."""

import html
from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.analysis.known.identity import CONSTRAINED, why_not_for_overlay
from core.analysis.measures import bending_energy
from core.analysis.overlay_curves import OverlayCurve
from core.analysis.ranking import Comparison
from core.colours import OVERLAY_STROKES
from core.document.overlays import OVERLAYS
from core.splines.interpolation.programs import PROGRAMS
from gui.state import comparing
from gui.state.editor import Change, Editor
from gui.widgets.controls import Note, column
from gui.widgets.grid import Grid
from gui.widgets.overlay_ticks import OverlayTicks
from gui.widgets.panel import Panel
from gui.widgets.sheet import Column, fixed_cells, place_cell

NAME = Column("Curve", "Click a row, or press Return on it, to give your curve this choice", 1.6)

_ADVICE = {
    "clamped": "You know the end slopes",
    "not-a-knot": "You don't, and want accuracy",
    "natural": "You want the least bending",
    "parabolic": "The data are rough",
    "second": "You know the bend at the ends",
    "periodic": "The curve repeats",
    "pchip": "It must not overshoot",
}
_FIGURES = (
    NAME,
    Column("Difference", "The largest difference from the active curve", 1.1),
    Column("at", "Where that difference lies", 0.85),
    Column("Overshoot", "The furthest that a segment strays beyond its own two nodes' values", 1.1),
)
_ENDS = (
    NAME,
    *(
        Column(f"{what}\n{side}", f"The {what.lower()} {side}. On a path, its size")
        for what in ("Slope", "Bend")
        for side in ("at start", "at end")
    ),
)
_PROGRAMS = (
    Column("Program", "Click a row, or press Return on it, to make the curve as it does", 2.6),
    Column("Choose", "The ends or the method that give the same curve"),
)
_IDENTITY = (
    Column("Other curve", "A compared curve g, held against the active curve S", 1.4),
    Column("Its bending", "The other curve's curvature integral, ∫g″²", 1.2),
    Column("= yours", "The active curve's, ∫S″²"),
    Column("+ difference", "That of their difference, ∫(g″ − S″)²", 1.3),
)


class RowsGrid(Grid):
    """A table with a row for each curve of the comparison, which a click makes the active one."""

    def __init__(self, editor: Editor, name: str) -> None:
        super().__init__(editor, name, NAME.tip, whole=True)
        self.chosen.connect(self._take)

    def show_curves(
        self,
        comparison: Comparison,
        columns: Sequence[Column],
        cells: Sequence[Sequence[float | str]],
    ) -> None:
        own, curves = comparison.document.curve.colour, comparison.curves
        self.show_rows(columns, len(cells), fixed_cells(cells))
        self.light(np.array([curves.index(comparison.active)]))
        self.mark(
            {i: OVERLAY_STROKES[c.key].colour if c.key else own for i, c in enumerate(curves)}
        )

    def _take(self, index: int) -> None:
        if comparison := self._editor.plot.comparison:
            comparing.take_row(self._editor, comparison.curves[index])


def _rich(text: str = "") -> Note:
    note = Note(text)
    note.setTextFormat(Qt.TextFormat.RichText)
    return note


def _named(key: str) -> str:
    return f'<b style="color:{OVERLAY_STROKES[key].colour}">●</b>&nbsp;<b>{OVERLAYS[key].title}</b>'


def _advice(editor: Editor) -> QWidget:
    rows = (f"<tr><td>{want}</td><td>{_named(key)}</td></tr>" for key, want in _ADVICE.items())
    return column(QWidget(), _rich(f'<table width="100%" cellspacing="1">{"".join(rows)}</table>'))


class _Meanings(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._text = _rich()
        column(self, self._text)

    def refresh(self, change: Change) -> None:
        keys = [overlay.key for overlay in self.editor.scene.overlays] or list(_ADVICE)
        lines = (f"{_named(key)}. {html.escape(OVERLAYS[key].meaning)}" for key in keys)
        self._text.show_text("".join(f'<p style="margin:3px 0">{line}</p>' for line in lines))


class _Figures(Panel):
    listens = Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._grids = RowsGrid(editor, "Differences"), RowsGrid(editor, "End derivatives")
        self._hint = Note("These figures appear once end conditions are compared.")
        column(self, self._hint, *self._grids)

    def refresh(self, change: Change) -> None:
        comparison, axis = self.editor.plot.comparison, self.editor.document.parameter_axis
        self._hint.setVisible(comparison is None)
        for grid in self._grids:
            grid.setVisible(comparison is not None)
        if comparison is None:
            return
        rows = [(row.title, row.figures) for row in comparison.rows()]
        differences = [
            (
                title,
                f.max_difference,
                place_cell(axis, f.at) if f.max_difference else "",
                f.overshoot,
            )
            for title, f in rows
        ]
        self._grids[0].show_curves(comparison, _FIGURES, differences)
        self._grids[1].show_curves(comparison, _ENDS, [(title, *f[3:7]) for title, f in rows])


class _Programs(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._programs = list(PROGRAMS)
        self._grid = Grid(editor, "Programs", _PROGRAMS[0].tip, whole=True)
        self._grid.chosen.connect(lambda i: comparing.take_program(editor, self._programs[i]))
        words = (
            "Programs choose their ends without asking. Click one to get the curve that it gives."
        )
        column(self, Note(words), self._grid)

    def refresh(self, change: Change) -> None:
        curve = self.editor.curve
        self._programs = [each for each in PROGRAMS if comparing.applies(each, curve)]
        rows = [
            (f"{each.name}: {each.call}", OVERLAYS[each.choice].title) for each in self._programs
        ]
        self._grid.show_rows(_PROGRAMS, len(rows), fixed_cells(rows))


class _Identity(Panel):
    listens = Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        theorem = Note(
            "Take any other smooth curve g through the same nodes. Its bending is that of the "
            "natural spline S, plus the bending of the difference between the two. That last part "
            "is never negative, so no such curve bends less than S. This is the minimum-curvature "
            "identity. It holds for a clamped S too, among the curves with its end slopes."
        )
        self._reason = Note()
        self._grid = Grid(
            editor, "Minimum-curvature identity", "Why no smooth curve bends less", whole=True
        )
        column(self, theorem, self._reason, self._grid)

    def refresh(self, change: Change) -> None:
        live = self.editor.live
        others = [o for o in self.editor.scene.overlays if o.smooth and not o.is_active]
        reasons = {overlay: self._why_not(overlay) for overlay in others}
        rows: list[Sequence[float | str]] = [
            (overlay.title, *map(bending_energy, (overlay.cached, live, overlay.difference)))
            for overlay in others
            if live and not reasons[overlay]
        ]
        reason = "" if rows else next(iter(reasons.values()), "")
        self._reason.show_text(reason and f"It does not apply here: {reason}.")
        self._grid.setVisible(bool(rows))
        self._grid.show_rows(_IDENTITY, len(rows), fixed_cells(rows))

    def _why_not(self, overlay: OverlayCurve) -> str:
        live = self.editor.live
        if live is None or not self.editor.curve.is_graph:
            return "it is shown for graphs only"
        if self.editor.scene.refitter:
            return "the compared curves are separate fits, with different nodes"
        g, s = overlay.cached.shape.components[0], live.shape.components[0]
        return CONSTRAINED if live.shape_differs else why_not_for_overlay(g, s, live.rules)


FOLDS: dict[str, tuple[str, Callable[[Editor], QWidget]]] = {
    "Curves to compare": ("Tick the end conditions and methods that are drawn", OverlayTicks),
    "Which should I choose?": ("Which ends to choose, by what you know of the curve", _advice),
    "What each one means": ("The condition that each row puts on the curve", _Meanings),
    "Differences and end slopes": ("How each row differs from the active curve", _Figures),
    "What other programs use": ("The ends and methods of R, SciPy, MATLAB and others", _Programs),
    "Why natural bends least": ("The minimum-curvature identity", _Identity),
}
"""By heading: a tooltip, and what makes the content."""
