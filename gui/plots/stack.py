"""The canvas with the plots under it, kept on one x axis."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter

from core.plot.layers.aids import with_room_for_comb
from core.plot.layers.legend import ROW
from core.plot.layers.strips import STRIPS, strips_by_need, wanted_strips
from core.plot.view.framing import bounds, framed, still_serves, suits_equal_scale, with_backdrop
from core.plot.view.viewport import Range, padded
from gui.plots.canvas import Canvas
from gui.plots.plot import Plot
from gui.plots.residuals import ResidualPlot
from gui.plots.strip import StripPlot
from gui.state.editor import Change, Editor

_LEAST_CANVAS, _LEAST_STRIP = 200, 72  # pixels
_T_AXIS = 20  # the pixels that the last strip of a path needs for its own axis
_CANVAS_SHARE = 6  # its height, in heights of a strip
_USUAL_STRIPS = 2, 3  # so many are shown unasked, as the window is small or large
_AXIS_STEP = 16  # the left axis grows by so many pixels at once, and so keeps still in a pan


class PlotStack(QSplitter):
    def __init__(self, editor: Editor) -> None:
        super().__init__(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        self._editor = editor
        self.canvas = Canvas(editor)
        self._strips: dict[str, StripPlot] = {}  # each is made when it is first wanted
        self._shown: list[StripPlot] = []
        self._scales: tuple[object, ...] = ()  # what the view was last fitted for
        self._fitted: tuple[Range, Range] | None = None  # the view, as it was last fitted
        self._linking = False
        self._axis_width = 0
        self.addWidget(self.canvas)
        self.canvas.box.sigRangeChanged.connect(self._range_changed)
        editor.frame.connect(self._refresh)
        editor.loaded.connect(self.start_afresh)
        editor.wants_fit.connect(self.fit)
        editor.travelled.connect(self._fit_if_lost)
        editor.wants_seen.connect(self._fit_if_unseen)

    @property
    def plots(self) -> list[Plot]:
        return [self.canvas, *self._shown]

    def start_afresh(self) -> None:
        self._scales = ()
        self._refresh(Change.ALL)

    def share_height(self) -> None:
        t_axis = _T_AXIS * (self._linked(self.canvas) != self.plots)
        room, count = self.height() - t_axis, len(self._shown)
        low = max(round(room / (_CANVAS_SHARE + count)), _LEAST_STRIP)
        heights: dict[object, int] = dict.fromkeys(self._shown[-1:], low + t_axis)
        heights[self.canvas] = max(room - count * low, _LEAST_CANVAS)
        self.setSizes([heights.get(self.widget(i), low) for i in range(self.count())])

    def show_ranges(self, x: Range | None, y: Range | None) -> None:
        """Shows just these. With both given, the axes no longer have one scale."""
        self._arrange()  # a change of scale would fit the view afterwards
        if x and y:
            self._editor.show(equal_scale=False)
            self.canvas.box.setAspectLocked(False)
        if x or y:
            self.canvas.show_range(x, y)

    def fit(self) -> None:
        """Brings every visible curve into view."""
        editor = self._editor
        if editor.dragging:
            return
        x, (low, high) = with_backdrop(editor.document, *framed(editor.scene, 0.05, 0.06))
        self.canvas.show_range(x, (low, padded(low, high, 0.07)[1]))  # with room for the legend
        view = with_room_for_comb(editor.plot, self.canvas.port(), editor.display.equal_scale, ROW)
        self.canvas.show_range(*view.ranges)
        self._follow_parameter()
        self._fit_strips()
        self._fitted = self.canvas.port().ranges

    def zoom(self, factor: float) -> None:
        """Zooms about the selected node, or else the middle."""
        view, editor = self.canvas.port(), self._editor
        about = complex(view.left + view.width / 2, view.top + view.height / 2)
        if len(editor.selection) == 1:
            about = complex(view.pixel(*(v[editor.selection[0]] for v in editor.scene.nodes())))
        if not editor.dragging:
            self.canvas.zoom(about, factor, factor)

    def reveal(self, node: int) -> None:
        """Pans to a node that is out of view."""
        view = self.canvas.port()
        x, y = (float(values[node]) for values in self._editor.scene.nodes())
        dx = 0 if view.x0 <= x <= view.x1 else x - (view.x0 + view.x1) / 2
        dy = 0 if view.y0 <= y <= view.y1 else y - (view.y0 + view.y1) / 2
        if dx or dy:
            self.canvas.show_range((view.x0 + dx, view.x1 + dx), (view.y0 + dy, view.y1 + dy))

    def _fit_if_lost(self, before: tuple[Range, Range]) -> None:
        if not still_serves(self.canvas.port(), before, bounds(self._editor.scene)):
            self.fit()

    def _fit_if_unseen(self) -> None:
        """A view that the user has not moved since it was fitted goes on fitting the curve."""
        editor, view = self._editor, self.canvas.port()
        places = (values[editor.selection] for values in editor.scene.nodes())
        if view.ranges == self._fitted or not view.shows(view.pixel(*places)).all():
            self.fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.share_height()
        self._editor.notify(Change.DISPLAY)

    def _refresh(self, change: Change) -> None:
        if not self._editor.dragging and change & (Change.DOCUMENT | Change.DISPLAY):
            self._arrange()
        for plot in self.plots:
            plot.redraw()

    def _arrange(self) -> None:
        self._choose_strips()
        self._caption_axes()
        if self._set_scales():
            self.fit()
        else:
            self._follow_parameter()
            self._fit_strips()

    def _set_scales(self) -> bool:
        """Locks or frees the canvas's aspect. Says whether its present range has lost its sense."""
        editor, document = self._editor, self._editor.document
        scales = editor.plot.plotter, *document.logs
        changed, self._scales = scales != self._scales, scales
        if changed:
            editor.show(equal_scale=suits_equal_scale(editor.scene))
        freed = self.canvas.box.state["aspectLocked"] and not editor.display.equal_scale
        self.canvas.box.setAspectLocked(editor.display.equal_scale)
        return changed or freed

    def _caption_axes(self) -> None:
        """The canvas has the x axis. The strips under a path share one of their own, for t."""
        document = self._editor.document
        x, y = document.x_axis, document.y_axis
        self.canvas.x_axis.describe(x.label(""), x.scale)
        self.canvas.y_axis.describe(y.label(""), y.scale)
        for strip in self._shown:
            strip.name_itself()
            strip.x_axis.describe("", document.parameter_axis.scale)
            numbered = strip is self._shown[-1] and strip.variable != self.canvas.variable
            if strip.x_axis.style["showValues"] != numbered:
                strip.x_axis.setStyle(showValues=numbered)

    def _wanted_strips(self) -> list[str]:
        """Those that are most needed and leave the canvas its room, and any that were asked for."""
        plot, display = self._editor.plot, self._editor.display
        window, (few, many) = self.window(), _USUAL_STRIPS
        third = window.width() * window.height() / 3 / max(self.width(), 1)  # as a height
        count = min(max(int((self.height() - third) / (1.3 * _LEAST_STRIP)), few), many)
        if (backdrop := self._editor.document.backdrop) and backdrop.visible:
            count = 0  # the picture gets the room, and keeps still as tracing starts and stops
        wanted = {*strips_by_need(plot)[:count], *display.added_plots} - display.hidden_plots
        names = [name for name in wanted_strips(plot, (1, 2, 3)) if name in wanted]
        room = max(self.height() - _LEAST_CANVAS, 0) // _LEAST_STRIP
        return names[:room] if self.isVisible() else names

    def _choose_strips(self) -> None:
        wanted = self._wanted_strips()
        if wanted == [strip.objectName() for strip in self._shown]:
            return
        for name in wanted:
            if name not in self._strips:
                kind = ResidualPlot if name == "residuals" else StripPlot
                strip = self._strips[name] = kind(self._editor, name)
                strip.y_axis.setWidth(self._axis_width)
                strip.box.sigXRangeChanged.connect(self._range_changed)
                self.insertWidget(
                    1 + [key for key in STRIPS if key in self._strips].index(name), strip
                )
        self._shown = [self._strips[name] for name in wanted]
        for strip in self._strips.values():
            strip.setVisible(strip in self._shown)
        self.share_height()

    def _follow_parameter(self) -> None:
        """Puts the strips on the canvas's x, or for a path, on the whole of its t."""
        editor, (low, high) = self._editor, self.canvas.box.viewRange()[0]
        if across := editor.plot.plotter.parameter_range(editor.live, (low, high), 0.01):
            self._link(across, self._shown)

    def _range_changed(self, box: Any, *_: object) -> None:
        if self._linking:
            return
        for source in self.plots:
            if source.box is box:
                self._link(tuple(box.viewRange()[0]), self._linked(source))
        self._fit_strips()

    def _linked(self, source: Plot) -> list[Plot]:
        """The plots over the same variable as this one, which is among them."""
        return [plot for plot in self.plots if plot.variable == source.variable]

    def _link(self, across: tuple[float, ...], plots: list[Plot] | list[StripPlot]) -> None:
        self._linking = True
        for plot in plots:
            if tuple(plot.box.viewRange()[0]) != across:
                plot.show_range((across[0], across[1]), None)
        self._linking = False

    def _fit_strips(self) -> None:
        for strip in self._shown:
            strip.fit_height()
        metrics, needed = self.fontMetrics(), 0
        for plot in self.plots:
            view = plot.port()
            labels = [tick.label for tick in plot.y_axis.ticks(view.y0, view.y1, view.height)]
            caption = metrics.height() + 4 if plot.y_axis.labelText else 0
            needed = max(
                needed, caption + metrics.horizontalAdvance(max(labels, key=len, default=""))
            )
        needed = max(int(np.ceil((needed + 10) / _AXIS_STEP)) * _AXIS_STEP, 56)
        if not needed <= self._axis_width <= needed + _AXIS_STEP:
            self._axis_width = needed
            for plot in (self.canvas, *self._strips.values()):
                plot.y_axis.setWidth(needed)
