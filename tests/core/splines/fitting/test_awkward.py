"""Data on which fits have gone wrong, and the check that says so when one still does."""

import re

import numpy as np
import pytest
from scipy.optimize import isotonic_regression
from scipy.spatial import KDTree

from benchmarks.awkward import SOUND, case
from core import fit
from core.document.editing.fitting import fit_curve
from core.document.model import Document
from core.document.residuals import missed_stretches, residuals
from core.notices import Level, Option
from core.splines.axes import Axis
from core.splines.fitting.goals import Automatic, NodeCount, Smooth, Tolerance
from core.splines.points import DataPoints
from tests.documents import curve_of
from tests.shared import outside_file

NOISE = np.random.default_rng(0).normal(0, 1, 2000)
X = np.linspace(0, 1, 200)
PEAKED = X + np.exp(-(((X - 0.7) / 0.03) ** 2)) + NOISE[:200] / 100
AUTOMATIC = pytest.mark.parametrize("goal", [{}, {"smooth": "auto"}], ids=["fit", "smooth"])


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def fitted(x, y, goal, axes=(), **settings):
    return fit_curve(Document((curve_of(data=DataPoints(x, y), **settings),), 0, *axes), goal)


def tensile_test():
    """An exact elastic line, hardening with stalls of the strain gauge and noise, and the break."""
    strain = np.r_[
        np.linspace(0, 0.002, 30), np.linspace(0.0025, 0.1, 200), 0.1 + np.arange(1, 7) / 3e3
    ]
    stress = np.interp(strain, [0, 0.002], [0, 400]) + 90 * np.tanh(30 * (strain - 0.002).clip(0))
    stress[-6:] -= 75 * np.arange(1, 7)
    stress[150:230] += 1.5 * NOISE[:80]
    for stall in range(45, 150, 20):
        strain[stall : stall + 4] = strain[stall] + 1e-5 * NOISE[stall : stall + 4]
        stress[stall : stall + 4] += 2 * np.arange(-1, 3)
    return strain, stress


@AUTOMATIC
def test_a_gap_costs_a_daily_cycle_nothing_and_is_bridged_calmly(goal):
    x = np.arange(480.0) + 48 * (np.arange(480) >= 243)
    truth = 15 + 5 * np.sin(2 * np.pi * x / 24)
    s = fit(x, truth + 0.2 * NOISE[:480], **goal)
    assert rms(s(x) - truth) < 0.13
    assert 15 < s(np.arange(242, 291)).min() < s(np.arange(242, 291)).max() < 21
    assert s.warnings == []


@AUTOMATIC
def test_points_over_decades_are_followed(goal):
    x, y = (
        np.ravel(np.outer([1, 10, 100, 1000], [1, 2, 5]))[:10],
        [10, 19, 42, 66, 83, 95, 97, 99, 101, 100],
    )
    assert fit(x, y, **goal)(x) == pytest.approx(y, abs=3)


@AUTOMATIC
@pytest.mark.parametrize("seed", range(4))
def test_ten_even_points_on_a_saturating_curve_are_followed(goal, seed):
    x = np.linspace(1, 100, 10)
    assert fit(x, x / (x + 6) + NOISE[10 * seed :][:10] / 100, **goal)(1) == pytest.approx(
        1 / 7, abs=0.05
    )


@AUTOMATIC
def test_repeats_over_decades_give_their_means(goal):
    x, y = 10.0 ** np.arange(1, 6), np.repeat([900, 700, 400, 250, 200], 40) + 30 * NOISE[:200]
    assert fit(x.repeat(40), y, **goal)(x) == pytest.approx(y.reshape(5, 40).mean(axis=1), abs=6)


@AUTOMATIC
def test_a_tensile_test_is_followed_through_its_yield_and_its_break(goal):
    strain, stress = tensile_test()
    s = fit(strain, stress, **goal)
    assert s.solve(200)[0] == pytest.approx(0.001, abs=5e-5)
    assert np.abs(s.residuals).max() < 0.03 * np.ptp(stress)
    assert (s.warnings, s.outliers.any()) == ([], False)
    assert goal or len(s.x) < 25


