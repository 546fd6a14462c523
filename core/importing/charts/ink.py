"""Where an image has ink of the clicked line's colour, apart from its grid.

A pixel that a line partly covers lies between the paper's colour and the line's. So the direction
in which it differs from the paper tells whose ink it is, and the distance how much of it. The
paper is whatever is left once all that is narrow is taken away, so it may be shaded in places.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...errors import BattenError
from .frame import Frame
from .grid import OPAQUE, find_grid
from .raster import Plane, blurred, largest, magnitude, paper_colour, sampled, window
from .sections import cross_sections

_FAINTEST = 15.0  # of a line, as a distance from the paper's colour, where each channel has 255
_HUE = np.radians(13)  # a pixel that is this far off the line's direction counts half
_NORMALS = np.exp(1j * np.pi * np.arange(12) / 12)


class Ink(NamedTuple):
    """Each plane is about 1 on the line, and 0 on bare paper."""

    frame: Frame
    seed: complex  # a place on the line, near the click
    width: float  # of the line, in pixels
    coverage: Plane  # of any colour: sharp, for measuring
    likeness: Plane  # whether the ink there is of the line's colour
    ridge: Plane  # smooth, and highest along the middle of the line: for following
    cover: Plane  # smooth too: anything that could hide the line

    @property
    def scale(self) -> float:
        """How much larger than on a usual chart the line's gaps, bends and markers may be."""
        return max(1.0, self.width / 3, sum(self.ridge.shape) / 2200)


