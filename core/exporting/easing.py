"""A graph as a CSS `linear()` easing, scaled so that time and progress both run from 0 to 1."""

import re
from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..errors import BattenError, placed
from ..notices import Option
from ..numerals import counted, rounded, shortest
from .job import Job
from .tables.lookup import ChordErrors, fewest_rows
from .true_curve import active_curve

_USUAL_ERROR = 0.001  # a pixel, in a movement of a thousand
_FOR_ROUNDING = 0.1  # of the error


def write_easing(job: Job) -> Iterator[str]:
    if not job.document.curve.is_graph:
        raise BattenError(
            f"An easing is a graph of progress over time, and this is a {job.document.curve.kind}."
        )
    curve, error = active_curve(job.document), job.options.max_error or _USUAL_ERROR
    first, last = curve.values(curve.places[[0, -1]])[0]
    if abs(last - first) <= 1e-9 * np.abs(job.document.curve.nodes.y).max():
        raise BattenError(
            "An easing runs from 0 to 1, so the curve must end above or below its start. "
            f"Both ends are at {rounded(first)}."
        )
    with placed(Option("max_error")):
        allowed = (1 - _FOR_ROUNDING) * error * abs(last - first)
        x = fewest_rows(ChordErrors(curve, allowed, None, job.progress))
    time, progress = (x - x[0]) / (x[-1] - x[0]), (curve.values(x)[0] - first) / (last - first)
    time, progress = _shortened(time, progress, _FOR_ROUNDING * error)
    stops = (
        f"{_plain(value)} {_plain(100 * at)}%" for at, value in zip(time, progress, strict=True)
    )
    facts = (
        f"The easing has {counted(len(x), 'stop')}. It is within {shortest(error)} of the curve, "
        "scaled to run from 0 to 1."
    )
    job.note(facts)
    name = re.sub(r"[^\w-]+", "-", job.options.name)
    yield f"/* {facts} */\n:root {{\n  --{name}: linear(\n    "
    yield ",\n    ".join(stops) + "\n  );\n}\n"


def _shortened(x: Floats, y: Floats, error: float) -> tuple[Floats, Floats]:
    """The stops to the fewest decimals that move the line through them by no more than this."""
    for decimals in range(2, 16):
        near = x.round(decimals), y.round(decimals)
        at = np.union1d(x, near[0])
        moved = np.abs(np.interp(at, *near) - np.interp(at, x, y)).max()
        if moved <= error and np.diff(near[0]).all():
            return near
    return x, y


def _plain(value: float) -> str:
    return np.format_float_positional(value + 0.0, 15, fractional=False, trim="-")
