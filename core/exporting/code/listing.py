"""What the C and the Python have in common: the table of segments, and the words above it."""

from collections.abc import Callable, Iterator

import numpy as np

from ...arrays import Floats
from ...document.model import Document
from ...numerals import counted
from ...progress import Progress
from ...splines.shapes.path import Shape
from ..accuracy import cubics_errors
from ..job import Job, blocks, one_line
from ..true_curve import TrueCurve

_BEYOND = {
    "cubic": "the end cubics go on",
    "linear": "it goes on along the end slopes",
    "constant": "it stays at the end values",
    "nan": "it gives NaN",
    "periodic": "it repeats",
}


def description(job: Job, curve: TrueCurve) -> list[str]:
    """Lines for a comment. The first two hold none of the user's text."""
    document, s = job.document, curve.shape.variable
    first, last = (curve.parameter_axis.exact_text(place) for place in curve.places[[0, -1]])
    return [
        f"A piecewise cubic through {counted(len(document.curve.nodes), 'node')}, from Batten.",
        *names_of(document),
        f"{s} runs from {first} to {last}. Beyond that, {_BEYOND[curve.outside]}.",
        curve.convention(),
        *cubics_errors(job, curve),
    ]


def names_of(document: Document) -> list[str]:
    axes = [f"{key}: {a.label(key)}" for key, a in document.axes.items() if a.name or a.unit]
    return ["", *map(one_line, [f"Curve: {document.curve.name}", *axes])]


def segment_table(shape: Shape) -> Floats:
    """A column for each segment: where it starts, then a, b, c and d of each component."""
    return np.vstack([shape.knots[:-1], *(spline.rows for spline in shape.components)])


def table_heading(curve: TrueCurve) -> str:
    return f"{curve.shape.variable}0, then a, b, c, d of {' and of '.join(curve.shape.coordinates)}"


def table_lines(
    table: Floats, line: str, literal: Callable[[float], str], progress: Progress
) -> Iterator[str]:
    """The segments as text, each put into `line` in place of its %s."""
    for part in blocks(table.shape[1], progress):
        rows = (table[:, part].T + 0.0).tolist()
        yield "".join(line % ", ".join(map(literal, row)) for row in rows)


def cubic(first: int, outside: str) -> str:
    """The value from the four terms at p[first], in a form that is both C and Python."""
    a, b, c, d = (f"p[{first + k}]" for k in range(4))
    value = f"{a} + u * ({b} + u * ({c} + u * {d}))"
    if outside == "linear":
        value += f" + excess * ({b} + u * (2 * {c} + 3 * u * {d}))"
    return value
