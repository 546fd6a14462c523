"""The quick way to read a chunk: numpy's own, which takes only plain numbers and ISO dates.

Wherever it might differ from reading cell by cell, it declines.
"""

import re
from collections.abc import Sequence
from itertools import repeat

import numpy as np

from ....arrays import Floats
from ..cells.contents import EMPTY, SUMMARY, UNREADABLE
from ..cells.splitting import DELIMITERS
from .layout import Layout
from .source import Value

_NOT_A_POINT = re.compile(rf"\n(?:[^\S\n]*[#%;!/@]|{SUMMARY})", re.IGNORECASE)
# From 1800 to 2199, a float holds the count of microseconds exactly.
_ISO_DATES = re.compile(
    r"(?:(?:1[89]|2[01])\d\d-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?)?\n)+", re.ASCII
)


def read_fast(layout: Layout, columns: list[int], text: str) -> Floats | None:
    """The columns of a chunk, if every line of it is a whole, plain row or is empty."""
    dates = [column for column in columns if layout.kind(column) == "date"]
    numbers = [column for column in columns if column not in dates]
    plain = _with_points(layout, numbers, text)
    if plain is None or (columns[0] > 0 and _NOT_A_POINT.search("\n" + plain)):
        return None
    lines = plain.split("\n")
    try:
        block = _numbers(layout, numbers, lines)
        for column in dates:
            block = np.insert(block, columns.index(column), _dates(layout, column, lines), axis=0)
        return block if block.shape[1] == len(lines) else _with_empty_lines(block, lines)
    except (ValueError, IndexError):
        return None


def read_typed(
    layout: Layout, columns: list[int], rows: Sequence[Sequence[Value]]
) -> Floats | None:
    """The columns of some rows, if all hold numbers that their file has typed as such."""
    if not all((n := layout.notations[column]) and n.is_bare for column in columns):
        return None
    picked = [[row[c] if c < len(row) else "" for row in rows] for c in (0, *columns)]
    labels = "\n" + " \n".join(cell for cell in picked[0] if isinstance(cell, str)) + " "
    if _NOT_A_POINT.search(labels) or any({*map(type, cells)} != {float} for cells in picked[1:]):
        return None
    return np.array(picked[1:])


def _with_points(layout: Layout, columns: list[int], text: str) -> str | None:
    """The text with its numbers as numpy writes them, if a change of marks is all that takes."""
    notations = [layout.notations[column] for column in columns]
    if not all(n and n.is_bare for n in notations):
        return None
    text = text.replace("−", "-")
    if not notations or not text.strip() or (layout.separator == "space" and not text.isascii()):
        return None
    styles = {notation.style for notation in notations if notation}
    if styles == {"point"}:
        return text
    if "." in text or layout.separator == "comma":
        return None
    return text.replace(",", ".") if styles == {"comma"} else text


def _numbers(layout: Layout, columns: list[int], lines: list[str]) -> Floats:
    spaced = layout.separator == "space"
    delimiter = DELIMITERS[layout.separator]
    # With every column taken, numpy itself checks that the rows are of one width.
    whole = spaced or (len(columns) == layout.width and not lines[0].endswith(delimiter))
    block = np.loadtxt(
        lines,
        delimiter=None if spaced else delimiter,
        usecols=None if whole else columns,
        comments=None,
        quotechar='"',
        ndmin=2,
    ).T
    if len(block) != layout.width if whole else _has_wide_row(layout, lines):
        raise ValueError("the rows differ in width")
    block = block[columns] if whole else block
    block[~np.isfinite(block)] = UNREADABLE
    return block


def _has_wide_row(layout: Layout, lines: list[str]) -> bool:
    """Whether a row has more cells than the table, as when a comma has split a number."""
    if layout.separator != "comma":
        return False
    trimmed = map(str.rstrip, lines, repeat(", "))
    return max(map(str.count, trimmed, repeat(","))) >= layout.width


def _dates(layout: Layout, column: int, lines: list[str]) -> Floats:
    delimiter = DELIMITERS[layout.separator]
    cells = [line.split(delimiter, column + 1)[column].removesuffix("Z") for line in lines if line]
    if layout.has_time(column) or not _ISO_DATES.fullmatch("\n".join(cells) + "\n"):
        raise ValueError("not ISO dates")
    return np.array(cells, "datetime64[us]").astype(np.int64) / 1e6


def _with_empty_lines(block: Floats, lines: list[str]) -> Floats:
    filled = np.fromiter(map(bool, lines), bool, len(lines))
    if filled.sum() != block.shape[1]:
        raise ValueError("numpy joined or dropped some lines")
    spaced_out = np.full((len(block), len(lines)), EMPTY)
    spaced_out[:, filled] = block
    return spaced_out
