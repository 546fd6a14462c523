import numpy as np
import pytest
from scipy.interpolate import CubicSpline, make_interp_spline

from core import BattenError, interpolate
from core.document.model import Document
from core.splines.axes import Axis
from core.splines.interpolation.ends import PERIODIC
from core.splines.interpolation.rules import CORNER, Pin
from tests.documents import KITE, WORKED, document_of
from tests.limits import faults, least_bending, ranges
from tests.shared import outside_json

FAN = [30, 45, 60, 70, 80, 90], [20, 20, 35, 70, 100, 100]
RISE = [0, 1, 2, 3], [0, 0, 1, 1]


def random_case(seed, spread=0.3):
    """Nodes, and limits of each kind in turn that the ordinary spline is likely to break."""
    random = np.random.default_rng(seed)
    h = 10 ** random.uniform(-spread, spread, 5)
    x, steps = np.append(0, h.cumsum()), np.exp(1.5 * random.normal(size=5))
    y = np.append(0, (steps * (random.random(5) > 0.2)).cumsum())
    return [
        (x, y, {"rising": True}),
        (x, np.append(steps, 0), {"y_min": 0}),
        (x, np.append(0, (steps.cumsum() * h).cumsum()), {"convex": True}),
        (x, y, {"slope_min": 0, "slope_max": 1.05 * (np.diff(y) / h).max()}),
    ][seed % 4]


def test_published_cases_bend_within_5_percent_of_the_least_known():
    for case in outside_json("reference/limits.json")["cases"]:
        s = interpolate(case["x"], case["y"], limits=case["limits"])
        assert not faults(s, case["x"], case["y"], case["limits"])
        assert s.bending_energy() < 1.05 * case["bending_energy"]
        assert len(s.x) <= 8 * len(case["x"])


@pytest.mark.parametrize("seed", range(12))
def test_random_cases_bend_within_5_percent_of_a_finer_solution(seed):
    x, y, limits = random_case(seed)
    s = interpolate(x, y, limits=limits)
    assert not faults(s, x, y, limits) and len(s.x) <= 8 * len(x)
    assert 0.98 < s.bending_energy() / least_bending(x, y, limits) < 1.05


@pytest.mark.parametrize("ends", ["natural", "not-a-knot", "slope=1"])
def test_a_spline_that_keeps_its_limits_is_unchanged_though_it_touches_them(ends):
    plain = interpolate(*WORKED, ends, ends)
    limits = {"y_max": ranges(plain, 0)[1].max(), "slope_min": ranges(plain, 1)[0].min()}
    s = interpolate(*WORKED, ends, ends, limits=limits)
    assert np.array_equal(s.coefficients, plain.coefficients)


@pytest.mark.parametrize("least", ["bending", "jerk"])
def test_no_overshoot_is_never_refused(least):
    for seed in range(50):
        random = np.random.default_rng(seed)
        x = np.cumsum(10 ** random.uniform(-1.5, 1.5, 9))
        y = np.cumsum(random.normal(size=9) * (random.random(9) > 0.3))
        s = interpolate(x, y, limits={"no_overshoot": True}, least=least)
        assert not faults(s, x, y, {"no_overshoot": True}), seed


@pytest.mark.parametrize(
    ("origin", "step", "scale"), [(0, 1e-40, 1e-60), (0, 1e30, 1e50), (1.7e9, 0.01, 1)]
)
def test_the_shape_is_the_same_at_any_scale_and_on_timestamps(origin, step, scale):
    x, y = origin + step * np.array(FAN[0]), scale * np.array(FAN[1])
    s, plain = (interpolate(*nodes, limits={"rising": True}) for nodes in ((x, y), FAN))
    assert not faults(s, x, y, {"rising": True})
    at = np.linspace(30, 90, 200)
    assert s(origin + step * at) / scale == pytest.approx(plain(at), abs=1e-3)


