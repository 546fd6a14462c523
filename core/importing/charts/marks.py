"""Help with a calibration's marks: a first guess at them, and centring one on a tick."""

import numpy as np

from ...arrays import Complexes, Floats, Indices
from .raster import Pixels, Plane, blurred, paper_colour, sampled, shrunk

_DARK = 35.0  # a line's least distance from the paper's colour, where each channel has 255
_GLANCE = 900  # pixels a side, at which the axes are looked for
_TURNS = np.radians(np.linspace(-4, 4, 81))


def guess_marks(pixels: Pixels) -> tuple[complex, ...]:
    """At the corners that the chart's outermost long lines make, in a turned scan too."""
    factor = 1 + max(pixels.shape[:2]) // _GLANCE
    factor = min(factor, min(pixels.shape[:2]) // 8)
    small = shrunk(pixels, factor)
    height, width = small.shape[:2]
    rows, columns = np.nonzero(_darkness(small, blurred(small, 1)) > _DARK * 0.6)  # not areas
    z = columns + 0.5 + 1j * (rows + 0.5)
    few = z[:: 1 + len(z) // 20_000]
    turn = np.exp(1j * max(sorted(_TURNS, key=abs), key=lambda a: _sharpness(few / np.exp(1j * a))))
    left, right = _outermost((z / turn).real, rows, width, height)
    top, bottom = _outermost((z / turn).imag, columns, height, width)
    corners = np.array([complex(left, bottom), complex(right, bottom), complex(left, top)])
    origin, x2, y2 = (centred(pixels, c, 4.0 * factor) for c in (corners * turn * factor).tolist())
    return origin, x2, origin, y2


def centred(pixels: Pixels, place: complex, reach: float) -> complex:
    """Moved to the middle of an upright stroke within `reach`, and of a level one, if there are."""
    reach = float(np.clip(reach, 2, 40))
    top, left = (max(int(at - 3 * reach), 0) for at in (place.imag, place.real))
    near = pixels[top : top + int(6 * reach) + 2, left : left + int(6 * reach) + 2]
    if min(near.shape[:2]) < 2:
        return place
    dark, corner = _darkness(near, paper_colour(pixels)), complex(left, top)
    offsets = np.linspace(-1.6 * reach, 1.6 * reach, 65)
    for _ in range(2):
        patch = sampled(dark, place - corner + offsets + 1j * offsets[:, None])
        across, down = (_middle(patch.mean(axis=axis), offsets, reach) for axis in (0, 1))
        place += complex(across, down)
    return place


def _darkness(pixels: Plane, paper: Plane) -> Plane:
    return np.linalg.norm(pixels - paper, axis=2)


def _counts(values: Floats) -> Floats:
    return np.bincount((values - values.min(initial=0)).astype(np.intp), minlength=1).astype(float)


def _sharpness(z: Complexes) -> float:
    """Greatest where the dark pixels line up in rows and columns."""
    return float(sum((_counts(part) ** 2).sum() for part in (z.real, z.imag)))


def _outermost(places: Floats, along: Indices, size: int, length: int) -> tuple[float, float]:
    """The first and the last long line. One from edge to edge is a border, as of a window."""
    counts = np.convolve(_counts(places), [1, 1], "same")
    at = np.arange(len(counts)) + places.min(initial=0)
    counts = np.minimum(counts, 2 * length) - 2 * np.median(counts)
    bins = (places - places.min(initial=0)).astype(np.intp)
    margins = (along < 0.06 * length, along > 0.94 * length)
    filled = np.minimum(*(np.bincount(bins[m], minlength=len(counts)) for m in margins))
    border = np.convolve(filled > 0.035 * length, np.ones(7))[3:-3] > 0
    long = at[(counts > 0.45 * length) & ~border & (at > 0.015 * size) & (at < 0.995 * size)]
    low, high = long.min(initial=size), long.max(initial=0)
    return low if low < 0.4 * size else 0.15 * size, high if high > 0.6 * size else 0.85 * size


def _middle(profile: Floats, offsets: Floats, reach: float) -> float:
    """The centroid of the upper half of the peak that is within reach, or 0 if none stands out."""
    profile = profile - np.quantile(profile, 0.1)
    top = np.where(
        np.abs(offsets) <= reach, profile * (1 - 0.3 * np.abs(offsets) / reach), 0
    ).argmax()
    above = profile - profile[top] / 2
    runs = (above <= 0).cumsum()
    weights = np.where((runs == runs[top]) & (above > 0), above, 0)
    if profile[top] < _DARK / 2 or weights[0] or weights[-1]:
        return 0.0
    return float(weights @ offsets / weights.sum())
