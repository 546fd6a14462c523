"""Where knots may be added: places t from 0 to 1 in each segment.

They lie closer near the nodes, where S″ changes fastest. They move smoothly with the nodes, so
that the curve does too.
"""

from functools import lru_cache

import numpy as np

from ...arrays import Floats, Indices
from .problem import Problem, across

FINE, FINEST = 2, 3
"""Levels of refinement. Those above 0 serve curves that are barely feasible; 1 is for long runs."""

_THICK = 0.24  # of a segment: a boundary layer so thick is served by the places as they are
_RAMP = 0.012  # of a boundary layer, over which S″ climbs from a straight neighbour's 0
_THINNEST = 1e-4  # of a segment: its end pieces, where S‴ is bounded
_CLOSEST = 1e-7  # of a segment: a knot and the end of a stretch
_NEGLIGIBLE = 0.03  # a segment's share of the change of slope at a node


def _cosine(pieces: int) -> Floats:
    return (1 - np.cos(np.linspace(0, np.pi, pieces + 1))) / 2


# The places in half a segment, and the power of a thin layer's width that draws each to the end.
# The first were tuned on random cases, against a mesh four times as fine.
_HALF = np.array([[0, 0.017, 0.14, 0.25, 0.5], [0, 0.56, 1, 1, 0]])
_EVEN_HALF = np.array([[0, 0.017, 0.18, 0.34, 0.5], _HALF[1]])  # S″ swings from bound to bound
_FINE_HALF = np.array([_cosine(16)[:9], 1 - np.linspace(0, 1, 9) ** 3])
# Between the ends of stretches, where nothing is known of the layers.
_GRADED_HALF = np.array([0, 0.002, 0.012, 0.045, 0.12, 0.23, 0.36, 0.5])
_GRADED = np.union1d(_GRADED_HALF, 1 - _GRADED_HALF)
_NEAR_ENDS = 4.0 ** -np.arange(5, 10)
_ADDED = [  # the further places of each level
    np.empty(0),
    np.linspace(0, 1, 15),
    np.concatenate([_cosine(32), _NEAR_ENDS, 1 - _NEAR_ENDS]),
    np.concatenate([_cosine(96), _NEAR_ENDS, 1 - _NEAR_ENDS]),
]


@lru_cache(maxsize=1)
def _boundary_layers(problem: Problem) -> Floats:
    """At each end of each segment: the boundary layer's width, and the segment's share of δ.

    δ is the change of slope across the node. The layer is the part of the segment over which its
    share is made up. Where a limit leaves the slope little room r beyond the chord's, a difference
    δ must be gone within 3r/δ of the segment, at a cost in bending of 4δ³/(9rh). The two segments
    at a node share δ so that the sum is least, which is in proportion to √(rh).
    """
    h, chord, (low, high) = problem.h, problem.chord, problem.end_bounds
    delta = problem.slope_change
    steeper = delta * [[-1], [1]] > 0
    room = np.where(steeper, chord - low[1], high[1] - chord)
    if 0 in problem.bounds:
        y = problem.rise * [[0], [1]]
        gap = np.where(delta > 0, y - low[0], high[0] - y)
        away = np.where(steeper, -chord, chord)  # how fast the chord leaves that bound
        room = np.minimum(room, gap / h + np.maximum(2 * away - np.abs(delta), 0))
    if 2 in problem.bounds:
        far, joined = delta[::-1], (problem.smooth | ~np.isnan(problem.slope))[::-1]
        spare = np.where(delta > 0, far - problem.low[2] * h, problem.high[2] * h - far)
        room = np.minimum(room, np.where(joined, spare, np.inf))
    room = np.where(problem.straight, 0, np.clip(room, 0, np.abs(delta)))
    weight = np.sqrt(np.minimum(room, np.abs(delta) / 6) * h)
    other = np.where(np.isnan(problem.slope), across(weight), 0)
    share = weight / (weight + other + 1e-300)
    own = share * np.abs(delta) + 1e-300
    far_end = (steeper == steeper[::-1]) * own[::-1]  # whose layer takes of the same room
    width = 3 * room / (own + far_end * np.minimum(far_end / own, 1) + room)
    # A segment that can take next to none of δ gains nothing from a thin layer.
    width = np.maximum(np.maximum(width, 1e-7), _THICK * (1 - share / _NEGLIGIBLE))
    return np.array([width, share])


