"""What a cell appears to hold, before its column's notation is known."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise, takewhile

from .dates import is_date, read_clock
from .numbers import is_number

EMPTY, UNREADABLE = math.nan, math.inf  # what stands among the values for a cell without one
SUMMARY = r"""[ "]*(?:(?:grand |sub)?totals?|sum|summe|mean|average)[ ":]*[,;\t| ]"""
"""The pattern of the label that begins a row of totals."""

# A spreadsheet's errors begin with # too, and a lone # or % may head a column.
ERRORS = r"#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!|NV|WERT!|##+(?=[,;\t]))"
_MISSING = re.compile(
    rf"[-+]?(?:nan|inf|infinity|∞)|n/?a|n\.a\.|n\.?d\.?|null|none|nat|missing|[-–—.?*]*|{ERRORS}",
    re.IGNORECASE,
)


class Typed(str):
    """A cell whose file gives its value, as a workbook does. Its text is only for showing."""

    kind: str  # "number", "date" or "clock"
    value: float

    def __new__(cls, kind: str, value: float, text: str) -> "Typed":
        cell = super().__new__(cls, text)
        cell.kind, cell.value = kind, value
        return cell


def cell_type(cell: str) -> str:
    """What a cell may be read as: "number", "date", "clock", "nothing" or only "text"."""
    return cell.kind if isinstance(cell, Typed) else _type_of_text(cell)


@lru_cache(maxsize=4096)
def _type_of_text(cell: str) -> str:
    if is_number(cell):
        return "number"
    if _MISSING.fullmatch(cell):
        return "nothing"
    if is_date(cell):
        return "date"
    return "text" if read_clock(cell) is None else "clock"


def is_value(cell: str) -> bool:
    return cell_type(cell) not in ("nothing", "text")


def is_summary(cells: list[str]) -> bool:
    """Whether a row begins with a label such as Total."""
    return bool(cells and re.match(SUMMARY, cells[0] + " ", re.IGNORECASE))


def is_word(cell: str) -> bool:
    """Whether a cell reads as a name, and not as a number that is malformed."""
    return cell_type(cell) == "text" and not re.search(r"^[-+<>~≈=.' ]*\d|\d[.,]\d|\s-?\d+$", cell)


def counts_up(cells: Iterable[str]) -> bool:
    """Whether the cells begin with whole numbers that go up by 1."""
    numbers = map(int, takewhile(re.compile("[0-9]{1,9}").fullmatch, cells))
    return {b - a for a, b in pairwise(numbers)} == {1}


def value_columns(cells: list[str]) -> list[int]:
    """Where a row has values. A date and the time after it count as one."""
    kinds = [cell_type(cell) for cell in cells]
    return [
        i
        for i, kind in enumerate(kinds)
        if kind in ("number", "date") or (kind == "clock" and kinds[i - 1 : i] != ["date"])
    ]
