"""Asks for the radius to ease a path to, or the distance to fair it within."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from PySide6.QtWidgets import QWidget

from core.analysis.measures import tightest_radius
from core.arrays import Floats
from core.colours import Stroke
from core.document.editing.fairing import Fairing, fair_path
from core.document.editing.lengths import length_text, length_unit
from core.document.editing.outlines import outline, standing_shape
from core.document.model import Document
from core.errors import BattenError
from core.numerals import counted, parse_number, shortest
from core.plot.items import Item, Label
from core.plot.layers.aids import comb
from core.plot.view.ticks import round_step
from core.plot.view.viewport import Viewport, chained
from core.splines.limits.limit import least_radius
from core.splines.shapes.path import Shape
from gui.dialogs.forms import FormDialog
from gui.dialogs.previewing import PreviewDialog
from gui.previews.sketch import Sketch
from gui.state.editor import Editor
from gui.state.fairing import ease
from gui.widgets.controls import Choice, Field, Note, button, column, row


def _length(field: Field) -> float:
    if (length := parse_number(field.text())) <= 0:
        raise BattenError("Type a length above 0.")
    return length


def _length_field(name: str, about: str, usual: float) -> Field:
    field = Field(name, about)
    field.setText(shortest(usual))
    field.selectAll()
    return field


class EaseDialog(FormDialog):
    """The work starts once this has closed, so that it can be cancelled from the window."""

    def __init__(self, editor: Editor, parent: QWidget) -> None:
        super().__init__(editor, "Ease Path", parent)
        assert editor.live is not None
        now = tightest_radius(editor.live).value
        about = (
            "Moves the nodes as little as it can, until no bend is tighter than this radius. "
            "Corners stay sharp. The tightest radius is now "
            f"{length_text(editor.document, now, 4)}."
        )
        usual = least_radius(editor.curve.applicable_limits) or round_step(
            min(max(now, 1e-300), 1e300)
        )
        self._field = _length_field("Least radius", about, usual)
        self.form.addRow(Note(about))
        self.form.addRow("Least radius", row(self._field, length_unit(editor.document)))
        self.lay_out()
        self.accepted.connect(lambda: ease(editor, _length(self._field)))

    def changed(self, document: Document) -> Document:
        _length(self._field)
        return document


class FairDialog(PreviewDialog):
    """Shows the comb before and after, for the selected nodes or for them all."""

    def __init__(self, editor: Editor, parent: QWidget) -> None:
        super().__init__("Fair Path", parent)
        assert editor.live is not None
        self._editor, self._shape = editor, editor.live.snapshot()
        self._parameters = editor.live.parameters.copy()
        self._result: tuple[object, Fairing] | None = None  # with the choices that it is for
        about = (
            "Fairing irons out bumps by making the curvature more even. It adds no wave, and "
            "moves no part of the path further than this distance. Ends, corners and pinned "
            "nodes stay where they are."
        )
        self._distance = _length_field("Distance", about, round_step(self._shape.length() / 2000))
        self._distance.textEdited.connect(self.choice_changed)
        selected = len(editor.selection)
        scopes = {"selection": counted(selected, "selected node"), "curve": "The whole path"}
        if selected in (0, len(editor.curve.nodes)):
            del scopes["selection"]
        self._scope = Choice("Apply to", "The nodes that may move", scopes)
        self._scope.chosen.connect(self.choice_changed)
        self.form.addRow("Distance", row(self._distance, length_unit(editor.document)))
        self.form.addRow("Apply to", self._scope)
        self.form.addRow(
            Note(
                f"{about}\n\nThe comb's teeth are longer where the path bends more tightly, so an "
                "even comb means a fair path."
            )
        )
        self._sketches = [
            Sketch(f"The comb {when}", f"The curvature {when} fairing", 72)
            for when in ("before", "after")
        ]
        self._fair = button("Fair", "Move the nodes as shown", lambda: self.queue(self._take))
        self._fair.setDefault(True)
        points = outline(self._shape, self._parameters)
        is_wide = np.ptp(points.real) > 1.5 * np.ptp(points.imag)
        both = column(QWidget(), *self._sketches) if is_wide else row(*self._sketches)
        self.lay_out(both, buttons=[self._fair])
        self._distance.setFocus()

    def update_preview(self) -> None:
        document = self._editor.history.document
        self._show(0, "Before", self._shape, self._parameters)
        self._sketches[1].show_items(np.zeros(1, complex), lambda view: ())
        fairing = self._faired()
        after = fairing.document
        if after is not document:
            self._show(1, "After", standing_shape(after), after.ordinary().knots)
        self.tell(fairing.summary)

    def _faired(self) -> Fairing:
        document, distance = self._editor.history.document, _length(self._distance)
        nodes = self._editor.selection if self._scope.key == "selection" else None
        if not self._result or self._result[0] != (distance, self._scope.key):
            work = partial(fair_path, document, distance, nodes)
            self._result = (distance, self._scope.key), self.tasks.run("Fairing", work)
        return self._result[1]

    def _take(self) -> None:
        document, summary = self._faired()
        if document is self._editor.history.document:
            self.update_preview()
        elif self._editor.edit("Fair Path", lambda _: document):
            self._editor.say(summary)
            self.accept()

    def _show(self, which: int, title: str, shape: Shape, parameters: Floats) -> None:
        colour, points, selection = (
            self._editor.curve.colour,
            outline(shape, parameters),
            self._editor.selection,
        )
        framed = self._parameters
        if self._scope.key == "selection":
            framed = framed[max(selection[0] - 1, 0) : selection[-1] + 2]

        def items(view: Viewport) -> Iterator[Item]:
            roots, tips, _ = comb(shape, view, comb(self._shape, view).scale)
            shown = view.shows(roots, 150)
            yield Item(chained(roots[shown], tips[shown]), Stroke(colour, (), 1.0, 0.6))
            yield Item(np.where(shown, tips, np.nan), Stroke(colour, (), 1.0, 0.7))
            line = view.at(points)
            yield Item(np.where(view.shows(line, 500), line, np.nan), Stroke(colour, (), 2.0))
            yield Item(complex(view.left + 8, view.top + 12), Label(title))

        self._sketches[which].show_items(outline(self._shape, framed), items)
