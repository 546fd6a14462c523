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
    ("m|mo|mn|mm|mon|mth|month|monat|mes|mois", 1, 12),
    ("d|dy|dd|day|tag|d[ií]a|jour", 1, 31),
    ("h|hr|hh|hour", 0, 24),
    ("mn|mm|min|minute", 0, 59),
    ("ss|sec|second", 0, 60),
)


@dataclass(frozen=True)
class CalendarX:
    columns: tuple[int, ...]  # of the year, the month, and as many smaller parts as there are
    axis: Axis = Axis(scale="date")  # noqa: RUF009

    def values(self, layout: Layout, scanned: dict[int, Floats], y: int) -> Floats:
        parts = [scanned[column] for column in self.columns]
        valid = np.all([_is_part(part, i) for i, part in enumerate(parts)], axis=0)
        year, month, *rest = (np.where(valid, part, 1).astype(np.int64) for part in parts)
        months = (12 * (year - 1970) + month - 1).astype("datetime64[M]")
        days = months.astype("datetime64[D]") + (rest[0] - 1 if rest else 0)
        valid &= days.astype("datetime64[M]") == months
        clock = sum(part * unit for part, unit in zip(rest[1:], (3600, 60, 1), strict=False))
        seconds = days.astype(np.int64) * float(DAY) + clock
        return np.where(valid, seconds, np.where(np.isnan(parts[0]), EMPTY, UNREADABLE))


def calendar_columns(layout: Layout, columns: list[int]) -> tuple[int, ...]:
    """Where a year that repeats, its month and so on are: by their names, or else as the first."""
    found: list[int] = []
    for i, (names, _, _) in enumerate(_PARTS):
        if layout.header.headings:
            named = (c for c in columns if re.fullmatch(names, layout.name(c)))
            column = next((c for c in named if c not in found), None)
        else:
            dates = np.array([layout.sampled(c) for c in found])
            repeats = not found or np.unique(dates, axis=1).shape != dates.shape
            column = columns[i] if repeats and i + 1 < len(columns) else None
        if column is None or _is_part(layout.sampled(column), i).mean() < 0.9:
            break
        found.append(column)
    if len(found) < 2 or len(np.unique(layout.sampled(found[0]))) == len(layout.sample):
        return ()
    return tuple(found)


def _is_part(values: Floats, part: int) -> Mask:
    _, low, high = _PARTS[part]
    return (low <= values) & (values <= high) & (values == np.floor(values))
