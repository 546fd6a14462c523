"""How a number of the working is shown: as a decimal, or as an exact fraction."""

import math
from collections.abc import Iterable
from fractions import Fraction

from ...numerals import rounded, shortest

Number = float | Fraction

NUMBER_STYLES = {"auto": "Fractions if short", "decimal": "Decimals", "fraction": "Exact fractions"}

DIGITS = 7
"""The significant digits of a decimal."""

FRACTION_NODES = 30
FRACTION_DIGITS = {"auto": 6, "decimal": 0, "fraction": 24}
"""Each style uses fractions while no node or coefficient needs more digits, above or below."""

_FLOAT_DIGITS = 17
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def as_typed(value: Number) -> Fraction:
    """The fraction that a float's shortest decimal spells, so that 0.1 is 1/10."""
    return value if isinstance(value, Fraction) else Fraction(shortest(value))


def within_digits(digits: int, values: Iterable[Fraction]) -> bool:
    """Whether no numerator and no denominator has more than so many digits."""
    limit = 10**digits
    return all(abs(value.numerator) < limit and value.denominator < limit for value in values)


def show(value: Number, digits: int = DIGITS) -> str:
    """A fraction in full, or a float to so many digits, with a true minus sign."""
    if type(value) is Fraction:
        return str(value).replace("-", "−")
    return rounded(float(value), digits)


def digits_lost(size: Number, detail: Number) -> int:
    """How many leading digits of a number of this size say nothing about so small a detail."""
    if not 0 < detail < size:
        return 0
    return int(math.log10(min(size / detail, 10.0**_FLOAT_DIGITS)))


def digits_to_keep(lost: int) -> int:
    return min(DIGITS + lost, _FLOAT_DIGITS)


def show_position(x: Number, width: Number) -> str:
    """An x with the digits that tell it from a neighbour, which for a timestamp are many."""
    digits = digits_to_keep(digits_lost(max(x, -x), max(width, -width)))
    if digits == _FLOAT_DIGITS and isinstance(x, float):
        return shortest(x).replace("-", "−")
    return show(x, digits)


def show_sum(terms: Iterable[tuple[Number, str]], digits: int = DIGITS) -> str:
    """Terms of a factor and a symbol, as in 5 − u + (3/2) u². Those that are 0 are left out."""
    text = ""
    for factor, symbol in terms:
        if factor == 0:
            continue
        size = show(-factor if factor < 0 else factor, digits)
        if symbol:
            size = "" if size == "1" else f"({size}) " if "/" in size else f"{size} "
        text += f" {'−' if factor < 0 else '+'} {size}{symbol}"
    return "−" + text[3:] if text.startswith(" −") else text[3:] or "0"


def indexed(symbol: str, index: int) -> str:
    """A symbol with a subscript, as in M₁₂."""
    return symbol + str(index).translate(_SUBSCRIPTS)
