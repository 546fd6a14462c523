"""The columns that the curves are read from."""

from typing import NamedTuple

from .date_parts import CalendarX
from .pairs import Pair
from .stepping import SteppedX

BuiltX = SteppedX | CalendarX


class Roles(NamedTuple):
    pairs: list[Pair]
    groups: tuple[int, ...] = ()  # the columns of names that part the rows into curves
    built: BuiltX | None = None  # where x is `BUILT`
