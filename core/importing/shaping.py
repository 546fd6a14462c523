"""What is asked of a file's curve, and the edits that give it: ends, limits, a fit."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..document import edits
from ..document.data_edits import set_range_edge
from ..document.model import Document
from ..errors import BattenError, one_of, placed
from ..notices import Notice, Option
from ..progress import Progress
from ..splines.fitting.goals import Goal
from ..splines.interpolation.ends import NATURAL, PERIODIC, End, parse_ends
from ..splines.interpolation.graph import check_periodic, parse_rules
from ..splines.interpolation.path import PARAMETERS
from ..splines.limits.requirements import straight_segments
from ..splines.shapes.spline import OUTSIDE
from .tables.options import ImportOptions


@dataclass(frozen=True)
class Request:
    """How to read a file, and what to change in its curve. What is None stays as it is."""

    reading: ImportOptions = field(default_factory=ImportOptions)
    start: End | None = None
    end: End | None = None
    method: str | None = None
    outside: str | None = None
    parameter: str | None = None
    goal: Goal | None = None
    single: bool = False  # keep only the first of a table's curves, as the commands do
    limits: Mapping[str, float] = field(default_factory=dict)  # to keep, with the curve's own
    straight: tuple[int, ...] | None = None
    least: str | None = None
    robust: bool = False
    fit_range: tuple[str | None, str | None] = (None, None)  # as typed, since x may be a date

    @property
    def table_options(self) -> ImportOptions:
        """A table that is to be fitted keeps every point."""
        return replace(self.reading, fitting=self.reading.fitting or bool(self.goal))


def shaped(
    document: Document, request: Request, progress: Progress
) -> tuple[Document, list[Notice]]:
    """The active curve under the curve options."""
    notices, graph = [], document.curve.is_graph
    for name, choices, applies in (
        ("outside", OUTSIDE, graph),
        ("parameter", PARAMETERS, not graph),
    ):
        if (value := getattr(request, name)) is None:
            continue
        one_of(value, choices, f"a choice for {name}")
        if applies:
            document = edits.change_curve(document, **{name: value})
        else:
            why = f" does not apply to a {document.curve.kind}, so it was left out."
            notices.append(Notice(Option(name), why))
    if request.limits:
        document = _with_limits(document, request.limits)
    if request.goal:
        document, said = _fitted(document, request, request.goal, progress)
        notices += said
    else:
        if request.method:
            document = edits.change_curve(document, method=request.method)
        if request.start or request.end:
            document = _with_ends(document, request.start, request.end)
    if request.straight is not None:
        straight = straight_segments(request.straight, document.curve.segment_count)
        document = edits.change_curve(document, straight=straight)
    if request.least:
        document = edits.change_curve(document, least=request.least)
    if "radius" in request.limits and not document.curve.is_graph:
        from ..splines.fairing.easing import ease_path
        from ..splines.fairing.moves import furthest_move

        before, document = document, ease_path(document, progress)
        notices.append(Notice("The path keeps its least radius. ", furthest_move(before, document)))
    return document, notices


def _with_limits(document: Document, limits: Mapping[str, float]) -> Document:
    curve = document.curve
    if not curve.is_graph and (others := [key for key in limits if key != "radius"]):
        raise BattenError(
            Option("limit"),
            f" {others[0]} is for graphs, and this is a {curve.kind}, which takes only radius=R. ",
            Notice("If each x has one y, give ", Option("kind", "graph"), "."),
        )
    return edits.change_curve(
        document, limits={**curve.limits, **limits}, keep_limits=curve.is_graph
    )


def _with_ends(document: Document, start: End | None, end: End | None) -> Document:
    curve = document.curve
    if PERIODIC in (start, end) or curve.rules.periodic:
        start, end = parse_ends(start, end)
    else:
        start, end = start or curve.rules.start, end or curve.rules.end
    if curve.closed:
        if not {start, end} <= {NATURAL, PERIODIC}:
            raise BattenError(
                "A loop has no ends. Leave them out, or open it with ", Option("kind", "path"), "."
            )
        return document
    parse_rules(curve.method, start, end)  # refuses ends for a method that takes none
    if max(len(start.values), len(end.values)) > curve.dimensions:
        raise BattenError("A graph's end takes one value. Two are for a path's x and y.")
    if curve.is_graph and start == PERIODIC and curve.solvable:
        check_periodic(curve.nodes.y)  # the edit would level them, which a command must not
    return edits.set_ends(document, start, end)


def _fitted(
    document: Document, request: Request, goal: Goal, progress: Progress
) -> tuple[Document, list[Notice]]:
    from ..splines.fitting.curves import fit_curve

    curve, notices = document.curve, []
    periodic = PERIODIC in (request.start, request.end)
    if periodic:
        document = edits.change_curve(document, method="spline", data=curve.points_to_fit)
        document = edits.set_ends(document, *parse_ends(request.start, request.end))
    elif request.start or request.end:
        notices.append(Notice("A fit finds its own end slopes, so the ends given were left out."))
    if request.method not in (None, "spline"):
        notices.append(Notice("A fit is always a spline, so ", Option("method"), " was left out."))
    for edge, (option, text) in enumerate(zip(("x_from", "x_to"), request.fit_range, strict=True)):
        if text is not None:
            with placed(Option(option)):
                document = set_range_edge(document, edge, document.x_axis.parse(text))
    robust, kept = curve.robust or request.robust, curve.keep_limits or bool(request.limits)
    fitted = fit_curve(
        edits.change_curve(document, robust=robust, keep_limits=kept), goal, progress
    )
    document = edits.change_curve(fitted.document, keep_limits=curve.keep_limits)
    return document, [*notices, Notice(fitted.summary)]
