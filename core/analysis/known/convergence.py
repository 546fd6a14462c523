"""How fast the error falls as the nodes close up, for each end condition."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from ...arrays import EPSILON, Floats
from ...splines.interpolation.ends import (
    END_KINDS,
    FMM,
    LAGRANGE,
    NATURAL,
    NOT_A_KNOT,
    PARABOLIC,
    PERIODIC,
    clamped,
)
from ...splines.interpolation.graph import ends_match, solve_graph
from ...splines.interpolation.rules import Rules
from .error_bounds import rounding_of
from .formula import Formula
from .regularity import checked_range, regularity
from .sampling import evenly_spaced

SEGMENTS = [2**k for k in range(2, 11)]
"""The numbers of equal segments that are tried: 4, 8, … 1,024."""

_SAMPLES = 16  # in each segment of the finest spline
_CLEAR_OF_ROUNDING = 64
_MEASURED_OVER = 3  # of the finest widths whose errors are clear of rounding


class Convergence(NamedTuple):
    """One end condition's line on a log-log plot."""

    key: str
    title: str
    widths: Floats
    errors: Floats  # max |S − f|, but no less than f's own rounding, so that each has a logarithm
    order: float | None  # None where the spline is exact, to rounding


def convergence(
    formula: Formula, low: float, high: float, in_use: Collection[str] = ()
) -> tuple[Convergence, ...]:
    """How the error of each end condition falls as nodes are added between low and high.

    Clamped is left out where f has no finite end slopes, and periodic unless f's ends match.
    Lagrange and FMM ends are left out unless their keys are `in_use`.
    """
    low, high = checked_range(low, high)
    regularity(formula, low, high)
    x = evenly_spaced(low, high, SEGMENTS[-1] * _SAMPLES + 1)
    f = formula(x)
    with np.errstate(all="ignore"):
        floor = _CLEAR_OF_ROUNDING * rounding_of(x, f, formula.derivatives(x, 1)[1])
    least = EPSILON * np.abs(f).max() or EPSILON
    widths, lines = (high - low) / np.array(SEGMENTS), []
    ends = {end.kind: [end, end] for end in (NATURAL, PARABOLIC, NOT_A_KNOT)}
    if np.isfinite(slopes := formula.end_slopes(low, high)).all():
        ends["clamped"] = [clamped(slope) for slope in slopes]
    if ends_match(f):
        ends["periodic"] = [PERIODIC, PERIODIC]
    ends |= {end.kind: [end, end] for end in (LAGRANGE, FMM) if end.kind in in_use}
    for key, (start, end) in ends.items():
        errors = np.array([_largest_error(x, f, Rules("spline", start, end), n) for n in SEGMENTS])
        title = "Clamped to f′" if key == "clamped" else END_KINDS[key].title
        # The order is the log-log slope, over the finest widths at which rounding plays no part.
        clear = np.flatnonzero((errors > floor) & np.isfinite(errors))[-_MEASURED_OVER:]
        h, error = np.log([widths[clear], errors[clear]])
        order = float(np.polyfit(h, error, 1)[0]) if len(clear) > 1 else None
        lines.append(Convergence(key, title, widths, np.maximum(errors, least), order))
    return tuple(lines)


def _largest_error(x: Floats, f: Floats, rules: Rules, segments: int) -> float:
    stride = (len(x) - 1) // segments
    y = f[::stride].copy()
    if rules.periodic:
        y[-1] = y[0]
    points = slice(None, None, max(stride // 128, 1))
    spline = solve_graph(x[::stride], y, rules)
    with np.errstate(all="ignore"):
        return float(np.abs(spline(x[points]) - f[points]).max())
