"""The best few ways to read a table, each read in full, for the user to choose among."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ...document.curve import KINDS
from ...document.model import Document
from ...errors import BattenError
from ...notices import ON, Notice, Option
from ...progress import Progress, stage
from .importer import PASTED, import_reading, open_source
from .options import DATE_ORDERS, ImportOptions, NeedsOption, keeping_repeats
from .ranking.readings import TableReading, in_words, rank

_PLAUSIBLE = 2.5  # a reading this far below the best comes after the best's own variants
_FAR_FETCHED = 10.0  # one this far below is listed only for want of others
_VARIANTS = {  # what a notice may propose, in words
    **{Option("kind", key): f"as {title.lower()}" for key, title in KINDS.items()},
    **{Option("dates", key): f"with dates as {way.lower()}" for key, way in DATE_ORDERS.items()},
    **{Option("decimal", mark): f"with a decimal {mark}" for mark in ("point", "comma")},
    Option("replicates", ON): "pooled with its repeats",
}


class Way(NamedTuple):
    words: list[str]  # the name of y, that of x, and whatever else tells it from other ways
    options: ImportOptions
    document: Document  # in which a repeated x has kept all its points, as data
    notices: Notice

    @property
    def about(self) -> str:
        return in_words(self.words)


class Survey(NamedTuple):
    ways: list[Way]  # best first
    sure: bool


def survey(source: Path | str, options: ImportOptions, count: int, progress: Progress) -> Survey:
    """Up to `count` ways to read a file or pasted text. If there is none, raises the reason."""
    ranking = rank(open_source(source, options, stage(progress, 0, 0.2)), options)
    stem, readings = source.stem if isinstance(source, Path) else PASTED, ranking.readings
    ways: list[Way] = []
    faults: list[BattenError] = []

    def read(reading: TableReading, *settled: Option) -> Iterator[Way]:
        """The reading, or one for each answer to the question that it raises."""
        asked = reading.options
        for option in settled:
            asked = asked.with_option(option)
        done = stage(progress, *(0.2 + 0.8 * min(len(ways) + k, count) / count for k in (0, 1)))
        try:
            exact = (
                rank([reading.table._replace(pins={})], asked).readings[0] if settled else reading
            )
            work = partial(import_reading, exact, stem=stem, progress=done)
            document, notices = keeping_repeats(work, asked)
        except BattenError as fault:
            faults.append(fault)
            is_question = isinstance(fault, NeedsOption) and not settled
            for answer in _variants(fault.notice) if is_question else ():
                yield from read(reading, answer)
        else:
            words = [*reading.words, *(_VARIANTS[option] for option in settled)]
            yield Way(words, asked, document, Notice(*notices))

    def every_way() -> Iterator[Way]:
        plausible = [r for r in readings[:3] if r.score > readings[0].score - _PLAUSIBLE]
        for reading in plausible:
            yield from read(reading)
        for option in _variants(ways[0].notices) if ways and not faults else ():
            yield from read(readings[0], option)
        for reading in [r for r in readings if r not in plausible][: 2 * count]:
            if len(ways) < 3 or reading.score > readings[0].score - _FAR_FETCHED:
                yield from read(reading)

    for way in islice(every_way(), count):
        ways.append(way)  # one at a time, as those that follow depend on it
    if not ways:
        raise faults[0]
    return Survey(ways, ranking.verdict.sure and ways[0].options == readings[0].options)


def command_options(way: Way) -> ImportOptions:
    """A way's options for a command, which takes the mean where the editor keeps every point."""
    repeats = any(c.is_graph and len(c.fit.data or ()) > len(c.nodes) for c in way.document.curves)
    needs_mean = repeats and not (way.options.replicates or way.options.repeats)
    return replace(way.options, repeats="mean") if needs_mean else way.options


def _variants(notice: Notice) -> list[Option]:
    return [option for option in dict.fromkeys(notice.options) if option in _VARIANTS]
