"""Where an image has ink of the clicked line's colour, apart from its grid.

A pixel that a line partly covers lies between the paper's colour and the line's. So the direction
in which it differs from the paper tells whose ink it is, and the distance how much of it.
"""

from typing import NamedTuple

import numpy as np

from ...document.backdrop import Affine
from ...errors import BattenError
from .grid import OPAQUE, find_grid
from .raster import Plane, blurred, paper_colour, sampled, window
from .sections import cross_sections

_FAINTEST = 30.0  # of a line, as a distance from the paper's colour, where each channel has 255
_HUE = np.radians(13)  # a pixel that is this far off the line's direction counts half


class Ink(NamedTuple):
    """Each plane is about 1 on the line, and 0 on bare paper."""

    seed: complex  # a place on the line, near the click
    width: float  # of the line, in pixels
    coverage: Plane  # of any colour: sharp, for measuring
    likeness: Plane  # whether the ink there is of the line's colour
    ridge: Plane  # smooth, and highest along the middle of the line: for following
    bare: Plane  # nothing is drawn there that could hide the line


def find_ink(pixels: Plane, click: complex, reach: float, frame: Affine) -> Ink:
    """Of the line within `reach` of a click. `frame` gives the directions of the grid."""
    near = window(pixels, click, max(100, 2 * reach))[0]
    if not near.size:
        raise _no_line()
    sharp = paper_colour(near) - pixels
    soft = blurred(sharp, 0.9)  # JPEG keeps colour at half the resolution of brightness
    strength = np.sqrt(np.einsum("ijk,ijk->ij", soft, soft))
    seed = _seed(strength, click, reach, frame)
    core = window(soft, seed, 1)[0]
    hue = core.sum(axis=(0, 1)) / np.linalg.norm(core.sum(axis=(0, 1)))
    likeness = 0.5 ** ((np.arccos((soft @ hue / (strength + 1e-3)).clip(-1, 1)) / _HUE) ** 3)
    coverage = sharp @ hue
    coverage = (coverage / window(coverage, seed, 1)[0].max()).clip(0, 1.5)

    upright, level, inside = find_grid(coverage, likeness, frame)
    grid = 1 - (1 - upright) * (1 - level)
    faint = np.where(grid < OPAQUE, grid, 0)
    own = (coverage.clip(0, 1) - 1.15 * grid).clip(0) * likeness
    coverage = (coverage - faint).clip(0) / (1 - faint)
    normals = np.exp(1j * np.pi * np.arange(12) / 12)
    across = cross_sections(coverage, np.full(12, seed), normals, 20)
    narrowest = np.nan_to_num(across.width, nan=np.inf).argmin()
    if not across.width[narrowest] < 25:
        raise BattenError("That is an area of colour, not a line. Click a line of the chart.")
    seed, width = across.centre[narrowest], max(float(across.width[narrowest]), 1.0)

    sigma = 0.3 + 0.35 * width
    ridge = blurred(own, sigma) / blurred(1 - 0.8 * grid, sigma)
    usual = sampled(blurred(coverage, sigma), np.array(seed))
    # A line may run along the grid, or be so level that it is taken for part of it.
    ridge = ridge / usual + 0.16 * level * likeness * (level >= OPAQUE)
    return Ink(seed, width, coverage, likeness * inside, ridge * inside, strength < _FAINTEST / 2)


def _no_line() -> BattenError:
    return BattenError("There is no line there. Click right on one, after zooming in if need be.")


def _seed(strength: Plane, click: complex, reach: float, frame: Affine) -> complex:
    """The strongest ink near the click, and a grid line's only if there is no other."""
    part, places = window(strength, click, reach)
    if not part.size or part.max() < _FAINTEST / 2:
        raise _no_line()
    lengthways = np.linspace(0, 1, 31)[:, None, None]
    shares = frame.inverse(places)
    rows, columns = lengthways + 1j * shares.imag, shares.real + 1j * lengthways
    grid = np.maximum(*(np.median(sampled(strength, frame(z)), axis=0) for z in (rows, columns)))
    nearness = np.exp(-((np.abs(places - click) / reach) ** 2))
    seed = places.flat[((part - 0.9 * grid) * nearness).argmax()]
    part, places = window(strength, seed, 1)
    return (
        places.flat[part.argmax()]
        if part.max() > 1.15 * sampled(strength, np.array(seed))
        else seed
    )
