"""Evenly spaced numbers as source code abbreviates them: 0:0.5:2, linspace(0, 2, 5), range(5)."""

import math
import re
from fractions import Fraction

from ....numerals import shortest

_NUMBER = r"[-+]?(?:\d{1,18}\.?\d{0,18}|\.\d{1,18})(?:[eE][-+]?\d\d?)?"
_RANGE = re.compile(
    r"(?:list\()?(?:[a-z]+\.)?(linspace|a?range|seq)?"
    rf"[(\[]?({_NUMBER}(?:[,:]{_NUMBER}){{0,2}})\)*"
)


def spelt_out(text: str, count: int) -> list[str]:
    """The numbers of a range, if the text is one and has so many."""
    if count < 2 or not (match := _RANGE.fullmatch(text)):
        return []
    values = [Fraction(part) for part in re.split("[,:]", match[2])]
    match match[1], ":" in text, values:
        case "linspace", False, [start, stop, length]:
            step = (stop - start) / (count - 1)
        case "range" | "arange", False, _:
            start, stop, step = [*[Fraction(0)] * (len(values) == 1), *values, Fraction(1)][:3]
            length = Fraction(math.ceil((stop - start) / step) if step else 0)
        case ("seq", False, [start, stop, *by]) | (None, True, [start, *by, stop]):
            step = by[0] if by else Fraction(1)
            length = Fraction((stop - start) // step + 1 if step else 0)
        case _:
            return []
    return [shortest(float(start + i * step)) for i in range(count)] if length == count else []
