"""From a file or pasted text to the table in it."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..errors import quoted
from ..files import read_bytes
from ..progress import Progress, silent
from .columns import listed, pick
from .decoding import decode, plain_lines
from .layout import Layout, NoTable, find_layout
from .limits import MAX_ROWS
from .options import ImportOptions, NeedsOption
from .source import Source, too_many_rows
from .workbook import SIGNATURE, Workbook

_HEAD_BYTES = 2**21
_HEAD_ROWS = 1_000


class Table(NamedTuple):
    layout: Layout
    sheets: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()


def open_text(text: str, name: str, options: ImportOptions) -> Table:
    return Table(find_layout(Source(plain_lines(text, name), name), options))


def open_file(path: Path, options: ImportOptions, progress: Progress) -> Table:
    content = read_bytes(path)
    if content.startswith(SIGNATURE):
        return _open_workbook(content, path.name, options, None, progress)
    # Counting is slow enough to leave to `Source`, unless decoding first would cost much memory.
    if len(content) > 10 * MAX_ROWS and content.count(b"\n") > MAX_ROWS + 1:
        raise too_many_rows(path.name)
    text, notices = decode(content, path.name, options.encoding)
    del content
    progress(1.0)
    return open_text(text, path.name, options)._replace(notices=notices)


def open_file_head(path: Path, options: ImportOptions) -> Table:
    """The beginning of the table in a file, however large that is."""
    head = b""
    with suppress(OSError):  # `read_bytes` says what is wrong
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(_HEAD_BYTES)
    if head.startswith(SIGNATURE):
        return _open_workbook(read_bytes(path), path.name, options, _HEAD_ROWS, silent)
    if len(head) < _HEAD_BYTES:
        return open_file(path, options, silent)
    text = decode(head, path.name, options.encoding, whole=False).text
    return open_text(text.rpartition("\n")[0] or text, path.name, options)


def _open_workbook(
    content: bytes, name: str, options: ImportOptions, rows: int | None, progress: Progress
) -> Table:
    book = Workbook(content, name, options.decimal)
    options = replace(options, separator="tab")
    notices: tuple[str, ...] = ()
    if options.sheet is not None:
        found = pick(options.sheet, [[sheet] for sheet in book.names])
        if not found:
            raise NeedsOption(
                f"{name}: there is no sheet {quoted(options.sheet)}. "
                f"Give --sheet one of {listed(book.names)}.",
                "sheet",
            )
    else:
        found = [i for i in book.visible if _has_table(book, i, options)]
        if not found:
            raise NoTable(
                f"{name} has no sheet with two columns of numbers. If they come from formulas, "
                "open it in a spreadsheet and save it again, so that it holds their values."
            )
        if len(found) > 1:
            notices = (
                f"{name}: {len(found)} sheets have tables, and {quoted(book.names[found[0]])} was "
                "read. Use --sheet for another.",
            )
    return Table(find_layout(book.source(found[0], rows, progress), options), book.names, notices)


def _has_table(book: Workbook, index: int, options: ImportOptions) -> bool:
    try:
        return len(find_layout(book.source(index, _HEAD_ROWS), options).value_columns) > 1
    except NoTable:
        return False
