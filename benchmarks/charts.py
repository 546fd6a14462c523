"""Charts drawn by matplotlib, with the true place of each line in their pixels."""

import io
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from core.arrays import Complexes, Floats
from core.document.backdrop import Calibration

Function = Callable[[Floats], Floats]


def random_lines(random: np.random.Generator) -> tuple[Function, ...]:
    """A falling line, a wave, and a peak on a slope, which cross between 0 and 1 both ways."""
    top, power, waves, phase, place, width = random.uniform(
        (0.75, 0.6, 4, 0, 0.25, 0.04), (0.95, 3, 18, 6, 0.75, 0.15)
    )
    lines: list[Function] = [
        lambda x: top - 0.7 * ((x + 0.05) / 1.05) ** power,
        lambda x: 0.5 + 0.35 * np.exp(-x) * np.sin(waves * x + phase),
        lambda x: 0.06 + 0.2 * x + 0.7 / (1 + ((x - place) / width) ** 2),
    ]
    return tuple(lines[i] for i in random.permutation(3))


class Style(NamedTuple):
    colours: tuple[str, ...] = ("C0", "C1", "C2")
    dashes: tuple[str, ...] = ("-", "-", "-")
    grid: str = "#b0b0b0"
    width: float = 1.5  # in points; the grid's is 0.8
    log: bool = False
    turn: float = 0.0  # degrees


class Chart(NamedTuple):
    content: bytes
    pixels: Any
    calibration: Calibration
    lines: list[Complexes]


def draw_chart(functions: tuple[Function, ...], style: Style, jpeg: bool) -> Chart:
    """800 by 600 pixels, with a legend. A JPEG has quality 75, and colour at half resolution."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure
    from PIL import Image

    figure = Figure((8, 6), dpi=100)
    canvas, axes = FigureCanvasAgg(figure), figure.subplots()
    limits = (10.0, 1e4, 0.1, 100.0) if style.log else (0.0, 120.0, 0.0, 50.0)
    axes.set(xscale="log" if style.log else "linear", yscale="log" if style.log else "linear")
    axes.set(xlim=limits[:2], ylim=limits[2:], xlabel="Flow", ylabel="Head")
    axes.grid(color=style.grid, which="both")
    share = np.linspace(0.02, 0.98, 4000)
    for f, colour, dashes in zip(functions, style.colours, style.dashes, strict=True):
        look: Any = {
            "color": colour,
            "linestyle": dashes,
            "linewidth": style.width,
            "label": "Line",
        }
        axes.plot(share, f(share), transform=axes.transAxes, snap=False, **look)
    axes.legend(loc="lower center", ncols=3, bbox_to_anchor=(0.5, 1))
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    image = image.rotate(style.turn, Image.Resampling.BICUBIC, fillcolor="white")
    middle = complex(*image.size) / 2

    def in_pixels(x: Any, y: Any) -> Complexes:
        across, up = axes.transAxes.transform(np.column_stack([x, y])).T
        upright = across + 1j * (image.height - up)
        return middle + (upright - middle) * np.exp(-1j * np.radians(style.turn))

    file = io.BytesIO()
    image.save(file, "JPEG" if jpeg else "PNG", quality=75)
    marks = tuple(in_pixels([0, 1, 0, 0], [0, 0, 0, 1]).tolist())
    lines = [in_pixels(share, f(share)) for f in functions]
    return Chart(file.getvalue(), np.asarray(Image.open(file)), Calibration(marks, limits), lines)
