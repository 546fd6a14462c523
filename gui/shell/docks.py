"""The three docks, and which panel stands where."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QProxyStyle,
    QStyle,
    QTabWidget,
    QWidget,
)

from gui.panels.measures import MeasuresPanel
from gui.state.editor import Change, Editor
from gui.widgets.controls import as_tooltip, column, described
from gui.widgets.section import Deferred, Section, scrolling

_SECTIONS = {  # title: its panel, and a tooltip
    "Curves": ("curves.CurvesPanel", "The curves in this document"),
    "Picture": ("backdrop.BackdropPanel", "The picture behind the curves"),
    "Shape": ("shape.ShapePanel", "The active curve's kind, method and ends"),
    "Node": ("node.NodePanel", "Corners and pinned slopes"),
    "Overlays": ("overlays.OverlaysPanel", "Other end conditions and methods, over this curve"),
    "Limits": ("limits.LimitsPanel", "Bounds that the curve must keep"),
}
_TABS = {
    "Nodes": ("nodes.NodesPanel", "The nodes, to read and to type"),
    "Coefficients": ("coefficients.CoefficientsPanel", "Each segment's cubic"),
    "Compare": ("comparison.ComparisonPanel", "The end conditions side by side"),
    "Fit": ("fit.FitPanel", "Fewer nodes for many points"),
    "f(x)": ("function.FunctionPanel", "The spline against a known function"),
    "Look up": ("lookup.LookupPanel", "y for each x, x for each y, minima and maxima, and areas"),
}
_UNFOLDED = ("Curves", "Picture", "Shape", "Node")
_SELF_SCROLLING = ("Nodes", "Coefficients")
_FINDINGS_LINES = 8  # of text, for the verdicts on limits, a note on what is broken, and its button
_WIDTHS = 250, 384
_Area = Qt.DockWidgetArea


class _CloseTabs(QProxyStyle):
    """Less padding on each tab than the style's own, so that all show in the narrowest dock."""

    def pixelMetric(self, metric: QStyle.PixelMetric, *rest: Any) -> int:  # type: ignore[override]
        is_padding = metric == QStyle.PixelMetric.PM_TabBarTabHSpace
        return 12 if is_padding else super().pixelMetric(metric, *rest)


class Docks:
    def __init__(self, window: QMainWindow, editor: Editor) -> None:
        self._window, self._editor = window, editor
        self.sections = {
            title: Section(title, tip, self._maker(panel))
            for title, (panel, tip) in _SECTIONS.items()
        }
        self.tabs = QTabWidget(documentMode=True)
        style = _CloseTabs(window.style().name())
        style.setParent(self.tabs.tabBar())
        self.tabs.tabBar().setStyle(style)
        described(self.tabs.tabBar(), "Results", "What to show of the curve")
        for title, (panel, tip) in _TABS.items():
            page = Deferred(self._maker(panel), after=self.tabs.tabBar())
            index = self.tabs.addTab(page if title in _SELF_SCROLLING else scrolling(page), title)
            self.tabs.setTabToolTip(index, as_tooltip(tip))
        # Limits grows as they are typed, and to scroll then would move it from under the pointer.
        self._room = QWidget()
        self._room.setFixedHeight(_FINDINGS_LINES * window.fontMetrics().height())
        self.sections["Limits"].unfolded.connect(self._room.setVisible)
        design = column(QWidget(), *self.sections.values(), self._room, None, gap=0)
        self._design = scrolling(design)
        self.design = self._dock("Design", self._design, _WIDTHS[0] - 4)
        results = column(QWidget(), MeasuresPanel(editor), self.tabs, gap=0)
        self.results = self._dock("Results", results, _WIDTHS[1] - 20)
        self.working = self._dock(
            "Working", Deferred(self._maker("working.WorkingPanel"), after=self.tabs.tabBar()), 500
        )
        for section in self.sections.values():
            section.header.clicked.connect(
                lambda _=False, section=section: self._scroll_to(section)
            )
        window.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        editor.frame.connect(self._show_what_applies)
        editor.wants_tab.connect(self.show_tab)
        editor.wants_section.connect(self.show_section)
        self._show_what_applies(Change.ALL)
        self.reset()

    def reset(self) -> None:
        window = self._window
        for dock, area in (
            (self.design, _Area.LeftDockWidgetArea),
            (self.results, _Area.RightDockWidgetArea),
            (self.working, _Area.BottomDockWidgetArea),
        ):
            window.addDockWidget(area, dock)
            dock.setVisible(dock is not self.working)
        window.resizeDocks([self.design, self.results], list(_WIDTHS), Qt.Orientation.Horizontal)
        for title, section in self.sections.items():
            section.unfold(title in _UNFOLDED)
        self.tabs.setCurrentIndex(0)

    def show_tab(self, title: str) -> None:
        self.results.show()
        self.tabs.setCurrentIndex(list(_TABS).index(title))

    def show_section(self, title: str) -> None:
        self.design.show()
        self.sections[title].unfold()
        self._scroll_to(self.sections[title])

    def _show_what_applies(self, change: Change) -> None:
        if change & Change.DOCUMENT:
            self.sections["Picture"].setVisible(self._editor.document.backdrop is not None)

    def _scroll_to(self, section: Section) -> None:
        """Scrolls a section into view, once the layout has made room for it."""

        def scroll() -> None:
            for _ in range(4):  # each level of layouts asks the next one up
                QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            grows = section is self.sections["Limits"] and self._room.isVisible()
            for y in (section.geometry().bottom() + grows * self._room.height(), section.y()):
                self._design.ensureVisible(0, y, 0, 0)

        QTimer.singleShot(30, section, scroll)

    def show_working(self, shown: bool) -> None:
        self.working.setVisible(shown)
        if shown:
            height = round(0.4 * self._window.height())
            self._window.resizeDocks([self.working], [height], Qt.Orientation.Vertical)

    def suit_document(self) -> None:
        """Brings forward the panels that a newly opened document has a use for."""
        document, curve = self._editor.document, self._editor.curve
        for title, used in (
            ("Overlays", set(document.overlays) - {"ordinary"}),
            ("Limits", curve.limits),
        ):
            self.sections[title].unfold(bool(used))
        if curve.limits:
            self._scroll_to(self.sections["Limits"])
        uses = {
            "f(x)": curve.graph.function,
            "Compare": document.overlays,
            "Fit": curve.fit.data,
            "Look up": document.span,
        }
        if wanted := [title for title, used in uses.items() if used]:
            self.show_tab(wanted[0])
        elif self.tabs.tabText(self.tabs.currentIndex()) in ("f(x)", "Compare"):
            self.tabs.setCurrentIndex(0)

    def _maker(self, panel: str) -> Callable[[], QWidget]:
        """A panel's module is imported when it is first shown, which keeps the start quick."""
        module, name = panel.split(".")
        return lambda: getattr(import_module(f"gui.panels.{module}"), name)(self._editor)

    def _dock(self, title: str, content: QWidget, least_width: int) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        features = QDockWidget.DockWidgetFeature
        dock.setFeatures(features.DockWidgetClosable | features.DockWidgetMovable)
        content.setMinimumWidth(least_width)
        dock.setWidget(content)
        return dock
