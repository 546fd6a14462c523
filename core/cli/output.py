"""What the commands share: their input, the options of an export, and writing it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterable
from pathlib import Path

from ..document.model import Document
from ..errors import BattenError, quoted
from ..exporting.broken_limits import broken_limits
from ..exporting.formats import export_chunks, export_file, suffix_of
from ..exporting.job import Rasteriser
from ..exporting.options import OPTIONS, ExportOptions, applicable, parse_options
from ..files import same_file
from ..importing.loading import is_document, load
from .console import Console
from .parsing import choice
from .request import request_from

STDOUT = "-"


def add_output_options(
    parser: ArgumentParser, formats: Collection[str], tables: Iterable[str]
) -> None:
    groups = {}
    for name, option in OPTIONS.items():
        title = ", ".join(suffix for suffix in option.formats if suffix in formats)
        if not title:
            continue
        if title not in groups:
            groups[title] = parser.add_argument_group(f"for {title}")
        add, flag, says = groups[title].add_argument, option.flag(), option.help
        if option.parse:
            add(flag, dest=name, metavar=option.usage.partition(" ")[2], help=says)
        elif not option.choices:
            on = not getattr(ExportOptions, name)
            add(flag, dest=name, action="store_const", const=on, help="do not " * (not on) + says)
        elif option.usage:
            keys = list(tables if name == "table" else option.choices)
            add(flag, dest=name, **choice(keys, f"a {option.label.lower()}"), help=says)
        else:
            for key, meaning in option.choices.items():
                told = f"{says}: {meaning.lower()}"
                add(option.flag(key), dest=name, action="store_const", const=key, help=told)


def output_path(given: Namespace) -> Path:
    path = Path(given.output)
    if given.output != STDOUT and same_file(path, given.file):
        raise BattenError(f"{path} is the file that is being read. Choose another name.")
    return path


def output_suffix(given: Namespace) -> str:
    """The format that -o asks for, checked before any work is done."""
    if is_document(given.file) and is_document(Path(given.output)):  # it may be saved over itself
        return suffix_of(given.file)
    return ".csv" if given.output == STDOUT else suffix_of(output_path(given))


def read_input(given: Namespace, console: Console, one_curve: bool = True) -> Document:
    """The document to work on. `one_curve` says that only its active curve will be used."""
    task = "Fitting" if given.goal else "Reading"
    loaded = load(given.file, request_from(given, single=True), console.progress(task))
    console.notices += loaded.notices
    document = loaded.document
    if (given.limit or given.straight) and is_document(Path(given.output or "")):
        document.solve()  # a document could be saved as it is, but what was asked must be met
    if one_curve and len(document.curves) > 1:
        console.notices.append(
            f"{given.file.name} holds {len(document.curves)} curves, and the active one was taken: "
            f"{document.active + 1}, {quoted(document.curve.name)}. Choose another with --curve."
        )
    return document


def write_export(
    document: Document, given: Namespace, table: str, console: Console, convert: Rasteriser
) -> None:
    """A CSV holds `table` if the options name none."""
    suffix, notices = output_suffix(given), console.notices
    asked = {name: value for name in OPTIONS if (value := getattr(given, name, None)) is not None}
    options = parse_options({"table": table, **asked}, suffix, document)
    used = applicable({"table": table, **asked}, suffix, document)
    for name, value in asked.items():
        if name not in used:
            what = (
                "with these options" if suffix in OPTIONS[name].formats else f"to a {suffix} file"
            )
            notices.append(
                f"{OPTIONS[name].flag(value)} does not apply {what}, so it was left out."
            )
    broken = broken_limits(document, suffix, options)
    notices += broken.notices
    if broken.mended_by:
        notices[-1] += f" --outside {broken.mended_by} mends that."
    progress = console.progress("Writing")
    if given.output == STDOUT:
        for chunk in export_chunks(document, suffix, options, progress, notices=notices):
            console.write(chunk.decode())
    else:
        notices += export_file(document, Path(given.output), options, progress, convert)
