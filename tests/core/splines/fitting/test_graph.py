import re

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, make_lsq_spline, make_smoothing_spline

from benchmarks.fitting import fitpack_knots
from core import BattenError, fit
from tests.shared import outside_json

X = np.linspace(0, 1, 200)
NOISE = np.random.default_rng(0).normal(0, 0.02, len(X))


def largest_error(spline, x, y):
    return np.abs(spline(x) - y).max()


@pytest.mark.parametrize(
    ("y", "tolerance"),
    [
        (np.sin(15 * X), 1e-3),
        (1 / (1 + 400 * (X - 0.3) ** 2), 1e-3),
        (np.where(X > 0.4, 1.0, 0.0), 1e-2),
        (np.sin(6 * X) + NOISE, 0.04),
    ],
    ids=["smooth", "peaked", "step", "noisy"],
)
def test_the_tolerance_is_met_with_far_fewer_knots_than_fitpack_needs(y, tolerance):
    spline = fit(X, y, tolerance)
    assert largest_error(spline, X, y) <= tolerance
    assert len(spline.x) <= 0.75 * fitpack_knots(X, y, tolerance)


def test_published_data_need_no_more_knots_than_with_fitpack():
    for case in outside_json("reference/datasets.json"):
        x, y = np.array(case["x"], float), np.array(case["y"], float)
        tolerance = 0.01 * np.ptp(y)
        assert len(fit(x, y, tolerance).x) <= fitpack_knots(x, y, tolerance)


def test_the_knots_of_a_spline_are_found_again():
    knots = [0, 0.23, 0.61, 1]
    y = CubicSpline(knots, [0, 1, -1, 2], bc_type="clamped")(X)
    assert fit(X, y, nodes=4).x == pytest.approx(knots, abs=1e-4)


@pytest.mark.parametrize("y", [0 * X, 0 * X + 3, 2 - X, X**3 - X])
def test_one_cubic_takes_two_nodes(y):
    assert len(fit(X, y, 1e-10).x) == 2


@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_a_few_points_are_fitted_by_every_goal(count):
    x, y = np.arange(count), np.array([1, 3, 2, 5, 4])[:count]
    for goal in ({"tolerance": 1e-9}, {"nodes": count}, {"smooth": 0}):
        spline = fit(x, y, **goal)
        assert largest_error(spline, x, y) <= 1e-8
        assert len(spline.x) <= count


@pytest.mark.parametrize("tolerance", [1e-3, 1e-300])
def test_a_tolerance_below_the_noise_ends_at_worst_in_interpolation(tolerance):
    spline = fit(X[:15], NOISE[:15], tolerance)
    assert largest_error(spline, X[:15], NOISE[:15]) <= tolerance
    assert len(spline.x) <= 15


@pytest.mark.parametrize("goal", [{"tolerance": 0.01}, {"tolerance": 1e-300}, {"nodes": 7}])
def test_the_curve_does_not_swing_between_clusters(goal):
    x, y = np.append(X[:5] / 100, 5 + X[:5] / 100), NOISE[:10]
    spline = fit(x, y, **goal)
    between = spline(np.linspace(0, 5, 5000))
    assert y.min() - np.ptp(y) < between.min() < between.max() < y.max() + np.ptp(y)
    assert largest_error(spline, x, y) <= goal.get("tolerance", np.ptp(y))


@pytest.mark.parametrize(
    ("x", "scale", "offset"),
    [(1.7e9 + 60 * X, 1, 0), (X * 1e-60, 1e-100, 0), (X * 1e60, 1e200, 0), (X, 1, 1e10)],
)
def test_the_scale_and_the_origin_do_not_matter(x, scale, offset):
    y = np.sin(5 * X) * scale + offset
    spline = fit(x, y, 1e-3 * scale)
    assert largest_error(spline, x, y) <= 1e-3 * scale
    assert len(spline.x) <= 7


def test_many_shuffled_points_are_all_within_the_tolerance():
    random = np.random.default_rng(2)
    x = random.random(100_000).round(5)
    y = np.sin(9 * x) + random.uniform(-0.01, 0.01, len(x))
    y[77] += 0.005
    spline = fit(x, y, 0.015)
    assert largest_error(spline, x, y) <= 0.015
    assert len(spline.x) < 15


def test_a_great_many_points_of_noise_are_interpolated():
    x, y = np.arange(60_000), np.random.default_rng(3).random(60_000)
    assert largest_error(fit(x, y, 1e-3), x, y) <= 1e-3


@pytest.mark.parametrize(
    ("low", "high", "least"),
    [(0, 1, 0.5), (0.1, 0.3, 0.1), (0, 2 / 3, 0.3334), (1e9, 1e9 + 1, 0.5)],
)
def test_an_impossible_tolerance_names_the_least_which_then_works(low, high, least):
    x, y = np.array([0, 1, 1, 2]), np.array([low, high, low, high])
    with pytest.raises(BattenError, match="at x = 1,") as refusal:
        fit(x, y, 1e-3)
    figure = float(re.search(r"met is (.*)\.$", str(refusal.value))[1])
    assert figure == pytest.approx(least, rel=2e-3)
    assert largest_error(fit(x, y, figure), x, y) <= figure


