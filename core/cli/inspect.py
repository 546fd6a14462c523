"""`batten inspect`: the ways to read a table, best first, as JSON."""

import json
from argparse import ArgumentParser, Namespace

from ..errors import BattenError
from ..exporting.job import Rasteriser
from ..files import atomic_write
from ..importing.loading import is_table
from ..importing.tables.options import ImportOptions
from ..importing.tables.survey import command_options, survey
from .console import Console
from .output import STDOUT, output_path
from .parsing import flag
from .reading_flags import reading_from

DESCRIPTION = (
    "Lists the ways to read a table, best first, each with the options that ask for it.\n"
    '"sure" is false if another way is nearly as likely as the first.'
)

_LISTED = 6


def add_options(parser: ArgumentParser) -> None:
    where = "a JSON file to write instead"
    parser.add_argument("-o", "--output", metavar="OUT", default=STDOUT, help=where)


def run(given: Namespace, console: Console, convert: Rasteriser) -> None:
    path = output_path(given)
    if not is_table(given.file):
        raise BattenError(f"{given.file.name} is not a table, so there is only one way to read it.")
    ways, sure = survey(given.file, reading_from(given), _LISTED, console.progress("Reading"))
    readings = [{"about": way.about, "options": _words(command_options(way))} for way in ways]
    listed = ",\n".join(f"  {json.dumps(each, ensure_ascii=False)}" for each in readings)
    text = f'{{"sure": {json.dumps(sure)}, "readings": [\n{listed}\n]}}\n'
    if given.output == STDOUT:
        console.write(text)
    else:
        with atomic_write(path) as file:
            file.write(text.encode())


def _words(options: ImportOptions) -> list[str]:
    """The options as a command's arguments. A value that begins with a dash is joined by =."""
    words: list[str] = []
    for option in options.changes_from(ImportOptions()):
        name, _, value = flag(option).partition(" ")
        words += [f"{name}={value}"] if value.startswith("-") else filter(None, (name, value))
    return words
