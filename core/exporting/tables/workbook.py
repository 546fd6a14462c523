"""A workbook that holds the coefficients, and formulas that evaluate the curve from them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...analysis.bands import has_band, percentage
from ...errors import BattenError
from ...numerals import iso_date
from ...splines.axes import Axis
from ..job import Job, distinct
from ..options import ExportOptions
from ..true_curve import TrueCurve, active_curve
from . import xlsx
from .csv_text import column_title
from .kinds import BAND_COLUMNS, ExportTable, coefficients, nodes, residuals, samples
from .xlsx import Cell, Row

_EXAMPLES = 21
_TAB = 11  # characters of a curve's name in a sheet's title, which may have 31 in all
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


class _Part(NamedTuple):
    """A curve of the workbook. Among several, its name starts its headings and sheet titles."""

    name: str
    tab: str  # the name, as a sheet's title may hold it
    job: Job
    curve: TrueCurve

    def heading(self, words: str) -> str:
        return f"{self.name} {words}".strip()

    def sheet(self, title: str) -> str:
        return f"{self.tab} {title.lower()}" if self.tab else title


def write_workbook(job: Job) -> Iterator[bytes]:
    document, several = job.document, job.options.all_curves
    curves = [each.document.curve for _, each in job.each_curve()] if several else [document.curve]
    early = [c for c in curves if document.x_axis.is_date and (c.nodes.x < _EARLIEST).any()]
    if not all(curve.is_graph for curve in early):  # a path's x is a formula's result
        job.note("Excel has no dates before March 1900, so x is in Unix seconds.")
        document = replace(document, x_axis=Axis(document.x_axis.name, "Unix seconds"))
    elif early:
        job.note("Excel has no dates before March 1900, so those are text: 1850-06-01.")
    if any(len(curve.fit.data or ()) >= xlsx.MAX_ROWS for curve in curves):
        job.note("The residuals are too many for a sheet. Export them as CSV.")
    job = replace(job, document=document, notices=[])
    names, jobs = zip(*(job.each_curve() if several else [("", job)]), strict=True)
    tabs = distinct(re.sub(r"[\[\]:*?/\\']|_(?=x)", "-", name)[:_TAB].strip() for name in names)
    parts = list(map(_Part, distinct(names), tabs, jobs, (active_curve(j.document) for j in jobs)))
    labels = {letter: axis.label(letter) for letter, axis in document.axes.items()}
    kinds = [[part for part in parts if part.curve.shape.variable == s] for s in "xt"]
    evaluations = (_evaluation(alike, labels) for alike in kinds if alike)
    sheets: dict[str, Iterable[Row]] = dict(
        zip(("Evaluate", "Evaluate paths"), evaluations, strict=False)
    )
    about = [("Curve", curve.name) for curve in curves]
    about += [("Evaluate", "Type any value in the shaded column. Copy a row down for more.")]
    about += dict.fromkeys(("Coefficients", part.curve.convention()) for part in parts)
    if any(has_band(each.document) for each in jobs):
        about.append(("Bands", _BANDS.format(percentage(document.level))))
    for part in parts:
        sheets |= {part.sheet(title): rows for title, rows in _sheets(part, labels)}
    sheets["About"] = [[Cell(topic, xlsx.BOLD), Cell(text)] for topic, text in about]
    yield xlsx.workbook(sheets)


def _sheets(part: _Part, labels: dict[str, str]) -> Iterator[tuple[str, Iterable[Row]]]:
    """The titles and rows of one curve's own sheets."""
    job, document = part.job, part.job.document
    if (count := len(part.curve.places)) >= xlsx.MAX_ROWS:
        raise BattenError(
            f"A sheet holds {xlsx.MAX_ROWS - 1:,} rows, and this curve has {count:,} "
            "nodes. Fit it with fewer, or export CSV."
        )
    # The formulas count in seconds, so the knots are left as such.
    yield "Coefficients", _rows(coefficients(job.stage(0, 0.7))._replace(dates=()), {})
    yield "Nodes", _rows(nodes(job.stage(0.7, 1)), labels)
    if 0 < len(document.curve.fit.data or ()) < xlsx.MAX_ROWS:
        yield "Residuals", _rows(residuals(job.stage(1, 1)), labels)
    if has_band(document):
        columns = ("x", "y", *BAND_COLUMNS)
        table = samples(replace(job, options=ExportOptions(columns=columns)).stage(1, 1))
        chosen = [table.header.index(key) for key in columns]
        blocks = ([block[i] for i in chosen] for block in table.blocks)
        titles = {key: column_title(key, document, "samples") for key in columns}
        yield "Bands", _rows(ExportTable(list(columns), blocks, table.dates), titles)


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


