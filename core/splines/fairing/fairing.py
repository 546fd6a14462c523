"""Fairing a path: the least variation of curvature, within a distance of where it was.

The measure is ∫(dκ/ds)² ds (Moreton and Séquin, 1992). Unlike the bending energy, it leaves a
circle as it is. Nodes move across the path only. Ends, corners, pinned nodes and straight
segments stay, and a loop keeps its area.
"""

from functools import partial

import numpy as np

from ...arrays import Complexes, Floats, finite_number
from ...errors import BattenError
from ...numerals import rounded
from ...progress import Progress, silent, stage
from .moves import MovablePath, Moved, NodeMoves, Term, even_places

_SPARE = 1.01  # the distance that is given, over the one that is aimed at
_WEIGHTS = 4.0 ** np.arange(-1, 4)
_RELUCTANCE = 1e-4  # what it costs to move every node the whole way, as a share of the variation


@np.errstate(all="ignore")
def faired(given: MovablePath, distance: float, progress: Progress = silent) -> Complexes:
    """The nodes of the faired path, no point of which has moved further than `distance`."""
    given.check("faired")
    if finite_number(distance, "The distance") <= 0:
        raise BattenError(f"The distance must be above 0, and this is {rounded(distance)}.")
    free = np.setdiff1d(np.arange(len(given.nodes)), _anchors(given))
    if not len(free):
        raise BattenError("Every node is an end, a corner or pinned, so none can move. Add some.")
    z = np.zeros(len(free))
    old = given.through(given.nodes)
    along = old.shape.position(old.parameters[free], 1)
    moves = NodeMoves(given, free, 1j * distance * np.nan_to_num(along / np.abs(along)))

    unevenness = _unevenness(old)
    if not unevenness * old.shape.length() ** 1.5 > 1e-6:
        return given.nodes
    prior = _RELUCTANCE / len(free) * np.eye(len(free))
    if (
        given.rules.periodic
    ):  # a node sweeps an area that goes with the lengths on either side of it
        lengths = old.chords()
        share = (lengths + np.roll(lengths, 1))[free] / (2 * lengths.sum())
        prior += 100 * np.outer(share, share)

    def objective(weight: float, path: Moved) -> list[Term]:
        places, grid = _samples(path), even_places(len(old.parameters) - 1, 5)
        was, allowed = old.shape.position(old.t(grid)), weight / np.sqrt(len(grid))

        def moved(path: Moved) -> Floats:
            return np.abs(path.shape.position(path.t(grid)) - was) * (allowed * _SPARE / distance)

        variation = partial(_variation, places, 1 / unevenness)
        return [Term(variation, places[1:]), Term(moved, grid, allowed)]

    for done, weight in enumerate(_WEIGHTS):
        report = stage(progress, done / len(_WEIGHTS), (done + 1) / len(_WEIGHTS))
        z = moves.minimise(partial(objective, weight), prior, z, report)
    while (furthest := _furthest(old, moves.path(z))) > distance:
        z *= 0.999 * distance / furthest
    return moves.nodes(z) if _unevenness(moves.path(z)) < unevenness else given.nodes


def _anchors(path: MovablePath) -> list[int]:
    """The nodes that must stay where they are."""
    count = len(path.nodes)
    straight = (node % count for i in path.requirements.straight for node in (i, i + 1))
    return [*path.rules.pins, *straight, *(() if path.rules.periodic else (0, count - 1))]


def _samples(path: Moved) -> Floats:
    """Even places, and the peaks of curvature that lie clear of them."""
    places, peaks = even_places(len(path.parameters) - 1, 5), path.peaks()[0]
    return np.union1d(places, peaks[np.abs(4 * peaks - np.round(4 * peaks)) > 0.01])


def _unevenness(path: Moved) -> float:
    return float(np.linalg.norm(_variation(_samples(path), 1.0, path)))


def _variation(places: Floats, weight: float, path: Moved) -> Floats:
    """Δκ/√Δs from each place to the next on its segment. The squares add up to the measure."""
    t = path.t(places)
    changes = np.diff(path.shape.curvature(t)) / np.sqrt(np.abs(np.diff(path.shape.position(t))))
    return np.where(np.diff(np.floor(places)) == 0, weight * changes, 0)


def _furthest(old: Moved, new: Moved) -> float:
    """The largest move of a point, with room for what lies between the samples."""
    places = even_places(len(old.parameters) - 1, 65)
    before, after = (path.shape.position(path.t(places)) for path in (old, new))
    return 1.002 * float(np.abs(after - before).max())
