"""The comparison's table: a row for each overlay, with the active curve among them."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..document.model import Document
from ..document.overlays import applicable_ends, spelling
from ..progress import Progress, silent
from .overlay_curves import Figures, figures_of, is_smooth
from .scene import Scene


class ComparisonRow(NamedTuple):
    key: str | None  # of `OVERLAYS`; None for the active curve, if it is none of those on show
    title: str
    name: str  # as the command line spells it
    figures: Figures  # with its place as a true value
    active: bool
    smooth: bool
    least_bent: bool = False


def compared(document: Document) -> Scene:
    """The active curve with its overlays, or if it has none, every end condition that applies."""
    curve = document.curve
    if not curve.solvable:
        document.solve()  # which says how many nodes it needs
    scene = Scene(document.alone(curve, document.overlays or applicable_ends(curve)))
    scene.check_met()
    return scene


def comparison_rows(scene: Scene, progress: Progress = silent) -> list[ComparisonRow]:
    assert scene.active is not None
    curve, axis, rows = scene.document.curve, scene.document.parameter_axis, []

    def add(key: str | None, title: str, name: str, figures: Figures, *flags: bool) -> None:
        place = float(axis.true(figures.at))
        rows.append(ComparisonRow(key, title, name, figures._replace(at=place), *flags))

    for each in scene.overlays:
        progress(len(rows) / len(scene.overlays))
        active = each is scene.active_overlay
        add(each.key, each.title, each.name, each.figures(), active, each.smooth)
    if scene.active_overlay is None:
        name = spelling(curve)
        if curve.is_constrained:
            name += " (constrained)"
        elif any(row.name == name for row in rows):  # only a pin at an end tells them apart
            name += " (pinned)"
        add(None, "Active curve", name, figures_of(scene.active), True, is_smooth(curve))
    # A corner bends infinitely, which ∫S″² leaves out. So smooth curves go first.
    running = [row for row in rows if row.smooth] or rows
    least = min(row.figures.bending_energy for row in running) * (1 + 1e-12)
    return [
        row._replace(least_bent=row in running and row.figures.bending_energy <= least)
        for row in rows
    ]


def comparison_table(
    document: Document, progress: Progress = silent
) -> tuple[dict[str, Floats | list[str]], list[str]]:
    """The comparison as named columns for a file, and notes on how to read them."""
    rows = comparison_rows(compared(document), progress)
    columns: dict[str, Floats | list[str]] = {"ends": [row.name for row in rows]}
    columns |= zip(Figures._fields, np.array([row.figures for row in rows]).T, strict=True)
    columns["least_bent"] = ["yes" if row.least_bent else "no" for row in rows]
    logs = ["The figures are those of the splined logarithms, at true places."]
    return columns, logs * document.has_log
