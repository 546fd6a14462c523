"""Typed formulas: what they mean, their derivatives, and what is refused."""

import math

import numpy as np
import pytest
import sympy

from core import BattenError
from core.analysis.known.formula import parse_formula
from core.numerics.formulas.taylor import FUNCTIONS

X = np.array([0.15, 0.4, 0.7])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/(1+25x^2)", 1 / (1 + 25 * X**2)),
        ("2 sin(pi x)", 2 * np.sin(np.pi * X)),
        ("2sin(πx)cos(pix)", np.sin(2 * np.pi * X)),
        ("sin x", np.sin(X)),
        ("2 sin pi x cos πx - ln 2", np.sin(2 * np.pi * X) - math.log(2)),
        ("|sin 9x| + (sinx * cos x)^2", np.abs(np.sin(9 * X)) + np.sin(2 * X) ** 2 / 4),
        ("e^-x", np.exp(-X)),
        ("e^-x^2", np.exp(-(X**2))),
        ("e⁻ˣ + x⁻¹", np.exp(-X) + 1 / X),
        ("x**2", X**2),
        ("−x² − 3×x¹⁰ ÷ 2", -(X**2) - 1.5 * X**10),
        ("2^3^2 + 0x", 512 + 0 * X),
        ("-2^2", -4 + 0 * X),
        ("1-x-1", -X),
        ("8/x/2", 4 / X),
        ("1/2x", X / 2),
        ("2e-3x + 2e-x", 0.002 * X + 2 * math.e - X),
        ("2exp(x) + xe^x", (2 + X) * np.exp(X)),
        ("f(x) = (x+1)[x-1]", X**2 - 1),
        ("y = LN(X) + Log10(x) + arctan(x)", np.log(X) + np.log10(X) + np.arctan(X)),
        ("||x-1|-2| + 2|x| + log|x|", abs(abs(X - 1) - 2) + 2 * X + np.log(X)),
        ("√x + √(x+1)", np.sqrt(X) + np.sqrt(X + 1)),
        ("sin(x)^2", np.sin(X) ** 2),
        ("(x-1)^3", (X - 1) ** 3),
    ],
)
def test_formulas_read_as_people_write_them(text, expected):
    assert parse_formula(text)(X) == pytest.approx(expected, rel=1e-13)


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name}(x*x/2 + x/3 + {int(name == 'acosh')})" for name in FUNCTIONS),
        *("1/(1+25*x**2)", "x**x", "2**x", "(x-1)**-3", "x**2.5*sin(x)", "abs(x*x-1)", "x**0"),
    ],
)
def test_derivatives_match_sympys(text):
    x = sympy.Symbol("x", positive=True)
    names = {"x": x, "log2": lambda u: sympy.log(u, 2), "log10": lambda u: sympy.log(u, 10)}
    names["abs"] = lambda u: u * sympy.sign(u.subs(x, 0.4))
    expression, formula = sympy.sympify(text, names), parse_formula(text)
    for derivative in range(6):
        expected = float(expression.evalf(30, subs={x: sympy.Rational(2, 5)}))
        assert formula(0.4, derivative) == pytest.approx(expected, rel=1e-11, abs=1e-12)
        expression = expression.diff(x) if derivative < 5 else None


def test_whole_powers_have_their_derivatives_at_0():
    assert [parse_formula("x^4")(0, k) for k in range(6)] == [0, 0, 0, 0, 24, 0]


def test_a_kink_at_an_end_is_seen_from_within():
    assert parse_formula("abs(x)").end_slopes(0, 1) == (1, 1)
    assert parse_formula("abs(x)").end_slopes(-1, 0) == (-1, -1)


def test_arrays_keep_their_shape_whatever_their_size():
    x = np.linspace(0, 1, 20_000).reshape(4, -1)
    assert parse_formula("sin(x)")(x, 1) == pytest.approx(np.cos(x))
    assert parse_formula("3")(x).shape == x.shape
    assert parse_formula("x")([]).shape == (0,)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "empty"),
        ("x+" * 300 + "x", "601 characters"),
        ("(" * 100 + "x" + ")" * 100, "character 41 .* deep"),
        ("-" * 400 + "x", "character 41 .* deep"),
        ("x^" * 200 + "x", "deep"),
        ("sin(" * 90 + "x" + ")" * 90, "deep"),
        ("9^9^9^9", "character 4 .* beyond"),
        ("x + 1e999", "character 5 .* beyond"),
        ("x + 1/0", "character 6 .* infinite"),
        ("x sqrt(-1)", "character 3 .* no real value"),
        ("2 + sinc(x)", "character 5 .*“sinc” is not a known name"),
        ("__import__('os')", "character 1 .* not a known name"),
        ("x.real", "character 2 .* no meaning"),
        ("0,5x", "with a point"),
        ("x2", "character 2 .* operator is missing"),
        ("1.2.3", "operator is missing"),
        *((f"sin x{rest}", r"as in sin\(x\)") for rest in ("/2", "^2", "*2", "(x+1)", " 2")),
        ("sin 2*x", "unclear how much sin applies to"),
        ("sin²(x)", "brackets must come next"),
        ("sin", "brackets must come next"),
        ("(x+1", "the end .* closing"),
        ("|x", "closing"),
        ("x)", "character 2 .* closes nothing"),
        ("x*", "the end .* value is missing"),
        ("x*/2", "character 3 .* value is missing"),
        ("y =", "value is missing"),
    ],
)
def test_a_bad_formula_is_refused_with_its_place(text, message):
    with pytest.raises(BattenError, match=message):
        parse_formula(text)


@pytest.mark.parametrize(
    ("text", "derivative", "message"),
    [("log(x)", 0, "f has .* x = 0"), ("sqrt(x)", 1, "f′ has .* x = 0"), ("x", 6, "0 to 5")],
)
def test_a_value_that_is_not_finite_is_refused(text, derivative, message):
    with pytest.raises(BattenError, match=message):
        parse_formula(text)([1, 0], derivative)
