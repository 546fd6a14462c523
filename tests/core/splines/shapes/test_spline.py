from itertools import pairwise

import mpmath
import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core import BattenError, interpolate
from tests.oracle import uneven

D = [0, 1, 2, 4], [1, 3, 2, 5]


@pytest.mark.parametrize("count", [6, 30_000])
@pytest.mark.parametrize("order", [np.sort, np.asarray])
def test_evaluates_as_scipy_does_whatever_the_order_and_density(count, order):
    x, y = uneven(count)
    at = order(np.append(np.random.default_rng(0).uniform(x[0] - 1, x[-1] + 1, 40_000), x))
    spline, peer = interpolate(x, y), CubicSpline(x, y, bc_type="natural")
    for k in range(4):
        np.testing.assert_allclose(spline(at, k), peer(at, k), atol=1e-10)


def test_keeps_the_shape_of_its_argument_and_hits_every_node_exactly():
    x, y = uneven(30)
    spline = interpolate(x, y)
    assert type(spline(x[3])) is float
    assert spline(np.zeros((2, 3))).shape == (2, 3)
    assert spline([]).shape == (0,)
    assert spline(x).tolist() == y.tolist()
    assert all(np.isnan(spline(np.nan, k)) for k in range(4))


@pytest.mark.parametrize("derivative", [-1, 4, 1.5, "1"])
def test_refuses_another_derivative(derivative):
    with pytest.raises(BattenError, match="derivative"):
        interpolate(*D)(1, derivative)


@pytest.mark.parametrize(
    ("outside", "values", "slope"),
    [
        ("cubic", [-1, 7.347826086957], 0.217391304348),
        ("linear", [-1.891304347826, 7.630434782609], 2.891304347826),
        ("constant", [1, 5], 0),
        ("nan", [np.nan, np.nan], np.nan),
    ],
)
def test_goes_on_outside_as_chosen(outside, values, slope):
    spline = interpolate(*D, outside=outside)
    np.testing.assert_allclose(spline([-1, 5]), values, atol=1e-12)
    np.testing.assert_allclose(spline(-1, 1), slope, atol=1e-12)
    by_quadrature = mpmath.quad(
        lambda x: spline(float(x)), [-2, 0, 1, 2, 4, 7], method="gauss-legendre"
    )
    np.testing.assert_allclose(spline.integral(-2, 7), float(by_quadrature), rtol=1e-12)


def test_a_periodic_curve_repeats():
    spline = interpolate([0, 1, 3], [2, 5, 2], "periodic")
    assert (spline(-0.5), spline(6.5, 1), spline.integral(7, -1)) == pytest.approx(
        (2.1875, 3.75, -26.875)
    )


def test_integrals_are_signed_and_keep_their_digits_over_a_short_interval():
    x, y = uneven(40)
    spline, peer = interpolate(x, y), CubicSpline(x, y, bc_type="natural")
    for a, b in np.random.default_rng(1).uniform(x[0] - 2, x[-1] + 2, (20, 2)):
        assert spline.integral(a, b) == pytest.approx(peer.integrate(a, b), rel=1e-11)
    assert spline.integral(20, 20 + 2.0**-40) == pytest.approx(
        peer(20) * 2.0**-40, rel=1e-10, abs=0
    )


def test_roots_extrema_and_inflections_match_scipy():
    for seed in range(10):
        x, y = uneven(25, seed)
        spline, peer = interpolate(x, y, "not-a-knot", "not-a-knot"), CubicSpline(x, y)
        np.testing.assert_allclose(
            spline.solve(0.3), peer.solve(0.3, extrapolate=False), atol=1e-11
        )
        turns = peer.derivative().roots(extrapolate=False)
        np.testing.assert_allclose(spline.extrema().minima, turns[peer(turns, 2) > 0], atol=1e-11)
        np.testing.assert_allclose(spline.extrema().maxima, turns[peer(turns, 2) < 0], atol=1e-11)
        np.testing.assert_allclose(
            spline.inflections(), peer.derivative(2).roots(extrapolate=False), atol=1e-11
        )


def test_a_root_is_listed_once_where_it_touches_or_lies_on_a_node():
    x = np.array([-0.7, -0.3, 0, 0.3, 0.7])
    assert interpolate(x, x**2).solve(0).tolist() == [0]
    assert interpolate([0, 1, 2], [0, 1, 2]).solve(1).tolist() == [1]
    assert interpolate([0, 1, 2], [0, 1, 0]).solve(0).tolist() == [0, 2]
    between = interpolate([0, 1, 3], [4, 1, 1], "not-a-knot", "not-a-knot")  # (x − 2)²
    np.testing.assert_allclose(between.solve(0), [2])
    assert between.solve(-1e-9).size == 0
    assert between.solve(1e-10).size == 2


def test_every_extreme_value_is_found_again_by_solve():
    for seed in range(10):
        spline = interpolate(*uneven(8, seed))
        for x in np.concatenate(spline.extrema()):
            assert np.count_nonzero(np.abs(spline.solve(spline(x)) - x) < 1e-5) == 1


def test_a_level_stretch_is_given_by_its_nodes():
    assert interpolate(range(5), [0, 1, 1, 1, 2], method="pchip").solve(1).tolist() == [1, 2, 3]


def test_rounding_makes_no_inflections_on_a_line():
    x = uneven(50)[0]
    assert interpolate(x, 0.1 * x + 1e3).inflections().size == 0


def test_a_corner_and_a_periodic_seam_can_be_extrema():
    assert interpolate([0, 1, 2], [0, 1, 0], method="linear").extrema().maxima.tolist() == [1]
    assert interpolate([0, 1, 2], [1, 0, 1], "periodic").extrema().maxima.tolist() == [0]


@pytest.mark.parametrize("steepness", [0.01, 0.3, 0.6, 1, 30, 1e5])
def test_length_and_true_bending_match_high_precision_quadrature(steepness):
    spline = interpolate(D[0], steepness * np.array(D[1]))
    length = bending = 0
    with mpmath.workdps(25):
        for (_, b, c, d), (start, stop) in zip(
            spline.coefficients.tolist(), pairwise(D[0]), strict=True
        ):
            turns = [u.real for u in np.roots([3 * d, 2 * c, b]) if 0 < u.real < stop - start]
            near = [
                u + side * 10.0**-k for u in turns for side in (-1, 0, 1) for k in range(2, 7, 2)
            ]
            cuts = sorted({0, stop - start, *near})

            def speed(u, b=b, c=c, d=d):
                return mpmath.hypot(1, b + 2 * u * c + 3 * u * u * d)

            length += mpmath.quad(speed, cuts)
            bending += mpmath.quad(
                lambda u, c=c, d=d: (2 * c + 6 * u * d) ** 2 / speed(u) ** 5, cuts
            )
    assert spline.length() == pytest.approx(float(length), rel=1e-12)
    assert spline.true_bending_energy() == pytest.approx(float(bending), rel=1e-11)


def test_a_straight_line_has_its_own_length_and_no_bending():
    line = interpolate([0, 3, 6], [0, 4, 8])
    assert (line.length(), line.true_bending_energy()) == pytest.approx((10, 0))
