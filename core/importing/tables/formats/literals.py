"""Points as people type or copy them: (1, 2), (3, 4), JSON, and arrays in source code."""

import re

from ....errors import quoted
from ....progress import Progress
from ..cells.contents import is_value
from ..cells.splitting import Rows
from .arrays import find_tables
from .brackets import parse
from .converted import Converted

_HEAD = 2**16
_NUMBER = r"[-+−]?\d*[.,]?\d+(?:[eE][-+]?\d+)?"
_LIKELY = re.compile(
    r"""[(\[{]\s*(?:["'.\w]{1,40}\s*[:=(]|"[^"\n]{0,200}"\s*[:,]|[-+−]?\.?\d|[#%/]|\.\.\.)"""
    r"|\w=-?\d[^\n]{1,80}\w=-?\d|(?m:^ *(?:- \w+|-?[\d.]+): )"  # x=0 y=1, or YAML
)
_INNERMOST = re.compile(r"[(\[{][^()\[\]{}]*(?:[)\]}]|\Z)")
# A line with a number in a cell of its own, other than one that numbers a point: 1. (0, 5)
_PLAIN_ROW = re.compile(
    r"""^(?:[^=:\0\n]{0,200}?[,;|\t ])?["']?[-+]?\.?\d(?!\d*[.):] *\0|[\d.]*: )[^=\n]*$""",
    re.MULTILINE,
)
# Where a comma is the decimal mark, a point is written (1,5; 2) or (1,5 | 2).
_CONTINENTAL = re.compile(rf"\(\s*({_NUMBER})\s*[;|]\s*({_NUMBER})\s*\)")


def from_literals(text: str, progress: Progress) -> Converted | None:
    """The largest table in the text, and below it any others like it."""
    if rows := _typed_on_one_line(text.strip()):
        return Converted(rows, "comma")
    if not _LIKELY.search(text[:_HEAD]) or (outside := _rows_outside(text[:_HEAD])) > 20:
        return None
    root = parse(_CONTINENTAL.sub(r'("\1","\2")', text), progress)
    tables = [table for table in find_tables(root) if table.size] if root else []
    main = max(tables, key=lambda table: table.size, default=None)
    if main is None or main.size <= outside:
        return None
    if main.width == 1 and len(main.rows) < 4 and not main.names:  # one point, such as (1, 2, 3)
        return None
    alike = [table for table in tables if table.is_like(main)]
    rows, notices = [], []
    for table in tables:
        if table.is_like(main):
            rows += [[], [table.title or "points"]] if len(alike) > 1 else []
            rows += [table.names, *table.rows] if table.names else table.rows
            notices += table.notices
        elif len(table.rows) > 2 or (table.width > 1 and not table.names):
            notices.append(f"the list {quoted(table.title or table.rows[0][0])} was not used.")
    return Converted(rows, "comma", notices[:3])


def _typed_on_one_line(text: str) -> Rows:
    """Three points or more without brackets: `0,1; 1,3; 2,2`, `0 1, 1 3, 2 2` or `0,1 1,3 2,2`."""
    if "\n" in text or "\t" in text or not re.match(_NUMBER, text):
        return []
    for between, within in ((";", r",\s+|\s+"), (";", ","), (",", r"\s+"), (None, "[,;]")):
        parts = text.rstrip(";,").split(between)
        rows = [re.split(within, part.strip()) for part in parts]
        if len(rows) > 2 and all(len(cells) == 2 and all(map(is_value, cells)) for cells in rows):
            return rows
    return []


def _rows_outside(head: str) -> int:
    """How many rows a plain table has. One with brackets in several cells counts for each."""
    for _ in range(8):
        head = _INNERMOST.sub("\0", head)
    return sum(max(row.count("\0"), 1) for row in _PLAIN_ROW.findall(head))
