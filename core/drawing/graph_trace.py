"""A graph as a line of pixels, at a cost that follows the screen and not the data.

Segments wider than a pixel are sampled until the line strays less than a quarter of one. Narrower
ones give each pixel column their least and greatest value, so that no spike is lost.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Complexes, Floats, Indices, count_off
from ..live.cached_shape import CachedShape
from ..live.segment_cache import BLOCK, SegmentCache
from ..spline.polynomials import FACTORIALS, differentiate, horner
from ..spline.shape import Shape
from .viewport import STRAY, Viewport

_NARROW = 1.5  # pixels


class _Vertices(NamedTuple):
    segment: Indices
    x: Floats
    y: Floats


def segments_between(shape: Shape, low: float, high: float) -> range:
    """The segments that reach into this stretch of the parameter."""
    knots = shape.knots
    first = max(int(knots.searchsorted(low, "right")) - 1, 0)
    return range(first, min(int(knots.searchsorted(high)), len(knots) - 1))


def trace_graph(
    curve: CachedShape, view: Viewport, derivative: int = 0, axis: int = 0
) -> Complexes:
    """A component's derivative over its parameter, from left to right."""
    shown = segments_between(curve.shape, view.x0, view.x1)
    with np.errstate(all="ignore"):
        if len(shown) <= view.detail * view.width / (2 * _NARROW):
            _, x, y = _sampled(curve, view, derivative, axis, np.arange(shown.start, shown.stop))
        else:
            _, x, y = _by_columns(curve, view, derivative, axis, shown)
        return view.line(x, np.fmax(y, -np.inf))  # NaN, from an overflow, would break the line


def _sampled(
    curve: CachedShape, view: Viewport, derivative: int, axis: int, segments: Indices
) -> _Vertices:
    """Each segment from its own start to its own end, so that a jump is drawn as one."""
    spline = curve.shape.components[axis]
    rows, starts = differentiate(spline.rows.take(segments, 1), derivative), spline.x[segments]
    near = np.maximum(view.x0 - starts, 0.0)
    span = np.minimum(spline.x[1:].take(segments), view.x1) - starts - near

    def sample(steps: Indices) -> _Vertices:
        owner, step = count_off(steps + 1)
        u = near.take(owner) + step * (span / steps).take(owner)
        return _Vertices(
            segments.take(owner), starts.take(owner) + u, horner(rows.take(owner, 1), u)
        )

    most = np.maximum(span * (view.detail / view.pixel_width), 12.0)
    steps = np.ones(len(segments), np.intp)
    if len(rows) > 2:  # a chord of width w strays by at most w²·max|S″|/8
        half_bend = np.abs(rows[2])
        if len(rows) > 3:  # the larger of its two end values is the middle one plus the swing
            swing = rows[3] * (1.5 * span)
            half_bend = np.abs(rows[2] + rows[3] * (3 * near) + swing) + np.abs(swing)
        stray = STRAY * view.pixel_height / view.detail
        steps += np.fmin(span * np.sqrt(half_bend / (4 * stray)), most).astype(np.intp)
    vertices = sample(steps)
    # Cutting off a long chord at the margin would change its slope, so those are sampled finely.
    outside = (vertices.y < view.y0) | (vertices.y > view.y1)
    if not np.count_nonzero(outside):
        return vertices
    tall = segments.searchsorted(vertices.segment[outside])
    steps[tall] = most[tall]
    return sample(steps)


def _by_columns(
    curve: CachedShape, view: Viewport, derivative: int, axis: int, shown: range
) -> _Vertices:
    x, column = curve.shape.knots, view.pixel_width / view.detail
    cuts = x.searchsorted(view.x0 + column * np.arange(-1.0, int(view.detail * view.width) + 2))
    cuts = np.minimum(cuts, shown.stop)
    cuts[0], cuts[-1] = shown.start, shown.stop
    filled = (cuts[1:] > cuts[:-1]).nonzero()
    first, stop = cuts[filled], cuts[1:][filled]
    # Of the segments that start in one column, only the last can be wide.
    wide = x.take(stop) - x.take(stop - 1) > _NARROW * column
    if not np.count_nonzero(wide):
        return _columns(curve, view, derivative, axis, first, stop)
    stop -= wide
    parts = [_sampled(curve, view, derivative, axis, stop[wide])]
    if (narrow := stop > first).any():
        parts.append(_columns(curve, view, derivative, axis, first[narrow], stop[narrow]))
    joined = [np.concatenate(field) for field in zip(*parts, strict=True)]
    order = np.argsort(joined[0], kind="stable")
    return _Vertices(*(field[order] for field in joined))


def _columns(
    curve: CachedShape, view: Viewport, derivative: int, axis: int, first: Indices, stop: Indices
) -> _Vertices:
    """Two vertices for each run of narrow segments: its least and its greatest value."""
    spline, envelope = curve.shape.components[axis], curve.envelope(derivative, axis)
    low, high = _extremes(envelope, first, stop)
    # A column is crossed in the direction in which the curve runs. Where noise hides that, up
    # and down alternate, which keeps the links between columns short.
    height = high - low
    entry = (spline.rows[derivative].take(first) * FACTORIALS[derivative] - low) / height - 0.5
    noisy = (np.abs(entry) < 0.48) & (height > 4 * view.pixel_height)
    rising = (entry < 0) | noisy
    rising[1::2] ^= noisy[1::2]
    x, y = np.empty((2, 2 * len(first)))
    x[::2], x[1::2] = spline.x.take(first), spline.x.take(stop)
    y[::2], y[1::2] = np.where(rising, low, high), np.where(rising, high, low)
    return _Vertices(first.repeat(2), x, y)


def _extremes(envelope: SegmentCache, first: Indices, stop: Indices) -> list[Floats]:
    """The least and the greatest value over each run of segments."""
    least, greatest = envelope.values[:, : stop[-1]]
    if np.count_nonzero(stop[:-1] != first[1:]):  # there are wide segments between the runs
        pairs = np.column_stack([first, stop]).ravel()[:-1]
        return [np.minimum.reduceat(least, pairs)[::2], np.maximum.reduceat(greatest, pairs)[::2]]
    few = stop.item(-1) - first.item(0) < 4 * BLOCK * len(first)
    if few or len(first) < 3 or (stop - first)[1:-1].min() < 4 * BLOCK:
        return [np.minimum.reduceat(least, first), np.maximum.reduceat(greatest, first)]
    # Whole blocks will do, since each is at most a quarter of a column. The two outermost runs
    # may end within a block, and are taken exactly.
    cuts = first[1:] // BLOCK
    cuts[0] += 1
    found = []
    for row, (combine, values) in enumerate(((np.minimum, least), (np.maximum, greatest))):
        inner = combine.reduceat(envelope.by_block(combine)[row, : cuts[-1]], cuts[:-1])
        left, right = values[first[0] : cuts[0] * BLOCK], values[cuts[-1] * BLOCK :]
        found.append(np.concatenate([[combine.reduce(left)], inner, [combine.reduce(right)]]))
    return found
