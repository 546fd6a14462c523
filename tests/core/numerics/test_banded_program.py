import numpy as np
import pytest
from scipy.optimize import isotonic_regression, nnls

from core.numerics.banded import Blocks
from core.numerics.banded_program import BlockRows, least_change


def nearest(y, stencil, lower=0.0, upper=np.inf, periodic=False):
    """The values nearest to y whose differences by this stencil are within the bounds."""
    n, width = len(y), len(stencil)
    columns = np.arange(n if periodic else n - width + 1)[:, None] + np.arange(width)
    now = y.take(columns, mode="wrap") @ np.array(stencil, float)[:, None]
    matrix = np.tile(np.array(stencil, float), (len(columns), 1, 1))
    squares = Blocks(np.arange(n)[:, None], np.ones((n, 1, 1)), np.zeros((n, 1)))
    rows = BlockRows(columns, matrix, lower - now, upper - now, 0 * now + 1e-9)
    change = least_change(n, [squares], rows)
    return None if change is None else y + change


@pytest.mark.parametrize("count", [40, 900])
def test_a_rising_fit_is_isotonic_regression_however_long_its_level_runs(count):
    x = np.linspace(0, 9, count)
    y = x + 3 * np.sin(x) + np.random.default_rng(0).normal(0, 0.3, count)
    assert nearest(y, [-1, 1]) == pytest.approx(isotonic_regression(y).x, abs=1e-4)


def test_a_convex_fit_with_a_long_straight_run_agrees_with_scipy():
    i = np.arange(300.0)
    y = np.sin(i / 40)
    design = np.column_stack([i**0, -(i**0), i, -i, np.maximum(i[:, None] - i[1:-1], 0)])
    assert nearest(y, [1, -2, 1]) == pytest.approx(design @ nnls(design, y)[0], abs=1e-4)


def test_a_long_period_that_never_falls_is_level_and_cannot_climb():
    y = np.random.default_rng(1).normal(size=200)
    assert nearest(y, [-1, 1], periodic=True) == pytest.approx(y.mean(), abs=1e-6)
    assert nearest(y, [-1, 1], 0.0, 0.0, periodic=True) == pytest.approx(y.mean(), abs=1e-6)
    assert nearest(y, [-1, 1], 0.01, periodic=True) is None
