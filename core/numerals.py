"""Numbers and dates as text, the same in every locale."""

import math
import re
from datetime import datetime, timedelta, timezone

from .errors import BattenError, quoted

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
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


def parse_number(text: str) -> float:
    """A typed finite number. A comma is a decimal mark, and a Unicode minus is a minus."""
    plain = text.strip().replace("−", "-")
    if not _NUMBER.fullmatch(plain):
        raise BattenError(f"{quoted(text)} is not a number. Type one such as 2.5 or -1e-3.")
    value = float(plain.replace(",", "."))
    if math.isinf(value):
        raise BattenError(f"{quoted(text)} is too large. Numbers end at about 1.8e308.")
    return value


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


def counted(count: int, noun: str) -> str:
    """A count with its noun: 1 node, 1,200 nodes."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def parse_count(text: str, name: str = "It") -> int:
    """A typed whole number, such as 500 or 1e6. `name` begins the message if it is none."""
    found = re.fullmatch(r"([-+]?[0-9]{1,30})(?:[eE]\+?([0-9]{1,2}))?", text.strip())
    if not found:
        raise BattenError(f"{name} must be a whole number, not {quoted(text)}.")
    return int(found[1]) * 10 ** int(found[2] or 0)
