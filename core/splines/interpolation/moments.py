"""The cubic spline, by its second derivatives M at the nodes.

With widths h and chord slopes s, continuity of S′ at each inner node gives

    h[i−1]·M[i−1] + 2(h[i−1] + h[i])·M[i] + h[i]·M[i+1] = 6(s[i] − s[i−1])

and each end's rule, put into the nearest row, keeps the system tridiagonal and dominant.
The code solves for m = M/6, which takes the 6 out of this and out of the coefficients.
"""

import numpy as np

from ...arrays import Floats
from ...numerics import tridiagonal
from .ends import END_KINDS, NATURAL, Edge, End, EndRule, deciding_ends

# A long curve is solved in overlapping pieces that stay in the processor's cache. An end's
# influence at least halves with each node, and 2⁻⁶⁴ is below rounding.
_PIECE, _OVERLAP = 50_000, 64
_GIVEN = {"slope": 1, "second": 2}  # the derivative that such an end gives
_EXACT_FOR_CUBICS = {"not-a-knot", "lagrange", "fmm"}
_FREE = EndRule()  # a natural end, which leaves the rows as they are


def spline_coefficients(h: Floats, y: Floats, start: End, end: End) -> Floats:
    """The rows a, b, c, d of a + b·u + c·u² + d·u³, with one column a segment."""
    n = len(h)
    if n <= _PIECE or start.kind == "periodic":
        s, m = _chords_and_moments(h, y, start, end)
        _fill(rows := np.empty((4, n)), h, s, m)  # in the memory that the solver has just freed
    else:
        rows = np.empty((4, n))
        for first in range(0, n, _PIECE):
            stop = min(first + _PIECE, n)
            low, high = max(first - _OVERLAP, 0), min(stop + _OVERLAP, n)
            ends = start if low == 0 else NATURAL, end if high == n else NATURAL
            s, m = _chords_and_moments(h[low:high], y[low : high + 1], *ends)
            i, j = first - low, stop - low
            _fill(rows[:, first:stop], h[first:stop], s[i:j], m[i : j + 1])
    rows[0] = y[:-1]
    if power := _GIVEN.get(start.kind):  # the value asked for, not one a rounding away
        rows[power, 0] = start.value / power
    return rows


def _fill(rows: Floats, h: Floats, s: Floats, m: Floats) -> None:
    """b = s − h(2m₀ + m₁), c = 3m₀ and d = (m₁ − m₀)/h, each worked out in its own row."""
    b, c, d, left = rows[1], rows[2], rows[3], m[:-1]
    np.multiply(left, 3.0, c)
    np.subtract(m[1:], left, d)
    np.add(c, d, b)
    b *= h
    np.subtract(s, b, b)
    d /= h


def _chords_and_moments(h: Floats, y: Floats, start: End, end: End) -> tuple[Floats, Floats]:
    s = y[1:] - y[:-1]
    s /= h
    return s, _periodic_moments(h, s) if start.kind == "periodic" else _moments(h, s, start, end)


def _periodic_moments(h: Floats, s: Floats) -> Floats:
    around_h, around_s = np.concatenate([h[-1:], h]), np.concatenate([s[-1:], s])
    m = tridiagonal.solve_cyclic(2.0 * (around_h[:-1] + h), h, s - around_s[:-1])
    return np.concatenate([m, m[:1]])


def _moments(h: Floats, s: Floats, start: End, end: End) -> Floats:
    start, end = deciding_ends(start, end, len(h))
    m, kinds = np.zeros(len(h) + 1), {start.kind, end.kind}
    if kinds == {"natural"}:
        _solve_between(m, h, s, _FREE, _FREE)
        return m
    if len(h) == 3 and kinds <= _EXACT_FOR_CUBICS:
        return _moments_of_one_cubic(h, s)
    left = Edge(h[:3].tolist(), s[:3].tolist(), +1)
    right = Edge(h[:-4:-1].tolist(), s[:-4:-1].tolist(), -1)
    first, last = _rule(start, left), _rule(end, right)
    # Not-a-knot's rule has a term in m2, which would spoil the symmetry. So its node is
    # eliminated first, which leaves a rule without that term for the next node.
    low, high = bool(first.far), len(h) - bool(last.far)
    inner = _rule_for_m1(first, left), _rule_for_m1(last, right)
    _solve_between(m[low : high + 1], h[low:high], s[low:high], *inner)
    if first.far:
        m[0] = _eliminated_m0(first, left, m[1], m[2])
    if last.far:
        m[-1] = _eliminated_m0(last, right, m[-2], m[-3])
    return m


def _solve_between(m: Floats, h: Floats, s: Floats, first: EndRule, last: EndRule) -> None:
    """Fills m, given two rules of the form m0 = near·m1 + offset."""
    if len(h) == 1:
        both = [first.offset + first.near * last.offset, last.offset + last.near * first.offset]
        m[:] = np.divide(both, 1 - first.near * last.near)
        return
    # h[i−1]·m[i−1] + 2(h[i−1] + h[i])·m[i] + h[i]·m[i+1] = s[i] − s[i−1]
    diagonal = 2.0 * (h[:-1] + h[1:])
    beside = h[1:-1]
    right = s[1:] - s[:-1]
    for i, rule in ((0, first), (-1, last)):
        if rule is not _FREE:
            diagonal[i] += h[i] * rule.near
            right[i] -= h[i] * rule.offset
    m[1:-1] = tridiagonal.solve(diagonal, beside, right)
    for i, next_to, rule in ((0, 1, first), (-1, -2, last)):
        if rule is not _FREE:
            m[i] = rule.near * m[next_to] + rule.offset


def _rule(end: End, edge: Edge) -> EndRule:
    rule = END_KINDS[end.kind].rule
    assert rule is not None
    near, far, offset = rule(edge, end.value)
    return EndRule(near, far, offset / 6)


def _rule_for_m1(rule: EndRule, edge: Edge) -> EndRule:
    """The first inner row, with the rule for m0 put into it, solved for m1."""
    if not rule.far:
        return rule
    h0, h1 = edge.h[:2]
    pivot = h0 * rule.near + 2 * (h0 + h1)
    right = edge.slope_change - h0 * rule.offset
    return EndRule(near=-(h1 + h0 * rule.far) / pivot, offset=right / pivot)


def _eliminated_m0(rule: EndRule, edge: Edge, m1: float, m2: float) -> float:
    """Extrapolating from a narrow segment over a wide one magnifies rounding.

    The first inner row gives the same m0 without doing so.
    """
    h0, h1 = edge.h[:2]
    if h0 > h1:
        return (edge.slope_change - 2 * (h0 + h1) * m1 - h1 * m2) / h0
    return rule.near * m1 + rule.far * m2 + rule.offset


def _moments_of_one_cubic(h: Floats, s: Floats) -> Floats:
    """Where the ends leave no knot among 4 nodes, S″ of Newton's form serves."""
    second = (s[1:] - s[:-1]) / (h[1:] + h[:-1])
    third = (second[1] - second[0]) / h.sum()
    h0, h1, h2 = h
    spread = np.array([-2 * h0 - h1, h0 - h1, h1 - h2, h1 + 2 * h2])
    return (np.repeat(second, 2) + third * spread) / 3
