"""From a file to a document: the one route for both the editor and the commands."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import NamedTuple

from ..constrained.requirements import straight_segments
from ..document import edits
from ..document.backdrop import PICTURES
from ..document.data_edits import set_range_edge
from ..document.invariants import check_document
from ..document.model import Document
from ..errors import BattenError, one_of, placed, quoted
from ..fitting.goals import Goal, Tolerance
from ..progress import Progress, silent, stage
from ..reading.options import ImportOptions, keeping_repeats
from ..spline.ends import NATURAL, PERIODIC, End, parse_ends
from ..spline.graph import check_periodic, parse_rules
from ..spline.path import PARAMETERS
from ..spline.piecewise import OUTSIDE
from ..storage.loading import load_document
from ..storage.saving import SUFFIX

DRAWINGS = (".svg", ".svgz", ".dxf")

# The reading options that apply to a document, or that no user gives.
_FOR_DOCUMENTS = ("curve", "kind", "log", "fitting", "strict_repeats")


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


class Loaded(NamedTuple):
    document: Document
    notices: tuple[str, ...]
    native: bool  # the document is exactly what a .batten file holds
    columns: int = 0  # of a table, those that hold values


_AS_IT_IS = Request()


def load(path: Path, request: Request = _AS_IT_IS, progress: Progress = silent) -> Loaded:
    """The request applies to a document's active curve, and to every curve of another file."""
    reading, stored = stage(progress, 0, 0.2 if request.goal else 1), None
    columns = 0
    request.reading.check()
    if is_document(path):
        stored = load_document(path)
        document, notices = _as_asked(stored, request.reading, path)
    elif path.suffix.lower() in DRAWINGS:
        document, notices, request = _read_drawing(path, request, reading)
    else:
        document, notices, columns = _read_table(path, request, reading)
    active = document.active
    chosen = [active] if stored else range(len(document.curves))
    for done, index in enumerate(chosen):
        share = (0.2 + 0.8 * k / len(chosen) for k in (done, done + 1))
        document, said = _shaped(replace(document, active=index), request, stage(progress, *share))
        notices += said
    document = replace(document, active=active)
    check_document(document, stored)
    return Loaded(document, tuple(dict.fromkeys(notices)), document == stored, columns)


@dataclass(frozen=True)
class Loader:
    """A `load` for the editor, which keeps every point of a repeated x, and offers a fit."""

    path: Path
    request: Request

    def __call__(self, progress: Progress) -> Loaded:
        return keeping_repeats(
            lambda options: load(self.path, replace(self.request, reading=options), progress),
            self.request.reading,
        )


