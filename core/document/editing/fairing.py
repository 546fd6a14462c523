"""The edits that ease or fair the active path, and lengths in words. Lengths are splined values."""

import numpy as np

from ...arrays import Complexes, paired
from ...errors import BattenError
from ...numerals import rounded
from ...progress import Progress, silent
from ...splines.fairing.easing import eased
from ...splines.fairing.fairing import faired
from ...splines.fairing.moves import MovablePath
from ...splines.limits.limit import least_radius
from ..model import Document
from .node_edits import place_nodes


def ease_path(document: Document, progress: Progress = silent) -> Document:
    """The active path with no bend tighter than its limit `radius`."""
    path = _movable(document, "eased")
    return _moved(document, eased(path, least_radius(document.curve.limits), progress))


def fair_path(document: Document, distance: float, progress: Progress = silent) -> Document:
    """The active path with its curvature evened out, and no point moved further than `distance`."""
    return _moved(document, faired(_movable(document, "faired"), distance, progress))


def furthest_move(before: Document, after: Document) -> str:
    """A sentence on how far the nodes went."""
    moves = np.abs(_nodes(after) - _nodes(before))
    if not moves.any():
        return "No node had to move."
    return f"Node {moves.argmax()} moved furthest, by {length_text(after, moves.max(), 3)}."


def length_unit(document: Document) -> str:
    """The unit that both axes are splined in, or nothing if they differ."""
    across, up = ("decades" if axis.is_log else axis.unit for axis in document.axes.values())
    return across if across == up else ""


def length_text(document: Document, length: float, digits: int = 6) -> str:
    return f"{rounded(length, digits)} {length_unit(document)}".rstrip()


def _nodes(document: Document) -> Complexes:
    return paired(*document.splined(document.curve.nodes))


def _movable(document: Document, verb: str) -> MovablePath:
    curve = document.curve
    if curve.is_graph:
        raise BattenError(f"Only a path or a loop can be {verb}, and this is a graph.")
    requirements = document.requirements(curve)
    return MovablePath(_nodes(document), curve.rules, curve.path.parameter, requirements)


def _moved(document: Document, nodes: Complexes) -> Document:
    moved = np.flatnonzero(nodes != _nodes(document))
    true = document.true(nodes.real[moved], nodes.imag[moved])
    return place_nodes(document, moved, true.x, true.y).document
