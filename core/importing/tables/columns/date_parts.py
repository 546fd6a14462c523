"""A time whose parts, such as the year, the day and the hour, each have a column."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Mask
from ....splines.axes import Axis
from ..cells.contents import EMPTY, UNREADABLE
from ..cells.dates import DAY
from ..table.layout import Layout


class DatePart(NamedTuple):
    names: str  # a pattern
    low: int
    high: int


_HOUR = "h|hr|hh|hour|stunde|hora|heure"
_PARTS = {
    "year": DatePart("y|yr|yy|yyyy|year|jahr|a[nñ]o|année", 1000, 2200),
    "quarter": DatePart("quarter|qtr", 1, 4),
    "month": DatePart("m|mo|mn|mm|mon|mth|month|monat|mes|mois", 1, 12),
    "day": DatePart("d|dy|dd|day|tag|d[ií]a|jour", 1, 31),
    "yearday": DatePart("doy|[yj]?day|day[ _]?of[ _]?(?:the )?year|julian[ _]?day", 1, 366),
    "days": DatePart("doy|[yj]?day|tag|d[ií]a|jour", 0, 10**6),
    "hour": DatePart(_HOUR, 0, 24),
    "minute": DatePart("mi|mn|mm|min|minute", 0, 59),
    "second": DatePart("ss|sec|second", 0, 60),
    "hhmm": DatePart(f"time|hhmm|hrmn|{_HOUR}", 0, 2400),
}
_CLOCK_NAME = re.compile(rf"|(?:.*[ _])?(?:time|uhrzeit|zeit|{_HOUR})(?:[ _].*)?")
# The ways to name a day or a longer period, the fullest first. "date" is a column of whole dates.
_DATES = (
    ("year", "month", "day"),
    ("year", "month"),
    ("year", "quarter"),
    ("year", "yearday"),
    ("month", "day"),
    ("date",),
    ("days",),
)
_SECONDS = {"hour": 3600, "minute": 60, "second": 1, "clock": 1}
_DAYS_BEFORE = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)  # each month


@dataclass(frozen=True)
class CalendarX:
    parts: dict[str, int]  # the column of each, from the largest down

    @property
    def columns(self) -> tuple[int, ...]:
        return tuple(self.parts.values())

    @property
    def name(self) -> str:
        """As a user asks for this x: the numbers of its columns, such as 1+2+3."""
        return "+".join(str(column + 1) for column in self.columns)

    @property
    def axis(self) -> Axis:
        return Axis("Time", "days") if "days" in self.parts else Axis(scale="date")

    def values(self, layout: Layout, scanned: dict[int, Floats], y: int) -> Floats:
        valid = np.all([_is_part(scanned[c], part) for part, c in self.parts.items()], axis=0)
        parts = {part: np.where(valid, scanned[c], 1) for part, c in self.parts.items()}
        clock = sum(parts.get(part, 0) * seconds for part, seconds in _SECONDS.items())
        if "hhmm" in parts:
            clock = 60 * _minutes(parts["hhmm"])
        if "days" in parts:
            x = parts["days"] + clock / DAY
        else:
            x = (parts["date"] if "date" in parts else _midnights(parts)) + clock
        is_empty = np.isnan(scanned[self.columns[0]])
        return np.where(valid, x, np.where(is_empty, EMPTY, UNREADABLE))

    def sampled(self, layout: Layout) -> Floats:
        return self.values(layout, {c: layout.sampled(c) for c in self.columns}, -1)


def find_calendar(layout: Layout) -> CalendarX | None:
    """Several parts, of which the largest does not tell the rows apart."""
    named = (_named_parts(layout, parts) for parts in _DATES)
    found = next(filter(None, named), {}) or _leading_parts(layout)
    if found.keys() & {"day", "yearday", "days", "date"} and "hour" not in found:
        found |= _time_of_day(layout, found)
    if len(found) < 2:
        return None
    calendar = CalendarX(found)
    largest, next_largest = calendar.columns[:2]
    follows_its_time = "clock" in found and next_largest == largest - 1
    repeats = len(np.unique(layout.sampled(largest))) < len(layout.sample)
    return calendar if repeats or follows_its_time else None


def _midnights(parts: dict[str, Floats]) -> Floats:
    """In Unix seconds. A day that its month or its year does not have is unreadable."""
    whole = {part: values.astype(np.int64) for part, values in parts.items()}
    month = 3 * whole["quarter"] - 2 if "quarter" in whole else whole.get("month", 1)
    day = whole.get("day", whole.get("yearday", 1))
    year = whole.get("year", 2000 if np.any((month == 2) & (day == 29)) else 2001)
    months = np.asarray(12 * (year - 1970) + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.asarray(day - 1).astype("timedelta64[D]")
    period = "datetime64[Y]" if "yearday" in whole else "datetime64[M]"
    exists = days.astype(period) == months.astype(period)
    return np.where(exists, days.astype(np.int64) * float(DAY), UNREADABLE)


def _named_parts(layout: Layout, parts: tuple[str, ...]) -> dict[str, int]:
    """All of the parts, or none."""
    if parts == ("date",):
        dates = [c for c in layout.value_columns if layout.kind(c) == "date"]
        return {"date": dates[0]} if dates and not layout.has_time(dates[0]) else {}
    if parts[0] == "month" and "m" in map(layout.name, layout.value_columns):  # may be a mass
        return {}
    found = _first_parts(layout, parts, {})
    return found if len(found) == len(parts) else {}


def _first_parts(layout: Layout, parts: tuple[str, ...], taken: dict[str, int]) -> dict[str, int]:
    """The columns of the parts, up to the first that has none."""
    found: dict[str, int] = {}
    for part in parts:
        free = (c for c in layout.value_columns if c not in (*taken.values(), *found.values()))
        column = next((c for c in free if _is_named(layout, c, part)), None)
        if column is None or not _holds_part(layout, column, part):
            break
        found[part] = column
    return found


def _is_named(layout: Layout, column: int, part: str) -> bool:
    """Months say what they are, under any header."""
    name = "month" if layout.kind(column) == "month" else layout.name(column)
    return bool(re.fullmatch(_PARTS[part].names, name))


def _time_of_day(layout: Layout, date: dict[str, int]) -> dict[str, int]:
    """Hours and smaller parts, or one column such as 14:30 or 1430."""
    if found := _first_parts(layout, ("hour", "minute", "second"), date):
        return found
    for column in layout.value_columns:
        is_beside = min(abs(column - c) for c in date.values()) == 1
        if (
            layout.kind(column) == "clock"
            and is_beside
            and _CLOCK_NAME.fullmatch(layout.name(column))
        ):
            return {"clock": column}
    if found := _first_parts(layout, ("hhmm",), date):
        values = layout.sampled(found["hhmm"])
        steps = np.diff(_minutes(values)) % (24 * 60)
        if np.nanmax(values) >= 1000 and (steps == np.median(steps)).mean() > 0.5:
            return found
    return {}


def _leading_parts(layout: Layout) -> dict[str, int]:
    """Without a header, as many of the first columns as it takes to tell the rows apart."""
    found, columns = dict[str, int](), [] if layout.header.headings else layout.value_columns[:-1]
    if len(columns) > 3 and _is_day_of_year(*map(layout.sampled, columns[1:4])):
        del columns[1]
    for part, column in zip((*_DATES[0], "hour", "minute", "second"), columns, strict=False):
        dates = np.array([layout.sampled(c) for c in found.values()])
        repeats = not found or np.unique(dates, axis=1).shape != dates.shape
        if not (repeats and _holds_part(layout, column, part)):
            break
        found[part] = column
    return found


def _is_day_of_year(values: Floats, month: Floats, day: Floats) -> bool:
    late = values - np.interp(month, range(1, 13), _DAYS_BEFORE) - day
    return bool(((late == 0) | ((late == 1) & (month > 2))).all())


def _minutes(hhmm: Floats) -> Floats:
    return 60 * (hhmm // 100) + hhmm % 100


def _holds_part(layout: Layout, column: int, part: str) -> bool:
    if layout.kind(column) != "number":
        return layout.kind(column) == part == "month"
    return bool(_is_part(layout.sampled(column), part).mean() >= 0.9)


def _is_part(values: Floats, part: str) -> Mask:
    if part not in _PARTS:
        return np.isfinite(values)
    _, low, high = _PARTS[part]
    is_whole = (low <= values) & (values <= high) & (values == np.floor(values))
    return is_whole & (values % 100 < 60) if part == "hhmm" else is_whole
