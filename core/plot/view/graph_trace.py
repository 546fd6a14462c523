"""A graph as a line of pixels, at a cost that follows the screen and not the data.

Segments wider than a pixel are sampled until the line strays less than a quarter of one. Narrower
ones give each pixel column their least and greatest value, so that no spike is lost.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats, Indices, count_off
from ...numerics.polynomials import FACTORIALS, differentiate, horner
from ...splines.live.cached_shape import CachedShape
from ...splines.live.segment_cache import BLOCK, SegmentCache
from ...splines.shapes.path import Shape
from ...splines.shapes.spline import Spline
from .viewport import STRAY, Viewport, chained

_NARROW = 1.5  # pixels
_FEW = 400  # stretches of a line that are each cut out exactly


class _Wide(NamedTuple):
    """Segments that are sampled. Of each, `span` is in view, from `near` past its start."""

    segments: Indices
    starts: Floats
    near: Floats
    span: Floats
    most: Floats  # steps that it can need


class _Narrow(NamedTuple):
    """Runs of segments, each from `first` to `stop` and within a column. `x` has their two ends."""

    first: Indices
    stop: Indices
    x: Floats
    adjoin: bool  # whether no wide segment lies between them


def segments_between(shape: Shape, low: float, high: float) -> range:
    """The segments that reach into this stretch of the parameter."""
    knots = shape.knots
    first = max(int(knots.searchsorted(low, "right")) - 1, 0)
    return range(first, min(int(knots.searchsorted(high)), len(knots) - 1))


def trace_graph(
    curve: CachedShape, view: Viewport, derivative: int = 0, axis: int = 0
) -> Complexes:
    """A component's derivative over its parameter, from left to right."""
    spline = curve.shape.components[axis]
    with np.errstate(all="ignore"):
        # Plots that stand one above another share this.
        wide, narrow = curve.memo(_by_width, view.x0, view.x1, view.detail * view.width)
        if narrow is None:
            assert wide is not None
            x, y, _ = _sampled(spline, view, derivative, wide)
        else:
            x, y = narrow.x, _columns(curve, view, derivative, axis, narrow)
            if wide is not None:
                x_wide, y_wide, owner = _sampled(spline, view, derivative, wide)
                segment = np.append(wide.segments.take(owner), narrow.first.repeat(2))
                order = segment.argsort(kind="stable")
                x, y = np.append(x_wide, x).take(order), np.append(y_wide, y).take(order)
        return view.line(x, np.fmax(y, -np.inf))  # NaN, from an overflow, would break the line


def parts_of_line(
    line: Complexes, stretches: Floats, columns: Floats
) -> tuple[Complexes, Complexes]:
    """A line's parts between pairs of pixel columns, two or more wide, and its single points."""

    def on_line(columns: Floats) -> Complexes:
        return columns + 1j * np.interp(columns, line.real, line.imag)

    left, right = stretches.T
    widen = np.maximum(2 - (right - left), 0) / 2
    left, right = (np.sort(x).clip(*line.real[[0, -1]]) for x in (left - widen, right + widen))
    if len(left) < _FEW:
        cuts = np.sort(np.append(left, right))
        line = np.insert(line, line.real.searchsorted(cuts), on_line(cuts))
    middles = (line.real[:-1] + line.real[1:]) / 2
    inside = left.searchsorted(middles, "right") > right.searchsorted(middles)
    return chained(line[:-1][inside], line[1:][inside]), on_line(columns)


