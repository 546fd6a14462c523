"""Periods and classes, such as 1891-1900, 8:00-8:15 or 10 to 20, which stand for their start."""

import re

from .contents import cell_type
from .dates import DAY, read_clock, read_date
from .numbers import read_number

_YEARS = re.compile(r"(\d{4})[-–/](\d\d|\d{4})", re.ASCII)
_MARKS = (" to ", "–", " - ", "-", "/")


def interval_start(cell: str) -> str:
    return ends[0] if (ends := _ends(cell)) else cell


def read_interval(cell: str) -> tuple[float, float] | None:
    if not (ends := _ends(cell)):
        return None
    if cell_type(ends[0]) == "clock":
        return read_clock(ends[0]) or 0.0, read_clock(ends[1]) or DAY
    start, stop = (read_date(end, "ymd") or read_number(end, "point") or 0.0 for end in ends)
    return start, stop


def are_intervals(cells: list[str]) -> bool:
    """Whether most cells are intervals that follow one another, as codes and months do not."""
    if not any(map(_ends, cells[:2])):
        return False
    distinct = set(cells)
    found = set(filter(None, map(read_interval, distinct)))
    starts = {start for start, stop in found if start < stop}
    followed = sum(bool({stop, stop + 1} & starts) for _, stop in found)
    return len(starts) == len(found) > 1 and 2 * followed >= len(distinct)


def _ends(cell: str) -> list[str]:
    if match := _YEARS.fullmatch(cell):
        start, stop = map(int, match.groups())
        return [match[1], str(stop if stop > 99 else start + (stop - start) % 100)]
    for mark in _MARKS:
        ends = [end.strip() for end in cell.split(mark)]
        kinds = set(map(cell_type, ends)) if len(ends) == 2 else None
        is_range = kinds == {"number"} and mark != "/"  # 1/2 is a fraction
        if is_range or kinds in ({"date"}, {"clock"}):
            return ends
    return []
