"""Kinks and poles are found between the samples too."""

import math

import pytest

from core import BattenError
from core.analysis.known.formula import parse_formula
from core.analysis.known.regularity import regularity


@pytest.mark.parametrize(
    ("text", "low", "high", "order", "place"),
    [
        ("sqrt(x)", 0, 1, 0, 0),
        ("100 + sqrt|x|", -1, 1.3, 0, 0),
        ("cbrt(x - 0.3)", 0, 1, 0, 0.3),
        ("asin(x)", 0, 1, 0, 1),
        ("x^x", 0, 1, 0, 0),
        ("abs(x - 0.3)", 0, 1, 1, 0.3),
        ("sqrt((x - 0.3)^2)", 0, 1, 1, 0.3),
        ("exp(x) + 1e-6 abs(x - 0.3)", 0, 1, 1, 0.3),
        ("|x - 1700000000.3|", 1.7e9, 1.7e9 + 1, 1, 1700000000.3),
        ("x abs(x)", -1, 1.3, 2, 0),
        ("x^2.5", 0, 1, 2, 0),
        ("abs(x - 0.3)^3", 0, 1, 3, 0.3),
        ("x^3 abs(x)", -1, 1.1, 4, 0),
    ],
)
def test_the_roughest_place_and_its_order_are_found(text, low, high, order, place):
    found = regularity(parse_formula(text), low, high)
    assert (found.order, found.roughest) == (order, pytest.approx(place, rel=1e-12, abs=1e-12))


@pytest.mark.parametrize(
    ("text", "low", "high", "fourth"),
    [
        ("exp(x)", 0, 1, math.e),
        ("1/(1+25x^2)", -1, 1.1, 24 * 25**2),
        ("1/(1+1e8x^2)", -1, 1.3, 24e16),
        ("abs(x)", 0, 1, 0),
        ("abs(x)^2", -1, 1.3, 0),
        ("|sin(x)|", 0, math.pi, 1),
        ("log(x)", 1e-12, 1, 6e48),
        ("tanh(x) - 2/(1+e^(-2x)) + x^4", -1, 1, 24),
    ],
)
def test_a_smooth_function_gets_its_largest_fourth_derivative(text, low, high, fourth):
    found = regularity(parse_formula(text), low, high)
    assert (found.order, found.fourth) == (5, pytest.approx(fourth, rel=1e-6))


@pytest.mark.parametrize(
    ("text", "high", "place"),
    [
        ("tan(x)", 2, "1.570796"),
        ("tan(x)", math.pi / 2, "1.570796"),
        ("1/(x - 0.3)^2", 1, "0.3"),
        ("log|x^2 - 2|", 2, "1.41421"),
        ("atan(1/(x^2 - 2))", 2, "1.41421"),
        ("sqrt((x - 0.3)^2 - 1e-12)", 1, "0.[23]"),
        ("|sin(900x)| + 1/(x - 0.9)", 1, "0.9"),
        ("exp(1000x)", 1, "0.7"),
    ],
)
def test_a_range_with_a_pole_or_a_gap_is_refused(text, high, place):
    with pytest.raises(BattenError, match=f"no finite real value at x = {place}"):
        regularity(parse_formula(text), 0, high)
