"""A curve as a chain of tangent arcs, or of straight lines, within a distance of it.

Each link is about as long as it can be. A link of arcs is a biarc: two arcs that meet with one
tangent, and that have the curve's own position and tangent at their outer ends (Bolton,
"Biarc curves", Computer-Aided Design 7, 1975).
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...arrays import EPSILON, Complexes, Floats
from ...errors import BattenError
from ...notices import Option
from ...numerals import rounded
from ...numerics.polynomials import horner
from ...progress import Progress
from ...splines.shapes.path import Shape

MAX_VERTICES = 200_000

# The share of the error aimed at. The rest is for what lies between the samples, and for a curve
# that itself only follows the part, as a cam's does.
_MARGIN = 0.9
_JOINTS = np.array([[0.5], [0.35], [0.65], [0.2], [0.8]])  # where two arcs meet, as shares tried
_FLAT = 1e-9  # radians. A smaller turn is none


class Vertex(NamedTuple):
    """Where a piece starts, and its bulge: tan(θ/4) for an arc that turns left by θ."""

    point: complex
    bulge: float = 0.0


Link = Callable[[Complexes, complex, complex, float], list[Vertex]]
"""From samples of a stretch, its end tangents and an error, to its pieces. None fit if empty."""


def line(points: Complexes, leaving: complex, arriving: complex, error: float) -> list[Vertex]:
    chord, offsets = points[-1] - points[0], points - points[0]
    nearest = (offsets / chord).real.clip(0, 1) * chord if chord else 0
    return [Vertex(complex(points[0]))] if np.abs(offsets - nearest).max() <= error else []


def biarc(points: Complexes, leaving: complex, arriving: complex, error: float) -> list[Vertex]:
    """It is worked out on a chord from 0 to 1, where the end tangents have the angles α and β."""
    start, chord = complex(points[0]), complex(points[-1] - points[0])
    alpha, beta = (np.angle(t / chord) if chord else np.pi for t in (leaving, arriving))
    gamma = (alpha - beta) / 2  # the angle between the two arcs' chords, wherever they meet
    first, second = _JOINTS * gamma - alpha, beta + (1 - _JOINTS) * gamma  # half of each turn
    gentle = np.maximum(np.abs(first), np.abs(second))[:, 0] <= np.pi / 4
    if not gentle.any():  # only round a cusp is so sharp a turn as small as the error
        return [Vertex(start)] if np.abs(points - start).max() <= error else []
    reach = (1 - _JOINTS) * np.sinc((1 - _JOINTS) * gamma / np.pi) / np.sinc(gamma / np.pi)
    joint, z = reach * np.exp(1j * _JOINTS * gamma), (points - start) / chord
    distances = np.where(
        ((z - joint) * np.exp(-1j * (alpha + 2 * first))).real < 0,
        _from_arc(z * np.exp(-1j * alpha), 2 * np.sin(first) / reach),
        _from_arc((1 - z) * np.exp(-1j * beta), 2 * np.sin(second) / -np.abs(1 - joint)),
    )
    worst = np.where(gentle, distances.max(axis=1), np.inf) * abs(chord)
    if not worst[best := worst.argmin()] <= error:
        return []
    if abs(alpha + beta) < _FLAT:  # the two are one arc, or one line
        return [Vertex(start, _bulge(beta))]
    middle = start + chord * joint.item(best)
    return [Vertex(start, _bulge(first.item(best))), Vertex(middle, _bulge(second.item(best)))]


def _from_arc(z: Complexes, curvature: Floats) -> Floats:
    """The distances from an arc that leaves 0 along the real axis. It may be straight."""
    across = np.abs(curvature * np.abs(z) ** 2 - 2 * z.imag) / (1 + np.abs(curvature * z - 1j))
    return np.where(z.real < 0, np.abs(z), across)


def _bulge(half_turn: float) -> float:
    return math.tan(half_turn / 2) if abs(half_turn) > _FLAT else 0.0


def polyline(shape: Shape, link: Link, error: float, progress: Progress) -> list[Vertex]:
    """The vertices from the first node to the last. Corners and straight stretches are kept."""
    segments = _Segments(shape.in_plane())
    if error < (least := 1e4 * EPSILON * np.abs(segments.z).max()):
        raise BattenError(
            f"An error of {rounded(error)} is lost in the rounding of these values. ",
            f"Allow {rounded(2 * least, 2)} or more.",
        )

    def pieces(start: float, stop: float) -> list[Vertex]:
        tangents = segments.tangent(start, after=True), segments.tangent(stop, after=False)
        return link(segments.samples(start, stop), *tangents, _MARGIN * error)

    vertices, width, count = list[Vertex](), 1.0, segments.z.shape[1]
    for start, goal in pairwise(segments.breaks()):
        while start < goal:
            progress(start / count)
            stop = _furthest(pieces, start, goal, width)
            vertices += pieces(start, stop)
            if len(vertices) > MAX_VERTICES or stop == start:
                raise BattenError(
                    f"The drawing would need over {MAX_VERTICES:,} pieces. Raise ",
                    Option("max_error"),
                    ".",
                )
            start, width = stop, stop - start
    return [*vertices, Vertex(complex(shape.position(shape.knots[-1])))]


def _furthest(
    fits: Callable[[float, float], object], start: float, goal: float, width: float
) -> float:
    """About how far a link can reach, by doubling and then bisection. It leaves no sliver."""
    good, bad, trial = start, math.inf, min(start + width, goal)
    while good < trial < bad and bad - good > 0.02 * (good - start):
        good, bad = (trial, bad) if fits(start, trial) else (good, trial)
        trial = min(2 * good - start, goal) if bad > goal else (good + bad) / 2
    half = (start + goal) / 2
    is_sliver = 0 < goal - good < (good - start) / 2
    return half if is_sliver and fits(start, half) and fits(half, goal) else good


class _Segments(NamedTuple):
    """Cubics in the plane. A place on them counts in segments: 2.5 is halfway along segment 2."""

    z: Complexes

    def breaks(self) -> list[float]:
        """The ends, the corners, and the ends of each straight stretch."""
        _, b, c, d = self.z
        arriving, chord = b + 2 * c + 3 * d, b + c + d
        turns = arriving[:-1].conj() * b[1:]
        corner = (np.abs(np.angle(turns)) > 1e3 * _FLAT) | (turns == 0)
        sideways = np.abs((self.z[1:] * chord.conj()).imag).max(axis=0)
        straight = sideways <= _FLAT * np.abs(chord) ** 2
        inner = np.flatnonzero(corner | (straight[1:] != straight[:-1])) + 1
        return [0, *inner.tolist(), len(b)]

    def samples(self, start: float, stop: float) -> Complexes:
        """At least 64, and at least 8 on each segment, the knots among them."""
        i = np.arange(math.floor(start), math.ceil(stop))
        low, high = np.maximum(start - i, 0), np.minimum(stop - i, 1)
        shares = np.linspace(0, 1, max(9, min(65, 2048 // len(i))))[:, None]
        return horner(self.z[:, i], low + shares * (high - low)).T.ravel()

    def tangent(self, place: float, after: bool) -> complex:
        """The direction of travel on one side of a place, even where the curve stands still."""
        i = math.floor(place) if after else math.ceil(place) - 1
        (_, b, c, d), u = self.z[:, i].tolist(), place - i
        ways = b + u * (2 * c + 3 * u * d), (c + 3 * u * d) * (1 if after else -1), d
        return next((way for way in ways if abs(way) > _FLAT * (abs(b) + abs(c) + abs(d))), 1)
