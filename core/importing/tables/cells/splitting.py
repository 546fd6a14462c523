"""From a line to its cells."""

import csv
import re

from .contents import ERRORS
from .dates import NAMED_DATE
from .numbers import is_number

DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
Rows = list[list[str]]
_COMMENT = re.compile(rf"\s*(?!{ERRORS})(?:[#%]+(?![,;\t|])|#(?=\t)|!|//|@)")
_TRAILING_COMMENT = re.compile(rf"(?<=[0-9.])\s+(?!{ERRORS})(?:#|//|!)")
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
    return tidied(cells, compound)


def tidied(cells: list[str], compound: bool) -> list[str]:
    """Without empty cells at the end. If `compound`, a cell's second number moves to the end."""
    if compound:
        parts = list(map(_parts, cells))
        cells = [first for first, _ in parts] + [second for _, second in parts if second]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def comment(line: str, separator: str) -> str | None:
    """What the line says, if it is a comment."""
    if separator == "tab" and line.startswith("\t") and "\t" in line.strip():
        return None  # a later cell, such as "% open"
    if match := _COMMENT.match(line):
        return line[match.end() :].strip()
    if separator != "semicolon" and line.lstrip().startswith(";"):
        return line.strip("; \t")
    return None


def cell_at(cells: list[str], index: int) -> str:
    return cells[index] if 0 <= index < len(cells) else ""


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
