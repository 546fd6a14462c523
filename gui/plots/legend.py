"""The key to the canvas's lines and marks, in rows along its top."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt

from core.colours import OVERLAY_STROKES, Stroke
from gui.plots.contents import FUNCTION, active_stroke, others
from gui.plots.sketch import Sketch, faded
from gui.state.editor import Editor
from gui.state.findings import known_function

_SAMPLE = 24  # pixels of line
_LONGEST_NAME = 150
_MOST_CURVES = 8


class _Entry(NamedTuple):
    name: str
    look: Stroke | str  # a line, or the shape of a mark


def draw_legend(editor: Editor, sketch: Sketch) -> None:
    entries = _entries(editor)
    if len(entries) < 2:
        return
    painter, view = sketch.painter, sketch.view
    metrics = painter.fontMetrics()
    left, top, height = view.left + 6, view.top + 2, metrics.height() + 2
    for name, look in entries:
        text = metrics.elidedText(
            " ".join(name.split()), Qt.TextElideMode.ElideRight, _LONGEST_NAME
        )
        width = _SAMPLE + metrics.horizontalAdvance(text) + 16
        if left + width > view.right and left > view.left + 6:
            left, top = view.left + 6, top + height
        box, middle = QRectF(left, top, width, height), complex(left, top + height / 2)
        painter.fillRect(box, faded(sketch.inks.paper, 0.8))
        if isinstance(look, Stroke):
            sketch.line(middle + np.array([0, _SAMPLE]), look.colour, 1.8, look.dashes)
        else:
            sketch.markers(middle + _SAMPLE - 6, sketch.inks.text, radius=3.4, shape=look)
        painter.setPen(sketch.inks.text)
        painter.drawText(box.adjusted(_SAMPLE + 5, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)
        left += width


def _entries(editor: Editor) -> list[_Entry]:
    document = editor.document
    active = document.curve
    active_overlay = editor.scene.active_overlay
    entries = [
        _Entry(f"{active_overlay.title} (active)", active_stroke(editor))
        if active_overlay and i == document.active
        else _Entry(curve.name, Stroke(curve.colour))
        for i, curve in enumerate(document.curves)
        if curve.visible and curve.solvable
    ][:_MOST_CURVES]
    if active.visible and editor.live:
        entries += [
            _Entry(overlay.title, OVERLAY_STROKES[overlay.key]) for overlay in others(editor)
        ]
        if known_function(editor):
            entries.append(_Entry(f"f = {document.curve.function}", FUNCTION))
        if "marks" in document.aids:
            entries += [_Entry("Extremum", "triangle"), _Entry("Inflection", "diamond")]
    return entries
