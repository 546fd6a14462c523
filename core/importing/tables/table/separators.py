"""Which character separates the cells of a table."""

import re

from ..capacity import MAX_COLUMNS
from ..cells.contents import cell_type, is_value, value_columns
from ..cells.order import in_order
from ..cells.splitting import DELIMITERS, split_cells

_DECLARED = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)  # Excel's first line
_ENOUGH = 300  # characters of a line


def likely_separators(lines: list[str]) -> list[str]:
    """The key of `SEPARATORS` that makes the best table of some lines, then any other that may."""
    declared = _DECLARED.fullmatch(lines[0])
    if named := [key for key, mark in DELIMITERS.items() if declared and declared[1] == mark]:
        return named
    lines = [line[:_ENOUGH] for line in lines]
    rows = {separator: _data_rows(lines, separator) for separator in DELIMITERS}
    most = max(len(found) for found in rows.values())
    likely = [separator for separator, found in rows.items() if 2 * len(found) > most]
    if not likely:
        return [max(DELIMITERS, key=lambda s: s != "space" and "".join(lines).count(DELIMITERS[s]))]
    if likely == ["comma"] and (separator := _around_decimal_commas(lines, rows["comma"])):
        return [separator]
    if likely[0] == "tab" and _tabs_only_align(lines, rows["tab"], rows["space"]):
        return ["space"]
    if likely == ["comma", "space"]:  # only these two are also found inside numbers
        likely = sorted(["space", "comma"], key=lambda separator: -_split_score(rows[separator]))
    best = list(filter(None, rows[likely[0]][-1]))
    return likely[:1] + [s for s in likely[1:] if rows[s][-1] != best and _is_clean(rows[s])]


def _is_clean(rows: list[list[str]]) -> bool:
    """Whether there are rows, all of one width and of nothing but values."""
    return len(set(map(len, rows))) == 1 and all(is_value(c) for cells in rows for c in cells)


def _data_rows(lines: list[str], separator: str) -> list[list[str]]:
    delimiter = DELIMITERS[separator]
    rows = (split_cells(line, separator) for line in lines if delimiter in line or delimiter == " ")
    return [cells for cells in rows if is_data(cells, separator)]


def is_data(cells: list[str], separator: str, least: int = 2) -> bool:
    """Whether a row could hold a point. A sentence or a setting with two numbers does not."""
    cells = cells[:MAX_COLUMNS]
    values = value_columns(cells)
    if len(values) < least:
        return False
    if separator != "space" or values[0] == 0:
        return True
    return 2 * len(values) >= len(cells) and ":" not in cells[values[0] :]


def _around_decimal_commas(lines: list[str], by_comma: list[list[str]]) -> str:
    """The separator in the settings above one column such as 0,5, which only looks like two."""
    lone = [line for line in lines if re.fullmatch(r"[\t;]*-?\d+,\d+(?:[eE][-+]?\d+)?[\t;]*", line)]
    if 2 * len(lone) <= len(by_comma):
        return ""
    above = lines[: lines.index(lone[0])]
    for separator in ("tab", "semicolon"):
        mark = DELIMITERS[separator]
        settings = sum(mark in line.strip(mark) for line in above) > 1
        x = [line.strip("\t;").partition(",")[0] for line in lone]
        named = any(above[-1:]) and above[-1].count(",") == 1 and mark not in above[-1]
        if settings and not named and (lone[0].startswith(mark) or not in_order(x)):
            return separator
    return ""


def _tabs_only_align(lines: list[str], by_tab: list[list[str]], by_space: list[list[str]]) -> bool:
    """Whether tabs are just white space, typed among spaces or repeated to line the columns up."""
    if not _is_clean(by_space):
        return False
    untabbed = _data_rows([line for line in lines if "\t" not in line], "space")
    return bool(untabbed) or len({len(cells) for cells in by_tab}) > 1


def _split_score(rows: list[list[str]]) -> int:
    """The digits that fall in values, less the cells of text and the digits lost in them."""
    score = 0
    for cell in (cell for cells in rows for cell in cells):
        digits = sum(map(str.isdigit, cell))
        score += -1 - digits if cell_type(cell) == "text" else digits
    return score
