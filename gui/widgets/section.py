"""Parts of a side panel that are built only when first shown: a fold, and a set of tabs."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QProxyStyle,
    QScrollArea,
    QSizePolicy,
    QStyle,
    QTabWidget,
    QWidget,
)

from gui.widgets.controls import as_tooltip, column, described, small_button


class Deferred(QWidget):
    """Stands in for a widget until that is first shown, which keeps the start quick."""

    def __init__(self, make: Callable[[], QWidget]) -> None:
        super().__init__()
        self._make: Callable[[], QWidget] | None = make

    def showEvent(self, event: QShowEvent) -> None:
        make, self._make = self._make, None
        if make is not None:
            column(self, content := make(), gap=0)
            content.show()


class Section(QWidget):
    """A heading that a click unfolds."""

    def __init__(self, title: str, tip: str, make: Callable[[], QWidget]) -> None:
        super().__init__()
        self.header = small_button(title, title, tip, self._toggle)
        self.header.setAutoRaise(True)
        self.header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.header.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        font = self.header.font()
        font.setBold(True)
        self.header.setFont(font)
        self.body = Deferred(make)
        column(self, self.header, self.body, gap=0)
        self.unfold(False)

    def unfold(self, unfolded: bool = True) -> None:
        self.body.setVisible(unfolded)
        self.header.setArrowType(Qt.ArrowType.DownArrow if unfolded else Qt.ArrowType.RightArrow)

    def _toggle(self) -> None:
        self.unfold(self.body.isHidden())
        QTimer.singleShot(0, self, self._scroll_into_view)

    def _scroll_into_view(self) -> None:
        for _ in range(6):  # each level of layouts asks the next one up for more room
            QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        area = self.parentWidget()
        while area is not None and not isinstance(area, QScrollArea):
            area = area.parentWidget()
        if area is not None and (content := area.widget()) is not None:
            for y in (self.height(), 0):  # its heading stays in view, if not all of it can be
                area.ensureVisible(0, self.mapTo(content, QPoint(0, y)).y(), 0, 0)


class _CloseTabs(QProxyStyle):
    """Less padding on each tab than the style's own, so that all show in the narrowest dock."""

    def pixelMetric(self, metric: QStyle.PixelMetric, *rest: Any) -> int:  # type: ignore[override]
        is_padding = metric == QStyle.PixelMetric.PM_TabBarTabHSpace
        return 14 if is_padding else super().pixelMetric(metric, *rest)


class Tabs(QTabWidget):
    """Pages that are known by their titles."""

    def __init__(self, name: str, tip: str) -> None:
        super().__init__(documentMode=True)
        self.titles: list[str] = []
        style = _CloseTabs(self.style().name())
        style.setParent(self.tabBar())
        self.tabBar().setStyle(style)
        described(self.tabBar(), name, tip)

    @property
    def current(self) -> str:
        return self.titles[self.currentIndex()]

    def add(self, title: str, tip: str, page: QWidget) -> None:
        self.titles.append(title)
        self.setTabToolTip(self.addTab(page, title), as_tooltip(tip))

    def offer(self, title: str, offered: bool) -> None:
        if self.isTabVisible(index := self.titles.index(title)) != offered:
            self.setTabVisible(index, offered)

    def turn_to(self, title: str) -> None:
        self.offer(title, True)
        self.setCurrentIndex(self.titles.index(title))


def scrolling(content: QWidget) -> QScrollArea:
    """The content, scrolled up and down but never sideways."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    return area
