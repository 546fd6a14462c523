"""A path as a line of pixels. What is out of view is not sampled."""

import numpy as np

from ...arrays import Complexes, Floats, Indices, Mask, count_off
from ...numerics.polynomials import horner
from ...splines.live.cached_shape import CachedShape
from ...splines.live.segment_cache import BLOCK
from ...splines.shapes import planar
from ...splines.shapes.path import Shape
from .viewport import MARGIN, STRAY, Viewport

_MOST_SAMPLES = 64  # a piece that needs more is split, and only its visible parts are kept
_MOST_SEGMENTS = 6400
_MOST_SPLITS = 20
_SMALL = 1.5  # pixels
_GAP = complex(np.nan, np.nan)


def segments_in_view(curve: CachedShape, view: Viewport) -> Indices:
    """The segments whose boxes reach into the view."""
    segments = _segments_of(np.flatnonzero(_in_view(_block_boxes(curve), view)), curve.shape)
    boxes = [curve.envelope(0, axis).values[row, segments] for axis in (0, 1) for row in (0, 1)]
    return segments[_in_view(boxes, view)]


def trace_path(curve: CachedShape, view: Viewport) -> Complexes:
    """The visible parts, with NaN between those that do not join.

    A block of segments is drawn as the diagonal of its box, which still reaches to the tip of any
    spike, if the box is too small to show more. So are all but the thickest of very many blocks.
    """
    shape, boxes = curve.shape, np.array(_block_boxes(curve))
    shown = _in_view(boxes, view)
    with np.errstate(all="ignore"):
        sides = (boxes[1::2] - boxes[::2]) / [[view.pixel_width], [view.pixel_height]]
    fine = np.flatnonzero(shown & (sides.max(axis=0) > _SMALL / view.detail))
    fine = np.sort(fine[np.argsort(sides[:, fine].min(axis=0))[-_MOST_SEGMENTS // BLOCK :]])
    line = _trace(shape.in_plane(_segments_of(fine, shape)), view)
    shown[fine] = False
    if not shown.any():
        return line
    return np.concatenate([_diagonals(shape, boxes, shown, view), [_GAP], line])


def trace_stretches(shape: Shape, stretches: Floats, view: Viewport) -> Complexes:
    """The parts between pairs of parameters. Of very many segments, an even choice is drawn."""
    first, last = shape.segment_at(stretches.T)
    owner, within = count_off(last - first + 1)
    every = 1 + len(owner) // _MOST_SEGMENTS
    owner, segments = owner[::every], first[owner[::every]] + within[::every]
    start, stop = ((stretches[owner].T - shape.knots[segments]) / shape.widths(segments)).clip(0, 1)
    return _trace(planar.pieces(shape.in_plane(segments), start, stop), view)


def _trace(z: Complexes, view: Viewport) -> Complexes:
    """The pixels of cubic pieces in the plane. Long ones are split, to drop their unseen parts."""
    z = np.vstack([view.at(z[0]), view.pixel_step(z[1:])])
    with np.errstate(all="ignore"):
        for splits_left in range(_MOST_SPLITS, -1, -1):
            z = z[:, _hull_in_view(planar.bezier_points(z), view)]
            bend = np.maximum(np.abs(2 * z[2]), np.abs(2 * z[2] + 6 * z[3]))
            needed = np.sqrt(bend * (view.detail / (8 * STRAY)))
            large = (needed > _MOST_SAMPLES) | (np.abs(z[1]) > 4 * (view.width + view.height))
            if not (large.any() and splits_left):
                break
            parts = np.where(large, 8, 1)
            owner, part = count_off(parts)
            z = planar.pieces(z[:, owner], part / parts[owner], (part + 1) / parts[owner])
    steps = np.ceil(needed.clip(1, _MOST_SAMPLES)).astype(np.intp)
    owner, step = count_off(steps + 1)
    return _joined(horner(z.take(owner, 1), step / steps[owner]), np.cumsum(steps + 1)[:-1])


def _diagonals(shape: Shape, boxes: Floats, chosen: Mask, view: Viewport) -> Complexes:
    """The diagonals of the chosen blocks' boxes, each in the direction in which the path runs."""
    ends = []
    for part, (low, high) in zip(shape.components, (boxes[:2], boxes[2:]), strict=True):
        forwards = np.diff(part.y[:-1:BLOCK], append=part.y[-1]) >= 0
        both = np.where(forwards, [low, high], [high, low])
        ends.append(both.compress(chosen, axis=1).T.ravel())
    dx = MARGIN * view.pixel_width
    with np.errstate(all="ignore"):
        line = view.line(ends[0].clip(view.x0 - dx, view.x1 + dx), ends[1])
    # Lines shorter than a pixel come out pale, so runs of them are merged.
    steps, kept = np.abs(line[1:] - line[:-1]), np.ones(len(line), bool)
    short, passed = steps < _SMALL, (steps.cumsum() / (2 * _SMALL)).astype(np.intp)
    kept[1:-1] = ~(short[:-1] & short[1:]) | (passed[:-1] != passed[1:])
    return _joined(line[kept], kept.cumsum()[1:-1:2][~short[1::2]])


def _joined(line: Complexes, starts: Indices) -> Complexes:
    """The line with the pen lifted at each of these starts that is over two pixels away."""
    steps, copies = np.abs(line[starts] - line[starts - 1]), np.ones(len(line), np.intp)
    copies[starts[steps < 1e-3]], copies[starts[steps > 2]] = 0, 2
    line = line.repeat(copies)
    line[copies.cumsum()[copies == 2] - 2] = _GAP
    return line


def _hull_in_view(hull: Complexes, view: Viewport) -> Mask:
    across = (hull.real.max(0) >= view.left - MARGIN) & (hull.real.min(0) <= view.right + MARGIN)
    down = (hull.imag.max(0) >= view.top - MARGIN) & (hull.imag.min(0) <= view.bottom + MARGIN)
    return across & down & np.isfinite(hull).all(0)


def _segments_of(blocks: Indices, shape: Shape) -> Indices:
    segments = (BLOCK * blocks[:, None] + np.arange(BLOCK)).ravel()
    return segments[segments < len(shape.knots) - 1]


def _block_boxes(curve: CachedShape) -> list[Floats]:
    """The least x, greatest x, least y and greatest y of each block."""
    ways = list(enumerate((np.minimum, np.maximum)))
    return [curve.envelope(0, axis).by_block(way)[row] for axis in (0, 1) for row, way in ways]


def _in_view(boxes: list[Floats] | Floats, view: Viewport) -> Mask:
    dx, dy = MARGIN * view.pixel_width, MARGIN * view.pixel_height
    across = (boxes[1] >= view.x0 - dx) & (boxes[0] <= view.x1 + dx)
    return across & (boxes[3] >= view.y0 - dy) & (boxes[2] <= view.y1 + dy)