@pytest.mark.parametrize(
    "ends", ["natural", "not-a-knot", "parabolic", "slope=0.5", "second=-1", "periodic"]
)
def test_every_end_condition_is_kept(ends):
    x, y, limits = [0, 1, 2, 4, 5], [1, 3, 3, 0, 1], {"y_min": 0, "y_max": 3}
    s = interpolate(x, y, ends, ends, limits=limits)
    assert len(s.x) > 5 and not faults(s, x, y, limits)
    if "=" in ends:
        k, value = (1, 0.5) if ends.startswith("slope") else (2, -1)
        assert s([0, 5], k) == pytest.approx([value] * 2)


def test_knots_are_added_only_near_where_a_limit_is_broken():
    x, y = np.arange(300.0), np.sin(np.arange(300) / 5)
    y[150:152] = 2
    s = interpolate(x, y, "not-a-knot", "not-a-knot", limits={"y_max": 2})
    added, far = np.setdiff1d(s.x, x), np.r_[0:120:0.3, 180:299:0.3]
    assert not faults(s, x, y, {"y_max": 2}) and added.min() > 148 and added.max() < 153
    assert s(far) == pytest.approx(CubicSpline(x, y)(far), abs=1e-12)


@pytest.mark.parametrize(
    ("y", "limits", "node", "span"),
    [
        ([0, 1, 2, 1.5, 0], {"y_max": 2.02}, 3, (0.8, 1.9)),
        ([0, 1, 2, 3, 4], {"rising": True}, 2, (2.5, 2.95)),
        ([10, 3, 1.5, 1.2, 6], {"convex": True}, 1, (3, 5)),
    ],
)
def test_the_curve_leaves_the_ordinary_spline_without_a_jump(y, limits, node, span):
    def solved(value):
        return interpolate(range(5), [*y[:node], value, *y[node + 1 :]], limits=limits)

    (low, high), at = span, np.linspace(0, 4, 200)
    starts_plain = len(solved(low).x) == 5
    for _ in range(25):
        middle = (low + high) / 2
        low, high = (
            (middle, high) if (len(solved(middle).x) == 5) == starts_plain else (low, middle)
        )
    assert (len(solved(low).x) == 5) != (len(solved(high).x) == 5)
    assert solved(low)(at) == pytest.approx(solved(high)(at), abs=1e-6)


@pytest.mark.parametrize("seed", [41, 197, 209, 257, 281, 461])
def test_least_jerk_does_not_jump_where_widths_differ_a_thousandfold(seed):
    random = np.random.default_rng(seed)
    n = int(random.integers(3, 16))
    x, y = np.cumsum(10 ** random.uniform(0, 3, n)), random.normal(size=n)
    y[random.random(n) < 0.3] = 0
    nudged = [y * (1 + 1e-7 * step * np.arange(n)) for step in range(3)]
    curves = [interpolate(x, each, limits={"no_overshoot": True}, least="jerk") for each in nudged]
    values = [curve(np.linspace(x[0], x[-1], 200)) for curve in curves]
    assert np.ptp(values, axis=0).max() < 1e-3 * np.ptp(y)


def test_least_jerk_between_two_dwells_is_the_3_4_5_polynomial():
    s, t = interpolate(*RISE, straight=[0, 2], least="jerk"), np.linspace(0, 1, 200)
    assert not faults(s, *RISE, straight=[0, 2])
    assert s(1 + t) == pytest.approx(10 * t**3 - 15 * t**4 + 6 * t**5, abs=1e-4)


def test_least_jerk_alone_is_the_natural_quintic_spline():
    free, at = [(3, 0), (4, 0)], np.linspace(1, 6, 200)
    quintic = make_interp_spline(*WORKED, 5, bc_type=(free, free))
    assert interpolate(*WORKED, least="jerk")(at) == pytest.approx(quintic(at), abs=1e-3)


@pytest.mark.parametrize(("share", "possible"), [(0.97, True), (0.946, True), (0.94, False)])
def test_a_rise_under_the_modified_sine_is_found_just_where_it_exists(share, possible):
    v, a, j = share * np.array([1.7596, 5.528, 69.47])
    limits = {"slope_max": v, "second_min": -a, "second_max": a, "third_min": -j, "third_max": j}
    assert (1 / v + v / a + a / j <= 1) == possible
    if possible:
        assert not faults(interpolate(*RISE, limits=limits, straight=[0, 2]), *RISE, limits, [0, 2])
    else:
        with pytest.raises(BattenError, match="between nodes 1 and 2"):
            interpolate(*RISE, limits=limits, straight=[0, 2])


