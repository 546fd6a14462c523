"""Arrays of pixels. A place is a column + i·row, and a pixel's centre is at a half."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Complexes, Floats, Indices, Mask, paired

Pixels = NDArray[np.uint8]
"""Rows, columns, and red, green and blue."""

Plane = NDArray[Any]
"""One number for each pixel."""


def sampled(plane: Plane, places: Complexes) -> Floats:
    """Bilinear between the pixels' centres, and 0 off the image."""
    height, width = plane.shape
    x, y = places.real - 0.5, places.imag - 0.5
    inside = (x >= -0.5) & (x <= width - 0.5) & (y >= -0.5) & (y <= height - 0.5)
    x, y = x.clip(0, width - 1.001), y.clip(0, height - 1.001)
    column, row = x.astype(np.intp), y.astype(np.intp)
    x, y, first = x - column, y - row, row * width + column
    above = plane.take(first) * (1 - x) + plane.take(first + 1) * x
    below = plane.take(first + width) * (1 - x) + plane.take(first + width + 1) * x
    return inside * (above + (below - above) * y)


def blurred(plane: Plane, sigma: float) -> Plane:
    """By a Gaussian. Any further axes, such as the colours, stay apart."""
    reach = int(2 * sigma + 0.8)
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    for _ in range(2):
        padded = np.concatenate([plane[:1]] * reach + [plane] + [plane[-1:]] * reach)
        total = np.zeros(plane.shape, np.float32)
        for i, weight in enumerate((weights / weights.sum()).tolist()):
            total += weight * padded[i : i + len(plane)]
        plane = total.swapaxes(0, 1)
    return np.ascontiguousarray(plane)


def shrunk(pixels: Pixels, factor: int) -> Plane:
    """The mean of each square of so many pixels a side."""
    height, width = (side // factor * factor for side in pixels.shape[:2])
    total = np.zeros((height // factor, width // factor, 3), np.float32)
    for row, column in np.ndindex(factor, factor):
        total += pixels[row:height:factor, column:width:factor]
    return total / factor**2


def window(plane: Plane, centre: complex, reach: float) -> tuple[Plane, Complexes]:
    """The pixels within a square round a place, and their own places."""
    top, left = (max(int(at - reach), 0) for at in (centre.imag, centre.real))
    bottom, right = (max(int(at + reach) + 1, 0) for at in (centre.imag, centre.real))
    part = plane[top:bottom, left:right]
    rows, columns = np.indices(part.shape[:2])
    return part, paired(columns + left + 0.5, rows + top + 0.5)


def paper_colour(pixels: Plane) -> Plane:
    """Most of a chart is bare paper."""
    step = 1 + min(pixels.shape[:2]) // 100
    return np.median(pixels[::step, ::step].reshape(-1, 3), axis=0).astype(np.float32)


def largest(plane: Plane, reach: int) -> Plane:
    """The greatest value in the square of so many pixels to each side of every pixel."""
    for _ in range(2):
        plane, side = np.concatenate([plane[:1]] * reach + [plane] + [plane[-1:]] * reach), 1
        while step := min(side, 2 * reach + 1 - side):
            plane, side = np.maximum(plane[:-step], plane[step:]), side + step
        plane = plane.swapaxes(0, 1)
    return np.ascontiguousarray(plane)


def magnitude(colours: Plane) -> Plane:
    """The length of each difference of two colours, where a channel has 255."""
    return np.sqrt(np.einsum("...k,...k->...", colours, colours))


def run_lengths(mask: Mask) -> Indices:
    """How many in a row are true up to each, along the last axis."""
    count = np.arange(1, mask.shape[-1] + 1)
    return count - np.maximum.accumulate(np.where(mask, 0, count), axis=-1)


def runs(mask: Mask) -> Indices:
    """The start and the stop of each run of true values, a row for each."""
    return np.flatnonzero(np.diff(np.r_[False, mask, False])).reshape(-1, 2)


def evenly(line: Complexes) -> Complexes:
    """Places along a polyline from end to end, about a pixel apart."""
    along = np.append(0, np.abs(np.diff(line)).cumsum())
    return np.interp(np.linspace(0, along[-1], round(along[-1]) + 1), along, line)


def nearest(places: Complexes, line: Complexes) -> Indices:
    """For each place, the index of the nearest of the line's points."""
    parts = np.array_split(places, 1 + len(places) * len(line) // 2**20)
    return np.concatenate([np.abs(part[:, None] - line).argmin(axis=1) for part in parts])
