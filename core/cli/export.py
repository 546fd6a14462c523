"""`batten export`: a curve in any of the formats."""

from argparse import ArgumentParser, Namespace

from ..exporting.formats import FORMATS
from ..exporting.job import Rasteriser
from ..exporting.options import TABLES
from .console import Console
from .output import add_output_options, output_suffix, read_input, write_export

DESCRIPTION = "Writes the curve. OUT's suffix picks the format:\n" + "".join(
    f"\n  {suffix:9}{each.title}" for suffix, each in FORMATS.items()
)


def add_options(parser: ArgumentParser) -> None:
    where = "the file to write, or - for CSV on stdout"
    parser.add_argument("-o", "--output", metavar="OUT", required=True, help=where)
    add_output_options(parser, FORMATS, TABLES)


def run(given: Namespace, console: Console, convert: Rasteriser) -> None:
    one_curve = not FORMATS[output_suffix(given)].every_curve
    write_export(read_input(given, console, one_curve), given, "samples", console, convert)
