"""Joining separate lines and arcs, end to end, into whole contours."""

from collections import defaultdict
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from .contour import Contour


def joined(contours: list[Contour], gap: float) -> list[Contour]:
    """Each chain in the place of its first part. Ends no more than `gap` apart have met.

    A chain stops where three ends meet, since nothing says which way it should go on. A part
    that is drawn twice counts once.
    """
    places = _Places(gap)
    parts: dict[int, tuple[int, int]] = {}  # the places of each one's start and end
    meeting: defaultdict[int, list[int]] = defaultdict(list)
    whole, seen = {}, set()
    for i, (contour, lonely) in enumerate(zip(contours, _lonely(contours, gap), strict=True)):
        if lonely or contour.closed or contour.chain is None:
            whole[i] = contour
            continue
        first, last = (places.of(z, contour.chain) for z in (contour.start, contour.end))
        middle = places.of(contour.control.mean(), (contour.chain, "middle"))
        identity = min(first, last), max(first, last), middle
        if first == last:
            if np.abs(contour.control - contour.start).max() > 2 * gap:
                whole[i] = contour
        elif identity not in seen:
            seen.add(identity)
            parts[i] = first, last
            meeting[first].append(i)
            meeting[last].append(i)

    def onward(place: int) -> list[Contour]:
        found = []
        while len(meeting[place]) == 2 and (free := [j for j in meeting[place] if j in parts]):
            first, last = parts.pop(free[0])
            found.append(contours[free[0]] if first == place else contours[free[0]].reversed())
            place = last if first == place else first
        return found

    for i in list(parts):
        if i in parts:
            first, last = parts.pop(i)
            after = onward(last)
            before = [part.reversed() for part in reversed(onward(first))]
            control = np.hstack([part.control for part in (*before, contours[i], *after)])
            whole[i] = replace(contours[i], control=control)
    return [whole[i] for i in sorted(whole)]


def _lonely(contours: list[Contour], gap: float) -> list[bool]:
    """Whether each is sure to have no end within the gap of any other end.

    Two such ends would share a cell in one of four grids, which are shifted by half a cell.
    """
    ends = np.array([contour.control[[0, 3], [0, -1]] for contour in contours]).ravel() / (2 * gap)
    alone = np.ones(len(ends), bool)
    for x, y in product((0, 0.5), repeat=2):
        cells = np.floor(ends.real + x) + 1j * np.floor(ends.imag + y)
        _, cell, counts = np.unique(cells, return_inverse=True, return_counts=True)
        alone &= counts[cell] == 1
    return list(alone[::2] & alone[1::2])


class _Places:
    """Numbers points, so that those of a group which are within `gap` share a number."""

    def __init__(self, gap: float) -> None:
        self._gap, self._count = gap, 0
        self._cells: defaultdict[Any, list[tuple[complex, int]]] = defaultdict(list)

    def of(self, z: complex, group: Any) -> int:
        column, row = int(z.real // self._gap), int(z.imag // self._gap)
        for i, j in product((0, -1, 1), repeat=2):
            for known, number in self._cells.get((group, column + i, row + j), ()):
                if abs(known - z) <= self._gap:
                    return number
        self._count += 1
        self._cells[group, column, row].append((z, self._count))
        return self._count
