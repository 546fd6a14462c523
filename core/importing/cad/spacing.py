"""Few nodes along a smooth run of Béziers, whose spline stays within a tolerance of it.

Unlike a fit to data, the curve is known everywhere, so the nodes stay on it and only their
spacing is sought. A segment's error goes as its length to the fourth power, so spacing them by
equal shares of error^¼ evens it out (de Boor, A Practical Guide to Splines, chapter XII).
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats, count_off
from ...numerics.polynomials import differentiate, horner
from ...splines.interpolation.ends import NATURAL, PERIODIC, End, clamped
from ...splines.interpolation.path import solve_path
from ...splines.interpolation.rules import Rules
from ...splines.shapes.distances import newton_step
from .contour import power_rows

_PROBES = (np.arange(8) + 0.5) / 8  # in each segment, besides the run's own samples
_GRID = np.linspace(0, 1, 25)
_SAMPLES = 12  # to a piece at least
_ROUNDS = 6  # of evening out, for one number of nodes
_MOST_SPLITS = 30


class Nodes(NamedTuple):
    """`along` is each one's distance along the run. A closed run repeats its first."""

    along: Floats
    points: Complexes
    ends: tuple[End, End]
    errors: Floats  # of each segment, in tolerances


class SmoothRun:
    """`directions` are the unit tangents to keep at the two ends, or None where one is free."""

    def __init__(
        self,
        control: Complexes,
        directions: tuple[complex | None, complex | None],
        closed: bool,
        tolerance: float,
    ) -> None:
        self._rows, self._directions = power_rows(control), directions
        self._closed, self._tolerance = closed, tolerance
        self._joints = np.append(control[0], control[3, -1])
        bend = np.abs(np.diff(control, 2, axis=0)).max(axis=0)
        least = max(_SAMPLES * 200 // max(len(bend), 200), 2)
        counts = np.ceil(np.sqrt(8 * bend / tolerance)).clip(least, 2000).astype(np.intp)
        piece, step = count_off(counts)
        self._t = np.append(piece + step / counts[piece], len(counts))
        self._along = np.append(0, np.abs(np.diff(_at(self._rows, self._t))).cumsum())

    def nodes(self, least: int) -> Nodes:
        """With at least so many segments. The drawing's own are kept if they are about as few."""
        own = self._own_nodes(least)
        if own and (len(own.errors) == 1 or (own.errors.max() < 1e-4 and len(own.errors) <= 60)):
            return own
        best = self._split_until_close(max(least, 1))
        while len(best.errors) > least:
            count = len(best.errors)
            hoped = max(int(np.ceil((best.errors**0.25).sum())), least)
            tries = sorted({min(hoped, count - 1), (hoped + count) // 2, count - 1 - count // 20})
            found = (self._evened(best, n) for n in tries if least <= n < count)
            if not (fewer := next(filter(None, found), None)):
                break
            best = fewer
        return own if own and len(own.errors) <= len(best.errors) + 1 else best

    def _own_nodes(self, least: int) -> Nodes | None:
        """At the joints of the pieces, which for a spline that Batten drew is exact."""
        chords = np.abs(np.diff(self._joints))
        if len(chords) < least or not chords.all():
            return None
        speeds = (
            np.abs([self._rows[1, 0], differentiate(self._rows)[:, -1].sum()]) / chords[[0, -1]]
        )
        joints = np.interp(np.arange(len(self._joints)), self._t, self._along)
        nodes = self._through(joints, speeds)
        return nodes if nodes.errors.max() <= 1 else None

    def _split_until_close(self, count: int) -> Nodes:
        nodes = self._through(np.linspace(0, self._along[-1], count + 1))
        for _ in range(_MOST_SPLITS):
            worst = nodes.errors.max()
            if worst <= 1:
                break
            middles = (nodes.along[:-1] + nodes.along[1:]) / 2
            nodes = self._through(
                np.union1d(nodes.along, middles[nodes.errors >= max(1, worst / 16)])
            )
        return nodes

    def _evened(self, nodes: Nodes, count: int) -> Nodes | None:
        for attempt in range(_ROUNDS):
            shares = np.append(0, (nodes.errors.clip(1e-3, 1e3) ** 0.25).cumsum())
            wanted = np.linspace(0, shares[-1], count + 1)
            nodes = self._through(np.interp(wanted, shares, nodes.along))
            if nodes.errors.max() <= 1:
                return nodes
            if nodes.errors.min() > 1 or (attempt and (nodes.errors**0.25).mean() > 1.03):
                break  # even errors would be too large as well
        return None

    def _through(self, along: Floats, speeds: Floats | None = None) -> Nodes:
        z = _at(self._rows, np.interp(along, self._along, self._t))
        chords = np.diff(z)
        stalled = np.abs(chords) < 1e-9 * self._along[-1]  # the run has come back to a node
        if stalled.any():
            return Nodes(along, z, (NATURAL, NATURAL), np.where(stalled, np.inf, 0.0))
        ends = [PERIODIC if self._closed else NATURAL] * 2
        for side, direction in enumerate(self._directions):
            if direction is not None:
                # This speed makes the cubic that best follows a circular arc.
                circular = 2 / (1 + max(np.cos(np.angle(chords[-side] / direction)), 0))
                slope = direction * np.clip(circular if speeds is None else speeds[side], 0.1, 2.9)
                ends[side] = clamped(float(slope.real), float(slope.imag))
        given = z[:-1] if self._closed else z
        path = solve_path(given.real, given.imag, Rules("spline", ends[0], ends[1]), "chord")
        return Nodes(along, z, (ends[0], ends[1]), self._errors(path.in_plane(), along))

    def _errors(self, cubics: Complexes, along: Floats) -> Floats:
        """How far each segment and its part of the run are from each other.

        A search for the nearest place starts at the same share of the other one's length.
        """
        widths, each = np.diff(along), np.arange(len(along) - 1)[:, None]
        on_spline = horner(cubics[:, :, None], _GRID)
        lengths = np.abs(np.diff(on_spline)).cumsum(axis=1)
        shares = lengths / lengths[:, -1:]
        t = np.interp(along[:-1, None] + widths[:, None] * shares, self._along, self._t)
        errors = _distances(self._rows, t, on_spline[:, 1:]).max(axis=1)

        s = np.append(self._along, along[:-1, None] + widths[:, None] * _PROBES)
        segment = along[1:-1].searchsorted(s)
        share = segment + (s - along[segment]) / widths[segment]
        t = np.interp(share, np.append(0, each + shares), np.append(0, each + _GRID[1:]))
        on_run = _at(self._rows, np.interp(s, self._along, self._t))
        np.maximum.at(errors, segment, _distances(cubics, t, on_run))
        return errors / self._tolerance


def _at(rows: Complexes, t: Floats) -> Complexes:
    """The points of a chain of cubics, along which t grows by 1 for each."""
    piece = np.minimum(t.astype(np.intp), rows.shape[1] - 1)
    return horner(rows[:, piece], t - piece)


def _distances(rows: Complexes, t: Floats, points: Complexes) -> Floats:
    """From each point to such a chain near t, by Newton's method. None is too small."""
    least = np.abs(_at(rows, t) - points)
    for _ in range(2):
        piece = np.minimum(t.astype(np.intp), rows.shape[1] - 1)
        t = (t + newton_step(rows[:, piece], t - piece, points).clip(-1, 1)).clip(0, rows.shape[1])
        least = np.minimum(least, np.abs(_at(rows, t) - points))
    return least
