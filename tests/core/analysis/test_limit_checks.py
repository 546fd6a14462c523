import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core.analysis.scene import Scene, outside_breach
from core.document.editing.edits import set_axis
from core.splines.axes import Axis
from core.splines.interpolation.ends import NOT_A_KNOT
from core.splines.interpolation.rules import CORNER
from tests.documents import KITE, WORKED, document_of

STEP = range(6), [0, 0, 0.1, 5, 5.1, 5.1]
CUBIC = {"start": NOT_A_KNOT, "end": NOT_A_KNOT}


def check_of(*nodes, **fields):
    (check,) = Scene(document_of(*nodes, **fields)).limit_checks()
    return check


def test_a_bound_is_broken_between_nodes_that_keep_it():
    check = check_of(*STEP, limits={"y_min": -0.2})
    assert check.verdict() == pytest.approx((False, -0.469374404546, 1.595000524))
    crossings = CubicSpline(*STEP, bc_type="natural").solve(-0.2, extrapolate=False)
    np.testing.assert_allclose(check.broken_stretches(), [crossings])


@pytest.mark.parametrize(
    ("key", "derivative", "sign"),
    [("slope_max", 1, 1), ("slope_min", 1, -1), ("second_max", 2, 1), ("second_min", 2, -1)],
)
def test_stretches_are_just_where_a_fine_grid_finds_the_bound_broken(key, derivative, sign):
    x = np.linspace(1, 6, 20_011)[1:-1]
    values = sign * CubicSpline(*WORKED, bc_type="natural")(x, derivative)
    check = check_of(limits={key: 0.9 * sign})
    inside = check.broken_stretches().ravel().searchsorted(x) % 2 == 1
    assert (inside == (values > 0.9)).all()
    assert sign * check.verdict().worst == pytest.approx(values.max(), rel=1e-3)


@pytest.mark.parametrize(
    ("method", "kept"), [("spline", False), ("pchip", True), ("steffen", True), ("linear", True)]
)
def test_only_shape_keeping_methods_keep_rising_data_rising(method, kept):
    assert check_of(*STEP, method=method, limits={"rising": 0}).verdict().kept == kept


def test_rounding_does_not_break_a_limit():
    x = np.linspace(0, 1, 30)
    for key in ("convex", "concave"):
        assert check_of(x, 0.3 * x + 77, limits={key: 0}).verdict().kept


def test_a_corner_breaks_what_it_must():
    roof = [0, 1, 2], [0, 1, 0]
    assert check_of(*roof, method="linear", limits={"concave": 0}).verdict().kept
    assert check_of(*roof, method="linear", limits={"convex": 0}).verdict() == (False, -np.inf, 1)
    check = check_of(*KITE, kind="loop", pins={0: CORNER}, limits={"radius": 1e-3})
    assert check.verdict().kept  # a corner is meant, so the radius is judged between corners
    assert not len(check.broken_stretches())


@pytest.mark.parametrize("steepness", [1, 1e4])
def test_a_parabola_is_tightest_at_its_vertex(steepness):
    x = np.array([-2, -0.7, 1.3, 3])
    verdict = check_of(x, steepness * x**2, limits={"radius": 1}, **CUBIC).verdict()
    assert not verdict.kept
    assert verdict.worst == pytest.approx(0.5 / steepness, rel=1e-9)
    assert verdict.at == pytest.approx(0, abs=1e-5 / steepness)


def test_the_stretch_that_is_too_tight_surrounds_the_vertex():
    x = np.array([-2, -0.7, 1.3, 3])
    reach = np.sqrt(2 ** (2 / 3) - 1) / 2  # where (1 + 4x²)^1.5 / 2 = 1
    found = check_of(x, x**2, limits={"radius": 1}, **CUBIC).broken_stretches()
    np.testing.assert_allclose(found, [[-reach, reach]], atol=1e-6)


def test_a_bound_on_a_log_axis_is_a_true_value():
    document = set_axis(
        document_of([0, 1, 2], [1, 10, 100], limits={"y_max": 10}), "y", Axis(scale="log")
    )
    (check,) = Scene(document).limit_checks()
    assert check.verdict() == pytest.approx((False, 100, 2))
    np.testing.assert_allclose(check.broken_stretches(), [[1, 2]])


def test_the_largest_float_is_checked_without_a_warning():
    y = [20, 20, 40, 60, np.finfo(float).max, 100]
    check = check_of([20, 45, 52, 62, 70, 90], y, method="pchip", limits={"y_max": 100})
    assert not check.verdict().kept
    assert len(check.broken_stretches())


@pytest.mark.parametrize("key", ["y_min", "y_max", "slope_min", "slope_max", "second_max"])
@pytest.mark.parametrize("seed", range(4))
def test_a_limit_is_broken_outside_where_scipys_end_cubics_break_it(key, seed):
    y = np.random.default_rng(seed).normal(size=6)
    check = check_of(range(6), y, limits={key: 0.3})
    x = np.concatenate([np.linspace(-300, -0.01, 4001), np.linspace(5.01, 300, 4001)])
    values = CubicSpline(range(6), y, bc_type="natural")(x, check.limit.kind.derivative)
    start, stop = check.outside().T[..., None]
    found = ((start < x) & (x < stop)).any(axis=0)
    assert found.tolist() == (check.limit.kind.sign * (values - 0.3) > 0).tolist()


def test_rounding_breaks_no_limit_outside_a_straight_line():
    x = np.linspace(0.1, 0.7, 9)
    assert not len(check_of(x, 0.3 * x + 0.1, limits={"slope_max": 0.3}).outside())


def test_a_breach_outside_names_its_places_and_what_mends_it():
    line = [0, 1], [20, 100]
    breach = outside_breach(Scene(document_of(*line, limits={"y_min": 0, "y_max": 100})))
    assert "“y at least 0” below x = −0.25, and “y at most 100” above x = 1." in breach.text
    assert breach.mended_by == "constant"
    steep = document_of(*line, outside="constant", limits={"slope_min": 1})
    assert outside_breach(Scene(steep)).mended_by == "linear"
    assert outside_breach(Scene(document_of(*line, outside="nan", limits={"y_min": 0}))) is None
