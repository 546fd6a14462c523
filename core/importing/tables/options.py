"""What a user may say about a table, and the error that asks them to say it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, TypeVar

from ...document.curve import KINDS
from ...errors import BattenError, one_of, quoted
from ...notices import ON, Notice, Option, Part
from ...numerals import shortest

T = TypeVar("T")

SEPARATORS = {
    "comma": "Comma",
    "semicolon": "Semicolon",
    "tab": "Tab",
    "space": "Spaces",
    "bar": "Vertical bar",
}
DECIMALS = {"point": "Point (1,234.5)", "comma": "Comma (1.234,5)"}
DATE_ORDERS = {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}
POINTS_IN = {"columns": "Down the columns", "rows": "Along the rows"}
NO_GROUP = "none"
REPEATS = {"mean": "Take the mean", "first": "Keep the first", "last": "Keep the last"}
X_AND_Y = Notice(Option("x"), " and ", Option("y"))  # as notices name these together
START_AND_STEP = Notice(Option("x_start"), " and ", Option("x_step"))


@dataclass(frozen=True)
class ImportOptions:
    """How to read a table. Whatever is left out is detected."""

    x: str | None = None  # a column's name, or its number from 1
    y: tuple[str, ...] = ()  # several columns give several curves
    curve: str | None = None  # the only one to keep of a file's curves, by name or number from 1
    kind: str | None = None  # a key of `KINDS`
    repeats: str | None = None  # a key of `REPEATS`: what to do where one x has several y
    log: str = ""  # the logarithmic axes: x, y or xy
    sheet: str | None = None  # a workbook's sheet, by name or number from 1
    separator: str | None = None  # a key of `SEPARATORS`
    decimal: str | None = None  # a key of `DECIMALS`
    dates: str | None = None  # a key of `DATE_ORDERS`
    encoding: str | None = None  # such as utf-8 or cp1251
    fitting: bool = False  # the points will be fitted, so x may repeat and `Fit.data` is set
    sigma: str | None = None  # the column of each y's uncertainty; `Fit.data` is then set
    group: tuple[str, ...] = ()  # the columns that name each row's curve, or `NO_GROUP`
    rows: tuple[int, int | None] | None = None  # the first and the last to read, from 1
    points_in: str | None = None  # a key of `POINTS_IN`
    x_start: float | None = None  # where x is in no column
    x_step: float | None = None
    map_x: str | None = None  # a formula in the table's x and y, which gives the curve's x
    map_y: str | None = None
    replicates: bool = False  # the y columns are repeats of one curve, and are pooled
    wants_path: bool = False  # something is asked that only a path has, which settles a doubt
    strict_repeats: bool = False  # a repeated x is an error in any curve, and not only in the first

    def check(self) -> None:
        """Refuses a choice that is in none of the tables."""
        for value, choices, what in (
            (self.kind, KINDS, "a kind of curve"),
            (self.repeats, REPEATS, "a choice for repeats"),
            (self.log or None, ("x", "y", "xy"), "a choice of logarithmic axes"),
            (self.separator, SEPARATORS, "a separator"),
            (self.decimal, DECIMALS, "a decimal mark"),
            (self.dates, DATE_ORDERS, "an order of dates"),
            (self.points_in, POINTS_IN, "a way for points to lie"),
        ):
            if value is not None:
                one_of(value, choices, what)
        if self.x_step == 0:
            raise BattenError(Option("x_step"), " cannot be 0.")
        if self.x is not None and (self.x_start, self.x_step) != (None, None):
            raise BattenError("Give either ", Option("x"), ", or ", START_AND_STEP, ".")

    def with_option(self, option: Option) -> "ImportOptions":
        """These options, with one set to the value that a notice proposes."""
        value: Any = (option.value,) if option.name in ("y", "group") else option.value
        value = option.name == "replicates" or value
        return replace(self, **{option.name: value})

    def without_columns(self) -> "ImportOptions":
        """These options, without those that pick one of a file's tables and its columns."""
        kept = "log repeats decimal dates encoding map_x map_y"
        return ImportOptions(**{name: getattr(self, name) for name in kept.split()})

    def changes_from(self, before: "ImportOptions") -> list[Option]:
        """The options that are set here and differ, with their values as a user would type them."""
        found = []
        for name in (field.name for field in fields(self)):
            if (value := getattr(self, name)) in (getattr(before, name), None):
                continue
            if name == "rows":
                value = f"{value[0]}-{value[1] or ''}"
            for each in value if isinstance(value, tuple) else [value]:
                text = shortest(each) if isinstance(each, float) else each
                found.append(Option(name, ON if each is True else text))
        return found


class Verdict(NamedTuple):
    """What the ranking of a table's readings has come to."""

    doubt: Notice | None = (
        None  # if another reading is nearly as likely: what it is, and its options
    )
    has_others: bool = False  # there are other columns, sheets or blocks to choose
    signature: str = ""  # the same for files of the same layout
    taken: str = ""  # which of several columns were read, where no heading or notice tells

    @property
    def sure(self) -> bool:
        return self.doubt is None


def parse_rows(text: str) -> tuple[int, int | None]:
    """A range such as 5-20, 5- or -20."""
    match = re.fullmatch(r"\s*([0-9]{0,9})\s*(?:[-–:]|\.\.)\s*([0-9]{0,9})\s*", text)
    if not match or not 1 <= int(match[1] or 1) <= int(match[2] or match[1] or 0):
        raise BattenError(f"{quoted(text)} is not a range of rows. Type one such as 5-20 or 5-.")
    return int(match[1] or 1), int(match[2]) if match[2] else None


class NeedsOption(BattenError):
    """A table that can be read once the user has made a choice.

    `option` is the field of `ImportOptions` that settles it.
    """

    def __init__(self, *parts: Part, option: str) -> None:
        super().__init__(*parts)
        self.option = option


def keeping_repeats(read: Callable[[ImportOptions], T], options: ImportOptions) -> T:
    """Reads as asked, or if one x has several y, with all the points kept for a fit."""
    try:
        return read(replace(options, strict_repeats=True))
    except NeedsOption as error:
        if error.option != "repeats":
            raise
    return read(replace(options, fitting=True))
