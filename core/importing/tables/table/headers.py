"""The names and units that stand above a table's columns."""

import re
from typing import NamedTuple

from ..cells.contents import cell_type, is_value, is_word
from ..cells.names import is_index_name, is_x_name, printable
from ..cells.numbers import split_unit
from ..cells.order import in_order
from ..cells.splitting import cell_at, comment, split_cells
from ..cells.units import UNIT

LOOK_BACK = 12  # how many lines above the numbers a header may be
_BRACKETED = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|\s/\s(\S+))")
_RULE = re.compile(r"[-=_+*~:|,;\s]*|```\w*|@.*|\"?sep=.\"?")
_UNIT = re.compile(rf"\(.*\)|\[.*\]|{UNIT.pattern}")
_OVER_UNIT = re.compile(rf"([^/]+?) ?(?:/| in ) ?({UNIT.pattern})")  # d/mm
_TAG = re.compile(r".*:|[~*$>&]\w*")  # before the names, as in "Data: y x" or "~A DEPTH GR"
_LISTED_NAME = re.compile(r"[^\W\d][\w.]{0,60}")
_SETTING = re.compile(r"[:=]$|^[^(\[]*[:=] ?-?\d")
_YEAR_NAME = re.compile(r"(?:18|19|20)\d\d")


class ColumnHeading(NamedTuple):
    """What stands above one column."""

    text: str = ""  # the cell as written, such as "Speed (rpm)"
    name: str = ""
    unit: str = ""
    group: str = ""  # the cell above that, such as the name of a data set


class Header(NamedTuple):
    headings: tuple[ColumnHeading, ...] = ()
    title: str = ""  # the line above the names, or above the numbers if there are no names
    first: int | None = None  # where the names are, among the lines that were given

    def at(self, column: int) -> ColumnHeading:
        return self.headings[column] if 0 <= column < len(self.headings) else ColumnHeading()


def has_numbers_as_names(cells: list[str]) -> bool:
    """Whether a row's values could name columns, as years or the likes of 10 kg and 20 kg do."""
    values = [cell for cell in cells if is_value(cell)]
    are_years = all(map(_YEAR_NAME.fullmatch, values)) and in_order(values)
    return len(values) > 1 and (are_years or all(split_unit(cell)[1] for cell in values))


def read_header(
    lines: list[str], separator: str, columns: list[int], width: int, indexed: bool = False
) -> Header:
    """The header in the lines above a table, which has values in `columns` of its `width`.

    An `indexed` table's first column holds the names or the numbers of its rows.
    """
    indices = [i for i, line in enumerate(lines) if not _RULE.fullmatch(line)]
    if names := _names_in_a_list(lines, width):
        return Header(tuple(map(heading, names)), "", len(lines) - 1)
    rows = [_header_cells(lines[i], separator, width, indexed) for i in indices]
    if any(_is_short_setting(cells, width) for cells in rows[-1:]):  # the preamble runs to here
        rows = [cells if len(cells) == width else [] for cells in rows]
    position = _names_position([lines[i] for i in indices], rows, separator, columns)
    if position is None:
        return Header(title=_title(lines[indices[-1]], separator) if indices else "")
    names, units = rows[position], rows[position + 1 :]
    units_row = units[0] if units and _are_units(units[0][:width], names[:width]) else []
    if any(is_value(cell) and not cell.startswith("(") for cell in units_row[: columns[-1] + 1]):
        units_row = []  # a first row such as "0,-"
    groups = rows[position - 1] if position else []
    headings = tuple(
        heading(name, cell_at(units_row, i) if i < width else "", cell_at(groups, i))
        for i, name in enumerate(names)
    )
    title = _title(lines[indices[position - 1]], separator) if position else ""
    return Header(headings, title, indices[position])


def _names_in_a_list(lines: list[str], width: int) -> list[str]:
    """Names that stand one to a line, as in CIF and Geo-EAS files."""
    names = [line.strip() for line in lines[-width:]]
    is_list = len(names) == width and all(map(_LISTED_NAME.fullmatch, names))
    return names if is_list and (width > 2 or names[0].startswith("_")) else []


def _is_short_setting(cells: list[str], width: int) -> bool:
    return 2 * len(cells) < width and any(map(is_value, cells))


