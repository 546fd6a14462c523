"""`batten explain`: the worked solution, as text, Markdown or LaTeX."""

from argparse import ArgumentParser, Namespace

from ..analysis.working.explain import additions, explain
from ..analysis.working.forms import DEFAULT_FORM, FORMS
from ..analysis.working.latex import as_latex
from ..analysis.working.notations import DEFAULT_NOTATION, NOTATIONS
from ..analysis.working.numbers import NUMBER_STYLES
from ..analysis.working.render import as_markdown, as_text
from ..analysis.working.report import Block, Text, Title
from ..exporting.job import Rasteriser
from ..files import atomic_write
from ..numerals import parse_count
from ..splines.limits.solving import constrain
from .console import Console
from .output import STDOUT, output_path, read_input
from .parsing import choice, typed

DESCRIPTION = "Prints the system, the Thomas sweep, the coefficients and the curvature integral."

_BY_SUFFIX = {".md": as_markdown, ".tex": as_latex}
_MEANINGS = {"log": "the logarithm to base 10 of the value", "date": "Unix seconds"}


def add_options(parser: ArgumentParser) -> None:
    where = "a file to write instead; .md is Markdown and .tex is LaTeX"
    parser.add_argument("-o", "--output", metavar="OUT", default=STDOUT, help=where)
    group = parser.add_argument_group("the working")
    add = group.add_mutually_exclusive_group().add_argument
    add("--latex", dest="render", action="store_const", const=as_latex, help="a LaTeX document")
    add("--markdown", dest="render", action="store_const", const=as_markdown, help="Markdown")
    add = group.add_argument
    add("--form", **choice(FORMS, "a form of the system"), help="the unknowns and the rows")
    add("--numbers", **choice(NUMBER_STYLES, "a style of numbers"), help="auto: short fractions")
    add("--notation", **choice(NOTATIONS, "a notation"), help="another way to write the segments")
    add("--node", metavar="I", type=typed(parse_count), help="mark this node's rows, from 0")
    parser.set_defaults(form=DEFAULT_FORM, numbers="auto", notation=DEFAULT_NOTATION)


def run(given: Namespace, console: Console, convert: Rasteriser) -> None:
    path, document = output_path(given), read_input(given, console)
    shape, settings = document.ordinary(), (given.form, given.numbers, given.node, given.notation)
    report: list[Block] = [
        Text(f"Below, {letter} stands for {_MEANINGS[axis.scale]}.")
        for letter, axis in document.axes.items()
        if axis.scale in _MEANINGS
    ]
    requirements = document.requirements(document.curve)
    if (solved := constrain(shape, document.curve.rules, requirements)) is not shape:
        report += additions(shape, solved, requirements)
    for i, (spline, name) in enumerate(zip(shape.components, shape.symbols, strict=True)):
        if len(shape.components) > 1:
            report.append(Title(f"The coordinate {name}(t)"))
        rules = document.curve.rules.component(i)
        report += explain(spline, rules, *settings, name, shape.variable, spline.bending_energy())
    text = (given.render or _BY_SUFFIX.get(path.suffix.lower(), as_text))(tuple(report))
    if given.output == STDOUT:
        console.write(text)
    else:
        with atomic_write(path) as file:
            file.write(text.encode())
