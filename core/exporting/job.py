"""One export: all that the writer of a format is given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from ..document.model import Document
from ..notices import Notice, Part
from ..progress import Progress, silent, stage
from .options import ExportOptions

Rasteriser = Callable[[bytes, str], bytes]
"""Draws an SVG as a ".png" or a ".pdf". It is handed in, since `core` does not load Qt."""

_BLOCK = 8192


@dataclass(frozen=True)
class Job:
    document: Document
    options: ExportOptions
    progress: Progress = silent
    convert: Rasteriser | None = None
    notices: list[Notice] = field(default_factory=list)  # added to before the first chunk, if known

    def note(self, *parts: Part) -> None:
        """Adds a notice for the user, unless the job already has it."""
        if (notice := Notice(*parts)) not in self.notices:
            self.notices.append(notice)

    def stage(self, start: float, stop: float) -> "Job":
        """The same job, reporting its progress as this stretch of the whole."""
        return replace(self, progress=stage(self.progress, start, stop))


def blocks(count: int, progress: Progress) -> Iterator[slice]:
    """So many rows, in blocks small enough to keep memory low and a cancel quick."""
    for first in range(0, count, _BLOCK):
        progress(first / count)
        yield slice(first, min(first + _BLOCK, count))


def one_line(text: str, limit: int = 120) -> str:
    """A user's name for something, without the line ends and control codes that break a file."""
    shown = "".join(c if c.isprintable() else " " for c in text[:limit])
    return shown + ("…" if len(text) > limit else "")
