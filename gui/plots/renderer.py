"""Turns a plot's items into the calls that Qt paints fastest."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QImage, QPainter, QPen, QPixmap
from PySide6.QtWidgets import QWidget

from core.arrays import Complexes, Floats
from core.colours import PAPER, Stroke
from core.plot.items import OUTLINES, THIN_INK, Dots, Fill, Image, Item, Label, Marker, Rule, Style
from core.plot.view.viewport import Viewport
from gui.plots.batches import Batch
from gui.widgets.theme import inks, mixed

_PLAIN_INK = 24  # a line that is longer than so many widths of its plot is not antialiased
_FEW_DOTS, _MANY_DOTS = 150, 600  # the few are round, and the many are set in one image
_ROUNDING = 1.5 * 2.0**48 * (1 + 1j)  # adding this and taking it away leaves sixteenths of a pixel


class Renderer:
    """Makes batches of items, for one view and in a widget's present colours and font."""

    def __init__(self, view: Viewport, widget: QWidget) -> None:
        self._view, self._font = view, widget.font().toString()
        self.inks, self.ratio = inks(widget.palette()), widget.devicePixelRatioF()
        self._colours: dict[Stroke, int] = {}
        self._stamps: dict[Marker, tuple[QPixmap, float]] = {}  # each with half its width
        self._earlier: dict[object, Batch] = {}
        self._recent: dict[object, Batch] = {}

    def start_frame(self) -> None:
        self._earlier, self._recent = self._recent, {}

    def batch(self, item: Item) -> Batch:
        """The item's batch: the same object as in the frame before, unless it moved visibly."""
        points, style = np.asarray(item.points, complex).ravel(), item.style
        if isinstance(style, Dots) and len(points) > _MANY_DOTS:
            return self._cloud(points, style.colour)
        if isinstance(style, (Stroke, Marker)):
            points = (points + _ROUNDING) - _ROUNDING
        key = type(style), style, points.tobytes()
        self._recent[key] = batch = self._earlier.get(key) or self._made(points, style)
        return batch

    def _made(self, points: Complexes, style: Style) -> Batch:
        match style:
            case Stroke():
                return self._line(points, style)
            case Rule(colour):
                return Batch(points.reshape(-1, 2), _pen(self._rgba(colour), 1.0, hairline=True))
            case Marker():
                return self._markers(points, style)
            case Dots(colour) if len(points) > _FEW_DOTS:
                squares = points[self._view.shows(points), None] + [-1.5, 1.5]
                return Batch(squares, _pen(self._rgba(colour), 3.0, hairline=False))
            case Dots(colour):
                return self._markers(points, Marker(colour, colour, 1.8))
            case Fill(colour, opacity):
                return Batch(points[None], QColor.fromRgba(self._rgba(colour, opacity)))
            case Label():
                return self._text(points[0], style)
            case Image():
                from gui.plots.backdrop import image_batch

                return image_batch(points, style, self._view, self.ratio)

    def _rgba(self, colour: str, opacity: float = 1.0) -> int:
        rgb = int(colour[1:], 16) if colour[0] == "#" else getattr(self.inks, colour).rgb()
        return round(255 * opacity) << 24 | rgb & 0xFFFFFF

    def _solid(self, stroke: Stroke) -> int:
        """A stroke's colour mixed with the paper's, since a translucent line shows each joint."""
        if stroke not in self._colours:
            colour = QColor(self._rgba(stroke.colour))
            paper = self.inks.paper
            # The eye tells less apart in the dark, so there a faint line keeps more of its colour.
            share = stroke.opacity ** (0.45 if paper.lightness() < 128 else 1.0)
            self._colours[stroke] = mixed(paper, colour, share).rgba()
        return self._colours[stroke]

    def _line(self, points: Complexes, stroke: Stroke) -> Batch:
        """A stroke's batch. Wide smooth lines are slow, so very long ones are thin or jagged."""
        colour, width = self._solid(stroke), stroke.width
        starts, stops = points[:-1], points[1:]
        steps = stops - starts
        lengths = np.abs(steps)
        if not math.isfinite(length := np.add.reduce(lengths)):
            drawn = np.isfinite(lengths)
            starts, stops, steps, lengths = (v[drawn] for v in (starts, stops, steps, lengths))
            length = lengths.sum()
        ink = float(length) / self._view.width
        if ink > THIN_INK:
            width = 1.0
        elif stroke.dashes and ink:
            starts, stops = _dashed(starts, steps, lengths, stroke.dashes, max(width, 1.5))
            steps = stops - starts
            lengths = np.abs(steps)
        places = np.empty((len(starts), 4 if 1 < width <= 2 and self.ratio == 1 else 2), complex)
        if places.shape[1] == 2:
            places[:, 0], places[:, 1] = starts, stops
        else:  # two hairlines side by side look the same, and are drawn several times faster
            side, width = steps * (0.5j * (width - 1) / (lengths + 1e-9)), 1.0
            places[:, 0], places[:, 1] = starts + side, stops + side
            places[:, 2], places[:, 3] = starts - side, stops - side
        smooth = ink <= _PLAIN_INK
        hairline = width == 1 and (self.ratio == 1 or not smooth)
        return Batch(places, _pen(colour, width, hairline), smooth)

    def _markers(self, points: Complexes, marker: Marker) -> Batch:
        if marker not in self._stamps:
            edge, fill = self._rgba(marker.edge), self._rgba(marker.fill, marker.opacity)
            stamp = _stamp(marker, edge, fill, self.ratio)
            self._stamps[marker] = stamp, stamp.width() / self.ratio / 2
        (stamp, half), view = self._stamps[marker], self._view
        left, right, top, bottom = view.left, view.right, view.top, view.bottom
        corners = [
            (z - half * (1 + 1j), z + half * (1 + 1j))
            for z in points.tolist()
            if left - half < z.real < right + half and top - half < z.imag < bottom + half
        ]
        return Batch(np.array(corners, complex).reshape(-1, 2), stamp)

    def _cloud(self, points: Complexes, colour: str) -> Batch:
        view, ratio = self._view, self.ratio
        corners = np.array([[complex(view.left, view.top), complex(view.right, view.bottom)]])
        points = (points[view.shows(points)] - corners[0, 0]) * ratio
        size = max(round((3 if len(points) < 3000 else 2) * ratio), 1)
        hit = np.zeros([int(side * ratio) + 1 + size for side in (view.height, view.width)], bool)
        hit[points.imag.astype(np.intp), points.real.astype(np.intp)] = True
        for _ in range(size - 1):
            hit[1:] |= hit[:-1]
            hit[:, 1:] |= hit[:, :-1]
        pixels = hit[size // 2 :, size // 2 :] * np.uint32(self._rgba(colour))
        rows, columns = pixels.shape
        image = QImage(pixels.data, columns, rows, QImage.Format.Format_ARGB32_Premultiplied).copy()
        image.setDevicePixelRatio(ratio)
        return Batch(corners, QPixmap.fromImage(image))

    def _text(self, at: complex, text: Label) -> Batch:
        ink, paper = self._rgba(text.colour), self._rgba(PAPER, 0.8)
        image = _lettering(text.words, self._font, ink, paper, self.ratio)
        size = complex(image.width(), image.height()) / self.ratio
        corner = complex(round(at.real - 3), round(at.imag - size.imag / 2))
        return Batch(np.array([[corner, corner + size]]), image)


def _dashed(
    starts: Complexes, steps: Complexes, lengths: Floats, dashes: tuple[float, ...], width: float
) -> tuple[Complexes, Complexes]:
    """The starts and stops of the pieces of a line that its dashes cover."""
    passed = np.zeros(len(lengths) + 1)
    lengths.cumsum(out=passed[1:])
    switches = _switches(dashes, width, 1 << int(passed.item(-1)).bit_length())
    cuts = np.concatenate([passed, switches[: switches.searchsorted(passed[-1])]])
    cuts.sort(kind="stable")  # which only has to merge the two
    near, far = cuts[:-1], cuts[1:]
    inked = (switches.searchsorted(near, "right") & (near < far)).nonzero()
    near, far = near[inked], far[inked]
    step = passed[1:].searchsorted(near, "right")
    direction = steps[step] / lengths[step]
    first = starts[step] + direction * (near - passed[step])
    return first, first + direction * (far - near)


@lru_cache(maxsize=64)
def _switches(dashes: tuple[float, ...], width: float, length: int) -> Floats:
    """How far along a line the pen goes down and up, in turn, for at least this length."""
    return np.cumsum([0, *dashes * math.ceil(length / (width * sum(dashes)))]) * width


@lru_cache(maxsize=256)
def _pen(rgba: int, width: float, hairline: bool) -> QPen:
    pen = QPen(QColor.fromRgba(rgba), width)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    pen.setCosmetic(hairline)
    return pen


@lru_cache(maxsize=64)
def _lettering(text: str, font_name: str, ink: int, paper: int, ratio: float) -> QPixmap:
    """Plain text on a patch of paper."""
    font = QFont()
    font.fromString(font_name)
    size = QFontMetrics(font).size(0, text) + QSize(6, 0)
    image = QPixmap(size * ratio)
    image.setDevicePixelRatio(ratio)
    image.fill(QColor.fromRgba(paper))
    with QPainter(image) as painter:
        painter.setFont(font)
        painter.setPen(QColor(ink))
        painter.drawText(0, 0, *size.toTuple(), Qt.AlignmentFlag.AlignCenter.value, text)  # type: ignore[misc]
    return image


@lru_cache(maxsize=128)
def _stamp(marker: Marker, edge: int, fill: int, ratio: float) -> QPixmap:
    size = 2 * int((1.2 * marker.radius + 2) * ratio) + 1
    stamp = QPixmap(size, size)
    stamp.fill(Qt.GlobalColor.transparent)
    with QPainter(stamp) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(size / 2, size / 2)
        painter.scale(ratio, ratio)
        painter.setPen(QPen(QColor.fromRgba(edge), marker.edge_width))
        painter.setBrush(QColor.fromRgba(fill))
        if marker.shape in OUTLINES:
            corners = (marker.radius * z for z in OUTLINES[marker.shape])
            painter.drawPolygon([QPointF(z.real, z.imag) for z in corners])
        else:
            painter.drawEllipse(QPointF(), marker.radius, marker.radius)
    stamp.setDevicePixelRatio(ratio)
    return stamp
