"""The one place where data become pixels, in float64 whatever the size of the numbers."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...arrays import Complexes, Floats, Indices, paired

Range = tuple[float, float]

STRAY = 0.25
"""How far a traced line may stray from its curve, in pixels of the device."""

MARGIN = 8.0
"""Lines are cut off so many pixels outside the view. A painter can hang on one that runs on."""


@dataclass(frozen=True)
class Viewport:
    """A range of splined values, and the rectangle of pixels that shows it, with y downwards.

    Pixels are complex numbers, x + i·y, as points in the plane are everywhere in `core`.
    """

    x0: float
    x1: float
    y0: float
    y1: float
    left: float
    top: float
    width: float
    height: float
    detail: float = 1.0  # how many of the device's pixels make one: more in a figure, for print

    @cached_property
    def pixel_width(self) -> float:
        """How much x one pixel spans."""
        return (self.x1 - self.x0) / self.width

    @cached_property
    def pixel_height(self) -> float:
        return (self.y1 - self.y0) / self.height

    @cached_property
    def right(self) -> float:
        return self.left + self.width

    @cached_property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def ranges(self) -> tuple[Range, Range]:
        return (self.x0, self.x1), (self.y0, self.y1)

    def column(self, x: Any) -> Any:
        return self.left + (x - self.x0) / self.pixel_width

    def row(self, y: Any) -> Any:
        return self.top + (self.y1 - y) / self.pixel_height

    def pixel(self, x: Any, y: Any) -> Any:
        with np.errstate(all="ignore"):
            return paired(self.column(x), self.row(y))

    def at(self, point: Any) -> Any:
        """The pixel of a point x + i·y."""
        return self.pixel(point.real, point.imag)

    def line(self, x: Any, y: Any) -> Any:
        """The pixels of a graph's line, held within the margin above and below."""
        rows = np.minimum(np.maximum(self.row(y), self.top - MARGIN), self.bottom + MARGIN)
        return paired(self.column(x), rows)

    def steps(self, low: float, high: float) -> Floats:
        """Even steps of x, about two pixels of the device apart."""
        count = int((high - low) / self.pixel_width * self.detail / 2) + 1
        return low + np.arange(count + 1.0) * ((high - low) / count)

    def pixel_step(self, step: Any) -> Any:
        """A displacement dx + i·dy, in pixels."""
        with np.errstate(all="ignore"):
            return step.real / self.pixel_width - 1j * (step.imag / self.pixel_height)

    def data(self, pixel: complex) -> tuple[float, float]:
        return (
            self.x0 + (pixel.real - self.left) * self.pixel_width,
            self.y1 - (pixel.imag - self.top) * self.pixel_height,
        )

    def equalised(self) -> "Viewport":
        """The view widened about its middle, so that both axes have one scale."""
        pixel = max(self.pixel_width, self.pixel_height)
        x, dx = self.x0 / 2 + self.x1 / 2, pixel * self.width / 2
        y, dy = self.y0 / 2 + self.y1 / 2, pixel * self.height / 2
        return replace(self, x0=x - dx, x1=x + dx, y0=y - dy, y1=y + dy)

    def shows(self, pixel: Any, margin: float = 0.0) -> Any:
        across = np.abs(pixel.real - self.left - self.width / 2) <= self.width / 2 + margin
        return across & (
            np.abs(pixel.imag - self.top - self.height / 2) <= self.height / 2 + margin
        )

    def points_within(self, x: Floats, y: Floats) -> Indices:
        """The indices of the points that lie in the view's ranges."""
        return np.flatnonzero((x >= self.x0) & (x <= self.x1) & (y >= self.y0) & (y <= self.y1))

    def part(self, one: complex, other: complex) -> "Viewport":
        """The part of the view between two opposite corners, given in pixels."""
        left, right = sorted((one.real, other.real))
        top, bottom = sorted((one.imag, other.imag))
        (x0, y0), (x1, y1) = self.data(complex(left, bottom)), self.data(complex(right, top))
        return Viewport(x0, x1, y0, y1, left, top, right - left, bottom - top, self.detail)

    def around(self, pixel: complex, reach: float) -> "Viewport":
        return self.part(pixel - reach * (1 + 1j), pixel + reach * (1 + 1j))


def chained(starts: Complexes, stops: Complexes) -> Complexes:
    """Straight pieces as one stroke, with the pen lifted between those that do not meet."""
    wanted = np.ones((len(starts), 3), bool)
    wanted[:-1, 1:] = (stops[:-1] != starts[1:])[:, None]
    return np.column_stack([starts, stops, np.full(len(starts), np.nan)])[wanted]


def can_show(low: float, high: float) -> bool:
    """Whether floats can tell the pixels of this range apart."""
    return max(1e-12 * abs(low), 1e-12 * abs(high), 1e-295) < high - low < 1e306


def padded(low: float, high: float, share: float = 0.06) -> Range:
    """A range to show these values in, with a margin. One that is only rounding is widened."""
    if not np.isfinite([low, high]).all():
        return -1.0, 1.0
    low, high = max(float(low), -1e305), min(float(high), 1e305)
    size = max(abs(low), abs(high))
    margin = share * (high - low)
    if high - low <= max(1e-13 * size, 1e-290):
        margin = 0.1 * size if size > 1e-290 else 1.0
    return low - margin, high + margin