def _names_position(
    lines: list[str], rows: list[list[str]], separator: str, columns: list[int]
) -> int | None:
    """The lowest row that names the columns. Units, comments and bad rows may lie below it."""
    found = None
    for i in reversed(range(len(rows))):
        commented = comment(lines[i], separator) is not None
        if _are_names(rows[i], columns):
            full = all(cell_at(rows[i], column) for column in columns[:2])
            wordy = not any(map(is_value, rows[i]))
            if found is not None and not (full and wordy and not commented):
                break
            found = i
            # Both a row of units and a row with a number in it give way to plain names above.
            are_units = _are_units(rows[i], rows[i - 1] if i else [])
            if not (are_units or (not wordy and rows[i][columns[0]].lower() != "x")):
                return i
        elif found is not None or (commented and i < len(rows) - 3):
            break
    return found


def _are_names(cells: list[str], columns: list[int]) -> bool:
    if len(cells) <= columns[-1] or (_SETTING.search(cells[0]) and not is_index_name(cells[0])):
        return False
    x, y = cells[columns[0]], cells[columns[-1]]
    all_text = all(cell_type(cell) == "text" for cell in cells)
    if has_numbers_as_names(cells) or (all_text and any(map(is_word, cells[columns[0] :]))):
        return True
    if not x:  # above an index that was left without a name
        return is_word(y) or _are_numbered_names(cells, columns[0])
    return is_word(x) or (cell_type(x) == "text" and not x[0].isdigit() and is_word(y))


def _are_numbered_names(cells: list[str], x: int) -> bool:
    """Whether a row has numbers in order, such as years, over its y and nothing over its x."""
    names = cells[x + 1 :]
    if cell_at(cells, x) or not all(map(is_value, names)):
        return False
    return in_order(names) or bool(_YEAR_NAME.fullmatch("".join(names)))


def _are_units(cells: list[str], above: list[str]) -> bool:
    """Half are known as units, or one is and the name of x stands in the row above."""
    filled = [cell for cell in cells if cell]
    known = sum(bool(_UNIT.fullmatch(cell)) for cell in filled)
    below_x = len(above) == len(cells) > 2 and is_x_name(above[0]) and not is_x_name(cells[0])
    return (
        known > 0
        and (below_x or 2 * known >= len(filled))
        and all(len(cell) <= 16 for cell in filled)
    )


def _header_cells(line: str, separator: str, width: int, indexed: bool) -> list[str]:
    """The cells of a line that may be a header, commented out or not."""
    text = comment(line, separator)
    line = (line if text is None else text).replace("（", "(").replace("）", ")")
    may_be_short = indexed and line.startswith(('"', "  ") if separator == "space" else '"')
    if may_be_short and len(cells := split_cells(line, separator)) == width - 1 > 1:
        return ["", *map(printable, cells)]  # R and pandas give the index no header
    if separator != "space":
        cells = split_cells(line, separator)
        if len(cells) != 1 or width < 3:  # or else the names may be parted by spaces alone
            return [printable(cell) for cell in cells]
        line = cells[0] if "  " in cells[0] else ""
    if len(words := line.split()) == width + 1 > 2 and _TAG.fullmatch(words[0]):
        line = line.replace(words[0], "", 1)
    # Names may have spaces in them, so the split that fits the table is taken.
    for cells in (
        re.split(r"\s{2,}|\t", line.strip()),
        re.findall(r"[^\s(\[]+(?:\s?[(\[][^()\[\]]{0,40}[)\]])?", line),
        split_cells(line, separator),
        line.split(","),
    ):
        if len(cells) == width and not _is_numbered_title(cells):
            return [printable(cell.strip('" ')) for cell in cells]
    return []


def _is_numbered_title(cells: list[str]) -> bool:
    """Whether two cells are a title such as NACA 2412."""
    return len(cells) == 2 and cells[0].lower() != "x" and is_value(cells[1].partition(" ")[0])


def heading(text: str, unit: str = "", group: str = "") -> ColumnHeading:
    match = _BRACKETED.fullmatch(text)
    if not unit and match and match[1] and not text.endswith(("(x)", "(t)")):
        return ColumnHeading(
            text, match[1], (match[2] or match[3] or match[4] or "").strip(), group
        )
    if not unit and not UNIT.fullmatch(text) and (match := _OVER_UNIT.fullmatch(text)):
        return ColumnHeading(text, match[1], match[2], group)
    if unit[:1] + unit[-1:] in ("()", "[]"):
        unit = unit[1:-1]
    return ColumnHeading(text, text, "" if unit == "-" else unit, group)


def _title(line: str, separator: str) -> str:
    cells = split_cells(line, separator)
    if (len(cells) > 1 and all(map(is_value, cells))) or not any(map(str.isalnum, line)):
        return ""
    return printable((comment(line, separator) or line).strip(' \t,;|"'))
