"""The options that the editor and every command share: how to read a file, and shape its curve."""

from argparse import ArgumentParser, Namespace

from ..document.model import KINDS
from ..errors import BattenError
from ..importing.shaping import Request
from ..importing.tables.options import (
    DATE_ORDERS,
    DECIMALS,
    POINTS_IN,
    REPEATS,
    SEPARATORS,
    ImportOptions,
    parse_rows,
)
from ..numerals import parse_count, parse_number
from ..splines.fitting.goals import (
    Automatic,
    Goal,
    NodeCount,
    Refit,
    parse_smoothing,
    parse_tolerance,
)
from ..splines.interpolation.ends import parse_end
from ..splines.interpolation.methods import METHODS
from ..splines.interpolation.path import PARAMETERS
from ..splines.limits.limit import parse_limit
from ..splines.limits.requirements import LEAST
from ..splines.shapes.spline import OUTSIDE
from .parsing import choice, typed

_READING = (
    *("x", "sigma", "x_start", "x_step", "rows", "points_in", "curve", "kind", "repeats"),
    *("sheet", "separator", "decimal", "dates", "encoding"),
)


def add_request_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading a table (what is left out is detected)").add_argument
    add("--x", metavar="COL", help="the x column, by name or by number from 1")
    add("--y", metavar="COL", action="append", help="the y column; repeat it for several curves")
    add("--sigma", metavar="COL", help="the column of each y's uncertainty")
    add("--group", metavar="COL", action="append", help="the column that names the curves, or none")
    add("--x-start", metavar="X", type=typed(parse_number), help="the first x, if no column has it")
    add("--x-step", metavar="H", type=typed(parse_number), help="the step from each x to the next")
    add("--rows", metavar="A-B", type=typed(parse_rows), help="read only these, such as 5-20 or 5-")
    add("--points-in", **choice(POINTS_IN, "a way for points to lie"), help="what x and y each are")
    add("--curve", metavar="N", help="one of several curves, by name or by number from 1")
    add("--as", dest="kind", **choice(KINDS, "a kind of curve"), help="y over x, open or closed")
    add("--log", **choice(("x", "y", "xy"), "a choice of axes"), help="spline the logarithms")
    add("--repeats", **choice(REPEATS, "a choice for repeats"), help="where one x has several y")
    add("--sheet", metavar="N", help="a workbook's sheet, by name or by number from 1")
    add("--separator", **choice(SEPARATORS, "a separator"), help="what lies between the cells")
    add("--decimal", **choice(DECIMALS, "a decimal mark"), help="the decimal mark")
    add("--dates", **choice(DATE_ORDERS, "an order of dates"), help="the order of a date's parts")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1251")

    add, end = parser.add_argument_group("the curve").add_argument, typed(parse_end)
    ends = "natural, not-a-knot, parabolic, clamped, slope=V, second=V or periodic"
    add("--ends", metavar="E", type=end, help=f"both ends: {ends}")
    add("--start", metavar="E", type=end, help="the first end alone")
    add("--end", metavar="E", type=end, help="the last end alone")
    add("--method", **choice(METHODS, "a method"), help="spline, unless a document has another")
    add("--outside", **choice(OUTSIDE, "a way to go on"), help="how a graph goes on past its ends")
    add("--parameter", **choice(PARAMETERS, "a parameter"), help="how t grows along a path")

    kept = "a limit to keep, such as rising, no_overshoot or y_max=100; repeat it for several"
    add("--limit", metavar="KEY[=V]", type=typed(parse_limit), action="append", help=kept)
    straight = "straight segments; segment I runs from node I, counted from 0, to the next"
    add("--straight", metavar="I,J", type=typed(_counts), action="extend", help=straight)
    add("--least", **choice(LEAST, "a choice for least"), help="what the curve has the least of")

    fitting = parser.add_argument_group("fitting")
    add = fitting.add_mutually_exclusive_group().add_argument
    count = typed(lambda text: NodeCount(parse_count(text)))
    within = "as few nodes as the noise justifies, or within TOL of every point: 0.5, or 1%%"
    smooth = {"nargs": "?", "const": "auto", "type": typed(parse_smoothing)}
    add("--fit", dest="goal", metavar="auto|TOL", type=typed(_fit_goal), help=within)
    add("--nodes", dest="goal", metavar="N", type=count, help="the best fit with N nodes")
    add("--smooth", dest="goal", metavar="auto|AMOUNT", **smooth, help="a smoothing spline")  # type: ignore[arg-type]
    add(
        "--refit",
        dest="goal",
        action="store_const",
        const=Refit(),
        help="new heights for the nodes",
    )
    add = fitting.add_argument
    add("--robust", action="store_true", help="leave outliers out")
    add("--from", dest="x_from", metavar="X", help="fit only the points from this x on")
    add("--to", dest="x_to", metavar="X", help="fit only the points up to this x")


def _fit_goal(text: str) -> Goal:
    return Automatic() if text.strip().lower() == "auto" else parse_tolerance(text)


def _counts(text: str) -> list[int]:
    return [parse_count(part) for part in text.split(",")]


def request_from(given: Namespace, single: bool) -> Request:
    if given.ends and (given.start or given.end):
        raise BattenError("Give either --ends, or --start and --end.")
    settings = {name: getattr(given, name) for name in _READING}
    return Request(
        ImportOptions(
            y=tuple(given.y or ()), group=tuple(given.group or ()), log=given.log or "", **settings
        ),
        given.start or given.ends,
        given.end or given.ends,
        given.method,
        given.outside,
        given.parameter,
        given.goal or (Automatic() if given.robust or given.x_from or given.x_to else None),
        single,
        limits=dict(given.limit or ()),
        straight=given.straight and tuple(given.straight),
        least=given.least,
        robust=given.robust,
        fit_range=(given.x_from, given.x_to),
    )
