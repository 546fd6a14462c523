"""A whole curve in exact fractions, where it is small enough for them to be of use."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import one_of
from ...splines.interpolation.rules import Rules, run_bounds
from ...splines.shapes.spline import Spline
from .forms import DEFAULT_FORM, FORMS, solve_run
from .numbers import FRACTION_DIGITS, FRACTION_NODES, as_typed, within_digits
from .runs import cut_run

_EXACT_METHODS = ("spline", "linear")


class ExactRows(NamedTuple):
    """Like a spline's `x` and `rows`, in arrays of `Fraction`."""

    x: NDArray[Any]
    rows: NDArray[Any]


def exact_rows(spline: Spline, rules: Rules, style: str = "fraction") -> ExactRows | None:
    """The curve in fractions, or None where this style shows it in decimals."""
    digits, n = FRACTION_DIGITS[one_of(style, FRACTION_DIGITS, "a style")], len(spline.x) - 1
    if not digits or n >= FRACTION_NODES or rules.method not in _EXACT_METHODS:
        return None
    if not within_digits(digits, map(as_typed, [*spline.y.tolist(), *spline.x.tolist()])):
        return None
    rows = np.empty((4, n), object)
    for bounds in run_bounds(n, rules):
        run = cut_run(spline, bounds, as_typed)
        if rules.method == "linear":
            rows[:] = run.y[:-1], run.s, [run.number(0)] * n, [run.number(0)] * n
            continue
        solution = solve_run(run, FORMS[DEFAULT_FORM])
        for place, segment in enumerate(run.nodes[:-1]):
            rows[:, segment] = solution.cubic(place)
    if not within_digits(digits, rows.flat):
        return None
    return ExactRows(np.array([as_typed(x) for x in spline.x.tolist()], object), rows)


def why_not_exact(spline: Spline, rules: Rules) -> str:
    """The sentence to show where fractions were asked for and `exact_rows` gives none."""
    if rules.method not in _EXACT_METHODS:
        cause = "fractions are for the spline and the linear method only"
    elif len(spline.x) > FRACTION_NODES:
        cause = f"fractions are for up to {FRACTION_NODES} nodes, and this has {len(spline.x):,}"
    else:
        cause = f"these fractions would need more than {FRACTION_DIGITS['fraction']} digits"
    return f"Shown in decimals: {cause}."
