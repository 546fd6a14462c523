"""Which notation a column has, judged from some of its cells."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...arrays import Floats
from ...errors import quoted
from ...numerals import rounded, shortest
from ..options import DECIMALS, ImportOptions
from .contents import cell_type
from .dates import read_date, read_month, usual_orders
from .notation import Notation, number_readings
from .numbers import read_number, split_unit
from .units import common_unit, ratio

_COMPACT_DATE = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)")
_COMPACT_TIME = re.compile(r"^([01]\d|2[0-4])([0-5]\d)$")
_DATE_NAME = re.compile(r"\b(?:date|datum|fecha|day)\b", re.IGNORECASE)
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
) -> list[Notation | None]:
    """The notation of each column from some of its cells; None for a column without values."""
    notations = [_notation(*column, options) for column in zip(columns, names, strict=True)]
    for i, (before, cells) in enumerate(zip(notations, columns[1:], strict=False), 1):
        is_time = all(map(_COMPACT_TIME.match, cells)) and min(cells, default="1") < "1"
        if before and before.kind == "date" and is_time:  # 0930, after its date
            notations[i] = Notation("clock", rewrite=partial(_COMPACT_TIME.sub, r"\1:\2"))
    marks = Counter(n.style for n in notations if n and n.kind == "number" and n.style)
    for i, notation in enumerate(notations):
        if notation and notation.kind == "number" and not notation.style:
            if len(marks) == 1:
                notations[i] = replace(notation, style=next(iter(marks)))
            else:
                notations[i] = _by_convention(notation, columns[i], separator)
    return notations


def _notation(cells: list[str], name: str, options: ImportOptions) -> Notation | None:
    kinds = Counter(map(cell_type, cells))
    kind = max(("number", "date", "clock"), key=lambda kind: kinds[kind])
    if kinds[kind] == 0 or kinds[kind] < kinds["text"] / 2:
        count = sum(bool(read_month(cell)) for cell in cells)
        months = kinds["text"] > 1 and count > 0.75 * kinds["text"]
        return Notation("month", warning="holds months, read as 1 to 12") if months else None
    cells = [cell for cell in cells if cell_type(cell) == kind]
    if kind == "clock":
        return Notation(kind, unit="s", warning="holds times, read as seconds from 0:00:00")
    if kind == "date":
        return Notation(kind, options.dates or _best(cells, usual_orders(cells[0]), read_date))
    dated = _DATE_NAME.search(name)
    if dated and all(map(_COMPACT_DATE.fullmatch, cells)):
        return Notation("date", "ymd", rewrite=partial(_COMPACT_DATE.sub, r"\1-\2-\3"))
    figures, units = zip(*map(split_unit, cells), strict=True)
    unit, converts = common_unit(Counter(units))
    notation = Notation(kind, options.decimal or _best(figures, DECIMALS, read_number), unit)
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


def _best(
    cells: Sequence[str], styles: Iterable[str], read: Callable[[str, str], float | None]
) -> str:
    """The style that reads the most cells, or "" for a tie."""
    scores = {style: sum(read(cell, style) is not None for cell in cells) for style in styles}
    leaders = [style for style, score in scores.items() if score == max(scores.values())]
    return leaders[0] if len(leaders) == 1 else ""


def _by_convention(notation: Notation, cells: list[str], separator: str) -> Notation:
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
    warning = f"has {quoted(ambiguous)}, read as {value}. If that is wrong, use --decimal"
    return replace(notation, style=style, warning=warning)