def is_document(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def is_table(path: Path) -> bool:
    return path.suffix.lower() not in (SUFFIX, *DRAWINGS, *PICTURES)


def _read_drawing(
    path: Path, request: Request, progress: Progress
) -> tuple[Document, list[str], Request]:
    """With what is left of the request. The reader keeps a tolerance by itself.

    For any other goal, and for a graph or a log axis, points along the shapes are to be fitted.
    """
    from ..vector_files.importer import read_drawing, read_drawing_to_fit

    options, goal = request.reading, request.goal
    tolerance = goal if isinstance(goal, Tolerance) else None
    if goal is tolerance and options.kind != "graph" and not options.log:
        (document, notices), goal = read_drawing(path, tolerance, progress), None
    else:
        document, notices, usual = read_drawing_to_fit(path, progress)
        goal = goal or usual
    document, said = _as_asked(document, options, path)
    return document, notices + said, replace(request, goal=goal)


def _read_table(
    path: Path, request: Request, progress: Progress
) -> tuple[Document, list[str], int]:
    from ..reading.choosing import numbered  # the readers are left out of the editor's start-up
    from ..reading.importer import read_table

    options = replace(request.reading, fitting=request.reading.fitting or bool(request.goal))
    document, notices, columns = read_table(path, options, progress)
    if not request.single or len(document.curves) == 1 or len(options.y) > 1:
        return document, list(notices), columns
    names = [curve.name for curve in document.curves]
    several = (
        f"{path.name} holds {len(names)} curves, and the first was taken. "
        f"Give --curve one of {numbered(names)}."
    )
    if path.is_file():  # read again, so that the axes and notices are those of this curve alone
        document, notices, _ = read_table(path, replace(options, curve="1"), progress)
    return replace(document, curves=document.curves[:1]), [several, *notices], columns


def _as_asked(document: Document, options: ImportOptions, path: Path) -> tuple[Document, list[str]]:
    """A stored document, or a drawing, under the reading options."""
    if options.curve is not None:
        from ..reading.choosing import numbered, pick

        names = [curve.name for curve in document.curves]
        if not (picked := pick(options.curve, [[name] for name in names])):
            raise BattenError(
                f"{path.name}: there is no curve {quoted(options.curve)}. "
                f"Give --curve one of {numbered(names)}."
            )
        curve = replace(document.curves[picked[0]], visible=True)
        document = replace(document, curves=(curve,), active=0)
    for which, axis in (("x", document.x_axis), ("y", document.y_axis)):
        if which in options.log:
            document = edits.set_axis(document, which, replace(axis, scale="log"))
    if options.kind:
        document = edits.set_kind(document, options.kind)
    unused = (each.name for each in fields(options) if each.name not in _FOR_DOCUMENTS)
    kind = "document" if is_document(path) else "drawing"
    return document, [
        f"--{name.replace('_', '-')} is for tables, and {path.name} is a {kind}, "
        "so it was left out."
        for name in unused
        if getattr(options, name)
    ]


def _shaped(document: Document, request: Request, progress: Progress) -> tuple[Document, list[str]]:
    """The active curve under the curve options."""
    notices, graph = [], document.curve.is_graph
    for name, choices, applies in (
        ("outside", OUTSIDE, graph),
        ("parameter", PARAMETERS, not graph),
    ):
        if (value := getattr(request, name)) is None:
            continue
        one_of(value, choices, f"a choice for --{name}")
        if applies:
            document = edits.change_curve(document, **{name: value})
        else:
            notices.append(
                f"--{name} does not apply to a {document.curve.kind}, so it was left out."
            )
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
        from ..fairing.easing import ease_path
        from ..fairing.moves import furthest_move

        before, document = document, ease_path(document, progress)
        notices.append(f"The path keeps its least radius. {furthest_move(before, document)}")
    return document, notices


def _with_limits(document: Document, limits: Mapping[str, float]) -> Document:
    curve = document.curve
    if not curve.is_graph and (others := [key for key in limits if key != "radius"]):
        raise BattenError(
            f"--limit {others[0]} is for graphs, and this is a {curve.kind}, which takes only "
            "radius=R. If each x has one y, give --as graph."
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
            raise BattenError("A loop has no ends. Leave them out, or open it with --as path.")
        return document
    parse_rules(curve.method, start, end)  # refuses ends for a method that takes none
    if max(len(start.values), len(end.values)) > curve.dimensions:
        raise BattenError("A graph's end takes one value. Two are for a path's x and y.")
    if curve.is_graph and start == PERIODIC and curve.solvable:
        check_periodic(curve.nodes.y)  # the edit would level them, which a command must not
    return edits.set_ends(document, start, end)


def _fitted(
    document: Document, request: Request, goal: Goal, progress: Progress
) -> tuple[Document, list[str]]:
    from ..fitting.curves import fit_curve

    curve, notices = document.curve, []
    periodic = PERIODIC in (request.start, request.end)
    if periodic:
        document = edits.change_curve(document, method="spline", data=curve.points_to_fit)
        document = edits.set_ends(document, *parse_ends(request.start, request.end))
    elif request.start or request.end:
        notices.append("A fit finds its own end slopes, so the ends given were left out.")
    if request.method not in (None, "spline"):
        notices.append("A fit is always a spline, so --method was left out.")
    for edge, (option, text) in enumerate(zip(("--from", "--to"), request.fit_range, strict=True)):
        if text is not None:
            with placed(option):
                document = set_range_edge(document, edge, document.x_axis.parse(text))
    robust, kept = curve.robust or request.robust, curve.keep_limits or bool(request.limits)
    fitted = fit_curve(
        edits.change_curve(document, robust=robust, keep_limits=kept), goal, progress
    )
    document = edits.change_curve(fitted.document, keep_limits=curve.keep_limits)
    return document, [*notices, fitted.summary]
