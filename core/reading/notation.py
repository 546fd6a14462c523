"""How a column writes its values: numbers or dates, and with which marks."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ..errors import quoted
from ..numerals import iso_date, shortest
from .cells import cell_type
from .dates import read_clock, read_date, usual_orders
from .numbers import read_number, split_unit
from .options import DECIMALS, ImportOptions, NeedsOption

_COMPACT_DATE = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)")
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


@dataclass(frozen=True)
class Notation:
    kind: str  # "number", "date", "compact date" or "clock"
    style: str = ""  # a key of `DECIMALS` or `DATE_ORDERS`; "" if the cells do not tell
    unit: str = ""  # typed beside every number
    warning: str = ""  # what the user should know of this reading

    def read(self, cell: str) -> float | None:
        """A cell's value, if it has one. Raises `NeedsOption` if it could have two."""
        if self.kind == "number":
            figures, unit = split_unit(cell) if self.unit else (cell, "")
            if unit != self.unit:
                return None
            return read_number(figures, self.style) if self.style else _unambiguous_number(figures)
        if self.kind == "clock":
            return read_clock(cell)
        if self.kind == "compact date":
            return read_date(_COMPACT_DATE.sub(r"\1-\2-\3", cell), "ymd")
        return read_date(cell, self.style) if self.style else _unambiguous_date(cell)


def detect_notations(
    columns: list[list[str]], names: list[str], separator: str, options: ImportOptions
) -> list[Notation | None]:
    """The notation of each column from some of its cells; None for a column without values."""
    notations = [_notation(*column, options) for column in zip(columns, names, strict=True)]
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
        return None
    cells = [cell for cell in cells if cell_type(cell) == kind]
    if kind == "clock":
        return Notation(kind, unit="s", warning="holds times, read as seconds from 0:00:00")
    if kind == "date":
        return Notation(kind, options.dates or _best(cells, usual_orders(cells[0]), read_date))
    dated = _DATE_NAME.search(name)
    if dated and all(map(_COMPACT_DATE.fullmatch, cells)):
        return Notation("compact date")
    figures, units = zip(*map(split_unit, cells), strict=True)
    unit = Counter(units).most_common(1)[0][0]
    notation = Notation(kind, options.decimal or _best(figures, DECIMALS, read_number), unit)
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
    ambiguous = next((cell for cell in figures if len(_numbers(cell)) > 1), None)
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


def _numbers(cell: str) -> dict[float, str]:
    """Each value that a cell could have, and a decimal mark that gives it."""
    return {value: mark for mark in DECIMALS if (value := read_number(cell, mark)) is not None}


def _unambiguous_number(cell: str) -> float | None:
    return _unambiguous(_numbers(cell), cell, shortest, "decimal")


def _unambiguous_date(cell: str) -> float | None:
    values = {order: read_date(cell, order) for order in usual_orders(cell)}
    readings = {value: order for order, value in values.items() if value is not None}
    return _unambiguous(readings, cell, iso_date, "dates")


def _unambiguous(
    readings: dict[float, str], cell: str, show: Callable[[float], str], option: str
) -> float | None:
    if len(readings) > 1:
        values = " or ".join(map(show, readings))
        flags = " or ".join(f"--{option} {style}" for style in readings.values())
        raise NeedsOption(f"{quoted(cell)} could be {values}. Use {flags}.", option)
    return next(iter(readings), None)
