"""Cells that are pasted over a table of nodes: one column or two, in the order of their rows."""

import re
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...errors import BattenError, quoted
from ...splines.axes import Axis
from .cells.numbers import is_number, read_number, split_unit
from .cells.splitting import split_cells
from .opening import open_text
from .options import ImportOptions
from .ranking.readings import rank


class Pasted(NamedTuple):
    x: Floats | None
    y: Floats | None
    unused_columns: int


def read_cells(text: str, axes: tuple[Axis, Axis], column: int, decimal: str) -> Pasted:
    """A single column goes to x (0) or y (1). `decimal` is the mark to assume where both read.

    A header is passed over. If it names columns x and y, those are taken.
    """
    if rows := _written_rows(text):
        decimal = "point"
    else:
        lines = text.rstrip().splitlines()
        separator = _separator(lines, commas=column == 0 and decimal == "point")
        rows = [[cell.strip() for cell in re.split(separator, line.strip(" "))] for line in lines]
    first = next((i for i, cells in enumerate(rows) if any(map(_has_value, cells))), None)
    if first is None:
        raise BattenError("The clipboard holds no numbers. Copy one column or two.")
    width = len(rows[first])
    sources = {column: 0} if width == 1 else {0: 0, 1: 1}
    unused = width - len(sources)
    if {"x", "y"} <= set(rows[0]):
        sources, unused = {0: rows[0].index("x"), 1: rows[0].index("y")}, 0
    x, y = (
        _column(rows, first, sources[k], axes[k], decimal) if k in sources else None for k in (0, 1)
    )
    return Pasted(x, y, unused)


def _written_rows(text: str) -> list[list[str]]:
    """The rows of a table in source code or in markup, as against a spreadsheet's cells."""
    table, *others = open_text(text, "The clipboard", ImportOptions())
    if "\t" not in text and any(other.is_turned for other in others):
        table = rank([table, *others], ImportOptions()).readings[0].table
    source = table.source
    if source.separator == "bar":
        lines = (line.strip().removeprefix("|") for line in source.lines())
        return [cells for line in lines if (cells := split_cells(line, "bar"))]
    return (
        [] if source.noun == "line" else list(filter(None, map(source.cells, range(len(source)))))
    )


def _separator(lines: list[str], commas: bool) -> str:
    """A spreadsheet's tabs, or else what the text has. `commas` takes 1,5 for two cells."""
    for mark in "\t;":
        if any(mark in line for line in lines):
            return mark
    body = [line.strip() for line in lines if _has_value(line)]
    if all("," in line for line in body) and (commas or not all(map(is_number, body))):
        return "," if all(re.search(r", |^\S+$", line) for line in body) else " +"
    return " +" if all(re.fullmatch(r"[-+\d.,eE]+( +[-+\d.,eE]+)+", s) for s in body) else "\t"


def _has_value(cell: str) -> bool:
    return bool(re.match(r"\W{0,3}(\d|pi\b|sqrt\()", cell))


def _column(rows: list[list[str]], first: int, place: int, axis: Axis, decimal: str) -> Floats:
    cells = [row[place] if place < len(row) else "" for row in rows[first:]]
    figures = [split_unit(cell)[0] for cell in cells[:1000]]
    mark = max(
        (decimal, "point", "comma"),
        key=lambda mark: sum(read_number(text, mark) is not None for text in figures),
    )
    values = np.empty(len(cells))
    for i, cell in enumerate(cells):
        try:
            values[i] = _value(cell, axis, mark)
        except BattenError as error:
            problem = error.notice if cell else f"{quoted(' '.join(rows[first + i]))} lacks a cell."
            raise BattenError(f"The clipboard, line {first + i + 1}: ", problem) from None
    return values


def _value(cell: str, axis: Axis, mark: str) -> float:
    """A number as a spreadsheet shows it, with or without a unit, or as it might be typed."""
    if (value := read_number(cell, mark)) is not None:
        return value
    try:
        return axis.parse(cell)
    except BattenError:
        if (value := read_number(split_unit(cell)[0], mark)) is None:
            raise
        return value
