"""The real window on an example, and pictures of it. They need Pillow: the `pictures` extra."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

import numpy as np
from PIL import Image, ImageDraw, ImageQt
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from gui.files.examples import example_path
from gui.shell.window import MainWindow
from gui.widgets.theme import apply_theme

_SETTLING = 200  # ms; some panels fill in, or scroll, a moment after an edit
_ARROW = (0, 0), (0, 16), (4, 12), (7, 19), (10, 18), (7, 11), (12, 11)


@contextmanager
def window_on(
    example: str, theme: str = "light", size: tuple[int, int] = (1280, 720)
) -> Iterator[MainWindow]:
    apply_theme(theme)
    window = MainWindow()
    window.show_up()
    window.showNormal()
    window.resize(*size)
    window.reset_layout()
    window.files.open_example(example_path(example), example)
    window.messages.clear()
    QTest.qWait(_SETTLING)
    yield window
    while window.editor.history.undo_label:  # or closing would ask whether to save
        window.editor.undo()
    window.close()


def screenshot(widget: QWidget) -> Image.Image:
    QTest.qWait(_SETTLING)
    return ImageQt.fromqpixmap(widget.grab()).convert("RGB")


def filmed_drag(window: MainWindow, stops: list[complex], steps: int) -> list[Image.Image]:
    """Drags with the mouse through these points x + iy, slowing down at each."""
    canvas, handle = window.plots.canvas, window.windowHandle()

    def pixel(point: complex) -> QPoint:
        in_scene = canvas.getViewBox().mapViewToScene(QPointF(point.real, point.imag))
        return canvas.viewport().mapTo(window, canvas.mapFromScene(in_scene))

    frames = []
    QTest.qWait(_SETTLING)
    QTest.mousePress(handle, Qt.MouseButton.LeftButton, pos=pixel(stops[0]))
    for start, stop in pairwise(stops):
        for share in (1 - np.cos(np.linspace(0, np.pi, steps + 1)[1:])) / 2:
            at = pixel(start + share * (stop - start))
            QTest.mouseMove(handle, at)
            frames.append(screenshot(window))
            arrow = [(at.x() + x, at.y() + y) for x, y in _ARROW]  # a grab has no pointer
            ImageDraw.Draw(frames[-1]).polygon(arrow, "black", "white")
    QTest.mouseRelease(handle, Qt.MouseButton.LeftButton, pos=pixel(stops[-1]))
    return frames


def with_one_palette(frames: list[Image.Image]) -> list[Image.Image]:
    """In 255 colours, which makes a file small, and leaves a GIF one for what has not changed."""
    together = Image.fromarray(np.vstack(frames))
    together = together.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1)
    width, height = frames[0].size
    return [together.crop((0, i * height, width, (i + 1) * height)) for i in range(len(frames))]
