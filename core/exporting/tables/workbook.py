"""A workbook that holds the coefficients, and formulas that evaluate the curve from them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...analysis.bands import has_band, percentage
from ...errors import BattenError
from ...numerals import iso_date
from ...splines.axes import Axis
from ..job import Job
from ..options import ExportOptions
from ..true_curve import TrueCurve, active_curve
from . import xlsx
from .csv_text import column_title
from .kinds import BAND_COLUMNS, ExportTable, coefficients, nodes, residuals, samples
from .xlsx import Cell, Row

_EXAMPLES = 21
_BANDS = (
    "At each x, the true curve lies between low and high with {0} confidence, "
    "and {0} of new measurements fall within the limits for a new point."
)
_DAY = 86_400
_EPOCH = 25_569  # 1970-01-01, as a spreadsheet counts days
_EARLIEST = (61 - _EPOCH) * _DAY  # 1900-03-01. Excel has no dates before 1900, and a 29 February

_FROM_TRUE = {"linear": "{}", "log": "LOG10({})", "date": f"ROUND(({{}}-{_EPOCH})*{_DAY},5)"}
_TO_TRUE = {"linear": "{}", "log": "10^({})", "date": f"({{}})/{_DAY}+{_EPOCH}"}
# An earlier date is ISO text. It is read 2,000 years later, when the calendar is the same.
_DATE_OR_TEXT = (
    "IF(ISNUMBER({0}),{0},DATE(LEFT({0},4)+2000,MID({0},6,2),MID({0},9,2))-730485"
    "+IF(LEN({0})>10,TIMEVALUE(MID({0},12,8)),0))"
)

# Where the table is read for a place s: `first` and `last` are the end knots.
_CLAMPED = "MIN(MAX({s},{first}),{last})"
_READ_AT = {
    "cubic": "{s}",
    "linear": _CLAMPED,
    "constant": _CLAMPED,
    "nan": "IF(OR({s}<{first},{s}>{last}),NA(),{s})",
    "periodic": "{first}+MOD({s}-{first},{last}-{first})",
}


def write_workbook(job: Job) -> Iterator[bytes]:
    document = job.document
    early = document.x_axis.is_date and (document.curve.nodes.x < _EARLIEST).any()
    if early and document.parameter_axis.is_date:
        job.note("Excel has no dates before March 1900, so those are text: 1850-06-01.")
    elif early:  # a path's x is a formula's result
        job.note("Excel has no dates before March 1900, so x is in Unix seconds.")
        document = replace(document, x_axis=Axis(document.x_axis.name, "Unix seconds"))
    has_data = 0 < len(document.curve.fit.data or ()) < xlsx.MAX_ROWS
    if document.curve.fit.data and not has_data:
        job.note("The residuals are too many for a sheet. Export them as CSV.")
    job, curve = replace(job, document=document, notices=[]), active_curve(document)
    if len(curve.places) >= xlsx.MAX_ROWS:
        raise BattenError(
            f"A sheet holds {xlsx.MAX_ROWS - 1:,} rows, and this curve has {len(curve.places):,} "
            "nodes. Fit it with fewer, or export CSV."
        )
    labels = {letter: axis.label(letter) for letter, axis in document.axes.items()}
    about = [
        ("Curve", document.curve.name),
        ("Evaluate", "Type any value in the shaded column. Copy a row down for more."),
        ("Coefficients", curve.convention()),
    ]
    bands = {}
    if has_band(document):
        columns = ("x", "y", *BAND_COLUMNS)
        table = samples(replace(job, options=ExportOptions(columns=columns)).stage(1, 1))
        chosen = [table.header.index(key) for key in columns]
        blocks = ([block[i] for i in chosen] for block in table.blocks)
        titles = {key: column_title(key, document, "samples") for key in columns}
        bands["Bands"] = _rows(ExportTable(list(columns), blocks, table.dates), titles)
        about.append(("Bands", _BANDS.format(percentage(document.level))))
    yield xlsx.workbook(
        {
            "Evaluate": _evaluation(curve, labels),
            # The formulas count in seconds, so the knots are left as such.
            "Coefficients": _rows(coefficients(job.stage(0, 0.7))._replace(dates=()), {}),
            "Nodes": _rows(nodes(job.stage(0.7, 1)), labels),
            **({"Residuals": _rows(residuals(job.stage(1, 1)), labels)} if has_data else {}),
            **bands,
            "About": [[Cell(topic, xlsx.BOLD), Cell(text)] for topic, text in about],
        }
    )


def _heading(names: list[str], labels: dict[str, str]) -> Row:
    return [Cell(labels.get(name, name), xlsx.BOLD) for name in names]


def _rows(table: ExportTable, labels: dict[str, str]) -> Iterator[Row]:
    yield _heading(table.header, labels)
    for block in table.blocks:
        for first, *rest in np.column_stack(block).tolist():
            yield [_date(first) if table.dates else first, *rest]


def _date(seconds: float) -> Cell:
    return Cell(iso_date(seconds) if seconds < _EARLIEST else _EPOCH + seconds / _DAY, xlsx.DATE)


def _shown(value: float, axis: Axis, formula: str = "") -> Cell:
    return (_date(value) if axis.is_date else Cell(value))._replace(formula=formula)


def _evaluation(curve: TrueCurve, labels: dict[str, str]) -> Iterator[Row]:
    shape, axis, knots = curve.shape, curve.parameter_axis, curve.shape.knots
    yield _heading([shape.variable, *shape.coordinates, "read at", "segment", "u"], labels)
    places = axis.true(np.linspace(knots[0], knots[-1], _EXAMPLES))
    if early := axis.is_date and knots[0] < _EARLIEST:
        places = places.round()  # text is read to the second
    places[[0, -1]] = curve.places[[0, -1]]
    s, values = curve.splined(places), np.transpose(curve.values(places))
    for i, segment in enumerate(shape.segment_at(s)):
        given = _shown(places[i], axis)
        yield [
            given._replace(style=xlsx.DATE_INPUT if given.style == xlsx.DATE else xlsx.INPUT),
            *map(
                _shown,
                [*values[i], s[i], segment + 1, s[i] - knots[segment]],
                [*curve.value_axes, *[Axis()] * 3],
                _formulas(curve, i + 2, _DATE_OR_TEXT if early else "{}"),
            ),
        ]


def _formulas(curve: TrueCurve, row: int, typed: str) -> Iterator[str]:
    """Those of one row of the first sheet, from left to right."""
    bottom = len(curve.places)
    read_at, segment, u = (f"{letter}{row}" for letter in "BCDEF"[len(curve.value_axes) :][:3])
    s = _FROM_TRUE[curve.parameter_axis.scale].format(typed.format(f"A{row}"))
    first, last = "Coefficients!$A$2", f"Coefficients!$B${bottom}"

    def column(letter: str) -> str:
        return f"Coefficients!${letter}$2:${letter}${bottom}"

    for axis, letters in zip(curve.value_axes, ("CDEF", "GHIJ"), strict=False):
        a, b, c, d = (f"INDEX({column(letter)},{segment})" for letter in letters)
        value = f"{a}+{u}*({b}+{u}*({c}+{u}*{d}))"
        if curve.outside == "linear":
            value += f"+({s}-{read_at})*({b}+{u}*(2*{c}+3*{u}*{d}))"
        yield _TO_TRUE[axis.scale].format(value)
    yield _READ_AT[curve.outside].format(s=s, first=first, last=last)
    yield f"MATCH(MAX({read_at},{first}),{column('A')},1)"
    yield f"{read_at}-INDEX({column('A')},{segment})"
