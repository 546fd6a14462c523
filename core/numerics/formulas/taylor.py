"""Arithmetic on truncated Taylor series, which gives derivatives that are exact but for rounding.

A series is an array whose row k holds f⁽ᵏ⁾/k!, with one column for each x.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats


def constant(value: float, like: Floats) -> Floats:
    series = np.zeros_like(like)
    series[0] = value
    return series


def multiply(u: Floats, v: Floats) -> Floats:
    product = u[0] * v
    for k in range(1, len(u)):
        product[k:] += u[k] * v[:-k]
    return product


def divide(u: Floats, v: Floats) -> Floats:
    """Long division, lowest power first."""
    quotient = u.copy()
    for k in range(len(u)):
        quotient[k] /= v[0]
        quotient[k + 1 :] -= quotient[k] * v[1 : len(u) - k]
    return quotient


def compose(u: Floats, value: Floats, derivative: Callable[[Floats], Floats]) -> Floats:
    """g(u) from g's value, by integrating the chain rule g′(u)·u′, which needs one term less."""
    series = np.empty_like(u)
    series[0] = value
    if len(u) > 1:
        orders = np.arange(1.0, len(u))[:, None]
        series[1:] = multiply(derivative(u[:-1]), orders * u[1:]) / orders
    return series


def power(u: Floats, exponent: float) -> Floats:
    """u to a constant power, which unlike exp(p·log u) is right at 0 and below."""
    if exponent == 0:
        return constant(1, u)
    if exponent in (1, 2):
        return u if exponent == 1 else multiply(u, u)
    return compose(u, u[0] ** exponent, lambda v: exponent * power(v, exponent - 1))


def varying_power(u: Floats, v: Floats) -> Floats:
    series = FUNCTIONS["exp"](multiply(v, FUNCTIONS["log"](u)))
    series[0] = u[0] ** v[0]
    return series


def absolute(u: Floats) -> Floats:
    """Where u is 0, its first term that is not tells its sign just beyond."""
    leading = np.take_along_axis(u, (u != 0).argmax(axis=0)[None], axis=0)
    return np.where(leading < 0, -u, u)


def _reciprocal(u: Floats) -> Floats:
    return divide(constant(1, u), u)


def _one_plus(sign: int, u: Floats) -> Floats:
    """1 ± u²."""
    return constant(1, u) + sign * multiply(u, u)


@dataclass(frozen=True)
class Function:
    """A row of the table of functions that a formula may use."""

    value: Callable[[Floats], Floats]
    derivative: Callable[[Floats], Floats] | None  # of a series; None for abs, which has a kink
    singular_factor: Callable[[Floats], Floats] | None = None  # 0 wherever it is not smooth

    def __call__(self, u: Floats) -> Floats:
        if self.derivative is None:
            return absolute(u)
        return compose(u, self.value(u[0]), self.derivative)


def _logarithm(value: Callable[[Floats], Floats], base: float) -> Function:
    return Function(value, lambda u: _reciprocal(u) / np.log(base), np.positive)


def _from_one(u: Floats) -> Floats:
    return 1 - np.abs(u)


FUNCTIONS: dict[str, Function] = {
    "sin": Function(np.sin, lambda u: FUNCTIONS["cos"](u)),
    "cos": Function(np.cos, lambda u: -FUNCTIONS["sin"](u)),
    "tan": Function(np.tan, lambda u: _one_plus(+1, FUNCTIONS["tan"](u)), np.cos),
    "asin": Function(np.arcsin, lambda u: power(_one_plus(-1, u), -0.5), _from_one),
    "acos": Function(np.arccos, lambda u: -power(_one_plus(-1, u), -0.5), _from_one),
    "atan": Function(np.arctan, lambda u: _reciprocal(_one_plus(+1, u))),
    "sinh": Function(np.sinh, lambda u: FUNCTIONS["cosh"](u)),
    "cosh": Function(np.cosh, lambda u: FUNCTIONS["sinh"](u)),
    "tanh": Function(np.tanh, lambda u: _one_plus(-1, FUNCTIONS["tanh"](u))),
    "asinh": Function(np.arcsinh, lambda u: power(_one_plus(+1, u), -0.5)),
    "acosh": Function(np.arccosh, lambda u: power(-_one_plus(-1, u), -0.5), _from_one),
    "atanh": Function(np.arctanh, lambda u: _reciprocal(_one_plus(-1, u)), _from_one),
    "exp": Function(np.exp, lambda u: FUNCTIONS["exp"](u)),
    "log": _logarithm(np.log, np.e),
    "log2": _logarithm(np.log2, 2),
    "log10": _logarithm(np.log10, 10),
    "sqrt": Function(np.sqrt, lambda u: power(u, -0.5) / 2, np.positive),
    "cbrt": Function(np.cbrt, lambda u: power(FUNCTIONS["cbrt"](u), -2) / 3, np.positive),
    "abs": Function(np.abs, None, np.positive),
}

OPERATORS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "+": np.add,
    "-": np.subtract,
    "*": multiply,
    "/": divide,
    "^": varying_power,
}
