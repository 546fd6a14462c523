"""Asks for the radius to ease a path to, or the distance to fair it within."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from core.analysis.measures import tightest_radius
from core.document.editing.fairing import length_text, length_unit
from core.document.model import Document
from core.errors import BattenError
from core.numerals import parse_number, shortest
from core.plot.view.ticks import round_step
from core.splines.limits.limit import least_radius
from gui.dialogs.forms import FormDialog
from gui.state import fairing
from gui.state.editor import Editor
from gui.widgets.controls import Field, Note, row


class _LengthDialog(FormDialog):
    """The work starts once this has closed, so that it can be cancelled from the window."""

    def ask(
        self, name: str, about: str, usual: float, act: Callable[[Editor, float], None]
    ) -> None:
        self._field = Field(name, about)
        self._field.setText(shortest(usual))
        self._field.selectAll()
        self.form.addRow(Note(about))
        self.form.addRow(name, row(self._field, length_unit(self.editor.document)))
        self.lay_out()
        self.accepted.connect(lambda: act(self.editor, self._length))
        self.open()

    def changed(self, document: Document) -> Document:
        self._length = parse_number(self._field.text())
        if self._length <= 0:
            raise BattenError("Type a length above 0.")
        return document


def ask_to_ease(editor: Editor, parent: QWidget) -> None:
    assert editor.live is not None
    now = tightest_radius(editor.live).value
    about = (
        "Moves the nodes as little as it can, until no bend is tighter than this. Corners stay "
        f"sharp. The tightest radius is now {length_text(editor.document, now, 4)}."
    )
    usual = least_radius(editor.curve.limits) or round_step(min(max(now, 1e-300), 1e300))
    _LengthDialog(editor, "Ease Path", parent).ask("Least radius", about, usual, fairing.ease)


def ask_to_fair(editor: Editor, parent: QWidget) -> None:
    assert editor.live is not None
    about = (
        "Evens out the curvature, and moves no part of the path further than this. Ends, corners "
        "and pinned nodes stay where they are."
    )
    usual = round_step(editor.live.shape.length() / 2000)
    _LengthDialog(editor, "Fair Path", parent).ask("Distance", about, usual, fairing.fair)