@AUTOMATIC
def test_exact_points_with_kinks_are_not_taken_for_rounded_ones(goal):
    x = np.arange(300.0)
    y = np.clip((x - 140) / 2, 0, 10)
    assert np.abs(fit(x, y, **goal)(x) - y).max() < 0.05


@AUTOMATIC
def test_a_limit_that_the_data_break_is_kept_at_the_least_cost_and_named(goal):
    x = np.linspace(1, 60_000, 800)
    y = np.sqrt(x) * (1 + 0.25 * np.sin(x / 5500))
    s = fit(x, y, **goal, limits={"rising": True})
    assert abs(s.residuals.mean()) < 0.1
    assert rms(s.residuals) < 1.02 * rms(isotonic_regression(y).x - y)
    assert "loosening a limit" in s.warnings[0]


@pytest.mark.parametrize("goal", [Automatic(), Smooth()])
def test_far_doses_that_agree_get_no_swing_between_them_and_a_log_axis_is_offered(goal):
    x = np.repeat([0, 0.01, 0.1, 1, 10, 100, 1000, 10_000], 5)
    y = np.where(x < 50, np.round(np.where(x < 5, 18, 12) + 1.5 * NOISE[:40]), 0)
    found = fitted(x, y, goal)
    assert np.abs(found.document.solve()(np.linspace(100, 10_000, 999))).max() < 0.6
    assert [(n.level, n.options) for n in found.warnings] == [(Level.NOTE, (Option("log", "x"),))]
    assert not found.document.curve.fit.data.flags("outlier").any()


@pytest.mark.parametrize("goal", [Tolerance(0.1), Automatic(), Smooth()])
def test_a_path_keeps_to_a_long_first_chord(goal):
    x, y = [0, 100, 100.5, 101, 101], [0, 0, 0.4, 1.2, 3]
    path = fitted(x, y, goal, kind="path").document.solve()
    heights = path(np.linspace(0, path.t[-1], 5000))[:, 1]
    assert -0.5 < heights.min() < heights.max() < 3.1


@pytest.mark.parametrize("goal", [Automatic(), Tolerance(0.02, relative=True), Smooth()])
def test_a_path_on_unlike_axes_is_the_same_in_any_units(goal):
    turn, axes = 2 * np.pi * X[:-1:4], (Axis(unit="A/m"), Axis(unit="T"))
    loop = np.array([np.cos(turn), np.tanh(2 * np.cos(turn) + np.sin(turn)) + NOISE[:50] / 200])
    found = []
    for scales in (np.array([[900], [1]]), np.array([[0.9], [1e4]])):
        path = fitted(*loop * scales, goal, axes, kind="loop").document.solve()
        found.append(path(np.linspace(0, path.t[-1], 4000)) / scales.T)
    assert KDTree(found[0]).query(found[1])[0].max() < 0.01
    assert KDTree(found[0]).query(loop.T)[0].max() < 0.041


@pytest.mark.parametrize("goal", [{}, {"smooth": "auto"}, {"nodes": 6}])
def test_a_graph_is_the_same_in_any_units(goal):
    other = fit(25.4 * X, 1.8 * PEAKED + 32, **goal)
    assert (other(25.4 * X) - 32) / 1.8 == pytest.approx(fit(X, PEAKED, **goal)(X), abs=0.005)


def test_flickers_of_the_last_digit_are_no_outliers_and_a_flat_tail_is_no_junk():
    x = np.arange(400.0)
    y = np.round(0.001 + 0.5 * np.exp(-(((x - 120) / 30) ** 2)) + 2.5e-4 * NOISE[:400], 3)
    assert not fit(x, y, robust=True).outliers.any()


@pytest.mark.parametrize("power", [0.2, 0.35])
def test_a_noisy_steep_end_is_no_outlier(power):
    assert not fit(X, X**power + NOISE[:200] / 200, robust=True).outliers.any()


