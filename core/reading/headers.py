"""The names and units that stand above a table's columns."""

import re
from typing import NamedTuple

from .cells import cell_at, cell_type, comment, is_value, is_word, split_cells

LOOK_BACK = 12  # how many lines above the numbers a header may be
_LONGEST_NAME = 120
_BRACKETED = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\]|\s/\s(\S+))")
_RULE = re.compile(r"[-=_+*~:|,;\s]*|```\w*|\"?sep=.\"?")
_UNIT_ATOM = (
    r"(?:[pnuµμmcdhkMG]?(?:m|g|s|A|K|mol|Hz|N|Pa|J|Wh?|Ah|V|F|H|T|Ω|[Oo]hms?|[lL]|bar|rad|eV|Nm)"
    r"|°[CF]?|deg ?[CF]?|C|%|dB\w?|rpm|RPM|sec|min|hr?|days?|in|ft|lbf?|psi|ppm|mph|cfm|CFM"
    r"|counts|a\.u\.|seconds?|[Vv]olts?|1(?=/)|[-$€£])(?:\^?-?[1-4²³])?"
)
_UNIT = re.compile(rf"\(.*\)|\[.*\]|{_UNIT_ATOM}(?:[/·*]{_UNIT_ATOM}){{0,3}}")


class Heading(NamedTuple):
    """What stands above one column."""

    text: str = ""  # the cell as written, such as "Speed (rpm)"
    name: str = ""
    unit: str = ""
    group: str = ""  # the cell above that, such as the name of a data set


class Header(NamedTuple):
    headings: tuple[Heading, ...] = ()
    title: str = ""  # the line above the names, or above the numbers if there are no names
    first: int | None = None  # where the names are, among the lines that were given

    def at(self, column: int) -> Heading:
        return self.headings[column] if column < len(self.headings) else Heading()


def read_header(lines: list[str], separator: str, columns: list[int], width: int) -> Header:
    """The header in the lines above a table, which has values in `columns` of its `width`."""
    indices = [i for i, line in enumerate(lines) if not _RULE.fullmatch(line)]
    rows = [_header_cells(lines[i], separator, width) for i in indices]
    position = _names_position([lines[i] for i in indices], rows, separator, columns)
    if position is None:
        return Header(title=_title(lines[indices[-1]], separator) if indices else "")
    names, units = rows[position], rows[position + 1 :]
    units_row = units[0] if units and _are_units(units[0]) else []
    if any(is_value(cell) and not cell.startswith("(") for cell in units_row):
        units_row = []  # a first row such as "0,-"
    groups = rows[position - 1] if position else []
    headings = tuple(
        _heading(name, cell_at(units_row, i), cell_at(groups, i)) for i, name in enumerate(names)
    )
    title = _title(lines[indices[position - 1]], separator) if position else ""
    return Header(headings, title, indices[position])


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
            if not (_are_units(rows[i]) or (not wordy and rows[i][columns[0]].lower() != "x")):
                return i
        elif found is not None or (commented and i < len(rows) - 3):
            break
    return found


def _are_names(cells: list[str], columns: list[int]) -> bool:
    if len(cells) <= columns[1] or cells[0].endswith((":", "=")):
        return False
    x, y = cells[columns[0]], cells[columns[1]]
    if not x:  # above an index that was left without a name
        return is_word(y)
    return is_word(x) or (cell_type(x) == "text" and not x[0].isdigit() and is_word(y))


def _are_units(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    known = sum(bool(_UNIT.fullmatch(cell)) for cell in filled)
    return 2 * known >= len(filled) > 0 and all(len(cell) <= 16 for cell in filled)


def _header_cells(line: str, separator: str, width: int) -> list[str]:
    """The cells of a line that may be a header, commented out or not."""
    text = comment(line, separator)
    line = (line if text is None else text).replace("（", "(").replace("）", ")")
    if separator != "space":
        return [_printable(cell) for cell in split_cells(line, separator)]
    if line.startswith('"') and len(cells := split_cells(line, separator)) == width - 1 > 1:
        return ["", *map(_printable, cells)]  # R gives its column of row names no header
    # Names may have spaces in them, so the split that fits the table is taken.
    for cells in (
        re.split(r"\s{2,}|\t", line.strip()),
        re.findall(r"[^\s(\[]+(?:\s?[(\[][^()\[\]]{0,40}[)\]])?", line),
        split_cells(line, separator),
        line.split(","),
    ):
        if len(cells) == width and not _is_numbered_title(cells):
            return [_printable(cell.strip('" ')) for cell in cells]
    return []


def _is_numbered_title(cells: list[str]) -> bool:
    """Whether two cells are a title such as NACA 2412."""
    return len(cells) == 2 and cells[0].lower() != "x" and is_value(cells[1].partition(" ")[0])


def _heading(text: str, unit: str, group: str) -> Heading:
    match = _BRACKETED.fullmatch(text)
    if not unit and match and match[1] and not text.endswith(("(x)", "(t)")):
        return Heading(text, match[1], (match[2] or match[3] or match[4] or "").strip(), group)
    if unit[:1] + unit[-1:] in ("()", "[]"):
        unit = unit[1:-1]
    return Heading(text, text, "" if unit == "-" else unit, group)


def _title(line: str, separator: str) -> str:
    return _printable((comment(line, separator) or line).strip(' \t,;|"'))


def _printable(text: str) -> str:
    shown = "".join(c if c.isprintable() else " " for c in text[:_LONGEST_NAME])
    return " ".join(shown.split())
