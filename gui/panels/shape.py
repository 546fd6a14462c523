"""What decides the active curve's shape: its kind, its method and its ends."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QLabel

from core.document.curve import KINDS
from core.document.editing import edits
from core.document.editing.data_edits import give_end
from core.document.model import Document
from core.numerals import rounded, shortest
from core.splines.interpolation.ends import END_KINDS, End, parse_values
from core.splines.interpolation.methods import METHODS
from core.splines.interpolation.programs import USUAL
from core.splines.limits.requirements import LEAST
from gui.state import comparing
from gui.state.editor import Change, Editor
from gui.state.kinds import BEYOND, presentation_of
from gui.widgets.controls import Choice, Field, Note, form
from gui.widgets.panel import Panel

_BEYOND_MEANINGS = {
    "cubic": "The first and the last segment go on as they are",
    "linear": "Straight lines, along the slopes at the two ends",
    "constant": "The values at the two ends are held",
    "nan": "There is no value beyond the ends. Exports give NaN there",
}
_SPACINGS = {"chord": "By distance", "centripetal": "Centripetal", "uniform": "Even"}
_SPACING_MEANINGS = {
    "chord": "From node to node, the parameter t grows by their distance: the usual choice",
    "centripetal": "t grows by the square root of the distance, which avoids loops at sharp turns",
    "uniform": "t grows by 1 from each node to the next",
}
_LEAST_MEANINGS = {
    "bending": "The curve bends as little as it can, like a strip of wood: the least ∫S″²",
    "jerk": "The acceleration changes as gently as it can, which suits a motion: the least ∫S‴²",
}
_AS_IN = {f"as in {key}": each for key, each in USUAL.items()}


class ShapePanel(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._kind = Choice("Kind", "A graph has one y for each x. A path can go anywhere", KINDS)
        self._method = Choice("Method", "How the curve gets from node to node", METHODS)
        tip = "How the curve goes on beyond its first and its last node"
        self._outside = Choice("Beyond", tip, BEYOND, _BEYOND_MEANINGS)
        tip = "How the path is paced from node to node, which changes its shape between them"
        self._parameter = Choice("Spacing", tip, _SPACINGS, _SPACING_MEANINGS)
        tip = "What is made as small as it can be, where the curve is free"
        self._least = Choice("Aim for", tip, LEAST, _LEAST_MEANINGS)
        self._about_ends = Note()
        self._form = form(self)
        self._form.addRow("Kind", self._kind)
        self._form.addRow("Method", self._method)
        self._ends = [self._add_end("Start", at_start=True), self._add_end("End", at_start=False)]
        self._form.addRow(self._about_ends)
        self._form.addRow("Aim for", self._least)
        self._form.addRow("Beyond", self._outside)
        self._form.addRow("Spacing", self._parameter)
        self._kind.chosen.connect(self._choose_kind)
        for choice, edit, field in (
            (self._least, edits.change_curve, "least"),
            (self._outside, edits.change_geometry, "outside"),
            (self._parameter, edits.change_geometry, "parameter"),
        ):
            choice.chosen.connect(partial(self._choose, edit, field))
        self._method.chosen.connect(self._choose_method)

    def refresh(self, change: Change) -> None:
        curve = self.editor.curve
        self._kind.show_key(curve.kind)
        self._offer_methods()
        self._method.show_key(curve.method)
        self._least.show_key(curve.least)
        self._form.setRowVisible(self._least, bool(curve.straight) or curve.least != "bending")
        self._outside.show_key(curve.graph.outside)
        self._parameter.show_key(curve.path.parameter)
        for (choice, value), end in zip(self._ends, (curve.start, curve.end), strict=True):
            choice.show_key(end.kind)
            value.show_text("; ".join(map(shortest, end.values)))
            label = self._form.labelForField(value)
            label.setProperty("text", "  slope" if end.kind == "slope" else "  bend")
            self._form.setRowVisible(choice, curve.has_ends)
            self._form.setRowVisible(value, curve.has_ends and bool(end.values))
        kinds = dict.fromkeys([curve.start.kind, curve.end.kind] * curve.has_ends)
        about = (f"{END_KINDS[kind].title}: {END_KINDS[kind].meaning}" for kind in kinds)
        self._about_ends.show_text("\n".join(about))
        settings = vars(curve.geometry)
        self._form.setRowVisible(self._outside, "outside" in settings and not curve.ends_tied)
        self._form.setRowVisible(self._parameter, "parameter" in settings)

    def _choose(self, edit: Callable[..., Document], field: str, key: str) -> None:
        change_shape(self.editor, "Change Shape", lambda d: edit(d, **{field: key}))

    def _offer_methods(self) -> None:
        """After the methods come the other programs whose usual spline this curve can be."""
        box, curve = self._method, self.editor.curve
        programs = {key: each for key, each in _AS_IN.items() if comparing.applies(each, curve)}
        if box.count() != len(METHODS) + len(programs):
            while box.count() > len(METHODS):
                box.removeItem(len(METHODS))
            for key, each in programs.items():
                box.addItem(f"As in {each.name} ({each.call})", key)

    def _choose_method(self, key: str) -> None:
        if key in _AS_IN:
            comparing.take_program(self.editor, _AS_IN[key])
        else:
            self._choose(edits.change_curve, "method", key)

    def _choose_kind(self, kind: str) -> None:
        from gui.state.outlines import change_kind  # it brings the solver of limits

        change_kind(self.editor, kind)

    def _add_end(self, name: str, at_start: bool) -> tuple[Choice, Field]:
        node = "first" if at_start else "last"
        choice = Choice(
            name, f"The end condition: how the curve behaves at its {node} node", END_KINDS
        )
        value = Field(f"{name} value", "The slope or the bend at this end. A path takes two: x; y")
        choice.chosen.connect(lambda key: self._choose_end(at_start, key))
        value.entered.connect(lambda text: self._type_end(at_start, choice.key, text))
        self._form.addRow(name, choice)
        self._form.addRow(QLabel(), value)
        return choice, value

    def _choose_end(self, at_start: bool, kind: str) -> None:
        known = self.editor.curve.known_ends[not at_start]
        end = next((e for e in known if e.kind == kind), None) or self._new_end(at_start, kind)
        change_shape(self.editor, "Change Ends", lambda d: _with_end(d, at_start, end))

    def _new_end(self, at_start: bool, kind: str) -> End:
        """An end of this kind, with the values that it has until others are typed."""
        curve, live = self.editor.curve, self.editor.live
        if kind == "slope":
            tangent = live.shape.position(live.parameters[0 if at_start else -1], 1) if live else 1
            return End(kind, presentation_of(curve).first_slope(tangent))
        return End(kind, (0.0,) * curve.dimensions * END_KINDS[kind].valued)

    def _type_end(self, at_start: bool, kind: str, text: str) -> None:
        def typed(document: Document) -> Document:
            values = parse_values(text, document.curve.dimensions)
            return _with_end(document, at_start, End(kind, values))

        self.editor.edit("Change End Value", typed)


def _with_end(document: Document, at_start: bool, end: End) -> Document:
    """An end that the user has chosen holds for a later fit too."""
    return give_end(edits.set_end(document, at_start, end), at_start, end)


def change_shape(editor: Editor, label: str, change: Callable[[Document], Document]) -> None:
    """Makes the edit, and says so if periodic ends made it move a node."""
    before = editor.curve.nodes.y[-1:]
    if editor.edit(label, change) and editor.curve.ends_tied:
        after = editor.curve.nodes.y[-1:]
        if not np.array_equal(before, after):
            editor.say(
                f"Periodic ends must match, so the last node moved from y = {rounded(before[0])} "
                f"to {rounded(after[0])}. The two ends now move together."
            )
