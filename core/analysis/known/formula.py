"""A typed f(x), with its derivatives."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, real_array
from ...errors import BattenError, quoted
from ...numerals import rounded
from ...numerics.formulas.parser import parse
from ...numerics.formulas.postfix import Step, evaluate

MAX_LENGTH = 500
NAMES = ("f", "f′", "f″", "f‴", "f⁗", "f⁽⁵⁾")
"""f and each derivative that a formula gives."""

_BLOCK = 8192  # points whose series stay in the processor's cache


@dataclass(frozen=True)
class Formula:
    """`parse_formula` makes one."""

    text: str
    steps: tuple[Step, ...]

    def __call__(self, x: ArrayLike, derivative: int = 0) -> Any:
        """f or a derivative up to the fifth: a number for a number, else an array.

        At a kink this is the value to the right. A value that is not finite is refused.
        """
        if not isinstance(derivative, int | np.integer) or not 0 <= derivative < len(NAMES):
            raise BattenError(f"derivative must be from 0 to 5, not {quoted(derivative)}.")
        points = real_array(x, "x")
        values = self.derivatives(points, derivative)[derivative]
        finite = np.isfinite(values)
        if not finite.all():
            raise self.not_finite(points.flat[finite.argmin()], derivative)
        return values if points.ndim else float(values)

    def derivatives(self, x: Floats, order: int, side: ArrayLike = 1) -> Floats:
        """f and its derivatives up to an order, along a new first axis. Nothing is refused.

        They are NaN or infinite where f is. At a kink, `side` is +1 for the right, −1 for the left.
        """
        points, sides = np.ravel(x), np.broadcast_to(side, np.shape(x)).ravel()
        values = np.empty((order + 1, len(points)))
        for first in range(0, len(points), _BLOCK):
            block = slice(first, first + _BLOCK)
            series = np.zeros_like(values[:, block])
            series[0], series[1:2] = points[block], sides[block]
            values[:, block] = evaluate(self.steps, series).series
        with np.errstate(over="ignore"):
            for k in range(1, order + 1):
                values[k] *= math.factorial(k) * sides if k % 2 else math.factorial(k)
        return values.reshape(order + 1, *np.shape(x))

    def end_slopes(self, low: float, high: float) -> tuple[float, float]:
        """f′ at the two ends of a range, each from within. They may not be finite."""
        first, last = self.derivatives(np.array([low, high]), 1, side=[1, -1])[1].tolist()
        return first, last

    def not_finite(self, x: float, derivative: int = 0) -> BattenError:
        return BattenError(
            f"With f(x) = {quoted(self.text)}, {NAMES[derivative]} has no finite real value at "
            f"x = {rounded(x, 10)}. Choose a range that leaves it out, or change the formula."
        )


@lru_cache(maxsize=16)
def parse_formula(text: str) -> Formula:
    """The function of x that the text spells.

    >>> parse_formula("1/(1+25x^2)")(0.2, derivative=1)
    -2.5
    """
    if not isinstance(text, str) or not text.strip():
        raise BattenError("The formula is empty. Type one in x, such as 1/(1+25x^2).")
    if len(text) > MAX_LENGTH:
        raise BattenError(
            f"The formula has {len(text):,} characters, and must end by character {MAX_LENGTH}. "
            "Shorten it."
        )
    return Formula(text.strip(), tuple(parse(text)))
