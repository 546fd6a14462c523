"""The distance from points to a path, by descending a hierarchy of bounding circles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Complexes, Floats, Indices, finite_pairs
from ...numerics.polynomials import FACTORIALS, differentiate, horner
from .path import Path

_BRANCHES = 8
_PAIRS = 8192  # pairs of a point and a circle that are opened at once, which bounds the memory
_LEAVES = 65_536  # short paths have their segments cut into pieces, up to about so many
_STARTS = np.linspace(0, 1, 5)[:, None]  # of a piece: Newton's method starts at the nearest


class Distances(NamedTuple):
    """Each point's distance, positive on the path's left, and its nearest point: t and x + i·y."""

    distance: Floats
    t: Floats
    foot: Complexes


class _Circles(NamedTuple):
    """One level of the tree. Each centre lies on the path, so it bounds the distance from above."""

    centre: Complexes
    radius: Floats


def path_distances(path: Path, x: ArrayLike, y: ArrayLike) -> Distances:
    """How far each point (x, y) lies from the path, between its ends."""
    x, y = finite_pairs(x, y)
    with np.errstate(all="ignore"):
        z = path.in_plane()
        origin, size = z[0, 0], np.abs(z[1:]).max()
        z[0] -= origin
        search = _Search(z / size, (x + 1j * y - origin) / size)
        search.descend(len(search.levels) - 1, np.arange(len(x)), np.zeros(len(x), np.intp))
    t = path.t[search.segment] + search.u * path.widths(search.segment)
    foot = horner(z[:, search.segment], search.u) + origin
    return Distances(search.distance * size, np.minimum(t, path.t[-1]), foot)


def newton_step(z: Complexes, u: Floats, points: Complexes) -> Floats:
    """Newton's step in u towards the foot of the perpendicular from each point to its cubic."""
    velocity = horner(differentiate(z), u)
    offset = (horner(z, u) - points).conj()
    speed_squared = np.abs(velocity) ** 2
    # Beyond the centre of curvature the true second derivative would point to a maximum.
    second = np.maximum(
        speed_squared + (offset * (2 * z[2] + 6 * z[3] * u)).real, speed_squared / 8
    )
    return -(offset * velocity).real / (second + 1e-300)


class _Search:
    """The nearest point of the path found so far for each point."""

    def __init__(self, z: Complexes, points: Complexes) -> None:
        self.z, self.points = z, points
        self.pieces = min(max(_LEAVES // z.shape[1], 1), _BRANCHES)
        self.levels = [_leaves(z, self.pieces)]
        while len(self.levels[-1].centre) > 1:
            self.levels.append(_parents(self.levels[-1]))
        self.bound = np.full(len(points), np.inf)
        self.distance = np.full(len(points), np.inf)
        self.segment, self.u = np.zeros(len(points), np.intp), np.zeros(len(points))

    def descend(self, level: int, points: Indices, circles: Indices) -> None:
        """Looks inside each circle for the point that it is paired with."""
        for first in range(0, len(points), _PAIRS):
            i, circle = points[first : first + _PAIRS], circles[first : first + _PAIRS]
            if level == 0:
                self._measure(i, circle)
                continue
            centre, radius = self.levels[level - 1]
            children = circle[:, None] * _BRANCHES + np.arange(_BRANCHES)
            away = np.abs(centre.take(children, mode="clip") - self.points[i, None])
            np.minimum.at(self.bound, i, away.min(axis=1))
            near = away - radius.take(children, mode="clip") <= self.bound[i, None]
            pair, child = np.nonzero(near & (children < len(centre)))
            self.descend(level - 1, i[pair], children[pair, child])

    def _measure(self, i: Indices, leaves: Indices) -> None:
        segment, piece = np.divmod(leaves, self.pieces)
        z, points, each = self.z[:, segment], self.points[i], np.arange(len(i))
        starts = (piece + _STARTS) / self.pieces
        u = start = starts[np.abs(horner(z, starts) - points).argmin(axis=0), each]
        for _ in range(5):
            u = (u + newton_step(z, u, points)).clip(starts[0], starts[-1])
        u = np.where(np.abs(horner(z, u) - points) <= np.abs(horner(z, start) - points), u, start)
        offset = points - horner(z, u)
        side = (horner(differentiate(z), u).conj() * offset).imag
        distance = np.abs(offset)
        # A point may be paired with several leaves. Keep the nearest, if it is a gain.
        order = np.lexsort((distance, i))
        best = order[np.diff(i[order], prepend=-1) > 0]
        best = best[distance[best] < np.abs(self.distance[i[best]])]
        self.distance[i[best]] = np.copysign(distance, side)[best]
        self.segment[i[best]], self.u[i[best]] = segment[best], u[best]


def _leaves(z: Complexes, pieces: int) -> _Circles:
    """Circles round equal pieces of each segment, by Taylor's series about their middles."""
    half = 0.5 / pieces
    rows, u = z[:, :, None], (2 * np.arange(pieces) + 1) * half
    terms = (np.abs(horner(differentiate(rows, k), u)) * half**k / FACTORIALS[k] for k in (1, 2, 3))
    return _Circles(horner(rows, u).ravel(), np.ravel(sum(terms)))


def _parents(circles: _Circles) -> _Circles:
    starts = np.arange(0, len(circles.centre), _BRANCHES)
    centre = circles.centre.take(starts + _BRANCHES // 2, mode="clip")
    away = np.abs(circles.centre - centre.repeat(_BRANCHES)[: len(circles.centre)])
    return _Circles(centre, np.maximum.reduceat(away + circles.radius, starts))
