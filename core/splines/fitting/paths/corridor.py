"""How far a path may leave the chords between its points."""

import numpy as np

from ....arrays import Complexes, Floats

_STRAY = 0.3  # of a chord's length, at most
_S_BEND = 0.1  # of the shortest chord nearby
_RIPPLE = 0.015  # of the points' breadth, across their longest axis
_GENTLE = 1.2  # radians: a sharper turn into a long chord is a corner, and no sign of an arc


def corridor_widths(points: Complexes, closed: bool) -> Floats:
    """For the chord from each point to the next. It is wide where the points turn as on an arc."""
    chords = np.diff(points, append=points[0])
    if not closed:
        chords[-1] = np.nan
    before, after = np.roll(chords, 1), np.roll(chords, -1)
    turns = np.angle([chords / before, after / chords])
    if not closed and len(points) > 2:  # an end takes after the next two points
        turns[0, 0], turns[1, -2] = np.nan_to_num([turns[1, 1], turns[0, -3]], nan=turns[1, 0])
    lengths = np.abs([before, chords, after])
    shortest = np.fmin.reduce(lengths)
    span = np.where(np.abs(turns).max(axis=0) < _GENTLE, lengths[1], shortest)
    arc = np.where(turns[0] * turns[1] > 0, np.abs(turns).min(axis=0) / 2, 0) * span
    centred = points - points.mean()
    # Σz² points at twice the angle of the longest axis.
    breadth = np.ptp((centred * np.exp(-0.5j * np.angle(centred @ centred))).imag)
    return np.fmin(arc + _S_BEND * shortest + _RIPPLE * breadth, _STRAY * lengths[1])
