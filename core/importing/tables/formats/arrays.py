"""The tables in nested lists: rows of numbers, records with names, or arrays side by side."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest

from ....errors import quoted
from ....notices import Notice, Part
from ..capacity import MAX_COLUMNS, MAX_CONVERTED_LENGTH
from ..cells.contents import is_value
from ..cells.names import is_x_name
from ..cells.splitting import Rows
from ..options import START_AND_STEP
from .brackets import LiteralItem
from .ranges import spelt_out

# What may stand before the bracket of an array, or of a point. Any other call computes its result.
_ARRAY = re.compile(r"(?:c|\w*[oO]f|[\w.]*(?:asList|\.of)|LINESTRING)?\(|.*[\[{]")
_POINT = re.compile(r"(?:[\w.]*\.)?(?:[A-Z]\w*|vec\w*|\w*(?:[pP]oint|pair|tuple|To))?\(")
_NOT_RUN = Notice(
    " is not a plain list of numbers, and Batten runs no code. Give x with ", START_AND_STEP, "."
)

Column = tuple[str, list[str]]  # with its name


@dataclass
class ArrayTable:
    title: str
    names: list[str]
    rows: Rows
    notices: list[Part]

    @cached_property
    def width(self) -> int:
        return max(sum(map(is_value, cells[:MAX_COLUMNS])) for cells in self.rows[:5])

    @property
    def size(self) -> float:
        """How many points it could give. A lone column counts for less."""
        return len(self.rows) * (1 if self.width > 1 else self.width / 4) * (len(self.rows) > 1)

    def is_like(self, other: "ArrayTable") -> bool:
        comparable = bool(self.names) or len(self.rows) > 2 or self.size == other.size
        return (self.names, self.width) == (other.names, other.width) and comparable


def find_tables(
    parent: LiteralItem, title: str = "", computed: bool = False
) -> Iterator[ArrayTable]:
    """Every reading of a list, and of the lists in it, as a table."""
    items, computed = parent.items or [], computed or parent.computed
    cells = [item for item in items if item.items is None]
    lists = [item for item in items if item.items]
    title = next((c.text for c in cells if c.key in ("name", "label")), parent.key or title)

    def table(parts: list[LiteralItem], rows: Rows, names: list[str] | None = None) -> ArrayTable:
        altered = [item.key or title or rows[0][0] for item in parts if computed or item.computed]
        notices: list[Part] = [
            f"{quoted(name)} was read without the arithmetic on it." for name in altered[:1]
        ]
        if any(cell.text in ("...", "…") for cell in cells):
            notices.append("the list is cut short with “...”, so points are missing.")
        if not names and len(rows) == 2 and len(rows[0]) > 2:  # all the x, and then all the y
            rows = _turned(rows)
        return ArrayTable(title or next(iter(names or ()), ""), names or [], rows, notices)

    pairs = [[cell.key, cell.text] for cell in cells if is_value(cell.key)]
    if len({key for key, _ in pairs}) == sum(bool(is_value(c.key) or not c.key) for c in cells) > 1:
        yield table([parent], pairs)
    records = _alike([item for item in lists if _is_record(item)])
    for group in (records, _unbracketed_records(cells)):
        if len(group) > 1:
            yield table(group, *_from_records(group))

    flat = [item for item in lists if _is_flat(item)]
    lengths = Counter(len(item.items or ()) for item in flat)
    points, arrays = [], []
    for item in flat:
        count, is_array = len(item.items or ()), _ARRAY.fullmatch(item.text)
        rows = _matrix(item.items or [], lengths[count] == 1) if is_array and count > 3 else []
        if rows:
            yield from find_tables(
                LiteralItem("", rows, item.key, "", item.computed), title, computed
            )
        elif _is_point(item, siblings=lengths[count]) and len(flat) > 1:
            points.append(item)
        elif is_array and count > 1:
            arrays.append(item)
    if points:
        yield table(points, list(map(_texts, points)))
    if arrays := arrays[: MAX_COLUMNS + 1]:
        columns = [(item.key or title, _texts(item)) for item in arrays]
        taken = set(map(id, arrays))
        others = [item for item in items if item.key and id(item) not in taken]
        x, notices = _missing_x(columns, others[:MAX_COLUMNS])
        names, texts = map(list, zip(*x, *columns, strict=True))
        found = table(arrays, _turned(texts), names if any(names) else None)
        found.notices += notices
        yield found

    done = {id(item) for item in flat + (records if len(records) > 1 else [])}
    for item in lists:
        if id(item) not in done:
            yield from find_tables(item, title, computed)


def _missing_x(columns: list[Column], others: list[LiteralItem]) -> tuple[list[Column], list[Part]]:
    """Where no array is x: a range of the same length, or a notice of the formula that it is."""
    if any(is_x_name(name) for name, _ in columns):
        return [], []
    for item in others:
        written = item.text + ",".join(_texts(item)) if item.items else item.text
        may_be_x = is_x_name(item.key) or len(columns) == 1
        if may_be_x and (x := spelt_out(written, len(columns[0][1]))):
            return [(item.key, x)], []
    formulas = [item.key for item in others if is_x_name(item.key)]
    return [], [Notice(quoted(key), _NOT_RUN) for key in formulas[:1]]


def _texts(item: LiteralItem) -> list[str]:
    return [cell.text for cell in item.items or ()]


def _turned(rows: Rows) -> Rows:
    """Short rows are padded, unless beside a very long one that would take much memory."""
    longest = max(map(len, rows))
    if len(rows) * longest > MAX_CONVERTED_LENGTH:
        rows = [cells for cells in rows if 2 * len(cells) > longest]
    return [list(cells) for cells in zip_longest(*rows, fillvalue="")]


def _alike(records: list[LiteralItem]) -> list[LiteralItem]:
    """Those that have the commonest field."""
    keys = [{field.key: 1 for field in item.items or ()} for item in records]
    common = Counter(key for names in keys for key in names).most_common(1)
    return [item for item, names in zip(records, keys, strict=True) if common[0][0] in names]


def _is_flat(item: LiteralItem) -> bool:
    return all(cell.items is None and not cell.key for cell in item.items or ())


def _is_point(item: LiteralItem, siblings: int) -> bool:
    """Whether a list is a row. One with a name is a column, but for the likes of A = (1, 2)."""
    if not item.key:
        return bool(_ARRAY.fullmatch(item.text) or _POINT.fullmatch(item.text))
    if len(item.items or ()) > 3 or is_x_name(item.key) or item.key.lower() == "y":
        return False
    return bool(_POINT.fullmatch(item.text) or (siblings > 3 and _ARRAY.fullmatch(item.text)))


def _is_record(item: LiteralItem) -> bool:
    """Whether a list has named fields, of which at most one is an array, and that a point."""
    fields = item.items or []
    arrays = [field for field in fields if field.items and not any(i.key for i in field.items)]
    if len(arrays) > 1 or any(len(a.items or ()) > 3 or not _is_flat(a) for a in arrays):
        return False
    if any(len(i.items or ()) > 3 for field in fields for i in field.items or ()):
        return False
    return sum(bool(field.key) for field in fields) > 1


def _unbracketed_records(cells: list[LiteralItem]) -> list[LiteralItem]:
    """As in `x=0 y=1` on each line, where a record begins when the first name comes again."""
    keys = Counter(cell.key for cell in cells if cell.key)
    first = next((key for key, count in keys.items() if count > 1), None)
    starts = [i for i, cell in enumerate(cells) if cell.key == first]
    records = (LiteralItem(items=cells[a:b]) for a, b in pairwise([*starts, len(cells)]))
    return [record for record in records if _is_record(record)]


def _from_records(records: list[LiteralItem]) -> tuple[Rows, list[str]]:
    def fields(item: LiteralItem, name: str) -> Iterator[tuple[str, str]]:
        if item.items is None:
            yield name, item.text
        for i, field in enumerate(item.items or (), 1):
            yield from fields(field, f"{name} {field.key or i}".strip())

    rows = [({"": item.key} if item.key else {}) | dict(fields(item, "")) for item in records]
    names = list(dict.fromkeys(name for row in rows[:1000] for name in row))
    names = names[: MAX_CONVERTED_LENGTH // len(rows)]
    table = [names, *([row.get(name, "") for name in names] for row in rows)]
    if not names[0] and all(map(is_value, names[1:])):  # each record is a column, with an index
        table = _turned(table)
    return table[1:], table[0]


def _split(cells: list[LiteralItem], begins_row: Callable[[str], bool]) -> list[list[LiteralItem]]:
    rows: list[list[LiteralItem]] = []
    for cell in cells:
        if not rows or begins_row(cell.after):
            rows.append([])
        rows[-1].append(cell)
    return rows


def _matrix(cells: list[LiteralItem], alone: bool) -> list[LiteralItem]:
    """The rows within one pair of brackets, parted by semicolons, by commas or by line ends."""
    marks = {cell.after for cell in cells[1:]}
    if any(";" in after for after in marks):
        rows = _split(cells, lambda after: ";" in after or after.startswith("\n"))
    elif "" in marks and any("," in after for after in marks):
        rows = _split(cells, bool)
    else:
        rows = _split(cells, lambda after: "\n" in after)
        wrapped = any(after.startswith(",\n") for after in marks)  # or is it one long array?
        short, even = len(rows[0]) < 4 and len(rows) > 2, len({len(row) for row in rows}) == 1
        if not (short and even and alone if wrapped else short or even):
            return []
    is_matrix = len(rows) > 1 and 2 * sum(len(row) > 1 for row in rows) > len(rows)
    return (
        [LiteralItem("[", [LiteralItem(cell.text) for cell in row]) for row in rows]
        if is_matrix
        else []
    )
