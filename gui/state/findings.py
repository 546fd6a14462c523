"""Figures that both a plot and a panel show, worked out once for each state of the curve."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import TYPE_CHECKING, TypeVar
from weakref import WeakKeyDictionary

from core.document.model import Document
from core.errors import BattenError
from gui.state.editor import Editor

if TYPE_CHECKING:  # most starts need none of these, so each is imported where it is used
    from core.fitting.residuals import Residuals
    from core.known.error_bounds import Assessment
    from core.known.formula import Formula

T = TypeVar("T")


def _once(find: Callable[[Editor], T]) -> Callable[[Editor], T]:
    found: WeakKeyDictionary[Editor, tuple[int, T]] = WeakKeyDictionary()

    @wraps(find)
    def remembered(editor: Editor) -> T:
        if editor not in found or found[editor][0] != editor.revision:
            found[editor] = editor.revision, find(editor)
        return found[editor][1]

    return remembered


@lru_cache(maxsize=8)
def _parsed(text: str) -> Formula | None:
    from core.known.formula import parse_formula

    try:
        return parse_formula(text)
    except BattenError:
        return None


def known_function(editor: Editor) -> Formula | None:
    """The active curve's f(x), if it has one that it can be held against."""
    document, curve = editor.document, editor.curve
    plain = curve.is_graph and not document.has_log
    return _parsed(curve.function) if curve.function and plain and editor.live else None


@_once
def assessment(editor: Editor) -> Assessment:
    from core.known.error_bounds import assess

    formula, live = known_function(editor), editor.live
    assert formula is not None and live is not None
    return assess(formula, live.shape.components[0], live.rules)


@_once
def residuals(editor: Editor) -> Residuals | None:
    from core.fitting.residuals import residuals

    data, live = editor.curve.data, editor.live
    return residuals(editor.document, live.shape, data) if data and live else None


def place_cell(document: Document, place: float) -> float | str:
    """A graph's true x, which may be a date, or a path's t, as a table's cell."""
    axis = document.parameter_axis
    return axis.short_text(place) if axis.scale == "date" else float(place)