def find_ink(pixels: Plane, click: complex, reach: float, frame: Frame) -> Ink:
    """Of the line within `reach` of a click."""
    near = window(pixels, click, max(100, 2 * reach))[0]
    if not window(pixels, click, reach)[0].size:
        raise no_line()
    if frame.depth(np.array(click)) < -reach:
        raise BattenError(
            "That is outside the chart's frame. If the line goes on there, drag the dashed frame "
            "outwards."
        )
    paper = paper_colour(near)
    tones = window(pixels, click, reach)[0].sum(axis=2) - paper.sum()
    if tones.max() > -2 * tones.min() + 3 * _FAINTEST:  # a light line on dark paper
        pixels, paper = 255 - pixels, 255 - paper
    widest = max(11, sum(pixels.shape[:2]) // 150)
    ground = -largest(-largest(pixels, widest), widest)
    sharp = ground - pixels
    soft = blurred(sharp, 0.9)  # JPEG keeps colour at half the resolution of brightness
    strength = magnitude(soft)
    if window(strength, click, reach)[0].max() < _FAINTEST:
        if magnitude(window(pixels, click, 0)[0] - paper).max(initial=0) > 4 * _FAINTEST:
            raise BattenError("That is an area of colour, not a line. Click a line of the chart.")
        raise no_line()
    seed = _seed(strength, click, reach, frame)
    colour = _colour(pixels, magnitude(sharp), seed)
    ways, off_grey = ground - colour, np.arctan2(np.std(paper - colour), np.mean(paper - colour))
    tolerance = _HUE if off_grey < 0.7 * _HUE else min(_HUE, 0.6 * off_grey)  # from black ink
    ways /= magnitude(ways)[..., None] + 1e-3
    coverage = np.einsum("ijk,ijk->ij", sharp, ways)
    likeness = np.maximum(
        _alike(np.einsum("ijk,ijk->ij", soft, ways), strength, tolerance),
        _alike(coverage, magnitude(sharp), tolerance) * (coverage > 0.9 * largest(coverage, 1)),
    )
    seed, width, peak = _stroke(coverage * (likeness > 0.2), seed)
    coverage = (coverage / peak).clip(0, 1.5)

    grid = find_grid(coverage, likeness, frame, seed, width)
    faint = np.where(grid < OPAQUE, grid, 0)
    own = (coverage.clip(0, 1) - 1.15 * grid).clip(0) * likeness
    any_ink = magnitude(sharp) / min(peak, 250)
    cover = blurred((any_ink - 1.5 * faint * (any_ink < OPAQUE)).clip(0, 1), 0.8)
    coverage = (coverage - faint).clip(0) / (1 - faint)
    sigma = 0.45 + 0.3 * width
    ridge = blurred(own, sigma) / blurred(1 - 0.8 * grid, sigma)
    ridge /= np.tanh(0.41 * width / np.hypot(sigma, 0.3))  # about what the blur leaves of a line
    return Ink(frame, seed, width, coverage, likeness, ridge, cover)


def no_line() -> BattenError:
    return BattenError("There is no line there. Click right on one, after zooming in if need be.")


def _alike(along: Plane, strength: Plane, tolerance: float) -> Plane:
    angle = np.arccos((along / (strength + 1e-3)).clip(-1, 1)) / np.float32(tolerance)
    return np.exp2(-np.minimum(angle * angle * angle, 30))


def _seed(strength: Plane, click: complex, reach: float, frame: Frame) -> complex:
    """The strongest ink near the click, and a grid line's only if there is no other."""
    part, places = window(strength, click, reach)
    lengthways, axes = np.linspace(0, 1, 31)[:, None, None], frame.axes
    shares = axes.inverse(places)
    rows, columns = lengthways + 1j * shares.imag, shares.real + 1j * lengthways
    grid = np.maximum(*(np.median(sampled(strength, axes(z)), axis=0) for z in (rows, columns)))
    nearness = np.exp(-((np.abs(places - click) / reach) ** 2))
    seed = places.flat[((part - 0.9 * grid) * nearness).argmax()]
    part, places = window(strength, seed, 1)
    return (
        places.flat[part.argmax()]
        if part.max() > 1.15 * sampled(strength, np.array(seed))
        else seed
    )


def _colour(pixels: Plane, strength: Plane, seed: complex) -> Floats:
    """The line's colour at its purest: from what lies beside it, on through the line's own."""
    around, amount = (window(plane, seed, 4)[0] for plane in (pixels, strength))
    beside = np.median(around[amount <= np.quantile(amount, 0.4)], axis=0)
    way = (beside - window(pixels, seed, 1)[0]).sum(axis=(0, 1))
    if way.max() < 9 * _FAINTEST / 2:  # the line is so wide that nothing else is in sight
        beside = window(pixels, seed, 20)[0].max(axis=(0, 1))
        way = (beside - window(pixels, seed, 1)[0]).sum(axis=(0, 1))
    return (beside - way * ((beside + 1) / way.clip(1e-3)).min()).astype(np.float32)


def _stroke(amount: Plane, seed: complex) -> tuple[complex, float, float]:
    """The middle of the line at the seed, its width, and the amount of ink along its middle.

    A marker is as wide one way as another. The line is then measured at the ink round about.
    """
    part, places = window(amount, seed, 24)
    inked = places[part > 0.4 * window(amount, seed, 1)[0].max()]
    places = np.append(seed, inked[:: 1 + len(inked) // 150])
    cuts = cross_sections(amount, places.repeat(12), np.tile(_NORMALS, len(places)), 24)
    widths = np.where(cuts.peak > 0, np.nan_to_num(cuts.width, nan=48), 48).reshape(-1, 12)
    best = 12 * np.arange(len(places)) + widths.argmin(axis=1)
    narrowest, chosen = widths.min(axis=1), 0
    if narrowest[0] >= 48:
        raise no_line()
    strokes = np.flatnonzero(widths.max(axis=1) > 3 * narrowest)
    if widths[0].max() < 2.5 * narrowest[0] + 4 and len(strokes) > 5:
        thin = strokes[np.argsort(narrowest[strokes])[len(strokes) // 2]]
        chosen = thin if 1.3 * narrowest[thin] < narrowest[0] else 0
    width = max(float(narrowest[chosen]), 1.0)
    return cuts.centre[best[0]], width, float(cuts.peak[best[chosen]])
