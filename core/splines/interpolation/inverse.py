"""A spline that follows the inverse of another, which is not itself a piecewise cubic.

It starts from the swapped nodes. A segment that strays from the true inverse is split, and one
that swings back has the slopes at its nodes pinned, until neither happens. Distance is measured
across the curve, so a level stretch, whose inverse is upright, becomes a very steep step.
"""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...errors import BattenError
from ...numerics import polynomials
from ...numerics.search import grid_minimum
from ...progress import Progress
from ..axes import Axes, Axis
from ..shapes.spline import Spline
from .ends import clamped
from .graph import solve_graph
from .rules import Pin, Rules

TOLERANCE = 1e-4
"""How far from the true inverse the spline may lie, as a share of each axis's range."""

_AIM = 0.9 * TOLERANCE  # at the probes, which leaves room between them
_PROBES = np.arange(1, 12)[:, None] / 12
_FLATTEST = 20  # x alone is held to the tolerance unless the curve is this much flatter than usual
_LEAST_RISE = 1e-7  # of the range, between two nodes that are both kept
_STEEPEST = 2.9  # a cubic is monotone while its end slopes are within 3 times its chord's
_MOST_FOR_SPLINE = 2000  # nodes. A pin costs the spline a solve of its own, and pchip nothing
_ROUNDS = 200


class Inverse(NamedTuple):
    """The spline x(y) and its rules, with the true x on each segment that it misses by most."""

    spline: Spline
    rules: Rules
    worst: Floats


@np.errstate(all="ignore")
def inverse_spline(
    curve: Spline, nodes: Floats, rules: Rules, axes: Axes, progress: Progress
) -> Inverse:
    """Follows the inverse of a curve that does not turn, and has nodes at these x and these rules.

    The curve is in splined values. The tolerance holds of those and of the true values.
    """
    way = 1 if curve.y[-1] > curve.y[0] else -1
    x, y = nodes[::way], curve(nodes[::way])
    least = _LEAST_RISE * (y[-1] - y[0])
    kept = np.append(True, np.diff(np.maximum.accumulate(y)) > least) & (y < y[-1] - least)
    kept[-1] = True
    x, y = x[kept], y[kept]
    pinned = given = nodes[list(rules.pins)]
    relaxed = False
    corners = set(nodes[[i for i, pin in rules.pins.items() if pin.is_corner]].tolist())
    method = "pchip" if len(x) > _MOST_FOR_SPLINE else "spline"
    resolved = np.spacing(np.abs(y).max()) < _AIM / _FLATTEST * (y[-1] - y[0])
    for done in range(_ROUNDS if resolved else 0):
        progress(1 - 0.9**done)
        if rules.method == "linear":
            own = Rules("linear")
        else:
            own = _with_true_slopes(curve, x, y, method, np.isin(x, pinned), corners)
        spline = solve_graph(y, x, own, curve.outside)
        swings = np.flatnonzero(_swings_back(spline, way))
        if len(loose := np.setdiff1d(x[np.append(swings, swings + 1)], [*pinned, x[0], x[-1]])):
            pinned = np.append(pinned, loose)
        elif len(strays := np.flatnonzero(_distances(curve, spline, axes) > _AIM)):
            middles = _middles(curve, x, y, strays)
            if not ((y[strays] < middles) & (middles < y[strays + 1])).all():
                break
            x = np.insert(x, strays + 1, curve.inverse(middles))
            y = np.insert(y, strays + 1, middles)
        elif len(pinned) > len(given) and not relaxed:  # early pins may be needless by now
            pinned, relaxed = given, True
        else:
            return Inverse(spline, own, _worst_places(curve, spline, axes.x))
    raise BattenError(
        "The inverse is lost in the rounding of y, which changes too little for its size. "
        "Take a constant off y first."
    )


def _with_true_slopes(
    curve: Spline, x: Floats, y: Floats, method: str, pinned: Mask, corners: Collection[float]
) -> Rules:
    """Rules that give the ends and pinned nodes the inverse's slope, or the nearest safe one."""
    chords = np.abs(np.diff(x) / np.diff(y))
    way = np.sign(x[-1] - x[0])
    before, after = (
        way * np.minimum(1 / np.abs(curve(np.nextafter(x, side * way * np.inf), 1)), _STEEPEST * s)
        for side, s in ((-1, np.append(np.inf, chords)), (1, np.append(chords, np.inf)))
    )
    pins = {
        i: Pin(sides=((before.item(i),), (after.item(i),)))
        if x[i] in corners
        else Pin((min(before.item(i), after.item(i), key=abs),))
        for i in (np.flatnonzero(pinned[1:-1]) + 1).tolist()
    }
    if method == "spline":
        return Rules(method, clamped(after[0]), clamped(before[-1]), pins)
    return Rules(method, pins=pins)


def _swings_back(spline: Spline, way: int) -> Mask:
    slopes = way * polynomials.differentiate(spline.rows)
    return polynomials.bounds(slopes, spline.widths()).low < 0


def _distances(curve: Spline, inverse: Spline, axes: Axes) -> Floats:
    """For each segment, a bound on its distance from the curve, as a share of the ranges.

    Probes are spread evenly in y and evenly in x, so that steep and level parts both get some.
    """
    x, y = inverse.y, inverse.x
    even_x, even_y = x[:-1] + _PROBES * np.diff(x), y[:-1] + _PROBES * np.diff(y)
    true_x = np.vstack([even_x, inverse(even_y)])
    true_y = curve(true_x).clip(y[:-1], y[1:])
    found = inverse(true_y)
    half = len(_PROBES)
    heights = np.vstack([curve(found[:half]), even_y])
    across = np.abs(found - true_x) * _weights(axes.x, true_x, x)
    up = np.abs(heights - true_y) * _weights(axes.y, true_y, y)
    return np.minimum(across, _FLATTEST * up).max(axis=0)


def _weights(axis: Axis, at: Floats, nodes: Floats) -> Floats:
    """The share of the range that a splined unit is, in splined or true values if that is more."""
    return np.fmax(1 / np.ptp(nodes), axis.rate(at) / np.ptp(axis.true(nodes)))


def _middles(curve: Spline, x: Floats, y: Floats, segments: Indices) -> Floats:
    """The y at which to split each segment: between its middle in x and its middle in y."""
    low, rise = y[segments], np.diff(y)[segments]
    share = (curve((x[segments] + x[segments + 1]) / 2) - low) / rise
    return low + rise * np.where(np.abs(share - 0.5) < 0.1, 0.5, share.clip(0.1, 0.9))


def _worst_places(curve: Spline, inverse: Spline, axis: Axis) -> Floats:
    low, high = np.sort([inverse.y[:-1], inverse.y[1:]], axis=0)

    def closeness(x: Floats) -> Floats:
        found = inverse(curve(x).clip(inverse.x[:-1], inverse.x[1:]))
        return -np.abs(axis.true(found) - axis.true(x))

    return grid_minimum(closeness, (low + high) / 2, (high - low) / 2, (low, high), 17, 4).at
