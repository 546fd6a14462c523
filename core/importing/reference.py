"""Points to compare a curve with, such as another program's output, from a file or pasted text."""

from dataclasses import replace
from pathlib import Path

from ..document.model import Document
from ..errors import BattenError, quoted
from ..notices import Notice
from ..progress import Progress, silent
from ..splines.points import Points
from .loading import is_table, load
from .tables.importer import import_table, read_text
from .tables.opening import open_file
from .tables.options import ImportOptions, NeedsOption


def with_reference(
    document: Document, source: Path | str | Points, progress: Progress = silent
) -> tuple[Document, tuple[Notice, ...]]:
    """The document, measured against these points, a file's or a text's, and any notices."""
    notices: tuple[Notice, ...] = ()
    if not isinstance(source, Points):
        kind = "graph" if document.curve.is_graph else "path"
        try:
            source, notices = _read(source, kind, progress)
        except NeedsOption as error:
            advice = " Give the points as two columns: each x, and the y there."
            raise BattenError(_without_advice(error.notice), advice) from None
    curve = replace(document.curve, against="points", reference=Points(source.x, source.y))
    return document.with_curve(curve), tuple(map(_without_advice, notices))


def _without_advice(notice: Notice) -> Notice:
    """The notice up to its first sentence on a reading option, since none applies to the points."""
    if not notice.options:
        return notice
    before = "".join(map(str, notice.parts[: notice.parts.index(notice.options[0])]))
    return Notice((before.rpartition(". ")[0] or before.rstrip(",; ")) + ".")


def _read(source: Path | str, kind: str, progress: Progress) -> tuple[Points, tuple[Notice, ...]]:
    """Every point is kept, even of a repeated x, and a single one will do."""
    options = ImportOptions(kind=kind, fitting=True)
    if isinstance(source, str):
        read, notices, _ = read_text(source, options)
    elif is_table(source):
        table = open_file(source, options, progress)
        read, notices, _ = import_table(table, options, source.stem, partial=True)
    else:
        read, notices, *_ = load(source, progress=progress)
    if len(read.curves) > 1:
        taken = f"Of {len(read.curves)} curves, the points of {quoted(read.curve.name)} were taken."
        notices = Notice(taken), *notices
    return read.curve.points_to_fit, notices
