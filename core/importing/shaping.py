"""What is asked of a file's curve, and the edits that give it: ends, limits, a fit."""

from dataclasses import dataclass, field, replace

from ..document.editing import edits
from ..document.editing.data_edits import fix_points, give_end, parse_point, set_range_edge
from ..document.model import Document
from ..errors import BattenError, one_of, placed
from ..notices import Notice, Option
from ..progress import Progress
from ..splines.fitting.goals import Goal
from ..splines.interpolation.ends import NATURAL, PERIODIC, End, parse_ends
from ..splines.interpolation.graph import check_periodic, parse_rules
from ..splines.interpolation.path import PARAMETERS
from ..splines.limits.limit import Limits, check_stretches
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
    every_curve: bool = False  # shape all of a stored document's curves, not just the active one
    limits: Limits = ()  # to keep, with the curve's own
    straight: tuple[int, ...] | None = None
    least: str | None = None
    robust: bool = False
    fit_range: tuple[str | None, str | None] = (None, None)  # as typed, since x may be a date
    through: tuple[str, ...] = ()  # the fixed points, likewise
    fair: float | None = None  # the distance within which a path is faired
    cam_base: float | None = None  # the radius of the base circle, if the curve is to become a cam
    cam_roller: float = 0.0
    cam_turns: str = "clockwise"
    inverse: bool = False  # x and y are swapped, last of all
    pixels_per_inch: float | None = None  # of an SVG that gives its size in pixels

    @property
    def table_options(self) -> ImportOptions:
        """The reading options, set to keep every point if the curve is to be fitted."""
        ends = [end for end in (self.start, self.end) if end]
        wants_path = (
            self.parameter
            or self.fair is not None
            or any(end == PERIODIC or len(end.values) > 1 for end in ends)
        )
        return replace(
            self.reading,
            fitting=self.reading.fitting or bool(self.goal),
            wants_path=self.reading.wants_path or bool(wants_path),
        )


def shaped(
    document: Document, request: Request, progress: Progress
) -> tuple[Document, list[Notice]]:
    """The document with its active curve changed as requested, and the notices of that."""
    notices = []
    for name, choices in (("outside", OUTSIDE), ("parameter", PARAMETERS)):
        if (value := getattr(request, name)) is None:
            continue
        one_of(value, choices, f"a choice for {name}")
        if hasattr(document.curve.geometry, name):
            document = edits.change_geometry(document, **{name: value})
        else:
            why = f" does not apply to a {document.curve.kind}, so it was left out."
            notices.append(Notice(Option(name), why))
    if request.limits:
        ends = (request.start, request.end) if request.start or request.end else None
        check_stretches(request.limits, PERIODIC in (ends or [document.curve.rules.start]))
        document = _with_limits(document, request.limits)
    if request.goal:
        document, said = _fitted(document, request, request.goal, progress)
        notices += said
    else:
        if request.method:
            document = edits.change_curve(document, method=request.method)
        if request.start or request.end:
            document = _with_given_ends(_with_ends(document, request.start, request.end), request)
    if request.straight is not None:
        straight = straight_segments(request.straight, document.curve.segment_count)
        document = edits.change_curve(document, straight=straight)
    if request.least:
        document = edits.change_curve(document, least=request.least)
    if request.fair is not None:  # before easing, since it does not look at the radius
        from ..document.editing.fairing import fair_path

        with placed(Option("fair")):
            document, summary = fair_path(document, request.fair, progress=progress)
        notices.append(Notice(summary))
    if document.curve.geometry.enforceable(request.limits) != request.limits:  # nodes must move
        from ..document.editing.fairing import ease_path, furthest_move

        before, document = document, ease_path(document, progress)
        notices.append(Notice("The path keeps its least radius. ", furthest_move(before, document)))
    if request.cam_base is not None:
        from ..document.editing.cams import design_cam

        design = design_cam(document, request.cam_base, request.cam_roller)
        document = design.profile(request.cam_turns == "clockwise")
        notices += design.notices()
    return document, notices


def _with_limits(document: Document, limits: Limits) -> Document:
    """The curve with these limits too, which its solver keeps if it can."""
    curve, applicable = document.curve, document.curve.geometry.applicable(limits)
    if other := next((limit for limit in limits if limit not in applicable), None):
        raise BattenError(
            Option("limit"),
            f" {other.key}{' on a stretch' * (other.key == 'radius')} is for graphs, "
            f"and this is a {curve.kind}, which takes only radius=R. ",
            Notice("If each x has one y, give ", Option("kind", "graph"), "."),
        )
    kept = bool(curve.geometry.enforceable(limits))
    return edits.change_curve(document, limits=curve.with_limits(*limits).limits, keep_limits=kept)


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
    changed = edits.set_ends(document, start, end)
    if changed.curve.ends_tied and curve.solvable:
        check_periodic(curve.nodes.y)  # the edit has levelled them, which a command must not
    return changed


def _with_given_ends(document: Document, request: Request) -> Document:
    """The document, with the ends that are asked for kept for any fit."""
    for at_start, end in ((True, request.start), (False, request.end)):
        if end and not document.curve.closed:
            document = give_end(document, at_start, end)
    return document


def _fitted(
    document: Document, request: Request, goal: Goal, progress: Progress
) -> tuple[Document, list[Notice]]:
    from ..document.editing.fitting import fit_curve

    curve, notices = document.curve, []
    periodic = PERIODIC in (request.start, request.end)
    if periodic:
        document = edits.change_fit(document, data=curve.points_to_fit)
        document = edits.change_curve(document, method="spline")
        document = edits.set_ends(document, *parse_ends(request.start, request.end))
    elif request.start or request.end:
        if curve.rules.periodic:  # other ends take the place of periodic ones
            document = _with_ends(document, request.start, request.end)
        document = _with_given_ends(document, request)
    with placed(Option("through")):
        document = fix_points(document, *(parse_point(document, s) for s in request.through))
    if request.method not in (None, "spline"):
        notices.append(Notice("A fit is always a spline, so ", Option("method"), " was left out."))
    for edge, (option, text) in enumerate(zip(("x_from", "x_to"), request.fit_range, strict=True)):
        if text is not None:
            with placed(Option(option)):
                document = set_range_edge(document, edge, document.x_axis.parse(text))
    robust, kept = curve.fit.robust or request.robust, curve.keep_limits or bool(request.limits)
    document = edits.change_curve(edits.change_fit(document, robust=robust), keep_limits=kept)
    fitted = fit_curve(document, goal, progress)
    document = edits.change_curve(fitted.document, keep_limits=curve.keep_limits)
    return document, [*notices, Notice(fitted.summary), *fitted.warnings]
