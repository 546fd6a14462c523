"""Painting the chart behind the curves on the canvas."""

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPixmap

from core.arrays import Complexes
from core.document.backdrop import Affine
from core.plot.items import Image
from core.plot.view.viewport import Viewport
from gui.plots.batches import Batch
from gui.widgets.images import paint_chart


def image_batch(corners: Complexes, image: Image, view: Viewport, ratio: float) -> Batch:
    """The part of the chart that is in view, ready to be copied to the screen."""
    size = QSize(int(view.right) + 1, int(view.bottom) + 1)
    pixmap = QPixmap(size * ratio)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setOpacity(image.opacity)
        area = QRectF(view.left, view.top, view.width, view.height)
        paint_chart(painter, image.content, on_screen(corners, image.size), area)
    return Batch(np.array([[0j, complex(view.right, view.bottom)]]), pixmap)


def on_screen(corners: Complexes, size: tuple[int, int]) -> Affine:
    """Takes the chart's pixels to the screen's, given where its corners are."""
    origin, right, _, below = corners.tolist()
    return Affine(origin, (right - origin) / size[0], (below - origin) / size[1])
