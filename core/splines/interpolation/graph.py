"""From points to a graph y(x): the checks at the door, then the solve."""

import numpy as np

from ...arrays import EPSILON, Floats, all_finite
from ...errors import BattenError, one_of
from ...numerals import shortest
from ..shapes.spline import Spline
from .ends import NATURAL, End, parse_ends
from .methods import METHODS
from .rules import Rules, solve

_SAFE_WIDTH = 1e5  # only segments wider than this are checked for underflow


def parse_rules(method: str, start: str | End | None, end: str | End | None) -> Rules:
    rules = Rules(one_of(method, METHODS, "a method"), *parse_ends(start, end))
    if method != "spline" and not rules.start == rules.end == NATURAL:
        raise BattenError(
            f"The {method} method takes no end conditions. Leave them out, or use the spline."
        )
    return rules


def solve_graph(x: Floats, y: Floats, rules: Rules, outside: str = "cubic") -> Spline:
    """The spline through finite nodes. It shares x and y, which the caller must leave alone."""
    if len(x) < 2:
        raise BattenError(f"A curve needs at least 2 nodes, and this has {len(x)}.")
    if rules.periodic and y[0] != y[-1]:
        check_periodic(y)
        y = np.append(y[:-1], y[0])
    return Spline(x, y, checked_solve(x, y, rules), rules.periodic, outside)


def check_periodic(y: Floats) -> None:
    if not ends_match(y):
        raise BattenError(
            f"Periodic ends need the same y at both ends, but the first is {shortest(y[0])} "
            f"and the last is {shortest(y[-1])}. Match them, or choose other ends."
        )


def ends_match(y: Floats) -> bool:
    """Whether the end values differ by rounding only, as those of a sine over 2π do."""
    if y[0] == y[-1]:
        return True
    low, high, epsilon = float(y.min()), float(y.max()), _precision(y[-64:])
    size, share = max(-low, high), max(16 * epsilon, 1e-12)
    # A sine taken only at its zeros gives nothing but rounding, of alternating sign.
    if epsilon / 8 < size < 32 * epsilon and (y[1:] * y[:-1] <= 0).all():
        return all(value == 0 or not _is_round(value) for value in y[-64:])
    return abs(float(y[0]) - float(y[-1])) <= max(4 * epsilon * size, share * high - share * low)


def _precision(y: Floats) -> float:
    """The ε of float32 if these were worked out in it, be they its values or their text."""
    with np.errstate(over="ignore"):
        single = y.astype(np.float32)
    fits = ((single == y) | (single.astype(str).astype(float) == y)).all()
    computed = sum(not _is_round(value) for value in y) > 1
    return float(np.finfo(np.float32).eps) if fits and computed else EPSILON


def _is_round(value: float) -> bool:
    return value == round(value) or value == float(f"{value:.5g}")


def checked_solve(x: Floats, y: Floats, rules: Rules, h: Floats | None = None) -> Floats:
    """`solve`, refusing nodes out of order, and coefficients that a float cannot hold.

    The widths are x's own, unless they are given.
    """
    with np.errstate(all="ignore"):
        h = x[1:] - x[:-1] if h is None else h
        if h[h.argmin()] <= 0:
            raise _disorder(x, int(np.argmax(h <= 0)))
        rows = solve(h, y, rules)
        widest = h[h.argmax()]
        if widest == np.inf or not all_finite(rows[1:]):
            place = x[np.nan_to_num(np.abs(np.diff(y)) / h / h, nan=np.inf).argmax()]
            raise BattenError(
                f"The curve overflows near x = {shortest(place)}: its values are too large for "
                "nodes so close together. Rescale x or y."
            )
    vanishes = widest > _SAFE_WIDTH and y.any() and np.abs(y).max() ** (1 / 3) < 1e-98 * widest
    if vanishes and rules.method != "linear":
        raise BattenError(
            f"The curve underflows near x = {shortest(x[h.argmax()])}: its values are too small "
            "for nodes so far apart. Rescale x or y."
        )
    return rows


def _disorder(x: Floats, i: int) -> BattenError:
    if x[i] == x[i + 1]:
        return BattenError(
            f"x[{i}] and x[{i + 1}] are both {shortest(x[i])}, and a graph has one y for each x. "
            "Merge the repeated points, or fit instead."
        )
    return BattenError(
        f"x must be strictly increasing, but x[{i + 1}] = {shortest(x[i + 1])} follows "
        f"x[{i}] = {shortest(x[i])}. Sort the points, or make a path of them."
    )
