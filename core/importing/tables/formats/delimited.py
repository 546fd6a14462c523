"""What every other format is turned into."""

from collections.abc import Iterable
from typing import NamedTuple

from ....notices import Part
from ..cells.splitting import DELIMITERS


class Delimited(NamedTuple):
    text: str
    separator: str  # a key of `SEPARATORS`, whose conventions settle a cell such as 1,234
    notices: tuple[Part, ...] = ()  # each follows the file's name


def delimited(rows: Iterable[Iterable[str]], separator: str, *notices: Part) -> Delimited:
    delimiter = DELIMITERS[separator]

    def written(cell: str) -> str:
        cell = " ".join(cell.split())
        special = delimiter in cell or '"' in cell or cell.startswith(("#", "%", "!", ";", "@"))
        return '"' + cell.replace('"', '""') + '"' if special else cell

    text = "\n".join(delimiter.join(map(written, cells)) for cells in rows)
    return Delimited(text, separator, notices)
