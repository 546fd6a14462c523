"""The flags that shape a file's curve or fit it, which the editor and every command take."""

from argparse import ArgumentParser, Namespace

from ..errors import BattenError
from ..importing.shaping import Request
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
from .reading_flags import reading_from

_WAYS = ("clockwise", "anticlockwise")


def add_curve_flags(parser: ArgumentParser) -> None:
    add, end = parser.add_argument_group("the curve").add_argument, typed(parse_end)
    ends = "natural, not-a-knot, parabolic, clamped, slope=V, second=V, periodic, lagrange or fmm"
    add("--ends", metavar="E", type=end, help=f"both ends: {ends}")
    add("--start", metavar="E", type=end, help="the first end alone")
    add("--end", metavar="E", type=end, help="the last end alone")
    add("--method", **choice(METHODS, "a method"), help="spline, unless a document has another")
    add("--outside", **choice(OUTSIDE, "a way to go on"), help="how a graph goes on past its ends")
    add("--parameter", **choice(PARAMETERS, "a parameter"), help="how t grows along a path")

    kept = "a limit to keep, such as rising, y_max=100, or y_max=40@30:55 on a stretch; repeatable"
    add("--limit", metavar="KEY[=V][@FROM:TO]", type=typed(parse_limit), action="append", help=kept)
    straight = "straight segments; segment I runs from node I, counted from 0, to the next"
    add("--straight", metavar="I,J", type=typed(_counts), action="extend", help=straight)
    add("--least", **choice(LEAST, "a choice for least"), help="what the curve has the least of")
    number = typed(parse_number)
    add("--fair", metavar="D", type=number, help="fair a path, moving no point further than D")
    cam = "make a periodic lift over 360° a cam's profile, on a base circle of this radius"
    add("--cam-base", metavar="R", type=number, help=cam)
    add("--cam-roller", metavar="r", type=number, help="the roller's radius; else a knife edge")
    add("--cam-turns", **choice(_WAYS, "a way to turn"), help="clockwise, unless given")
    add("--inverse", action="store_true", help="swap x and y, after any fit: x over y")
    pixels = "for an SVG that gives its size in pixels; 96 unless given"
    add("--pixels-per-inch", metavar="N", type=typed(parse_number), help=pixels)


def add_fit_flags(parser: ArgumentParser) -> None:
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
    through = "a point that the fit must pass through; repeat it for several"
    add("--through", metavar="X,Y", action="append", default=[], help=through)
    add("--from", dest="x_from", metavar="X", help="fit only the points from this x on")
    add("--to", dest="x_to", metavar="X", help="fit only the points up to this x")


def _fit_goal(text: str) -> Goal:
    return Automatic() if text.strip().lower() == "auto" else parse_tolerance(text)


def _counts(text: str) -> list[int]:
    return [parse_count(part) for part in text.split(",")]


def request_from(given: Namespace, single: bool) -> Request:
    """What the flags ask of a file. With `single`, only a table's first curve is taken."""
    if given.ends and (given.start or given.end):
        raise BattenError("Give either --ends, or --start and --end.")
    if given.cam_base is None and (given.cam_roller is not None or given.cam_turns):
        raise BattenError("A cam needs --cam-base, the radius of its base circle.")
    for_a_fit = given.robust or given.x_from or given.x_to or given.through
    return Request(
        reading_from(given),
        given.start or given.ends,
        given.end or given.ends,
        given.method,
        given.outside,
        given.parameter,
        given.goal or (Automatic() if for_a_fit else None),
        single,
        limits=tuple(given.limit or ()),
        straight=given.straight and tuple(given.straight),
        least=given.least,
        robust=given.robust,
        fit_range=(given.x_from, given.x_to),
        through=tuple(given.through),
        fair=given.fair,
        cam_base=given.cam_base,
        cam_roller=given.cam_roller or 0.0,
        cam_turns=given.cam_turns or _WAYS[0],
        inverse=given.inverse,
        pixels_per_inch=given.pixels_per_inch,
    )
