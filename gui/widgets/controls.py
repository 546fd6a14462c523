"""Controls that each have a name and a tooltip, and signal only what the user did."""

import html
import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QIcon,
    QKeyEvent,
    QPainter,
    QPalette,
    QPen,
    QPixmap,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCheckBox,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.colours import BROKEN_LIMIT
from core.numerals import readable
from gui.widgets.theme import mixed
from gui.widgets.wording import native_keys

W = TypeVar("W", bound=QWidget)

_NO_LIMIT = 2**24 - 1  # the largest size that Qt gives a widget
_UNIT = re.compile(r"(?<![^\s(“])[−\d.e]*\d(?: ?[^\s\d/]{1,8}/\S{1,10}| (?:°[CF]|deg|[mnµ]m)\b)")
_UNBROKEN = str.maketrans({" ": "\xa0", "/": "/\u2060"})
GAP = 4  # pixels between controls


def as_tooltip(text: str) -> str:
    """Qt would take some plain text for markup, so it is escaped. This also makes it wrap."""
    return f"<qt>{html.escape(text)}</qt>"


def described(widget: W, name: str, tip: str) -> W:
    widget.setAccessibleName(name)
    widget.setToolTip(as_tooltip(native_keys(tip)))
    return widget


def show_numbers_quickly(widget: QWidget) -> None:
    """Digits need no kerning and no shaping, which take a third of the time to draw them."""
    font = widget.font()
    font.setKerning(False)
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)
    widget.setFont(font)


class Choice(QComboBox):
    """One key of a table of titles, or of rows that have a `title` and perhaps a `meaning`."""

    chosen = Signal(str)

    def __init__(
        self,
        name: str,
        tip: str,
        table: Mapping[str, Any],
        meanings: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__()
        described(self, name, tip)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.offer({key: row if isinstance(row, str) else row.title for key, row in table.items()})
        for i, (key, row) in enumerate(table.items()):
            if meaning := meanings[key] if meanings else getattr(row, "meaning", ""):
                self.setItemData(i, as_tooltip(meaning), Qt.ItemDataRole.ToolTipRole)
        self.activated.connect(self._announce)

    @property
    def key(self) -> str:
        return self.currentData() or ""

    def show_key(self, key: str) -> None:
        self.setCurrentIndex(max(self.findData(key), 0))

    def offer(self, titles: Mapping[str, str]) -> None:
        """Takes other choices, and keeps the present one if it is among them."""
        key = self.key
        self.clear()
        for value, title in titles.items():
            self.addItem(title, value)
        self.show_key(key)

    def showPopup(self) -> None:
        # Qt would fill the list with the menus' window colour, which the dark theme has for edges.
        behind = QPalette()
        behind.setColor(QPalette.ColorRole.Window, self.palette().window().color())
        self.view().setPalette(behind)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 36)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a panel must not edit the curve

    def _announce(self) -> None:
        self.chosen.emit(self.key)


