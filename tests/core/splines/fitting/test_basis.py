import numpy as np
import pytest
from scipy.interpolate import BSpline, make_lsq_spline

from core.numerics.banded import Blocks, minimise, solve
from core.splines.fitting.basis import DesignMatrix, spline_basis


@pytest.mark.parametrize("size", [5, 96, 97, 250])
@pytest.mark.parametrize("cyclic", [False, True])
def test_blocks_are_solved_as_their_dense_sum_is(size, cyclic):
    random = np.random.default_rng(size)
    columns = np.arange(size if cyclic else size - 3)[:, None] + np.arange(4)
    roots = random.normal(size=(len(columns), 6, 4))
    blocks = Blocks(columns, roots.transpose(0, 2, 1) @ roots, random.normal(size=columns.shape))
    matrix, right = np.zeros((size, size)), np.zeros(size)
    for i, part, side in zip(columns % size, blocks.matrix, blocks.right, strict=True):
        matrix[np.ix_(i, i)] += part
        right[i] += side
    assert minimise(size, blocks) == pytest.approx(np.linalg.solve(matrix, right), abs=1e-9)
    i = columns % size
    inverse = np.linalg.inv(matrix)[i[:, :, None], i[:, None]]
    assert solve(size, blocks).inverse_on(blocks) == pytest.approx(inverse, abs=1e-9)


def test_least_squares_on_given_knots_matches_scipy():
    random = np.random.default_rng(0)
    x, y, weights = np.linspace(0, 1, 200), random.normal(size=200), random.uniform(1, 2, 200)
    knots = np.array([0, 0.1, 0.15, 0.5, 0.9, 1])
    design, basis = DesignMatrix(x, knots), spline_basis(np.diff(knots), periodic=False)
    z = minimise(basis.size, basis.blocks(design.normal_equations(weights**2, y)))
    expected = make_lsq_spline(x, y, np.pad(knots, 3, "edge"), w=weights)
    assert design.values(basis.bezier(z)) == pytest.approx(expected(x), abs=1e-10)


def test_two_empty_widths_make_a_triple_knot():
    x, z = np.linspace(0, 3, 50), np.random.default_rng(1).normal(size=7)
    basis = spline_basis(np.array([1.0, 0, 0, 2]), periodic=False)
    expected = BSpline([0, 0, 0, 0, 1, 1, 1, 3, 3, 3, 3], z, 3)(x)
    assert DesignMatrix(x, np.array([0.0, 1, 3])).values(basis.bezier(z)) == pytest.approx(expected)
