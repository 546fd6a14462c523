"""The controls for what the user knows of a fit beforehand: its ends, and its fixed points."""

from functools import partial

from core.document.editing import data_edits
from core.document.model import Document
from core.numerals import shortest
from core.splines.interpolation.ends import END_KINDS, End, parse_values
from gui.state import fitting
from gui.state.editor import Change, Editor
from gui.state.kinds import presentation_of
from gui.widgets.controls import Choice, Field, form, row
from gui.widgets.panel import Panel

_FREE = "free"
_ENDS = {_FREE: "Not known"} | {k: v for k, v in END_KINDS.items() if v.rule}


class FitGivens(Panel):
    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._form = form(self)
        self._ends = [self._add_end("Start", at_start=True), self._add_end("End", at_start=False)]
        self._through = Field(
            "Through",
            "Points that the fit must pass through. A right click on the canvas fixes one too",
            "x, y; x, y",
        )
        self._through.entered.connect(self._type_points)
        self._form.addRow("Through", self._through)

    def refresh(self, change: Change) -> None:
        document, curve = self.editor.document, self.editor.curve
        for (choice, value), end in zip(self._ends, (curve.fit.start, curve.fit.end), strict=True):
            choice.show_key(end.kind if end else _FREE)
            value.show_text("; ".join(map(shortest, end.values if end else ())))
            value.setVisible(bool(end and end.values))
            self._form.setRowVisible(choice.parentWidget() or choice, not curve.rules.periodic)
        x, y = document.x_axis.exact_text, document.y_axis.exact_text
        points = zip(curve.fit.through.x, curve.fit.through.y, strict=True)
        self._through.show_text("; ".join(f"{x(across)}, {y(up)}" for across, up in points))

    def _add_end(self, name: str, at_start: bool) -> tuple[Choice, Field]:
        choice = Choice(f"Fit's {name.lower()}", "What is known of the curve at this end", _ENDS)
        value = Field(
            f"Fit's {name.lower()} value", "The slope or bend there. A path takes two: x; y"
        )
        choice.chosen.connect(partial(self._choose_end, at_start))
        value.entered.connect(lambda text: self._type_end(at_start, choice.key, text))
        self._form.addRow(name, row(choice, value))
        return choice, value

    def _choose_end(self, at_start: bool, kind: str) -> None:
        curve, live, end = self.editor.curve, self.editor.live, None
        if kind == "slope" and live:
            tangent = live.shape.position(live.parameters[0 if at_start else -1], 1)
            end = End(kind, presentation_of(curve).first_slope(tangent))
        elif kind != _FREE:
            end = End(kind, (0.0,) * curve.dimensions * END_KINDS[kind].valued)
        fitting.edit_and_fit(
            self.editor, "Change the Fit's Ends", lambda d: data_edits.give_end(d, at_start, end)
        )

    def _type_end(self, at_start: bool, kind: str, text: str) -> None:
        def typed(document: Document) -> Document:
            values = parse_values(text, document.curve.dimensions)
            return data_edits.give_end(document, at_start, End(kind, values))

        fitting.edit_and_fit(self.editor, "Change the Fit's Ends", typed)

    def _type_points(self, text: str) -> None:
        def typed(document: Document) -> Document:
            points = (data_edits.parse_point(document, s) for s in text.split(";") if s.strip())
            return data_edits.fix_points(data_edits.free_points(document), *points)

        fitting.edit_and_fit(self.editor, "Change Fixed Points", typed)
