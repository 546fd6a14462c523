"""What the commands share: their input, the options of an export, and writing it."""

from argparse import ArgumentParser, Namespace
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from ..document.model import Document
from ..errors import BattenError, quoted
from ..exporting.broken_limits import broken_limits
from ..exporting.formats import FORMATS, export_chunks, export_file, suffix_of
from ..exporting.job import Rasteriser
from ..exporting.options import OPTIONS, ExportOptions, applicable, parse_options
from ..files import same_file
from ..importing.loading import is_document, load
from ..notices import Notice, Option
from .console import Console
from .curve_flags import request_from
from .parsing import choice, flag

STDOUT = "-"
_FLAG_PER_CHOICE = "precision"  # given as --double, --float or --integer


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
        add, says = groups[title].add_argument, option.help
        if option.parse:
            add(_flag(name), dest=name, metavar=option.metavar, help=says)
        elif not option.choices:
            on = not getattr(ExportOptions, name)
            add(
                _flag(name),
                dest=name,
                action="store_const",
                const=on,
                help="do not " * (not on) + says,
            )
        elif name != _FLAG_PER_CHOICE:
            keys = list(tables if name == "table" else option.choices)
            add(_flag(name), dest=name, **choice(keys, option.noun), help=says)
        else:
            for key, meaning in option.choices.items():
                told = f"{says}: {meaning.lower()}"
                add(_flag(name, key), dest=name, action="store_const", const=key, help=told)


def _flag(name: str, value: str = "") -> str:
    """The flag that gives an export's option this value. A switch that is on has `--no-`."""
    if name == _FLAG_PER_CHOICE:
        return f"--{value}"
    return flag(Option(f"no_{name}" if getattr(ExportOptions, name) is True else name))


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
    every = bool(getattr(given, "all_curves", None))
    request = replace(request_from(given, single=not every), every_curve=every)
    loaded = load(given.file, request, console.progress(task))
    console.notices += loaded.notices
    document = loaded.document
    if (given.limit or given.straight) and is_document(Path(given.output or "")):
        document.solve()  # a document could be saved as it is, but what was asked must be met
    if one_curve and not every and len(document.curves) > 1:
        taken = (
            f"{given.file.name} holds {len(document.curves)} curves, and the active one was taken: "
            f"{document.active + 1}, {quoted(document.curve.name)}."
        )
        console.notices.append(Notice(taken, " Choose another with ", Option("curve"), "."))
    return document


def export_options(
    document: Document, given: Namespace, table: str, suffix: str
) -> tuple[ExportOptions, list[Notice]]:
    """The options that the flags give, with notices of idle flags and of broken limits."""
    asked = {name: value for name in OPTIONS if (value := getattr(given, name, None)) is not None}
    if FORMATS[suffix].every_curve:  # there the flag only decides how many curves are read
        asked.pop("all_curves", None)
    table, notices = "read-back" if "at_y" in asked else table, []
    options = parse_options({"table": table, **asked}, suffix, document)
    used = applicable({"table": table, **asked}, suffix, document)
    for name, value in asked.items():
        if name not in used:
            what = (
                "with these options" if suffix in OPTIONS[name].formats else f"to a {suffix} file"
            )
            idle = Option(_flag(name, value)[2:].replace("-", "_"))
            notices.append(Notice(idle, f" does not apply {what}, so it was left out."))
    return options, notices + broken_limits(document, suffix, options)


def write_export(
    document: Document, given: Namespace, table: str, console: Console, convert: Rasteriser
) -> None:
    """A CSV holds `table` if the options name none."""
    suffix, notices = output_suffix(given), console.notices
    options, said = export_options(document, given, table, suffix)
    notices += said
    progress = console.progress("Writing")
    if given.output == STDOUT:
        for chunk in export_chunks(document, suffix, options, progress, notices=notices):
            console.write(chunk.decode())
    else:
        notices += export_file(document, Path(given.output), options, progress, convert)
