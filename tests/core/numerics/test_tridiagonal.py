import numpy as np
import pytest
from scipy.linalg import solveh_banded

from core.numerics import tridiagonal


def spline_system(size, growth):
    """Widths that keep growing make a row's influence last as long as it ever can."""
    random = np.random.default_rng(size)
    h = random.uniform(0.5, 1.5, size) * growth ** (np.arange(size) % 150)
    return 2 * (h + np.roll(h, 1)), h, random.normal(size=size) * h


@pytest.mark.parametrize("growth", [1.0, 30.0])
@pytest.mark.parametrize("size", [2, 3, 70, 71, 72, 128, 257, 1000, 4607, 16_001, 70_002])
def test_agrees_with_lapack_at_every_size(size, growth):
    diagonal, h, right = spline_system(size, growth)
    wanted = solveh_banded([np.roll(h, 1), diagonal], right)
    np.testing.assert_allclose(tridiagonal.solve(diagonal, h[:-1], right), wanted, atol=1e-14)


@pytest.mark.parametrize("size", [1, 2, 3, 7, 500, 40_000])
def test_a_cyclic_solution_satisfies_every_row(size):
    diagonal, h, right = spline_system(size, 1.0)
    z = tridiagonal.solve_cyclic(diagonal, h, right)
    rows = np.roll(h * z, 1) + diagonal * z + h * np.roll(z, -1)
    np.testing.assert_allclose(rows, right, atol=1e-14)
