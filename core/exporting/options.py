"""What a user may ask of an export. The command line and the dialog are both made from it."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from ..analysis.bands import parse_level
from ..arrays import Floats, finite_number, finite_vector
from ..document.curve import Curve
from ..document.model import BANDS, Document
from ..errors import BattenError, one_of, placed, quoted
from ..notices import Notice, Option, joined
from ..numerals import counted, parse_count, parse_number, rounded, shortest
from ..plot.layers.strips import STRIPS
from ..plot.view.viewport import Range
from ..splines.axes import Axis
from .sizes import PRESETS, Size, parse_font_size, parse_size

TABLES = {
    "samples": "Samples of the curve",
    "nodes": "Nodes",
    "coefficients": "Coefficients",
    "residuals": "Residuals of the data points",
    "features": "Minima, maxima, inflections",
    "read-back": "x for each y",
    "overlays": "Samples of the overlays",
    "compare": "Comparison of the overlays",
}
STYLES = {
    "figure": "Figure with axes",
    "bare": "The curve alone",
    "scale": "The curve alone, at true size",
}
PRECISIONS = {
    "double": "Double (15 digits)",
    "float": "Float (6 digits)",
    "integer": "Integer lookup table",
}
ENTITIES = {"spline": "An exact spline", "arcs": "Tangent arcs", "lines": "Straight lines"}
CSV, FIGURES, C = (".csv",), (".svg", ".png", ".pdf"), (".c", ".h")
CODE = (*C, ".py")

MAX_SAMPLES = 20_000_000
_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}


@dataclass(frozen=True)
class ExportOption:
    """A field of `ExportOptions` as users meet it: a choice, a typed value, or else a switch."""

    metavar: str  # what the command line's help calls a typed value
    label: str  # in the dialog
    help: str
    formats: tuple[str, ...]
    choices: Mapping[str, str] | None = None
    parse: Callable[[str, Axis], Any] | None = None  # given the axis of the curve's parameter
    of_y: bool = False  # it is parsed on the y axis instead
    hint: str = ""  # shown in an empty field
    of_document: bool = False  # the dialog does not carry it over to another document
    # Whether it has any effect beside the others: typed ones as text, other formats' as None.
    needs: Callable[["ExportOptions", Document], object] = lambda options, document: True

    @property
    def noun(self) -> str:
        """What a message calls one of its choices."""
        nouns = {"Curves as": "a kind of entity", "Made for": "a preset", "Bands": "a band"}
        return nouns.get(self.label, f"a {self.label.lower()}")


@dataclass(frozen=True)
class Rounding:
    """To so many significant digits, or to so many decimals."""

    option: str  # "digits" or "decimals"
    count: int

    def __str__(self) -> str:
        return counted(self.count, self.option[:-1])

    def text(self, value: float) -> str:
        if self.option == "digits":
            return shortest(float(f"{value:.{self.count}g}"))
        return f"{round(value, self.count) + 0.0:.{self.count}f}"  # never -0

    def written(self, values: Floats) -> Floats:
        """The values as they read back from their text."""
        return np.array([float(self.text(value)) for value in values.tolist()])

    def repeats(self, column: str) -> Notice:
        """The notice that it makes some rows alike in this column."""
        same = f"Rounded to {self}, some rows have the same {column}. Raise "
        return Notice(same, Option(self.option), " to tell them apart, or take fewer rows.")

    def largest_move(self, size: float) -> float:
        """The most by which it changes a number up to this size."""
        if self.option == "decimals":
            return 0.5 * 10.0**-self.count
        return size and 0.5 * 10.0 ** (math.ceil(math.log10(size) - 1e-9) - self.count)


def _option(default: object, *row: Any, **settings: Any) -> Any:
    return field(default=default, metadata={"option": ExportOption(*row, **settings)})


def _number(text: str, axis: Axis) -> float:
    return parse_number(text)


def _whole(text: str, axis: Axis) -> int:
    return parse_count(text)


def _places(text: str, axis: Axis) -> tuple[float, ...]:
    """With semicolons between them, a comma is a decimal mark."""
    return tuple(map(axis.parse, text.split(";" if ";" in text else ",")))


def _keys(text: str, axis: Axis) -> tuple[str, ...]:
    return tuple(key.strip().lower() for key in text.split(","))


def _plots(text: str, axis: Axis) -> tuple[str, ...]:
    keys = (one_of(key, [*STRIPS, "none"], "a plot") for key in _keys(text, axis))
    return tuple(key for key in keys if key != "none")


def _step(text: str, axis: Axis) -> float:
    found = re.fullmatch(f"(.+?) *({'|'.join(_SECONDS)})", text) if axis.is_date else None
    return parse_number(found[1]) * _SECONDS[found[2]] if found else parse_number(text)


def _sampled(options: "ExportOptions", document: Document) -> bool:
    return options.table in ("samples", "overlays")


def _reads_back(options: "ExportOptions", document: Document) -> bool:
    return options.table == "read-back"


def _fitted(options: "ExportOptions", document: Document) -> bool:
    return bool(document.curve.fit.goal) and document.curve.is_graph


def _reads_a_fit_back(options: "ExportOptions", document: Document) -> bool:
    return _reads_back(options, document) and _fitted(options, document)


def _has_limits(options: "ExportOptions", document: Document) -> bool:
    """A workbook has neither a table nor a style."""
    tabled = options.table in (None, "samples", "features", "read-back")
    return tabled and options.style in (None, "figure") and _fitted(options, document)


def _drawn(options: "ExportOptions", document: Document) -> list[Curve]:
    """The curves in a figure with axes. Any other export has none."""
    curves = [document.curve] if options.alone else [c for c in document.curves if c.visible]
    return curves if _figure(options, document) else []


def _figure_of_a_fit(options: "ExportOptions", document: Document) -> bool:
    return any(curve.fit.goal for curve in _drawn(options, document))


def _figure_of_nodes(options: "ExportOptions", document: Document) -> bool:
    return not all(curve.fit.goal for curve in _drawn(options, document))


def _integer(options: "ExportOptions", document: Document) -> bool:
    return options.precision == "integer"


def _interpolates(options: "ExportOptions", document: Document) -> bool:
    return _integer(options, document) and not options.every_input


def _lookup(options: "ExportOptions", document: Document) -> bool:
    is_easing = options.table is None and options.precision is None and options.dxf is None
    chained = options.dxf in ("arcs", "lines")
    return _sampled(options, document) or _interpolates(options, document) or chained or is_easing


def _of_each_curve(options: "ExportOptions", document: Document) -> bool:
    return options.table not in ("overlays", "compare")


def _figure_of_data(options: "ExportOptions", document: Document) -> bool:
    return any(curve.fit.data for curve in _drawn(options, document))


def _leaves_points_out(options: "ExportOptions", document: Document) -> bool:
    return not all(curve.used.all() for curve in _drawn(options, document) if curve.fit.data)


def _evenable(options: "ExportOptions", document: Document) -> bool:
    along_a_path = not (document.curve.is_graph or options.at)
    even = along_a_path or options.max_error is not None
    return (_sampled(options, document) and even) or _interpolates(options, document)


def _beyond_ascii(options: "ExportOptions", document: Document) -> bool:
    texts = [axis.label("") for axis in document.axes.values() if options.names]
    texts += [curve.name for curve in document.curves if options.all_curves]
    return not "".join(texts).isascii()


def _figure(options: "ExportOptions", document: Document) -> bool:
    return options.style == "figure"


# fmt: off
@dataclass(frozen=True)
class ExportOptions:
    name: str = "curve"  # of the function in code
    without: frozenset[str] = frozenset()  # columns to leave out, if the table has them
    view: tuple[Range, Range] | None = None  # a figure's splined x and y, if not the whole curve
    error_derivative: int = 0  # whose error against f a figure plots
    # The window's defaults: round rows, only the digits that matter, and an integer table whose
    # largest error counts every cause. Those of the commands are released, and stay as they are.
    guided: bool = False
    all_curves: bool = _option(
        False, "", "All visible curves", "every visible curve in one file, each under its name",
        (*CSV, ".xlsx", *CODE), of_document=True, needs=_of_each_curve)
    alone: bool = _option(
        False, "", "Only the active curve", "leave the document's other curves out", FIGURES,
        of_document=True, needs=lambda options, document: len(document.curves) > 1)
    table: str = _option(
        "samples", "", "Table", "what the rows hold", CSV, TABLES)
    samples: int | None = _option(
        None, "N", "Row count", "the number of samples, from end to end", CSV,
        parse=_whole, of_document=True, needs=_sampled)
    step: float | None = _option(
        None, "H", "Step", "the distance between samples; on dates also 30min, 6h or 7d", CSV,
        parse=_step, of_document=True, needs=_sampled)
    at: tuple[float, ...] = _option(
        (), "X,X,...", "Sample at", "samples at these x, or at these t on a path", CSV,
        parse=_places, of_document=True, needs=_sampled)
    at_y: tuple[float, ...] = _option(
        (), "Y,Y,...", "y values", "find the x at which the curve has each of these y", CSV,
        parse=_places, of_y=True, hint="such as 1, 2.5", of_document=True, needs=_reads_back)
    mean_of: int = _option(
        1, "N", "Mean of", "how many measurements each y is the mean of", CSV,
        parse=_whole, hint="1 measurement", of_document=True, needs=_reads_a_fit_back)
    precision: str = _option(
        "double", "", "Number type", "the numbers that the function computes in", C, PRECISIONS)
    input_scale: float = _option(
        1.0, "K", "Input scale", "the integer function takes x times this: 10 counts x in tenths",
        C, parse=_number, hint="1, or 10 for tenths", of_document=True, needs=_integer)
    output_scale: float = _option(
        1.0, "K", "Output scale", "the integer function gives y times this: 10 counts y in tenths",
        C, parse=_number, hint="1, or 10 for tenths", of_document=True, needs=_integer)
    every_input: bool = _option(
        False, "", "A row for every input", "a plain table, with nothing to interpolate", C,
        of_document=True, needs=_integer)
    dxf: str = _option(
        "spline", "", "Curves as", "arcs or lines suit programs that cannot read a spline",
        (".dxf",), ENTITIES)
    max_error: float | None = _option(
        None, "E", "Largest error",
        "how far a lookup table, arcs, lines or an easing may stray from the curve",
        (*CSV, *C, ".dxf", ".css"), parse=_number, hint="automatic", of_document=True,
        needs=_lookup)
    even: bool = _option(
        False, "", "Evenly spaced",
        "space a lookup table evenly, or a path's samples along its length", CSV + C,
        needs=_evenable)
    columns: tuple[str, ...] = _option(
        (), "KEY,KEY", "Columns", "only these columns, in this order", CSV, parse=_keys)
    digits: int | None = _option(
        None, "N", "Significant digits", "round to this many significant digits", CSV,
        parse=_whole, hint="automatic, or 17 for all", of_document=True)
    decimals: int | None = _option(
        None, "N", "Decimals", "round to this many decimals; 0 gives whole numbers", CSV,
        parse=_whole, hint="automatic, or 0 for whole", of_document=True)
    names: bool = _option(
        False, "", "Names and units", "head the columns with the axes' names and units", CSV)
    bom: bool = _option(
        False, "", "UTF-8 for Excel", "add a byte order mark, so Excel shows ° and µ",
        CSV, needs=_beyond_ascii)
    decimal_comma: bool = _option(
        False, "", "Decimal comma", "write 1,5;2,5 for 1.5,2.5", CSV)

    style: str = _option(
        "figure", "", "Style", "with axes, the curve alone, or that at its true size",
        FIGURES, STYLES)
    title: str = _option(
        "", "TEXT", "Title", "a title above the figure", FIGURES,
        parse=lambda text, axis: text, hint="none", of_document=True, needs=_figure)
    preset: str = _option(
        "report", "", "Made for", "a size and a font size that suit a paper or a slide",
        FIGURES, {key: preset.title for key, preset in PRESETS.items()}, needs=_figure)
    size: Size | None = _option(  # noqa: RUF009 (a Size cannot change)
        None, "WxH", "Size", "the width and height, in mm, cm, in or px: 120x80mm", FIGURES,
        parse=lambda text, axis: parse_size(text), hint="as above, or 120x80mm", needs=_figure)
    font_size: float | None = _option(
        None, "PT", "Font size", "in points, whatever the figure's size", FIGURES,
        parse=lambda text, axis: parse_font_size(text), hint="as above, or in points",
        needs=_figure)
    bands: str = _option(
        "shown", "", "Bands", "the confidence bands round a fit", FIGURES,
        {"shown": "As on the canvas", **BANDS}, of_document=True, needs=_figure_of_a_fit)
    level: float | None = _option(
        None, "P", "Confidence", "the confidence level of a fit's bands: 0.95 unless given",
        (*CSV, *FIGURES, ".xlsx"), parse=lambda text, axis: parse_level(text),
        hint="as in the Fit tab", of_document=True, needs=_has_limits)
    plots: tuple[str, ...] | None = _option(
        None, "KEY,KEY", "Plots", f"just these under the curve: {', '.join(STRIPS)}, none",
        FIGURES, parse=_plots, needs=_figure)
    derivatives: bool = _option(
        False, "", "Derivatives",
        "plot the derivatives too, or a path's curvature", FIGURES, needs=_figure)
    legend: bool = _option(
        True, "", "Legend", "show the legend", FIGURES, needs=_figure)
    grid: bool = _option(
        True, "", "Grid", "show the grid", FIGURES, needs=_figure)
    left_out: bool = _option(
        True, "", "Points left out", "show the points that were left out of a fit", FIGURES,
        needs=_leaves_points_out)
    error_caption: bool = _option(
        True, "", "Error caption", "show the largest and the RMS error over the residuals",
        FIGURES, needs=_figure_of_data)
    nodes: bool = _option(
        True, "", "Nodes", "show the nodes", FIGURES, needs=_figure_of_nodes)
    fit_nodes: bool = _option(
        False, "", "Nodes of the fit", "show a fit's nodes too, though they look like data",
        FIGURES, needs=_figure_of_a_fit)
# fmt: on

    def check(self) -> None:
        """Refuses choices that no curve could meet."""
        for name, option in OPTIONS.items():
            if option.choices:
                one_of(getattr(self, name), option.choices, option.noun)
        placings = (self.samples, self.step, self.at or None, self.max_error)
        if sum(placing is not None for placing in placings) > 1:
            most = joined(", ", *map(Option, ("samples", "step", "at")))
            raise BattenError("Give only one of ", most, " and ", Option("max_error"), ".")
        if self.samples is not None and not 2 <= self.samples <= MAX_SAMPLES:
            raise BattenError(
                f"The number of samples must be from 2 to {MAX_SAMPLES:,}, "
                f"not {quoted(self.samples)}."
            )
        if self.digits is not None and not 1 <= self.digits <= 17:
            raise BattenError(
                Option("digits"), f" must be from 1 to 17, not {quoted(self.digits)}."
            )
        if self.decimals is not None and not 0 <= self.decimals <= 20:
            raise BattenError(
                Option("decimals"), f" must be from 0 to 20, not {quoted(self.decimals)}."
            )
        if self.digits is not None and self.decimals is not None:
            raise BattenError("Give either ", Option("digits"), " or ", Option("decimals"), ".")
        for name in ("step", "max_error", "input_scale", "output_scale"):
            if (value := getattr(self, name)) is not None and finite_number(value, name) <= 0:
                raise BattenError(Option(name), f" must be above 0, and this is {rounded(value)}.")
        finite_vector(self.at, "at")
        finite_vector(self.at_y, "at_y")
        if self.mean_of < 1:
            raise BattenError(Option("mean_of"), f" must be 1 or more, not {self.mean_of}.")

    @property
    def rounding(self) -> Rounding | None:
        """How a table's numbers are rounded, if they are."""
        if self.decimals is not None:
            return Rounding("decimals", self.decimals)
        return Rounding("digits", self.digits) if self.digits else None

    def applied_to(self, document: Document) -> Document:
        """The document, with any of its settings that these options override."""
        if self.alone:
            document = replace(document, curves=(replace(document.curve, visible=True),), active=0)
        if not self.left_out:
            curves = (
                c.with_fit(data=c.fit.data and c.fit.data.take(c.used)) for c in document.curves
            )
            document = replace(document, curves=tuple(curves))
        bands = document.bands if self.bands == "shown" else self.bands
        return replace(document, bands=bands, level=self.level or document.level)


OPTIONS: dict[str, ExportOption] = {
    each.name: each.metadata["option"] for each in fields(ExportOptions) if each.metadata
}

Given = Mapping[str, Any]
"""Options as a user gave them, by name: a choice's key, typed text, or a switch's state."""


def applicable(given: Given, suffix: str, document: Document) -> list[str]:
    """The names of the options that have an effect on this export."""
    own = [name for name, option in OPTIONS.items() if suffix in option.formats]
    values: dict[str, Any] = dict.fromkeys(OPTIONS.keys() - own)
    unparsed = ExportOptions(**values, **{name: given[name] for name in own if name in given})
    return [name for name in own if OPTIONS[name].needs(unparsed, document)]


def parse_options(given: Given, suffix: str, document: Document) -> ExportOptions:
    """The options as values, parsed and checked. Those that have no effect are left out."""
    values = {name: given[name] for name in applicable(given, suffix, document) if name in given}
    for name, text in values.items():
        if parse := OPTIONS[name].parse:
            with placed(Option(name)):
                axis = document.y_axis if OPTIONS[name].of_y else document.parameter_axis
                values[name] = parse(text, axis)
    options = ExportOptions(**values)
    options.check()
    return options
