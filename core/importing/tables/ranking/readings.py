"""Every way to read a file as curves, best first, and whether the best is beyond doubt."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ....errors import BattenError, quoted
from ....notices import Notice, joined
from ....numerals import shortest
from ..cells.contents import is_word
from ..cells.splitting import cell_at
from ..columns.date_parts import CalendarX
from ..columns.replicates import shared_name
from ..columns.roles import Roles
from ..opening import OpenedTable
from ..options import NO_GROUP, ImportOptions, Verdict
from ..table.finding import check_commas, find_layout, other_blocks
from ..table.layout import Layout
from .candidates import Candidates
from .signs import FLAWS, Abscissa, Signs, score

SURE = 0.85  # the share of the odds that the best reading needs, with those that agree with it
_MOST_FLAWS = 0.9
_VARIED = 12  # readings, each of which lowers those that are like it by one of these:
_SAME_CURVE, _SAME_X = 3.0, 0.7
_KEPT = 60  # readings
_MANY_ROWS = 30


@dataclass(frozen=True, eq=False)
class TableReading:
    """One way to read a file: a table, and its columns for x, y and the curves' names."""

    table: OpenedTable
    candidates: Candidates
    x: Abscissa
    y: int  # its place among the candidates' columns
    signs: Signs  # of every y for this x
    score: float

    @property
    def layout(self) -> Layout:
        return self.candidates.layout

    @cached_property
    def roles(self) -> Roles:
        return self.candidates.roles(self.x, self.y)

    @property
    def is_plain(self) -> bool:
        """Whether x and y, as far as the user has not named them, are simply the first columns."""
        given, (x, y, sigma), built = self.candidates, self.roles.pairs[0], self.roles.built
        taken = (given.x, *given.ys, sigma, *self.roles.groups, *(built.columns if built else ()))
        chosen = [x] * (given.x is None and not built and x not in given.ys) + [y] * (not given.ys)
        return [c for c in self.layout.value_columns if c not in taken][: len(chosen)] == chosen

    @property
    def options(self) -> ImportOptions:
        """The options that were given, and those that ask for this reading and no other."""
        given, table, (pairs, groups, built) = self.candidates.options, self.table, self.roles
        pins: dict[str, Any] = {**table.pins, "x": given.x or str(pairs[0].x + 1)}
        pins["y"] = given.y or tuple(str(p.y + 1) for p in pairs if p.x == pairs[0].x)
        if pairs[-1].x != pairs[0].x:  # curves side by side are read unless columns are named
            pins |= {"x": None, "y": ()}
        if len(table.sheets) > 1:
            pins["sheet"] = given.sheet or str(table.sheet + 1)
        if isinstance(built, CalendarX):
            pins["x"] = built.name
        elif built:
            start = float(built.start + built.offset * built.step)
            pins |= {"x": None, "x_start": start or None, "x_step": float(built.step)}
        if not given.group and (groups or self.x.values.tobytes() in self.candidates.grouped):
            pins["group"] = tuple(str(column + 1) for column in groups) or (NO_GROUP,)
        return replace(given, **pins)

    @property
    def about(self) -> str:
        """The reading in words, such as "Power (kW) against Speed (rpm)"."""
        return in_words(self.words)

    @property
    def words(self) -> list[str]:
        """The name of y, that of x, and whatever else tells the reading from others."""
        (x, y, _), built, table = self.roles.pairs[0], self.roles.built, self.table
        across = self.name(x)
        if isinstance(built, CalendarX):
            across = f"the date in {', '.join(map(self.name, built.columns))}"
        elif built:
            step = f"steps of {shortest(float(built.step))} {built.axis.unit}".strip()
            across = step if built.stated or built.step != 1 else "the row's number"
        parts = [self.name(y), across]
        if self.roles.groups:
            parts.append(f"a curve for each {' and '.join(map(self.name, self.roles.groups))}")
        if len(table.sheets) > 1:
            parts.append(f"on sheet {table.sheets[table.sheet]}")
        if rows := table.pins.get("rows"):
            parts.append(f"in {table.source.noun}s {rows[0]} to {rows[1]}")
        if separator := table.pins.get("separator"):
            parts.append(f"split at each {separator}")
        return parts

    def sign(self, name: str) -> float:
        value = np.asarray(self.signs.get(name, 0))
        return float(value[self.y] if value.ndim else value)

    def name(self, column: int) -> str:
        """A column's heading with its unit, or else its number."""
        _, name, unit, _ = self.layout.header.at(column)
        name = name or f"{self.table.source.column_noun} {column + 1}"
        return f"{name} ({unit})" if unit else name

    def agrees_with(self, other: "TableReading") -> bool:
        """Whether both show one kind of curve: x differs only in unit, and y is of one sort."""
        if self.candidates is not other.candidates:  # a block may be the very table
            own, its = ((r.table.source, r.layout.first, r.roles[:2]) for r in (self, other))
            return own == its
        columns = self.candidates.columns
        first, second = (self.layout.header.at(columns.indices[r.y]) for r in (self, other))
        same_name = shared_name(first.name) == shared_name(second.name) != ""
        likeness = abs(columns.values[self.y] @ columns.values[other.y])
        alike = self.y == other.y or same_name or likeness > 0.95
        same_x = abs(self.x.values @ other.x.values) > 0.9999 or self.x.values is other.x.values
        return bool(alike and same_x and self.x.codes.max() == other.x.codes.max())