def test_a_given_count_is_the_least_squares_spline_on_well_placed_knots():
    y = 1 / (1 + 400 * (X - 0.3) ** 2) + NOISE / 10
    spline = fit(X, y, nodes=9)
    same, even = (
        make_lsq_spline(X, y, np.pad(t, 3, "edge")) for t in (spline.x, np.linspace(0, 1, 9))
    )
    assert len(spline.x) == 9
    assert spline(X) == pytest.approx(same(X), abs=1e-6)
    assert np.std(spline(X) - y) < np.std(even(X) - y) / 5


@pytest.mark.parametrize("amount", [1e-4, 1, 1e4])
def test_smoothing_matches_scipy(amount):
    x, y = 30 * X**1.5, np.sin(6 * X) + NOISE
    expected = make_smoothing_spline(x, y, lam=amount)(x)
    assert fit(x, y, smooth=amount)(x) == pytest.approx(expected, abs=1e-6)


def test_smoothing_counts_every_repeated_point():
    y = np.sin(6 * X)
    twice = fit(np.tile(X, 2), np.append(y + NOISE, y - NOISE), smooth=0.02)
    assert twice(X) == pytest.approx(make_smoothing_spline(X, y, lam=0.01)(X), abs=1e-7)


def test_automatic_smoothing_is_near_scipys_cross_validation():
    x, y = 100 * X, np.sin(6 * X) + NOISE
    assert fit(x, y, smooth="auto")(x) == pytest.approx(make_smoothing_spline(x, y)(x), abs=0.01)


def test_smoothing_weighs_each_point_by_its_uncertainty():
    x, y, sigma = 30 * X, np.sin(6 * X) + NOISE, 0.01 + X / 20
    expected = make_smoothing_spline(x, y, sigma**-2, lam=300)(x)
    assert fit(x, y, smooth=300, sigma=sigma)(x) == pytest.approx(expected, abs=1e-6)


def test_a_given_count_weighs_each_point_by_its_uncertainty():
    y, sigma = np.sin(6 * X) + NOISE, 0.01 + X / 20
    spline = fit(X, y, nodes=5, sigma=sigma)
    expected = make_lsq_spline(X, y, np.pad(spline.x, 3, "edge"), w=1 / sigma)
    assert spline(X) == pytest.approx(expected(X), abs=1e-6)


def test_seven_nodes_reach_the_best_known_fit_of_titanium():
    titanium = outside_json("reference/datasets.json")[0]
    x, y = np.array(titanium["x"]), titanium["y"]
    assert np.linalg.norm(fit(x, y, nodes=7)(x) - y) < 1.02 * 0.08748


def test_endless_smoothing_gives_the_regression_line():
    y = X**2 + NOISE
    assert fit(X, y, smooth=1e300)(X) == pytest.approx(np.polyval(np.polyfit(X, y, 1), X), abs=1e-7)


@pytest.mark.parametrize(
    ("x", "y", "goal", "words"),
    [
        ([0, 1], [0, 1], {"sigma": [1, 0]}, r"sigma\[1\] is 0"),
        ([0, 1], [0, 1], {"sigma": [1, 1, 1]}, "pair up"),
        ([0, 1], [0, 1], {"robust": "no"}, "True or False"),
        ([0, 1], [0, 1], {"limits": {"steep": 1}}, "not a limit"),
        ([0, 1], [0, 1], {"limits": {"y_min": 2, "y_max": 1}}, "limits"),
        ([0, 1], [0, 1], {"tolerance": 1, "nodes": 2}, "one goal"),
        ([0, 1], [0, 1], {"tolerance": "1"}, "tolerance"),
        ([0, 1], [0, 1], {"nodes": 3}, "2 or fewer"),
        ([0, 1], [0, np.nan], {"tolerance": 1}, r"y\[1\] is NaN"),
        ([1, 1], [0, 1], {"tolerance": 1}, "different x"),
        ([], [], {"smooth": "auto"}, "different x"),
    ],
)
def test_bad_input_is_refused(x, y, goal, words):
    with pytest.raises(BattenError, match=words):
        fit(x, y, **goal)


def test_a_fit_to_noise_leaves_no_nodes_in_a_huddle():
    x = np.linspace(0, 10, 301)
    y = 1 + 0.1 * x + 3 * np.exp(-((x - 4) ** 2)) + np.random.default_rng(1).normal(0, 0.08, 301)
    for count in (7, 8, 12):
        assert np.diff(fit(x, y, nodes=count).x).min() > x[1]