class Field(QLineEdit):
    """A line of text that is entered with Return, or by leaving it.

    A long number is shown rounded, and stays exact unless it is edited.
    """

    entered = Signal(str)

    def __init__(self, name: str, tip: str, hint: str = "") -> None:
        super().__init__(placeholderText=hint)
        described(self, name, tip)
        self.setMinimumWidth(40)
        self._exact: list[str] = []  # the parts between semicolons, as they were given
        self.textEdited.connect(self._note_typing)
        self.editingFinished.connect(self._announce)

    def show_text(self, text: str) -> None:
        """Leaves alone what the user is in the middle of typing."""
        if not (self.isModified() and self.hasFocus()):
            self._exact = text.split("; ")
            if (shown := "; ".join(map(readable, self._exact))) != self.text():
                self.setText(shown)
                self.setCursorPosition(0)

    def entry(self) -> str:
        """The text, with the exact value of each number that has not been edited."""
        parts = self.text().strip().split("; ")
        if len(parts) == len(self._exact):
            pairs = zip(parts, self._exact, strict=True)
            parts = [exact if part == readable(exact) else part for part, exact in pairs]
        return "; ".join(parts)

    def _note_typing(self, text: str) -> None:
        """A number that has been changed is the user's own, even if it comes to look the same."""
        parts = text.split("; ")
        self._exact = [e if readable(e) in parts else "" for e in self._exact]

    def clear(self) -> None:
        self.setText("")  # Qt's own would count as typing

    def event(self, event: QEvent) -> bool:
        """The window keeps its shortcuts: X11's Emacs keys, and Undo once the text is entered."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            if control and event.key() in map(ord, "DEK" if self.isModified() else "DEKYZ"):
                return False
        return super().event(event)

    def _announce(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.entered.emit(self.entry())


def finish_typing(window: QWidget) -> None:
    """Enters what is half typed in a field or a cell, so that a command sees it."""
    typed = window.focusWidget()
    if isinstance(typed, Field):
        typed.editingFinished.emit()
    elif isinstance(typed, QLineEdit):
        typed.clearFocus()


class Note(QLabel):
    """Plain text that wraps, and takes no room while there is none."""

    def __init__(self, text: str = "", faint: bool = True) -> None:
        super().__init__(wordWrap=True)
        self.setText(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setMinimumWidth(40)
        if faint:
            font = self.font()
            font.setPointSizeF(font.pointSizeF() * 0.92)
            self.setFont(font)
        if not text:
            self.hide()

    def setText(self, text: str) -> None:
        """A number and a unit such as mm/s stay on one line."""
        super().setText(_UNIT.sub(lambda unit: unit[0].translate(_UNBROKEN), text))

    def text(self) -> str:
        return super().text().translate({0xA0: " ", 0x2060: None})

    def show_text(self, text: str, selectable: bool = True) -> None:
        """Text that cannot be selected is far quicker to change, as in a drag."""
        flag = Qt.TextInteractionFlag
        self.setTextInteractionFlags(
            flag.TextSelectableByMouse if selectable else flag.NoTextInteraction
        )
        self.setText(text)
        self.setVisible(bool(text))

    def show_warning(self, text: str) -> None:
        """In red."""
        palette = QPalette()
        red = mixed(QApplication.palette().text().color(), BROKEN_LIMIT, 0.8)
        palette.setColor(QPalette.ColorRole.WindowText, red)
        self.setPalette(palette)
        self.show_text(text)

    def show_steadily(self, text: str, dragging: bool, selectable: bool = True) -> None:
        """In a drag it keeps its size, since to lay the panel out again would take a frame."""
        if dragging and text == self.text():
            return
        if dragging:
            self.setFixedSize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        else:
            self.setMinimumSize(40, 0)
            self.setMaximumSize(_NO_LIMIT, _NO_LIMIT)
        self.show_text(text, selectable and not dragging)


def button(text: str, tip: str, act: Callable[[], object]) -> QPushButton:
    result = described(QPushButton(text, autoDefault=False), text.rstrip("…"), tip)
    result.clicked.connect(lambda: act())
    return result


def small_button(text: str, name: str, tip: str, act: Callable[[], object]) -> QToolButton:
    result = described(QToolButton(), name, tip)
    result.setText(text)
    result.clicked.connect(lambda: act())
    return result


def close_button(name: str, tip: str, act: Callable[[], object]) -> QToolButton:
    """A cross in the colour of the text, since the style's own is lost in a dark theme."""
    result = small_button("✕", name, tip, act)
    result.setAutoRaise(True)
    return result


def latching(result: QAbstractButton) -> None:
    """Makes a button stay down, and lit: in a dark theme the style's own shading does not show."""
    lit = ":checked { background: palette(highlight); color: palette(highlighted-text) }"
    result.setCheckable(True)
    # Only while it is down, since a widget with a style sheet misses a change of theme.
    result.toggled.connect(lambda down: result.setStyleSheet(lit if down else ""))


def tick_box(text: str, tip: str, act: Callable[[bool], object]) -> QCheckBox:
    result = described(QCheckBox(text), text, tip)
    result.clicked.connect(lambda: act(result.isChecked()))
    return result


def row(*parts: QWidget | str | None) -> QWidget:
    """Widgets side by side. Text becomes a label, and None takes up the slack."""
    holder = QWidget()
    layout = QHBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(GAP)
    for part, following in zip(parts, (*parts[1:], None), strict=True):
        if part is None:
            layout.addStretch()
        elif isinstance(part, str):
            layout.addWidget(label := QLabel(part, textFormat=Qt.TextFormat.PlainText))
            if isinstance(following, QWidget):
                label.setBuddy(following)
        else:
            layout.addWidget(part)
    return holder


def heading(text: str) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    return label


def column(holder: W, *parts: QWidget | None, gap: int = GAP) -> W:
    """Lays widgets out in the holder from the top down. None takes up the slack."""
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(gap, gap, gap, gap)
    layout.setSpacing(gap)
    for part in parts:
        layout.addStretch() if part is None else layout.addWidget(part)
    return holder


def form(parent: QWidget | None = None) -> QFormLayout:
    layout = QFormLayout(parent)
    layout.setContentsMargins(8, 4, 8, 6)
    layout.setVerticalSpacing(5)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


def swatch(colour: str) -> QIcon:
    pixmap = QPixmap(32, 32)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor("white"), 2))  # or it is lost on a selected row
        painter.setBrush(QColor(colour))
        painter.drawEllipse(4, 4, 24, 24)
    result = QIcon(pixmap)
    result.addPixmap(pixmap, QIcon.Mode.Selected)  # or Qt would tint it
    return result