def in_words(words: list[str]) -> str:
    y, x, *remarks = words
    return ", ".join([f"{y} against {x}", *remarks])


class Ranking(NamedTuple):
    readings: list[TableReading]  # best first
    plain: TableReading | None  # the best that takes the first two columns
    verdict: Verdict


def rank(tables: list[OpenedTable], options: ImportOptions) -> Ranking:
    """Raises the first table's error if none can be read.

    A column or a row that the user names is one of the file as it stands. So it is turned or
    split in another way only if it has no such column.
    """
    readings: list[TableReading] = []
    faults: list[BattenError] = []
    layouts: list[Layout] = []
    names_columns = options.x or options.y or options.sigma or {*options.group} - {NO_GROUP}
    is_bound = bool(names_columns or options.rows)
    with np.errstate(all="ignore"):  # huge values overflow; the solver refuses those
        for table in tables:
            if table.pins and is_bound and readings:
                continue
            try:
                layout = find_layout(table.source, options)
                if options.separator is None and not table.pins:
                    check_commas(layout)
                layouts += [] if table.pins else [layout]
                readings += _readings(table, layout, options, tables[0].sheet)
            except BattenError as fault:
                if getattr(fault, "option", "") == "separator":
                    raise
                faults.append(fault)
                continue
            for rows in () if table.pins or is_bound else other_blocks(table.source):
                with suppress(BattenError):
                    block = find_layout(table.source, replace(options, rows=rows))
                    pinned = table._replace(pins={"rows": rows})
                    readings += _readings(pinned, block, options, tables[0].sheet)
    if not readings:
        raise faults[0]
    readings.sort(key=lambda reading: -reading.score)
    as_they_stand = (r for r in readings if not (r.table.pins or r.x.built) and r.y < 4)
    plain, best = next((r for r in as_they_stand if r.is_plain), None), readings[0]
    has_others = len(best.layout.value_columns) > 2 or any(r.table != best.table for r in readings)
    readings = _varied(readings[:_KEPT])
    doubt = None if len(readings) < 2 or is_sure(readings) else _doubt(*readings[:2])
    return Ranking(readings, plain, Verdict(doubt, has_others, _signature(layouts)))


def _varied(readings: list[TableReading]) -> list[TableReading]:
    """The readings in the order to show them: one that is like those above it comes later."""
    scores, shown = {reading: reading.score for reading in readings}, list[TableReading]()
    while scores and len(shown) < _VARIED:
        shown.append(last := max(scores, key=scores.__getitem__))
        del scores[last]
        for reading in (r for r in scores if r.x.values is last.x.values):
            scores[reading] -= _SAME_CURVE if reading.agrees_with(last) else _SAME_X
    return shown + sorted(scores, key=lambda reading: -scores[reading])


