"""A date whose year, month and day each have a column."""

import re
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Mask
from ...document.axis import Axis
from ..cells.contents import EMPTY, UNREADABLE
from ..cells.dates import DAY
from ..table.layout import Layout

# The names and ranges of the parts of a date, from the year down.
_PARTS = (
    ("y|yr|yy|yyyy|year|jahr|a[nñ]o|année", 1000, 2200),
    ("m|mo|mn|mm|mon|mth|month|monat|mes|mois|quarter|qtr", 1, 12),
    ("d|dy|dd|day|tag|d[ií]a|jour", 1, 31),
    ("h|hr|hh|hour", 0, 24),
    ("mn|mm|min|minute", 0, 59),
    ("ss|sec|second", 0, 60),
)
_DAYS_BEFORE = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)  # each month


@dataclass(frozen=True)
class CalendarX:
    columns: tuple[int, ...]  # of the year, the month, and as many smaller parts as there are
    has_year: bool = True  # or else the columns begin with the month
    in_quarters: bool = False  # these stand in place of the months
    axis: Axis = Axis(scale="date")  # noqa: RUF009

    def values(self, layout: Layout, scanned: dict[int, Floats], y: int) -> Floats:
        parts = [scanned[column] for column in self.columns]
        if not self.has_year:
            is_leap = ((parts[0] == 2) & (parts[1] == 29)).any()
            parts.insert(0, np.where(np.isnan(parts[0]), EMPTY, 2000 if is_leap else 2001))
        if self.in_quarters:
            parts[1] = 3 * parts[1] - 2
        valid = np.all([_is_part(part, i) for i, part in enumerate(parts)], axis=0)
        year, month, *rest = (np.where(valid, part, 1).astype(np.int64) for part in parts)
        months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
        days = months.astype("datetime64[D]") + (rest[0] - 1 if rest else 0)
        valid &= days.astype("datetime64[M]") == months
        clock = sum(part * unit for part, unit in zip(rest[1:], (3600, 60, 1), strict=False))
        seconds = days.astype(np.int64) * float(DAY) + clock
        return np.where(valid, seconds, np.where(np.isnan(parts[0]), EMPTY, UNREADABLE))


def find_calendar(layout: Layout) -> CalendarX | None:
    """A year that repeats, its month and so on; or in a typical year, the month and the day."""
    found = _named_parts(layout, 0) if layout.header.headings else _leading_parts(layout)
    has_year = bool(found)
    if not has_year and "m" not in map(layout.name, layout.value_columns):  # which may be a mass
        found = _named_parts(layout, 1)
    if len(found) < 2 or len(np.unique(layout.sampled(found[0]))) == len(layout.sample):
        return None
    in_quarters = layout.name(found[has_year]).startswith("q")
    return CalendarX(tuple(found), has_year, in_quarters)


def _named_parts(layout: Layout, first: int) -> list[int]:
    found: list[int] = []
    for part in range(first, len(_PARTS)):
        named = (c for c in layout.value_columns if re.fullmatch(_PARTS[part][0], layout.name(c)))
        column = next((c for c in named if c not in found), None)
        if column is None or not _holds_part(layout, column, part):
            break
        found.append(column)
    return found


def _leading_parts(layout: Layout) -> list[int]:
    """As many of the first columns as it takes to tell the rows apart."""
    found, columns = list[int](), layout.value_columns[:-1]
    if len(columns) > 3 and _is_day_of_year(*map(layout.sampled, columns[1:4])):
        del columns[1]
    for part, column in enumerate(columns[: len(_PARTS)]):
        dates = np.array([layout.sampled(c) for c in found])
        repeats = not found or np.unique(dates, axis=1).shape != dates.shape
        if not (repeats and _holds_part(layout, column, part)):
            break
        found.append(column)
    return found


def _is_day_of_year(values: Floats, month: Floats, day: Floats) -> bool:
    late = values - np.interp(month, range(1, 13), _DAYS_BEFORE) - day
    return bool(((late == 0) | ((late == 1) & (month > 2))).all())


def _holds_part(layout: Layout, column: int, part: int) -> bool:
    return bool(_is_part(layout.sampled(column), part).mean() >= 0.9)


def _is_part(values: Floats, part: int) -> Mask:
    _, low, high = _PARTS[part]
    return (low <= values) & (values <= high) & (values == np.floor(values))
