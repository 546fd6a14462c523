"""The measured orders of convergence are those of the theory."""

import math

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core import BattenError
from core.analysis.known.convergence import convergence
from core.analysis.known.formula import parse_formula
from core.colours import OVERLAY_STROKES

KEYS = ("natural", "parabolic", "not-a-knot", "clamped", "periodic")


@pytest.mark.parametrize(
    ("text", "low", "high", "orders"),
    [
        ("exp(x)", 0, 1, (2, 3, 4, 4)),
        ("exp(x)", -1, 1, (2, 3, 4, 4)),
        ("exp(x)", 0, 10, (2, 3, 4, 4)),
        ("exp(x)", 0, 0.1, (2, 3, 4, 4)),
        ("sin(x)", 0, 2 * math.pi, (4, 3, 4, 4, 4)),
        ("x^3", 1, 2, (2, 3, None, None)),
        ("x^2", 0, 3, (2, None, None, None)),
        ("0", 0, 1, (None,) * 5),
        ("sqrt(x)", 0, 1, (0.5, 0.5, 0.5)),
    ],
)
def test_the_orders_are_the_known_ones(text, low, high, orders):
    series = convergence(parse_formula(text), low, high)
    expected = dict(zip(KEYS, orders, strict=False))
    assert {each.key: each.order for each in series} == pytest.approx(expected, abs=0.1)
    assert all(each.key in OVERLAY_STROKES and (each.errors > 0).all() for each in series)


def test_the_errors_are_those_of_scipys_spline():
    series = convergence(parse_formula("exp(x)"), 0, 2)[2]
    fine = np.linspace(0, 2, 20_001)
    for h, error in zip(series.widths[:5], series.errors, strict=False):
        x = np.linspace(0, 2, round(2 / h) + 1)
        expected = np.abs(CubicSpline(x, np.exp(x))(fine) - np.exp(fine)).max()
        assert error == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("low", "high", "message"), [(1, 0, "empty"), (-1, 2, "x = 0")])
def test_a_bad_range_is_refused(low, high, message):
    with pytest.raises(BattenError, match=message):
        convergence(parse_formula("1/x"), low, high)


def test_ends_from_the_cubic_through_four_nodes_have_order_four():
    lines = convergence(parse_formula("exp(x)"), 0, 1, in_use={"lagrange", "fmm"})
    assert [(line.key, round(line.order)) for line in lines[-2:]] == [("lagrange", 4), ("fmm", 4)]
