"""A formula in postfix form, and its evaluation on a stack of Taylor series."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from .taylor import FUNCTIONS, OPERATORS, constant, power


class Step(NamedTuple):
    """`x`, `y`, a `number`, `scale` or `power` by one, or a key of `OPERATORS` or `FUNCTIONS`."""

    action: str
    number: float = 0.0


class Evaluation(NamedTuple):
    series: Floats
    singular_factors: list[Floats]  # such as denominators: f is smooth wherever none is 0


def evaluate(steps: Sequence[Step], x: Floats, y: Floats | None = None) -> Evaluation:
    """The formula of the series x and y. What overflows or is undefined is infinite or NaN."""
    stack: list[Floats] = []
    factors: list[Floats] = []
    with np.errstate(all="ignore"):
        for action, number in steps:
            if action == "y" and y is not None:
                stack.append(y)
            elif action in ("x", "number"):
                stack.append(x if action == "x" else constant(number, x))
            elif action in OPERATORS:
                right, left = stack.pop(), stack.pop()
                if action in "/^":
                    factors.append((right if action == "/" else left)[0])
                stack.append(OPERATORS[action](left, right))
            else:
                stack.append(_of_one(action, number, stack.pop(), factors))
    return Evaluation(stack.pop(), factors)


def _of_one(action: str, number: float, u: Floats, factors: list[Floats]) -> Floats:
    if action == "scale":
        return number * u
    if action == "power":
        if number < 0 or not number.is_integer():
            factors.append(u[0])
        return power(u, number)
    function = FUNCTIONS[action]
    if function.singular_factor is not None:
        factors.append(function.singular_factor(u[0]))
    return function(u)
