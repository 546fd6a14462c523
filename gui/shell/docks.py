"""The two side panels, Design and Results, and which panel stands where in them."""

from importlib import import_module
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QBoxLayout, QDockWidget, QMainWindow, QSizePolicy, QWidget

from core.document.overlays import is_comparing
from gui.panels.curves import CurvesPanel
from gui.panels.measures import MeasuresPanel
from gui.state.editor import Change, Editor
from gui.widgets.controls import close_button, column, heading, row
from gui.widgets.messages import MessagePlace
from gui.widgets.section import Deferred, Tabs, scrolling


class Page(NamedTuple):
    panels: str  # each as its module in `gui.panels` and its class, with spaces between them
    tip: str
    scrolls: bool = True  # if not, it is a table or a page that scrolls by itself


DESIGN = {
    "Shape": Page("shape.ShapePanel node.NodePanel", "The curve's kind and ends, and its nodes'"),
    "Limits": Page("limits.LimitsPanel", "Bounds that the curve must keep"),
    "Fit": Page("fit.FitPanel", "Follow many points with a smooth curve of few nodes"),
    "Picture": Page("backdrop.BackdropPanel", "The picture behind the curves, and tracing it"),
}
RESULTS = {
    "Nodes": Page("nodes.NodesPanel", "The nodes, to read and to type", False),
    "Coefficients": Page("coefficients.CoefficientsPanel", "Each segment's formula", False),
    "Compare": Page("comparison.ComparisonPanel", "The end conditions side by side"),
    "Look up": Page("lookup.LookupPanel", "y for each x, x for each y, minima, maxima and areas"),
    "f(x)": Page("function.FunctionPanel", "How well the curve follows a function that you know"),
    "Working": Page("working.WorkingPanel", "How the curve is solved, step by step", False),
}
_DESIGN_WIDTH, _RESULTS_WIDTH, _WORKING_WIDTH = 244, 344, 640


class Docks(QObject):
    def __init__(self, window: QMainWindow, editor: Editor) -> None:
        super().__init__(window)
        self._window, self._editor = window, editor
        self.design_tabs = self._tabs("Design", "What to set of the curve", DESIGN)
        self.tabs = self._tabs("Results", "What to show of the curve", RESULTS)
        self.messages, self._measures = MessagePlace(editor), MeasuresPanel(editor)
        self.design = self._dock("Design", _DESIGN_WIDTH, CurvesPanel(editor), self.design_tabs)
        self.results = self._dock("Results", _RESULTS_WIDTH, self._measures, self.tabs)
        self._before_working: tuple[str, int] | None = None  # the tab, and the dock's width
        self._last_tab = ""
        self.tabs.currentChanged.connect(self._suit_tab)
        # Queued, since a dock also says so while the window is being destroyed.
        self.results.visibilityChanged.connect(
            self._place_messages, Qt.ConnectionType.QueuedConnection
        )
        editor.frame.connect(self._offer_picture)
        editor.wants_tab.connect(self.show_tab)
        self._offer_picture(Change.ALL)
        self.reset()

    def reset(self) -> None:
        """Puts the panels as they are at the first start."""
        area = Qt.DockWidgetArea
        self.tabs.turn_to("Coefficients")
        self.design_tabs.turn_to("Shape")
        self._window.addDockWidget(area.LeftDockWidgetArea, self.design)
        self._window.addDockWidget(area.RightDockWidgetArea, self.results)
        for dock, width in ((self.design, _DESIGN_WIDTH), (self.results, _RESULTS_WIDTH)):
            dock.show()
            self._resize(dock, width)
        self._place_messages()

    def show_tab(self, title: str) -> Tabs:
        """Brings a page of either panel forward, and gives the tabs that it is among."""
        dock, tabs = (
            (self.design, self.design_tabs) if title in DESIGN else (self.results, self.tabs)
        )
        dock.show()
        tabs.turn_to(title)
        return tabs

    @property
    def shows_working(self) -> bool:
        return self.tabs.current == "Working" and not self.results.isHidden()

    def show_working(self, shown: bool) -> None:
        if shown:
            self.show_tab("Working")
        elif self._before_working:
            self.tabs.turn_to(self._before_working[0])

    def suit_document(self) -> None:
        """Brings forward the pages that a newly opened document has a use for."""
        document, curve = self._editor.document, self._editor.curve
        design = {"Picture": document.backdrop, "Limits": curve.limits, "Fit": curve.fit.data}
        results = {
            "Working": self.shows_working,
            "f(x)": curve.graph.function,
            "Compare": is_comparing(document),
            "Look up": document.span,
        }
        self.design_tabs.turn_to(next((title for title in design if design[title]), "Shape"))
        self.tabs.turn_to(next((title for title in results if results[title]), "Nodes"))

    def _suit_tab(self) -> None:
        """The working needs a wide page. Its tab is there, and Results wide, while it is shown."""
        title = self.tabs.current
        if title == "Working" and not self._before_working:
            self._before_working = self._last_tab, self.results.width()
            wide = max(_WORKING_WIDTH, round(0.45 * self._window.width()))
            self._resize(self.results, max(wide, self.results.width()))
        elif title != "Working" and self._before_working:
            self._resize(self.results, self._before_working[1])
            self._before_working = None
        self._last_tab = title
        self.tabs.offer("Working", title == "Working")
        self._measures.keep_brief(title == "Working")

    def _offer_picture(self, change: Change) -> None:
        """The Picture tab is there while the document has one, and comes forward with it."""
        tabs = self.design_tabs
        if change & Change.DOCUMENT:
            has_picture = self._editor.document.backdrop is not None
            if has_picture and not tabs.isTabVisible(tabs.titles.index("Picture")):
                tabs.turn_to("Picture")
            tabs.offer("Picture", has_picture)

    def _place_messages(self) -> None:
        """Messages stand at the foot of Results, or while that is closed, under the plots."""
        holder = self._window.centralWidget() if self.results.isHidden() else self.results.widget()
        if holder and self.messages.parent() is not holder:
            layout = holder.layout()
            assert isinstance(layout, QBoxLayout)
            layout.addWidget(self.messages)

    def _resize(self, dock: QDockWidget, width: int) -> None:
        self._window.resizeDocks([dock], [width], Qt.Orientation.Horizontal)

    def _tabs(self, name: str, tip: str, pages: dict[str, Page]) -> Tabs:
        tabs = Tabs(name, tip)
        tabs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        for title, page in pages.items():
            content = Deferred(lambda page=page: self._made(page))  # type: ignore[misc]
            tabs.add(title, page.tip, scrolling(content) if page.scrolls else content)
        return tabs

    def _made(self, page: Page) -> QWidget:
        """A panel's module is imported when it is first shown, which keeps the start quick."""
        names = (panel.split(".") for panel in page.panels.split())
        panels = [
            getattr(import_module(f"gui.panels.{m}"), name)(self._editor) for m, name in names
        ]
        return column(QWidget(), *panels, *[None] * page.scrolls, gap=0)

    def _dock(self, title: str, width: int, top: QWidget, tabs: Tabs) -> QDockWidget:
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        features = QDockWidget.DockWidgetFeature
        dock.setFeatures(features.DockWidgetClosable | features.DockWidgetMovable)
        tip = f"Close this panel. View ▸ {title} Panel brings it back"
        close = close_button(f"Close {title}", tip, dock.hide)
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        bar = row(heading(title), None, close)
        bar.setContentsMargins(8, 0, 2, 0)
        dock.setTitleBarWidget(bar)
        content = column(QWidget(), top, tabs, gap=0)
        content.setMinimumWidth(width)
        dock.setWidget(content)
        return dock
