"""Draws an exported SVG as a PNG or a PDF. It needs no display."""

import re
import sys
from typing import TYPE_CHECKING, Any

from core.errors import BattenError
from core.exporting.sizes import PIXELS

if TYPE_CHECKING:
    from PySide6.QtCore import QBuffer
    from PySide6.QtSvg import QSvgRenderer

_PAGE = re.compile(rb'<svg [^>]*?width="([\d.e+-]+)(\w*)" height="([\d.e+-]+)')
_PIXELS_AN_INCH, _MM_AN_INCH, _POINTS_AN_INCH = 96, 25.4, 72
_PNG_DPI = 288
_PNG_SIDES = 600, 6000  # pixels on the longer side, unless the size is given in pixels
_PDF_SIDES = 3, 14_400  # points, as PDF readers require


def convert(svg: bytes, suffix: str) -> bytes:
    """The SVG as a ".png" or a ".pdf". Once Qt's application exists, any thread may call."""
    try:
        from PySide6.QtCore import QBuffer, QByteArray
        from PySide6.QtGui import QFontDatabase, QGuiApplication
        from PySide6.QtSvg import QSvgRenderer
    except ImportError as error:
        raise BattenError(
            f"A {suffix} file is drawn by Qt, which cannot load: {error}. Export .svg instead, or "
            "install Qt's libraries (on Debian: libegl1 libgl1 libxkbcommon0 libdbus-1-3 "
            "libfontconfig1 libglib2.0-0)."
        ) from None
    if QGuiApplication.instance() is None:  # PySide keeps it alive
        platform = "windows" if sys.platform == "win32" else "offscreen"  # there it has no fonts
        QGuiApplication(["batten", "-platform", platform])
    if b"<text" in svg and not QFontDatabase.families():
        raise BattenError("Qt finds no font for the picture's text. Install one, or export .svg.")
    renderer, page = QSvgRenderer(QByteArray(svg)), _PAGE.search(svg)
    if page is None or not renderer.isValid():
        raise BattenError("Qt cannot draw this picture. Export .svg instead.")
    unit = page[2].decode()
    width, height = (float(page[i]) * PIXELS[unit] / _PIXELS_AN_INCH for i in (1, 3))
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if suffix == ".pdf":
        _write_pdf(renderer, width, height, buffer)
    else:
        longer = max(width, height)
        dpi = max(_PNG_DPI, _PNG_SIDES[0] / longer)
        dpi = _PIXELS_AN_INCH if unit == "px" else min(dpi, _PNG_SIDES[1] / longer)
        _write_png(renderer, width, height, dpi, buffer)
    return bytes(buffer.data().data())


def convert_once(svg: bytes, suffix: str) -> bytes:
    """As `convert`, but any application that it starts is ended, so that a window can follow."""

    def running() -> Any:
        qt = sys.modules.get("PySide6.QtCore")
        return qt and qt.QCoreApplication.instance()

    before = running()
    try:
        return convert(svg, suffix)
    finally:
        if not before and (started := running()):
            started.shutdown()


def _write_png(
    renderer: "QSvgRenderer", width: float, height: float, dpi: float, buffer: "QBuffer"
) -> None:
    """The sizes are in inches, and the file records them."""
    from PySide6.QtGui import QImage, QImageWriter

    image = QImage(
        round(width * dpi), round(height * dpi), QImage.Format.Format_ARGB32_Premultiplied
    )
    image.fill(0)
    _paint(renderer, image, width * dpi, height * dpi)
    dots_a_metre = round(dpi * 1000 / _MM_AN_INCH)
    image.setDotsPerMeterX(dots_a_metre)
    image.setDotsPerMeterY(dots_a_metre)
    QImageWriter(buffer, b"png").write(image)


def _write_pdf(renderer: "QSvgRenderer", width: float, height: float, buffer: "QBuffer") -> None:
    from PySide6.QtCore import QMarginsF, QSizeF
    from PySide6.QtGui import QPageSize, QPdfWriter

    points = [max(round(side * _POINTS_AN_INCH), _PDF_SIDES[0]) for side in (width, height)]
    if max(points) > _PDF_SIDES[1]:
        raise BattenError(
            "A PDF page ends at 5 m, and this drawing is larger. Export .svg or .dxf."
        )
    writer = QPdfWriter(buffer)
    writer.setCreator("Batten")
    exact = QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(QSizeF(*points), QPageSize.Unit.Point, "", exact))
    writer.setPageMargins(QMarginsF(0, 0, 0, 0))
    _paint(renderer, writer, width * writer.resolution(), height * writer.resolution())


def _paint(renderer: "QSvgRenderer", device: Any, width: float, height: float) -> None:
    from PySide6.QtCore import QRectF
    from PySide6.QtGui import QPainter

    with QPainter(device) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        renderer.render(painter, QRectF(0, 0, width, height))
