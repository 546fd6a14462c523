"""Checking a traced curve against the picture: where it may not be the line that was meant."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Mask
from .network import HIDES, SEEN
from .raster import evenly, nearest, runs, sampled
from .routes import AHEAD
from .trace import Trace

# In pixels, times `Ink.scale`.
_OFF = 2.2  # that the curve may lie from the route
_BARE, _HIDDEN = 4, 24  # the longest stretches with none of the line's ink that pass
_LEAST = 7  # that is marked to each side of a doubtful place
_RIVAL = 20  # that another way on must gain
_CLOSE_CALL = 4.0  # if it costs no more than this over the trace, it could as well be the line


class Doubt(NamedTuple):
    """A stretch of the curve, by the indices of its places, and the reason in words."""

    start: int
    stop: int
    reason: str


def find_doubts(trace: Trace, curve: Complexes, course: Complexes) -> list[Doubt]:
    """Of a `curve` that was fitted to points along the `course` of the line's middle.

    Both have places about a pixel of `trace.ink` apart, the same way round as the trace.
    """
    bare, covered = _inkless(trace, curve)
    inkless = bare | covered
    checks = (
        ("the picture shows no line under it", bare),
        ("something else covers the line", covered),
        ("it runs beside the picture's line", _astray(trace, curve, course) | _arms(trace, curve)),
        (
            "the line forks, and may go the other way",
            _beyond(trace, curve, _forks(trace, curve, course)),
        ),
        ("the line may have ended", _beyond(trace, curve, _overruns(trace, curve, inkless))),
        ("it may be a line of the grid", np.full(len(curve), _is_ruled(trace, curve))),
        ("the line may go on further", _unfinished(trace, curve)),
    )
    doubts, margin = [], np.ones(2 * round(_LEAST * trace.ink.scale) + 1)
    for reason, places in checks:
        doubted = np.convolve(places, margin)[len(margin) // 2 :][: len(curve)] > 0
        doubts += [Doubt(start, stop, reason) for start, stop in runs(doubted).tolist()]
    return sorted(doubts)


def _inkless(trace: Trace, curve: Complexes) -> tuple[Mask, Mask]:
    """Where the curve crosses more paper than the line's dashes leave, and where it runs hidden.

    A hidden stretch counts only if it is long, and the user has not clicked in it.
    """
    ink, (crossing, hidden) = trace.ink, np.zeros((2, len(curve)), bool)
    clicked = nearest(np.array(trace.clicks) / trace.factor, curve)
    across = curve[:, None] + 1j * np.exp(1j * np.angle(np.gradient(curve)))[:, None] * [-1, 0, 1]
    usual = trace.routers[0].pattern
    unseen = sampled(ink.ridge, across).max(axis=1) < SEEN * (1 if usual.gap else 2)
    bare = unseen & (sampled(ink.cover, curve) < HIDES)
    for start, stop in runs(bare):
        crossing[start:stop] = stop - start > (_BARE + usual.gap) * ink.scale
    for start, stop in runs(unseen):
        if stop - start > (_HIDDEN + usual.gap) * ink.scale:
            if crossing[start:stop].any() or bare[start:stop].mean() > 0.5:
                crossing[start:stop] = True
            else:
                hidden[start:stop] = not ((start <= clicked) & (clicked < stop)).any()
    return crossing, hidden


def _is_ruled(trace: Trace, curve: Complexes) -> bool:
    """Whether it is mostly dead level, and in the colour of the frame or of its axes."""
    ink = trace.ink
    heights = ink.frame.axes.inverse(curve).imag * abs(ink.frame.axes.up)
    level = np.abs(heights - np.median(heights)) < 0.7
    edges = evenly(ink.frame.corners[[3, 0, 1]])
    alike = sampled(ink.likeness, edges)[sampled(ink.coverage, edges) > 0.2]
    ends = curve[level][[0, -1]] if level.mean() > 0.7 else curve[:0]
    return bool(len(alike) and alike.mean() > 0.5 and (ink.frame.depth(ends) < 4).any())


def _astray(trace: Trace, curve: Complexes, course: Complexes) -> Mask:
    """Where the fit has left the line's middle, or has cut off a part of it."""
    ink = trace.ink
    most = _OFF * ink.scale + 0.1 * ink.width
    doubted = np.abs(curve - course[nearest(curve, course)]) > most
    doubted &= ink.frame.depth(curve) > 2 * ink.width + 6  # it is carried on to the frame
    beside = nearest(course, curve)
    doubted[beside[np.abs(course - curve[beside]) > most]] = True
    return doubted


