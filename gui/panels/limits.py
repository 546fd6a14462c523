"""The active curve's limits, how each one stands, and the switch that makes it keep them."""

from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from core.analysis.limit_checks import LimitCheck
from core.analysis.scene import outside_breach
from core.colours import BROKEN_LIMIT
from core.document.editing import edits
from core.document.model import Document
from core.numerals import digits_apart, parse_number, rounded, shortest
from core.splines.limits.limit import LIMITS, Limit
from gui.state import constraints
from gui.state.editor import Change, Editor
from gui.widgets.controls import Field, Note, button, column, form, row, tick_box
from gui.widgets.grid import Grid
from gui.widgets.panel import Panel
from gui.widgets.sheet import Column, fixed_cells, place_cell

_RANGES = (("S", "y"), ("S′", "slope"), ("S″", "second"), ("S‴", "third"))
_FLAGS = {
    "rising": "S′ is never below 0",
    "falling": "S′ is never above 0",
    "convex": "S″ is never below 0",
    "concave": "S″ is never above 0",
    "no_overshoot": "It runs one way from each node to the next, and is level between level ones",
}
_HINT = (
    "Type a bound or tick a shape. What breaks it turns red, between the nodes too, "
    "unless the curve is made to keep it."
)
_MARKS = "✓ kept, ✗ broken, ! broken outside the nodes. Click a row to see the place"
_COLUMNS = (
    Column("Limit", _MARKS, 2.1),
    Column("Worst", "The value that comes nearest to the bound, or goes furthest past it", 1.2),
)
_PLACE = (
    "Where the worst value lies, ringed in red if it breaks the limit, "
    "or where a breach outside the nodes begins"
)


