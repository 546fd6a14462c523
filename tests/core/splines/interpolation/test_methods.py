from functools import partial

import numpy as np
import pytest
from scipy.interpolate import Akima1DInterpolator, CubicSpline, PchipInterpolator

from core import interpolate, interpolate_path
from core.splines.interpolation.ends import PERIODIC
from core.splines.interpolation.graph import solve_graph
from core.splines.interpolation.rules import CORNER, Pin, Rules
from tests.oracle import uneven

PEERS = {
    "pchip": PchipInterpolator,
    "akima": Akima1DInterpolator,
    "makima": partial(Akima1DInterpolator, method="makima"),
}


@pytest.mark.parametrize("method", PEERS)
@pytest.mark.parametrize("count", [3, 4, 5, 40])
def test_matches_scipy_on_rough_data_and_on_steps(method, count):
    for seed in range(10):
        x, y = uneven(count, seed)
        y = np.round(y) if seed % 2 else y
        at = np.linspace(x[0], x[-1], 200)
        np.testing.assert_allclose(
            interpolate(x, y, method=method)(at), PEERS[method](x, y)(at), atol=1e-12
        )


@pytest.mark.parametrize("method", ["pchip", "akima", "makima", "steffen", "bessel", "linear"])
def test_two_nodes_give_the_line(method):
    assert interpolate([1, 5], [2, 10], method=method)(2) == 4


def test_steffen_slopes_by_hand():
    # Chords 1, 4, −1: the parabola's 2.5 is held to twice 1, and a turn is level.
    spline = interpolate([0, 1, 2, 3], [0, 1, 5, 4], method="steffen")
    np.testing.assert_allclose(spline(spline.x, 1), [1, 2, 0, -1])


def test_bessel_slopes_are_those_of_parabolas():
    x, y = uneven(9)
    near = [slice(first, first + 3) for first in (0, *range(7), 6)]
    wanted = [np.polyfit(x[k] - at, y[k], 2)[1] for k, at in zip(near, x, strict=True)]
    np.testing.assert_allclose(interpolate(x, y, method="bessel")(x, 1), wanted, atol=1e-12)


def test_bessel_on_a_loop_is_catmull_rom():
    p = np.random.default_rng(0).normal(size=(6, 2))
    loop = interpolate_path(p, closed=True, parameter="uniform", method="bessel")
    before, after, next_after = (np.roll(p, -k, axis=0) for k in (-1, 1, 2))
    middles = (9 * (p + after) - before - next_after) / 16
    np.testing.assert_allclose(loop(np.arange(6) + 0.5), middles, atol=1e-14)


def test_linear_matches_numpy():
    x, y = uneven(20)
    at = np.linspace(x[0], x[-1], 99)
    np.testing.assert_allclose(
        interpolate(x, y, method="linear")(at), np.interp(at, x, y), atol=1e-14
    )


def test_pchip_rises_where_the_spline_dips():
    x, y = range(6), [0, 0, 0.1, 5, 5.1, 5.1]
    spline, pchip = interpolate(x, y), interpolate(x, y, method="pchip")
    (dip, *_) = spline.extrema().minima
    assert (dip, spline(dip)) == pytest.approx((1.595000524, -0.469374404546))
    assert pchip(1.5) == pytest.approx(0.0255)
    assert pchip(np.linspace(0, 5, 999), 1).min() > -1e-15


def test_akima_keeps_a_flat_run_and_ignores_a_huge_value_far_away():
    assert interpolate([0, 10, 25, 60, 61], [4, 4, 4, 4, 7], method="akima")(
        [40, 60.5]
    ).tolist() == [4, 4.9375]
    far = interpolate(range(8), [0, 0, 0, 1, 3, 3, 3, 1e12], method="akima")
    np.testing.assert_allclose(far([1.5, 2.5]), [0, 1 / 3], atol=1e-15)


@pytest.mark.parametrize(("pin", "condition"), [(CORNER, (2, 0.0)), (Pin((3.0,)), (1, 3.0))])
def test_a_pin_cuts_a_spline_into_two(pin, condition):
    x, y = uneven(11)
    left = CubicSpline(x[:5], y[:5], bc_type=("natural", condition))
    right = CubicSpline(x[4:], y[4:], bc_type=(condition, "natural"))
    found = solve_graph(x, y, Rules(pins={4: pin})).coefficients
    np.testing.assert_allclose(found, np.hstack([left.c, right.c])[::-1].T, atol=1e-12)


def test_a_periodic_spline_with_a_corner_is_smooth_across_its_seam():
    x, y = uneven(9, periodic=True)
    period = x[-1] - x[0]
    unrolled = CubicSpline(
        np.append(x[3:], x[1:4] + period), np.append(y[3:], y[1:4]), bc_type="natural"
    )
    at = np.linspace(x[3], x[3] + period, 80)
    found = solve_graph(x, y, Rules("spline", PERIODIC, PERIODIC, {3: CORNER}))
    np.testing.assert_allclose(found(at), unrolled(at), atol=1e-12)


def test_a_local_method_takes_corners_and_pinned_slopes():
    x, y = uneven(11)
    found = solve_graph(x, y, Rules("pchip", pins={4: CORNER, 8: Pin((-2.0,))}))
    at = np.linspace(x[0], x[4], 30)
    np.testing.assert_allclose(found(at), PchipInterpolator(x[:5], y[:5])(at), atol=1e-13)
    assert found(x[8], 1) == -2
