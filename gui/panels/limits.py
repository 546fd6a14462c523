"""The active curve's limits as sentences, how each stands, and the switch that keeps them."""

import math
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QGridLayout, QLabel, QMenu, QVBoxLayout, QWidget

from core.analysis.limit_checks import LimitCheck
from core.analysis.limit_words import sentence, subject
from core.analysis.rounding import unless_rounding
from core.analysis.scene import outside_breach
from core.analysis.terms import place, unit_of, with_unit
from core.colours import ACCENT, BROKEN_LIMIT
from core.document.editing import edits
from core.document.model import Document
from core.numerals import digits_apart, parse_number, shortest
from core.splines.limits.limit import LIMITS, WHOLE_CURVE, Limit
from gui.state import constraints
from gui.state.editor import Change, Editor
from gui.state.trouble import KEEP, trouble
from gui.widgets.controls import Field, Note, button, close_button, column, described, row, tick_box
from gui.widgets.panel import Panel
from gui.widgets.theme import inks, mixed
from gui.widgets.wording import beyond_button

_GROUPS = ("y_min", "rising", "slope_min", "radius")  # each starts a group in the menu
_MENU_ORDER = ("y_min", "y_max", *(key for key, kind in LIMITS.items() if not kind.valued))
_PLAIN = Qt.TextFormat.PlainText


def offer_limits(
    editor: Editor, parent: QWidget, at: QPoint, stretch: tuple[float, float] = WHOLE_CURVE
) -> None:
    """Pops up the kinds of limit that suit the active curve, and adds the one that is chosen."""
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for key in dict.fromkeys((*_MENU_ORDER, *LIMITS)):
        if editor.curve.geometry.applicable((Limit(key),)):
            if key in _GROUPS:
                menu.addSeparator()
            text = subject(key, editor.document).replace("&", "&&") + "…" * LIMITS[key].valued
            menu.addAction(text, partial(constraints.add_limit, editor, key, stretch))
    palette = menu.palette()  # a dark menu would otherwise melt into what lies behind
    palette.setColor(QPalette.ColorRole.Base, palette.button().color())
    menu.setPalette(palette)
    menu.popup(at)


