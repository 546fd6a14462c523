import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator
from scipy.optimize import least_squares

from core.splines.fitting.basis import DesignMatrix
from core.splines.fitting.heights import fitted_heights
from core.splines.interpolation.ends import PERIODIC, parse_ends
from core.splines.interpolation.graph import solve_graph
from core.splines.interpolation.rules import CORNER, Pin, Rules
from tests.oracle import END_PAIRS, uneven


def noisy(knots, count=400):
    x = np.linspace(knots[0], knots[-1], count)
    y = np.sin(5 * (x - x[0]) / np.ptp(x)) + np.random.default_rng(0).normal(0, 0.05, count)
    return x, y, DesignMatrix(x, knots).normal_equations(np.ones(count), y)


def check(count, rules):
    """Against dense least squares in the curves that are 1 at one node and 0 at the others."""
    knots = uneven(count, spread=2)[0]
    x, y, sums = noisy(knots, 20 * count)
    units = np.eye(count)
    if rules.periodic:
        units = units[:-1]
        units[0, -1] = 1
    level = solve_graph(knots, np.zeros(count), rules)(x)
    design = np.array([solve_graph(knots, unit, rules)(x) - level for unit in units]).T
    wanted = np.linalg.lstsq(design, y - level, rcond=None)[0] @ units
    found = fitted_heights(np.diff(knots), np.zeros(count), rules, sums, len(x))
    np.testing.assert_allclose(found, wanted, atol=1e-7, err_msg=str(rules))


@pytest.mark.parametrize("count", [2, 3, 4, 9])
def test_every_pair_of_ends_gets_its_least_squares_heights(count):
    for ends in END_PAIRS:
        check(count, Rules("spline", *parse_ends(*ends)))


@pytest.mark.parametrize("ends", ["lagrange", "not-a-knot", "periodic"])
@pytest.mark.parametrize("count", [9, 120])
def test_so_do_corners_and_pinned_slopes(ends, count):
    for pins in ({2: CORNER, 5: Pin((0.3,))}, {0: Pin((1.0,))}, {count - 2: CORNER}):
        check(count, Rules("spline", *parse_ends(ends, ends), pins))


@pytest.mark.parametrize("method", ["linear", "bessel"])
@pytest.mark.parametrize("count", [4, 9, 120])
def test_so_do_the_methods_that_are_linear(method, count):
    check(count, Rules(method))
    check(count, Rules(method, PERIODIC, PERIODIC))


def test_pchip_fits_as_well_as_scipys_optimiser_makes_it():
    knots = uneven(8, spread=2)[0]
    x, y, sums = noisy(knots)
    start = np.interp(knots, x, y)

    def residuals(heights):
        return PchipInterpolator(knots, heights)(x) - y

    found = fitted_heights(np.diff(knots), start, Rules("pchip"), sums, len(x))
    assert (residuals(found) ** 2).sum() <= 2.002 * least_squares(residuals, start).cost
