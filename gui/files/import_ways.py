"""The likeliest ways to read a table, as small plots to choose among."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QAbstractButton, QDialog, QGridLayout, QMenu, QVBoxLayout, QWidget

from core.arrays import Floats
from core.document.curve import Curve
from core.importing.tables.options import ImportOptions
from core.importing.tables.survey import Way, survey
from gui.state.editor import Editor
from gui.widgets.controls import Note, button, described, row
from gui.widgets.theme import inks, mixed

_Align, _Key = Qt.AlignmentFlag, Qt.Key
_ASKED, _OFFERED, _IN_A_ROW = 4, 12, 4  # plots
_MOST_CURVES, _MOST_POINTS, _FEW_POINTS = 12, 2400, 60  # that a plot draws
_STEPS = {_Key.Key_Left: -1, _Key.Key_Right: 1, _Key.Key_Up: -_IN_A_ROW, _Key.Key_Down: _IN_A_ROW}


def offer_ways(
    editor: Editor,
    window: QWidget,
    source: Path | str,
    options: ImportOptions,
    shown: ImportOptions | None,
    take: Callable[[Way, bool], object],
    choose_how: Callable[[], object],
) -> None:
    """Asks among the best few. With the options of the way that is `shown`, it offers more.

    `take` is given the chosen way, and whether that is the one that is open already.
    """
    with editor.reporting():
        count = _ASKED if shown is None else _OFFERED
        ways = editor.tasks.run("Reading", partial(survey, source, options, count)).ways
        ways = ways if shown is None else _in_order(ways)
        now = 0 if shown in (None, options) else _place_of(shown or options, ways)
        name = source.name if isinstance(source, Path) else "The pasted table"
        text = "can be read in several ways" if shown is None else "holds several curves"
        order = f" Those against {ways[0].words[1]} come first." * (shown is not None)
        question = f"{name} {text}. Click the one that you want.{order}"
        dialog = WaysDialog(question, ways, now or 0, window)
        dialog.accepted.connect(
            lambda: take(dialog.way, now is not None and dialog.way is ways[now])
        )
        dialog.finished.connect(lambda result: result == dialog.MORE and choose_how())
        dialog.open()


def _in_order(ways: list[Way]) -> list[Way]:
    """The best way, and the others with its x. The rest follow by x and y, straight lines last."""

    def place(way: Way) -> tuple[object, ...]:
        if way.words[1] == ways[0].words[1]:
            return (0,)
        with np.errstate(all="ignore"):
            x, y = (v - v.mean() for v in way.document.splined(way.document.curve.points_to_fit))
            is_straight = (x @ y) ** 2 > 0.999 * (x @ x) * (y @ y)
        return 1, is_straight, *(text.zfill(9) for text in (way.options.x or "z", *way.options.y))

    return sorted(ways, key=place)


def _place_of(options: ImportOptions, ways: list[Way]) -> int | None:
    def key(each: ImportOptions) -> object:
        return each.x, each.y, each.group, each.sheet, each.points_in, each.replicates, each.curve

    return next((i for i, way in enumerate(ways) if key(way.options) == key(options)), None)


class WaysDialog(QDialog):
    """A click takes a plot. The arrow keys move the choice, and Enter takes it."""

    MORE = 2  # the result that asks for the import dialog

    def __init__(self, question: str, ways: list[Way], chosen: int, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Which Curve?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.chosen, self.plots = chosen, [WayPlot(way) for way in ways]
        grid, layout = QGridLayout(), QVBoxLayout(self)
        for i, plot in enumerate(self.plots):
            grid.addWidget(plot, *divmod(i, _IN_A_ROW))
            plot.clicked.connect(partial(self._take, i))
        tip = "Choose the columns, the rows and the rest in the table itself"
        more = button("Import Options…", tip, lambda: self.done(self.MORE))
        take = button("Open", "Open the curve that is outlined", self.accept)
        take.setDefault(True)
        tip = "Open only one of the curves in the plot that is outlined"
        self._one = button("Open One Curve…", tip, self._offer_curves)
        close = button("Close", "Keep what is open", self.reject)
        layout.addWidget(Note(question, faint=False))
        layout.addLayout(grid, 1)
        layout.addWidget(row(more, None, self._one, take, close))
        self.resize(self.sizeHint().boundedTo(parent.window().size() * 0.94))
        self._choose(chosen)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _STEPS.get(_Key(event.key()))
        if step is None:
            super().keyPressEvent(event)
        elif 0 <= self.chosen + step < len(self.plots):
            self._choose(self.chosen + step)

    def _choose(self, index: int) -> None:
        self.chosen, self.way = index, self.plots[index].way
        self._one.setVisible(len(self.way.document.curves) > 1)
        for i, plot in enumerate(self.plots):
            plot.is_chosen = i == index
            plot.setFocusPolicy(Qt.FocusPolicy.TabFocus if i == index else Qt.FocusPolicy.NoFocus)
            plot.update()
        self.plots[index].setFocus()

    def _take(self, index: int) -> None:
        self._choose(index)
        self.accept()

    def _offer_curves(self) -> None:
        menu = QMenu(self)
        for i, curve in enumerate(self.way.document.curves):
            wanted = str(i + 1) if curve.name.isdigit() else curve.name  # a number is a place
            menu.addAction(curve.name.replace("&", "&&"), partial(self._take_curve, wanted))
        menu.popup(self._one.mapToGlobal(self._one.rect().bottomLeft()))

    def _take_curve(self, name: str) -> None:
        self.way = self.way._replace(options=replace(self.way.options, curve=name))
        self.accept()


class WayPlot(QAbstractButton):
    """The points of one way, with the names and the ranges of its axes."""

    def __init__(self, way: Way) -> None:
        super().__init__()
        described(self, way.about, way.about)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setMinimumSize(170, 150)
        self.way, self.is_chosen = way, False
        curves = way.document.curves[:_MOST_CURVES]
        self._lines = [(curve.colour, self._points(curve, len(curves))) for curve in curves]
        every = np.hstack([points for _, points in self._lines])
        self._low, self._high = every.min(axis=1), every.max(axis=1)

    def sizeHint(self) -> QSize:
        return QSize(270, 230)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS:
            event.ignore()  # the dialog moves the choice, where a button would move the focus
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        ink, lit = inks(self.palette()), self.palette().highlight().color()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setBrush(mixed(ink.paper, lit, 0.1) if self.underMouse() else ink.paper)
            painter.setPen(QPen(lit, 3) if self.is_chosen else QPen(ink.rule, 1))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5), 5, 5)
            area = self._paint_words(painter, QRectF(self.rect()).adjusted(10, 6, -10, -6))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(ink.rule)
            painter.drawRect(area)
            self._paint_points(painter, area.adjusted(4, 4, -4, -4))

    def _paint_words(self, painter: QPainter, box: QRectF) -> QRectF:
        """Gives the room that is left for the points."""
        ink, metrics = inks(self.palette()), self.fontMetrics()
        (y_name, x_name, *remarks), line = self.way.words, metrics.height()
        x_ends, y_ends = (
            [axis.short_text(axis.true(ends[k]), 3)[:10] for ends in (self._low, self._high)]
            for k, axis in enumerate(self.way.document.axes.values())
        )
        margin = max(map(metrics.horizontalAdvance, y_ends)) + 5
        area = box.adjusted(margin, line + 3, 0, -line * (2 + bool(remarks)) - 2)

        def write(text: str, within: QRectF, top: float, side: Qt.AlignmentFlag) -> None:
            shown = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, int(within.width()))
            painter.drawText(QRectF(within.left(), top, within.width(), line), side, shown)

        painter.setPen(ink.text)
        write(y_name, box, box.top(), _Align.AlignLeft)
        write(x_name, area, area.bottom() + line + 1, _Align.AlignHCenter)
        painter.setPen(ink.faint)
        write(", ".join(remarks), box, box.bottom() - line, _Align.AlignHCenter)
        beside = QRectF(box.left(), 0, margin - 4, 0)
        write(y_ends[0], beside, area.bottom() - line, _Align.AlignRight)
        write(y_ends[1], beside, area.top(), _Align.AlignRight)
        write(x_ends[0], area, area.bottom() + 1, _Align.AlignLeft)
        write(x_ends[1], area, area.bottom() + 1, _Align.AlignRight)
        return area

    def _paint_points(self, painter: QPainter, area: QRectF) -> None:
        middle, half = self._low / 2 + self._high / 2, self._high / 2 - self._low / 2
        reach, centre = np.array([area.width(), -area.height()]) / 2, area.center()
        for colour, points in self._lines:
            pixels = (points.T - middle) / np.where(half > 0, half, 1) * reach
            line = QPolygonF([centre + QPointF(*pixel) for pixel in pixels.tolist()])
            painter.setPen(QPen(QColor(colour), 1.6 if len(pixels) < _MOST_POINTS / 2 else 1))
            painter.drawPolyline(line)
            if len(pixels) <= _FEW_POINTS:
                painter.setPen(QPen(QColor(colour), 4, c=Qt.PenCapStyle.RoundCap))
                painter.drawPoints(line)

    def _points(self, curve: Curve, sharing: int) -> Floats:
        """The x and the y to draw. Of many, each stretch keeps its lowest and its highest."""
        points = np.array(self.way.document.splined(curve.points_to_fit))
        size = 2 * sharing * points.shape[1] // _MOST_POINTS
        if size < 2:
            return points
        stretches = points[1, : points.shape[1] // size * size].reshape(-1, size)
        extremes = np.array([stretches.argmin(axis=1), stretches.argmax(axis=1)])
        return points[
            :, np.union1d(extremes + size * np.arange(len(stretches)), [0, len(points.T) - 1])
        ]