def test_many_barely_possible_rises_in_a_row_are_all_found():
    x, limits = np.arange(16), {"rising": True, "second_min": -4.1, "second_max": 4.1}
    assert not faults(interpolate(x, x // 2, limits=limits), x, x // 2, limits)


def test_pins_and_corners_stay():
    pins = {1: Pin((2.0,)), 3: CORNER, 4: Pin(sides=((), (0.25,)))}
    x, y = range(6), [0, 1, 1.2, 3, 3.1, 6]
    s = document_of(x, y, pins=pins, limits={"rising": 0}, keep_limits=True).solve()
    assert not faults(s, x, y, {"rising": True}, rough=list(pins))
    assert s([1 - 1e-12, 1.0, 4.0], 1) == pytest.approx([2, 2, 0.25])
    assert s(3 - 1e-12, 1) - s(3.0, 1) > 1


def test_a_corner_turns_only_the_way_that_the_limits_allow():
    x, y = range(5), [4, 1, 0.6, 0.5, 4]
    s = document_of(x, y, pins={2: CORNER}, limits={"convex": 0}, keep_limits=True).solve()
    assert (np.diff(s(np.linspace(0, 4, 4001), 1)) > -1e-9).all()


def test_on_a_log_axis_a_bound_on_s_is_a_true_value():
    curve = document_of(range(4), [1, 100, 100, 1], limits={"y_max": 110}, keep_limits=True).curve
    s = Document((curve,), y_axis=Axis(scale="log")).solve()
    assert 109.5 < 10 ** ranges(s, 0)[1].max() < 110 + 1e-9


def test_a_graph_keeps_a_least_radius():
    at = np.linspace(1, 6, 20001)
    s = interpolate(*WORKED, limits={"radius": 0.6})
    assert not faults(s, *WORKED)
    assert 0.6 <= ((1 + s(at, 1) ** 2) ** 1.5 / (np.abs(s(at, 2)) + 1e-99)).min() < 0.61


def test_a_loop_joins_a_straight_segment_smoothly():
    path = document_of(*KITE, kind="loop", straight=frozenset({1, 4})).solve()
    t = document_of(*KITE, kind="loop").solve().t
    for part, values in zip(path.components, KITE, strict=True):
        assert not faults(part, t, [*values, values[0]], straight=[1, 4])


def test_a_long_periodic_curve_does_not_depend_on_where_its_seam_lies():
    y = np.random.default_rng(0).normal(size=120)
    x, at, settings = np.arange(121), np.arange(0, 120, 0.1), {"limits": {"no_overshoot": True}}
    one, other = (interpolate(x, np.r_[v, v[0]], PERIODIC, **settings) for v in (y, np.roll(y, 47)))
    assert not faults(one, x, np.r_[y, y[0]], **settings)
    assert one(at) == pytest.approx(other(at + 47), abs=1e-8)


@pytest.mark.parametrize("ends", ["natural", "periodic"])
def test_a_curve_of_several_blocks_agrees_with_the_dense_solver(ends, monkeypatch):
    random, limits = np.random.default_rng(3), {"y_min": 0}
    x, y = np.cumsum(random.uniform(0.5, 1.5, 150)), random.exponential(size=150) ** 2
    y[-1], at = y[0], np.linspace(x[0], x[-1], 2000)
    monkeypatch.setattr("core.splines.limits.windows._BLOCK", 60)
    swept = interpolate(x, y, ends, ends, limits=limits)
    monkeypatch.setattr("core.splines.limits.windows.ConstrainedSpline._sweep", lambda *_: None)
    monkeypatch.setattr("core.splines.limits.program.Program._chain", None)
    assert not faults(swept, x, y, limits)
    assert swept(at) == pytest.approx(interpolate(x, y, ends, ends, limits=limits)(at), abs=1e-7)
