import numpy as np
import pytest

from core import fit
from core.document.editing import data_edits
from core.document.editing.fitting import fit_curve
from core.document.model import Document
from core.splines.fitting.goals import NodeCount
from core.splines.points import DataPoints
from tests.documents import curve_of

X = np.linspace(0, 1, 150)
NOISE = np.random.default_rng(0).normal(0, 1, len(X))
CLEAN, BAD = np.sin(7 * X) + NOISE / 50, [0, 40, 41, 97, 147, 148]
SPOILT = CLEAN + np.isin(np.arange(len(X)), BAD) - 2 * (np.arange(len(X)) == 147)


def fitted(x, y, **settings):
    return fit_curve(Document((curve_of(data=DataPoints(x, y), **settings),)), NodeCount(6))


def marked(found):
    return np.flatnonzero(found.document.curve.fit.data.flags("outlier")).tolist()


@pytest.mark.parametrize("goal", [{}, {"nodes": 6}, {"smooth": "auto"}, {"tolerance": 0.07}])
def test_a_robust_fit_ignores_outliers_whatever_its_goal(goal):
    spline = fit(X, SPOILT, robust=True, **goal)
    assert np.abs(spline(X) - np.sin(7 * X)).max() < 0.07
    assert "smooth" in goal or len(spline.x) <= 8


def test_any_fit_marks_the_outliers_that_it_sees_but_still_follows_them():
    found = fitted(X[::-1], SPOILT[::-1])
    assert marked(found) == sorted(149 - i for i in BAD)
    assert found.document.curve.used.all()
    first, second, third = (f"{X[i]:.6g}" for i in sorted(BAD)[:3])
    assert found.summary.endswith(
        f"6 points look like outliers, at x = {first}, {second}, {third} and elsewhere. "
        "The fit still uses them."
    )


def test_a_small_outlier_on_a_steep_slope_is_found():
    y = np.sin(20 * X) + NOISE / 500
    y[47] += 0.04
    assert marked(fitted(X, y, robust=True)) == [47]


@pytest.mark.parametrize(
    "y",
    [
        (X > 0.4) + NOISE / 50,
        np.exp(-(((X - 0.5) / 0.02) ** 2)) + NOISE / 100,
        np.abs(X - 0.3),
        X**0.5,
    ],
    ids=["step", "peak", "kink", "steep end"],
)
def test_sharp_features_are_no_outliers(y):
    assert marked(fitted(X, y, robust=True)) == []


def test_an_outlier_that_is_taken_back_stays_in():
    first = fitted(X, SPOILT, robust=True).document
    again = fit_curve(data_edits.take_back(first, np.array([97])), NodeCount(6))
    assert np.flatnonzero(~again.document.curve.used).tolist() == [0, 40, 41, 147, 148]


def test_a_stray_point_of_a_path_is_left_out():
    x, y = np.cos(5 * X) + NOISE / 200, np.sin(5 * X) + NOISE[::-1] / 200
    x[60] += 0.5
    found = fitted(x, y, kind="path", robust=True)
    assert marked(found) == [60]
    assert found.document.solve().length() == pytest.approx(5, rel=0.01)


def test_one_bad_replicate_of_a_calibration_is_found():
    x = np.repeat(np.arange(5.0), 8)
    y = x * x + NOISE[:40] / 10 + 9 * (np.arange(40) == 17)
    assert fit(x, y, robust=True)([0, 1, 2, 3, 4]) == pytest.approx([0, 1, 4, 9, 16], abs=0.15)


def test_junk_at_an_end_is_named_and_a_robust_fit_leaves_it_out():
    y = CLEAN + np.where(X > 0.85, 30 * NOISE[::-1], 0)
    assert "look like outliers, above x = 0." in fitted(X, y).summary
    assert fit(X, y, nodes=6, robust=True).x[-1] == pytest.approx(0.8, abs=0.05)


def test_noise_that_grows_with_the_signal_is_no_junk():
    assert "junk" not in fitted(X, np.exp(14 * X) * (1 + NOISE / 30)).summary
