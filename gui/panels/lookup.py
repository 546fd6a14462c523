"""Look-ups: y for an x, every x for a y, and the area between two x."""

from dataclasses import replace

import numpy as np
from PySide6.QtGui import QHideEvent

from core.analysis.lookups import crossings
from core.document.model import Document
from core.errors import BattenError
from core.numerals import rounded
from core.plot.view.snapping import landing
from gui.state.editor import Change, Editor
from gui.widgets.controls import Field, Note, form, row, tick_box
from gui.widgets.panel import Panel

_DIGITS = 10


class LookupPanel(Panel):
    listens = Change.DOCUMENT | Change.SHAPE

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._given = (
            Field("Look up x", "Type an x, and read the curve's y there"),
            Field("Look up y", "Type a y, and read every x at which the curve has it"),
        )
        self._answers = Note(faint=False), Note(faint=False)
        self._show_area = tick_box(
            "Area between two x", "Shade the area, with edges that can be dragged", self._tick
        )
        self._edges = (
            Field("Area from", "Where the area begins"),
            Field("Area to", "Where the area ends"),
        )
        self._span = row(self._edges[0], "to", self._edges[1])
        self._area = Note(faint=False)
        layout = form(self)
        for part in (self._show_area, self._span, self._area):  # above answers that may be long
            layout.addRow(part)
        for name, field, answer in zip(
            ("At x =", "At y ="), self._given, self._answers, strict=True
        ):
            layout.addRow(name, field)
            layout.addRow(answer)
            field.textEdited.connect(lambda: self.refresh(Change.SHAPE))
        for edge in self._edges:
            edge.entered.connect(self._type_span)

    def refresh(self, change: Change) -> None:
        editor, document = self.editor, self.editor.document
        editor.show(probes=(*self._look_up(0), *self._look_up(1)))
        graph = editor.curve.is_graph and editor.live is not None
        span = document.span if graph else None
        self._show_area.setVisible(graph)
        self._show_area.setChecked(span is not None)
        self._span.setVisible(span is not None)
        text = ""
        if span and editor.live:
            for edge, x in zip(self._edges, span, strict=True):
                edge.show_text(document.x_axis.exact_text(x))
            try:
                text = f"∫y dx = {rounded(editor.plot.area, _DIGITS)}"
            except BattenError as error:
                text = str(error)
        self._area.show_text(text)

    def hideEvent(self, event: QHideEvent) -> None:
        self.editor.show(probes=())

    def _look_up(self, given: int) -> list[float]:
        """Answers the question about x (0) or y (1), and gives the parameters found."""
        document, live, text = self.editor.document, self.editor.live, self._given[given].text()
        axes, answer = (document.x_axis, document.y_axis), self._answers[given]
        if live is None or not text.strip():
            answer.show_text("")
            return []
        try:
            t, more = crossings(
                live, "xy"[given], float(axes[given].splined(axes[given].parse(text)))
            )
        except BattenError as error:
            answer.show_text(str(error))
            return []
        points, other = live.shape.position(t), axes[1 - given]
        values = ("\n" if other.is_date else ", ").join(
            other.short_text(v, _DIGITS) for v in other.true(points.real if given else points.imag)
        )
        beyond = ((t < live.shape.knots[0]) | (t > live.shape.knots[-1])).any()
        remark = " and more" if more else " (beyond the nodes)" if beyond else ""
        answer.show_text(
            f"{'yx'[given]} = {values}{remark}" if len(t) else "The curve does not reach it."
        )
        return t.tolist()

    def _tick(self, on: bool) -> None:
        x, axis = self.editor.scene.nodes()[0], self.editor.document.x_axis
        low, high = (
            landing(at, (x[-1] - x[0]) / 20, axis) for at in np.linspace(x[0], x[-1], 5)[1::2]
        )
        self.editor.edit(
            "Show Area" if on else "Hide Area",
            lambda d: replace(d, span=(low, high) if on else None),
        )

    def _type_span(self) -> None:
        def typed(document: Document) -> Document:
            low, high = (document.x_axis.parse(edge.entry()) for edge in self._edges)
            return replace(document, span=(low, high))

        self.editor.edit("Move Area Edge", typed)
