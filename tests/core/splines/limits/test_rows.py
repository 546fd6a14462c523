import numpy as np
import pytest
from scipy.interpolate import BSpline, PPoly

from core.numerics.polynomials import stretched
from core.numerics.quadratic import Constraints, minimise, stacked
from core.splines.limits.limit import derivative_bounds, parse_limits
from core.splines.limits.rows import bound_rows


def test_a_least_squares_spline_keeps_its_limits_between_the_knots():
    knots, x = np.linspace(0, 1, 9), np.linspace(0, 1, 2001)
    padded, y = np.pad(knots, 3, "edge"), np.tanh(30 * (x - 0.5))
    basis = [PPoly.from_spline(BSpline(padded, unit, 3)) for unit in np.eye(11)]
    cubics = np.stack([b.c[::-1, 3:-3] for b in basis], axis=-1)
    limits = parse_limits({"rising": True, "y_max": 0.9, "second_min": -40.0})
    design = np.column_stack([b(x) for b in basis])
    pieces, ones = (
        np.pad(stretched(cubics, 1 / 8), ((0, 0), (0, 0), (0, 1)))[:, :, None],
        np.ones(8),
    )
    blocks = [
        bound_rows(pieces, ones[:, None], ones, k, np.outer(bounds, ones) / 8**k, ones)
        for k, bounds in derivative_bounds(limits).items()
    ]
    rows = stacked([Constraints(*map(np.concatenate, block)) for block in blocks])
    s = BSpline(padded, minimise(design.T @ design, -design.T @ y, rows), 3)
    assert [s(x, 1).min(), s(x).max(), s(x, 2).min()] == pytest.approx([0, 0.9, -40], abs=1e-9)
