"""A chart with a calibration's four marks to drag, and a magnifier for the chosen one."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.arrays import Complexes, paired
from core.document.backdrop import Affine, Backdrop
from core.importing.charts.marks import centred
from gui.widgets.controls import described
from gui.widgets.images import decoded, paint_chart, pixels_of

NAMES = ("x₁", "x₂", "y₁", "y₂")
COLOURS = ("#0b62b8", "#0b62b8", "#b34d00", "#b34d00")

# From each mark to its tag, clear of the numbers on the axes.
_TAGS = (16 - 40j, 16 - 40j, 42 - 17j, 42 - 17j)
_TAG_RADIUS = 11
_MARGIN = 12 + 12j
_SNAP = 5.0  # pixels on the screen
_ENLARGED = 6  # in the magnifier, times the size beside it
_ARROWS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -1j, Qt.Key.Key_Down: 1j}


def _point(z: complex) -> QPointF:
    return QPointF(z.real, z.imag)


def _cross(painter: QPainter, at: complex, inner: float, outer: float) -> None:
    ways = (1, 1j, -1, -1j)
    painter.drawLines([QLineF(_point(at + inner * w), _point(at + outer * w)) for w in ways])


class MarksView(QWidget):
    changed = Signal()  # a mark has moved, or another is chosen
    placed = Signal(int)  # the mouse has let go of this mark

    def __init__(self, backdrop: Backdrop) -> None:
        super().__init__()
        self.backdrop, self.marks, self.chosen = backdrop, list(backdrop.calibration.marks), 0
        self._pixels = pixels_of(decoded(backdrop.content))
        self._grip: complex | None = None  # from the pointer to the mark that it holds
        self._moved = False
        tip = (
            "Drag a mark. Or choose one with Space and move it with the arrow keys, faster "
            "with Shift"
        )
        described(self, "Marks", tip)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(360, 280)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def sizeHint(self) -> QSize:
        return QSize(900, 580)

    @property
    def place(self) -> Affine:
        """Takes the chart's pixels to the widget's."""
        size = complex(self.backdrop.width, self.backdrop.height)
        room = complex(self.width(), self.height()) - 2 * _MARGIN
        scale = min(room.real / size.real, room.imag / size.imag)
        return Affine(_MARGIN + (room - scale * size) / 2, scale, 1j * scale)

    @property
    def tags(self) -> Complexes:
        """Where each mark's name stands: beside it, and wholly inside the widget."""
        z, gap = self.place(np.array(self.marks)) + _TAGS, _TAG_RADIUS + 2
        return paired(z.real.clip(gap, self.width() - gap), z.imag.clip(gap, self.height() - gap))

    def choose(self, mark: int) -> None:
        self.chosen = mark
        self.update()
        self.changed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        places = self.place(np.array(self.marks)).tolist()
        with QPainter(self) as painter:
            paint_chart(painter, self.backdrop.content, self.place, QRectF(self.rect()))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for i, at in enumerate(places):
                colour, tag, held = QColor(COLOURS[i]), self.tags[i], i == self.chosen
                painter.setPen(QPen(colour, 1, Qt.PenStyle.DashLine))
                painter.drawLine(_point(at), _point((at + places[i ^ 1]) / 2))
                painter.setPen(QPen(colour, 1.5))
                painter.drawLine(_point(at + (tag - at) / 10), _point(tag))
                _cross(painter, at, 2, 6)
                painter.setBrush(colour if held else QColor("white"))
                painter.drawEllipse(_point(tag), _TAG_RADIUS, _TAG_RADIUS)
                painter.setPen(QColor("white") if held else colour)
                box = QRectF(_point(tag - 12 - 13j), _point(tag + 12 + 11j))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, NAMES[i])
            if self.hasFocus():
                painter.setPen(self.palette().highlight().color())
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Away from every mark, a press brings the chosen one there."""
        if event.button() != Qt.MouseButton.LeftButton:
            return
        at, places = complex(*event.position().toTuple()), self.place(np.array(self.marks))  # type: ignore[misc]
        away = np.minimum(np.abs(self.tags - at), np.abs(places - at))
        away[self.chosen] -= 0.5
        on_mark = away.min() <= _TAG_RADIUS + 2
        self.choose(int(away.argmin()) if on_mark else self.chosen)
        self._grip, self._moved = places[self.chosen] - at if on_mark else 0j, False
        if not on_mark:
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None:
            at = complex(event.position().x(), event.position().y()) + self._grip
            self._moved = True
            self._move_to(complex(self.place.inverse(np.array(at))))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip is None or event.button() != Qt.MouseButton.LeftButton:
            return
        self._grip = None
        if self._moved and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            reach = _SNAP / abs(self.place.across)
            self._move_to(centred(self._pixels, self.marks[self.chosen], reach))
        self.placed.emit(self.chosen)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _ARROWS:
            far = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self._move_to(self.marks[self.chosen] + _ARROWS[key] * (5 if far else 0.25))
        elif key == Qt.Key.Key_Space:
            self.choose((self.chosen + 1) % len(self.marks))
        else:
            event.ignore()

    def _move_to(self, z: complex) -> None:
        x, y = np.clip([z.real, z.imag], 0, [self.backdrop.width, self.backdrop.height])
        self.marks[self.chosen] = complex(x, y)
        self.choose(self.chosen)


class Magnifier(QWidget):
    def __init__(self, view: MarksView) -> None:
        super().__init__()
        self._view = view
        described(self, "Magnifier", "The picture round the chosen mark")
        self.setMinimumSize(150, 200)
        view.changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        view, middle = self._view, complex(self.width(), self.height()) / 2
        scale = max(_ENLARGED * abs(view.place.across), 2)
        place = Affine(middle - scale * view.marks[view.chosen], scale, 1j * scale)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self.palette().base())
            paint_chart(painter, view.backdrop.content, place, QRectF(self.rect()), smooth=False)
            for colour, width in (("white", 3), (COLOURS[view.chosen], 1)):
                painter.setPen(QPen(QColor(colour), width))
                _cross(painter, middle, 14, 40)
            _cross(painter, middle, 0, 14)
            painter.setPen(self.palette().mid().color())
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))
