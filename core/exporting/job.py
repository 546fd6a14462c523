"""One export: all that the writer of a format is given."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from ..document.model import Document
from ..errors import BattenError, placed, quoted
from ..notices import Notice, Part, joined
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

    def each_curve(self) -> list[tuple[str, "Job"]]:
        """Each visible curve's name, and a job for its share of the work in which it is active."""
        curves = self.document.curves
        shown = [i for i, curve in enumerate(curves) if curve.visible and curve.nodes]
        if not shown:
            raise BattenError("There is no curve to export. Make one visible.")
        jobs = []
        for done, i in enumerate(shown):
            document = replace(self.document, active=i)
            if not document.curve.solvable:
                with placed(quoted(document.curve.name)):
                    document.solve()  # which says how many nodes it needs
            share = self.stage(done / len(shown), (done + 1) / len(shown))
            jobs.append(
                (one_line(curves[i].name).strip() or "Curve", replace(share, document=document))
            )
        return jobs

    @contextmanager
    def about(self, one: "Job") -> Iterator["Job"]:
        """The job for one of `each_curve`, whose notices and errors then begin with its name."""
        if not self.options.all_curves:
            yield one
            return
        name = quoted(one.document.curve.name)
        own = replace(one, options=replace(self.options, all_curves=False), notices=[])
        with placed(name):
            yield own
        if own.notices:
            self.notices.append(joined(" ", f"{name}:", *own.notices))


def distinct(
    names: Iterable[str], numbered: str = "{} ({})", taken: Iterable[str] = ()
) -> list[str]:
    """The names, each with a number if one before it is the same but for capitals."""
    found, seen = [], {name.casefold() for name in taken}
    for stem in names:
        name, copy = stem, 1
        while name.casefold() in seen:
            copy += 1
            name = numbered.format(stem, copy)
        seen.add(name.casefold())
        found.append(name)
    return found


def blocks(count: int, progress: Progress) -> Iterator[slice]:
    """So many rows, in blocks small enough to keep memory low and a cancel quick."""
    for first in range(0, count, _BLOCK):
        progress(first / count)
        yield slice(first, min(first + _BLOCK, count))


def one_line(text: str, limit: int = 120) -> str:
    """A user's name for something, without the line ends and control codes that break a file."""
    shown = "".join(c if c.isprintable() else " " for c in text[:limit])
    return shown + ("…" if len(text) > limit else "")
