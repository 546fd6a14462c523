"""Numbers and dates as text, the same in every locale."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta, timezone

from .errors import BattenError, quoted

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_DATE = re.compile(r"\d{4}([-/])\d\d?\1\d\d?|\d\d?([-/])\d\d?\2\d{4}")  # not to be taken for a sum
_TYPED_LENGTH, _LONGEST_SUM = 12, 500  # characters
_NOT_FINITE = {"nan": "undefined", "inf": "∞", "-inf": "−∞"}
_EPOCH = datetime(1970, 1, 1)


def shortest(value: float) -> str:
    """The shortest text that reads back as the same float: 5, 0.1, 1e-07."""
    return repr(float(value) + 0.0).removesuffix(".0")


def rounded(value: float, digits: int = 6) -> str:
    """A number for people to read, to so many significant digits, with a true minus sign."""
    text = f"{value + 0.0:.{digits}g}"
    if text in _NOT_FINITE:
        return _NOT_FINITE[text]
    if "e" in text:
        text = text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    return text.replace("-", "−")


def readable_number(value: float, digits: int = 4) -> str:
    """A measured number to few significant digits, but with no exponent under ten million."""
    return rounded(value, max(digits, len(f"{abs(value):.0f}")) if abs(value) < 1e7 else digits)


def joined_to_unit(number: str, unit: str) -> str:
    """A number's text with a unit, which may be empty: 5 mm, 40%, 90°."""
    return number + unit if unit in ("", "%", "°") else f"{number} {unit[:24]}"


def digits_apart(value: float, other: float, least: int = 6) -> int:
    """The fewest significant digits, from `least` up, at which the two do not read alike."""
    return next((n for n in range(least, 18) if rounded(value, n) != rounded(other, n)), least)


def readable(text: str) -> str:
    """A number's exact text, rounded if it is too long to have been typed. Other text stays."""
    if len(text) <= _TYPED_LENGTH or not _NUMBER.fullmatch(text) or "," in text:
        return text
    whole_digits = 0 if "e" in text else len(text.lstrip("-").partition(".")[0])
    return f"{float(text):.{max(whole_digits + 3, 7)}g}"


def parse_number(text: str) -> float:
    """A typed finite number, or arithmetic such as 20/6 or 2pi. A comma is a decimal mark."""
    plain = text.strip().replace("−", "-")
    if not _NUMBER.fullmatch(plain):
        return _calculated(text.strip())
    value = float(plain.replace(",", "."))
    if math.isinf(value):
        raise BattenError(f"{quoted(text)} is too large. Numbers end at about 1.8e308.")
    return value


def _calculated(text: str) -> float:
    from .numerics.formulas.parser import calculate  # few runs need it

    advice = "Type one such as 2.5, -1e-3 or 2pi/3."
    if len(text) <= _LONGEST_SUM and not _DATE.fullmatch(text):
        try:
            return calculate(text.replace(",", ".").removeprefix("=").rjust(len(text)))
        except BattenError as error:
            advice = str(error) if re.search(r"[*/^()]", text) else advice
    raise BattenError(f"{quoted(text)} is not a number. {advice}")


def iso_date(seconds: float) -> str:
    """Unix seconds as an ISO 8601 date in UTC, with the time unless it is midnight.

    Outside the years 1 to 9999 it gives the number itself.
    """
    try:
        moment = _EPOCH + timedelta(seconds=float(seconds))
    except (OverflowError, ValueError):
        return shortest(seconds)
    text = moment.isoformat(sep=" ")
    return text.rstrip("0") if moment.microsecond else text.removesuffix(" 00:00:00")


def parse_iso_date(text: str) -> float:
    """Unix seconds from an ISO 8601 date or time, taken as UTC unless it names an offset."""
    # Python 3.10 takes neither Z nor a fraction of other than 3 or 6 digits.
    plain = re.sub(r"\.(\d+)", lambda m: f".{m[1][:6]:0<6}", text.strip().replace("Z", "+00:00"))
    try:
        moment = datetime.fromisoformat(plain)
        return moment.replace(tzinfo=moment.tzinfo or timezone.utc).timestamp()
    except (ValueError, OverflowError):
        raise BattenError(
            f"{quoted(text)} is not a date. Type one such as 2024-03-15 or 2024-03-15 14:30."
        ) from None


def listed(items: Iterable[str]) -> str:
    """One or more things in a sentence: a, b and c."""
    *most, last = items
    return f"{', '.join(most)} and {last}" if most else last


def counted(count: int, noun: str) -> str:
    """A count with its noun: 1 node, 1,200 nodes."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def parse_count(text: str, name: str = "It") -> int:
    """A typed whole number, such as 500, 1e6 or 360/4. `name` begins the message if it is none."""
    with suppress(BattenError):
        if (value := parse_number(text)).is_integer():
            return int(value)
    raise BattenError(f"{name} must be a whole number, not {quoted(text)}.")
