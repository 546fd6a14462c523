"""New heights for given knots: the least squares curve under any ends, pins or method.

A spline is linear in its heights, so one solve finds them. A local method need not be, and takes
Gauss–Newton steps.
"""

import numpy as np

from ...arrays import Floats
from ...numerics import banded
from ...numerics.banded import Blocks
from ...numerics.polynomials import stretched
from ..interpolation.conditions import end_equations
from ..interpolation.leaving_out import colours
from ..interpolation.methods import STENCIL
from ..interpolation.rules import Rules, run_bounds, solve
from .basis import POWERS, Basis, NormalEquations, knot_values, spline_basis

_TO_BEZIER = np.linalg.inv(POWERS)
_STIFF = 1e8  # the weight of an end's equation against the data's, which it then meets to 1e-8
_STEPS, _HALVINGS = 20, 4
_SETTLED = 1e-7  # of the heights' range: a step so small is the last


def fitted_heights(
    h: Floats, y: Floats, rules: Rules, sums: NormalEquations, weight: float, roughly: bool = False
) -> Floats:
    """The heights at which these sums are least. What the data leave open stays near y.

    `weight` is that of all the data together, without any fixed points.
    """
    steps = 1 if roughly else _STEPS
    if rules.method != "spline":
        return _descended(h, y, rules, sums, steps)
    basis = _basis(h, rules)
    ties = _ties(h, rules, basis, _STIFF * weight / len(h))
    for _ in range(steps):  # those after the first win back the digits that the ties cost
        pull = basis.blocks(_about(sums, _bezier(h, y, rules)))
        before, y = y, y + knot_values(basis.bezier(banded.minimise(basis.size, pull, *ties)))
        y[-1] = y[0] if rules.periodic else y[-1]
        if np.abs(y - before).max() <= _SETTLED * np.ptp(y):
            break
    return y


def _bezier(h: Floats, y: Floats, rules: Rules) -> Floats:
    return (_TO_BEZIER @ stretched(solve(h, y, rules), h)).T


def _about(sums: NormalEquations, bezier: Floats) -> NormalEquations:
    """The same sums, in terms of a change to these Bézier values."""
    return sums._replace(right=sums.right - np.einsum("sij,sj->si", sums.gram, bezier))


def _basis(h: Floats, rules: Rules) -> Basis:
    """The splines whose S″ may jump at each pin, and at a corner their S′ too."""
    inner = {i: pin for i, pin in rules.pins.items() if i < len(h) and (i or rules.periodic)}
    doubled = [i for i, pin in inner.items() for _ in range(1 + pin.is_corner)]
    return spline_basis(np.insert(h, doubled, 0) if doubled else h, rules.periodic)


def _ties(h: Floats, rules: Rules, basis: Basis, weight: float) -> list[Blocks]:
    """The cost of a change that would break the condition at an end or at a pin."""
    if rules.periodic and not rules.pins:
        return []
    columns, rows = [], []
    for first, last, start, end in run_bounds(len(h), rules):
        run = np.arange(first, last) % len(h)
        for equation in end_equations(h[run], start, end):
            segments = run[equation.segments]
            row = np.einsum("si,sij->sj", equation.weights, basis.extraction[segments])
            rows.append(np.concatenate([row.ravel(), np.zeros(12 - row.size)]))
            columns.append(np.resize(basis.columns[segments], 12))
    unit = np.array(rows)
    unit /= np.abs(unit).max(axis=1, keepdims=True)
    return [Blocks(np.array(columns), weight * unit[:, :, None] * unit[:, None], 0 * unit)]


def _descended(h: Floats, y: Floats, rules: Rules, sums: NormalEquations, steps: int) -> Floats:
    count = len(y) - rules.periodic
    owner = np.arange(len(y)) % count  # a loop's last height is its first
    for _ in range(steps):
        bezier = _bezier(h, y, rules)
        basis, local = _linearised(h, y, rules, bezier), _about(sums, bezier)
        step = banded.minimise(count, basis.blocks(local))[owner]
        for _ in range(_HALVINGS):
            change = _bezier(h, y + step, rules) - bezier
            if ((np.einsum("sij,sj->si", local.gram, change) - 2 * local.right) * change).sum() < 0:
                break
            step /= 2
        else:
            break
        y = y + step
        if np.abs(step).max() <= _SETTLED * np.ptp(y):
            break
    return y


def _linearised(h: Floats, y: Floats, rules: Rules, bezier: Floats) -> Basis:
    """How a local method's Bézier values follow small changes of the heights, by differences."""
    count, segments = len(y) - rules.periodic, np.arange(len(h))
    width = min(2 * STENCIL + 2, count)
    first = segments - STENCIL
    first = first % count if rules.periodic else first.clip(0, count - width)
    columns = first[:, None] + np.arange(width)
    colour, step = colours(np.arange(len(y)) % count, count, width), 1e-6 * (np.ptp(y) or 1.0)
    moved = [_bezier(h, y + step * (colour == each), rules) for each in range(colour.max() + 1)]
    slopes = (np.array(moved) - bezier) / step
    return Basis(count, columns, slopes[colour[columns % count], segments[:, None]].swapaxes(1, 2))
