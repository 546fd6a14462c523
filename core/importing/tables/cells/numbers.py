"""Numbers as they are written in cells."""

import math
import re

_PLAIN = str.maketrans(
    dict.fromkeys("−–‒‐‑﹣－", "-")
    | dict.fromkeys("\xa0\u2009\u202f", " ")
    | dict.fromkeys("\u200b\u200e\u200f", "")
    | dict(zip("０１２３４５６７８９．，＋’", "0123456789.,+'", strict=True))
)
_EXPONENT = "(?:[eEdD][+-]?[0-9]+)?"


def _grouped(marks: str) -> str:
    return rf"[1-9][0-9]{{0,2}}(?P<mark>[{marks}])[0-9]{{3}}(?:(?P=mark)[0-9]{{3}})*"


_LAKHS = "[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"  # India's 12,34,567
_BY_COMMAS, _BY_POINTS = _grouped(", '"), _grouped(". '")
_FORMS = {
    "point": re.compile(
        rf"[+-]?(?:(?:[0-9]+|{_BY_COMMAS}|{_LAKHS})(?:\.[0-9]*)?|\.[0-9]+){_EXPONENT}"
    ),
    "comma": re.compile(rf"[+-]?(?:[0-9]+|{_BY_POINTS})(?:,[0-9]+)?{_EXPONENT}"),
}
_AS_PYTHON = {
    "point": str.maketrans("dD", "ee", ", '"),
    "comma": str.maketrans("dD,", "ee.", ". '"),
}
_POWER_OF_TEN = re.compile(
    r"(?:([-+]?[0-9.,]{1,30}) ?[×x·*] ?)?10(?:\^ ?([-+]?[0-9]+)|(⁻?[⁰¹²³⁴-⁹]+))"
)
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_CURRENCY = re.compile(r"([-+(]?)([$€£¥₹]) ?(.+)")
_UNIT = re.compile(r"(.*?[0-9]\)?) ?((?:[^\W\d_]|[%‰°$€£¥])(?:[^\W\d_]|[/·°²³]|\^-?\d){0,11})")
_BARE = re.compile(r"[-+]?[0-9]{1,30}(?:\.[0-9]{0,30})?(?:[eE][-+]?[0-9]{1,2})?")
_LONGEST = 400  # characters; the largest float written out in full has 309


def read_number(cell: str, decimal: str) -> float | None:
    """The finite number in a cell, if it holds one with that key of `DECIMALS` as its mark."""
    text = cell if cell.isascii() else cell.translate(_PLAIN)
    if "10" in text and (match := _POWER_OF_TEN.fullmatch(text)):
        text = f"{match[1] or 1}e{match[2] or match[3].translate(_SUPERSCRIPTS)}"
    if text.startswith("(") and text.endswith(")"):  # as accountants write a loss
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    if len(text) > _LONGEST or not _FORMS[decimal].fullmatch(text):
        return None
    value = float(text.translate(_AS_PYTHON[decimal]))
    return value if math.isfinite(value) else None


def split_unit(cell: str) -> tuple[str, str]:
    """A cell's figures and the unit typed beside them, as in "12.5 kg" or "$3"."""
    text = cell if cell.isascii() else cell.translate(_PLAIN)
    if match := _CURRENCY.fullmatch(text):
        return match[1] + match[3], match[2]
    if len(text) <= _LONGEST and not text[-1:].isdecimal() and (match := _UNIT.fullmatch(text)):
        return (text, "") if match[2].isdigit() else (match[1], match[2])
    return text, ""


def is_number(cell: str) -> bool:
    """Whether the cell holds a number with either decimal mark, and perhaps a unit."""
    if _BARE.fullmatch(cell):  # only for speed
        return True
    figures, _ = split_unit(cell)
    return any(read_number(figures, decimal) is not None for decimal in _FORMS)
