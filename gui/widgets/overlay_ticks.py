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
from gui.widgets.controls import as_tooltip, button, column, row, swatch, tick_box
from gui.widgets.panel import Panel


class OverlayTicks(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._boxes = {}
        self._match = button(
            "Level the Ends, for Periodic",
            "Move the last node level with the first",
            self._match_ends,
        )
        pairs = QGridLayout(boxes := QWidget())
        pairs.setContentsMargins(0, 0, 0, 0)
        pairs.setSpacing(2)
        keys = [key for key in OVERLAYS if key != "ordinary"]  # which is under Limits
        for i, key in enumerate(keys):
            box = self._boxes[key] = tick_box(OVERLAYS[key].title, "", partial(self._tick, key))
            box.setIcon(swatch(OVERLAY_STROKES[key].colour))
            box.setIconSize(QSize(14, 14))
            pairs.addWidget(box, *reversed(divmod(i, (len(keys) + 1) // 2)))
        column(self, boxes, row(self._match, None))

    def refresh(self, change: Change) -> None:
        document, curve = self.editor.document, self.editor.curve
        drawn = {overlay.key for overlay in self.editor.scene.overlays}
        for key, box in self._boxes.items():
            reason = why_not(curve, key)
            if not reason and key in document.overlays and key not in drawn:
                reason = "Its numbers grow too large on these nodes."
            box.setChecked(key in drawn)
            box.setEnabled(reason is None)
            box.setToolTip(as_tooltip(reason or OVERLAYS[key].meaning))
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
