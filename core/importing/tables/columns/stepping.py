"""An x that is not in the table, but goes from a start in equal steps."""

import re
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ....arrays import Floats
from ....notices import Option
from ....numerals import shortest
from ....splines.axes import Axis
from ..cells.contents import EMPTY, cell_type
from ..cells.names import is_x_name
from ..cells.splitting import cell_at
from ..cells.units import seconds_in
from ..options import ImportOptions, NeedsOption
from ..table.layout import Layout
from ..table.settings import Spacing, names_a_setting, stated_spacing
from .lookup import is_index, is_like_x, numbers_rows

_COUNTER_NAME = re.compile(r"x|n|seq(?:uence)?|samples?(?:\W*(?:no|number|index))?\W*")


@dataclass(frozen=True)
class SteppedX:
    start: Fraction
    step: Fraction
    axis: Axis
    offset: int = 0  # the steps taken above the rows that are read
    columns: tuple[int, ...] = ()

    def values(self, layout: Layout, scanned: dict[int, Floats], y: int) -> Floats:
        """A row with a missing y takes a step. A blank line or a row of names does not."""
        counts = np.isfinite(scanned[y])
        for i in np.flatnonzero(~counts).tolist():
            cells = layout.cells(layout.start + i)
            is_names = cell_type(cell_at(cells, y)) == "text" and not re.search(r"\d", cells[y])
            counts[i] = bool(cells) and not is_names
        if y and not layout.sample[0][0]:  # so a row with a label is a setting, as above the table
            lines = layout.source.lines(layout.start, layout.stop)
            counts &= ~np.fromiter((line[:1].isalpha() for line in lines), bool)
        steps = np.cumsum(counts) + (self.offset - 1.0)
        # In whole numbers where they are exact, so that 0.1 + 2 × 0.1 is 0.3.
        scale = max(self.start.denominator, self.step.denominator)
        start, step = self.start * scale, self.step * scale
        if scale + abs(start) + abs(step) > 2**53:
            scale, start, step = 1, self.start, self.step
        return np.where(counts, (float(start) + float(step) * steps) / scale, EMPTY)


def stepped_x(layout: Layout, options: ImportOptions) -> SteppedX | None:
    """The steps that the user gave, or those that the file states if its table has no x."""
    stated = stated_spacing(layout)
    start = None if options.x_start is None else Fraction(shortest(options.x_start))
    if options.x_step is not None:
        return SteppedX(start or Fraction(0), Fraction(shortest(options.x_step)), Axis())
    if stated and (start is not None or _lacks_x(layout, stated)):
        axis = Axis("Time" if seconds_in(stated.unit) else "", stated.unit)
        if start is not None:
            return SteppedX(start, stated.step, axis)
        offset = layout.offset
        for column in layout.full_columns[:1]:
            if is_counter(layout, column) and (number := layout.sampled(column)[0]) > offset + 1:
                offset = int(number)  # the samples before it were not saved
        return SteppedX(stated.start or Fraction(0), stated.step, axis, offset)
    if start is not None:
        raise NeedsOption(
            f"{layout.source.name} states no step of x. Give ",
            Option("x_step"),
            ".",
            option="x_step",
        )
    return None


def is_counter(layout: Layout, column: int) -> bool:
    """Whether a column numbers the samples."""
    named = _COUNTER_NAME.fullmatch(layout.name(column))
    return numbers_rows(layout, column) if named else is_index(layout, column)


def _lacks_x(layout: Layout, stated: Spacing) -> bool:
    columns, headings = layout.full_columns, layout.header.headings
    if len(columns) < 2:
        return True
    first, complete = columns[0], stated.start is not None
    empty = [heading.name for i, heading in enumerate(headings) if i not in layout.full]
    # The header itself has a place for the step, or one for x that is left empty.
    says_so = any(map(names_a_setting, empty)) or any(map(is_x_name, empty[:first]))
    is_likely = complete or (stated.sampled and bool(headings))
    if is_counter(layout, first):
        return says_so or is_likely
    if any(is_like_x(layout, c) for c in columns):
        return False
    return says_so or (is_likely and not layout.in_order(first, strictly=False))
