"""A chart's grid and frame: the straight lines that run most of the way between the marks."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...document.backdrop import Affine
from .raster import Plane, sampled

OPAQUE = 0.6
"""A grid line with this much ink hides what lies on it."""

_STATIONS = np.linspace(0.01, 0.99, 50)[:, None, None]
_DASH = np.array([-2, 0, 2])[:, None]  # pixels along a line, among which a dashed one has ink


class GridLines(NamedTuple):
    upright: Plane  # the ink of such lines
    level: Plane
    inside: Plane  # within the chart's frame, on the sides where it has one


def find_grid(coverage: Plane, likeness: Plane, frame: Affine) -> GridLines:
    """`frame` gives its directions, and the planes are those of `Ink`."""
    rows, columns = np.ogrid[: coverage.shape[0], : coverage.shape[1]]
    shares = frame.inverse(columns + 0.5 + 1j * (rows + 0.5))
    found: list[Plane] = []
    inside, same_colour = np.ones(coverage.shape, bool), True
    for share, own, other, margin in (
        (shares.real, frame.across, frame.up, -1),
        (shares.imag, frame.up, frame.across, 2),  # a line may run along the x axis
    ):
        steps = np.arange(share.min(), share.max(), 1 / 3 / abs(own))
        lines = frame.origin + own * steps + other * (_STATIONS + _DASH / abs(other))
        ink = np.quantile(sampled(coverage, lines).max(axis=1), 0.2, axis=0).clip(0, 1)
        like = np.median(sampled(likeness, lines[:, 1]), axis=0)
        if not same_colour:  # a level line of a colour that no upright has is one of the chart's
            ink *= 1 - like
        same_colour = (ink * like).max() > 0.2
        found.append(np.interp(share, steps, ink).astype(np.float32))
        low, high = _edges(steps[ink > OPAQUE], 3 / abs(own))
        inside &= (share > low - margin / abs(own)) & (share < high + margin / abs(own))
    return GridLines(found[0], found[1], inside)


def _edges(dark: Floats, slack: float) -> tuple[float, float]:
    """The outermost dark lines, if they are at the marks or beyond them."""
    low, high = dark.min(initial=np.inf), dark.max(initial=-np.inf)
    return (
        low + slack / 3 if low < slack else -np.inf,
        high - slack / 3 if high > 1 - slack else np.inf,
    )
