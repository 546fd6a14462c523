"""What a user may ask of an export. The command line and the dialog are both made from it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ..arrays import finite_number, finite_vector
from ..document.axis import Axis
from ..document.model import Document
from ..errors import BattenError, one_of, quoted
from ..numerals import parse_count, parse_number, rounded

TABLES = {
    "samples": "Samples",
    "nodes": "Nodes",
    "coefficients": "Coefficients",
    "overlays": "Samples of the overlays",
    "compare": "Comparison of the overlays",
}
STYLES = {"figure": "Figure with axes", "bare": "Bare curve", "scale": "Bare, at true scale in mm"}
PRECISIONS = {"double": "double", "float": "float"}
PLACINGS = ("samples", "step", "at", "max_error")  # at most one of them places the samples
CSV, PICTURES, C = (".csv",), (".svg", ".png", ".pdf"), (".c", ".h")

MAX_SAMPLES = 20_000_000
_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}


@dataclass(frozen=True)
class Option:
    """A field of `ExportOptions` as users meet it: a choice, a typed value, or else a switch."""

    usage: str  # the flag, and the name of its value; with none, each choice is a flag
    label: str  # in the dialog
    help: str
    formats: tuple[str, ...]
    choices: Mapping[str, str] | None = None
    parse: Callable[[str, Axis], Any] | None = None  # given the axis of the curve's parameter
    hint: str = ""  # shown in an empty field
    # Whether it has any effect beside the other options, whose typed values are still text.
    needs: Callable[["ExportOptions", Document], object] = lambda options, document: True

    def flag(self, value: object = None) -> str:
        return self.usage.partition(" ")[0] or f"--{value}"


def _option(default: object, *row: Any, **settings: Any) -> Any:
    return field(default=default, metadata={"option": Option(*row, **settings)})


def _number(text: str, axis: Axis) -> float:
    return parse_number(text)


def _whole(text: str, axis: Axis) -> int:
    return parse_count(text)


def _places(text: str, axis: Axis) -> tuple[float, ...]:
    """With semicolons between them, a comma is a decimal mark."""
    return tuple(map(axis.parse, text.split(";" if ";" in text else ",")))


def _step(text: str, axis: Axis) -> float:
    found = re.fullmatch(f"(.+?) *({'|'.join(_SECONDS)})", text) if axis.scale == "date" else None
    return parse_number(found[1]) * _SECONDS[found[2]] if found else parse_number(text)


def _sampled(options: "ExportOptions", document: Document) -> bool:
    return options.table in ("samples", "overlays")


def _evenable(options: "ExportOptions", document: Document) -> bool:
    along_a_path = not (document.curve.is_graph or options.at)
    return _sampled(options, document) and (along_a_path or options.max_error is not None)


def _figure(options: "ExportOptions", document: Document) -> bool:
    return options.style == "figure"


# fmt: off
@dataclass(frozen=True)
class ExportOptions:
    name: str = "curve"  # of the function in code
    table: str = _option(
        "samples", "--table", "Table", "what the rows hold", CSV, TABLES)
    samples: int | None = _option(
        None, "--samples N", "Count", "so many samples, from end to end", CSV,
        parse=_whole, hint="automatic", needs=_sampled)
    step: float | None = _option(
        None, "--step H", "Step", "a sample every so far; on dates also 30min, 6h or 7d", CSV,
        parse=_step, hint="such as 0.5", needs=_sampled)
    at: tuple[float, ...] = _option(
        (), "--at X,X,...", "At", "samples at these x, or at these t on a path", CSV,
        parse=_places, hint="such as 1, 2.5", needs=_sampled)
    max_error: float | None = _option(
        None, "--max-error E", "Max error", "a lookup table that stays so close to the curve", CSV,
        parse=_number, hint="such as 0.01", needs=_sampled)
    even: bool = _option(
        False, "--even", "Evenly spaced",
        "space a lookup table evenly, or a path's samples along its length", CSV, needs=_evenable)
    decimal_comma: bool = _option(
        False, "--decimal-comma", "Decimal comma", "write 1,5;2,5 for 1.5,2.5", CSV)

    style: str = _option(
        "figure", "--style", "Style", "with axes, bare, or bare at true scale", PICTURES, STYLES)
    derivatives: bool = _option(
        False, "--derivatives", "Plots of the derivatives",
        "plot the derivatives too, or a path's curvature", PICTURES, needs=_figure)
    nodes: bool = _option(
        True, "--no-nodes", "Nodes", "show the nodes", PICTURES, needs=_figure)

    precision: str = _option(
        "double", "", "Type", "what the function computes in", C, PRECISIONS)
# fmt: on

    def check(self) -> None:
        """Refuses choices that no curve could meet."""
        for name, option in OPTIONS.items():
            if option.choices:
                one_of(getattr(self, name), option.choices, f"a {option.label.lower()}")
        if sum(getattr(self, name) not in (None, ()) for name in PLACINGS) > 1:
            raise BattenError("Give only one of --samples, --step, --at and --max-error.")
        if self.samples is not None and not 2 <= self.samples <= MAX_SAMPLES:
            raise BattenError(
                f"The number of samples must be from 2 to {MAX_SAMPLES:,}, "
                f"not {quoted(self.samples)}."
            )
        for value, what in ((self.step, "The step"), (self.max_error, "The largest error")):
            if value is not None and finite_number(value, what) <= 0:
                raise BattenError(f"{what} must be above 0, and this is {rounded(value)}.")
        finite_vector(self.at, "at")


OPTIONS: dict[str, Option] = {
    each.name: each.metadata["option"] for each in fields(ExportOptions) if each.metadata
}

Given = Mapping[str, Any]
"""Options as a user gave them, by name: a choice's key, typed text, or a switch's state."""


def applicable(given: Given, suffix: str, document: Document) -> list[str]:
    """The names of the options that have an effect on this export."""
    own = {name: option for name, option in OPTIONS.items() if suffix in option.formats}
    unparsed = ExportOptions(**{name: given[name] for name in own if name in given})
    return [name for name, option in own.items() if option.needs(unparsed, document)]


def parse_options(given: Given, suffix: str, document: Document) -> ExportOptions:
    """Those that have no effect are left out."""
    values = {name: given[name] for name in applicable(given, suffix, document) if name in given}
    for name, text in values.items():
        try:
            if parse := OPTIONS[name].parse:
                values[name] = parse(text, document.parameter_axis)
        except BattenError as error:
            raise BattenError(f"{OPTIONS[name].flag()}: {error}") from None
    options = ExportOptions(**values)
    options.check()
    return options