def _by_width(
    shape: Shape, x0: float, x1: float, columns: float
) -> tuple[_Wide | None, _Narrow | None]:
    """The segments between x0 and x1, parted into the wide and the narrow."""
    x, shown, column = shape.knots, segments_between(shape, x0, x1), (x1 - x0) / columns

    def wide(segments: Indices) -> _Wide:
        starts = x.take(segments)
        near = np.maximum(x0 - starts, 0.0)
        span = np.minimum(x[1:].take(segments), x1) - starts - near
        return _Wide(segments, starts, near, span, np.maximum(span / column, 12.0))

    def narrow(first: Indices, stop: Indices, adjoin: bool) -> _Narrow:
        ends = np.empty(2 * len(first))
        ends[::2], ends[1::2] = x.take(first), x.take(stop)
        return _Narrow(first, stop, ends, adjoin)

    if len(shown) <= columns / (2 * _NARROW):
        return wide(np.arange(shown.start, shown.stop)), None
    cuts = np.minimum(x.searchsorted(x0 + column * np.arange(-1.0, int(columns) + 2)), shown.stop)
    cuts[0], cuts[-1] = shown.start, shown.stop
    filled = (cuts[1:] > cuts[:-1]).nonzero()
    first, stop = cuts[filled], cuts[1:][filled]
    # Of the segments that start in one column, only the last can be wide.
    ends_wide = x.take(stop) - x.take(stop - 1) > _NARROW * column
    if not np.count_nonzero(ends_wide):
        return None, narrow(first, stop, True)
    stop -= ends_wide
    sampled, kept = wide(stop[ends_wide]), stop > first
    first, stop = first[kept], stop[kept]
    if not len(first):
        return sampled, None
    return sampled, narrow(first, stop, np.array_equal(stop[:-1], first[1:]))


def _sampled(
    spline: Spline, view: Viewport, derivative: int, wide: _Wide
) -> tuple[Floats, Floats, Indices]:
    """Samples x and y, and the segment of each. Both ends of a segment are taken, to show jumps."""
    segments, starts, near, span, most = wide
    rows = differentiate(spline.rows.take(segments, 1), derivative)

    def sample(steps: Indices) -> tuple[Floats, Floats, Indices]:
        owner, step = count_off(steps + 1)
        u = near.take(owner) + step * (span / steps).take(owner)
        return starts.take(owner) + u, horner(rows.take(owner, 1), u), owner

    steps = np.ones(len(segments), np.intp)
    if len(rows) > 2:  # a chord of width w strays by at most w²·max|S″|/8
        half_bend = np.abs(rows[2])
        if len(rows) > 3:  # the larger of its two end values is the middle one plus the swing
            swing = rows[3] * (1.5 * span)
            half_bend = np.abs(rows[2] + rows[3] * (3 * near) + swing) + np.abs(swing)
        stray = STRAY * view.pixel_height / view.detail
        steps += np.fmin(span * np.sqrt(half_bend / (4 * stray)), most).astype(np.intp)
    x, y, owner = sample(steps)
    # Cutting off a long chord at the margin would change its slope, so those are sampled finely.
    tall = owner[(y < view.y0) | (y > view.y1)]
    if not len(tall):
        return x, y, owner
    steps[tall] = most[tall]
    return sample(steps)


def _columns(
    curve: CachedShape, view: Viewport, derivative: int, axis: int, runs: _Narrow
) -> Floats:
    """Two values for each run of narrow segments: its least and its greatest."""
    spline = curve.shape.components[axis]
    low, high = _extremes(curve.envelope(derivative, axis), runs)
    # A column is crossed in the direction in which the curve runs. Where noise hides that, up
    # and down alternate, which keeps the links between columns short.
    height = high - low
    entry = (spline.rows[derivative].take(runs.first) * FACTORIALS[derivative] - low) / height - 0.5
    noisy = (np.abs(entry) < 0.48) & (height > 4 * view.pixel_height)
    rising = (entry < 0) | noisy
    rising[1::2] ^= noisy[1::2]
    y = np.empty(len(runs.x))
    y[::2], y[1::2] = np.where(rising, low, high), np.where(rising, high, low)
    return y


def _extremes(envelope: SegmentCache, runs: _Narrow) -> list[Floats]:
    """The least and the greatest value over each run of segments."""
    first, stop, _, adjoin = runs
    least, greatest = envelope.values[:, : stop[-1]]
    if not adjoin:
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
