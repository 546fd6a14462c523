"""The best path along the ink, by Dijkstra's search over the chords of a `Network`.

A route gains 1 for each pixel of the line's ink. It pays for bare paper, for running under
something else, for straying off the middle, for ink of another boldness, and for each turn that its
recent curvature did not foretell. A turn costs most where there is a choice, or nothing to see. So
a route goes straight through a crossing, and yet takes a sharp peak where nothing else goes on.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...arrays import NO_INDICES, Floats, Indices, Mask
from .network import Network

AHEAD = 90.0
"""The gain by which a way on is judged. Whatever costs more ends the line."""

_TURN = 15.0  # for a radian
_GENTLE = 0.3  # radians: more than this is a corner, and foretells nothing
_MEMORY = 14.0  # pixels over which curvature and boldness are averaged
_HIDDEN, _ASTRAY = 0.25, 4.0  # for a pixel
_BREAK, _BARE = 8.0, 0.9  # for a gap that is no part of the pattern, and for each pixel of it
_BACK = 1.2  # pixels that a graph may slip back along x
_BATCH = 2.0  # routes whose costs are within this of the least are extended together


class Pattern(NamedTuple):
    """What the line is like near the first click."""

    gap: float = 0.0  # the longest between its dashes
    ink: float = 1.0  # its mean, gaps and all
    stiffness: float = 1.0  # less for a jagged line, whose turns cost so much less


class Tips(NamedTuple):
    """The last chords of some routes, and what is carried along each route."""

    chord: Indices
    cost: Floats
    gain: Floats
    curvature: Floats
    boldness: Floats  # against the pattern's ink
    furthest: Floats  # along x

    def take(self, which: Indices | Mask | slice) -> "Tips":
        return Tips(*(field[which] for field in self))  # type: ignore[arg-type]

    def afresh(self) -> "Tips":
        """With nothing yet paid or gained."""
        return self._replace(cost=0 * self.cost, gain=0 * self.gain)

    @staticmethod
    def joined(parts: Iterable["Tips"]) -> "Tips":
        return Tips(*map(np.concatenate, zip(*parts, strict=True)))  # type: ignore[arg-type]


class Tree(NamedTuple):
    """The best route to each chord. One that cannot be reached has an infinite cost."""

    tips: Tips
    parent: Indices  # the chord before, or −1 where a route starts

    def route(self, chord: int) -> Indices:
        chords = [chord]
        while self.parent[chords[-1]] >= 0:
            chords.append(self.parent.item(chords[-1]))
        return np.array(chords[::-1])

    def route_to(self, chords: Indices) -> Indices:
        """The cheapest route that ends with one of these chords, or none."""
        costs = self.tips.cost[chords]
        return self.route(chords[costs.argmin()]) if np.isfinite(costs).any() else NO_INDICES


class Router:
    """Finds routes one way along a line. A graph's never turns against `onward`; a path has 0."""

    def __init__(self, network: Network, pattern: Pattern, onward: complex, scale: float) -> None:
        self.network, self.pattern, self.onward = network, pattern, onward
        length, broken = network.length, (network.gap - pattern.gap).clip(0)
        self._broken = broken
        self._x = (network.places * np.conj(onward)).real / scale
        self._shown = (length - network.hidden - broken).clip(0)
        self._price = (
            0.02 * length + _HIDDEN * network.hidden + _ASTRAY * network.astray * pattern.stiffness
        )
        self._price += _BREAK * (broken / 2).clip(0, 1) + _BARE * broken + 0.05 * network.gap
        self._blind = ((network.hidden + broken - 2) / 5).clip(0, 1)
        self._worth = self._shown * network.own[network.end]
        if onward:  # what is upright may be an error bar
            self._worth *= (6 * np.cos(network.heading - np.angle(onward))).clip(0.09, 1)

    def starting(self, chords: Indices) -> Tips:
        """Routes of one chord each, at no cost. Those that run against x are left out."""
        ends = self._x[self.network.end[chords]], self._x[self.network.start[chords]]
        zero = np.zeros(len(chords))
        tips = Tips(chords, zero, zero, zero, zero + 1, np.maximum(*ends))
        return tips.take(ends[0] > ends[1] - _BACK)

    def leaving(self, place: int, shut: Mask | None = None) -> Tips:
        """Routes of one chord each from a place."""
        chords = self.network.leaving(np.array([place]))[1]
        tips = self.starting(chords if shut is None else chords[~shut[chords]])
        return tips._replace(cost=self._price[tips.chord], gain=self._worth[tips.chord])

    def along(self, route: Indices) -> Tips:
        """The state after each chord of a route."""
        steps = [self.starting(route[:1])]
        if len(route) and not len(steps[0].chord):
            return self.along(route[1:])
        for i in range(1, len(route)):
            steps.append(self._extended(steps[-1], route[i : i + 1]))
        return Tips.joined(steps)

    def search(
        self, sources: Tips, most: float, enough: float = np.inf, shut: Mask | None = None
    ) -> Tree:
        """The best routes on from the sources, up to the cost `most`, that avoid `shut` chords.

        It ends early once the cheapest route that gains `enough` is known.
        """
        network, count = self.network, len(self.network.end)
        best = Tips(np.arange(count), np.full(count, np.inf), *np.zeros((4, count)))
        parent, waiting = np.full(count, -1), sources.chord
        for field, values in zip(best[1:], sources[1:], strict=True):
            field[waiting] = values
        while len(waiting) and (least := best.cost[waiting].min()) <= most:
            now = best.cost[waiting] <= least + max(_BATCH, 0.05 * least)
            tips, waiting = best.take(waiting[now]), waiting[~now]
            most = tips.cost[tips.gain >= enough].min(initial=most)
            tips = tips.take(tips.gain < enough)
            which, chords = network.leaving(network.end[tips.chord])
            open_ = tips.cost[which] + self._price[chords] < np.minimum(best.cost[chords], most)
            open_ &= self._x[network.end[chords]] > tips.furthest[which] - _BACK
            if shut is not None:
                open_ &= ~shut[chords]
            before = tips.take(which[open_])
            new = self._extended(before, chords[open_])
            better = np.flatnonzero(new.cost < best.cost[new.chord] - 0.02)
            better = better[np.argsort(new.cost[better])]
            reached, first = np.unique(new.chord[better], return_index=True)
            for field, values in zip(best[1:], new[1:], strict=True):
                field[reached] = values[better[first]]
            parent[reached], waiting = before.chord[better[first]], np.union1d(waiting, reached)
        return Tree(best, parent)

    def best(self, sources: Tips, shut: Mask | None = None) -> Tips:
        """The state after each chord of the route that gains most for its cost, up to `AHEAD`."""
        way = self._most_gainful(sources, AHEAD, 1.0, shut)
        if 0 < way.gain.max(initial=0) < 0.6 * AHEAD:  # near its end, any scrap would tempt it
            network, chords = self.network, way.chord
            unsure = network.junction[network.start[chords]] | network.junction[network.end[chords]]
            unsure |= (self._broken[chords] > 0) | (network.hidden[chords] > _MEMORY)
            costs = np.diff(way.cost, prepend=0) * np.where(unsure, 2, 0.7)
            return way.take(slice(int((way.gain - costs.cumsum()).argmax()) + 1))
        return way

    def next_steps(self, tip: Tips, shut: Mask) -> Tips:
        """The first part of the best way on from the tip of a route, or nothing at the line's end.

        A way that plainly goes on is taken, even if another would be longer or straighter later.
        """
        tip = tip.afresh()
        way = self._most_gainful(tip, AHEAD / 2, 4.0, shut)
        if way.gain.max(initial=0) < AHEAD / 4:
            way = self.best(tip, shut)
        return way.take(slice(1, max(int((way.gain < 0.4 * way.gain.max(initial=0)).sum()), 2)))

    def mended(self, route: Indices) -> Indices:
        """The route with each leap over paper replaced, if the ink goes round, as up a peak."""
        network, leaps = self.network, self._broken > 0
        for i in np.flatnonzero(leaps[route])[::-1] if self.onward else ():
            first, last = max(i - 1, 0), min(i + 1, len(route) - 1)
            goal = network.end[route[last]]
            tree = self.search(
                self.leaving(network.start[route[first]], leaps),
                AHEAD,
                shut=leaps | (network.hidden > 6) | (self._x > self._x[goal] + _BACK)[network.end],
            )
            round_ = tree.route_to(network.arriving(goal))
            if len(round_) and leaps[route[i]]:
                route = np.concatenate([route[:first], round_, route[last + 1 :]])
        return route

    def _most_gainful(self, sources: Tips, ahead: float, weight: float, shut: Mask | None) -> Tips:
        tree = self.search(sources, 0.8 * ahead / weight, ahead, shut)
        score = np.minimum(tree.tips.gain, ahead) - weight * tree.tips.cost
        if not score.max(initial=-np.inf) > 0:
            return sources.take(NO_INDICES)
        return tree.tips.take(tree.route(int(score.argmax())))

    def _extended(self, tips: Tips, chords: Indices) -> Tips:
        network, last = self.network, tips.chord
        length = network.length[chords]
        between = (length + network.length[last]) / 2
        turn = (network.heading[chords] - network.heading[last] + np.pi) % (2 * np.pi) - np.pi
        surprise = np.minimum(np.abs(turn - tips.curvature * between), np.abs(turn) + 0.03)
        blind = np.maximum(self._blind[chords], self._blind[last])
        choice = network.junction[network.start[chords]] | (self.pattern.gap > 0)
        corner = (surprise - _GENTLE).clip(0) * np.maximum(np.where(choice, 1, 0.3), blind)
        bending = (
            _TURN * (np.minimum(surprise, _GENTLE) + corner) * (self.pattern.stiffness + blind)
        )
        if not self.onward:
            bending[np.abs(turn) > 2.8] = 10 * AHEAD  # a path would go back along itself
        learnt = tips.curvature + (turn / between - tips.curvature) * between / (between + _MEMORY)
        shown, memory = self._shown[chords], _MEMORY + 2 * self.pattern.gap
        fresh = network.ink[chords] / self.pattern.ink - tips.boldness
        boldness = tips.boldness + fresh * (1 - np.exp(-shown / memory))
        unlike = (np.abs(boldness - 1) - 0.25).clip(0, 0.6)
        return Tips(
            chords,
            tips.cost + self._price[chords] + bending + 0.4 * unlike * shown,
            tips.gain + self._worth[chords] * np.minimum(1.4 * boldness, 1),
            np.where(surprise < 2 * _GENTLE, learnt, 0),
            boldness,
            np.maximum(tips.furthest, self._x[network.end[chords]]),
        )
