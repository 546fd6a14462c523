"""Where the table lies in a file, and what its columns hold."""

from dataclasses import dataclass, field
from functools import cached_property

from ....arrays import Floats, Indices
from ..cells.notation import CellFormat
from ..cells.splitting import Rows, cell_at
from .headers import Header
from .source import Source


@dataclass(frozen=True)
class Layout:
    source: Source
    start: int  # the first line below the header
    stop: int
    first: int  # the first line with values
    offset: int  # the rows between the header and the first that the user picked
    width: int  # the cells in a whole row
    header: Header
    notations: tuple[CellFormat | None, ...]  # None for a column without values
    sample: Rows  # some of the rows with values, in their order
    lines: Indices  # where those are
    head: int  # how many of them come from the top of the table, which is taken whole
    full: tuple[int, ...]  # the columns that run the length of the table
    outside: tuple[int, ...]  # lines of numbers above the table
    _sampled: dict[int, Floats] = field(default_factory=dict)

    @property
    def separator(self) -> str:
        return self.source.separator

    def cells(self, line: int) -> list[str]:
        return self.source.cells(line)

    def kind(self, column: int) -> str:
        notation = self.notations[column] if 0 <= column < len(self.notations) else None
        return notation.kind if notation else ""

    def has_time(self, column: int) -> bool:
        """Whether this is a column of dates whose times are in the next."""
        return self.kind(column) == "date" and self.kind(column + 1) == "clock"

    def sampled(self, column: int) -> Floats:
        """A column's values in the sample, with NaN where there is none."""
        if column not in self._sampled:
            notation = self.notations[column]
            assert notation
            values = notation.estimates(cell_at(cells, column) for cells in self.sample)
            self._sampled[column] = (
                values + self.sampled(column + 1) if self.has_time(column) else values
            )
        return self._sampled[column]

    def name(self, column: int) -> str:
        """Without its unit, and in lower case."""
        return self.header.at(column).name.lower()

    @cached_property
    def value_columns(self) -> list[int]:
        return [i for i in range(len(self.notations)) if self.kind(i) and not self.has_time(i - 1)]

    @cached_property
    def full_columns(self) -> list[int]:
        as_text = [i for i, n in enumerate(self.notations) if n and n.is_text]
        return [i for i in self.value_columns if i in self.full or i in as_text]
