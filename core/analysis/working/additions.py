"""What was added to the ordinary spline so that it meets its requirements."""

from collections.abc import Iterator

import numpy as np

from ...numerals import counted, listed, rounded
from ...splines.limits.requirements import Requirements
from ...splines.shapes.path import Shape
from .report import DOTS_DOWN, Block, ReportTable, Text, Title

_MOST_ROWS = 12


def additions(ordinary: Shape, solved: Shape, requirements: Requirements) -> Iterator[Block]:
    """The section on the added knots, which goes ahead of the ordinary spline's working."""
    jerk, t = requirements.least == "jerk", ordinary.variable
    duties = ["keeps its limits"] * bool(requirements.limits)
    duties += ["has straight segments"] * bool(requirements.straight)
    duties += ["has the least jerk"] * jerk
    added = np.diff(solved.knots.searchsorted(ordinary.knots)) - 1
    yield Title("Added knots")
    yield Text(
        f"The curve {listed(duties)}, for which {counted(int(added.sum()), 'knot')} "
        f"{'was' if added.sum() == 1 else 'were'} added to the ordinary spline S. Of the cubic "
        "splines g on those knots that pass through the nodes and do so, it has the least"
    )
    yield Text(f"∫g‴² d{t}" if jerk else f"∫(g″ − S″)² d{t}", formula=True)
    segments = np.flatnonzero(added)
    rows = [
        (str(i), *(rounded(place, 10) for place in ordinary.knots[i : i + 2]), str(added[i]))
        for i in segments[:_MOST_ROWS]
    ]
    if rows:
        more = [(DOTS_DOWN,) * 4] * (len(segments) > _MOST_ROWS)
        yield ReportTable(("i", f"{t}ᵢ", f"{t}ᵢ₊₁", "added"), (*rows, *more))
    yield Text(
        f"Its curvature integral is {rounded(solved.bending_energy())}, against "
        f"{rounded(ordinary.bending_energy())} for S. The rest is the working of S."
    )