def _doubt(best: TableReading, rival: TableReading) -> Notice:
    taken, other = (quoted(each.about, 120) for each in (best, rival))
    flags = joined(" ", *rival.options.changes_from(best.candidates.options))
    problem = f"{best.layout.source.name} can be read in several ways, and {taken} was taken. "
    return Notice(problem, f"For {other}, use ", flags, ".")


def _readings(
    table: OpenedTable, layout: Layout, options: ImportOptions, first_sheet: int
) -> Iterator[TableReading]:
    candidates = Candidates(layout, options)
    common = _table_signs(table, layout, first_sheet)
    for x, own, places in candidates.scored():
        signs = common | own
        scores = score(signs)
        for y in sorted(places, key=lambda y: -scores[y])[:_KEPT]:
            yield TableReading(table, candidates, x, y, signs, float(scores[y]))


def _table_signs(table: OpenedTable, layout: Layout, first_sheet: int) -> Signs:
    rows, names = layout.sample, [layout.header.at(c).text for c in layout.value_columns]
    usual_width = Counter(map(len, rows)).most_common(1)[0][1]
    cells = [cell_at(row, c) for row in rows[:20] for c in layout.value_columns[:20]]
    parsed = 1 - sum(map(is_word, cells)) / max(len(cells), 1)
    return {
        "has many rows": min(np.log(len(rows)) / np.log(_MANY_ROWS), 1),
        "has so few rows that order is chance": 2 / math.factorial(min(len(rows), 9)),
        "is taller than wide": np.clip(np.log(len(rows) / max(len(names), 1)), -1, 0),
        "has names": len(set(filter(is_word, names))) / max(len(names), 1),
        "has regular rows": usual_width / len(rows) * parsed,
        "is turned": table.pins.get("points_in") == "rows",
        "is on a later sheet": np.log1p(table.sheet - first_sheet),
        "is not the usual split": any(value != "rows" for value in table.pins.values()),
    }


def is_sure(readings: list[TableReading]) -> bool:
    """The best must stand out, and be a sound curve too, unless the user has named its y."""
    best = readings[0]
    line = max(map(best.sign, ("x is in order", "make a smooth graph", "make a smooth path")))
    is_pair = len(best.layout.value_columns) <= 2  # which may well be a cloud of points
    flaws = sum(map(best.sign, FLAWS)) + (-0.4 if is_pair else 1.5 * (1 - line))
    return confidence(readings) >= SURE and (bool(best.candidates.ys) or flaws < _MOST_FLAWS)


def confidence(readings: list[TableReading]) -> float:
    """The share of the odds that the best has, with those that are no rivals of it."""
    odds = np.exp([reading.score - readings[0].score for reading in readings])
    return float(odds[[are_one(readings[0], other) for other in readings]].sum() / odds.sum())


def are_one(best: TableReading, other: TableReading) -> bool:
    """Whether there is nothing to ask. Two columns alone are swapped by a click in the editor."""
    is_pair = len(best.layout.value_columns) <= 2 and other.layout is best.layout
    is_beside = other.layout is best.layout and other.roles.pairs[0] in best.roles.pairs[1:]
    return best.agrees_with(other) or is_beside or (is_pair and other.x.groups == best.x.groups)


def _signature(layouts: list[Layout]) -> str:
    """From the names and kinds of the columns, or with no names, how their cells are written."""

    def mark(layout: Layout, column: int) -> object:
        if layout.header.headings:
            return layout.header.at(column).text
        return any("." in cell_at(row, column) for row in layout.sample)

    traits = [(each.kind(c), mark(each, c)) for each in layouts for c in range(each.width)]
    return hashlib.sha256(repr(traits).encode()).hexdigest()[:16]
