"""The visible curves as JSON: knots and coefficients, with the axes, ends and limits."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict

from ...arrays import Floats
from ...document.storage.saving import limit_fields
from ...progress import Progress
from ..job import Job, blocks
from ..true_curve import active_curve


def write_json(job: Job) -> Iterator[str]:
    axes = {f"{name}_axis": asdict(axis) for name, axis in job.document.axes.items()}
    if job.document.has_log:
        job.note("The knots and coefficients are those of log₁₀ of the values on each log axis.")
    yield "{\n" + _fields(axes, "  ") + '  "curves": ['
    for i, (_, each) in enumerate(job.each_curve()):
        yield "," * (i > 0) + "\n    {\n"
        yield from _curve(each)
        yield "\n    }"
    yield "\n  ]\n}\n"


def _curve(job: Job) -> Iterator[str]:
    """A path has the coefficients of x and those of y, each under that name."""
    own, curve = job.document.curve, active_curve(job.document)
    about = {
        "name": own.name,
        "kind": own.kind,
        "convention": curve.convention(),
        "method": own.method,
        "start": str(own.rules.start) if own.method == "spline" else None,
        "end": str(own.rules.end) if own.method == "spline" else None,
        "outside": curve.outside,
        "limits": list(map(limit_fields, own.applicable_limits)),
    }
    yield _fields(about, "      ") + f'      "knots": {json.dumps(curve.shape.knots.tolist())},\n'
    yield '      "coefficients": '
    if own.is_graph:
        yield from _rows(curve.shape.components[0].coefficients, job.progress)
        return
    for i, spline in enumerate(curve.shape.components):
        yield ('{"x": ', ', "y": ')[i]
        yield from _rows(spline.coefficients, job.stage(i / 2, (i + 1) / 2).progress)
    yield "}"


def _fields(values: Mapping[str, object], indent: str) -> str:
    return "".join(f'{indent}"{key}": {json.dumps(value)},\n' for key, value in values.items())


def _rows(rows: Floats, progress: Progress) -> Iterator[str]:
    for part in blocks(len(rows), progress):
        lines = (f"\n        {row}" for row in (rows[part] + 0.0).tolist())
        yield ("," if part.start else "[") + ",".join(lines)
    yield "\n      ]"
