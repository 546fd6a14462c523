"""The comparison as it is exported: a row for each overlay, with the active curve among them."""

from dataclasses import replace
from typing import NamedTuple

from ..analysis.comparison import ComparisonRow, OverlayCurve, is_smooth, least_bent, standing
from ..analysis.overlays import applicable_ends, spelling
from ..analysis.scene import Scene
from ..document.model import Curve, Document
from ..progress import Progress


class Row(NamedTuple):
    name: str
    standing: ComparisonRow  # with its place in true values
    chosen: bool
    least_bent: bool


def compared(document: Document) -> Scene:
    """The active curve with its overlays, or if it has none, every end condition that applies."""
    curve = document.curve
    if not curve.solvable:
        document.solve()  # which says how many nodes it needs
    keys = document.overlays or applicable_ends(curve)
    return Scene(replace(document, curves=(curve,), active=0, overlays=keys))


def standings(document: Document, progress: Progress) -> list[Row]:
    scene = compared(document)
    assert scene.active is not None
    curve, overlays, same = document.curve, scene.overlays, scene.active_overlay
    rows, smooth = [], [overlay.smooth for overlay in overlays]
    for done, overlay in enumerate(overlays):
        progress(done / len(overlays))
        rows.append(Row(overlay.name, overlay.standing(), overlay is same, False))
    if same is None:
        rows.append(Row(_own_name(curve, overlays), standing(scene.active), True, False))
        smooth.append(is_smooth(curve))
    least = least_bent([row.standing.bending_energy for row in rows], smooth)
    true = document.x_axis.true if curve.kind == "graph" else float
    return [
        Row(name, figures._replace(at=float(true(figures.at))), chosen, mark)
        for (name, figures, chosen, _), mark in zip(rows, least, strict=True)
    ]


def _own_name(curve: Curve, overlays: list[OverlayCurve]) -> str:
    """A pin at an end node makes the curve differ from the overlay of the same name."""
    name = spelling(curve)
    return f"{name} (pinned)" if any(overlay.name == name for overlay in overlays) else name