class LimitsPanel(Panel):
    listens = Change.DOCUMENT | Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._rows: list[LimitRow] = []
        self._opened: int | None = None
        self._count = 0  # of the limits that are shown
        self._list = QVBoxLayout(sentences := QWidget())
        self._list.setContentsMargins(0, 0, 0, 0)
        self._list.setSpacing(1)
        self._add = button("Add Limit…", "Add a limit, for the whole curve or a stretch", self._ask)
        self._keep = tick_box(
            "Keep the limits",
            "Bend the curve between its nodes to keep them. Otherwise they are only checked",
            partial(constraints.keep_limits, editor),
        )
        self._ordinary = tick_box(
            "Show it without limits too",
            "Draw the plain curve through the same nodes, dashed, to see what the limits cost",
            partial(constraints.overlay_ordinary, editor),
        )
        self._empty = Note(
            "A limit is a rule for the whole curve or a stretch of it, such as “at most 100” or "
            "“never falls”. The curve bends between its nodes to keep it, as you drag."
        )
        self._offer = button("Mend", "Mend what is red", self._accept)
        self._offer.setMinimumWidth(1)
        self._outside = Note(faint=False)
        self._mend = button(
            "Mend Beyond", "Change how the curve goes on beyond its end nodes", self._mend_outside
        )
        mends = self._offer, self._outside, self._mend
        column(
            self, self._empty, sentences, row(self._add, None), self._keep, self._ordinary, *mends
        )
        editor.wants_limit.connect(self._open)
        for signal in (editor.loaded, editor.activated):
            signal.connect(self._close)

    def refresh(self, change: Change) -> None:
        editor, curve = self.editor, self.editor.curve
        if change & Change.DOCUMENT:
            self._show_limits()
            self._keep.setChecked(curve.keep_limits)
            self._ordinary.setChecked("ordinary" in editor.document.overlays)
            self._ordinary.setVisible(curve.is_constrained)
            can_keep = curve.geometry.enforceable(curve.limits)
            self._keep.setVisible(bool(can_keep))
            self._empty.setVisible(not curve.limits)
        checks = {check.limit: check for check in editor.plot.checks}
        for each, limit in zip(self._rows, curve.limits, strict=False):
            each.show_finding(*self._finding(checks.get(limit))[:2], bool(editor.dragging))
        if not editor.dragging:  # rows that came and went would shift the panel
            self._show_mends()

    def _show_limits(self) -> None:
        document, limits = self.editor.document, self.editor.curve.limits
        while len(self._rows) < len(limits):
            new = LimitRow(self.editor, len(self._rows))
            new.chosen.connect(self._toggle)
            self._list.addWidget(new)
            self._rows.append(new)
        if len(limits) < self._count:  # the rows have moved up
            self._opened = None
        self._count = len(limits)
        for i, each in enumerate(self._rows):
            applies = i < len(limits) and bool(document.curve.geometry.applicable((limits[i],)))
            if applies:
                each.show_limit(limits[i], is_open=i == self._opened)
            each.setVisible(applies)

    def _finding(self, check: LimitCheck | None) -> tuple[str, str, float]:
        """A check's mark, its words, and the parameter that they speak of."""
        if check is None:
            return "…", "", math.nan
        document, (kept, worst, at) = self.editor.document, check.verdict()
        if kept and len(stretches := check.outside()):
            x = self.editor.scene.nodes()[0]
            at = min(stretches.flat, key=lambda t: max(x[0] - t, t - x[-1]))
            return "✗", f"broken beyond the {'first' if at <= x[0] else 'last'} node", at
        if math.isnan(at):
            return "✓", "its stretch is off the curve", at
        if not check.limit.kind.valued:
            return (
                ("✓", "kept", at) if kept else ("✗", f"broken most {_where(at, self.editor)}", at)
            )
        k = check.limit.kind.derivative
        if kept and k is not None:
            worst = unless_rounding(worst, self.editor.plot.rounding[k])
        value = with_unit(worst, document, k, digits_apart(worst, check.bound, 4))
        return "✓" if kept else "✗", f"reaches {value} {_where(at, self.editor)}", at

    def _show_mends(self) -> None:
        editor = self.editor
        text, offer = trouble(editor)
        refused = bool(editor.live and editor.live.refused)
        has_tick_box = offer and offer.text == KEEP  # which does the same
        self._offer.setVisible(offer is not None and not has_tick_box)
        if offer:
            self._offer.setText(offer.text)
            described(self._offer, offer.text, text)
        is_settled = not (refused or editor.scene.is_pending(editor.document.active))
        breach = outside_breach(editor.scene) if is_settled else None
        self._outside.show_text(breach.text if breach else "")
        self._mend.setVisible(bool(breach and breach.mended_by))
        if breach and breach.mended_by:
            self._mend.setText(beyond_button(breach.mended_by))

    def _ask(self) -> None:
        offer_limits(self.editor, self, self._add.mapToGlobal(self._add.rect().bottomLeft()))

    def _open(self, index: int) -> None:
        self._opened = index
        self.refresh(Change.ALL)
        self._rows[index].start_typing()

    def _close(self) -> None:
        self._opened = None

    def _toggle(self, index: int) -> None:
        """Opens a limit's fields and points at its worst place, or closes them."""
        self._opened = None if index == self._opened else index
        self._show_limits()
        checks = {check.limit: check for check in self.editor.plot.checks}
        if not math.isnan(at := self._finding(checks.get(self.editor.curve.limits[index]))[2]):
            self.editor.point_at(at)

    def _accept(self) -> None:
        if offer := trouble(self.editor).offer:
            offer.act()

    def _mend_outside(self) -> None:
        if (breach := outside_breach(self.editor.scene)) and (way := breach.mended_by):
            self.editor.edit("Change Shape", lambda d: edits.change_geometry(d, outside=way))


def _where(at: float, editor: Editor) -> str:
    document = editor.document
    if editor.live and not document.curve.is_graph:
        point = editor.live.shape.position(at)
        pairs = zip(document.axes.values(), (point.real, point.imag), strict=True)
        return f"at ({', '.join(axis.short_text(axis.true(v), 4) for axis, v in pairs)})"
    return (
        f"at {'' if document.x_axis.unit else 'x = '}{place(document.x_axis.true(at), document, 4)}"
    )


