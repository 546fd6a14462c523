import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core import BattenError, interpolate

X, Y = [0, 1, 2, 4, 5], np.array([1, 2, 4, 6, 9])


@pytest.mark.parametrize("sign", [1, -1])
def test_the_inverse_is_the_root_that_scipy_finds(sign):
    peer, y = CubicSpline(X, sign * Y, bc_type="natural"), sign * np.linspace(1.01, 8.99, 24)
    roots = np.reshape([peer.solve(each, extrapolate=False) for each in y], (4, 6))
    found = interpolate(X, sign * Y).inverse(y.reshape(4, 6))
    np.testing.assert_allclose(found, roots, rtol=1e-13)


def test_nodes_come_back_exactly_and_other_heights_as_nan():
    s = interpolate(X, Y)
    assert s.inverse(Y).tolist() == X and s.inverse(4) == 2.0 and isinstance(s.inverse(4), float)
    assert np.isnan(s.inverse([0.999, 9.001, np.nan, np.inf])).all()


def test_a_level_place_does_no_harm():
    cube = interpolate([-1, 1], [-1, 1], "slope=3", "slope=3")
    assert cube.inverse([-0.008, 0.001, 0.125]) == pytest.approx([-0.2, 0.1, 0.5])
    dwell = interpolate(range(6), [0, 0, 1, 3, 3, 4], limits={"rising": True})
    y = np.linspace(0, 4, 41)
    np.testing.assert_allclose(dwell(dwell.inverse(y)), y, atol=1e-12)
    assert dwell.inverse(0) == 0 and sum(map(len, dwell.turns())) == 0


@pytest.mark.parametrize(
    ("spline", "cause"),
    [
        (interpolate([0, 1, 2], [0, 1, 0]), "turns back at x = 1,"),
        (interpolate([0, 1, 2], [0, 1, 0], "periodic"), "turns back at x = 1,"),
        (interpolate([0, 1], [3, 3]), "is level"),
    ],
)
def test_a_curve_that_does_not_run_one_way_has_no_inverse(spline, cause):
    with pytest.raises(BattenError, match=cause):
        spline.inverse(0.5)


@pytest.mark.parametrize("phase", [0, 0.5, np.pi / 2, 4])
def test_the_turns_of_a_periodic_curve_are_its_extrema(phase):
    x = np.linspace(0, 2 * np.pi, 13)
    wave = interpolate(x, np.sin(np.append(x[:-1], 0) + phase), "periodic")
    for found, turn in zip(wave.turns(), (-np.pi / 2, np.pi / 2), strict=True):
        assert len(found) == 1 and abs(np.exp(1j * found[0]) - np.exp(1j * (turn - phase))) < 0.01
