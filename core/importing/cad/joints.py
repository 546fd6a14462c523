"""Where a contour has corners, and which of its pieces are straight sides."""

from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Floats, Indices, Mask
from .contour import Contour, lines

_SMOOTH = np.radians(2.5)  # rounded coordinates can turn a smooth joint by this much
_PLAIN, _SHARP = np.radians([8, 30])
_JITTER = 5  # lines shorter than so many tolerances may be noise, as from rounding or a scan
_STANDS_OUT = 5  # times its neighbour's turn or length, a corner or a side is no part of a curve

NEGLIGIBLE = 0.06
"""The share of the tolerance that is spent on dropping specks and needless vertices."""


class Joints(NamedTuple):
    """A contour's pieces. `corner` is of the joint at the start of each."""

    control: Complexes
    corner: Mask
    straight: Mask

    def take(self, pieces: Indices) -> "Joints":
        return Joints(self.control[:, pieces], self.corner[pieces], self.straight[pieces])


def find_joints(contour: Contour, tolerance: float) -> Joints:
    """A line is a straight side unless it is one of many that stand for a curve."""
    control = _tidied(contour, NEGLIGIBLE * tolerance)
    length, line = np.abs(np.diff(control, axis=0)).sum(axis=0), _is_line(control)
    corner = _corners(control, length / tolerance, line, contour.closed)

    def stands_alone(way: int, at_corner: Mask) -> Mask:
        return at_corner | ~np.roll(line, way) | (length > _STANDS_OUT * np.roll(length, way))

    ends_at_corner = np.roll(corner, -1)
    straight = line & stands_alone(1, corner) & stands_alone(-1, ends_at_corner)
    straight &= (length > 2 * _JITTER * tolerance) | (corner & ends_at_corner)
    return Joints(control, corner | (straight & np.roll(straight, 1)), straight)


def _corners(control: Complexes, length: Floats, line: Mask, closed: bool) -> Mask:
    """Lengths are in tolerances. The start of an open contour counts as a corner."""
    turn = np.abs(np.angle(directions(control) / -np.roll(directions(control[::-1]), 1)))
    turn[:1] *= closed
    shorter, longer = np.sort([length, np.roll(length, 1)], axis=0)
    # An arc through a chord's ends, meeting it at θ/2, leaves it by length·θ/8.
    roundable = (shorter * turn / 8 < 0.75) & (turn < _SHARP)
    beside_curve = (turn > _PLAIN) | ((turn > _SMOOTH) & ~roundable)

    lone = turn > np.maximum(_PLAIN, _STANDS_OUT * np.minimum(np.roll(turn, 1), np.roll(turn, -1)))
    between_lines = ~roundable | (lone & (longer < _STANDS_OUT * shorter))
    if (jitter := between_lines & ((longer < _JITTER) | (shorter * turn < 1))).any():
        between_lines &= ~jitter | _sharp_from_afar(control, length, 3 * _JITTER, closed)
    corner = np.where(line & np.roll(line, 1), between_lines, beside_curve)
    corner[:1] |= not closed
    return corner


def _sharp_from_afar(control: Complexes, length: Floats, reach: float, closed: bool) -> Mask:
    """The joints at which chords that `reach` along the contour turn sharply, and most sharply."""
    z, along = control[0], length.cumsum() - length
    period = length.sum() if closed else None
    behind, ahead = (np.interp(along + way * reach, along, z, period=period) for way in (-1, 1))
    turn = np.abs(np.angle((ahead - z) * (z - behind).conj()))
    sharp = turn > 1.5 * _SHARP
    for i in np.flatnonzero(sharp):
        near = slice(*along.searchsorted([along[i] - reach, along[i] + reach]))
        sharp[i] = turn[i] == turn[near].max()
    return sharp


def directions(control: Complexes) -> Complexes:
    """The unit tangent at the start of each piece, whose first handle may have no length."""
    steps = control[1:] - control[0]
    first = (np.abs(steps) > 1e-3 * np.abs(steps).max(axis=0)).argmax(axis=0)
    step = steps[first, np.arange(steps.shape[1])]
    return step / np.abs(step)


def _is_line(control: Complexes) -> Mask:
    handles = (control[1:3] - control[0]) / (control[3] - control[0])
    return ((np.abs(handles.imag) < 1e-5) & (np.abs(handles.real - 0.5) < 0.501)).all(axis=0)


def _tidied(contour: Contour, slack: float) -> Complexes:
    """The pieces without specks, meeting exactly, and with lines that run straight on merged."""
    control = contour.control.copy()
    speck = np.abs(control - control[0]).max(axis=0) < slack
    control[:, speck] = control[0, speck] + np.outer(
        np.arange(4) / 3, (control[3] - control[0])[speck]
    )
    z = np.append(control[0], contour.start if contour.closed else contour.end)
    line = speck | _is_line(control)
    kept = _needed_vertices(z, np.flatnonzero(~line), slack)
    control = np.where(line[kept[:-1]], lines(z[kept]), control[:, kept[:-1]])
    control = control[:, np.abs(control - control[0]).max(axis=0) >= slack]
    if control.size:
        control[0, 0] = control[0, 0] if contour.closed else z[0]
        control[2:] += (
            np.append(control[0, 1:], control[0, 0] if contour.closed else z[-1]) - control[3]
        )
    return control


def _needed_vertices(z: Complexes, curved: Indices, slack: float) -> Indices:
    """Douglas and Peucker's simplification, which here keeps both ends of each curved piece."""
    kept = np.zeros(len(z), bool)
    kept[[0, -1]] = kept[curved] = kept[curved + 1] = True
    while True:
        ends, loose = np.flatnonzero(kept), np.flatnonzero(~kept)
        span = ends.searchsorted(loose)
        start, chord = z[ends[span - 1]], z[ends[span]] - z[ends[span - 1]]
        along = np.nan_to_num(((z[loose] - start) / chord).real).clip(0, 1)
        away = np.abs(z[loose] - start - along * chord)
        furthest = np.zeros(len(ends))
        np.maximum.at(furthest, span, away)
        worst = np.flatnonzero((away == furthest[span]) & (away > slack))
        if not len(worst):
            return ends
        kept[loose[worst[np.diff(span[worst], prepend=-1) > 0]]] = True
        # Halving too bounds the rounds, where each split would only shave one vertex off.
        crowded = np.unique(span[worst])
        crowded = crowded[ends[crowded] - ends[crowded - 1] > 2000]
        kept[(ends[crowded] + ends[crowded - 1]) // 2] = True
