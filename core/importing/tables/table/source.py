"""The numbered rows of cells that every format gives: split from text, or typed already."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from copy import copy
from typing import NamedTuple

from ....errors import BattenError
from ....numerals import listed, shortest
from ..capacity import MAX_LINE_LENGTH, MAX_ROWS
from ..cells.contents import Typed
from ..cells.splitting import DELIMITERS, comment, split_cells, tidied

Value = str | float | tuple[str, float, str]  # the last is a date or a time, as `Typed` takes it

_CHUNK = 2**16  # characters; below the longest line, so only a chunk's last can be too long
_LISTED = 8  # how many lines a message names
_OPENS_CELL = re.compile(r'(?:^|[,;\t])"[^",;\t][^"]*$')
_CLOSES_CELL = re.compile(r'(?:[^"]|"")*"(?:[,;\t]|$)')
_CELL_LINES = 20  # the most lines that one quoted cell is taken to span


class Chunk(NamedTuple):
    first: int  # the index of its first line
    start: int
    stop: int


class Source(ABC):
    """Numbered rows. Indices count from 0, and messages from 1."""

    size = 0  # characters of text
    hidden: frozenset[int] = frozenset()  # the columns that a spreadsheet does not show

    def __init__(self, name: str, noun: str, separator: str) -> None:
        self.name = name
        self.noun = noun  # what a row is to the user
        self.column_noun = "row" if noun == "column" else "column"
        self.separator = separator  # its conventions also settle a cell such as 1,234

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def line(self, index: int) -> str:
        """A row as text, with the separator between its cells."""

    @abstractmethod
    def cells(self, index: int) -> list[str]:
        """A row's cells, without empty ones at the end. A comment has none."""

    def lines(self, start: int = 0, stop: int | None = None) -> Iterator[str]:
        return map(self.line, range(len(self))[start:stop])

    def sample(self, start: int, stop: int, count: int) -> dict[int, list[str]]:
        """The cells of about `count` rows, taken evenly from a range."""
        return {i: self.cells(i) for i in range(start, stop, max(stop - start, 0) // count + 1)}

    def place(self, indices: Sequence[int]) -> str:
        """Where some rows are, as a message begins: "fan.csv, lines 7 and 12"."""
        shown = [str(i + 1) for i in indices[:_LISTED]]
        if len(indices) > _LISTED:
            shown.append(f"{len(indices) - _LISTED:,} more")
        return f"{self.name}, {self.noun}{'s' * (len(shown) > 1)} {listed(shown)}"


class CellSource(Source):
    """Rows that are cells already: a sheet, a table in code or markup, or a turned table."""

    def __init__(
        self, rows: Sequence[Sequence[Value]], name: str, separator: str, noun: str = "row"
    ) -> None:
        super().__init__(name, noun, separator)
        self.rows = rows
        self.has_comments = False  # a first cell such as "# note" makes its row one

    def __len__(self) -> int:
        return len(self.rows)

    def line(self, index: int) -> str:
        mark = DELIMITERS[self.separator]
        special = () if self.has_comments else ("#", "%", "!", ";", "@")
        return mark.join(
            '"' + c.replace('"', '""') + '"'
            if mark in c or '"' in c or c.startswith(special)
            else c
            for c in map(_cell, self.rows[index])
        )

    def cells(self, index: int) -> list[str]:
        cells = list(map(_cell, self.rows[index]))
        if self.has_comments and cells and comment(cells[0] + "\t", "tab") is not None:
            return []
        return tidied(cells, any(type(cell) is str for cell in cells))


def _cell(value: Value) -> str:
    if isinstance(value, str):
        return value if isinstance(value, Typed) else " ".join(value.split())
    return Typed(*value) if isinstance(value, tuple) else Typed("number", value, shortest(value))


class TextSource(Source):
    """Text in chunks of whole lines, so that a huge table is never split all at once."""

    def __init__(self, text: str, name: str) -> None:
        super().__init__(name, "line", "comma")
        self.size = len(text)
        self.chunks: list[Chunk] = []
        self._text = text
        self._count = 0
        self._too_long: int | None = None
        self._recent: tuple[int, list[str]] = (0, [])
        start, end = 0, len(text) - text.endswith("\n")
        while start < end:
            stop = text.find("\n", start + _CHUNK, end)
            stop = end if stop < 0 else stop
            self._add_chunk(start, stop)
            start = stop + 1

    def __len__(self) -> int:
        return self._count

    def split_by(self, separator: str) -> "TextSource":
        other = copy(self)
        other.separator = separator
        return other

    def cells(self, index: int) -> list[str]:
        return split_cells(self.line(index), self.separator)

    def text(self, chunk: Chunk) -> str:
        return self._text[chunk.start : chunk.stop]

    def line(self, index: int) -> str:
        first, lines = self._recent
        if not first <= index < first + len(lines):
            chunk = self.chunks[bisect_right(self.chunks, index, key=lambda c: c.first) - 1]
            first, lines = self._recent = chunk.first, split_lines(self.text(chunk))
        return lines[index - first]

    def sample(self, start: int, stop: int, count: int) -> dict[int, list[str]]:
        lines = self.sample_lines(start, stop, count)
        return {i: split_cells(line, self.separator) for i, line in lines.items()}

    def sample_lines(self, start: int, stop: int, count: int) -> dict[int, str]:
        chunks = [chunk for chunk in self.chunks if start <= chunk.first < stop - 3]
        if len(chunks) < count / 10:
            return {i: self.line(i) for i in range(start, stop, max(stop - start, 0) // count + 1)}
        return {
            i: line
            for chunk in chunks[:: len(chunks) // count + 1]
            for i, line in enumerate(self.text(chunk).split("\n", 3)[:-1], chunk.first)
        }

    def check_line_lengths(self) -> None:
        if self._too_long is not None:
            raise BattenError(
                f"{self.place([self._too_long])} is longer than the limit of "
                f"{MAX_LINE_LENGTH:,} characters. Put each point on a line of its own."
            )

    def _add_chunk(self, start: int, stop: int) -> None:
        self.chunks.append(Chunk(self._count, start, stop))
        self._count += self._text.count("\n", start, stop) + 1
        if self._count > MAX_ROWS:
            raise too_many_rows(self.name)
        last_length = stop - max(start, self._text.rfind("\n", start, stop) + 1)
        if last_length > MAX_LINE_LENGTH and self._too_long is None:
            self._too_long = self._count - 1


def too_many_rows(name: str) -> BattenError:
    return BattenError(f"{name} has more than the limit of {MAX_ROWS:,} rows. Split or thin it.")


def split_lines(text: str) -> list[str]:
    """The lines of a chunk. A quoted cell of several lines moves up, and leaves blank ones."""
    lines = text.split("\n")
    if '"' in text:
        for i, line in enumerate(lines):
            if line.count('"') % 2 and _OPENS_CELL.search(line):
                _join_cell(lines, i)
    return lines


def _join_cell(lines: list[str], first: int) -> None:
    for last in range(first + 1, min(first + _CELL_LINES, len(lines))):
        if lines[last].count('"') % 2 or _OPENS_CELL.search(lines[last]):
            if not _CLOSES_CELL.match(lines[last]):
                return
            if not _OPENS_CELL.search(lines[last]):
                joined = " ".join(lines[first : last + 1])
                lines[first : last + 1] = [joined] + [""] * (last - first)
                return
