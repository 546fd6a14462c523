"""`batten compare`: the end conditions side by side, as a table to read, CSV or a figure."""

from argparse import ArgumentParser, Namespace

import numpy as np

from ..analysis.comparison import ComparisonRow, compared, comparison_rows
from ..document.model import Document
from ..document.overlays import END_OVERLAYS, OVERLAYS, applicable_ends, why_not
from ..errors import BattenError, one_of
from ..exporting.job import Rasteriser
from ..exporting.options import CSV, FIGURES
from ..numerals import rounded
from ..splines.axes import Axis
from .console import Console
from .output import add_output_options, output_suffix, read_input, write_export
from .parsing import typed

DESCRIPTION = (
    "Compares every end condition that applies with the chosen one. Without -o it prints a table\n"
    "to read. OUT may be CSV (.csv, or - for stdout) or a figure (.svg, .png or .pdf)."
)


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="OUT", help="the file to write")
    more = f"more rows: {', '.join(key for key in OVERLAYS if key not in END_OVERLAYS)}"
    keys = typed(_keys)
    parser.add_argument(
        "--with", dest="more", metavar="KEY,KEY", type=keys, action="extend", help=more
    )
    add_output_options(parser, CSV + FIGURES, ("compare", "overlays"))


def run(given: Namespace, console: Console, convert: Rasteriser) -> None:
    readable = given.output is None and given.table != "overlays"
    given.output = "-" if given.output is None else given.output
    suffix = output_suffix(given)
    if suffix not in CSV + FIGURES:
        raise BattenError(f"A comparison cannot be a {suffix} file. Use .csv, .svg, .png or .pdf.")
    document = _overlaid(read_input(given, console), given.more or [])
    if readable:
        rows = comparison_rows(compared(document), console.progress("Comparing"))
        console.write(_as_text(rows, document))
    else:
        write_export(document, given, "compare", console, convert)


def _keys(text: str) -> list[str]:
    return [one_of(key.strip().lower(), OVERLAYS, "an overlay") for key in text.split(",")]


def _overlaid(document: Document, more: list[str]) -> Document:
    """The active curve alone, under every end condition that applies and these overlays too."""
    curve = document.curve
    for key in more:
        if reason := why_not(curve, key):
            raise BattenError(f"--with {key} does not apply. {reason}")
    return document.alone(curve, (*applicable_ends(curve), *more))


def _as_text(rows: list[ComparisonRow], document: Document) -> str:
    axis, over = document.parameter_axis, document.curve.shape_type.variable
    first, second = ("S′", "S″") if document.curve.is_graph else ("|P′|", "|P″|")
    header = ["ends", f"∫{second}² d{over}", "max difference", f"at {over}"]
    header += [f"{d} {side}" for d in (first, second) for side in ("start", "end")] + ["overshoot"]
    sizes = np.abs([row.figures[3:] for row in rows]).max(axis=0).tolist()
    table = [[*header, ""], *(_cells(row, axis, sizes) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    aligns = "<" + ">" * (len(header) - 1) + "<"
    lines = [
        "  ".join(f"{c:{a}{w}}" for c, a, w in zip(cells, aligns, widths, strict=True)).rstrip()
        for cells in table
    ]
    if document.has_log:
        lines += ["", "The figures are those of the splined logarithms."]
    return "\n".join(lines) + "\n"


def _cells(row: ComparisonRow, axis: Axis, sizes: list[float]) -> list[str]:
    energy, gap, at, *others = row.figures
    # A natural end's S″ should read 0, and not the rounding error that evaluating it leaves.
    tidy = (v if abs(v) > 1e-12 * size else 0.0 for v, size in zip(others, sizes, strict=True))
    marks = ["chosen"] * row.active + ["least bent"] * row.least_bent
    figures = [rounded(energy), rounded(gap, 4), axis.short_text(at, 4) if gap else ""]
    return [row.name, *figures, *(rounded(value, 4) for value in tidy), ", ".join(marks)]
