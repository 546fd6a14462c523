"""The comparison of a document, for a command or a file."""

import numpy as np

from ..arrays import Floats
from ..document.model import Document
from ..document.overlays import applicable_ends
from ..errors import BattenError
from ..progress import Progress, silent
from .overlay_curves import Figures
from .ranking import Comparison
from .scene import Scene, exported_scene
from .verdict import verdict_of

_IN_LOGARITHMS = (
    "On a logarithmic axis the curve is built from the logarithms, so these figures are in "
    "logarithms too. Only their places are true values."
)


def compared(document: Document) -> Scene:
    """The active curve with its overlays, or if it has none, every end condition that applies."""
    curve = document.curve
    if not curve.solvable:
        document.solve()  # which says how many nodes it needs
    scene = exported_scene(document.alone(curve, document.overlays or applicable_ends(curve)))
    scene.check_met()
    return scene


def measured(document: Document) -> Comparison:
    """The comparison for a file or a command, which refuses evidence that cannot be used."""
    comparison = Comparison(compared(document), as_it_is=False)
    if not comparison.errors and comparison.problem:
        raise BattenError(comparison.problem)
    return comparison


def comparison_table(
    document: Document, progress: Progress = silent
) -> tuple[dict[str, Floats | list[str]], list[str]]:
    """The comparison as named columns for a file, and notes on how to read them."""
    comparison = measured(document)
    rows = comparison.rows(progress)
    columns: dict[str, Floats | list[str]] = {"ends": [row.name for row in rows]}
    columns |= zip(Figures._fields, np.array([row.figures for row in rows]).T, strict=True)
    columns["least_bent"] = ["yes" if row.least_bent else "no" for row in rows]
    notes = [_IN_LOGARITHMS] * document.has_log
    if comparison.errors:
        found = [(*row.errors[:2], row.closest) for row in rows if row.errors]
        columns |= zip(("max_error", "rms_error", "closest"), np.array(found, float).T, strict=True)
        if comparison.evidence == "points" and not (verdict := verdict_of(comparison)).row:
            notes.append(verdict.text)  # it names a curve that no row has
    return columns, notes + comparison.notes
