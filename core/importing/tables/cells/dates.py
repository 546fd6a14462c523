"""Dates and times as they are written in cells, read as Unix seconds."""

import re
from datetime import date
from functools import lru_cache

DAY = 86_400
_EPOCH = date(1970, 1, 1).toordinal()
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_MONTH = rf"(?P<m>{'|'.join(_MONTHS)})\.?"
_YEAR = r"(?P<y>\d{4}|\d\d)"

SHORT_MONTH = re.compile(rf"{_MONTH}-(?P<y>\d\d)", re.IGNORECASE)
"""Jan-24, as a spreadsheet writes a month. A person might mean a day by it."""

# Forms that say which part is which.
_UNAMBIGUOUS = [
    re.compile(form, re.ASCII | re.IGNORECASE)
    for form in (
        r"(?P<y>\d{4})([-/.])(?P<m>\d\d?)\2(?P<d>\d\d?)",
        r"(?P<y>[12]\d{3})[-/](?P<m>\d\d?)",
        r"(?P<m>\d\d)/(?P<y>[12]\d{3})",
        r"(?P<y>[12]\d{3})[- ]?M(?P<m>\d\d?)",
        r"(?P<y>[12]\d{3})[-: ]?Q(?P<q>[1-4])",
        r"Q(?P<q>[1-4])[-/ ](?P<y>[12]\d{3})",
        r"(?P<y>\d{4})[年년] ?(?P<m>\d\d?)[月월] ?(?:(?P<d>\d\d?)[日일])?",
        rf"(?P<d>\d\d?)(?:st|nd|rd|th|\.)?[- /]?{_MONTH},?[- /]?{_YEAR}",
        rf"{_MONTH}[- ](?P<d>\d\d?)(?:st|nd|rd|th)?,?[- ]{_YEAR}",
        rf"(?P<y>\d{{4}})[- ]{_MONTH}[- ](?P<d>\d\d?)",
        rf"{_MONTH}[- ](?P<y>\d{{4}})",
        rf"(?P<y>\d{{4}})[- ]{_MONTH}",
        SHORT_MONTH.pattern,
    )
]
_THREE_PARTS = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)", re.ASCII)
_CLOCK = re.compile(
    r"(\d{1,6}):([0-5]\d|\d(?=:))(?::([0-5]?\d|60)(?:(?:[.,]|:(?=\d{3}))(\d{1,20}))?)?"
    r"\s?(?:([ap])\.?m\.?)?\s?(?:Z|UTC|(?-i:[A-Z]{2,3}T))?(?:([+-])([01]\d):?([0-5]\d)?)?",
    re.IGNORECASE,
)
COMPACT_DATE = re.compile(
    r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:[-T:_ ]?([0-2]\d)([0-5]\d)?([0-5]\d)?Z?)?",
    re.ASCII,
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? ", re.IGNORECASE)
_TIME_BEGINS = re.compile(r"(?:[T_]|,?\s+(?:- |at )?)(?=\d\d?:)")
_FILE_NAME_TIME = re.compile(r"(?<=\d)[T_ ](\d\d)([-._])(\d\d)\2(\d\d)$")  # which has no colons
_YEAR_LAST = re.compile(r"(.* \d\d?) (\d\d:\d\d:\d\d(?: [A-Z]{3,4})?) (\d{4})")  # as ctime has it
_LONGEST = 64  # characters

_ANY_MONTH = rf"(?:{'|'.join(_MONTHS)})\.?"
NAMED_DATE = (
    rf"\d\d? {_ANY_MONTH},? \d{{4}}"
    rf"|{_ANY_MONTH}(?: \d\d?,|  ?\d\d? \d\d:\d\d:\d\d(?: [a-z]{{3,4}})?) \d{{4}}"
)
"""The pattern of a date with spaces in it, which is one cell even where spaces separate cells."""


