"""The place where the window speaks: a message, the progress of long work, or else a hint."""

from functools import partial
from itertools import islice

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from core.colours import BROKEN_LIMIT
from core.notices import joined
from gui.state.editor import Change, Editor, Message, Offer
from gui.state.verbs import is_alone
from gui.widgets.controls import Note, close_button, column
from gui.widgets.flow import ButtonRow
from gui.widgets.panel import Panel
from gui.widgets.progress import ProgressStrip, SolvingNote
from gui.widgets.theme import inks, mixed
from gui.widgets.wording import in_window_terms, native_keys

_TINTS = {"info": "#2a7fd4", "notice": "#e08a00", "warning": "#e08a00", "error": BROKEN_LIMIT}
_LONGEST = 900  # characters
_TO_NOTICE, _TO_DECIDE = 4000, 40_000  # milliseconds, besides the time to read


class MessagePlace(Panel):
    """It is two lines high at least, so that a short message moves nothing above it."""

    listens = Change.SELECTION | Change.CURSOR | Change.SHAPE | Change.DISPLAY

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.box, self._hint, self._solving = MessageBox(), Note("…"), SolvingNote(editor)
        self._progress = ProgressStrip(editor.tasks)
        least = 2 * self.fontMetrics().height() + 12
        self._hint.setContentsMargins(4, 0, 6, 0)
        self._hint.setFixedHeight(least)
        self._hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        for part in (self.box, self._progress, self._solving):
            part.setMinimumHeight(least)
        column(self, self.box, self._progress, self._solving, self._hint, gap=3)
        editor.said.connect(self.box.say)
        editor.edited.connect(self.box.outdate)
        editor.activated.connect(self.box.outdate)
        editor.loaded.connect(self.box.clear)
        editor.tasks.started.connect(self.box.clear)  # what it offers must wait as well
        for signal in (self.box.changed, editor.tasks.started, editor.tasks.finished):
            signal.connect(self._show_hint)

    def refresh(self, change: Change) -> None:
        self._show_hint()

    def _show_hint(self) -> None:
        is_free = all(part.isHidden() for part in (self.box, self._progress, self._solving))
        if is_free == self._hint.isHidden():
            self._hint.setVisible(is_free)
        self._hint.setText(native_keys(_hint(self.editor)))


def _hint(editor: Editor) -> str:
    """What can be done next, to what is selected."""
    if editor.plot.is_sampled:
        return "While you drag, the fit's errors are measured in a sample of its points."
    if editor.dragging:
        return editor.dragging
    if editor.display.tracing:
        return "Click a line of the picture to trace it. Esc stops tracing."
    if len(editor.segments):
        return "S makes the segment straight. Right-click it to add a limit or a node there."
    if len(editor.selection):
        return "The arrow keys nudge it, and Delete removes it. Right-click it for more."
    if not editor.curve.solvable:
        return "Double-click to add a node, type them under Nodes, or open a table of points."
    if len(editor.document.curves) > 3 and not is_alone(editor):
        return "Click a curve to work on it. H hides all the others, and shows them again."
    curve = editor.curve
    if "slope" in (curve.start.kind, curve.end.kind) or any(
        pin.slope or any(pin.sides) for pin in islice(curve.pins.values(), 99)
    ):
        return "Drag a node to move it, or a diamond to set a slope. A right click lists more."
    return "Drag a node, or double-click to add one. A right click lists more, and F1 the keys."


class MessageBox(QWidget):
    """One message, with the buttons that it offers. It blocks nothing."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.message = Message("")
        self._text = Note(faint=False)
        self._text.setObjectName("message")
        self._offers = ButtonRow("Do what the message offers")
        self._waiting: Message | None = None
        self._own = self.message  # without the patient ones that have joined it
        layout = QGridLayout(self)
        layout.setContentsMargins(8, 4, 2, 5)
        layout.setSpacing(4)
        layout.addWidget(self._text, 0, 0)
        close = close_button("Dismiss", "Dismiss the message", self.dismiss)
        layout.addWidget(close, 0, 1, Qt.AlignmentFlag.AlignTop)
        layout.addWidget(self._offers, 1, 0, 1, 2)
        layout.setColumnStretch(0, 1)
        self._fade = QTimer(self, singleShot=True)
        self._fade.timeout.connect(self.dismiss)
        self.hide()

    def say(self, message: Message) -> None:
        if message.patient and not self.isHidden():
            if message.level != "info":
                self._waiting = message
                return
            text, level, offers, _ = self.message
            message = Message(joined("\n", text, message.text), level, offers + message.offers)
        else:
            self._own = message
        self.message, text = message, in_window_terms(message.text)
        self._text.show_text(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…")
        self._offers.offer({each.text: partial(self._accept, each) for each in message.offers})
        self._fade.stop()
        if message.level == "info":
            self._fade.start((_TO_DECIDE if message.offers else _TO_NOTICE) + 70 * len(text))
        self.show()
        self.update()
        self.changed.emit()

    def outdate(self) -> None:
        """An edit ends any other message, but a notice stays until it is dismissed."""
        if self.message.level != "notice" and self.isVisible():
            self.dismiss()
        elif self.isVisible() and self.message is not self._own:
            self.say(self._own._replace(patient=False))

    def clear(self) -> None:
        self.hide()
        self.changed.emit()

    def dismiss(self) -> None:
        """Goes on to the message that has waited for this one, if any has."""
        self.clear()
        waiting, self._waiting = self._waiting, None
        if waiting:
            self.say(waiting)

    def paintEvent(self, event: QPaintEvent) -> None:
        paper, tint = inks(self.palette()).paper, _TINTS[self.message.level]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(mixed(paper, tint, 0.8))
            painter.setBrush(mixed(paper, tint, 0.14))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)

    def _accept(self, offer: Offer) -> None:
        self.dismiss()
        offer.act()
