import numpy as np
import pytest
from scipy.integrate import quad
from scipy.interpolate import CubicSpline, PchipInterpolator

from core import BattenError, interpolate_path
from core.splines.shapes import planar
from tests.documents import KITE

POINTS = np.array(KITE, float).T


def peer_of(closed, power):
    nodes = np.vstack([POINTS, POINTS[:1]]) if closed else POINTS
    t = np.append(0, np.cumsum(np.linalg.norm(np.diff(nodes, axis=0), axis=1) ** power))
    return CubicSpline(t, nodes, bc_type="periodic" if closed else "natural")


def along(peer, integrand, stop=None):
    stop = peer.x[-1] if stop is None else stop
    return quad(integrand, 0, stop, points=peer.x[peer.x < stop], epsabs=1e-12, limit=200)[0]


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize(
    ("parameter", "power"), [("uniform", 0), ("centripetal", 0.5), ("chord", 1)]
)
def test_matches_scipy_with_its_length(closed, parameter, power):
    path, peer = interpolate_path(POINTS, closed, parameter), peer_of(closed, power)
    np.testing.assert_allclose(path.t, peer.x)
    t = np.linspace(-1, path.t[-1] + 1, 70)
    for k in range(3):
        np.testing.assert_allclose(path(t, k), peer(t, k), atol=1e-11)
    assert path.length() == pytest.approx(along(peer, lambda t: np.hypot(*peer(t, 1))), rel=1e-11)


def test_area_is_greens_integral_and_takes_the_sign_of_the_turning():
    peer = peer_of(True, 1)
    area = along(peer, lambda t: peer(t)[0] * peer(t, 1)[1])
    assert interpolate_path(POINTS + 1e6, True).area() == pytest.approx(area, rel=1e-9)
    assert interpolate_path(POINTS[::-1], True).area() == pytest.approx(-area)


def test_a_circle_has_its_curvature_and_no_inflection():
    angle = np.linspace(0, 2 * np.pi, 200)  # the first point is repeated, to rounding
    circle = interpolate_path(4 * np.column_stack([np.cos(angle), np.sin(angle)]), closed=True)
    assert len(circle.points) == 199
    np.testing.assert_allclose(circle.curvature(np.linspace(0, 25, 9)), 0.25, rtol=1e-3)
    assert circle.true_bending_energy() == pytest.approx(np.pi / 2, rel=1e-6)
    assert circle.inflections().size == 0


def test_an_s_has_one_inflection_at_its_middle():
    path = interpolate_path([(0, 0), (1, 1), (3, -1), (4, 0)])
    np.testing.assert_allclose(path.inflections(), [path.t[-1] / 2])


def test_a_distance_along_a_segment_gives_its_parameter():
    peer, z = peer_of(True, 0), interpolate_path(POINTS, True, "uniform").in_plane([0, 0, 0])
    wanted = np.array([0.1, 2, 4])
    t = planar.t_at_length(z, wanted, planar.arc_integrals(z).length)
    passed = [along(peer, lambda t: np.hypot(*peer(t, 1)), stop) for stop in t]
    np.testing.assert_allclose(passed, wanted, rtol=1e-10)


def test_a_path_that_turns_back_on_itself_has_a_length():
    assert interpolate_path([(0, 0), (2, 0), (0, 0)]).length() == pytest.approx(4)


def test_an_end_takes_a_tangent():
    path = interpolate_path(POINTS, start="slope=0;-2", end="clamped")
    np.testing.assert_allclose(path(path.t[[0, -1]], 1), [[0, -2], [0, 0]], atol=1e-14)


def test_a_local_method_wraps_round_a_loop():
    loop = interpolate_path(POINTS, True, "uniform", method="pchip")
    thrice = PchipInterpolator(np.arange(-5, 10), np.tile(POINTS, (3, 1)))
    t = np.linspace(0, 5, 60)
    np.testing.assert_allclose(loop(t), thrice(t), atol=1e-13)


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ([(0, 0), (1, 1), (1, 1), (2, 0)], {}, r"Nodes 1 and 2 coincide at \(1, 1\)"),
        ([(0, 0), (0, 0)], {"parameter": "uniform"}, "coincide"),
        ([(0, 0), (1, 1)], {"closed": True}, "at least 3"),
        ([(0, 0)], {}, "at least 2"),
        ([0, 1, 2], {}, "pairs"),
        ([(0, 0), (1,)], {}, "real numbers"),
        ([(0, 0), (1, np.nan)], {}, r"y\[1\] is NaN"),
        ([(-1e308, 0), (1e308, 0)], {}, "overflows"),
        (np.ma.masked_equal(POINTS, 5), {}, "masked"),
        (POINTS, {"closed": "no"}, "True or False"),
        (POINTS, {"parameter": "arc"}, "not a parameter"),
        (POINTS, {"closed": True, "start": "clamped"}, "no ends"),
    ],
)
def test_bad_input_names_its_cause(points, options, message):
    with pytest.raises(BattenError, match=message):
        interpolate_path(points, **options)
