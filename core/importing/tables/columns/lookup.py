"""A column as a user or a message names it."""

from ....errors import quoted
from ....notices import Notice, Option
from ....numerals import listed
from ..cells.contents import counts_up
from ..cells.splitting import cell_at
from ..choosing import numbered, pick
from ..options import NeedsOption
from ..table.layout import Layout


def column_label(layout: Layout, *columns: int) -> str:
    """Some columns as a message names them: column “time”, or columns 2 and 3."""
    names = [quoted(t) if (t := layout.header.at(c).text) else str(c + 1) for c in columns]
    shown = names if len(names) < 7 else [*names[:5], f"{len(names) - 5} more"]
    return f"{layout.source.column_noun}{'s' * (len(names) > 1)} {listed(shown)}"


def numbers_rows(layout: Layout, column: int) -> bool:
    """Whether a column begins with whole numbers that go up by 1."""
    rows = filter(None, map(layout.cells, range(layout.first, layout.stop)[:20]))
    return counts_up(cell_at(cells, column) for cells in rows)


def find_column(layout: Layout, wanted: str, option: str) -> int:
    headings = [layout.header.at(i) for i in range(len(layout.notations))]
    found = pick(wanted, [(h.text, h.name, f"{h.name} ({h.unit})") for h in headings])
    found = found or pick(wanted, [(h.group, f"{h.group} {h.text}") for h in headings])
    found = found or pick(wanted, [(h.unit,) for h in headings])
    if not found:
        problem = f"there is no column {quoted(wanted)}"
    elif len(found) > 1:
        problem = f"{len(found)} columns are named {quoted(wanted)}"
    elif option != "group" and not layout.kind(found[0]):
        problem = f"{column_label(layout, found[0])} holds no numbers or dates"
    else:
        return found[0]
    choices = numbered([heading.text for heading in headings])
    advice = Notice("Give ", Option(option), f" one of {choices}.")
    raise NeedsOption(f"{layout.source.name}: {problem}. ", advice, option=option)
