import sys

import numpy as np
import pytest
from scipy.optimize import linprog, nnls

from core.numerics.quadratic import Constraints, minimise


@pytest.fixture(autouse=True, params=["as installed", "without DAQP"])
def solver(request, monkeypatch):
    if request.param == "without DAQP":
        monkeypatch.setitem(sys.modules, "daqp", None)


def test_many_rows_taken_in_and_let_go_end_at_the_optimum():
    """The nearest point is z = p + Aᵀ·u, where u solves the dual, a least squares with signs."""
    random = np.random.default_rng(3)
    A, p = random.normal(size=(150, 40)), 10 * random.normal(size=40)
    z = minimise(np.eye(40), -p, Constraints(A, -np.ones(150), np.full(150, np.inf)))
    u = nnls(np.vstack([A.T, -1 - A @ p]), np.eye(41)[-1])[0]
    assert z == pytest.approx(p + A.T @ u / (1 - (-1 - A @ p) @ u), abs=1e-7)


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
