import numpy as np
import pytest

from core.numerics.gauss_newton import Damping, colouring, sparse_jacobian
from core.numerics.search import bracketed_root, grid_minimum


def test_a_root_is_found_where_newtons_method_alone_would_diverge():
    roots, ends = np.array([-3.0, 0.5, 7.0]), np.full(3, 10.0)

    def rising(u):
        return np.arctan(u - roots), 1 / (1 + (u - roots) ** 2)

    assert bracketed_root(rising, 0.9 * ends, -ends, ends, 1e-14) == pytest.approx(roots, abs=1e-13)


def test_a_grid_closes_in_on_a_kink_and_stays_in_its_range():
    found = grid_minimum(lambda t: abs(t - [0.3, 2]), np.full(2, 0.5), 0.5, (0, 1), 9, 12)
    assert (*found.at, *found.cost) == pytest.approx([0.3, 1, 0, 1], abs=1e-7)


def test_damping_rises_until_a_step_succeeds_and_then_falls():
    damping = Damping((1, 10, 100), after_success=0.5, after_failure=1000)
    assert damping.step(lambda d: "moved" if d > 5 else None, 1) == ("moved", 5)
    assert damping.step(lambda d: None, 1) == (None, 1000)


def test_a_tridiagonal_jacobian_of_a_ring_takes_a_few_evaluations():
    z, calls = np.random.default_rng(0).random(31), []

    def values(changes):
        calls.append(len(changes))
        return np.roll(z + changes, 1, axis=1) * np.roll(z + changes, -1, axis=1)

    columns = (np.arange(31)[:, None] + [-1, 1]) % 31
    found = sparse_jacobian(values, np.full(31, 1e-7), colouring(31, 3), columns)
    assert found == pytest.approx(z[columns[:, ::-1]], abs=1e-7)
    assert calls == [5]