def mesh(problem: Problem, segments: Indices, levels: Indices) -> Floats:
    """A row of ascending t for each segment, from 0, and filled up with 1.

    Each is at an x that a float can hold, which matters where x is a timestamp.
    """
    is_fine = problem.jerk or problem.radius or 3 in problem.bounds
    swings = any(0 < abs(bound) < np.inf for bound in problem.bounds.get(2, ()))
    half, power = _FINE_HALF if is_fine else _EVEN_HALF if swings else _HALF
    width, share = _boundary_layers(problem)[:, :, segments, None]
    places = half * np.minimum(width / _THICK, 1) ** power
    if not is_fine:  # where the neighbour takes none of δ, S″ would rather jump
        places[..., 1:2] *= np.minimum(_RAMP * width / places[..., 1:2], 1) ** share**4
    left, right = places
    t = np.sort(np.hstack([left, 1 - right[:, -2::-1]]))
    if finest := levels.max():
        added = np.ones((len(t), len(_ADDED[finest])))
        for level in range(1, finest + 1):
            added[levels == level, : len(_ADDED[level])] = _ADDED[level]
        t = np.sort(np.hstack([t, added]))
    thinnest = np.full((len(t), 1), _CLOSEST)
    if 3 in problem.bounds:  # S‴ is a difference over a width, and so loses digits on a thin piece
        thinnest = _THINNEST / np.maximum(problem.size[3] * problem.h**3, 1)[segments, None]
        t = np.where((t > 0) & (t < 1), t.clip(thinnest, 1 - thinnest), t)
    start, stop = problem.ordinary.x[segments, None], problem.ordinary.x[segments + 1, None]
    t = np.where(t < 1, (start + t * (stop - start) - start) / (stop - start), 1)
    crowded = t[:, 1:] - t[:, :-1] <= 0.01 * np.minimum(t, 1 - t)[:, 1:]
    t[:, 1:][crowded] = 1
    t.sort()
    breaks = problem.breaks[segments]
    for i in np.flatnonzero((breaks < 1).any(axis=1)).tolist():
        pattern = np.union1d(_cosine(16) if is_fine else _GRADED, _ADDED[levels[i]])
        row = _broken_up(t[i], breaks[i], pattern, thinnest[i, 0], start[i, 0], stop[i, 0])
        t = np.hstack([t, np.ones((len(t), max(len(row) + 1 - t.shape[1], 0)))])
        t[i], t[i, : len(row)] = 1, row
    return t[:, : (t < 1).sum(axis=1).max() + 1]


def _broken_up(
    own: Floats, breaks: Floats, pattern: Floats, thinnest: float, start: float, stop: float
) -> Floats:
    """The places below 1 of a segment in which stretches end: a pattern between each two ends.

    Of the segment's `own` places, those in a layer that is thinner than the pattern's stay too.
    """
    ends = np.union1d(breaks, [0, 1])
    t = np.interp(np.add.outer(np.arange(len(ends) - 1), pattern), np.arange(len(ends)), ends)
    t = np.append(t, own[(own < t[0, 1] / 2) | (1 - own < (1 - t[-1, -2]) / 2)])
    t = (start + t * (stop - start) - start) / (stop - start)
    t = t[np.abs(t[:, None] - ends).min(axis=1) >= thinnest]
    t = np.union1d(t, ends[ends < 1 - thinnest])
    apart = np.diff(t, prepend=-1) >= np.maximum(
        thinnest / 2, 0.01 * np.abs(t[:, None] - ends).min(axis=1)
    )
    return t[apart]
