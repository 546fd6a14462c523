"""How a column writes its values: numbers or dates, and with which marks."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ....arrays import Floats
from ....errors import quoted
from ....notices import Option, Part, joined
from ....numerals import iso_date, shortest
from ..options import DECIMALS, NeedsOption
from .contents import Typed
from .dates import read_clock, read_date, read_month, usual_orders
from .intervals import interval_start
from .numbers import read_number, split_unit
from .units import ratio


@dataclass(frozen=True)
class CellFormat:
    kind: str  # "number", "date", "clock" or "month"
    style: str = ""  # a key of `DECIMALS` or `DATE_ORDERS`; "" if the cells do not tell
    unit: str = ""  # typed beside every number
    warning: Part = ""  # what the user should know of this reading
    converts: bool = False  # some numbers are in other units, such as mV among V
    rewrite: Callable[[str], str] | None = None  # puts a cell into the usual form of its kind

    @property
    def is_bare(self) -> bool:
        """Whether the cells are numbers, with nothing beside them."""
        return self.kind == "number" and not (self.unit or self.converts or self.rewrite)

    @property
    def is_interval(self) -> bool:
        return self.rewrite is interval_start

    @property
    def is_text(self) -> bool:
        """Whether a cell of it may be taken for text, when seen alone."""
        return self.kind == "month" or self.is_interval

    def read(self, cell: str) -> float | None:
        """A cell's value, if it has one. Raises `NeedsOption` if it could have two."""
        cell = self.rewrite(str(cell)) if self.rewrite else cell
        if isinstance(cell, Typed):
            return cell.value if cell.kind == self.kind else None
        if self.kind == "number":
            return self._number(cell)
        if self.kind == "month":
            return read_month(cell)
        if self.kind == "clock":
            return read_clock(cell)
        return read_date(cell, self.style) if self.style else _unambiguous_date(cell)

    def estimates(self, cells: Iterable[str]) -> Floats:
        """The values of some cells, or NaN, with a guess where one is ambiguous."""
        cells = list(cells)
        if self.is_bare and self.style == "point":
            with suppress(ValueError):  # only for speed
                values = np.array([float(cell) for cell in cells])
                return np.where(np.isfinite(values), values, np.nan)
        guess = replace(self, style=self.style or ("dmy" if self.kind == "date" else "point"))
        return np.array([guess.read(cell) for cell in cells], dtype=float)

    def _number(self, cell: str) -> float | None:
        figures, unit = split_unit(cell) if self.unit or self.converts else (cell, "")
        value = read_number(figures, self.style) if self.style else _unambiguous_number(figures)
        if not value or unit == self.unit:  # 0 is often typed without the unit
            return value if unit in ("", self.unit) or ratio(unit, self.unit) else None
        factor = ratio(unit, self.unit) if self.converts and abs(value) < 1e280 else None
        return float(Fraction(repr(value)) * factor) if factor else None


def number_readings(cell: str) -> dict[float, str]:
    """Each value that a cell could have, and a decimal mark that gives it."""
    return {value: mark for mark in DECIMALS if (value := read_number(cell, mark)) is not None}


def _unambiguous_number(cell: str) -> float | None:
    return _unambiguous(number_readings(cell), cell, shortest, "decimal")


def _unambiguous_date(cell: str) -> float | None:
    values = {order: read_date(cell, order) for order in usual_orders(cell)}
    readings = {value: order for order, value in values.items() if value is not None}
    return _unambiguous(readings, cell, iso_date, "dates")


def _unambiguous(
    readings: dict[float, str], cell: str, show: Callable[[float], str], option: str
) -> float | None:
    if len(readings) > 1:
        values = " or ".join(map(show, readings))
        ways = joined(" or ", *(Option(option, style) for style in readings.values()))
        raise NeedsOption(f"{quoted(cell)} could be {values}. Use ", ways, ".", option=option)
    return next(iter(readings), None)
