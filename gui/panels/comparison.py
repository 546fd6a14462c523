"""The overlays in numbers, what each one means, and the identity that ranks them."""

import html

import numpy as np
from PySide6.QtCore import Qt

from core.analysis.comparison import comparison_rows
from core.analysis.known.identity import CONSTRAINED, why_not_for_overlay
from core.analysis.measures import bending_energy
from core.analysis.overlay_curves import OverlayCurve
from core.colours import OVERLAY_STROKES
from core.document.editing.edits import use_overlay
from core.document.overlays import OVERLAYS
from gui.state.editor import Change, Editor
from gui.state.verbs import toggle_comparison
from gui.widgets.controls import Note, button, column
from gui.widgets.grid import Grid
from gui.widgets.panel import Panel
from gui.widgets.sheet import Column, fixed_cells, place_cell

_NAME = Column("Overlay", "Click a row, or press Return on it, to make it the active choice", 1.75)
_FIGURES = (
    _NAME,
    Column("∫S″²", "The curvature integral. ★ marks the least, among the curves without corners"),
    Column("max |Δ|", "The largest difference from the active curve"),
    Column("at", "Where that difference lies", 0.85),
    Column(
        "Overshoot", "The furthest that a segment strays beyond its own two nodes' values", 1.15
    ),
)
_ENDS = (
    _NAME,
    *(
        Column(f"S{prime} {side}", f"The {what} at the {side}. On a path, its magnitude")
        for prime, what in (("′", "slope"), ("″", "second derivative"))
        for side in ("start", "end")
    ),
)
_IDENTITY = (
    Column("g", "An overlay, held against the active curve S", 1.4),
    Column("∫g″²", "The overlay's curvature integral"),
    Column("= ∫S″²", "The active curve's"),
    Column("+ ∫(g″−S″)²", "That of their difference", 1.25),
)


class ComparisonPanel(Panel):
    listens = Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._keys: list[str | None] = []
        self._hint = Note(
            "See every end condition at once, and what each one changes.", faint=False
        )
        self._start = button(
            "Compare end conditions", "Overlay all that apply", lambda: toggle_comparison(editor)
        )
        self._figures = Grid(editor, "Comparison", _NAME.tip, whole=True)
        self._ends = Grid(editor, "End derivatives", _NAME.tip, whole=True)
        self._identity = Grid(
            editor,
            "Minimum-curvature identity",
            "Why no smooth curve bends less than S",
            whole=True,
        )
        self._star = Note("★ bends least (∫S″²), of the curves without corners.")
        self._meanings, self._theorem = Note(), Note()
        self._meanings.setTextFormat(Qt.TextFormat.RichText)
        for grid in (self._figures, self._ends):
            grid.chosen.connect(self._adopt)
        tables = self._figures, self._star, self._ends, self._meanings, self._theorem
        column(self, self._hint, self._start, *tables, self._identity, None)

    def refresh(self, change: Change) -> None:
        editor, overlays = self.editor, self.editor.scene.overlays
        self._hint.setVisible(not overlays)
        self._start.setVisible(not editor.document.overlays)
        for grid in (self._figures, self._ends):
            grid.setVisible(bool(overlays))
        self._star.setVisible(bool(overlays) and self._fill())
        self._show_identity(overlays)
        self._meanings.show_text("".join(_meaning(overlay.key) for overlay in overlays))

    def _fill(self) -> bool:
        """Gives whether a row has the star."""
        document, rows = self.editor.document, comparison_rows(self.editor.scene)
        self._keys, axis = [row.key for row in rows], document.parameter_axis
        figures = [
            (
                f"{row.title} ★" if row.least_bent else row.title,
                *row.figures[:2],
                place_cell(axis, row.figures.at) if row.figures.max_difference else "",
                row.figures.overshoot,
            )
            for row in rows
        ]
        ends = [(row.title, *row.figures[3:7]) for row in rows]
        colours = [OVERLAY_STROKES[k].colour if k else document.curve.colour for k in self._keys]
        for grid, columns, cells in ((self._figures, _FIGURES, figures), (self._ends, _ENDS, ends)):
            grid.show_rows(columns, len(cells), fixed_cells(cells))
            grid.light(np.flatnonzero([row.active for row in rows]))
            grid.mark(dict(enumerate(colours)))
        return any(row.least_bent for row in rows)

    def _show_identity(self, overlays: list[OverlayCurve]) -> None:
        live, reason = self.editor.live, ""
        rows: list[tuple[str | float, ...]] = []
        for overlay in overlays if self.editor.curve.is_graph else ():
            if live and overlay.smooth and not overlay.is_active:
                g, s = overlay.cached.shape.components[0], live.shape.components[0]
                reason = (
                    CONSTRAINED if live.shape_differs else why_not_for_overlay(g, s, live.rules)
                )
                if not reason:
                    curves = overlay.cached, live, overlay.difference
                    rows.append((overlay.title, *map(bending_energy, curves)))
        self._theorem.show_text(
            "No other smooth curve g through the nodes bends less than S:"
            if rows
            else reason and f"The minimum-curvature identity does not apply: {reason}."
        )
        self._identity.setVisible(bool(rows))
        self._identity.show_rows(_IDENTITY, len(rows), fixed_cells(rows))

    def _adopt(self, index: int) -> None:
        key = self._keys[index]
        if key == "polynomial":
            self.editor.say("The single polynomial is for comparison only: it is not a spline.")
        elif key is not None:
            self.editor.edit(f"Use {OVERLAYS[key].title}", lambda d: use_overlay(d, key))


def _meaning(key: str) -> str:
    overlay = OVERLAYS[key]
    name = f'<b style="color:{OVERLAY_STROKES[key].colour}">●</b> <b>{overlay.title}.</b>'
    return f'<p style="margin:3px 0">{name} {html.escape(overlay.meaning)} {overlay.used_by}</p>'
