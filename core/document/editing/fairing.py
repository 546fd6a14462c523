"""The edits that ease or fair the active path. Lengths are splined values."""

from typing import NamedTuple

import numpy as np

from ...arrays import Complexes, Indices, paired
from ...errors import BattenError
from ...numerals import counted
from ...progress import Progress, silent
from ...splines.fairing.easing import eased
from ...splines.fairing.fairing import faired, unevenness_after
from ...splines.fairing.moves import MovablePath
from ...splines.limits.limit import least_radius
from ..model import Document
from .lengths import length_text
from .node_edits import place_nodes


def ease_path(document: Document, progress: Progress = silent) -> Document:
    """The active path with no bend tighter than its limit `radius`."""
    path = _movable(document, "eased")
    return _moved(document, eased(path, least_radius(document.curve.limits), progress))


class Fairing(NamedTuple):
    """A document after fairing, which is the same one if nothing was gained, and what to say."""

    document: Document
    summary: str


def fair_path(
    document: Document, distance: float, nodes: Indices | None = None, progress: Progress = silent
) -> Fairing:
    """Evens out the active path's curvature at these nodes, or all, within a distance."""
    found = faired(_movable(document, "faired"), distance, nodes, progress)
    if found.left == 1:
        return Fairing(
            document,
            f"Within {length_text(document, distance)}, the curvature cannot be made more even "
            "without adding a wave. Nothing was changed.",
        )
    after, (old, new) = _moved(document, found.nodes), found[1:3]
    sides = (
        f"The path changes between bending left and right {counted(new.inflections, 'time')}, "
        f"down from {old.inflections}. "
    ) * (new.inflections < old.inflections)
    gain = f"The curvature now varies {1 - found.left:.0%} less, with no new wave."
    return Fairing(after, f"{gain} {sides}{furthest_move(document, after)}")


def furthest_move(before: Document, after: Document) -> str:
    """A sentence on how far the nodes went, and another if that has left the path less fair."""
    moves = np.abs(_nodes(after) - _nodes(before))
    if not moves.any():
        return "No node had to move."
    text = f"Node {moves.argmax()} moved furthest, by {length_text(after, moves.max(), 3)}."
    if (loss := unevenness_after(_movable(before, "moved"), _nodes(after)) - 1) >= 0.01:
        text += f" The path is less fair for it: its curvature now varies {loss:.0%} more."
    return text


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
