"""The table of export formats, and the two ways to run one: into a file, or as chunks."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ..document.model import Document
from ..document.storage.saving import SUFFIX, document_chunks
from ..errors import BattenError, one_of
from ..files import atomic_write
from ..notices import Notice
from ..progress import Progress, silent
from .cad.dxf import write_dxf
from .code import c, python
from .easing import write_easing
from .figures.page import write_svg
from .job import Job, Rasteriser
from .options import ExportOptions
from .tables.csv_text import write_csv
from .tables.json_text import write_json
from .tables.workbook import write_workbook


@dataclass(frozen=True)
class Format:
    """A row of the table of formats."""

    title: str
    write: Callable[[Job], Iterable[str | bytes]]
    text: bool = False  # it can be previewed, and put on the clipboard, as text
    every_curve: bool = False  # it holds the other curves besides the active one
    extrapolates: bool = False  # it gives values beyond the nodes too


def preview_svg(document: Document, options: ExportOptions, progress: Progress = silent) -> bytes:
    """The figure for Qt to draw: the SVG, with any curve of very many segments traced instead."""
    options.check()
    return "".join(
        write_svg(Job(options.applied_to(document), options, progress), exact=False)
    ).encode()


def _converted(suffix: str) -> Callable[[Job], Iterator[bytes]]:
    def write(job: Job) -> Iterator[bytes]:
        if job.convert is None:
            raise BattenError(f"A {suffix} file is drawn by Qt, which is not at hand. Use .svg.")
        svg = preview_svg(job.document, job.options, job.stage(0, 0.7).progress)
        yield job.convert(svg, suffix)

    return write


FORMATS = {
    ".csv": Format("CSV table", write_csv, text=True),
    ".svg": Format("SVG picture", write_svg, text=True, every_curve=True),
    ".png": Format("PNG image", _converted(".png"), every_curve=True),
    ".pdf": Format("PDF picture", _converted(".pdf"), every_curve=True),
    ".xlsx": Format("Workbook with a live formula", write_workbook, extrapolates=True),
    ".dxf": Format("DXF drawing", write_dxf, text=True, every_curve=True),
    ".c": Format("C source", c.write_source, text=True, extrapolates=True),
    ".h": Format("C or Arduino header", c.write_header, text=True, extrapolates=True),
    ".py": Format("Python", python.write, text=True, extrapolates=True),
    ".json": Format(
        "JSON of the coefficients", write_json, text=True, every_curve=True, extrapolates=True
    ),
    ".css": Format("CSS easing", write_easing, text=True),
    SUFFIX: Format(
        "Batten document", lambda job: document_chunks(job.document, job.progress), every_curve=True
    ),
}


def suffix_of(path: Path) -> str:
    """The key of the format that a file's name asks for."""
    if path.suffix.lower() not in FORMATS:
        raise BattenError(
            f"{path}: the suffix must name a format. Use one of {', '.join(FORMATS)}."
        )
    return path.suffix.lower()


def export_file(
    document: Document,
    path: Path,
    options: ExportOptions,
    progress: Progress = silent,
    convert: Rasteriser | None = None,
) -> list[Notice]:
    """Replaces the file whole or not at all, and gives the notices. Its suffix picks the format."""
    suffix, options, notices = suffix_of(path), replace(options, name=path.stem), list[Notice]()
    with atomic_write(path) as file:
        file.writelines(export_chunks(document, suffix, options, progress, convert, notices))
    return notices


def export_chunks(
    document: Document,
    suffix: str,
    options: ExportOptions,
    progress: Progress = silent,
    convert: Rasteriser | None = None,
    notices: list[Notice] | None = None,
) -> Iterator[bytes]:
    """The file's content, worked out only as far as it is read. Text is UTF-8."""
    options.check()
    told = [] if notices is None else notices
    job = Job(options.applied_to(document), options, progress, convert, told)
    for chunk in FORMATS[one_of(suffix, FORMATS, "a format")].write(job):
        yield chunk.encode() if isinstance(chunk, str) else chunk
    progress(1.0)