def read_date(cell: str, order: str) -> float | None:
    """A date, perhaps with a time, which is UTC unless it names an offset.

    `order`, a key of `DATE_ORDERS`, applies only to a date such as 01/02/2024.
    """
    if len(cell) > _LONGEST:
        return None
    if cell[:8].isdigit() and not cell.isdigit():  # figures alone are more likely a number
        cell = punctuated(cell)
    if ":" not in cell:
        cell = _FILE_NAME_TIME.sub(r" \1:\3:\4", cell)
    elif cell[0].isalpha() and (match := _YEAR_LAST.fullmatch(cell)):
        cell = " ".join(match.expand(r"\1 \3 \2").split())
    day, *time = _TIME_BEGINS.split(cell, maxsplit=1)
    midnight = _midnight(day, order)
    if midnight is None:
        return None
    return _after(midnight, time[0]) if time else float(midnight)


def punctuated(cell: str) -> str:
    """20240131 or 20240131T1430 as 2024-01-31 and its time. Any other cell stays as it is."""
    if match := COMPACT_DATE.fullmatch(cell):
        return "{}-{}-{} {}:{}:{}".format(*match.groups("00"))
    return cell


def read_clock(cell: str) -> float | None:
    """The seconds since midnight of a time such as 14:30, 2:30 PM or 14:30:05.25.

    A duration may be longer than a day, or negative.
    """
    seconds = _after(0, cell[1:] if cell.startswith(("-", "−")) else cell)
    return -seconds if seconds and cell.startswith(("-", "−")) else seconds


def read_month(cell: str) -> int | None:
    return _MONTHS.get(cell.lower().removesuffix("."))


def period_month(cell: str) -> str:
    """The name of the month in which a period such as M04 or Q2 begins, or "" for another cell."""
    match = re.fullmatch(r"M(0?[1-9]|1[0-2])|Q0?([1-4])", cell)
    return _MONTH_NAMES.split()[int(match[1] or 3 * int(match[2]) - 2) - 1] if match else ""


def usual_orders(cell: str) -> tuple[str, ...]:
    """The orders in which people write dates with this cell's punctuation."""
    match = _THREE_PARTS.match(cell)
    return {".": ("dmy",), "/": ("dmy", "mdy"), "-": ("dmy", "mdy", "ymd")}[
        match[2] if match else "."
    ]


def is_date(cell: str) -> bool:
    return any(read_date(cell, order) is not None for order in ("dmy", "mdy", "ymd"))


@lru_cache(maxsize=1024)  # a logger writes the same day on many rows
def _midnight(text: str, order: str) -> int | None:
    text = _WEEKDAY.sub("", text)
    if match := _THREE_PARTS.fullmatch(text):
        parts = dict(zip(order, match.group(1, 3, 4), strict=True))
    elif match := next(filter(None, (form.fullmatch(text) for form in _UNAMBIGUOUS)), None):
        parts = match.groupdict()
    else:
        return None
    year = int(parts["y"])
    if len(parts["y"]) <= 2:
        year += 2000 if year < 69 else 1900  # as POSIX has it
    month = 3 * int(parts["q"]) - 2 if "q" in parts else read_month(parts["m"]) or int(parts["m"])
    try:
        return (date(year, month, int(parts.get("d") or 1)).toordinal() - _EPOCH) * DAY
    except ValueError:
        return None


def _after(midnight: int, clock: str) -> float | None:
    match = _CLOCK.fullmatch(clock)
    if not match:
        return None
    hour, minute, second, fraction, half, sign, zone_hours, zone_minutes = match.groups("")
    hours = int(hour) % 12 + 12 * (half in "pP") if half else int(hour)
    seconds = midnight + 3600 * hours + 60 * int(minute) + int(second or 0)
    if sign:
        seconds -= int(sign + "1") * (3600 * int(zone_hours) + 60 * int(zone_minutes or 0))
    scale = 10 ** len(fraction)  # in whole numbers, so that the sum is rounded only once
    return (seconds * scale + int(fraction or 0)) / scale
