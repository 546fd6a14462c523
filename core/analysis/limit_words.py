"""A limit as a sentence in the user's own names and units, and likewise a refusal of one."""

import math
from typing import TYPE_CHECKING, NamedTuple

from ..document.model import Document
from ..numerals import digits_apart, joined_to_unit, rounded
from ..splines.axes import Axis
from ..splines.limits.limit import LIMITS, Limit
from .terms import place, title_of, with_unit, word_for

if TYPE_CHECKING:  # the solver is left out of the editor's start-up
    from ..splines.limits.refusal import Refusal

_SHAPES = {
    "rising": "never falls",
    "falling": "never rises",
    "convex": "only bends up (convex)",
    "concave": "only bends down (concave)",
    "no_overshoot": "never overshoots",
}


def subject(key: str, document: Document) -> str:
    """The start of a limit's sentence, up to its bound: "Duty at most", "Duty never falls"."""
    kind, name = LIMITS[key], document.y_axis.name[:40] or "y"
    if key in _SHAPES:
        return f"{name} {_SHAPES[key]}"
    if kind.derivative is None:
        name = "Radius"
    elif k := kind.derivative:
        name = title_of(document, k)
    return f"{name} at {'most' if kind.sign > 0 else 'least'}"


def sentence(limit: Limit, document: Document, digits: int = 6) -> str:
    """Such as "Duty at most 40% from 30 to 55 °C"."""
    text = subject(limit.key, document)
    if limit.kind.valued:
        text += f" {with_unit(limit.bound, document, limit.kind.derivative, digits)}"
    return text + stretch_in_words(limit, document)


def stretch_in_words(limit: Limit, document: Document) -> str:
    """The end of a limit's sentence, from its first space. It is empty for the whole curve."""
    start, stop = limit.stretch
    x = "" if document.x_axis.unit or document.x_axis.is_date else "x = "
    if start == stop:
        return f" at {x}{place(start, document)}"
    if math.isfinite(start) and math.isfinite(stop):
        return f" from {x}{document.x_axis.short_text(start, 10)} to {place(stop, document)}"
    if math.isfinite(start):
        return f" from {x}{place(start, document)} on"
    return f" up to {x}{place(stop, document)}" if math.isfinite(stop) else ""


class _InWords(NamedTuple):
    """The `Wording` of a refusal that uses a document's own names and units."""

    document: Document

    def limit(self, limit: Limit, digits: int = 12) -> str:
        return f"“{sentence(limit, self.document, digits)}”"

    def bound(self, limit: Limit) -> str:
        return with_unit(limit.bound, self.document, limit.kind.derivative, 15)

    def x(self, x: float) -> str:
        return place(x, self.document)

    def quantity(self, derivative: int) -> str:
        return "the " * (derivative > 1) + word_for(self.document, derivative)

    def amount(self, value: float, derivative: int, bound: float) -> str:
        return with_unit(value, self.document, derivative, digits_apart(value, bound, 4))

    def chord(self, rise: float, run: float) -> str:
        return f"{_span(rise, self.document.y_axis)} in {_span(run, self.document.x_axis)}"


def _span(size: float, axis: Axis) -> str:
    """A difference of splined values, with its unit."""
    number = rounded(size, 4)
    if axis.is_log:
        return f"{number} decade{'s' * (number != '1')}"
    return joined_to_unit(number, "s" if axis.is_date else axis.unit)


def refusal_in_words(refusal: "Refusal", document: Document) -> str:
    """Why a curve cannot keep its limits, with each limit as its sentence."""
    return refusal.worded(_InWords(document))
