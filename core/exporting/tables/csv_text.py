"""A table as CSV. Unless digits are asked for, every number reads back the same."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...analysis.bands import percentage
from ...analysis.terms import word_for
from ...document.model import Document
from ...errors import BattenError, quoted
from ...notices import Option
from ...numerals import iso_date, shortest
from ..job import Job, one_line
from ..options import ExportOptions
from ..true_curve import active_curve
from .kinds import Column, chosen_table
from .places import enough_digits

# What a spreadsheet would take for a formula, a number, a date or a truth value.
_NOT_TEXT = re.compile(r"[=+\-@＝＋－＠].*|[\d.,:/%e -]*\d%?|true|false", re.IGNORECASE)
_EXACT = ("nodes", "coefficients", "residuals")
_LIMITS = {  # each one's axis, and its words with a place for the level
    "low": ("y", "{} low"),
    "high": ("y", "{} high"),
    "point_low": ("y", "{} low for a new point"),
    "point_high": ("y", "{} high for a new point"),
    "x_low": ("x", "{} low"),
    "x_high": ("x", "{} high"),
    "x_error": ("x", "± at {}"),
    "y_error": ("y", "± at {}"),
}


def write_csv(job: Job) -> Iterator[str]:
    """With a decimal comma the separator is a semicolon, as such a spreadsheet expects."""
    job = _with_enough_digits(job)
    options, table = job.options, chosen_table(job)
    separator, chosen = ";" if options.decimal_comma else ",", _chosen(table.header, options)
    header = [table.header[i] for i in chosen]
    if options.names and table.of_curves:
        x, y = job.document.x_axis, job.document.y_axis
        header = [(x if key == "x" else replace(y, name=key)).label(key) for key in header]
    elif options.names:
        header = [column_title(key, job.document, options.table, options.guided) for key in header]
    start = "\ufeff" * options.bom + separator.join(map(_as_text, header)) + "\n"
    for block in table.blocks:
        cells = {i: _cells(block[i], table.header[i] in table.dates, options) for i in chosen}
        if options.all_curves and not table.of_curves and 0 in cells:
            cells[0] = [_as_text(str(block[0][0]))] * len(block[0])  # the curve's name
        if (to := options.rounding) and 0 in cells and len(set(cells[0])) < len(set(block[0])):
            job.note(to.repeats(table.header[0]))
        rows = zip(*(cells[i] for i in chosen), strict=True)
        yield start + "\n".join(map(separator.join, rows)) + "\n"
        start = ""
    yield start


def _with_enough_digits(job: Job) -> Job:
    """The window's tables are rounded unasked, but for those that must be exact."""
    options = job.options
    if not options.guided or options.rounding or options.at or options.table in _EXACT:
        return job
    jobs = [each for _, each in job.each_curve()] if options.all_curves else [job]
    digits = enough_digits([active_curve(each.document) for each in jobs], options)
    return replace(job, options=replace(options, digits=digits))


def _chosen(header: list[str], options: ExportOptions) -> list[int]:
    places = {key.lower(): i for i, key in enumerate(header)}
    for key in options.columns:
        if key.lower() not in places:
            raise BattenError(
                Option("columns"),
                f": the {options.table} table has no column {quoted(key)}. "
                f"Choose from {', '.join(header)}.",
            )
    keys = [key for key in options.columns or header if key not in options.without]
    if not keys:
        raise BattenError("Choose at least one of the ", Option("columns"), ".")
    return [header.index(key) if key in header else places[key.lower()] for key in keys]


def column_title(key: str, document: Document, table: str, guided: bool = False) -> str:
    """A column's heading by the axes' names and units, where those say what it holds."""
    x, y = document.x_axis, document.y_axis
    if key in document.axes:
        return document.axes[key].label(key)
    if key in _LIMITS:
        letter, words = _LIMITS[key]
        axis, level = document.axes[letter], percentage(document.level)
        axis = replace(axis, unit="s") if axis.is_date and "±" in words else axis
        return replace(axis, name=f"{axis.name or letter} {words.format(level)}").label(letter)
    if key in ("dy", "d2y") and table != "coefficients":
        name, power = ("slope", "") if key == "dy" else ("second derivative", "^2")
        if guided:
            name = key = word_for(document, 2 if power else 1)
        name, per = f"{y.name} {name}" if y.name else key, "s" if x.is_date else x.unit
        per = f"({per})" if re.search(r"[ /·*^²³]", per) else per
        return f"{name} ({y.unit}/{per}{power})" if y.unit and per else name
    unit = x.unit if key.endswith(" x") else y.unit
    of_values = key in ("fit", "residual") or (table == "overlays" and key != "t")
    return f"{key} ({unit})" if unit and of_values else key


def _cells(column: Column, dates: bool, options: ExportOptions) -> list[str]:
    if isinstance(column, list):
        return list(map(_quoted, column))
    values = column.tolist()
    if dates:
        return list(map(iso_date, values))
    numbers = map(options.rounding.text if options.rounding else shortest, values)
    return [n.replace(".", ",") for n in numbers] if options.decimal_comma else list(numbers)


def _as_text(title: str) -> str:
    """A leading apostrophe is a spreadsheet's own mark for text."""
    text = one_line(title, 400).strip()
    return _quoted(f"'{text}" if _NOT_TEXT.fullmatch(text) else text)


def _quoted(text: str) -> str:
    return '"{}"'.format(text.replace('"', '""')) if re.search('[,;"]', text) else text
