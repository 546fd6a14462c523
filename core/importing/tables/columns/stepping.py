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
from ..cells.splitting import cell_at
from ..cells.units import seconds_in
from ..options import ImportOptions, NeedsOption
from ..table.layout import Layout
from ..table.settings import Spacing, stated_spacing
from .lookup import numbers_rows


@dataclass(frozen=True)
class SteppedX:
    start: Fraction
    step: Fraction
    axis: Axis
    offset: int = 0  # the steps taken above the rows that are read
    stated: Spacing | None = None  # what the file says, if these are its steps
    columns: tuple[int, ...] = ()

    def sampled(self, layout: Layout) -> Floats:
        return layout.lines.astype(float)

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


def stepped_x(layout: Layout, options: ImportOptions) -> SteppedX:
    """The steps that the user gave, or else those that the file states, or the rows' numbers."""
    stated = stated_spacing(layout)
    start, step = (
        None if given is None else Fraction(shortest(given))
        for given in (options.x_start, options.x_step)
    )
    if stated is None or step not in (None, Fraction(shortest(float(stated.step)))):
        if step is None and start is not None:
            problem = f"{layout.source.name} states no step of x. Give "
            raise NeedsOption(problem, Option("x_step"), ".", option="x_step")
        return SteppedX(start or Fraction(0), step or Fraction(1), Axis())
    axis = Axis("Time" if seconds_in(stated.unit) else "", stated.unit)
    if (start, step) != (None, None):
        return SteppedX(start or Fraction(0), stated.step, axis, stated=stated)
    offset = layout.offset
    for column in layout.full_columns[:1]:
        if numbers_rows(layout, column):
            number = int(layout.sampled(column)[0])  # the samples before it were not saved
            offset = number if number > offset + 1 else offset
    return SteppedX(stated.start or Fraction(0), stated.step, axis, offset, stated)