class LimitRow(QWidget):
    """One limit's mark and sentence, with its worst value under them, and its fields if open."""

    chosen = Signal(int)

    def __init__(self, editor: Editor, index: int) -> None:
        super().__init__()
        self._editor, self._index = editor, index
        tip = "✓ is kept, and ✗ broken. Click to change it, and to see where it is tightest"
        described(self, f"Limit {index + 1}", tip)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.mark, self.sentence, self.finding = QLabel(), Note("…", faint=False), Note("…")
        self.mark.setFixedWidth(self.fontMetrics().horizontalAdvance("…"))
        for label in (self.sentence, self.finding):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.NoTextInteraction)
        remove = close_button(f"Remove limit {index + 1}", "Remove this limit", self._remove)
        remove.setFixedSize(self.mark.sizeHint().height() + 2, self.mark.sizeHint().height() + 2)
        self._bound = Field("Limit bound", "The bound, which holds between the nodes too")
        self._bound.entered.connect(partial(self._type, None))
        wraps = "On a curve that repeats, it may run past the end and round to the start"
        self._ends = [
            Field(f"Limit {word}", f"Where it {verb}s to hold. Empty for no end. {wraps}", hint)
            for word, verb, hint in (("from", "start", "first"), ("to", "stop", "last"))
        ]
        for end, field in enumerate(self._ends):
            field.entered.connect(partial(self._type, end))
        self._units = QLabel(textFormat=_PLAIN), QLabel(textFormat=_PLAIN)
        self._side = QLabel()
        self._bound_row = row(self._side, self._bound, self._units[0])
        self._stretch_row = row("from", self._ends[0], "to", self._ends[1], self._units[1])
        grid, top = QGridLayout(self), Qt.AlignmentFlag.AlignTop
        grid.setContentsMargins(4, 3, 5, 4)
        grid.setHorizontalSpacing(3)
        grid.setVerticalSpacing(2)
        grid.addWidget(self.mark, 0, 0, top)
        grid.addWidget(self.sentence, 0, 1, top)
        grid.addWidget(remove, 0, 2, top)
        grid.addWidget(self.finding, 1, 1, 1, 2)
        grid.addWidget(self._bound_row, 2, 1, 1, 2)
        grid.addWidget(self._stretch_row, 3, 1, 1, 2)
        grid.setColumnStretch(1, 1)

    def show_limit(self, limit: Limit, is_open: bool) -> None:
        document, axis = self._editor.document, self._editor.document.x_axis
        self.sentence.show_text(sentence(limit, document), selectable=False)
        self._bound_row.setVisible(is_open and limit.kind.valued)
        self._stretch_row.setVisible(is_open and document.curve.is_graph)
        self._side.setText("at most" if limit.kind.sign > 0 else "at least")
        self._bound.show_text(shortest(limit.bound))
        for field, x in zip(self._ends, limit.stretch, strict=True):
            field.show_text(axis.exact_text(x) if math.isfinite(x) else "")
        self._units[0].setText(unit_of(document, limit.kind.derivative)[:10])
        self._units[1].setText(axis.unit[:5])

    def show_finding(self, mark: str, words: str, dragging: bool) -> None:
        self.finding.show_steadily(words, dragging, selectable=False)
        if mark != self.mark.text():
            self.mark.setText(mark)
            self.update()

    def start_typing(self) -> None:
        if self._bound_row.isVisibleTo(self):
            self._bound.setFocus()
            self._bound.selectAll()
        else:
            self.setFocus()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.position().y() <= self.finding.geometry().bottom():
            self.chosen.emit(self._index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.hasFocus() and event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            self.chosen.emit(self._index)
        else:
            event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        ink, is_broken = inks(self.palette()), self.mark.text() == "✗"
        with QPainter(self) as painter:
            behind = self.palette().button().color()
            painter.setBrush(mixed(behind, BROKEN_LIMIT, 0.16) if is_broken else behind)
            painter.setPen(mixed(ink.paper, ACCENT, 1) if self.hasFocus() else ink.rule)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def _remove(self) -> None:
        self._editor.edit("Remove Limit", lambda d: edits.set_limit(d, self._index, None))

    def _type(self, end: int | None, text: str) -> None:
        """Takes the text as the bound, or as the start (0) or the end (1) of the stretch."""

        def typed(document: Document) -> Limit:
            limit = document.curve.limits[self._index]
            if end is None:
                limit = replace(limit, bound=parse_number(text))
            else:
                x = document.x_axis.parse(text) if text else WHOLE_CURVE[end]
                start, stop = (limit.stretch[0], x) if end else (x, limit.stretch[1])
                if start > stop and not document.curve.ends_tied:  # the other end gives way
                    start, stop = (-math.inf, x) if end else (x, math.inf)
                limit = replace(limit, stretch=(start, stop))
            return limit

        constraints.change_limit(self._editor, self._index, typed)
