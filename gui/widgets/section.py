"""A part of a side panel that folds away, and is built only when it is first opened."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QWidget

from gui.widgets.controls import column, small_button


class Deferred(QWidget):
    """Stands in for a widget until that is first shown, which keeps the start quick.

    Qt would put the late arrival last in the order of the Tab key. It goes `after` a given one.
    """

    def __init__(self, make: Callable[[], QWidget], after: QWidget) -> None:
        super().__init__()
        self._make: Callable[[], QWidget] | None = make
        self._after = after

    def showEvent(self, event: QShowEvent) -> None:
        make, self._make = self._make, None
        if make is None:
            return
        content = make()
        column(self, content, gap=0)
        content.show()
        for pair in pairwise([self._after, *_controls_in(content)]):
            QWidget.setTabOrder(*pair)


def focus_first_control(within: QWidget, otherwise: QWidget) -> None:
    usable = (
        control for control in _controls_in(within) if control.isVisible() and control.isEnabled()
    )
    next(usable, otherwise).setFocus(Qt.FocusReason.ShortcutFocusReason)


def _controls_in(widget: QObject) -> Iterator[QWidget]:
    for child in widget.children():
        if isinstance(child, QWidget) and child.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield child
        else:
            yield from _controls_in(child)


class Section(QWidget):
    unfolded = Signal(bool)

    def __init__(self, title: str, tip: str, make: Callable[[], QWidget]) -> None:
        super().__init__()
        self.header = small_button(title, title, tip, lambda: self.unfold(self.body.isHidden()))
        self.header.setAutoRaise(True)
        self.header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.header.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        font = self.header.font()
        font.setBold(True)
        self.header.setFont(font)
        self.body = Deferred(make, after=self.header)
        column(self, self.header, self.body, gap=0)
        self.unfold(False)

    def unfold(self, unfolded: bool = True) -> None:
        self.body.setVisible(unfolded)
        self.header.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)
        self.unfolded.emit(unfolded)


def scrolling(content: QWidget) -> QScrollArea:
    """The content, scrolled up and down but never sideways."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    return area
