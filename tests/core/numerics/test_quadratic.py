import numpy as np
import pytest
from scipy.optimize import linprog, nnls

from core.numerics.quadratic import Constraints, minimise


@pytest.mark.parametrize("scale", [1e-30, 1.0, 1e30])
def test_least_squares_with_signs_agrees_with_scipy_at_any_scale(scale):
    random = np.random.default_rng(1)
    A, b = random.normal(size=(30, 8)) * np.logspace(-4, 4, 8), random.normal(size=30)
    signs = Constraints(np.diag(np.logspace(-4, 4, 8)), np.zeros(8), np.full(8, np.inf))
    z = minimise(scale * A.T @ A, -scale * A.T @ b, signs)
    assert A @ z == pytest.approx(A @ nnls(A, b)[0], abs=1e-9)


def test_singular_programs_with_repeated_and_pinched_rows_are_refused_only_as_linprog_does():
    random, refused = np.random.default_rng(2), 0
    for _ in range(60):
        root, A = random.normal(size=(3, 6)), random.normal(size=(14, 6))
        A[1], A[3], A[4] = 2 * A[0], -A[2], 0
        middle = A @ random.normal(size=6)
        lower, upper = middle - random.uniform(-0.6, 1, 14), np.full(14, np.inf)
        lower[:5], upper[:2] = middle[:5], middle[:2]
        rows = Constraints(A, lower, upper)
        z = minimise(root.T @ root, root.T @ random.normal(size=3), rows)
        possible = linprog(np.zeros(6), -A, -lower, A[:2], upper[:2], bounds=(None, None)).success
        assert (z is not None) == possible
        assert z is None or rows.excess(z).max() < 1e-9
        refused += z is None
    assert 5 < refused < 55
