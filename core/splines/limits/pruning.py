"""Dropping the knots that make no difference.

S″ is a broken line over the knots. It is simplified as Visvalingam and Whyatt simplify a coastline,
and the program is solved again on the knots that are left, so the limits hold as before. Where the
curve then differs from the best one, knots are given back.
"""

import numpy as np

from ...arrays import Floats, Mask
from .program import Program, Solution

_SLIGHT = 1e-4  # of the bending, which the loss of one knot may cost at first
_DEARER = 0.01  # of the bending, which the loss of them all may cost
_FURTHEST = 2e-4  # that the curve may move, as a share of the range of y
_OF_DEPARTURE = 0.05  # likewise, as a share of how far the limits have moved it
_KNOTS_A_NODE, _BOLDER = 4, 8  # if more are left, it tries again so many times as boldly
_MOST_ROUNDS = 5


def pruned(program: Program, solution: Solution) -> Solution:
    """Nearly the same curve on fewer knots, or the solution itself if there is none."""
    if not program.is_plain:
        return solution
    found = _pruned(program, solution, 1)
    if found.knots[:, 1:].sum() + 1 > _KNOTS_A_NODE * (len(found.t) + 1):
        found = min(found, _pruned(program, solution, _BOLDER), key=lambda each: each.knots.sum())
    return found


def _pruned(program: Program, solution: Solution, boldness: float) -> Solution:
    t, best = solution.t, 2 * solution.cubics[2]
    bending = _bending(program, best).sum()
    # A curve that has only just left the ordinary spline must not jump.
    left, right = program.problem.ordinary_seconds[:, program.segments, None]
    change = best - (left + (right - left) * t) * program.elements.h[:, None] ** 2
    departure = np.abs(program.solution(change, solution.knots, solution.refined).cubics[0]).max()
    furthest = min(boldness * _FURTHEST, _OF_DEPARTURE * departure)
    slight = min(boldness * _SLIGHT * bending, _OF_DEPARTURE * _bending(program, change).sum())
    slights, every = np.full(len(t), slight), np.ones(len(t), bool)
    for _ in range(_MOST_ROUNDS):
        knots = _simplified(t, best, solution.knots, slights * program.elements.h**3)
        if np.array_equal(knots, solution.knots):
            break
        m, wrong = program.moments(knots, every), every
        if m is not None:
            found = program.solution(m, knots, solution.refined)._replace(sides=solution.sides)
            moves = np.abs(found.cubics[0] - solution.cubics[0]).max(axis=1)
            costs = _bending(program, m - best)
            wrong = moves > furthest
            if _bending(program, m).sum() > (1 + _DEARER) * bending:
                wrong |= costs >= costs.max() / 4
            if not wrong.any():
                return found
            wrong |= np.roll(wrong, 1) | np.roll(wrong, -1)
        slights[wrong] /= 8
    return solution


def _bending(program: Program, m: Floats) -> Floats:
    return np.einsum("si,sij,sj->s", m, program.energies, m)


def _simplified(t: Floats, m: Floats, knots: Mask, slight: Floats) -> Mask:
    """The knots, less those without which ∫m² of the change is within each segment's `slight`."""
    knots = knots.copy()
    while True:
        i, j = np.nonzero(knots)
        at, values = t[i, j], m[i, j]
        is_inner = (at[1:-1] > 0) & (at[1:-1] < 1)
        width = np.where(is_inner, at[2:] - at[:-2], 1)
        line = values[:-2] + (values[2:] - values[:-2]) * (at[1:-1] - at[:-2]) / width
        cost = np.full(len(at), np.inf)
        cost[1:-1] = np.where(is_inner, (values[1:-1] - line) ** 2 * width / 3, np.inf)
        cheapest = (cost[1:-1] < cost[:-2]) & (cost[1:-1] <= cost[2:])
        gone = 1 + np.flatnonzero(cheapest & (cost <= slight[i])[1:-1])
        if not len(gone):
            return knots
        knots[i[gone], j[gone]] = False
