"""Every notation, read by its own convention, is the same curve."""

from fractions import Fraction

import numpy as np
import pytest

from core import interpolate
from core.analysis.known.formula import parse_formula
from core.analysis.working.exact import exact_rows
from core.analysis.working.notations import NOTATIONS, equation, segment_of
from core.splines.interpolation.rules import Rules

SPLINE = interpolate([-2, -0.5, 0, 1, 3.5], [1, 3, 0, -2, 4])
EXAMPLE = interpolate(range(1, 7), [5, 6, 6.5, 5.5, 5.5, 7])

READINGS = {
    "ascending": lambda v, x, u, h, t: np.polyval(v[::-1], u),
    "descending": lambda v, x, u, h, t: np.polyval(v, u),
    "unit": lambda v, x, u, h, t: np.polyval(v[::-1], t),
    "powers": lambda v, x, u, h, t: np.polyval(v[::-1], x),
    "moments": lambda v, x, u, h, t: (
        (v[2] * (h - u) ** 3 + v[3] * u**3) / (6 * h)
        + (v[0] / h - v[2] * h / 6) * (h - u)
        + (v[1] / h - v[3] * h / 6) * u
    ),
    "bezier": lambda v, x, u, h, t: sum(
        weight * v[k] * t**k * (1 - t) ** (3 - k) for k, weight in enumerate((1, 3, 3, 1))
    ),
}


@pytest.mark.parametrize("key", NOTATIONS)
def test_the_tables_columns_give_the_curve(key):
    x0, x1 = SPLINE.x[:-1], SPLINE.x[1:]
    values, h = NOTATIONS[key].values(x0, x1, SPLINE.rows), x1 - x0
    assert values.shape == (len(NOTATIONS[key].columns), 4)
    for t in (0, 0.3, 0.6, 1):
        found = READINGS[key](values, x0 + t * h, t * h, h, t)
        assert found == pytest.approx(SPLINE(x0 + t * h), abs=1e-12)


@pytest.mark.parametrize("key", NOTATIONS)
def test_fractions_stay_fractions(key):
    x, rows = exact_rows(SPLINE, Rules())
    values = NOTATIONS[key].values(x[:-1], x[1:], rows)
    assert {type(value) for value in values.flat} == {Fraction}
    decimals = NOTATIONS[key].values(SPLINE.x[:-1], SPLINE.x[1:], SPLINE.rows)
    assert values.astype(float) == pytest.approx(decimals, abs=1e-12)


def written(spline, i, key="ascending", style="decimal", **letters):
    x, rows = exact_rows(spline, Rules(), style) or (spline.x, spline.rows)
    return equation(segment_of(x, rows, i), key, **letters)


@pytest.mark.parametrize("key", NOTATIONS)
@pytest.mark.parametrize(("style", "tolerance"), [("decimal", 1e-4), ("fraction", 1e-12)])
def test_the_equation_as_written_evaluates_to_the_curve(key, style, tolerance):
    for i in range(4):
        first, second, *_ = written(SPLINE, i, key, style)
        formula = first.removeprefix("S(x) = ")
        if " = " in second:
            letter, meaning = second.split(",")[0].split(" = ")
            formula = formula.replace(letter, f"({meaning})")
        x = np.linspace(*SPLINE.x[i : i + 2], 5)
        assert parse_formula(formula)(x) == pytest.approx(SPLINE(x), abs=tolerance)


def test_the_equation_reads_as_in_a_textbook():
    assert written(EXAMPLE, 0) == [
        "S(x) = 5 + 1.014354 u − 0.01435407 u³",
        "u = x − 1,  1 ≤ x ≤ 2",
    ]
    exact = written(EXAMPLE, 0, style="auto")
    assert exact[0] == "S(x) = 5 + (212/209) u − (3/209) u³"
    assert written(interpolate([0, 1], [0, 0]), 0)[0] == "S(x) = 0"


def test_a_paths_parameter_is_not_confused_with_the_unit_step():
    lines = written(interpolate([0, 2], [1, 5]), 0, "unit", name="y", variable="t")
    assert lines == ["y(t) = 1 + 4 τ", "τ = t/2,  0 ≤ t ≤ 2"]


@pytest.mark.parametrize(("shift", "warns"), [(0, False), (1e3, True), (1.7e9, True)])
def test_powers_of_x_warn_where_they_lose_digits(shift, warns):
    lines = written(interpolate(EXAMPLE.x + shift, EXAMPLE.y), 1, "powers")
    assert lines[-1].startswith("Warning") == warns


def test_powers_of_x_show_the_digits_that_they_need():
    spline = interpolate(EXAMPLE.x + 1000, EXAMPLE.y)
    formula = written(spline, 1, "powers")[0].removeprefix("S(x) = ")
    assert parse_formula(formula)(1002.5) == pytest.approx(spline(1002.5), rel=1e-5)
