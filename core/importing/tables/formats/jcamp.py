"""Spectra in JCAMP-DX, whose rows hold one x and then many y, often compressed."""

import math
import re
from decimal import Decimal

from ....errors import BattenError
from .converted import Converted

_BEGINS = re.compile(r"^\s*##(?:JCAMP|XYDATA\s*=)", re.MULTILINE | re.IGNORECASE)
_MAX_POINTS = 2**20
_TABLES = ("XYDATA", "XYPOINTS", "PEAKTABLE")
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]\d+)?"
_TOKEN = re.compile(rf"([@%A-Za-s])([\d.]*)|({_NUMBER}|\?)")

# In the compressed form a letter stands for the sign and the first digit of a value, of a
# difference from the last value, or of the number of times that the last of these occurs.
_VALUES = dict(zip("ihgfedcba@ABCDEFGHI", range(-9, 10), strict=True))
_DIFFERENCES = dict(zip("rqponmlkj%JKLMNOPQR", range(-9, 10), strict=True))
_COUNTS = dict(zip("STUVWXYZs", range(1, 10), strict=True))


def from_jcamp(text: str, name: str) -> Converted | None:
    if not _BEGINS.search(text[:4096]):
        return None
    fields: dict[str, str] = {}
    tables = []
    for record in re.split(r"(?m)^[ \t]*##", re.sub(r"\$\$.*", "", text))[1:]:
        label, _, value = record.partition("=")
        if (label := re.sub(r"[-\s_/]", "", label).upper()) in _TABLES:
            tables.append(value.strip())
        elif not tables:
            fields[label] = value.strip()
    try:
        rows = _points(fields, *tables[0].split("\n"))
    except (LookupError, ValueError, ArithmeticError):
        raise BattenError(
            f"{name} is a JCAMP-DX file that is damaged, over a million points long, or of a kind "
            "that is not read, such as NTUPLES. Export the spectrum as CSV."
        ) from None
    names = [fields.get(f"{letter}UNITS", "").lower() or letter for letter in "XY"]
    notices = [f"of its {len(tables)} JCAMP-DX blocks, the first was read."] * (len(tables) > 1)
    return Converted([names, *rows], "comma", notices)


def _points(fields: dict[str, str], form: str, *lines: str) -> list[tuple[float | str, ...]]:
    def number(label: str, default: str = "") -> Decimal:
        return Decimal(fields.get(label, default).replace(",", "."))

    if "++" in form:
        count = int(number("NPOINTS"))
        y = _unpacked(lines, min(count, _MAX_POINTS))
        first, span = number("FIRSTX"), number("LASTX") - number("FIRSTX")
        x = [first + span * i / (count - 1) for i in range(len(y))]
    elif form.replace(" ", "") == "(XY..XY)":
        values = [Decimal(cell) for line in lines for cell in re.findall(r"[^\s,;]+", line)]
        x, y = [value * number("XFACTOR", "1") for value in values[::2]], values[1::2]
    else:
        raise ValueError("another form of table")
    factor = number("YFACTOR", "1")
    return [
        tuple(float(v) if math.isfinite(v) else "nan" for v in (a, b * factor))
        for a, b in zip(x, y, strict=True)
    ]


def _unpacked(lines: tuple[str, ...], count: int) -> list[Decimal]:
    """The y of every line. After a difference, the next line repeats the last y as a check."""
    y: list[Decimal] = []
    step: Decimal | None = None
    for line in lines:
        for i, (letter, digits, plain) in enumerate(_TOKEN.findall(line)[1:]):
            if letter in _COUNTS:
                repeats = min(int(f"{_COUNTS[letter]}{digits}"), count + 2 - len(y))
                y += [y[-1] + k * (step or 0) for k in range(1, repeats)]
            elif letter in _DIFFERENCES:
                step = Decimal(f"{_DIFFERENCES[letter]}{digits}")
                y.append(y[-1] + step)
            else:
                if i or step is None:
                    y.append(Decimal(plain.replace("?", "nan") or f"{_VALUES[letter]}{digits}"))
                step = None
    if len(y) != count:
        raise ValueError("not as many points as stated")
    return y
