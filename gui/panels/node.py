"""Adding a node by numbers, and the selected nodes' condition: smooth, a corner, or a slope."""

from functools import partial

import numpy as np

from core.document.editing.node_edits import Edited, all_pins, insert_nodes, set_pins
from core.document.model import Document
from core.numerals import counted, shortest
from core.splines.interpolation.ends import parse_values
from core.splines.points import Points
from gui.state.editor import Change, Editor
from gui.state.verbs import JOINTS, MOST_PINS, joint_of, selected_pins, set_joint
from gui.widgets.controls import Choice, Field, Note, form, heading, row
from gui.widgets.panel import Panel

_MEANINGS = {
    "smooth": "The curve passes smoothly, at whatever slope suits it",
    "corner": "The curve is cut here, and each side ends freely, or at a slope of its own",
    "pinned": "You set the slope, with a handle or a value. The bend may then change at once",
}


class NodePanel(Panel):
    listens = Change.DOCUMENT | Change.SELECTION

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._which = Note("Click a node to make it a corner.")
        self._which.setWordWrap(False)
        self._new = [
            Field(f"New {axis}", "Type both, and Return adds a node there", axis) for axis in "xy"
        ]
        self._adding = row(*self._new)
        for field in self._new:
            field.returnPressed.connect(self._add)
        self._joint = Choice("Joint", "How the curve passes the selected nodes", JOINTS, _MEANINGS)
        free = "the corner. A path takes two: x; y. Empty leaves it free"
        self._slopes = {  # by whether it is after the node; None for both sides
            None: Field("Pinned slope", "The slope at the selected nodes. A path takes two: x; y"),
            False: Field("Slope in", f"The slope just before {free}"),
            True: Field("Slope out", f"The slope just after {free}"),
        }
        self._joint.setPlaceholderText("Mixed")
        self._joint.chosen.connect(lambda joint: set_joint(editor, joint))
        self._form = form(self)
        self._form.addRow(heading("Nodes"))
        self._form.addRow("Add at", self._adding)
        self._which.setFixedHeight(self._joint.sizeHint().height())  # or a selection moves the rest
        self._form.addRow(self._which)
        self._form.addRow("Joint", self._joint)
        for title, (after, field) in zip(
            ("Slope", "Slope in", "Slope out"), self._slopes.items(), strict=True
        ):
            self._form.addRow(title, field)
            field.entered.connect(partial(self._type_slope, bool(after)))

    def refresh(self, change: Change) -> None:
        nodes = self.editor.selection
        usable = len(nodes) > 0 and self.editor.live is not None
        own = selected_pins(self.editor)
        joints = set(map(joint_of, own))
        joints |= {"smooth"} if len(own) < len(nodes) else set()
        joint = joints.pop() if usable and len(joints) == 1 else ""
        self._which.setVisible(not usable)
        self._form.setRowVisible(self._joint, usable)
        self._joint.setCurrentIndex(self._joint.findData(joint))
        for after, field in self._slopes.items():
            self._form.setRowVisible(field, joint == ("pinned" if after is None else "corner"))
            slopes = {"; ".join(map(shortest, pin.side(bool(after)))) for pin in own}
            field.setPlaceholderText("Mixed" if len(slopes) > 1 else "free")
            field.show_text(slopes.pop() if len(slopes) == 1 else "")
        if usable:
            label = self._form.labelForField(self._joint)
            label.setProperty(
                "text", f"Node {nodes[0]}" if len(nodes) == 1 else counted(len(nodes), "node")
            )

    def _add(self) -> None:
        def typed(document: Document) -> Edited:
            axes = document.x_axis, document.y_axis
            x, y = (
                np.array([axis.parse(f.text())]) for axis, f in zip(axes, self._new, strict=True)
            )
            return insert_nodes(document, Points(x, y))

        empty = [field for field in self._new if not field.text().strip()]
        if empty:
            empty[0].setFocus()
        elif self.editor.edit("Add Node", typed):
            self.editor.wants_seen.emit()
            for field in self._new:
                field.clear()
            self._new[0].setFocus()

    def _type_slope(self, after: bool, text: str) -> None:
        def typed(document: Document) -> Document:
            pins, nodes = all_pins(document.curve), self.editor.selection[:MOST_PINS].tolist()
            slope = parse_values(text, document.curve.dimensions) if text else ()
            return set_pins(
                document,
                {
                    i: pins[i].with_side(after, slope) if slope or pins[i].is_corner else None
                    for i in nodes
                    if i in pins
                },
            )

        self.editor.edit("Set Slope", typed)
