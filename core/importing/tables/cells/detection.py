"""Which notation a column has, judged from some of its cells."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ....arrays import Floats
from ....errors import quoted
from ....notices import Notice, Option
from ....numerals import rounded, shortest
from ..options import DECIMALS, ImportOptions
from .contents import Typed, cell_type
from .dates import (
    COMPACT_DATE,
    SHORT_MONTH,
    period_month,
    punctuated,
    read_date,
    read_month,
    usual_orders,
)
from .intervals import are_intervals, interval_start, read_interval
from .names import is_x_name
from .notation import CellFormat, number_readings
from .numbers import read_number, split_unit
from .units import common_unit, ratio

_COMPACT_TIME = re.compile(r"^([01]\d|2[0-4])([0-5]\d)$")
_DATE_NAME = re.compile(r"(?i)(?<![a-z])(?:date|datum|fecha|day|yyyymm(?:dd)?)(?![a-z])")
_COMPACT_MONTH = re.compile(r"^((?:18|19|20)\d\d)(0[1-9]|1[0-2])$")
_YEAR_AND_PERIOD = re.compile(r"(?i)(?:year|yr) (?:period|quarter|qtr|month)")
_SERIAL_DAYS = re.compile(r"[2-5]\d{4}(?:[.,]\d+)?")  # 1954 to 2064, as a spreadsheet counts

# Where nothing tells 1,234 or 1.234 from a thousand, the separator's own convention decides.
# The key is the separator and the mark; the value is the decimal mark, and whether to say so.
_CONVENTIONS = {
    ("comma", "."): ("point", False),
    ("comma", ","): ("point", True),
    ("semicolon", ","): ("comma", False),
    ("semicolon", "."): ("point", True),
    ("space", "."): ("point", False),
    ("tab", "."): ("point", False),
    ("bar", "."): ("point", False),
}


def estimates(cells: list[str]) -> Floats:
    notation = _notation(cells, "", ImportOptions())
    return notation.estimates(cells) if notation else np.empty(0)


def detect_notations(
    columns: list[list[str]], names: list[str], separator: str, options: ImportOptions
) -> list[CellFormat | None]:
    """The notation of each column from some of its cells; None for a column without values."""
    notations = [_notation(*column, options) for column in zip(columns, names, strict=True)]
    first = next((i for i, notation in enumerate(notations) if notation), 0)
    for i, cells in enumerate(columns[: first + 1]):
        if are_intervals(cells) and not any(_lie_within(c, cells) for c in columns[i + 1 : i + 2]):
            notations[i] = _interval_notation(cells, options)
            break
    for i, (before, cells) in enumerate(zip(notations, columns[1:], strict=False), 1):
        unnamed = not names[i] and i + 1 < len(columns)
        if before and before.kind == "date" and _are_compact_times(cells, unnamed):
            notations[i] = CellFormat("clock", rewrite=partial(_COMPACT_TIME.sub, r"\1:\2"))
        elif before and before.kind == "date" and _are_time_intervals(cells):
            notations[i] = _interval_notation(cells, options)
        elif _YEAR_AND_PERIOD.fullmatch(f"{names[i - 1]} {names[i]}") and _are_periods(cells):
            notations[i] = CellFormat("month", rewrite=period_month)
    marks = Counter(n.style for n in notations if n and n.kind == "number" and n.style)
    for i, notation in enumerate(notations):
        if notation and notation.kind == "number" and not notation.style:
            if len(marks) == 1:
                notations[i] = replace(notation, style=next(iter(marks)))
            else:
                notations[i] = _by_convention(notation, columns[i], separator)
    return notations


def _notation(cells: list[str], name: str, options: ImportOptions) -> CellFormat | None:
    kinds = Counter(map(cell_type, cells))
    kind = max(("number", "date", "clock"), key=lambda kind: kinds[kind])
    if kinds[kind] == 0 or kinds[kind] < kinds["text"] / 2:
        count = sum(bool(read_month(cell)) for cell in cells)
        months = kinds["text"] > 1 and count > 0.75 * kinds["text"]
        return CellFormat("month", warning="holds months, read as 1 to 12") if months else None
    cells = [cell for cell in cells if cell_type(cell) == kind]
    texts = [cell for cell in cells if not isinstance(cell, Typed)]
    if kind == "clock":
        return CellFormat(kind, unit="s", warning="holds times, read as seconds from 0:00:00")
    if kind == "date":
        order = options.dates or _best(texts, usual_orders((texts or cells)[0]), read_date)
        warning = f"has {quoted(cells[0])}, read as a month and a year"
        return CellFormat(kind, order, warning=warning if SHORT_MONTH.fullmatch(cells[0]) else "")
    dated = _DATE_NAME.search(name)
    if (dated or "month" in name.lower()) and all(map(_COMPACT_MONTH.match, cells)):
        return CellFormat("date", "ymd", rewrite=partial(_COMPACT_MONTH.sub, r"\1-\2"))
    timed = is_x_name(name) and len(cells[0]) > len("2024013114")  # which may be Unix seconds
    compact = all(map(COMPACT_DATE.fullmatch, cells))
    repeats = len(set(cells)) < len(cells)  # so it is no x by itself, but may be with a time
    if compact and (dated or timed or options.dates == "ymd" or (repeats and not name)):
        return CellFormat("date", "ymd", rewrite=punctuated)
    if compact and not name:
        doubt = f"has {quoted(cells[0])}, read as a number. If it is a date, give "
        return CellFormat(kind, warning=Notice(doubt, Option("dates", "ymd")))
    units = [split_unit(cell)[1] for cell in cells]
    unit, converts = common_unit(Counter(units))
    mark = options.decimal or _best([split_unit(cell)[0] for cell in texts], DECIMALS, read_number)
    has_fractions = any(isinstance(cell, Typed) and "." in cell for cell in cells)
    notation = CellFormat(kind, mark or "point" * has_fractions, unit)
    if converts:
        example = next(c for c, u in zip(cells, units, strict=True) if u != unit and ratio(u, unit))
        notation = replace(notation, converts=True)
        read_as = f"{rounded(notation.estimates([example])[0])} {unit}".strip()
        warning = f"has several units, so {quoted(example)} was read as {read_as}"
        return replace(notation, warning=warning)
    if dated and all(map(_SERIAL_DAYS.fullmatch, cells)):
        warning = "was read as plain numbers. If they are serial dates, format them as dates"
        return replace(notation, warning=warning)
    return notation


def _are_compact_times(cells: list[str], unnamed: bool) -> bool:
    """0930 is a time. 1630 may be any number, unless times go on from it in equal steps."""
    if not (cells and all(map(_COMPACT_TIME.match, cells))):
        return False
    steps = np.diff([60 * int(cell[:2]) + int(cell[2:]) for cell in cells[:20]])
    return min(cells) < "1" or (unnamed and len(steps) > 2 and steps.min() == steps.max() > 0)


def _are_time_intervals(cells: list[str]) -> bool:
    return cell_type(interval_start(cells[0])) == "clock" and are_intervals(cells)


def _are_periods(cells: list[str]) -> bool:
    """Most are, since M13 or Q05 may hold the year's mean."""
    return sum(map(bool, map(period_month, cells))) > 0.75 * len(cells)


