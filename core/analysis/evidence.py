"""The truths that a curve can be measured against: a known f, points, or its own nodes.

Each gives a curve's `Errors`, in splined values. An error is the curve less the truth, or on a
path the distance between them.
"""

import math
import weakref
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from ..arrays import Floats
from ..splines.axes import Axes
from ..splines.interpolation.leaving_out import left_out_misses
from ..splines.live.curve import LiveCurve
from ..splines.live.segment_cache import BLOCK, SegmentCache
from ..splines.points import Points
from ..splines.shapes.distances import path_distances
from ..splines.shapes.path import Path, Shape

P = TypeVar("P", bound=Points)
Graph = Callable[[Floats], Floats]

_MOST_MARKS, _MOST_MEANS = 120, 40  # errors in view, beyond which each run is drawn as one
_SAMPLE = {"x": 20_000, "t": 1_000}  # points that a graph and a path can be held against in a drag
_DRAWN = 300  # places at which an error against f is drawn
_WORST, _CLOSER = 3, np.linspace(0, 1, 33)  # the panels that get a closer look, and where


class Errors(NamedTuple):
    """`along` gives the places and the errors to draw, between two values of the parameter."""

    largest: float
    rms: float
    along: Callable[[float, float], tuple[Floats, Floats]]


def errors_against_function(
    graphs: Sequence[Graph], knots: Floats, text: str, axes: Axes
) -> list[Errors]:
    """Each graph's errors between the end knots. The RMS is that of the integral over them."""
    from .known.error_bounds import panels
    from .known.formula import parse_formula
    from .known.regularity import regularity

    formula = parse_formula(text)
    kinks = regularity(formula, *map(float, axes.x.true(knots[[0, -1]]))).kinks

    def f(x: Floats) -> Floats:
        return np.asarray(axes.y.splined(formula(axes.x.true(x))))

    _, x, weights = panels(knots, axes.x.splined(np.array(kinks)))
    truth = f(x)
    sizes = [np.abs(graph(x.ravel()).reshape(x.shape) - truth) for graph in graphs]
    worst = np.array([each.max(axis=1).argsort()[-_WORST:] for each in sizes])
    closer = (x[worst, :1] + (x[worst, -1:] - x[worst, :1]) * _CLOSER).reshape(len(graphs), -1)
    closer = closer.clip(knots[0], knots[-1])
    drawn: dict[tuple[float, float], tuple[Floats, Floats]] = {}

    def errors(graph: Graph, size: Floats, near: Floats, true: Floats) -> Errors:
        def along(low: float, high: float) -> tuple[Floats, Floats]:
            if (low, high) not in drawn:
                at = _places_to_draw(knots, low, high)
                drawn[low, high] = at, f(at)
            at, wanted = drawn[low, high]
            return at, graph(at) - wanted

        largest = float(max(size.max(), np.abs(graph(near) - true).max()))
        return Errors(largest, _rms(size, largest, weights), along)

    return list(map(errors, graphs, sizes, closer, f(closer)))


