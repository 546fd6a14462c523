"""The active curve's limits, and how each one stands."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QGridLayout, QWidget

from core.analysis.limits import LimitCheck
from core.colours import BROKEN_LIMIT
from core.document import edits
from core.document.model import Document
from core.numerals import parse_number, shortest
from core.spline.limits import LIMITS
from gui.state.editor import Change, Editor, Offer
from gui.state.findings import place_text
from gui.widgets.controls import Field, form, row, tick_box
from gui.widgets.grid import Grid
from gui.widgets.panel import Panel
from gui.widgets.sheet import Column, listed

_RANGES = (("S", "y"), ("S′", "slope"), ("S″", "second"))
_FLAGS = {
    "rising": "S′ is never below 0",
    "falling": "S′ is never above 0",
    "convex": "S″ is never below 0",
    "concave": "S″ is never above 0",
}
_COLUMNS = {
    place: (
        Column("Limit", "✓ kept, ✗ broken. Click a row to see the place", 2.1),
        Column("Worst", "The value that comes nearest to the bound, or goes furthest past it", 1.2),
        Column(
            f"At {place}", "Where the worst value lies. If it breaks the limit, it has a red ring"
        ),
    )
    for place in "xt"
}


class LimitsPanel(Panel):
    listens = Change.DOCUMENT | Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._form = form(self)
        self._fields: dict[str, Field] = {}
        self._graph_rows = [
            row(
                self._field(f"{key}_min", f"Least {name}", "min"),
                self._field(f"{key}_max", f"Greatest {name}", "max"),
            )
            for name, key in _RANGES
        ]
        for (name, _), fields in zip(_RANGES, self._graph_rows, strict=True):
            self._form.addRow(name, fields)
        flags = QWidget()
        pairs = QGridLayout(flags)
        pairs.setContentsMargins(0, 0, 0, 0)
        pairs.setSpacing(2)
        self._flags = {}
        for key, tip in _FLAGS.items():
            self._flags[key] = tick_box(LIMITS[key].title, tip, partial(self._tick, key))
            pairs.addWidget(self._flags[key], *divmod(pairs.count(), 2))
        self._graph_rows.append(flags)
        self._form.addRow(flags)
        self._form.addRow("Radius", self._field("radius", "Least radius", "min"))
        self._verdicts = Grid(
            editor, "Limit checks", "Each limit's worst value, and where it lies", whole=True
        )
        self._verdicts.chosen.connect(self._show_place)
        self._form.addRow(self._verdicts)

    def refresh(self, change: Change) -> None:
        curve = self.editor.curve
        if change & Change.DOCUMENT:
            for key, field in self._fields.items():
                field.show_text(shortest(curve.limits[key]) if key in curve.limits else "")
            for key, box in self._flags.items():
                box.setChecked(key in curve.limits)
            for part in self._graph_rows:
                self._form.setRowVisible(part, curve.kind == "graph")
        rows = [self._row(check) for check in self.editor.scene.limit_checks()]
        self._verdicts.setVisible(bool(rows))
        self._verdicts.show_rows(
            _COLUMNS["x" if curve.kind == "graph" else "t"], len(rows), listed(rows)
        )
        self._verdicts.mark(
            {i: BROKEN_LIMIT for i, cells in enumerate(rows) if str(cells[0])[0] == "✗"}
        )

    def _row(self, check: LimitCheck) -> tuple[str, float | str, float | str]:
        title = f"{check.limit.title} {check.bound:g}" if check.limit.valued else check.limit.title
        title = title.replace("Radius", "R").replace("-", "−")
        if not self.editor.backlog.ready(check.cache):
            return title, "…", ""
        kept, worst, at = check.verdict()
        return f"{'✓' if kept else '✗'} {title}", worst, place_text(self.editor, at)

    def _field(self, key: str, name: str, hint: str) -> Field:
        field = self._fields[key] = Field(
            name, f"{name}, checked between the nodes too. Empty for none", hint
        )
        field.entered.connect(lambda text: self._set(key, text))
        return field

    def _tick(self, key: str, on: bool) -> None:
        editor = self.editor
        self._set(key, "0" if on else "")
        if on and LIMITS[key].derivative == 1 and editor.curve.method == "spline" and editor.live:
            steps = LIMITS[key].sign * np.diff(editor.live.y)
            check = next(c for c in editor.scene.limit_checks() if c.limit is LIMITS[key])
            if (steps <= 0).all() and not check.verdict().kept:
                offer = Offer(
                    "Use PCHIP",
                    lambda: editor.edit("Change Method", lambda d: edits.set_method(d, "pchip")),
                )
                editor.say(
                    "The nodes keep this limit, but the spline between them does not.",
                    "info",
                    offer,
                )

    def _set(self, key: str, text: str) -> None:
        def typed(document: Document) -> Document:
            return edits.set_limit(document, key, parse_number(text) if text else None)

        self.editor.edit("Change Limit", typed)

    def _show_place(self, index: int) -> None:
        check = self.editor.scene.limit_checks()[index]
        if self.editor.backlog.ready(check.cache):
            self.editor.point_at(check.verdict().at)
