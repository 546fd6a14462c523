"""`batten compare`: the end conditions side by side, as a table to read, CSV or a figure."""

import os
import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

import numpy as np

from ..analysis.comparison import measured
from ..analysis.ranking import Comparison, ComparisonRow
from ..analysis.verdict import verdict_of
from ..document.editing import edits
from ..document.model import Document
from ..document.overlays import (
    CHOICES,
    END_OVERLAYS,
    OVERLAYS,
    applicable_ends,
    why_not,
    why_not_against,
)
from ..errors import BattenError, one_of, quoted
from ..exporting.job import Rasteriser
from ..exporting.options import CSV, FIGURES
from ..files import same_file
from ..numerals import rounded
from ..progress import Progress
from ..splines.axes import Axis
from .console import Console
from .output import add_output_options, output_suffix, read_input, write_export
from .parsing import typed

DESCRIPTION = (
    "Compares every end condition that applies with the chosen one. Without -o it prints a table\n"
    "to read. OUT may be CSV (.csv, or - for stdout) or a figure (.svg, .png or .pdf).\n"
    "With --against it also measures each one's error, and names the closest."
)


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="OUT", help="the file to write")
    more = f"more rows: {', '.join(key for key in OVERLAYS if key not in END_OVERLAYS)}; or all, "
    more += "for every end condition and method"
    keys = typed(_keys)
    parser.add_argument(
        "--with", dest="more", metavar="KEY,KEY", type=keys, action="extend", help=more
    )
    against = "what to measure each row against: nodes (each left out in turn), data (a fit's, "
    against += "each row being fitted anew), a formula in x, or a file of points"
    parser.add_argument("--against", metavar="A", help=against)
    add_output_options(parser, CSV + FIGURES, ("compare", "overlays"))


def run(given: Namespace, console: Console, convert: Rasteriser) -> None:
    readable = given.output is None and given.table != "overlays"
    given.output = "-" if given.output is None else given.output
    suffix = output_suffix(given)
    if suffix not in CSV + FIGURES:
        raise BattenError(f"A comparison cannot be a {suffix} file. Use .csv, .svg, .png or .pdf.")
    document = _overlaid(read_input(given, console), given.more or [])
    document = _with_evidence(document, given, console)
    if readable:
        console.write(_as_text(measured(document), console.progress("Comparing")))
    else:
        if suffix in FIGURES and given.against:
            measured(document)  # which refuses what a figure would pass over
        write_export(document, given, "compare", console, convert)


def _keys(text: str) -> list[str]:
    known = [*OVERLAYS, "all"]
    return [one_of(key.strip().lower(), known, "an overlay") for key in text.split(",")]


def _with_evidence(document: Document, given: Namespace, console: Console) -> Document:
    """The document, to be measured against what --against names. Without it, against nothing."""
    if given.against is None:
        return edits.change_curve(document, against="active")
    text, advice = given.against.strip(), ""
    if text.lower() in ("nodes", "data"):
        document = edits.change_curve(document, against=text.lower())
        advice = " Give --fit auto, or --against nodes." * (text.lower() == "data")
    elif _is_file(text):
        from ..importing.reference import with_reference

        if same_file(Path(text), Path(given.output)):
            raise BattenError(f"{text} is the file that is being read. Choose another name.")
        document, notices = with_reference(document, Path(text), console.progress("Reading"))
        console.notices += notices
    else:
        from ..analysis.known.formula import parse_formula

        try:
            parse_formula(text)
        except BattenError as error:
            raise BattenError(
                f"--against {quoted(text)} is not nodes, data, a file or a formula. {error}"
            ) from None
        document = edits.change_curve(document, against="function")
        if document.curve.is_graph:
            document = edits.change_geometry(document, function=text)
    if reason := why_not_against(document.curve, document.curve.against):
        raise BattenError(f"--against {quoted(text)} does not apply. {reason}{advice}")
    return document


def _is_file(text: str) -> bool:
    """Whether there is such a file, or the text ends in a suffix, as no formula does."""
    exists = os.path.isfile(text)  # noqa: PTH113 (Path's own raises on a very long formula)
    return exists or bool(re.search(r"\.[A-Za-z][A-Za-z]+$", text))


def _overlaid(document: Document, more: list[str]) -> Document:
    """The active curve alone, under every end condition that applies and these overlays too."""
    curve = document.curve
    for key in more:
        if key != "all" and (reason := why_not(curve, key)):
            raise BattenError(f"--with {key} does not apply. {reason}")
    wanted = {*applicable_ends(curve), *more, *CHOICES * ("all" in more)}
    return document.alone(curve, tuple(key for key in OVERLAYS if key in wanted))


def _as_text(comparison: Comparison, progress: Progress) -> str:
    rows, document = comparison.rows(progress), comparison.document
    axis, over = document.parameter_axis, document.curve.shape_type.variable
    first, second = ("S′", "S″") if document.curve.is_graph else ("|P′|", "|P″|")
    header = ["ends", *["RMS error", "max error"] * bool(comparison.errors)]
    header += [f"∫{second}² d{over}", "max difference", f"at {over}"]
    header += [f"{d} {side}" for d in (first, second) for side in ("start", "end")] + ["overshoot"]
    sizes = np.abs([row.figures[3:] for row in rows]).max(axis=0).tolist()
    table = [[*header, ""], *(_cells(row, axis, sizes) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    aligns = "<" + ">" * (len(header) - 1) + "<"
    lines = [
        "  ".join(f"{c:{a}{w}}" for c, a, w in zip(cells, aligns, widths, strict=True)).rstrip()
        for cells in table
    ]
    if comparison.errors:
        verdict = verdict_of(comparison)
        lines += ["", verdict.text, *verdict.notes]
    if document.has_log:
        lines += ["", "The figures are those of the splined logarithms."]
    return "\n".join(lines) + "\n"


def _cells(row: ComparisonRow, axis: Axis, sizes: list[float]) -> list[str]:
    energy, gap, at, *others = row.figures
    # A natural end's S″ should read 0, and not the rounding error that evaluating it leaves.
    tidy = (v if abs(v) > 1e-12 * size else 0.0 for v, size in zip(others, sizes, strict=True))
    marks = ["closest"] * row.closest + ["chosen"] * row.active + ["least bent"] * row.least_bent
    figures = [rounded(energy), rounded(gap, 4), axis.short_text(at, 4) if gap else ""]
    errors = [rounded(e, 4) for e in (row.errors.rms, row.errors.largest)] if row.errors else []
    return [row.name, *errors, *figures, *(rounded(value, 4) for value in tidy), ", ".join(marks)]
