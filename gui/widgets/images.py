"""Decoding a PNG or a JPEG, and painting it through any affine map."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QBuffer, QByteArray, QPoint, QRectF, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter, QTransform

from core.document.backdrop import Affine, check_chart, image_format
from core.errors import BattenError
from core.importing.charts.raster import Pixels

_MOST_ENLARGED = 5000  # Qt's painter overflows not far beyond


def decoded(content: bytes, name: str = "The picture") -> QImage:
    """Upright as a camera meant it, and on white where it is transparent."""
    buffer = QBuffer()
    buffer.setData(QByteArray(content))
    reader = QImageReader(buffer, (image_format(content) or "png").encode())
    reader.setAutoTransform(True)
    if not image_format(content) or reader.size().isValid():
        check_chart(content, reader.size().width(), reader.size().height(), name)
    image = reader.read()
    if image.isNull():
        raise BattenError(f"{name} is damaged, and cannot be shown. Save or copy it again.")
    opaque = QImage(image.size(), QImage.Format.Format_RGB32)
    opaque.fill(Qt.GlobalColor.white)
    with QPainter(opaque) as painter:
        painter.drawImage(opaque.rect(), image)
    return opaque


def pixels_of(image: QImage) -> Pixels:
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    return np.array(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)[..., :3]


def encoded(image: QImage) -> bytes:
    """As PNG."""
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


@lru_cache(maxsize=4)
def reduced(content: bytes, halvings: int = 0) -> QImage:
    """The decoded image at a half, a quarter… of its size. A damaged one is empty."""
    if halvings:
        image = reduced(content, 0)
        size = max(image.width() >> halvings, 1), max(image.height() >> halvings, 1)
        free, smooth = (
            Qt.AspectRatioMode.IgnoreAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        return image if image.isNull() else image.scaled(*size, free, smooth)
    try:
        return decoded(content)
    except BattenError:
        return QImage()


def paint_chart(
    painter: QPainter, content: bytes, place: Affine, area: QRectF, smooth: bool = True
) -> None:
    """`place` takes the image's pixels to the painter's, of which `area` is to be filled.

    The painter samples only four pixels for each of its own, and would lose thin lines from a
    large image. So that is reduced first.
    """
    scale = max(abs(place.across), abs(place.up)) * painter.device().devicePixelRatioF()
    whole = reduced(content, 0)
    if whole.isNull() or not 1e-4 < scale < _MOST_ENLARGED or not abs(place.origin) < 1e9:
        return
    image = reduced(content, max(int(np.log2(1.3 / scale)), 0))
    a, b = place.across * whole.width() / image.width(), place.up * whole.height() / image.height()
    transform = QTransform(a.real, a.imag, b.real, b.imag, place.origin.real, place.origin.imag)
    wanted = transform.inverted()[0].mapRect(area).adjusted(-2, -2, 2, 2) & QRectF(image.rect())
    if not wanted.isEmpty():
        part = wanted.toAlignedRect()
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, smooth)
        painter.setTransform(transform, combine=True)
        painter.drawImage(QPoint(part.left(), part.top()), image, part)
        painter.restore()
