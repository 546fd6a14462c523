"""Which columns hold each curve's x and y."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import quoted
from .cells import cell_at
from .layout import Layout, NoTable
from .options import ImportOptions, NeedsOption

# Headers whose x and y are not their first two columns in order: a path's samples, a row index,
# and the editor's own tables of nodes.
_NAMED_ORDERS = (
    ["t", "x", "y", "curvature"],
    ["", "x", "y"],
    ["y", "x"],
    ["i", "x", "y", "s′", "s″"],
    ["i", "x", "y", "angle °", "κ"],
)
_INDEX_NAMES = ("", "i", "n", "#", "id", "index", "no", "no.", "nr", "node", "point", "row")
_THOUSANDS = re.compile(r"0[0-9]{2}(?:[.,][0-9]+)?")  # as in 12 050
_LISTED, _SAMPLE_ROWS = 12, 200


class Pair(NamedTuple):
    x: int
    y: int


def choose_columns(layout: Layout, options: ImportOptions) -> list[Pair]:
    """The columns that the user named; otherwise the first two of each curve in the table."""
    columns = layout.value_columns
    if len(columns) < 2:
        raise NoTable(f"{layout.source.name} has no two columns of numbers, for x and y.")
    if options.x is None and not options.y:
        names = [heading.name.lower() for heading in layout.header.headings]
        if names in _NAMED_ORDERS and {names.index("x"), names.index("y")} <= {*columns}:
            return [Pair(names.index("x"), names.index("y"))]
        if layout.kind(columns[0]) == "number" and layout.kind(columns[1]).endswith("date"):
            return [Pair(columns[1], columns[0])]
        return _side_by_side(layout, columns)
    ys = list(dict.fromkeys(_find(layout, name, "y") for name in options.y))
    if options.x is None:
        x = next((column for column in columns if column not in ys), columns[0])
    else:
        x = _find(layout, options.x, "x")
    others = [column for column in columns if column != x]
    return [Pair(x, y) for y in ys or others[:1]]


def pick(wanted: str, spellings: Sequence[Sequence[str]]) -> list[int]:
    """The items that a user may mean, given the names of each. A number from 1 comes first."""
    if re.fullmatch(r"[0-9]{1,9}", wanted.strip()) and 1 <= int(wanted) <= len(spellings):
        return [int(wanted) - 1]
    for form in (str, _folded):
        found = [i for i, names in enumerate(spellings) if form(wanted) in map(form, names)]
        if found and wanted.strip():
            return found
    return []


def listed(names: Sequence[str]) -> str:
    """Numbered choices for a message: 1 “time”, 2 “speed”."""
    shown = [f"{i} {quoted(name)}" if name else str(i) for i, name in enumerate(names[:_LISTED], 1)]
    return ", ".join(shown) + (f" … {len(names)}" if len(names) > _LISTED else "")


def column_label(layout: Layout, column: int) -> str:
    text = layout.header.at(column).text
    return f"column {quoted(text) if text else column + 1}"


def column_notices(layout: Layout, pairs: list[Pair], options: ImportOptions) -> list[str]:
    """What may be wrong about the columns that were taken."""
    name, used = layout.source.name, sorted({column for pair in pairs for column in pair})
    notices = [
        f"{name}: {column_label(layout, column)} {notation.warning}."
        for column in used
        if (notation := layout.notations[column]) and notation.warning
    ]
    if options.x is None and not options.y and (warning := _choice_warning(layout, pairs[0])):
        notices.append(f"{name}: {warning}")
    return notices


def _choice_warning(layout: Layout, pair: Pair) -> str:
    """Why the first two columns of values may not be the ones that were meant."""
    count = len(layout.value_columns)
    if count > 2 and pair.x == 0 and _is_row_index(layout):
        return "x is column 1, which only counts the rows. See --x and --y."
    if count > 3 and len(layout.source) == 2 and layout.start == 0:
        return "each row was read as one point. Put x and y in columns."
    lines = range(layout.start, len(layout.source))
    if count > 2 and layout.separator == "space":
        later = (cell for line in lines[:_SAMPLE_ROWS] for cell in layout.cells(line)[1:])
        if group := next(filter(_THOUSANDS.fullmatch, later), None):
            return (
                f"spaces were taken to part the columns, but {quoted(group)} looks like the rest "
                "of a number. If so, save the table with tabs or semicolons between its cells."
            )
    for column, cell in enumerate(next(filter(None, map(layout.cells, lines)), [])[: pair.y]):
        if cell[:1].isdigit() and not layout.kind(column):
            label = column_label(layout, column)
            return f"{label} was passed over, as {quoted(cell)} is no known number or date."
    return ""


def _is_row_index(layout: Layout) -> bool:
    lines = range(layout.start, min(layout.start + 3, len(layout.source)))
    counts = [cell_at(layout.cells(line), 0) for line in lines] in (
        ["0", "1", "2"],
        ["1", "2", "3"],
    )
    return (
        counts and bool(layout.header.headings) and layout.header.at(0).text.lower() in _INDEX_NAMES
    )


def _folded(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def _find(layout: Layout, wanted: str, option: str) -> int:
    headings = [layout.header.at(i) for i in range(len(layout.notations))]
    found = pick(wanted, [(h.text, h.name, f"{h.name} ({h.unit})") for h in headings])
    found = found or pick(wanted, [(h.group, f"{h.group} {h.text}") for h in headings])
    if not found:
        problem = f"there is no column {quoted(wanted)}"
    elif len(found) > 1:
        problem = f"{len(found)} columns are named {quoted(wanted)}"
    elif not layout.kind(found[0]):
        problem = f"{column_label(layout, found[0])} holds no numbers or dates"
    else:
        return found[0]
    choices = listed([heading.text for heading in headings])
    raise NeedsOption(f"{layout.source.name}: {problem}. Give --{option} one of {choices}.", option)


def _side_by_side(layout: Layout, columns: list[int]) -> list[Pair]:
    """A further curve begins where x's name comes again, or after each empty column."""
    stems = [re.sub(r"[\d\W_]+", "", layout.header.at(i).name.lower()) for i in columns]
    starts = [0]
    if stems[0] and stems[0] != stems[1]:
        starts = [i for i, stem in enumerate(stems[:-1]) if stem == stems[0] != stems[i + 1]]
    if len(starts) == 1:
        gaps = [i for i in range(1, len(columns)) if _is_empty(layout, columns[i] - 1)]
        if (
            gaps
            and gaps[0] > 1
            and [*gaps, len(columns)] == [*range(0, len(columns) + 1, gaps[0])][1:]
        ):
            starts += gaps
    return [Pair(columns[i], columns[i + 1]) for i in starts]


def _is_empty(layout: Layout, column: int) -> bool:
    if layout.kind(column) or layout.header.at(column).text:
        return False
    return not cell_at(layout.cells(layout.start), column)
