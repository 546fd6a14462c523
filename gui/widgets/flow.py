"""Controls that wrap onto further lines, where a panel is too narrow for them."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QPushButton, QWidget

from gui.widgets.controls import GAP, button


class Flow(QWidget):
    """Its visible children from left to right, on as many lines as they need."""

    def __init__(self, gap: int = GAP) -> None:
        super().__init__()
        self._gap = gap

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.arrange()

    def arrange(self) -> None:
        """Call this when the children have changed."""
        x = y = bottom = 0
        shown = [each for each in self.children() if isinstance(each, QWidget)]
        shown = [each for each in shown if not each.isHidden()]
        height = max((each.sizeHint().height() for each in shown), default=0)
        for each in shown:
            width = each.sizeHint().width()
            if x and x + width > self.width():
                x, y = 0, bottom + GAP
            each.setGeometry(x, y, width, height)
            x, bottom = x + width + self._gap, y + height
        self.setFixedHeight(bottom)
        self.setMinimumWidth(max((each.width() for each in shown), default=0))


class ButtonRow(Flow):
    """The buttons that go with a message. It takes no room while there are none."""

    def __init__(self, tip: str) -> None:
        super().__init__()
        self._tip = tip
        self._buttons: list[QPushButton] = []
        self.hide()

    def offer(self, acts: Mapping[str, Callable[[], object]]) -> None:
        """Shows a button for each text, in place of those that it had."""
        for old in self._buttons:
            old.hide()
            old.deleteLater()
        self._buttons = [button(text, self._tip, act) for text, act in acts.items()]
        for new in self._buttons:
            new.setParent(self)
            new.setAccessibleName(new.text())
            new.show()
        self.setVisible(bool(acts))
        self.arrange()
