"""Tick boxes for the curves that are laid over the active one."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QGridLayout, QWidget

from core.colours import OVERLAY_STROKES
from core.document.editing import edits
from core.document.model import Document
from core.document.overlays import OVERLAYS, why_not
from gui.state.editor import Change, Editor
from gui.widgets.controls import Note, button, form, swatch, tick_box
from gui.widgets.panel import Panel


class OverlaysPanel(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._boxes, self._reasons = {}, {}
        self._match = button(
            "Match the ends", "Move the last node level with the first", self._match_ends
        )
        layout, methods = form(self), QWidget()
        layout.setVerticalSpacing(2)
        pairs = QGridLayout(methods)
        pairs.setContentsMargins(0, 6, 0, 0)
        pairs.setSpacing(2)
        for key, overlay in OVERLAYS.items():
            box = tick_box(overlay.title, overlay.meaning, partial(self._tick, key))
            box.setIcon(swatch(OVERLAY_STROKES[key].colour))
            box.setIconSize(QSize(14, 14))
            self._boxes[key] = box
            if overlay.method and not overlay.end:
                pairs.addWidget(box, *divmod(pairs.count(), 2))
                continue
            if key == "polynomial":
                layout.addRow(methods)
            self._reasons[key] = Note()
            self._reasons[key].setIndent(22)
            layout.addRow(box)
            layout.addRow(self._reasons[key])
            if key == "periodic":
                layout.addRow(self._match)

    def refresh(self, change: Change) -> None:
        document, curve = self.editor.document, self.editor.curve
        drawn, said = {overlay.key for overlay in self.editor.scene.overlays}, None
        for key, box in self._boxes.items():
            reason = why_not(curve, key)
            if not reason and key in document.overlays and key not in drawn:
                reason = "It overflows on these nodes."
            box.setChecked(key in drawn)
            box.setEnabled(reason is None)
            if key == "ordinary":
                box.setVisible(reason is None)
            elif key in self._reasons:  # the same reason is not given twice in a row
                self._reasons[key].show_text(reason if reason and reason != said else "")
                said = reason
        self._match.setVisible(
            curve.is_graph and curve.solvable and why_not(curve, "periodic") is not None
        )

    def _tick(self, key: str, on: bool) -> None:
        def ticked(document: Document) -> Document:
            keys = tuple(k for k in OVERLAYS if (on if k == key else k in document.overlays))
            left = any(why_not(document.curve, k) is None for k in keys)
            return replace(document, overlays=keys if left else ())

        self.editor.edit("Change Overlays", ticked)

    def _match_ends(self) -> None:
        def matched(document: Document) -> Document:
            overlays = tuple(dict.fromkeys((*document.overlays, "periodic")))
            return replace(edits.match_ends(document), overlays=overlays)

        if self.editor.edit("Match Ends", matched):
            self.editor.say("The last node is now level with the first.")
