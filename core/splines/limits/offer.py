"""A bound to offer in place of one that cannot be kept.

At the nearest bound that can be met, the curve lies against the limit and turns all at once at
its ends. So the offer leaves room: as little as brings the peak of the next derivative near to
what it is without the limit.
"""

from bisect import bisect_left
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ...numerics import polynomials
from ..interpolation.rules import Rules
from ..shapes.spline import Spline
from .checking import excess
from .limit import Limit
from .nearest import roundest
from .refusal import Refusal
from .requirements import Requirements
from .standing import Design

_SHARES = (0.0, 0.03, 0.07, 0.15, 0.25, 0.4, 0.6, 0.8)  # of the way to a bound that is free
_DEAREST = 1.5  # the peak with the limit, over that without it
_MOST_NODES = 300  # on more, the tries would take too long


class OfferedBound(NamedTuple):
    """A limit's key and true bound. Its price is the peak of a derivative, with it and without."""

    key: str
    bound: float
    derivative: int
    peak: float
    free_peak: float


def offered_bound(
    ordinary: Spline, rules: Rules, requirements: Requirements, refusal: Refusal
) -> OfferedBound | None:
    """The tightest of a few round bounds whose price is modest, or None if none can be kept."""
    if not (refusal.nearest and refusal.index is not None and requirements.axes):
        return None
    old, nearest, limits = (
        requirements.limits[refusal.index],
        refusal.nearest.limit,
        requirements.limits,
    )
    others = limits[: refusal.index] + limits[refusal.index + 1 :]
    k, sign, y_axis = nearest.kind.derivative or 0, nearest.kind.sign, requirements.axes.y
    priced = min(max(k + 1, 2), 3)

    def solved(*limits: Limit) -> Spline:
        design = Design(replace(requirements, limits=limits))
        return design.solve(ordinary, rules, False, requirements.watch).shape.components[0]

    def splined(bound: float) -> Limit:
        limit = Limit(nearest.key, bound if k else y_axis.level(bound), old.stretch)
        return limit.in_period(*ordinary.x[[0, -1]]) if rules.periodic else limit

    def worst(graph: Spline, bound: float) -> tuple[float, bool]:
        """The true value that comes nearest to breaking the bound, and whether it does break it."""
        own, _, values, _ = excess(graph, slice(None), splined(bound), ordinary)
        value = sign * (sign * values)[own > -np.inf].max()
        return float(value if k else y_axis.true(value)), bool(own.max() > 1e-7 * _peak(graph, k))

    free = solved(*others)
    free_peak, way = (
        _peak(free, priced),
        sign * max(sign * (worst(free, nearest.bound)[0] - nearest.bound), 0),
    )

    @cache
    def offer(share: float) -> OfferedBound | None:
        start = nearest.bound + share * way
        bound = roundest(start, start + share * way / 2) if share * way else start
        graph = free if share == 1 else solved(splined(bound), *others)
        peak = _peak(graph, priced)
        is_usable = not worst(graph, bound)[1] and peak <= _DEAREST * free_peak
        return OfferedBound(nearest.key, bound, priced, peak, free_peak) if is_usable else None

    shares = _SHARES[k > 0 :] if len(ordinary.x) <= _MOST_NODES else ()
    first = bisect_left(shares, True, key=lambda share: offer(share) is not None)
    return offer((*shares, 1.0)[first])


def _peak(graph: Spline, k: int) -> float:
    ranges = polynomials.bounds(polynomials.differentiate(graph.rows, k), graph.widths())
    return float(np.abs(ranges).max())
