"""A chart's grid and axes: the straight lines that run most of the way across its frame."""

import numpy as np

from .frame import Frame
from .raster import Plane, sampled

OPAQUE = 0.6
"""A grid line with this much ink hides what lies on it."""

_STATIONS = np.linspace(0.01, 0.99, 50)[:, None, None]
_DASH = np.arange(-3, 4)[:, None]  # pixels along a line, among which a dashed one has ink


def find_grid(coverage: Plane, likeness: Plane, frame: Frame, seed: complex, width: float) -> Plane:
    """The ink of those lines. The one at `seed`, of this width, is none of them if it is level."""
    rows, columns = np.ogrid[: coverage.shape[0], : coverage.shape[1]]
    axes, size = frame.axes, frame.high - frame.low
    shares = axes.inverse(columns + 0.5 + 1j * (rows + 0.5))
    clear, same_colour = np.ones(coverage.shape, np.float32), True
    for level, share, own, other, stations in (
        (False, shares.real, axes.across, axes.up, frame.low.imag + size.imag * _STATIONS),
        (True, shares.imag, axes.up, axes.across, frame.low.real + size.real * _STATIONS),
    ):
        steps = np.arange(share.min(), share.max(), 1 / 3 / abs(own))
        lines = axes.origin + own * steps + other * (stations + _DASH / abs(other))
        ink = np.quantile(sampled(coverage, lines).max(axis=1), 0.2, axis=0).clip(0, 1)
        like = np.quantile(sampled(likeness, lines[:, 3]), 0.7, axis=0)
        if not same_colour:  # a level line of a colour that no upright has is one of the chart's
            ink *= 1 - like
        same_colour = (ink * like).max() > 0.2
        at = axes.inverse(np.array(seed)).imag
        if level and np.interp(at, steps, ink) > 0.8 and _is_level(coverage, frame, seed, width):
            ink[np.abs(steps - at) * abs(own) < width / 2 + 1.5] = 0
        clear *= 1 - np.interp(share, steps, ink).astype(np.float32)
    return 1 - clear


def _is_level(coverage: Plane, frame: Frame, seed: complex, width: float) -> bool:
    """Whether nothing but a level line passes through the seed."""
    turns = np.exp(1j * np.radians(np.arange(25, 156, 5)))
    reach = (width + 4) * frame.axes.across / abs(frame.axes.across)
    return bool(sampled(coverage, seed + reach * np.r_[turns, -turns]).max() < 0.5)