def _evaluation(parts: list[_Part], labels: dict[str, str]) -> Iterator[Row]:
    """The place, then every curve's values, and last the steps by which each is found."""
    curves, document = [part.curve for part in parts], parts[0].job.document
    axis, variable, axes = curves[0].parameter_axis, curves[0].shape.variable, curves[0].value_axes
    titles = [labels.get(variable, variable)]
    for part in parts:
        for letter in part.curve.shape.coordinates:
            name = part.name if len(axes) == 1 else part.heading(letter)
            titles.append(replace(document.axes[letter], name=name).label(letter))
    if not parts[0].name:
        titles[1:] = map(labels.__getitem__, curves[0].shape.coordinates)
    steps = [part.heading(step) for part in parts for step in ("read at", "segment", "u")]
    yield _heading([*titles, *steps], {})
    ends = np.sort([curve.places[[0, -1]] for curve in curves], axis=None)[[0, -1]]
    places = axis.true(np.linspace(axis.splined(ends[0]), axis.splined(ends[1]), _EXAMPLES))
    if early := axis.is_date and ends[0] < _EARLIEST:
        places = places.round()  # text is read to the second
    places[[0, -1]] = ends
    for row, place in enumerate(places[:, None], 2):
        given, results, working = _shown(place[0], axis), list[Cell](), list[Cell]()
        for part in parts:
            curve, column = part.curve, len(titles) + len(working)
            formulas = _formulas(part, row, column, _DATE_OR_TEXT if early else "{}")
            results += map(_shown, np.ravel(curve.values(place)), axes, formulas)
            segment = curve.shape.segment_at(s := curve.splined(place)[0])
            found = s, segment + 1, s - curve.shape.knots[segment]
            working += map(_shown, found, [Axis()] * 3, formulas)
        style = xlsx.DATE_INPUT if given.style == xlsx.DATE else xlsx.INPUT
        yield [given._replace(style=style), *results, *working]


def _formulas(part: _Part, row: int, steps: int, typed: str) -> Iterator[str]:
    """Those of a curve's values in one row, and then of its three `steps`, from that column on."""
    curve, bottom = part.curve, len(part.curve.places)
    sheet = f"'{part.sheet('Coefficients')}'" if part.tab else "Coefficients"
    read_at, segment, u = (f"{xlsx.column_letters(steps + k)}{row}" for k in range(3))
    s = _FROM_TRUE[curve.parameter_axis.scale].format(typed.format(f"A{row}"))
    first, last = f"{sheet}!$A$2", f"{sheet}!$B${bottom}"

    def column(letter: str) -> str:
        return f"{sheet}!${letter}$2:${letter}${bottom}"

    for axis, letters in zip(curve.value_axes, ("CDEF", "GHIJ"), strict=False):
        a, b, c, d = (f"INDEX({column(letter)},{segment})" for letter in letters)
        value = f"{a}+{u}*({b}+{u}*({c}+{u}*{d}))"
        if curve.outside == "linear":
            value += f"+({s}-{read_at})*({b}+{u}*(2*{c}+3*{u}*{d}))"
        yield _TO_TRUE[axis.scale].format(value)
    yield _READ_AT[curve.outside].format(s=s, first=first, last=last)
    yield f"MATCH(MAX({read_at},{first}),{column('A')},1)"
    yield f"{read_at}-INDEX({column('A')},{segment})"
