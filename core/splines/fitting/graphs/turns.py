"""What `no_overshoot` asks of a fit: to turn only where its data do, and to go no further."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ....arrays import Floats
from ...limits.limit import Limit, Limits


def limits_against_overshoot(x: Floats, y: Floats, sigma: float, limit: Limit) -> Limits:
    """The plain limits that stand for it, for points at ascending x with the noise σ.

    Between two turns the curve rises or falls. Near a turn, whose place the noise blurs, it only
    stays within the points' own extreme.
    """
    blur = 2 * sigma * np.sqrt(2 * np.log(len(x)))  # noise alone seldom spans more
    turns, limits = _turns(y, blur), [Limit("y_min", y.min()), Limit("y_max", y.max())]
    edges = [-np.inf]
    for before, i, after in zip(turns, turns[1:], turns[2:], strict=False):
        clear = before + np.flatnonzero(np.abs(y[before : after + 1] - y[i]) > blur / 2)
        edges += [x[clear[clear < i].max(initial=before)], x[clear[clear > i].min(initial=after)]]
        limits.append(Limit("y_max" if y[i] > y[before] else "y_min", y[i], (edges[-2], edges[-1])))
    edges.append(np.inf)
    for (i, j), start, stop in zip(pairwise(turns), edges[::2], edges[1::2], strict=False):
        limits.append(Limit("rising" if y[j] > y[i] else "falling", stretch=(start, stop)))
    low, high = limit.stretch
    return tuple(
        replace(each, stretch=(max(each.stretch[0], low), min(each.stretch[1], high)))
        for each in limits
    )


def _turns(y: Floats, blur: float) -> list[int]:
    """The alternating lows and highs of y, each more than `blur` from the one before."""
    values, turns = y.tolist(), []
    low = high = way = 0
    for i, value in enumerate(values):
        low, high = (i if value < values[low] else low), (i if value > values[high] else high)
        if way <= 0 and value > values[low] + blur:
            turns.append(low)
            way, high = 1, i
        elif way >= 0 and value < values[high] - blur:
            turns.append(high)
            way, low = -1, i
    return [*turns, high if way > 0 else low]
