"""A chart's frame: as far as the axes and grid lines that pass between the marks go on."""

from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats, Indices, Mask
from ...document.backdrop import Affine, Backdrop, Calibration
from .raster import Pixels, magnitude, paper_colour, run_lengths, runs

_CONTRAST = 14.0  # of the faintest line with what lies beside it, where a channel has 255
_BREAK = 5  # pixels that a line may miss, as a dotted one does
_TICK = 14  # pixels by which a line may stick out of the frame
_USUAL_SIZE = 1100  # pixels a side, for which those are meant


class Frame(NamedTuple):
    """Two opposite corners, in the shares of the way between the marks that `axes` takes."""

    axes: Affine
    low: complex
    high: complex

    @classmethod
    def between(cls, axes: Affine, corners: tuple[complex, ...]) -> "Frame":
        """The frame that has these two opposite corners in the picture."""
        shares = axes.inverse(np.array(corners))
        x, y = np.sort(shares.real), np.sort(shares.imag)
        return cls(axes, complex(x[0], y[0]), complex(x[1], y[1]))

    @property
    def corners(self) -> Complexes:
        """In the picture, from `low` on round."""
        a, b = self.low, self.high
        return self.axes(np.array([a, complex(b.real, a.imag), b, complex(a.real, b.imag)]))

    def with_edges(self, edges: list[int], place: complex) -> "Frame":
        """The frame with these edges through a place. Edge i runs from corner i to the next."""
        at = complex(self.axes.inverse(np.array(place)))
        sides = [self.low.imag, self.high.real, self.high.imag, self.low.real]
        for edge in edges:
            sides[edge] = at.real if edge % 2 else at.imag
            least = _TICK / abs(self.axes.across if edge % 2 else self.axes.up)
            way = 1 if edge in (1, 2) else -1
            sides[edge] = way * max(way * sides[edge], way * sides[edge - 2] + least)
        return Frame(self.axes, complex(sides[3], sides[0]), complex(sides[1], sides[2]))

    def depth(self, places: Complexes) -> Floats:
        """How many pixels inside it each place is."""
        shares = self.axes.inverse(places)
        above, below = shares - self.low, self.high - shares
        return np.minimum(
            np.minimum(above.real, below.real) * abs(self.axes.across),
            np.minimum(above.imag, below.imag) * abs(self.axes.up),
        )


def frame_of(backdrop: Backdrop, pixels: Pixels) -> Frame:
    """The one that the user has set, or else the one that the picture shows."""
    if backdrop.frame:
        return Frame.between(backdrop.calibration.frame, backdrop.frame)
    return find_frame(pixels, backdrop.calibration)


def find_frame(pixels: Pixels, calibration: Calibration) -> Frame:
    """It holds the marks. On a side where no line shows an end, it is the picture's edge."""
    (height, width), axes = pixels.shape[:2], calibration.frame
    whole = axes.inverse(np.array([0, width, width + 1j * height, 1j * height]))
    step = max(1.0, max(width, height) / _USUAL_SIZE)
    x, y = (
        np.linspace(part.min(), part.max(), int(min(np.ptp(part) * abs(side) / step, 2000)) + 8)
        for part, side in ((whole.real, axes.across), (whole.imag, axes.up))
    )
    z = axes(x + 1j * y[:, None])
    rows, columns = z.imag.astype(int).clip(0, height - 1), z.real.astype(int).clip(0, width - 1)
    straight = pixels[rows, columns].astype(np.float32)
    level, upright = _contrast(straight), _contrast(straight.swapaxes(0, 1))
    marked = magnitude(straight - paper_colour(straight)) > _CONTRAST
    marks = axes.inverse(np.array(calibration.marks))
    left, right = _sides(level, upright, marked, x, y, marks.imag)
    bottom, top = _sides(upright, level, marked.T, y, x, marks.real)
    return Frame(axes, complex(left, bottom), complex(right, top))


def _contrast(pixels: Pixels) -> Floats:
    """How much each pixel differs from those a little above and below it."""
    padded = np.pad(pixels, ((3, 3), (0, 0), (0, 0)), "edge")
    return magnitude(pixels - (padded[:-6] + padded[6:]) / 2)


def _lines(contrast: Floats, along: Floats) -> Mask:
    """The rows that have a line nearly all the way between the marks."""
    between = contrast[:, (along >= 0) & (along <= 1)] > _CONTRAST
    if not between.size:
        return np.zeros(len(contrast), bool)
    return (run_lengths(~between) <= _BREAK).mean(axis=1) > 0.9


def _sides(
    lengthways: Floats,
    crossways: Floats,
    marked: Mask,
    along: Floats,
    across: Floats,
    marks: Floats,
) -> list[float]:
    """Where the lines along one axis end, or the middle of a line that closes them off there.

    Only the lines among the `marks` count, since any others may belong to another chart.
    """
    slack = _TICK * (across[1] - across[0])
    rows = (
        _lines(lengthways, along) & (across > marks.min() - slack) & (across < marks.max() + slack)
    )
    closing, strength = _lines(crossways, across), np.median(crossways, axis=1)
    between, pixel, sides = (along >= 0) & (along <= 1), along[1] - along[0], []
    if not rows.any():
        return [min(along[0], 0), max(along[-1], 1)]
    lines = []
    for a, b in runs(rows):  # where another crosses it, a line has no contrast, but is no paper
        contrast = lengthways[a:b].max(axis=0)
        least = max(_CONTRAST, 0.5 * np.median(contrast[between]))
        lines.append((contrast > least) | (closing & marked[(a + b) // 2]))
    for way, mark in ((-1, 0.0), (1, 1.0)):
        outward = np.flatnonzero(way * (along - mark) > -4 * pixel)[::way]
        ends = [_end(line, between, outward, closing * (strength + 1)) for line in lines]
        closed = sorted(at for at, is_closed in ends if is_closed)
        beyond = (closed[len(closed) // 2] if closed else max(ends)[0]) * pixel
        side = along[outward[0]] + way * beyond if len(outward) else mark
        sides.append(mark if way * (side - mark) < 1.5 * pixel else float(side))
    return sides


def _end(inked: Mask, between: Mask, outward: Indices, closing: Floats) -> tuple[float, bool]:
    """How many of the `outward` columns a line runs along, and whether another line closes it.

    `closing` is the contrast of the lines that cross it. What sticks out beyond the last of them
    is a tick if it is short, and a label if it is more broken than the line.
    """
    usual = np.quantile(run_lengths(~inked[between]), 0.9)
    end = int(np.append(run_lengths(~inked[outward]) > usual + 3, True).argmax())
    closing, inked_end = closing[outward[: max(end, 8)]], max(end - int(usual) - 3, 0)
    if closing.any():
        last = runs(closing > 0)[-1, 1]
        rest = inked[outward[last:inked_end]]
        if len(rest) < _TICK or rest.mean() < 0.92 * inked[between].mean():
            closing[: max(last - _TICK, 0)] = 0  # a line has a fainter echo to each side
            first, last = runs(closing >= 0.7 * closing.max())[-1]
            return float(np.average(range(first, last), weights=closing[first:last])), True
    return inked_end, False
