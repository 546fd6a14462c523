"""Documents such as people have, each with the most that its frame may take, in plain frames."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QImageWriter

from benchmarks.timing import noisy_trace
from core.document.backdrop import Backdrop, Calibration
from core.document.curve import Curve
from core.document.geometry.path import LOOP
from core.document.model import Document
from core.splines.points import DataPoints, Points


def trace(count: int) -> Document:
    return Document((Curve(Points(*noisy_trace(count))),))


def compared(count: int) -> Document:
    """Measured against its nodes, each left out in turn."""
    return replace(trace(count), overlays=("natural", "not-a-knot", "parabolic", "clamped"))


def fitted() -> Document:
    document, random = trace(20), np.random.default_rng(0)
    x = np.linspace(document.curve.nodes.x[0], document.curve.nodes.x[-1], 10**6)
    y = document.solve().components[0](x) + random.normal(0, 0.1, len(x))
    return document.with_curve(document.curve.with_fit(data=DataPoints(x, y)))


def family() -> Document:
    x, y = noisy_trace(20)
    curves = (Curve(Points(x, y * (1 - i / 250)), name=f"Curve {i + 1}") for i in range(200))
    return Document(tuple(curves))


def loop() -> Document:
    angle = np.linspace(0, 2 * np.pi, 10**5, endpoint=False)
    z = (1 + 0.2 * np.cos(7 * angle)) * np.exp(1j * angle)
    return Document((Curve(Points(z.real.copy(), z.imag.copy()), LOOP),))


def over_a_picture() -> Document:
    """One of 3,000 by 2,000 pixels, which fills the view."""
    noise, file = np.random.default_rng(0).integers(200, 256, (2000, 3000), np.uint8), QBuffer()
    image = QImage(noise.data, 3000, 2000, QImage.Format.Format_Grayscale8)
    QImageWriter(file, b"jpeg").write(image)
    calibration = Calibration((2000j, 3000 + 2000j, 2000j, 0j), (0, 22, -2, 2))
    return replace(
        trace(20), backdrop=Backdrop(bytes(file.data().data()), 3000, 2000, calibration, True)
    )


DOCUMENTS: dict[str, tuple[Callable[[], Document], float]] = {
    "Compare on, with four overlays": (lambda: compared(20), 2.5),
    "Compare on, 10³ nodes": (lambda: compared(1000), 2.5),
    "10⁶ data points behind 20 nodes": (fitted, 3),
    "200 curves of 20 nodes": (family, 2),
    "a loop of 10⁵ nodes": (loop, 3),
    "a picture behind the curve": (over_a_picture, 1.5),
}
