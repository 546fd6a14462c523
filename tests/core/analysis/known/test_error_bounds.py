"""Errors against a known function, and each bound only where it holds."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.interpolate import CubicSpline

from core.analysis.known.error_bounds import assess
from core.analysis.known.formula import parse_formula
from core.splines.interpolation.ends import NATURAL, NOT_A_KNOT, PERIODIC, clamped
from core.splines.interpolation.graph import solve_graph
from core.splines.interpolation.rules import CORNER, Pin, Rules

EVEN, UNEVEN = np.linspace(0, 1, 9), np.array([0, 0.1, 0.35, 0.4, 0.8, 1])
TRUE_ENDS = {"start": clamped(1), "end": clamped(math.e)}


def assessed(text, x, rules=None, moved=0.0):
    f = parse_formula(text)
    rules = rules or Rules("spline", *map(clamped, f.end_slopes(x[0], x[-1])))
    y = f(x)
    y[2] += moved
    return assess(f, solve_graph(x, y, rules), rules)


@pytest.mark.parametrize("x", [EVEN, UNEVEN, np.linspace(0, 1, 300)])
def test_the_largest_errors_are_those_of_scipys_spline_on_a_fine_grid(x):
    oracle = CubicSpline(x, np.sin(5 * x + 1), bc_type="natural")
    fine, errors = np.union1d(x, np.linspace(0, 1, 200_001)), assessed("sin(5x+1)", x, Rules())[0]
    for error, k, points in zip(errors, (0, 1, 2, 1), (fine, fine, fine, x), strict=True):
        sizes = np.abs(oracle(points, k) - 5**k * np.sin(5 * points + 1 + k * np.pi / 2))
        assert error.largest == pytest.approx(sizes.max(), rel=1e-3)
        assert error.at == pytest.approx(points[sizes.argmax()], abs=1e-3)


def test_true_slopes_on_even_nodes_get_all_four_bounds():
    errors, h = assessed("exp(x)", EVEN).errors, 1 / 8
    expected = np.array([5 / 384 * h**4, h**3 / 24, 3 / 8 * h**2, h**4 / 60]) * math.e
    assert [error.bound for error in errors] == pytest.approx(expected)
    assert all(0 < error.largest < error.bound and not error.reason for error in errors)


@pytest.mark.parametrize("text", ["sin(9x)", "1/(1+25x^2)", "x^4", "log(x+0.1)", "|x-0.3|^4.5"])
def test_the_bounds_hold_on_any_nodes(text):
    rng = np.random.default_rng(3)
    for count in (3, 5, 12, 60):
        errors = assessed(text, np.sort([0, 1, *rng.random(count - 2)])).errors
        assert all(error.largest <= error.bound for error in errors[:3])
        assert errors[3].bound is None


@pytest.mark.parametrize(
    ("text", "rules", "moved", "reason"),
    [
        ("exp(x)", Rules(), 0, "end slopes are not those of f"),
        ("exp(x)", Rules("spline", NOT_A_KNOT, NOT_A_KNOT), 0, "end slopes are not those of f"),
        ("exp(x)", Rules("spline", clamped(1), clamped(2.718)), 0, "end slopes are not those of f"),
        ("exp(x)", Rules(**TRUE_ENDS, pins={8: CORNER}), 0, "end slopes are not those of f"),
        ("exp(x)", None, 1e-9, "node 2 is not on f"),
        ("exp(x)", Rules("pchip"), 0, "not the cubic spline"),
        ("exp(x)", Rules(**TRUE_ENDS, pins={3: Pin((1.0,))}), 0, "pinned"),
        ("abs(x - 0.3)", None, 0, "not smooth enough at x = 0.3"),
        ("abs(x - 0.3)^3", None, 0, "not smooth enough at x = 0.3"),
        ("sqrt(x)", Rules(), 0, "not smooth enough at x = 0"),
    ],
)
def test_a_bound_that_does_not_hold_gives_its_reason(text, rules, moved, reason):
    for error in assessed(text, EVEN, rules, moved).errors:
        assert error.bound is None
        assert reason in error.reason


def test_the_bound_at_the_nodes_needs_equal_widths():
    assert assessed("exp(x)", UNEVEN).errors[3].reason == "the nodes are not evenly spaced"


def test_a_cubic_leaves_only_rounding():
    for error in assessed("x^3 - x/3", np.linspace(0, 1, 8)).errors:
        assert error.largest < 1e-12
        assert error.bound == 0 or error.reason == "the error is too small to tell from rounding"


def test_an_infinite_slope_is_an_infinite_error():
    value, slope, *_ = assessed("sqrt(x)", EVEN, Rules()).errors
    assert 0 < value.largest < 1
    assert (slope.largest, slope.at) == (math.inf, 0)


@pytest.mark.parametrize(
    ("text", "second", "rules"),
    [
        ("exp(x)", math.exp, Rules()),
        ("exp(x)", math.exp, None),
        ("exp(x)", math.exp, Rules("spline", NATURAL, clamped(math.e))),
        ("(x-0.3)|x-0.3|", lambda x: 2, Rules()),
        ("cos(2pi x)", lambda x: 4 * math.pi**2 * math.cos(2 * math.pi * x), "periodic"),
    ],
)
def test_the_identity_adds_up_where_it_applies(text, second, rules):
    rules = Rules("spline", PERIODIC, PERIODIC) if rules == "periodic" else rules
    identity = assessed(text, UNEVEN, rules).identity
    assert identity.applies
    assert identity.other == pytest.approx(quad(lambda x: second(x) ** 2, 0, 1)[0], rel=1e-10)
    assert identity.other == pytest.approx(identity.spline + identity.difference, rel=1e-10)


@pytest.mark.parametrize(
    ("text", "rules", "moved", "reason"),
    [
        ("exp(x)", Rules("spline", NATURAL, NOT_A_KNOT), 0, "the curve's end would"),
        ("x(1-x)", Rules("spline", PERIODIC, PERIODIC), 0, "f has different slopes"),
        ("exp(x)", Rules(), 0.1, "node 2"),
        ("abs(x - 0.3)", Rules(), 0, "not smooth"),
    ],
)
def test_the_identity_says_why_it_does_not_apply(text, rules, moved, reason):
    identity = assessed(text, UNEVEN, rules, moved).identity
    assert reason in identity.reason
    assert identity.other != pytest.approx(identity.spline + identity.difference, rel=1e-6)


def test_a_huge_curve_is_sampled_and_says_so():
    found = assessed("exp(x)", np.linspace(0, 1, 50_001), Rules())
    assert "of the 50,000 segments" in found.note
    assert found.errors[2].largest == pytest.approx(math.e)
    assert found.identity.other == pytest.approx((math.e**2 - 1) / 2, rel=1e-3)
    assert "too many to check" in found.identity.reason


@pytest.mark.parametrize(("text", "rough"), [("1/(1+25x^2)", False), ("1/(1+1e8(x-0.3)^2)", True)])
def test_a_function_too_sharp_for_the_samples_is_flagged(text, rough):
    assert ("rough" in assessed(text, EVEN).note) == rough
