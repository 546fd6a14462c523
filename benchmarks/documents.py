"""Documents such as people have, each with the most that its frame may take, in plain frames."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from benchmarks.timing import noisy_trace
from core.document.model import Curve, DataPoints, Document, Points


def trace(count: int) -> Document:
    return Document((Curve(Points(*noisy_trace(count))),))


def compared() -> Document:
    return replace(trace(20), overlays=("natural", "not-a-knot", "parabolic", "clamped"))


def fitted() -> Document:
    document, random = trace(20), np.random.default_rng(0)
    x = np.linspace(document.curve.nodes.x[0], document.curve.nodes.x[-1], 10**6)
    y = document.solve().components[0](x) + random.normal(0, 0.1, len(x))
    return document.with_curve(replace(document.curve, data=DataPoints(x, y)))


def family() -> Document:
    x, y = noisy_trace(20)
    curves = (Curve(Points(x, y * (1 - i / 250)), name=f"Curve {i + 1}") for i in range(200))
    return Document(tuple(curves))


def loop() -> Document:
    angle = np.linspace(0, 2 * np.pi, 10**5, endpoint=False)
    z = (1 + 0.2 * np.cos(7 * angle)) * np.exp(1j * angle)
    return Document((Curve(Points(z.real.copy(), z.imag.copy()), "loop"),))


DOCUMENTS: dict[str, tuple[Callable[[], Document], float]] = {
    "Compare on, with four overlays": (compared, 2.5),
    "10⁶ data points behind 20 nodes": (fitted, 3),
    "200 curves of 20 nodes": (family, 2),
    "a loop of 10⁵ nodes": (loop, 3),
}
