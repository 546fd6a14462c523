"""Fits that judge the noise for themselves, held against the functions that made their data."""

import numpy as np
import pytest
from scipy.interpolate import make_smoothing_spline

from benchmarks.shapes import TUNED
from core import fit
from core.document.editing.fitting import fit_curve
from core.document.model import Document
from core.splines.fitting.goals import Automatic, NodeCount, Smooth, Tolerance
from core.splines.interpolation.ends import PERIODIC
from core.splines.points import DataPoints
from tests.documents import curve_of

X = np.linspace(0, 1, 300)
NOISE = np.random.default_rng(0).normal(0, 1, 3000)
SHAPES = {shape.name: shape for shape in TUNED}


def rms(values):
    return np.sqrt(np.mean(np.square(values)))


def fitted(x, y, goal, **settings):
    return fit_curve(Document((curve_of(data=DataPoints(x, y), **settings),)), goal)


@pytest.mark.parametrize(("name", "most"), [("two peaks", 20), ("Doppler", 16), ("step", 16)])
def test_few_nodes_come_nearer_the_truth_than_a_smoothing_spline(name, most):
    shape = SHAPES[name]
    x, y = shape.sample(0)
    ours, places = fit(x, y), shape.places(x)
    theirs = make_smoothing_spline(len(x) * x, y)(len(x) * places)
    assert shape.error(x, ours(places)) < 0.85 * shape.error(x, theirs)
    assert len(ours.x) <= most


def test_a_noisy_line_takes_two_nodes_in_any_order_and_with_repeated_x():
    x = np.random.default_rng(1).integers(0, 20, 300)
    spline = fit(x, 2 * x + NOISE[:300])
    assert len(spline.x) == 2
    assert rms(spline(x) - 2 * x) < 0.2


@pytest.mark.parametrize(
    ("x", "y"),
    [
        (X, np.sin(9 * X)),
        (1.7e9 + 60 * X, 1e10 + np.exp(4 * X)),
        (X[::27], 1 / (1 + 100 * (X[::27] - 0.5) ** 2)),
        ([0, 1, 3], [2, 5, 4]),
    ],
    ids=["dense", "far from the origin", "a short table", "three points"],
)
def test_clean_data_get_a_close_fit(x, y):
    spline = fit(x, y)
    assert np.abs(spline(x) - y).max() < 1e-3 * np.ptp(y)
    assert len(spline.x) < 20


@pytest.mark.parametrize("goal", [{}, {"smooth": "auto"}, {"smooth": 0.01}])
def test_no_cap_on_knots_erases_a_fine_wave(goal):
    x = np.arange(1200 if goal else 600)
    y = np.sin(np.pi * x / 4)
    assert rms(fit(x, y, **goal)(x) - y) < (0.004 if goal else 0.01)


def test_filtered_noise_is_not_taken_for_signal():
    x = np.linspace(0, 1, 2000)
    spline = fit(x, np.sin(7 * x) + np.convolve(NOISE[:2009], np.full(10, 0.02), "valid"))
    assert len(spline.x) <= 10
    assert rms(spline(x) - np.sin(7 * x)) < 0.025


def test_junk_at_one_end_does_not_drown_a_small_feature_elsewhere():
    x = np.linspace(0, 1, 400)
    truth = np.exp(-(((x - 0.6) / 0.03) ** 2))
    spline = fit(x, truth + NOISE[:400] * np.where(x < 0.1, 50, 0.05))
    assert rms((spline(x) - truth)[x > 0.2]) < 0.025


def test_uncertain_points_count_for_less():
    sigma = np.where(np.arange(300) % 3, 1.0, 0.01)
    spline = fit(X, np.sin(6 * X) + sigma * NOISE[:300], sigma=sigma)
    assert rms(spline(X) - np.sin(6 * X)) < 0.01


def test_a_periodic_graph_stays_periodic():
    truth = np.exp(np.sin(2 * np.pi * X))
    found = fitted(X, truth + NOISE[:300] / 10, Automatic(), start=PERIODIC, end=PERIODIC)
    assert rms(found.document.solve()(X + 2) - truth) < 0.03


@pytest.mark.parametrize("goal", [Automatic(), Smooth()])
def test_a_noisy_circle_comes_out_round(goal):
    z = np.exp(2j * np.pi * np.arange(200) / 200) + 0.02 * NOISE[:400].view(complex)
    path = fitted(z.real, z.imag, goal, kind="loop").document.solve()
    assert path.length() == pytest.approx(2 * np.pi, rel=0.01)
    assert goal == Smooth() or len(path.points) <= 8


def test_a_hairpin_in_a_path_is_followed_to_its_tip():
    x, y = [0, 1, 2, 3, 4, 5, 4.02, 3, 2, 1, 0], [0, 0, 0, 0, 0, 0, 0.01, 0.1, 0.3, 0.6, 1]
    path = fitted(x, y, Automatic(), kind="path").document.solve()
    assert path(np.linspace(0, path.t[-1], 2000))[:, 0].max() == pytest.approx(5, abs=0.1)


def test_automatic_smoothing_does_not_chase_the_noise_of_a_few_uneven_points():
    x, y = [3, 4, 20, 77, 78, 87, 88, 97], [0.6, 0.9, 2.2, 9.4, 8.5, 8.7, 9.1, 9.7]
    assert fit(x, y, smooth="auto")(59) == pytest.approx(
        np.polyval(np.polyfit(x, y, 1), 59), abs=0.4
    )


@pytest.mark.parametrize("goal", [{}, {"nodes": 4}, {"nodes": 7}, {"tolerance": 0.1}])
def test_a_wide_gap_is_bridged_without_a_swing(goal):
    x, y = [*range(6), *range(20, 26)], [0.1, 0.2, 0.3, 0.7, 0.9, 1.1, 3.7, 4, 4.5, 4.7, 4.7, 5.1]
    gap = np.linspace(5, 20, 50)
    assert fit(x, y, **goal)(gap) == pytest.approx(np.interp(gap, x, y), abs=0.5)


@pytest.mark.parametrize("goal", [{}, {"nodes": 9}, {"tolerance": 0.075}])
def test_a_fit_of_akimas_data_stays_between_its_points(goal):
    x, y = [0, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15], [10] * 6 + [10.5, 15, 50, 60, 85]
    between = fit(x, y, **goal)(np.linspace(12, 14, 50))
    assert 48.5 < between.min() < between.max() < 61.5


@pytest.mark.parametrize("goal", [Tolerance(0.1), NodeCount(4)])
def test_a_path_does_not_stray_between_sparse_points(goal):
    path = fitted([0, 1, 1, 100], [0, 0, 1, 1], goal, kind="path").document.solve()
    y = path(np.linspace(0, path.t[-1], 5000))[:, 1]
    assert -0.3 < y.min() < y.max() < 1.3


def test_automatic_smoothing_does_not_swing_between_steep_clusters():
    x = np.append(X[:8], 5 + X[:8])
    y = np.tile(X[:8], 2) + NOISE[:16] / 1e4
    assert np.abs(fit(x, y, smooth="auto")(np.linspace(0, 5, 99)) - y.mean()).max() < np.ptp(y)


def test_the_steps_of_rounded_readings_are_not_followed():
    x = np.linspace(0, 1, 1500)
    spline = fit(x, np.round(20 * np.sin(3 * x)))
    assert len(spline.x) <= 8
    assert rms(spline(x) - 20 * np.sin(3 * x)) < 0.15