def _arms(trace: Trace, curve: Complexes) -> Mask:
    """Where an arm of the line's ink leaves the curve.

    An arm with another opposite is a line that crosses, an error bar or a marker.
    """
    ink, network, doubted = trace.ink, trace.network, np.zeros(len(curve), bool)
    at = nearest(network.places, curve)
    offset = (network.places - curve[at]) * np.exp(-1j * np.angle(np.gradient(curve)[at]))
    away, clear = np.abs(offset), 6 * ink.scale + ink.width
    solid = (network.gap == 0) & (network.hidden < 4) & (network.length < 8) & (network.ink > 0.4)
    solid &= network.own[network.end] & (away[network.start] < clear)
    start, end, joined = network.start[solid], network.end[solid], away < 1 + ink.width / 2
    while (more := end[joined[start] & ~joined[end]]).size:
        joined[more] = True
    cut_off = np.isin(at, np.array([0, len(curve) - 1])[list(trace.cut)])
    arms = np.flatnonzero(joined & (away >= clear) & ~cut_off)
    near = np.flatnonzero(network.own & (away > 0.6 * clear) & (away < 2 * clear))
    for arm in arms:
        opposite = offset[near].imag * offset[arm].imag < 0
        doubted[at[arm]] |= not (np.abs(at[near][opposite] - at[arm]) < 12 * clear).any()
    return doubted


def _beyond(trace: Trace, curve: Complexes, places: Iterable[tuple[int, int]]) -> Mask:
    """All from each of these places to the start (0) or the end (1), if no click lies that way."""
    doubted = np.zeros(len(curve), bool)
    clicked = nearest(np.array(trace.vouched) / trace.factor, curve)
    for side, at in places:
        if at >= clicked.max() if side else at <= clicked.min():
            doubted[slice(at, None) if side else slice(at + 1)] = True
    return doubted


def _forks(trace: Trace, curve: Complexes, course: Complexes) -> Iterator[tuple[int, int]]:
    """Where a way leaves the trace for other ink, at little more than the trace's own cost."""
    network = trace.network
    away = np.abs(network.places - course[nearest(network.places, course)])
    clear = (away > 2 * trace.ink.scale + trace.ink.width)[network.end]
    for side, (tree, router) in enumerate(zip(trace.trees, trace.routers, strict=True)):
        if trace.cut[side]:
            continue
        tips, own = tree.tips, router.along(trace.half(side))
        rivals = np.flatnonzero(clear & (tips.cost < AHEAD / 2) & (tips.gain > _RIVAL))
        roots, apart = rivals.copy(), np.zeros(len(rivals))
        while (inner := tree.parent[roots] >= 0).any():
            chords, parents = roots[inner], tree.parent[roots[inner]]
            apart[inner] += clear[chords] * (tips.gain[chords] - tips.gain[parents])
            roots[inner] = parents
        margin = np.full(len(rivals), _CLOSE_CALL * router.pattern.stiffness)
        if len(own.chord):
            at = (roots[:, None] == own.chord).argmax(axis=1)
            margin += np.interp(own.gain[at] + tips.gain[rivals], own.gain, own.cost) - own.cost[at]
        if router.onward:  # what only goes up and down again is a peak, and no other line
            apart *= tips.furthest[rivals] - tips.furthest[roots] > _RIVAL
        close = np.unique(
            roots[(apart > _RIVAL) & (apart < 3 * _RIVAL) & (tips.cost[rivals] < margin)]
        )
        yield from ((side, at) for at in nearest(network.places[network.end[close]], curve))


def _overruns(trace: Trace, curve: Complexes, inkless: Mask) -> Iterator[tuple[int, int]]:
    """Where the trace goes on by a leap to a mere scrap, or ends upright, as an error bar is."""
    scale, onward = trace.ink.scale, trace.routers[1].onward
    for side, way in ((0, -1), (1, 1)):
        places, start = curve[::way], len(curve)
        for first, last in runs(inkless[::way]):
            start = min(start, first) if len(curve) - last < AHEAD * scale / 2 else start
        if onward:
            upright = int((np.abs(((places - places[-1]) / onward).real) < 1.2 * scale).argmax())
            start = min(start, upright) if len(curve) - upright > 10 * scale else start
        if start < len(curve):
            yield side, start if side else len(curve) - 1 - start


def _unfinished(trace: Trace, curve: Complexes) -> Mask:
    """An end inside the frame that runs under something, or has the line's ink ahead of it."""
    ink, network, doubted = trace.ink, trace.network, np.zeros(len(curve), bool)
    if abs(curve[0] - curve[-1]) < 12 * ink.scale:  # it has come round, as a loop does
        return doubted
    own = network.places[network.own]
    own = own[np.abs(own - curve[nearest(own, curve)]) > 3 * ink.scale + ink.width]
    for side, (end, inner) in enumerate(((0, min(10, len(curve) - 1)), (-1, -min(11, len(curve))))):
        if trace.cut[side] or ink.frame.depth(curve[[end]])[0] < 3 + ink.width:
            continue
        way = np.exp(1j * np.angle(curve[end] - curve[inner])) * ink.scale
        fan = np.exp(1j * np.linspace(-0.5, 0.5, 9))[:, None] * np.arange(2, 16)
        ahead = (own - curve[end]) / way
        doubted[end] = (sampled(ink.cover, curve[end] + way * fan).min(axis=1) > HIDES).any() or (
            (np.abs(ahead) < 60) & (np.abs(np.angle(ahead)) < 0.4) | (np.abs(ahead) < 25)
        ).sum() > 2
    return doubted
