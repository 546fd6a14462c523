"""A path as a line of pixels. What is out of view is not sampled."""

import numpy as np

from ..arrays import Complexes, Floats, Indices, Mask, count_off, paired
from ..live.cached_shape import CachedShape
from ..live.segment_cache import BLOCK
from ..spline import planar
from ..spline.polynomials import horner
from ..spline.shape import Shape
from .viewport import MARGIN, STRAY, Viewport

_MOST_SAMPLES = 64  # a piece that needs more is split, and only its visible parts are kept
_MOST_SEGMENTS = 6400
_MOST_SPLITS = 20
_GAP = complex(np.nan, np.nan)


def segments_in_view(curve: CachedShape, view: Viewport) -> Indices:
    """The segments whose boxes reach into the view."""
    blocks = np.flatnonzero(_in_view(_block_boxes(curve), view))
    segments = (BLOCK * blocks[:, None] + np.arange(BLOCK)).ravel()
    segments = segments[segments < len(curve.shape.knots) - 1]
    boxes = [curve.envelope(0, axis).values[row, segments] for axis in (0, 1) for row in (0, 1)]
    return segments[_in_view(boxes, view)]


def trace_path(curve: CachedShape, view: Viewport) -> Complexes:
    """The visible parts, with NaN between those that do not join.

    With very many segments in view, only the thickest blocks of them are drawn in full. Each of
    the others is the diagonal of its box, which still reaches to the tip of any spike.
    """
    shape, boxes = curve.shape, np.array(_block_boxes(curve))
    count, blocks = len(shape.knots) - 1, np.flatnonzero(_in_view(boxes, view))
    left, right, bottom, top = boxes[:, blocks]
    thickness = np.minimum((right - left) / view.pixel_width, (top - bottom) / view.pixel_height)
    coarse = np.zeros(len(blocks), bool)
    coarse[np.argsort(thickness)[: -_MOST_SEGMENTS // BLOCK]] = True

    first = BLOCK * blocks
    stop = np.minimum(first + BLOCK, count)
    owner, within = count_off(np.where(coarse, 1, stop - first))
    z = shape.in_plane(first[owner] + within)
    if coarse.any():
        x, y = (part.y for part in shape.components)
        eastwards, northwards = x[stop] >= x[first], y[stop] >= y[first]
        start = paired(np.where(eastwards, left, right), np.where(northwards, bottom, top))[coarse]
        end = paired(np.where(eastwards, right, left), np.where(northwards, top, bottom))[coarse]
        z[:, coarse[owner]] = start, end - start, 0 * start, 0 * start
    return _trace(z, view)


def trace_stretches(shape: Shape, stretches: Floats, view: Viewport) -> Complexes:
    """The parts between pairs of parameters. Of very many segments, an even choice is drawn."""
    first, last = shape.segment_at(stretches.T)
    owner, within = count_off(last - first + 1)
    every = 1 + len(owner) // _MOST_SEGMENTS
    owner, segments = owner[::every], first[owner[::every]] + within[::every]
    start, stop = ((stretches[owner].T - shape.knots[segments]) / shape.widths(segments)).clip(0, 1)
    return _trace(planar.pieces(shape.in_plane(segments), start, stop), view)


def _trace(z: Complexes, view: Viewport) -> Complexes:
    """Pieces in the plane. Where one starts within two pixels of the last one's end, they join."""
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
    line = horner(z[:, owner], step / steps[owner])
    starts = np.cumsum(steps + 1)[:-1]
    return np.insert(line, starts[np.abs(line[starts] - line[starts - 1]) > 2], _GAP)


def _hull_in_view(hull: Complexes, view: Viewport) -> Mask:
    across = (hull.real.max(0) >= view.left - MARGIN) & (hull.real.min(0) <= view.right + MARGIN)
    down = (hull.imag.max(0) >= view.top - MARGIN) & (hull.imag.min(0) <= view.bottom + MARGIN)
    return across & down & np.isfinite(hull).all(0)


def _block_boxes(curve: CachedShape) -> list[Floats]:
    """The least x, greatest x, least y and greatest y of each block."""
    ways = list(enumerate((np.minimum, np.maximum)))
    return [curve.envelope(0, axis).by_block(way)[row] for axis in (0, 1) for row, way in ways]


def _in_view(boxes: list[Floats] | Floats, view: Viewport) -> Mask:
    dx, dy = MARGIN * view.pixel_width, MARGIN * view.pixel_height
    across = (boxes[1] >= view.x0 - dx) & (boxes[0] <= view.x1 + dx)
    return across & (boxes[3] >= view.y0 - dy) & (boxes[2] <= view.y1 + dy)