def test_noise_that_grows_with_y_is_weighted_with_no_sigma_given():
    x = np.linspace(0, 1, 60)
    truth = np.exp(5 * x)
    s = fit(x, truth * (1 + NOISE[:60] / 20))
    assert rms((s(x) / truth - 1)[:20]) < 0.03


@pytest.mark.parametrize("kind", SOUND)
def test_sound_data_get_no_warning(kind):
    assert [fit(*case(kind, seed, 300)[:2]).warnings for seed in range(3)] == [[]] * 3


@pytest.mark.parametrize(
    ("goal", "remedy"),
    [
        ({"nodes": 3}, "nodes='6'"),
        ({"smooth": 0.01}, "less smoothing"),
        ({"tolerance": 0.6}, "a smaller tolerance"),
        ({"limits": {"y_max": 1.2}}, "loosening a limit"),
        ({"nodes": 5, "through": [(0.7, 0.7)]}, "freeing a fixed point"),
    ],
)
def test_a_miss_that_the_user_forces_is_told_with_its_place_its_size_and_a_remedy(goal, remedy):
    s = fit(X, PEAKED, **goal)
    warning = s.warnings[0]
    said = re.search(r"up to (\S+) from x = (\S+) to ([\d.]*\d)", warning)
    size, start, stop = map(float, said.groups())
    assert size == pytest.approx(np.abs(s(X) - PEAKED).max(), rel=0.01)
    assert 0.6 < start < 0.7 < stop < 0.8
    assert remedy in warning


def test_a_fixed_point_far_off_the_data_is_queried_though_the_curve_misses_no_point():
    (warning,) = fit(X, PEAKED, through=[(0.3, 0.9)]).warnings
    assert "fixed point" in warning


def test_a_lone_end_that_is_not_followed_is_queried():
    s = fit(X[::8], (X[::8] == 0) - X[::8] / 3 + NOISE[:25] / 100)
    assert abs(s.residuals[0]) < 0.05 or "its first point" in s.warnings[0]


def test_a_tolerance_that_loses_nothing_much_gets_no_warning():
    assert fit(X, np.sin(9 * X), 0.03).warnings == []


def test_a_path_of_too_few_nodes_is_told_where_it_misses_and_the_stretch_can_be_marked():
    x, y = np.minimum(X, 0.5) + NOISE[:200] / 1e3, np.maximum(X, 0.5) + NOISE[200:400] / 1e3
    found = fitted(x, y, NodeCount(2), kind="path")
    document, (warning,) = found.document, found.warnings
    path = document.solve()
    misses = missed_stretches(document, residuals(document, path, document.curve.fit.data))
    assert "a corner there" in str(warning)
    assert any(miss.start <= path.t[-1] / 2 <= miss.stop for miss in misses)


def test_a_path_that_cuts_across_its_waves_is_warned_of():
    x = np.linspace(1, 7, 40)
    assert fitted(x, 3 * np.sin(2 * x), NodeCount(2), kind="path").warnings


def test_the_reference_tensile_test_and_absorbance_are_fitted_rightly():
    def table(name):
        return np.loadtxt(outside_file(f"corpus/fits/{name}.csv"), delimiter=",", skiprows=1).T

    tensile, doses = fit(*table("stress-strain-jitter")), fit(*table("dose-decades"))
    assert tensile.solve(100)[0] == pytest.approx(0.00143, abs=2e-4)
    assert np.abs(doses(np.linspace(50, 5000, 999))).max() < 0.3
    assert tensile.warnings == doses.warnings == fit(*table("last-digit-outliers")).warnings == []


@AUTOMATIC
def test_a_slope_that_eases_into_a_valley_across_a_gap_is_not_straightened(goal):
    def hill(x):
        return np.exp(-(((x - 0.3) / 0.2) ** 2)) + x * x

    x = np.r_[np.linspace(0, 0.44, 33), np.linspace(0.64, 1, 27)]
    s, across = fit(x, hill(x) + 0.02 * NOISE[:60], **goal), np.linspace(0.44, 0.64)
    assert rms(s(across) - hill(across)) < 0.05  # the chord is 0.076 off
    assert (np.diff(s(across), 2)[10:] > 0).all()