class LimitsPanel(Panel):
    listens = Change.DOCUMENT | Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._form = form(choices := QWidget())
        self._fields: dict[str, Field] = {}
        self._rows: dict[str, QWidget] = {}  # each under the key of a limit that it sets
        for name, key in _RANGES:
            self._rows[f"{key}_min"] = fields = row(
                self._field(f"{key}_min", f"Least {name}", "min"),
                self._field(f"{key}_max", f"Greatest {name}", "max"),
            )
            self._form.addRow(name, fields)
        flags = QWidget()
        pairs = QGridLayout(flags)
        pairs.setContentsMargins(0, 0, 0, 0)
        pairs.setSpacing(2)
        self._flags = {}
        for key, tip in _FLAGS.items():
            self._flags[key] = tick_box(LIMITS[key].title, tip, partial(self._tick, key))
            pairs.addWidget(self._flags[key], *divmod(pairs.count(), 2))
        self._rows["rising"] = flags
        self._form.addRow(flags)
        self._form.addRow("Radius", self._field("radius", "Least radius", "min"))
        self._keep = tick_box(
            "Keep the limits",
            "Bend the curve between its nodes to keep them. Otherwise they are only checked",
            partial(constraints.keep_limits, editor),
        )
        self._ordinary = tick_box(
            "Ordinary",
            "Also draw the spline that ignores the limits, to see their price",
            partial(constraints.overlay_ordinary, editor),
        )
        self._switches = row(self._keep, self._ordinary)
        self._hint = Note(_HINT)  # it keeps room for the first verdicts
        self._hint.setMinimumHeight(5 * self.fontMetrics().height())
        self._trouble = Note(faint=False)
        self._offer = button("Mend", "Mend what is red", self._accept)
        self._verdicts = Grid(
            editor, "Limit checks", "Each limit's worst value, and where it lies", whole=True
        )
        self._verdicts.chosen.connect(self._show_place)
        self._outside = Note(faint=False)
        self._mend = button(
            "Mend Outside", "Go on beyond the nodes within the limits", self._mend_outside
        )
        mends = self._trouble, self._offer, self._outside, self._mend
        self._form.addRow(self._switches)
        # Text that wraps goes in a column, since a form may leave it a line short.
        findings = column(QWidget(), self._hint, self._verdicts, *mends)
        findings.setContentsMargins(4, 0, 4, 0)
        column(self, choices, findings, gap=0)

    def refresh(self, change: Change) -> None:
        curve = self.editor.curve
        if change & Change.DOCUMENT:
            bounds = {limit.key: limit.bound for limit in curve.limits}
            for key, field in self._fields.items():
                field.show_text(shortest(bounds[key]) if key in bounds else "")
            for key, box in self._flags.items():
                box.setChecked(key in bounds)
            self._keep.setChecked(curve.keep_limits)
            self._ordinary.setChecked("ordinary" in self.editor.document.overlays)
            self._ordinary.setVisible(curve.is_constrained)
            for key, part in self._rows.items():
                self._form.setRowVisible(part, bool(curve.geometry.applicable((Limit(key),))))
            can_keep = curve.geometry.enforceable(tuple(map(Limit, LIMITS)))
            self._form.setRowVisible(self._switches, bool(can_keep))
        rows = [self._row(check) for check in self.editor.scene.limit_checks()]
        self._hint.setVisible(self._form.isRowVisible(self._switches) and not rows)
        self._verdicts.setVisible(bool(rows))
        place = Column(f"At {curve.shape_type.variable}", _PLACE)
        self._verdicts.show_rows((*_COLUMNS, place), len(rows), fixed_cells(rows))
        self._verdicts.mark(
            {i: BROKEN_LIMIT for i, cells in enumerate(rows) if cells[0][0] in "✗!"}
        )
        if not self.editor.dragging:  # rows that came and went would shift the panel
            self._show_mends()

    def _show_mends(self) -> None:
        text, offer = constraints.trouble(self.editor)
        refused = bool(self.editor.live and self.editor.live.refused)
        self._trouble.show_text(text * refused)
        has_tick_box = (
            self._form.isRowVisible(self._switches) and not refused
        )  # which does the same
        self._offer.setVisible(offer is not None and not has_tick_box)
        if offer:
            self._offer.setText(offer.text)
            self._offer.setAccessibleName(offer.text)
        breach = None if refused else outside_breach(self.editor.scene)
        self._outside.show_text(breach.text if breach else "")
        self._mend.setVisible(bool(breach and breach.mended_by))
        if breach and breach.mended_by:
            self._mend.setText(f"Make Outside {breach.mended_by.title()}")

    def _row(self, check: LimitCheck) -> tuple[str, float | str, float | str]:
        axis, title = self.editor.document.parameter_axis, check.title.replace("Radius", "R")
        if not self.editor.backlog.ready(check.cache):
            return title, "…", ""
        mark, worst, at = self._finding(check)
        return f"{mark} {title}", worst, place_cell(axis, axis.true(at))

    def _finding(self, check: LimitCheck) -> tuple[str, float | str, float]:
        """A check's mark, worst value and place. A breach outside is placed where it begins."""
        kept, worst, at = check.verdict()
        if not kept:
            return "✗", _breach_cell(worst, check.bound), at
        if len(stretches := check.outside()):
            x = self.editor.scene.nodes()[0]
            return "!", "outside", min(stretches.flat, key=lambda t: max(x[0] - t, t - x[-1]))
        return "✓", worst, at

    def _field(self, key: str, name: str, hint: str) -> Field:
        field = self._fields[key] = Field(
            name, f"{name}, checked between the nodes too. Empty for none", hint
        )
        field.entered.connect(lambda text: self._set(key, text))
        return field

    def _tick(self, key: str, on: bool) -> None:
        self._set(key, "0" if on else "")

    def _accept(self) -> None:
        if offer := constraints.trouble(self.editor).offer:
            offer.act()

    def _mend_outside(self) -> None:
        if (breach := outside_breach(self.editor.scene)) and (way := breach.mended_by):
            self.editor.edit("Change Outside", lambda d: edits.change_geometry(d, outside=way))

    def _set(self, key: str, text: str) -> None:
        def typed(document: Document) -> Document:
            return edits.set_limit(document, key, parse_number(text) if text else None)

        self.editor.edit("Change Limit", typed)

    def _show_place(self, index: int) -> None:
        check = self.editor.scene.limit_checks()[index]
        if self.editor.backlog.ready(check.cache):
            self.editor.point_at(self._finding(check)[2])


def _breach_cell(worst: float, bound: float) -> float | str:
    """The cell of a value that breaks a bound, with enough digits to tell the two apart."""
    digits = digits_apart(worst, bound, 4)
    if digits > 6:
        return f"{'>' if worst > bound else '<'} {rounded(bound)}"
    return worst if digits == 4 else rounded(worst, digits)
