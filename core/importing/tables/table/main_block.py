"""Which rows and columns of a file's first lines are its table, and which only lie around it."""

from collections import Counter
from itertools import groupby, islice

from ..cells.contents import cell_type, is_value, is_word, value_columns
from ..cells.names import name_stem
from ..cells.splitting import Rows, cell_at
from .headers import has_numbers_as_names
from .separators import is_data

Run = list[int]


def find_runs(rows: Rows, separator: str) -> tuple[list[Run], int]:
    """The stretches of data rows that no text interrupts, and the values that make a row data.

    That is two, unless the file has only one column of values, and perhaps settings above it.
    """
    runs = _runs(rows, [is_data(cells, separator) for cells in rows])
    lone = [any(cells) and not any(cells[:-1]) and cell_type(cells[-1]) != "text" for cells in rows]
    if runs:
        column = max(_runs(rows, lone), key=len, default=[0])
        above = max(runs, key=len)
        goes_on = is_value(rows[above[0]][0]) and not any(
            cell_type(cells[0]) == "text" for cells in rows[above[-1] : column[0]] if cells
        )
        if len(column) <= max(2, len(above)) or column[0] < above[0] or goes_on * len(above) > 1:
            return runs, 2
    runs = _runs(rows, [is_data(cells, separator, 1) for cells in rows])
    return (runs, 1) if any(len(run) > 1 for run in runs) else ([], 2)


def full_columns(rows: Rows) -> list[int]:
    """The columns of values that run the length of the table, and are no list of settings."""
    counts = Counter(column for cells in rows for column in value_columns(cells))
    columns = sorted(counts)
    others = [
        c for c in columns if c == 0 or c - 1 in counts or not _holds_settings(rows, c, counts)
    ]
    columns = others if len(others) > 1 else columns
    second_most = sorted(counts[c] for c in columns)[-2:][0]
    return [c for c in columns if 2 * counts[c] >= second_most]


def first_row(rows: Rows, runs: list[Run]) -> int:
    """The first row of the table, past any numbers in the preamble, which have another shape."""
    main = max(reversed(runs), key=len)
    x = full_columns([rows[i] for i in main])[0]
    widths = Counter(len(rows[i]) for i in main)
    usual_width = widths.most_common(1)[0][0]
    whole = next(i for i in main if len(rows[i]) == usual_width)
    if main[0] < whole < main[-1] and is_word(cell_at(rows[whole], x)):
        return main[main.index(whole) + 1]  # it names the columns by numbers, below a preamble
    labelled = any(any(rows[i][:x]) for i in main)
    x_name = _name_above(rows, main[0], x)

    def is_part(run: Run) -> bool:
        """A much shorter table under other names is not, nor is a lone row such as a count."""
        if len(run) == 1 < len(main) and _is_above_names(rows, run[0]):
            return False
        return 2 * len(run) > len(main) or x_name in ("", _name_above(rows, run[0], x))

    def belongs(run: Run, i: int) -> bool:
        fits = len(rows[i]) in widths or len(run) >= min(5, max(3, len(main)))
        numbered = rows[i][x : x + 2] == ["(1)", "(2)"]  # a header, not two negative numbers
        if has_numbers_as_names(rows[i]) and not any(
            has_numbers_as_names(rows[k]) for k in main[-3:] if k != i
        ):
            return len(main) < 3
        is_short = 2 * len(rows[i]) < usual_width and any(map(is_word, rows[i][x:]))
        is_setting = (
            is_short or usual_width == 1 < len(rows[i]) or (not labelled and any(rows[i][:x]))
        )
        return fits and is_value(cell_at(rows[i], x)) and not (numbered or is_setting)

    return next((i for run in filter(is_part, runs) for i in run if belongs(run, i)), main[0])


def start_without_header(rows: Rows, first: int, width: int) -> int:
    """Rows that lack a value may come before the first whole one."""
    while first and 0 < len(above := rows[first - 1]) <= width:
        if not (is_value(above[0]) or (len(above) == width and cell_type(above[0]) == "nothing")):
            malformed = len(above) == width and any(map(is_value, above))
            if not (malformed and any(c.isdigit() for c in above[0])):
                break
        first -= 1
    return first


def _runs(rows: Rows, is_row: list[bool]) -> list[Run]:
    filled = (i for i, cells in enumerate(rows) if cells)
    return [list(indices) for data, indices in groupby(filled, key=is_row.__getitem__) if data]


def _holds_settings(rows: Rows, column: int, counts: Counter[int]) -> bool:
    """Whether each cell has a label on its left, and the two stand apart from the other columns."""
    labels = [cell_at(cells, column - 1) for cells in rows]
    values = [cell_at(cells, column) for cells in rows]
    pairs = [label for label, value in zip(labels, values, strict=True) if value]
    if not all(pairs) or len(set(pairs)) < len(pairs):
        return False
    is_parted = column + 1 not in counts and not any(cell_at(cells, column + 1) for cells in rows)
    return is_parted or not all(labels)


def _name_above(rows: Rows, index: int, column: int) -> str:
    """The first word over a column, in the nearest row that names several."""
    for cells in reversed(rows[max(0, index - 3) : index]):
        if len(cells) > 1 and is_word(name := cell_at(cells, column)):
            return name_stem(name)
    return ""


def _is_above_names(rows: Rows, index: int) -> bool:
    following = next(filter(None, islice(rows, index + 1, None)), [])
    return len(following) > 1 and all(map(is_word, following))
