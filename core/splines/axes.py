"""The axes: each one's name and unit, and how its true values relate to the splined ones."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..errors import BattenError
from ..numerals import (
    iso_date,
    joined_to_unit,
    parse_iso_date,
    parse_number,
    readable_number,
    rounded,
    shortest,
)
from .points import Points

SCALES = {"linear": "Linear", "log": "Logarithmic", "date": "Dates"}


@dataclass(frozen=True)
class Axis:
    """Documents hold true values, with dates as Unix seconds.

    Curves are solved and drawn in *splined* values: the same, but log₁₀ of them on a log axis.
    """

    name: str = ""
    unit: str = ""
    scale: str = "linear"

    def label(self, default: str) -> str:
        """The caption of the axis, such as "Speed (rpm)"."""
        name = self.name or default
        return f"{name} ({self.unit})" if self.unit else name

    @property
    def is_log(self) -> bool:
        return self.scale == "log"

    @property
    def is_date(self) -> bool:
        return self.scale == "date"

    def shows(self, values: Any) -> bool:
        """Whether all these true values have a place on the axis."""
        return not (self.is_log and np.size(values) and np.min(values) <= 0)

    def check(self, values: Any) -> None:
        if not self.shows(values):
            raise BattenError(
                f"A logarithmic axis needs values above 0, and one is {shortest(np.min(values))}. "
                "Remove that point, or use a linear axis."
            )

    def splined(self, values: Any) -> Any:
        self.check(values)
        return np.log10(values) if self.is_log else values

    def level(self, bound: float) -> float:
        """A limit's bound as a splined value. On a log axis, one of 0 or less lies far below."""
        return float(self.splined(bound)) if self.shows(bound) else -1e300

    def true(self, splined: Any) -> Any:
        if not self.is_log:
            return splined
        with np.errstate(over="ignore", under="ignore"):
            return np.power(10.0, splined)

    def rate(self, splined: Any) -> Any:
        """How fast the true value grows with the splined one."""
        return np.log(10) * self.true(splined) if self.is_log else 1.0

    def exact_text(self, value: float) -> str:
        """A true value in full, as `parse` reads it back."""
        return iso_date(value) if self.is_date else shortest(value)

    def short_text(self, value: float, digits: int = 6) -> str:
        """A true value for people to read."""
        if self.is_date and np.isfinite(value):
            return iso_date(round(value))
        return rounded(value, digits)

    def with_unit(self, value: float, digits: int = 6) -> str:
        """A true value for people to read, with the axis's unit."""
        if self.is_date:
            return self.short_text(value)
        return joined_to_unit(readable_number(value, digits), self.unit)

    def parse(self, text: str) -> float:
        """A typed true value. A date axis takes Unix seconds too."""
        as_date = self.is_date and re.search(r"\d[-/:]\d|^\D*$", text)
        return parse_iso_date(text) if as_date else parse_number(text)


class Axes(NamedTuple):
    """The x axis and the y axis."""

    x: Axis = Axis()
    y: Axis = Axis()

    def splined(self, points: Points) -> tuple[Floats, Floats]:
        return self.x.splined(points.x), self.y.splined(points.y)

    def true(self, x: Floats, y: Floats) -> Points:
        return Points(self.x.true(x), self.y.true(y))