def _places_to_draw(knots: Floats, low: float, high: float) -> Floats:
    """Even places in view. The segments at the ends, where errors gather, have some more."""
    ends = np.concatenate([knots[:4], knots[-4:]])
    more = np.delete(ends[:-1, None] + np.diff(ends)[:, None] * _CLOSER[::4], len(ends) // 2 - 1, 0)
    low, high = max(low, knots[0]), min(high, knots[-1])
    even = np.linspace(low, high, _DRAWN if low < high else 0)
    return np.union1d(even, more[(more >= low) & (more <= high)])


def misses_at(shape: Shape, graph: Graph, points: Points) -> tuple[Floats, Floats]:
    """The parameter that each point faces on the curve, and the curve's error there."""
    if isinstance(shape, Path):
        distance, t, _ = path_distances(shape, points.x, points.y)
        return t, distance
    return points.x, graph(points.x) - points.y


def errors_at(
    t: Floats, misses: Floats, sigma: Floats | None = None, noisy: bool = False
) -> Errors:
    """The errors of some points, which count by 1/σ² in the RMS.

    Many `noisy` ones are drawn by their means, since the noise would hide what differs.
    """

    def along(low: float, high: float) -> tuple[Floats, Floats]:
        order = np.argsort(t, kind="stable")
        return _marks(t[order], misses[order], low, high, noisy)

    largest = float(np.abs(misses).max())
    return Errors(largest, _rms(misses, largest, point_weights(sigma, len(t))), along)


def point_weights(sigma: Floats | None, count: int) -> Floats:
    """Each point's 1/σ², scaled so that the greatest is 1."""
    return np.ones(count) if sigma is None else (sigma.min() / sigma) ** 2


def thinned(points: P, shape: Shape) -> P:
    """The points, or an even sample of them if they are too many for a frame of a drag."""
    count = _SAMPLE[shape.variable]
    if len(points) <= 2 * count:
        return points
    return points.take(np.linspace(0, len(points) - 1, count).astype(np.intp))


def errors_leaving_out(live: LiveCurve, count: int) -> Errors:
    """The errors at the `count` nodes that are left out in turn. They are cached by segment."""
    ordinary = live.ordinary
    cache, knots = left_out_cache(live), ordinary.shape.knots
    misses, first = (
        cache.values[0],
        0 if isinstance(ordinary.shape, Path) and live.rules.periodic else 1,
    )

    def along(low: float, high: float) -> tuple[Floats, Floats]:
        if knots.searchsorted(high) - knots.searchsorted(low) < 4 * BLOCK * _MOST_MARKS:
            return _marks(knots[first:-1], misses[first:], low, high)
        least, greatest = (cache.by_block(combine)[0] for combine in (np.minimum, np.maximum))
        return _marks(knots[:-1:BLOCK], np.where(-least > greatest, least, greatest), low, high)

    largest = max(-cache.overall(np.minimum, 0), cache.overall(np.maximum, 0))
    return Errors(largest, abs(cache.overall(np.hypot, 0)) / math.sqrt(count), along)


def left_out_cache(live: LiveCurve) -> SegmentCache:
    """The miss at each segment's first node when it is left out. Requirements are set aside."""
    return live.ordinary.cache(_left_out, weakref.ref(live.ordinary))


def _left_out(shape: Shape, part: slice, owner: "weakref.ref[LiveCurve]") -> list[Floats]:
    live = owner()
    assert live is not None
    if not isinstance(shape, Path):
        return [left_out_misses(shape, live.rules, part)]
    x, y = (
        left_out_misses(spline, live.rules.component(axis), part, shape.closed)
        for axis, spline in enumerate(shape.components)
    )
    return [np.hypot(x, y)]


def _rms(errors: Floats, largest: float, weights: Floats) -> float:
    if not 0 < largest < math.inf:
        return largest
    squares = (errors / largest) ** 2  # so that none overflows
    return largest * math.sqrt((weights * squares).sum() / weights.sum())


def _marks(
    t: Floats, errors: Floats, low: float, high: float, by_means: bool = False
) -> tuple[Floats, Floats]:
    """The errors in view and one to each side. Of too many, each run's largest, or its mean."""
    shown = slice(max(int(t.searchsorted(low)) - 1, 0), int(t.searchsorted(high)) + 1)
    t, errors = t[shown], errors[shown]
    most = _MOST_MEANS if by_means else _MOST_MARKS
    if len(t) <= most:
        return t, errors
    edges = np.arange(most + 1) * len(t) // most
    middles, starts = t[(edges[:-1] + edges[1:]) // 2], edges[:-1]
    if by_means:
        return middles, np.add.reduceat(errors, starts) / np.diff(edges)
    least, greatest = np.minimum.reduceat(errors, starts), np.maximum.reduceat(errors, starts)
    return middles, np.where(-least > greatest, least, greatest)
