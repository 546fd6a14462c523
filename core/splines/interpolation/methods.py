"""The table of methods. Each local one only finds slopes, and all share one Hermite form."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats

STENCIL = 2
"""A local method's slope at a node depends on this many nodes to either side."""


def hermite_coefficients(h: Floats, y: Floats, slopes: Floats) -> Floats:
    """The rows a, b, c, d of the cubics that take these values and slopes at the nodes."""
    s = np.diff(y) / h
    left, right = slopes[:-1] - s, slopes[1:] - s
    return np.array([y[:-1], slopes[:-1], -(2 * left + right) / h, (left + right) / h / h])


def _bessel_slopes(h: Floats, s: Floats) -> Floats:
    """The slope of the parabola through each node and its neighbours, or the three end nodes."""
    inner = (s[:-1] * h[1:] + s[1:] * h[:-1]) / (h[:-1] + h[1:])
    # A parabola's slopes at the two ends of a segment have the chord's as their mean.
    return np.concatenate([2 * s[:1] - inner[:1], inner, 2 * s[-1:] - inner[-1:]])


def _pchip_slopes(h: Floats, s: Floats) -> Floats:
    """Fritsch and Butland: a weighted harmonic mean of the two chords, and 0 at a turn."""
    before, after = 2 * h[1:] + h[:-1], h[1:] + 2 * h[:-1]
    with np.errstate(all="ignore"):
        mean = (before + after) / (before / s[:-1] + after / s[1:])
    inner = np.where(np.sign(s[:-1]) * np.sign(s[1:]) > 0, mean, 0.0)
    return np.concatenate([[_pchip_end(h, s)], inner, [_pchip_end(h[::-1], s[::-1])]])


def _pchip_end(h: Floats, s: Floats) -> float:
    """The slope of the parabola through the three end nodes, held back to keep the shape."""
    slope = ((2 * h[0] + h[1]) * s[0] - h[0] * s[1]) / (h[0] + h[1])
    if np.sign(slope) != np.sign(s[0]):
        return 0.0
    return 3 * s[0] if abs(slope) > 3 * abs(s[0]) else slope


def _akima_slopes(s: Floats, flatness: float) -> Floats:
    """Each chord counts as much as the two chords on the node's other side differ.

    Makima adds `flatness` times the size of their mean, which keeps level runs level.
    """
    m = np.pad(s, 2)
    for outer, near, far in ((1, 2, 3), (0, 1, 2), (-2, -3, -4), (-1, -2, -3)):
        m[outer] = 2 * m[near] - m[far]
    weight = np.abs(np.diff(m)) + flatness * np.abs(m[1:] + m[:-1]) / 2
    before, after, total = m[1:-2], m[2:-1], weight[:-2] + weight[2:]
    # Judged against this node's own chords, so that a huge value far away changes nothing here.
    decided = total > 1e-9 * (np.abs(before) + np.abs(after))
    share = np.divide(weight[:-2], total, out=np.full(len(total), 0.5), where=decided)
    return before + share * (after - before)


def _steffen_slopes(h: Floats, s: Floats) -> Floats:
    """The slope of the parabola through three nodes, but at most twice either chord's."""
    parabola = _bessel_slopes(h, s)[1:-1]
    least = np.minimum(np.minimum(np.abs(s[:-1]), np.abs(s[1:])), np.abs(parabola) / 2)
    return np.concatenate([s[:1], (np.sign(s[:-1]) + np.sign(s[1:])) * least, s[-1:]])


@dataclass(frozen=True)
class Method:
    """A row of the table of methods."""

    title: str
    meaning: str
    continuity: int  # the highest derivative that never jumps
    slopes: Callable[[Floats, Floats], Floats] | None = None  # from widths and chord slopes


METHODS = {
    "spline": Method(
        "Cubic spline",
        "The smoothest: neither its slope nor its bend ever jumps. It can overshoot the nodes.",
        2,
    ),
    "pchip": Method(
        "PCHIP",
        "Never overshoots: rising data give a rising curve. The name is short for piecewise cubic "
        "Hermite interpolating polynomial.",
        1,
        _pchip_slopes,
    ),
    "akima": Method(
        "Akima",
        "Follows straight runs, and keeps an outlier's effect close to it.",
        1,
        lambda h, s: _akima_slopes(s, flatness=0),
    ),
    "makima": Method(
        "Makima",
        "Akima's method, modified to overshoot less and to keep level runs level.",
        1,
        lambda h, s: _akima_slopes(s, flatness=1),
    ),
    "steffen": Method(
        "Steffen", "Never overshoots: every peak and dip lies at a node.", 1, _steffen_slopes
    ),
    "bessel": Method(
        "Bessel",
        "Each slope is that of the parabola through the node and its neighbours. "
        "On a path this is the Catmull–Rom spline.",
        1,
        _bessel_slopes,
    ),
    "linear": Method("Linear", "Straight lines from node to node.", 0),
}