def _interval_notation(cells: list[str], options: ImportOptions) -> CellFormat | None:
    notation = _notation(list(map(interval_start, cells)), "", options)
    warning = f"holds intervals such as {quoted(cells[1])}, each read as its start"
    return notation and replace(notation, rewrite=interval_start, warning=warning)


def _lie_within(cells: list[str], intervals: list[str]) -> bool:
    """Whether a column gives a value for each interval, such as its middle, which is a better x."""
    values, ends = estimates(cells), map(read_interval, intervals)
    inside = [end[0] <= value <= end[1] for value, end in zip(values, ends, strict=False) if end]
    return bool(inside) and all(inside)


def _best(
    cells: Sequence[str], styles: Iterable[str], read: Callable[[str, str], float | None]
) -> str:
    """The style that reads the most cells, or "" for a tie."""
    scores = {style: sum(read(cell, style) is not None for cell in cells) for style in styles}
    leaders = [style for style, score in scores.items() if score == max(scores.values())]
    return leaders[0] if len(leaders) == 1 else ""


def _by_convention(notation: CellFormat, cells: list[str], separator: str) -> CellFormat:
    figures = [split_unit(cell)[0] for cell in cells]
    ambiguous = next((cell for cell in figures if len(number_readings(cell)) > 1), None)
    if ambiguous is None:
        return replace(notation, style="point") if separator == "comma" else notation
    mark = "," if "," in ambiguous else "."
    style, tell = _CONVENTIONS.get((separator, mark), ("", False))
    # 750 in the same column as 1.250 is a sign that the mark groups thousands after all.
    if separator in ("semicolon", "tab") and any(re.fullmatch(r"-?\d{3}", c) for c in figures):
        style, tell = (style, True) if mark == "," else ("", False)
    if not (style and tell):
        return replace(notation, style=style)
    value = shortest(read_number(ambiguous, style) or 0)
    doubt = f"has {quoted(ambiguous)}, read as {value}. If that is wrong, use "
    return replace(notation, style=style, warning=Notice(doubt, Option("decimal")))
