"""A made-up pump's datasheet chart, for the example of tracing. It needs a QGuiApplication."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPen

from core.arrays import Complexes, Floats
from core.document.backdrop import Calibration

ORIGIN, FLOW, HEAD = 70.5 + 500.5j, 6.0, -9j  # pixels at 0, and for each m³/h and each m
CALIBRATION = Calibration(
    (ORIGIN, ORIGIN + 120 * FLOW, ORIGIN, ORIGIN + 50 * HEAD), (0, 120, 0, 50)
)
LINES: dict[str, tuple[str, Qt.PenStyle, Callable[[Floats], Floats]]] = {
    "Impeller 200 mm": ("#b2182b", Qt.PenStyle.SolidLine, lambda q: 46 - 0.02 * q - 1.7e-5 * q**3),
    "Impeller 170 mm": ("#2166ac", Qt.PenStyle.DashLine, lambda q: 33 - 1.9e-3 * q**2),
    "System": ("#1b7837", Qt.PenStyle.SolidLine, lambda q: 12 + 2.4e-3 * q**2),
}


def line_pixels(name: str, flow: Floats) -> Complexes:
    return ORIGIN + FLOW * flow + HEAD * LINES[name][2](flow)


def pump_chart() -> QImage:
    image = QImage(820, 560, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        font = QFont("sans-serif")
        font.setPixelSize(15)
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        painter.setFont(font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

        def write(text: str, at: complex, colour: str = "black") -> None:
            painter.setPen(QColor(colour))
            box = QRectF(at.real - 200, at.imag - 12, 400, 24)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

        for unit, top, along, aside in ((FLOW, 120, 50 * HEAD, 18j), (HEAD, 50, 120 * FLOW, -20)):
            for value in range(0, top + 1, 10):
                start = ORIGIN + unit * value
                painter.setPen(QColor("black" if value in (0, top) else "#b8b8b8"))
                painter.drawLine(QLineF(_point(start + aside / 4), _point(start + along)))
                write(str(value), start + aside)
        write("Flow (m³/h)", ORIGIN + 60 * FLOW + 42j)
        write("Head (m)", ORIGIN + 50 * HEAD - 26j)
        write("Pump P-80 at 2,900 rpm", ORIGIN + 60 * FLOW + 50 * HEAD - 26j)
        for (name, (colour, style, _)), label in zip(
            LINES.items(), (35 + 47j, 25 + 34.5j, 25 + 11.5j), strict=True
        ):
            write(name, ORIGIN + FLOW * label.real + HEAD * label.imag, colour)
            painter.setPen(QPen(QColor(colour), 2.2, style, Qt.PenCapStyle.FlatCap))
            painter.drawPolyline([_point(z) for z in line_pixels(name, np.linspace(0, 115, 116))])
    return image


def _point(z: complex) -> QPointF:
    return QPointF(z.real, z.imag)
