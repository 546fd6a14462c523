"""A graph's quantities as its user knows them: in words, and in the units of its axes."""

import re

from ..document.editing.lengths import length_unit
from ..document.model import Document
from ..numerals import joined_to_unit, rounded

SYMBOLS = ("S", "S′", "S″", "S‴")
"""The curve and its derivatives, by their order."""

_MEANINGS = (
    "The curve's value",
    "How fast the value changes: the first derivative",
    "How fast the {1} changes: the second derivative",
    "How fast the {2} changes: the third derivative",
)

_WORDS = ("value", "slope", "bend", "change of bend")
_MOTION_WORDS = ("value", "speed", "acceleration", "jerk")
_MOTION_UNIT = re.compile(r"[nµum]?s|(?i:secs?|seconds?|mins?|minutes?|hours?|deg\w*|rad\w*)|h|°")
_MOTION_NAME = re.compile(r"\b(time|angle)\b", re.IGNORECASE)


def is_motion(document: Document) -> bool:
    """Whether x is a time or an angle, as its unit or name says, or as least jerk implies."""
    x = document.x_axis
    named = _MOTION_UNIT.fullmatch(x.unit) or _MOTION_NAME.search(x.name)
    return bool(named or document.curve.least == "jerk") and not document.has_log


def word_for(document: Document, derivative: int) -> str:
    """What a derivative is called within a sentence: "slope", or in a motion, "speed"."""
    return (_MOTION_WORDS if is_motion(document) else _WORDS)[derivative]


def title_of(document: Document, derivative: int) -> str:
    """A derivative's word and symbol, as a label: "Slope S′"."""
    return f"{word_for(document, derivative).capitalize()} {SYMBOLS[derivative]}"


def meaning_of(document: Document, derivative: int) -> str:
    """A derivative in a sentence, as a tooltip."""
    return _MEANINGS[derivative].format(*(word_for(document, k) for k in range(3)))


def unit_of(document: Document, derivative: int | None) -> str:
    """The unit of a graph's derivative, or with None, of a length in the plane. It may be empty."""
    if derivative is None:
        return length_unit(document)
    return product_unit(document, 1, -derivative) if derivative else document.y_axis.unit


def product_unit(document: Document, y_power: int, x_power: int) -> str:
    """The unit of a power of y times a power of x, if both have one and neither is a logarithm."""
    x, y = "s" if document.x_axis.is_date else document.x_axis.unit, document.y_axis.unit
    if document.has_log or not (x and y):
        return ""
    first = y if y_power == 1 else raised(y, y_power)
    return f"{first}{'·' if x_power > 0 else '/'}{raised(x, abs(x_power))}"


def raised(unit: str, power: int) -> str:
    """A unit to the power −1, 1, 2 or 3, in brackets if it is a compound one."""
    whole = unit if unit.isalpha() or len(unit) < 3 else f"({unit})"
    return whole and whole + {-1: "⁻¹", 1: "", 2: "²", 3: "³"}[power]


def with_unit(value: float, document: Document, derivative: int | None, digits: int = 6) -> str:
    """A value of a graph's derivative, or with None, a length."""
    return joined_to_unit(rounded(value, digits), unit_of(document, derivative))


def place(x: float, document: Document, digits: int = 10) -> str:
    """A true x with its unit."""
    return document.x_axis.with_unit(x, digits)
