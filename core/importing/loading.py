"""From a file to a document: the one route for both the editor and the commands."""

from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import NamedTuple

from ..document.backdrop import IMAGES
from ..document.editing import edits
from ..document.editing.blanks import blanks_notice, set_axis_without_blanks
from ..document.invariants import check_document
from ..document.model import Document
from ..document.storage.loading import load_document
from ..document.storage.saving import SUFFIX
from ..errors import BattenError, quoted
from ..notices import Notice, Option
from ..progress import Progress, silent, stage
from ..splines.fitting.goals import Tolerance
from .shaping import Request, shaped
from .tables.options import ImportOptions, Verdict, keeping_repeats

DRAWINGS = (".svg", ".svgz", ".dxf")

# The reading options that apply to a document, or that no user gives.
_FOR_DOCUMENTS = (
    "curve",
    "kind",
    "log",
    "map_x",
    "map_y",
    "fitting",
    "wants_path",
    "strict_repeats",
)
_AS_IT_IS = Request()


class Loaded(NamedTuple):
    document: Document
    notices: tuple[Notice, ...]
    native: bool  # the document is exactly what a .batten file holds
    verdict: Verdict = Verdict()  # on the ways to read a table
    request: Request = _AS_IT_IS  # how the editor asked for it, so that it can ask again


def load(path: Path, request: Request = _AS_IT_IS, progress: Progress = silent) -> Loaded:
    """A file as a document. The request shapes every curve, or a stored document's active one."""
    reading, stored, verdict = stage(progress, 0, 0.2 if request.goal else 1), None, Verdict()
    request.reading.check()
    if is_document(path):
        stored = load_document(path)
        document, notices = _as_asked(stored, request.reading, path)
    elif path.suffix.lower() in DRAWINGS:
        document, notices, request = _read_drawing(path, request, reading)
    else:
        document, notices, verdict = _read_table(path, request, reading)
        notices[:0] = filter(None, [verdict.doubt])
    only_active = stored is not None and not request.every_curve
    document, said = as_requested(document, request, only_active, progress)
    check_document(document, stored)
    return Loaded(document, tuple(dict.fromkeys(notices + said)), document == stored, verdict)


def as_requested(
    document: Document, request: Request, only_active: bool, progress: Progress = silent
) -> tuple[Document, list[Notice]]:
    """The document with its curves shaped and fitted, and the notices of that."""
    active, notices = document.active, list[Notice]()
    chosen = [active] if only_active else range(len(document.curves))
    for done, index in enumerate(chosen):
        share = (0.2 + 0.8 * k / len(chosen) for k in (done, done + 1))
        document, said = shaped(replace(document, active=index), request, stage(progress, *share))
        notices += said
    document = replace(document, active=active)
    if request.inverse:
        from ..document.editing.swapping import swap_axes

        document, summary = swap_axes(document, stage(progress, 1, 1))
        notices += [Notice(summary)] * bool(summary)
    return document, notices


@dataclass(frozen=True)
class Loader:
    """A `load` for the editor, which keeps every point of a repeated x, and asks when in doubt."""

    path: Path
    request: Request

    def __call__(self, progress: Progress) -> Loaded:
        loaded = keeping_repeats(
            lambda options: load(self.path, replace(self.request, reading=options), progress),
            self.request.reading,
        )
        notices = tuple(each for each in loaded.notices if each != loaded.verdict.doubt)
        return loaded._replace(notices=notices, request=self.request)


def is_document(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def is_table(path: Path) -> bool:
    return path.suffix.lower() not in (SUFFIX, *DRAWINGS, *IMAGES)


def _read_drawing(
    path: Path, request: Request, progress: Progress
) -> tuple[Document, list[Notice], Request]:
    """An SVG or a DXF as a document, with its notices and what remains of the request.

    The reader meets a tolerance by itself. For any other goal, and for a graph or a log axis, it
    gives points along the shapes, and the fit remains to be made.
    """
    from .cad.importer import read_drawing, read_drawing_to_fit

    options, goal, pixels = request.reading, request.goal, request.pixels_per_inch
    tolerance = goal if isinstance(goal, Tolerance) else None
    if goal is tolerance and options.kind != "graph" and not options.log:
        (document, notices), goal = read_drawing(path, tolerance, progress, pixels), None
    else:
        document, notices, usual = read_drawing_to_fit(path, progress, pixels)
        goal = goal or usual
    document, said = _as_asked(document, options, path)
    return document, notices + said, replace(request, goal=goal)


def _read_table(
    path: Path, request: Request, progress: Progress
) -> tuple[Document, list[Notice], Verdict]:
    from .tables.choosing import numbered  # the readers are left out of the editor's start-up
    from .tables.importer import read_table

    options = request.table_options
    document, notices, verdict = read_table(path, options, progress)
    if not request.single or len(document.curves) == 1 or len(options.y) > 1:
        return document, list(notices), verdict
    names = [curve.name for curve in document.curves]
    several = Notice(
        f"{path.name} holds {len(names)} curves, and the first was taken. ",
        Notice("Give ", Option("curve"), f" one of {numbered(names)}."),
    )
    if path.is_file():  # read again, so that the axes and notices are those of this curve alone
        document, notices, _ = read_table(path, replace(options, curve="1"), progress)
    return replace(document, curves=document.curves[:1]), [several, *notices], verdict


def _as_asked(
    document: Document, options: ImportOptions, path: Path
) -> tuple[Document, list[Notice]]:
    """A stored document, or a drawing, under the reading options."""
    if options.curve is not None:
        from .tables.choosing import numbered, pick

        names = [curve.name for curve in document.curves]
        if not (picked := pick(options.curve, [[name] for name in names])):
            raise BattenError(
                f"{path.name}: there is no curve {quoted(options.curve)}. ",
                Notice("Give ", Option("curve"), f" one of {numbered(names)}."),
            )
        curve = replace(document.curves[picked[0]], visible=True)
        document = replace(document, curves=(curve,), active=0)
    if options.map_x or options.map_y:
        from ..document.editing.mapping import PointMap, map_curves

        formulas = PointMap.parse(options.map_x, options.map_y)
        document = map_curves(document, formulas, range(len(document.curves)))
    stored = document
    for which, axis in document.axes.items():
        if which in options.log:
            document = set_axis_without_blanks(document, which, replace(axis, scale="log"))
    blanks = blanks_notice(stored, document)
    if options.kind:
        document = edits.set_kind(document, options.kind)
    unused = (each.name for each in fields(options) if each.name not in _FOR_DOCUMENTS)
    kind = "document" if is_document(path) else "drawing"
    return document, [Notice(f"{path.name}: {blanks}")] * bool(blanks) + [
        Notice(Option(name), f" is for tables, and {path.name} is a {kind}, so it was left out.")
        for name in unused
        if getattr(options, name)
    ]
