"""The flags that say how to read a table, which the editor and every command take."""

from argparse import ArgumentParser, Namespace
from dataclasses import fields
from typing import Any

from ..document.curve import KINDS
from ..document.geometry.graph import GRAPH
from ..document.geometry.path import PATH
from ..importing.tables.options import (
    DATE_ORDERS,
    DECIMALS,
    POINTS_IN,
    REPEATS,
    SEPARATORS,
    ImportOptions,
    parse_rows,
)
from ..numerals import parse_number
from .parsing import choice, typed


def add_reading_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading a table (what is left out is detected)").add_argument
    add("--x", metavar="COL", help="the x column, by name or by number from 1")
    add("--y", metavar="COL", action="append", help="the y column; repeat it for several curves")
    add("--replicates", action="store_true", help="the y columns are repeats of one curve")
    add("--sigma", metavar="COL", help="the column of each y's uncertainty")
    add("--group", metavar="COL", action="append", help="the column that names the curves, or none")
    add("--x-start", metavar="X", type=typed(parse_number), help="the first x, if no column has it")
    add("--x-step", metavar="H", type=typed(parse_number), help="the step from each x to the next")
    add("--map-x", metavar="F", help="a formula in the table's x and y, such as x/60, to be x")
    add("--map-y", metavar="F", help="likewise for y, such as 4095*y/(y+10)")
    add("--rows", metavar="A-B", type=typed(parse_rows), help="read only these, such as 5-20 or 5-")
    add("--points-in", **choice(POINTS_IN, "a way for points to lie"), help="what x and y each are")
    add("--curve", metavar="N", help="one of several curves, by name or by number from 1")
    add("--as", dest="kind", **choice(KINDS, "a kind of curve"), help="y over x, open or closed")
    add("--log", **choice(("x", "y", "xy"), "a choice of axes"), help="make these axes logarithmic")
    add("--repeats", **choice(REPEATS, "a choice for repeats"), help="where one x has several y")
    add("--sheet", metavar="N", help="a workbook's sheet, by name or by number from 1")
    add("--separator", **choice(SEPARATORS, "a separator"), help="what lies between the cells")
    add("--decimal", **choice(DECIMALS, "a decimal mark"), help="the decimal mark")
    add("--dates", **choice(DATE_ORDERS, "an order of dates"), help="the order of a date's parts")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1251")


def reading_from(given: Namespace) -> ImportOptions:
    """Each flag that was given sets the field of its name. Repeated ones become a tuple."""
    values: dict[str, Any] = {
        each.name: getattr(given, each.name, None) for each in fields(ImportOptions)
    }
    values |= {"y": tuple(given.y or ()), "group": tuple(given.group or ())}
    columns = (getattr(given, "columns", None) or "").replace(",", " ").split()
    values["wants_path"] = bool({*columns} & {*PATH.columns.samples} - {*GRAPH.columns.samples})
    return ImportOptions(**{name: value for name, value in values.items() if value is not None})
