"""From a line to its cells, and what a cell appears to hold."""

import csv
import math
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise, takewhile

from .dates import NAMED_DATE, is_date, read_clock
from .numbers import is_number

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
EMPTY, UNREADABLE = math.nan, math.inf  # what stands among the values for a cell without one
SUMMARY = r"""[ "]*(?:(?:grand |sub)?totals?|sum|summe|mean|average)[ ":]*[,;\t| ]"""
"""The pattern of the label that begins a row of totals."""

# A spreadsheet's errors begin with # too, and a lone # or % may head a column.
_ERRORS = r"#(?:N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!|NV|WERT!|##+(?=[,;\t]))"
_COMMENT = re.compile(rf"\s*(?!{_ERRORS})(?:[#%]+(?![,;\t|])|#(?=\t)|!|//|@)")
_TRAILING_COMMENT = re.compile(rf"(?<=[0-9.])\s+(?!{_ERRORS})(?:#|//|!)")
_MISSING = re.compile(
    rf"[-+]?(?:nan|inf|infinity|∞)|n/?a|n\.a\.|n\.?d\.?|null|none|nat|missing|[-–—.?*]*|{_ERRORS}",
    re.IGNORECASE,
)
_SPACED_VALUE = rf"{NAMED_DATE}|[0-9:.]{{4,20}}\s[ap]m"
_UNSPACED = r"(?:\S|(?<=\d)[\xa0\u202f](?=\d{3}))+"  # a no-break space may group thousands
_WORD = re.compile(rf'(?:"([^"]*)"|({_SPACED_VALUE}|{_UNSPACED}))(?!\S)', re.IGNORECASE)
_LISTED = re.compile(r"\s*[(\[]+([-+0-9.eE ]+,[-+0-9.,eE ]+)[)\]]+,?")  # (1, 2), as code has it
_PAIR = re.compile(r"\(([-+.\d][^(),]{0,40}), ?([-+.\d][^(),]{0,40})\)")
_PAIR_IN_LINE = re.compile(rf"(?<![^\s,;|])(?<![a-zA-Z] ){_PAIR.pattern}(?![^\s,;|])")
_BARE_PAIR = re.compile(r"(-?\d+\.[-+\deE]+),(-?\d+\.[-+\deE]+)")
_UNCERTAIN = re.compile(r"\(?(.{1,40}?) ?(?:±|\+/-) ?([^)]{1,40})\)?")
_CONCISE = re.compile(r"([-+−]?\d+\.(\d+)) ?\((\d{1,3})\)")
_FIGURES_ONLY = re.compile(r"[-+0-9.,eE \t]*")


def split_cells(line: str, separator: str) -> list[str]:
    """A line's cells, trimmed and unquoted, without empty ones at the end. A comment has none.

    The second of two numbers in a cell goes to the end of the row, so other cells keep their place.
    """
    if not line[:1].isdigit() and comment(line, separator) is not None:
        return []
    if line.endswith((")", "]", "),", "],")) and (listed := _LISTED.fullmatch(line)):
        line = listed[1]
    if ("#" in line or "!" in line or "//" in line) and '"' not in line:
        line = _without_comment(line, separator)
    if separator == "space" and _FIGURES_ONLY.fullmatch(line):
        return line.split()
    compound = "(" in line or "±" in line or "+/-" in line
    compound = compound or (separator == "tab" and "," in line and "." in line)
    if compound and '"' not in line:
        line = _PAIR_IN_LINE.sub(r'"\g<0>"', line)
    if separator == "space":
        cells = [inside or bare for inside, bare in _WORD.findall(line)]
    else:
        delimiter = DELIMITERS[separator]
        cells = _unquoted(line, delimiter) if '"' in line else line.split(delimiter)
        cells = [cell.strip() for cell in cells]
    if compound:
        parts = list(map(_parts, cells))
        cells = [first for first, _ in parts] + [second for _, second in parts if second]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def comment(line: str, separator: str) -> str | None:
    """What the line says, if it is a comment."""
    if match := _COMMENT.match(line):
        return line[match.end() :].strip()
    if separator != "semicolon" and line.lstrip().startswith(";"):
        return line.strip("; \t")
    return None


def cell_at(cells: list[str], index: int) -> str:
    return cells[index] if 0 <= index < len(cells) else ""


@lru_cache(maxsize=4096)
def cell_type(cell: str) -> str:
    """What a cell may be read as: "number", "date", "clock", "nothing" or only "text"."""
    if is_number(cell):
        return "number"
    if _MISSING.fullmatch(cell):
        return "nothing"
    if is_date(cell):
        return "date"
    return "text" if read_clock(cell) is None else "clock"


def is_value(cell: str) -> bool:
    return cell_type(cell) not in ("nothing", "text")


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


def _parts(cell: str) -> tuple[str, str]:
    """The two numbers in (3 dB, 45°), 1.2 ± 0.1 or 1.23(4). Any other cell stays whole."""
    if match := _CONCISE.fullmatch(cell):
        return match[1], f"{match[3]}e-{len(match[2])}"
    match = _PAIR.fullmatch(cell) or _BARE_PAIR.fullmatch(cell) or _UNCERTAIN.fullmatch(cell)
    if match and not is_number(cell) and all(map(is_number, match.groups())):
        return match[1], match[2]
    return cell, ""


def _without_comment(line: str, separator: str) -> str:
    """A comment follows the last cell: before a separator, a # is part of a name."""
    match = _TRAILING_COMMENT.search(line)
    if match and (separator == "space" or DELIMITERS[separator] in line[: match.start()]):
        return line[: match.start()] if separator != "tab" or "\t" not in match[0] else line
    return line


def _unquoted(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return line.split(delimiter)
