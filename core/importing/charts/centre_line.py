"""From a click on a line in an image to points along the middle of it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...arrays import Complexes, Floats, Mask, paired
from ...document.backdrop import Affine
from ...errors import BattenError
from ...progress import Progress, silent, stage
from .following import follow
from .ink import Ink, find_ink
from .raster import Pixels, sampled, shrunk
from .sections import cross_sections

_WORKING_PIXELS = 2_500_000  # a larger image is shrunk first
_GROUP = 3  # cuts, a pixel apart, that make one point
_FEWEST = 4  # points


def centre_line(
    pixels: Pixels,
    click: complex,
    reach: float,
    frame: Affine,
    graph: bool = True,
    progress: Progress = silent,
) -> Complexes:
    """In order along the line that is within `reach` pixels of the click.

    `frame` is the calibration's. A `graph` never turns back along the x axis. There are no points
    where the line is hidden, or runs together with something else, except at an axis.
    """
    factor = int(np.ceil(np.sqrt(pixels.size / 3 / _WORKING_PIXELS)))
    frame = Affine(frame.origin / factor, frame.across / factor, frame.up / factor)
    ink = find_ink(shrunk(pixels, factor), click / factor, max(reach / factor, 2), frame)
    square = 1j * frame.up / abs(frame.up)
    onward = square * np.sign((frame.across / square).real) if graph else None
    rough = follow(ink, onward, stage(progress, 0.2, 1))
    points = _measured(ink, rough) if len(rough) > _FEWEST else rough[:0]
    if len(points) < _FEWEST:
        raise BattenError("No line could be followed from there. Click where it stands clear.")
    if graph:
        points = _to_mark(ink, _to_mark(ink, points, frame)[::-1], frame)[::-1]
    return points * factor


def _to_mark(ink: Ink, points: Complexes, frame: Affine) -> Complexes:
    """Ends them on an x mark's upright if the line runs into that, since an axis hides its end."""
    shares = frame.inverse(points)
    last, way = shares[-1], shares[-1] - shares[-_FEWEST]
    mark = float(last.real > 0.5)
    if not way.real:
        return points
    end = complex(frame(last + way * (mark - last.real) / way.real))
    hidden = not sampled(ink.bare, np.linspace(points[-1], end, 12, dtype=complex)).max() > 0.5
    if not (hidden and abs(end - points[-1]) < 2 * ink.width + 2 * _GROUP):
        return points
    before = (mark - shares.real) * np.sign(way.real) * abs(frame.across) > 1
    return np.append(points[before], end) if before.sum() >= _FEWEST else points


def _measured(ink: Ink, rough: Complexes) -> Complexes:
    along = np.append(0, np.abs(np.diff(rough)).cumsum())
    beyond = np.array([2 * rough[0] - rough[1], 2 * rough[-1] - rough[-2]])
    places = np.interp(
        np.arange(-along[1], along[-1] + along[1]),
        np.concatenate([[-along[1]], along, [along[-1] + along[1]]]),
        np.concatenate([beyond[:1], rough, beyond[1:]]),
    )
    index = np.arange(len(places))
    places = _smoothed(places, ink.width)
    for _ in range(2):  # the second cuts are square to the line that the first have found
        tangents = np.gradient(_smoothed(places, ink.width + 1))
        normals = 1j * np.exp(1j * np.angle(tangents))
        cuts = cross_sections(ink.coverage, places, normals, 2 * ink.width + 4, ink.width / 2 + 1)
        clean = _clean(ink, cuts.centre, cuts.width, cuts.peak)
        if clean.sum() < _FEWEST:
            return rough[:0]
        clean[clean] = _agreeing(((cuts.centre - places) / normals).real[clean], ink.width)
        places = places + np.interp(index, index[clean], (cuts.centre - places)[clean])
    group = index[clean] // _GROUP
    counts = np.bincount(group)
    x, y = (np.bincount(group, part[clean])[counts > 0] for part in (places.real, places.imag))
    return paired(x, y) / counts[counts > 0]


def _clean(ink: Ink, centre: Complexes, width: Floats, peak: Floats) -> Mask:
    """The cuts that have the line's own colour, strength and width."""
    own = (sampled(ink.likeness, centre) > 0.5) & (peak > 0.4) & np.isfinite(width)
    if not own.any():
        return own
    ink_across = width * peak
    usual = np.median(ink_across[own & (peak > 0.8 * np.median(peak[own]))])
    crowded = (peak > 0.4) & ~(ink_across < 1.2 * usual + 0.15)
    beside = np.convolve(crowded, np.ones(3))[1:-1] > 0
    return own & ~beside & (ink_across > 0.7 * usual)


def _agreeing(offsets: Floats, width: float) -> Mask:
    """A cut that has caught a scrap of another line lies well to one side of its neighbours."""
    neighbours = sliding_window_view(np.pad(offsets, 5, "reflect"), 11)
    return np.abs(offsets - np.median(neighbours, axis=1)) <= max(0.8, 0.3 * width)


def _smoothed(z: Complexes, sigma: float) -> Complexes:
    reach = int(2 * sigma)
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) / sigma) ** 2)
    padded = np.pad(z, reach, "reflect", reflect_type="odd")
    return np.convolve(padded, weights / weights.sum(), "valid")
