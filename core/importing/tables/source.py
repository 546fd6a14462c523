"""A table's text, in chunks of whole lines, so that a huge one is never split all at once."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...errors import BattenError
from ...numerals import listed
from .capacity import MAX_LINE_LENGTH, MAX_ROWS

_CHUNK = 2**16  # characters; below the longest line, so only a chunk's last can be too long
_LISTED = 8  # how many lines a message names
_OPENS_CELL = re.compile(r'(?:^|[,;\t])"[^",;\t][^"]*$')
_CLOSES_CELL = re.compile(r'(?:[^"]|"")*"(?:[,;\t]|$)')
_CELL_LINES = 20  # the most lines that one quoted cell is taken to span


class Chunk(NamedTuple):
    first: int  # the index of its first line
    start: int
    stop: int


class Source:
    """Numbered lines. Indices count from 0, and messages from 1."""

    def __init__(self, text: str, name: str, noun: str = "line") -> None:
        self.name = name
        self.noun = noun  # what a line is to the user
        self.column_noun = "row" if noun == "column" else "column"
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

    def lines(self, start: int = 0, stop: int | None = None) -> Iterator[str]:
        return map(self.line, range(len(self))[start:stop])

    def text(self, chunk: Chunk) -> str:
        return self._text[chunk.start : chunk.stop]

    def line(self, index: int) -> str:
        first, lines = self._recent
        if not first <= index < first + len(lines):
            chunk = self.chunks[bisect_right(self.chunks, index, key=lambda c: c.first) - 1]
            first, lines = self._recent = chunk.first, split_lines(self.text(chunk))
        return lines[index - first]

    def sample(self, start: int, stop: int, count: int) -> list[str]:
        """About `count` lines, taken evenly from a range."""
        chunks = [chunk for chunk in self.chunks if start <= chunk.first < stop - 3]
        if len(chunks) < count / 10:
            return [self.line(i) for i in range(start, stop, max(stop - start, 0) // count + 1)]
        texts = (self.text(chunk) for chunk in chunks[:: len(chunks) // count + 1])
        return [line for text in texts for line in text.split("\n", 3)[:-1]]

    def check_line_lengths(self) -> None:
        if self._too_long is not None:
            raise BattenError(
                f"{self.place([self._too_long])} is longer than the limit of "
                f"{MAX_LINE_LENGTH:,} characters. Put each point on a line of its own."
            )

    def place(self, indices: Sequence[int]) -> str:
        """Where some lines are, as a message begins: "fan.csv, lines 7 and 12"."""
        shown = [str(i + 1) for i in indices[:_LISTED]]
        if len(indices) > _LISTED:
            shown.append(f"{len(indices) - _LISTED:,} more")
        return f"{self.name}, {self.noun}{'s' * (len(shown) > 1)} {listed(shown)}"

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
