"""Easing a path to its least radius, with the least sum of squared moves of its nodes.

Bends that are too tight are penalised, ever more heavily. What little then remains is made up
by aiming at a radius that is so much larger.
"""

from functools import partial

import numpy as np

from ...arrays import Complexes, Floats
from ...errors import BattenError
from ...numerals import rounded
from ...progress import Progress, silent, stage
from .moves import MovablePath, Moved, NodeMoves, Term, even_places

_SPARE = 1.0005  # the radius that is aimed at, over the one that is asked for
_HEAVIEST = 27.0
_WEIGHTS = np.minimum(3.0 ** np.arange(-2, 16), _HEAVIEST)


@np.errstate(all="ignore")
def eased(path: MovablePath, radius: float, progress: Progress = silent) -> Complexes:
    """The nodes, moved so that no bend is tighter than the radius. Corners stay sharp."""
    path.check("eased")
    count = len(path.nodes)
    moves = NodeMoves(path, np.arange(count).repeat(2), np.tile([radius, 1j * radius], count))
    z = np.zeros(2 * count)
    old, aim = moves.path(z), radius * _SPARE
    for done, weight in enumerate(_WEIGHTS):
        peaks, curvature = moves.path(z).peaks()
        tightness = curvature * radius
        if tightness.max() <= 1:
            return moves.nodes(z)
        if done and _WEIGHTS[done - 1] == _HEAVIEST:
            aim *= min(tightness.max(), 1.05) * _SPARE
        report = stage(progress, 1 - 0.85**done, 1 - 0.85 ** (done + 1))
        z = moves.minimise(partial(_penalties, old, aim, weight), np.eye(len(z)), z, report)
    raise BattenError(
        f"No way was found to ease the bend near node {round(peaks[tightness.argmax()]) % count} "
        f"to a radius of {rounded(radius)}; it came to {rounded(radius / tightness.max(), 4)}. "
        "Free a pinned slope there, add a node, or make it a corner."
    )


def _penalties(old: Moved, radius: float, weight: float, path: Moved) -> list[Term]:
    middles = np.arange(0.5, len(old.parameters) - 1)
    places = np.append(even_places(len(middles), 6), path.peaks()[0])

    def tightness(path: Moved) -> Floats:  # arsinh tames the peak of curvature near a cusp
        return weight * np.arcsinh(radius * path.shape.curvature(path.t(places)))

    def crowding(path: Moved) -> Floats:  # nodes that run together would hide a cusp between them
        return weight * np.fmax(np.log(old.chords() / path.chords()), 0)

    return [Term(tightness, places, weight * np.arcsinh(1)), Term(crowding, middles, weight)]
