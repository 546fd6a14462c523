"""A spline solved in rational arithmetic, straight from its defining conditions."""

import math
from fractions import Fraction

import numpy as np

ENDS = ["natural", "not-a-knot", "parabolic", "slope=0.75", "second=-1.5", "lagrange", "fmm"]
END_PAIRS = [(start, end) for start in ENDS for end in ENDS] + [("periodic", "periodic")]


def exact_coefficients(x, y, start, end):
    """For 4 nodes or more: one unknown a coefficient, and one equation a condition."""
    x, y = [Fraction(v) for v in x], [Fraction(v) for v in y]
    n = len(x) - 1

    def derivative(segment, k, at_right):
        u = x[segment + 1] - x[segment] if at_right else Fraction(0)
        terms = [[1, u, u**2, u**3], [0, 1, 2 * u, 3 * u**2], [0, 0, 2, 6 * u], [0, 0, 0, 6]][k]
        return np.array([0] * 4 * segment + terms + [0] * 4 * (n - 1 - segment), object)

    def joined(before, after, k):
        return derivative(before, k, True) - derivative(after, k, False), 0

    equations = [(derivative(i, 0, side), y[i + side]) for i in range(n) for side in (0, 1)]
    equations += [joined(i, i + 1, k) for i in range(n - 1) for k in (1, 2)]
    for spelling, segment, inner, at_right in ((start, 0, 0, 0), (end, n - 1, n - 2, 1)):
        kind, _, value = spelling.partition("=")
        if kind == "periodic":
            equations.append(joined(n - 1, 0, 1 + at_right))
        elif kind == "not-a-knot":
            equations.append(joined(inner, inner + 1, 3))
        elif kind in ("lagrange", "fmm"):
            nodes, k = slice(-4, None) if at_right else slice(4), 1 if kind == "lagrange" else 3
            wanted = _of_polynomial(x[nodes], y[nodes], k, x[-at_right])
            equations.append((derivative(segment, k, at_right), wanted))
        else:
            k = {"slope": 1, "natural": 2, "second": 2, "parabolic": 3}[kind]
            equations.append((derivative(segment, k, at_right), Fraction(value or 0)))
    rows = [[Fraction(v) for v in (*left, right)] for left, right in equations]
    for k in range(4 * n):
        pivot = next(i for i in range(k, 4 * n) if rows[i][k])
        rows[k], rows[pivot] = rows[pivot], rows[k]
        rows[k] = [v / rows[k][k] for v in rows[k]]
        for i, row in enumerate(rows):
            if i != k and row[k]:
                rows[i] = [a - row[k] * b if b else a for a, b in zip(row, rows[k], strict=True)]
    return np.array([float(row[-1]) for row in rows]).reshape(n, 4)


def _of_polynomial(x, y, k, at):
    """The kth derivative of the polynomial through the points, from Lagrange's form."""
    total = 0
    for i, value in enumerate(y):
        powers = np.array([value], object)  # of x − at, lowest first
        for other in x[:i] + x[i + 1 :]:
            powers = (np.append(powers * (at - other), 0) + np.append(0, powers)) / (x[i] - other)
        total += powers[k] * math.factorial(k) if k < len(powers) else 0
    return total


def error(found, wanted, x):
    """The largest |Δcoefficientₖ|·hᵏ, over the curve's largest |coefficientₖ|·hᵏ."""
    scale = np.diff(np.array(x, float))[:, None] ** np.arange(4)
    return (np.abs(found - np.array(wanted)) * scale).max() / (np.abs(wanted) * scale).max()


def uneven(count, seed=0, spread=3.0, periodic=False):
    """Random nodes whose widths differ by up to 2 to the power of `spread`."""
    random = np.random.default_rng(seed)
    x = np.cumsum(2.0 ** random.uniform(-spread / 2, spread / 2, count))
    y = random.normal(size=count)
    if periodic:
        y[-1] = y[0]
    return x, y
