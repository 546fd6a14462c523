"""A table's columns: how a user names one, and where further curves begin among them."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import quoted
from .cells import cell_at, counts_up
from .layout import Layout
from .options import NeedsOption

BUILT = -1  # stands for the column of an x that is not in one
_INDEX_NAME = re.compile(r"|i|#|id|idx|index|n[or]\.?|node|point|row(?:names)?|obs|unnamed: 0")
_LISTED = 12


class Pair(NamedTuple):
    """The columns of one curve."""

    x: int
    y: int
    sigma: int | None = None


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


def column_label(layout: Layout, *columns: int) -> str:
    """Some columns as a message names them: column “time”, or columns 2 and 3."""
    names = [quoted(t) if (t := layout.header.at(c).text) else str(c + 1) for c in columns]
    *most, last = names if len(names) < 7 else [*names[:5], f"{len(names) - 5} more"]
    noun = layout.source.column_noun
    return f"{noun}s {', '.join(most)} and {last}" if most else f"{noun} {last}"


def is_index_name(name: str) -> bool:
    return _INDEX_NAME.fullmatch(name.lower()) is not None


def counts_rows(layout: Layout, column: int) -> bool:
    rows = filter(None, map(layout.cells, range(layout.first, layout.stop)[:20]))
    return counts_up(cell_at(cells, column) for cells in rows)


def _folded(name: str) -> str:
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def find_column(layout: Layout, wanted: str, option: str) -> int:
    headings = [layout.header.at(i) for i in range(len(layout.notations))]
    found = pick(wanted, [(h.text, h.name, f"{h.name} ({h.unit})") for h in headings])
    found = found or pick(wanted, [(h.group, f"{h.group} {h.text}") for h in headings])
    if not found:
        problem = f"there is no column {quoted(wanted)}"
    elif len(found) > 1:
        problem = f"{len(found)} columns are named {quoted(wanted)}"
    elif option != "group" and not layout.kind(found[0]):
        problem = f"{column_label(layout, found[0])} holds no numbers or dates"
    else:
        return found[0]
    choices = listed([heading.text for heading in headings])
    raise NeedsOption(f"{layout.source.name}: {problem}. Give --{option} one of {choices}.", option)


def side_by_side(layout: Layout, columns: list[int]) -> list[Pair]:
    """A further curve begins where x's name comes again, or after each empty column."""
    if len(columns) < 4:
        return []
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
    return not cell_at(layout.sample[0], column)
