"""A message that floats over the corner of the status bar, and blocks nothing."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.colours import BROKEN_LIMIT
from gui.state.editor import Message, Offer
from gui.widgets.controls import ButtonRow, Note, small_button
from gui.widgets.theme import inks, mixed
from gui.widgets.wording import in_window_terms

_TINTS = {"info": "#2a7fd4", "notice": "#e08a00", "warning": "#e08a00", "error": BROKEN_LIMIT}
_NARROWEST, _WIDEST = 480, 760  # pixels; the first covers the status bar's hint
_LONGEST = 900  # characters
_TO_NOTICE, _TO_DECIDE = 4000, 40_000  # milliseconds, besides the time to read


class Toast(QWidget):
    """It floats, so that the canvas keeps its size when a message comes and goes."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.message = Message("")
        self._text = Note(faint=False)
        self._text.setObjectName("message")
        self._offers = ButtonRow("Do what the message offers")
        self._waiting: Message | None = None
        close = small_button("✕", "Dismiss", "Dismiss the message", self.dismiss)
        close.setAutoRaise(True)
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(12, 3, 5, 3)
        self._layout.addWidget(self._text, 1)
        self._layout.addWidget(self._offers)
        self._layout.addWidget(close, 0, Qt.AlignmentFlag.AlignTop)
        self._fade = QTimer(self, singleShot=True)
        self._fade.timeout.connect(self.dismiss)
        self.hide()

    def say(self, message: Message) -> None:
        if message.patient and not self.isHidden():
            self._waiting = message
            return
        self.message, text = message, in_window_terms(message.text)
        self._text.show_text(text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…")
        self._offers.offer({each.text: partial(self._accept, each) for each in message.offers})
        self._fade.stop()
        if message.level == "info":
            self._fade.start((_TO_DECIDE if message.offers else _TO_NOTICE) + 50 * len(text))
        self.show()  # first, or the layout would not yet count the new buttons
        self.place()
        self.raise_()
        self.update()

    def outdate(self) -> None:
        """An edit ends any other message, but a notice stays until it is dismissed."""
        if self.message.level != "notice" and self.isVisible():
            self.dismiss()

    def paintEvent(self, event: QPaintEvent) -> None:
        paper, tint = inks(self.palette()).paper, _TINTS[self.message.level]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(mixed(paper, tint, 0.8))
            painter.setBrush(mixed(paper, tint, 0.14))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)

    def dismiss(self) -> None:
        self.hide()
        waiting, self._waiting = self._waiting, None
        if waiting:
            self.say(waiting)

    def _accept(self, offer: Offer) -> None:
        self.dismiss()
        offer.act()

    def place(self) -> None:
        """Keeps to the corner. The parent calls this when its size changes."""
        parent = self.parentWidget()
        assert parent is not None
        metrics = self.fontMetrics()
        wanted = max(map(metrics.horizontalAdvance, self._text.text().split("\n"))) + 60
        buttons = self._offers.sizeHint().width() + 8 if self.message.offers else 0
        widest = max(_WIDEST, _NARROWEST + buttons)  # so that many buttons leave the text room
        width = min(max(wanted + buttons, _NARROWEST), widest, parent.width() - 24)
        self._layout.invalidate()
        height = max(self._layout.totalHeightForWidth(width), self._layout.minimumSize().height())
        self.setGeometry(parent.width() - width - 3, parent.height() - height - 1, width, height)
