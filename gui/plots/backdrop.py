"""The chart behind the curves on the canvas: painting it, and tracing the line at a click."""

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPixmap

from core.arrays import Complexes
from core.document.backdrop import Affine
from core.plot.items import Image
from core.plot.view.viewport import Viewport
from gui.plots.batches import Batch
from gui.state.editor import Editor, Offer
from gui.widgets.images import decoded, paint_chart, pixels_of

_REACH = 5.0  # pixels on the screen within which a click finds its line


def image_batch(corners: Complexes, image: Image, view: Viewport, ratio: float) -> Batch:
    """The part of the chart that is in view, ready to be copied to the screen."""
    size = QSize(int(view.right) + 1, int(view.bottom) + 1)
    pixmap = QPixmap(size * ratio)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setOpacity(image.opacity)
        area = QRectF(view.left, view.top, view.width, view.height)
        paint_chart(painter, image.content, _on_screen(corners, image.size), area)
    return Batch(np.array([[0j, complex(view.right, view.bottom)]]), pixmap)


def trace_at(editor: Editor, view: Viewport, pixel: complex, join: bool = False) -> None:
    """Fits a curve to the chart's line at this pixel, as one edit."""
    from core.importing.charts.edits import trace_line

    document = editor.document
    if (backdrop := document.backdrop) is None:
        return
    corners = view.at(backdrop.corners(document.x_axis, document.y_axis))
    place = _on_screen(corners, (backdrop.width, backdrop.height))
    click = complex(place.inverse(np.array(pixel)))
    reach = min(_REACH / np.sqrt(abs(place.across * place.up)), backdrop.width / 20)
    with editor.reporting():
        fitted = editor.tasks.run(
            "Tracing",
            lambda progress: trace_line(
                document, pixels_of(decoded(backdrop.content)), click, reach, join, progress
            ),
        )
        if editor.edit("Trace Line", lambda _: fitted.document):
            editor.show(tracing=False)
            again = Offer("Trace Another", lambda: editor.show(tracing=True))
            editor.say(fitted.summary, "info", again)


def _on_screen(corners: Complexes, size: tuple[int, int]) -> Affine:
    """Takes the chart's pixels to the screen's, given where its corners are."""
    origin, right, _, below = corners.tolist()
    return Affine(origin, (right - origin) / size[0], (below - origin) / size[1])
