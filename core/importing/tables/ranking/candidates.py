"""The candidates for x, y and the curves' names in one table, under the options that are given."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from ....arrays import Indices
from ....notices import Option
from ..columns.date_parts import find_calendar
from ..columns.groups import group_codes, groupings, naming_columns
from ..columns.lookup import find_column
from ..columns.pairs import BUILT, Pair, side_by_side
from ..columns.replicates import named_alike
from ..columns.roles import BuiltX, Roles
from ..columns.stepping import stepped_x
from ..options import NO_GROUP, ImportOptions, NeedsOption
from ..table.layout import Layout
from .signs import Abscissa, Signs, order_signs, pair_signs, score
from .traits import Columns, standardised

_MOST_COLUMNS, _MOST_X = 60, 24  # that are weighed, from the left
_GROUPINGS = 2  # the best for each x


@dataclass
class Candidates:
    """What the user has named is the only candidate for its role."""

    layout: Layout
    options: ImportOptions

    def __post_init__(self) -> None:
        layout, options = self.layout, self.options
        self.calendar = find_calendar(layout) if len(layout.value_columns) > 1 else None
        self.wants_calendar = bool(self.calendar and options.x == self.calendar.name)
        is_column = options.x is not None and not self.wants_calendar
        self.x = find_column(layout, options.x or "", "x") if is_column else None
        self.ys = list(dict.fromkeys(find_column(layout, name, "y") for name in options.y))
        self.sigma = None if options.sigma is None else find_column(layout, options.sigma, "sigma")
        self.groups = tuple(find_column(layout, g, "group") for g in options.group if g != NO_GROUP)
        self.grouped: set[bytes] = set()  # the values of each x that may be parted into curves
        self.taken = {self.sigma, *self.groups}
        if not self.wants_calendar and self.calendar:
            is_free = not {*self.calendar.columns} & {self.x, *self.ys, *self.taken}
            self.calendar = self.calendar if is_free and not options.repeats else None
        named = (c for c in (self.x, *self.ys[:1]) if c is not None)
        indices = sorted({*layout.value_columns[:_MOST_COLUMNS], *named})
        self.columns = Columns(layout, indices, self.calendar)

    def scored(self) -> list[tuple[Abscissa, Signs, list[int]]]:
        """Each x, with the signs of every column as its y, and the places of those that may be."""
        found = []
        for x, order in self._abscissas() if self.columns.indices else ():
            used = {*self.taken, *x.groups, *(x.built.columns if x.built else ())}
            places = [
                i
                for i, column in enumerate(self.columns.indices)
                if (column == self.ys[0] if self.ys else column not in used and i != x.at)
            ]
            self.grouped.update([x.values.tobytes()] * bool(places and x.groups))
            found += [(x, order | pair_signs(self.columns, x, order), places)] * bool(places)
        if not found:
            problem = f"{self.layout.source.name} has no column of numbers left for y. See "
            raise NeedsOption(problem, Option("y"), ".", option="y")
        return found

    def roles(self, x: Abscissa, place: int) -> Roles:
        """The columns to read, for this x and the y at this place."""
        layout, indices = self.layout, self.columns.indices
        column, ys = BUILT if x.at is None else indices[x.at], self.ys or [indices[place]]
        free = [c for c in layout.value_columns if c not in (*self.taken, *x.groups)]
        if self.options.replicates and len(ys) < 2:
            alike = [c for c in named_alike(layout, column, ys[0]) if c in free]
            ys = (
                alike
                if self.ys or len(alike) > 1
                else [c for c in free if c >= ys[0] and c != column]
            )
        elif self.x is None and not (self.ys or x.groups):
            pairs = side_by_side(layout, free)
            if len(pairs) > 1 and pairs[0][:2] == (column, ys[0]):
                own = max((p for p in pairs if p.y < (self.sigma or 0)), default=pairs[0])
                return Roles([p._replace(sigma=self.sigma) if p == own else p for p in pairs])
        return Roles([Pair(column, y, self.sigma) for y in ys], x.groups, x.built)

    def _abscissas(self) -> Iterator[tuple[Abscissa, Signs]]:
        """Each x as one curve, and parted into curves in the ways that put it most in order."""
        layout, columns = self.layout, self.columns
        codes = group_codes(layout, self.groups)
        for at, built in self._ways_to_x():
            values = standardised(built.sampled(layout)) if built else columns.values[at]
            whole = Abscissa(at, built, values, self.groups, codes)
            order = order_signs(columns, whole)
            ways = []
            if order["x is in order"] < 1 or order["x repeats"]:
                used = {*self.ys, *self.taken, *(built.columns if built else ())}
                naming = {c: v for c, v in self._naming.items() if c not in used}
                for groups, parts in groupings(
                    naming, -1 if at is None else columns.indices[at]
                ).items():
                    parted = whole._replace(groups=groups, codes=parts)
                    ways.append((parted, order_signs(columns, parted)))
            ways = [(whole, order), *sorted(ways, key=lambda way: -score(way[1]))[:_GROUPINGS]]
            for x, signs in ways:
                if self.options.kind in ("path", "loop"):  # whose x need not be in order
                    own = order["x is in order"]
                    signs = signs | {
                        "x is in order": signs["x is in order"] + (at is not None) * (1 - own)
                    }
                yield x, signs

    @cached_property
    def _naming(self) -> dict[int, Indices]:
        return {} if self.options.group or self.options.repeats else naming_columns(self.layout)

    def _ways_to_x(self) -> list[tuple[int | None, BuiltX | None]]:
        """Each is a column's place, or a way to make x."""
        indices, options = self.columns.indices, self.options
        if self.x is not None:
            return [(indices.index(self.x), None)]
        if self.wants_calendar:
            return [(None, self.calendar)]
        stepped = stepped_x(self.layout, options)
        if (options.x_start, options.x_step) != (None, None):
            return [(None, stepped)]
        free = [i for i, c in enumerate(indices) if c not in (*self.taken, *self.ys)]
        if not free and len(self.ys) > 1:  # every column is wanted as a y, and the first is x too
            return [(0, None)]
        made: list[BuiltX] = [self.calendar, stepped] if self.calendar else [stepped]
        return [*((i, None) for i in free[:_MOST_X]), *((None, built) for built in made)]
