"""Decoding a picture, and painting it through any affine map."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QBuffer, QByteArray, QPoint, QRectF, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter, QTransform

from core.document.backdrop import MAX_PIXELS, Affine, check_size, image_format
from core.errors import BattenError
from core.importing.charts.raster import Pixels

_MOST_ENLARGED = 5000  # Qt's painter overflows not far beyond
_MOST_MEGABYTES = 1 + (16 * MAX_PIXELS >> 20)  # decoded, with four channels of 32 bits
_NOT_PICTURES = (b"svg", b"svgz", b"pdf")  # Qt may have a plugin that would draw these


def stored(content: bytes, name: str) -> bytes:
    """A picture file as a document holds it: a PNG or a JPEG as it is, and any other as a PNG."""
    return content if image_format(content) else encoded(decoded(content, name))


def decoded(content: bytes, name: str = "The picture") -> QImage:
    """Upright as a camera meant it, and on white where it is transparent."""
    buffer = QBuffer()
    buffer.setData(QByteArray(content))
    unsigned = name.lower().endswith((".tga", ".wbmp")) and not image_format(content)
    reader = QImageReader(buffer, name.lower().rpartition(".")[2].encode() if unsigned else b"")
    try:
        image = _read(reader, content, name)
    finally:
        reader.setDevice(None)  # type: ignore[arg-type]  # a TIFF's reader must end before its buffer
    opaque = QImage(image.size(), QImage.Format.Format_RGB32)
    opaque.fill(Qt.GlobalColor.white)
    with QPainter(opaque) as painter:
        painter.drawImage(opaque.rect(), image)
    return opaque


def _read(reader: QImageReader, content: bytes, name: str) -> QImage:
    if not (image_format(content) or reader.format()) or reader.format().data() in _NOT_PICTURES:
        pdf = b"%PDF-" in content[:1024]
        advice = "Paste a screenshot of the chart" if pdf else "Save it as PNG or JPEG"
        raise BattenError(f"{name} is not a picture that Batten can read. {advice}.")
    reader.setAutoTransform(True)
    if reader.size().isValid():
        check_size(0, reader.size().width(), reader.size().height(), name)
    QImageReader.setAllocationLimit(max(QImageReader.allocationLimit(), _MOST_MEGABYTES))
    if (image := reader.read()).isNull():
        raise BattenError(f"{name} is damaged, and cannot be shown. Save or copy it again.")
    return image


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
