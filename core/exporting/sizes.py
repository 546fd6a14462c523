"""The sizes of a figure: typed, or ready for a paper or a slide."""

import re
from typing import NamedTuple

from ..errors import BattenError, quoted
from ..numerals import parse_number

PIXELS = {"mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96.0, "px": 1.0, "": 1.0}
"""How many of SVG's pixels each unit is."""

_SIDES = 20, 9600  # pixels
_POINTS = 4, 96


class Size(NamedTuple):
    width: float
    height: float
    unit: str  # a key of `PIXELS`


class Preset(NamedTuple):
    title: str
    size: Size | None  # with none, the height follows the plots
    font_size: float  # in points


PRESETS = {
    "report": Preset("Report: 720 px wide, 9 pt", None, 9),
    "column": Preset("Column: 85 × 70 mm, 8 pt", Size(85, 70, "mm"), 8),
    "page": Preset("Page: 170 × 120 mm, 9 pt", Size(170, 120, "mm"), 9),
    "slide": Preset("Slide: 16:9, 16 pt", Size(320, 180, "mm"), 16),
}


def parse_size(text: str) -> Size:
    """Such as 120x80mm, or 6 in × 4 in."""
    number, unit = r"(\d*[.,]?\d+)\s*", "(mm|cm|in|px)"
    found = re.fullmatch(rf"\s*{number}{unit}?\s*[x×*]\s*{number}{unit}\s*", text.lower())
    if found is None or found[2] not in (None, found[4]):
        raise BattenError(
            f"{quoted(text)} is not a size. Give a width, a height and their unit, such as "
            "120x80mm, 6x4in or 1280x720px."
        )
    size = Size(parse_number(found[1]), parse_number(found[3]), found[4])
    least, most = (side / PIXELS[size.unit] for side in _SIDES)
    if not least <= min(size[:2]) <= max(size[:2]) <= most:
        raise BattenError(f"A figure's sides must be from {least:.2g} to {most:g} {size.unit}.")
    return size


def parse_font_size(text: str) -> float:
    points = parse_number(text.strip().removesuffix("pt"))
    if not _POINTS[0] <= points <= _POINTS[1]:
        raise BattenError(f"The font size must be from {_POINTS[0]} to {_POINTS[1]} points.")
    return points
