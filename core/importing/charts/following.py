"""Following a line roughly, by a beam search over the ways in which a pen could go on.

A pen gains for each step on ink, and pays for each turn that its recent curvature did not foretell.
So it goes straight through a crossing and over the gaps between dashes, and yet takes a sharp peak
where nothing else goes on. It looks `_AHEAD` steps ahead, and keeps `_KEPT` of the best way.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats, Indices
from ...progress import Progress
from .ink import Ink
from .raster import sampled, window

_AHEAD, _KEPT = 48, 20
_TURNS = np.array([0.0, *(way * t for t in (0.02, 0.06, 0.15, 0.4, 1.0) for way in (1, -1))])
_PRICES = 7 * np.abs(_TURNS) ** 0.85  # in steps on ink
_WARY = np.where(np.abs(_TURNS) < 0.1, 1.5, 4)  # times the price, near the end of a line
_LEARNT = np.where(np.abs(_TURNS) < 0.3, 0.25, 0)  # how much of a turn goes into the curvature
_MEMORY = 5  # steps over which the ink is averaged, so that dashes give an even density
_TRACE = 0.1  # the least ink that counts
_LONGEST_GAP = 9  # steps over bare paper
_SECTORS, _EACH = 24, 8  # the beam keeps so many pens in each sector of headings


class _Pens(NamedTuple):
    place: Complexes
    heading: Floats
    curvature: Floats  # the turn for each step
    density: Floats  # of the ink that it was lately on
    gap: Floats  # steps over bare paper since it was last on ink
    score: Floats
    parent: Indices

    def chosen(self, which: Indices) -> "_Pens":
        return _Pens(*(field[which] for field in self))  # type: ignore[arg-type]


def follow(ink: Ink, onward: complex | None, progress: Progress) -> Complexes:
    """Places along the line, from end to end. Given `onward`, it never turns against that."""
    walk = _Walk(ink, progress)
    every_way = _fresh(ink.seed, np.pi * np.arange(72) / 36)
    walk.learn_pattern(every_way, onward)
    ahead = walk.line(every_way, onward)
    way = np.angle(ink.seed - ahead[min(len(ahead) - 1, 3)]) if len(ahead) > 1 else np.pi
    behind = walk.line(_fresh(ink.seed, way + np.linspace(-0.6, 0.6, 25)), onward and -onward)
    return np.append(behind[:0:-1], ahead)


def _fresh(place: complex, headings: Floats) -> _Pens:
    zero = np.zeros(len(headings))
    return _Pens(
        np.full(len(zero), place), headings, zero, zero + 1, zero, zero, zero.astype(np.intp)
    )


class _Walk:
    def __init__(self, ink: Ink, progress: Progress) -> None:
        self._ridge, self._bare, self._progress = ink.ridge.copy(), ink.bare, progress
        self._width, self._step, self._steps = ink.width, max(ink.width, 1.6), 0
        self._density = 1.0  # of the line's ink, which is less where it is dashed

    def learn_pattern(self, pens: _Pens, onward: complex | None) -> None:
        """From a short way to both sides, so that a bolder line cannot lure the pen away."""
        ways = (
            self._best_way(pens, way, _WARY * _PRICES, 14) for way in {onward, onward and -onward}
        )
        if places := [pen.place[0] for way in ways for pen in way]:
            self._density = float(
                sampled(self._ridge, np.array(places)).clip(0, 1.1).mean().clip(0.2)
            )

    def line(self, pens: _Pens, onward: complex | None) -> Complexes:
        places, erased = [pens.place[0]], 4
        while len(places) * self._step < 20 * sum(self._ridge.shape):
            way = self._best_way(pens, onward, _PRICES)
            if len(way) < _AHEAD - _LONGEST_GAP:  # near its end, any scrap of ink would tempt it
                way = self._best_way(pens, onward, _WARY * _PRICES)
            # A dead end gets a second look from close by, where a sharp turn has room to pay.
            ended = len(way) <= _LONGEST_GAP + 3
            kept = way if ended else way[: min(_KEPT, len(way) - _LONGEST_GAP)]
            places += [pen.place[0] for pen in kept]
            if not onward:  # or it would go round a loop for ever
                self._erase(places[erased : None if ended else -4])
            erased = max(len(places) - 4, erased)
            if ended:
                break
            pens = kept[-1]
            self._steps += len(kept)
            self._progress(1 - 0.5 ** (self._steps * self._step / self._ridge.shape[1]))
        return np.array(places)

    def _erase(self, places: list[complex]) -> None:
        reach = 1.3 * self._width + 1.5
        for place in places:
            part, others = window(self._ridge, place, reach)
            part[np.abs(others - place) <= reach] = 0

    def _best_way(
        self, pens: _Pens, onward: complex | None, prices: Floats, ahead: int = _AHEAD
    ) -> list[_Pens]:
        """The steps of the pen that scores best, as far as its last one on ink."""
        beams = [pens._replace(score=0 * pens.score)]
        while len(beams) <= ahead and len(beams[-1].place):
            beams.append(self._advanced(beams[-1], onward, prices))
        scores = [np.where(beam.gap == 0, beam.score, -np.inf) for beam in beams]
        last = int(np.argmax([score.max(initial=-np.inf) for score in scores]))
        way, index = [], np.array([scores[last].argmax()])
        for beam in beams[last:0:-1]:
            way.append(beam.chosen(index))
            index = beam.parent[index]
        return way[::-1]

    def _advanced(self, pens: _Pens, onward: complex | None, prices: Floats) -> _Pens:
        parent, turn = np.divmod(np.arange(len(pens.place) * len(_TURNS)), len(_TURNS))
        old = pens.chosen(parent)
        heading = old.heading + old.curvature + _TURNS[turn]
        curvature = (_LEARNT[turn] > 0) * (0.97 * old.curvature + _LEARNT[turn] * _TURNS[turn])
        direction = np.exp(1j * heading)
        place = old.place + self._step * direction
        ink = sampled(self._ridge, place).clip(0, 1.6)
        density = old.density + (ink / self._density - old.density) / _MEMORY
        gap = np.where(ink > _TRACE, 0, old.gap + 0.2 + 0.8 * sampled(self._bare, place))
        gain = (
            np.minimum(1.3 * density, 1)
            - (density - 1.15).clip(0, 0.7)
            + 0.3 * np.minimum(ink, 1) * self._density
        )
        score = old.score + gain - prices[turn] * np.where(ink > _TRACE, 1, 1.5)
        alive = gap <= _LONGEST_GAP
        if onward:
            alive &= (direction / onward).real > -0.05
        new = _Pens(place, heading, curvature, density, gap, score, parent)
        return new.chosen(self._survivors(new, np.flatnonzero(alive)))

    def _survivors(self, pens: _Pens, alive: Indices) -> Indices:
        """The best of those that are alike, and then the best few in each sector."""
        best_first = alive[np.argsort(-pens.score[alive])]
        cell, turns = (
            pens.place[best_first] * 2 / self._step,
            pens.heading[best_first] / (2 * np.pi) % 1,
        )
        likeness = (np.floor(cell.real) * 1e5 + np.floor(cell.imag)) * 128 + np.floor(turns * 120)
        distinct = np.sort(np.unique(likeness, return_index=True)[1])
        sector = np.floor(turns[distinct] * _SECTORS)
        order = np.argsort(sector, kind="stable")
        rank = np.arange(len(order)) - sector[order].searchsorted(sector[order])
        return best_first[distinct[order[rank < _EACH]]]
