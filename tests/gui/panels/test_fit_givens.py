"""What the user knows of a fit: its ends, its fixed points and its limits."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from tests.documents import document_of

X = np.linspace(0.5, 6, 45)
Y = 0.4 + np.tanh(X - 2) + X / 9 + np.random.default_rng(2).normal(0, 0.03, len(X))
FIX, FREE = "Make the Fit Pass Through Here", "Free This Fixed Point"


@pytest.fixture
def fitted(start):
    user = start(document_of(X, Y))
    user.keys("Ctrl+F")
    return user


def test_a_given_end_is_heeded_until_it_is_freed(fitted):
    free = fitted.window.spline(6.0, 1)
    fitted.push("Known ends and points")
    fitted.choose("Fit's end", "Clamped slope")
    assert fitted.window.spline(6.0, 1) == pytest.approx(0, abs=1e-9)
    fitted.type("Fit's end value", "0.3")
    fitted.push("Fit")
    assert fitted.window.spline(6.0, 1) == pytest.approx(0.3)
    fitted.choose("Fit's end", "Not known")
    assert fitted.window.spline(6.0, 1) == pytest.approx(free)


def test_an_end_that_was_chosen_for_the_curve_holds_for_its_fit(start):
    user = start(document_of(X, Y))
    user.choose("Start", "Clamped slope")
    user.keys("Ctrl+F")
    assert user.window.spline(0.5, 1) == pytest.approx(0, abs=1e-9)
    assert user.find("Fit's start").currentText() == "Clamped slope"


def test_a_right_click_fixes_a_round_point_which_is_seen_and_can_be_freed(fitted):
    place = fitted.at((5, 1.6))
    assert FREE not in fitted.right_click(place + QPoint(1, 1), FIX)
    assert fitted.window.spline(5.0) == pytest.approx(1.6)
    assert fitted.find("Through").text() == "5, 1.6"
    assert fitted.colours_near((5, 1.6), 5).max(axis=1).min() < 90
    assert FIX not in fitted.right_click((5, 1.6), FREE)
    assert fitted.window.spline(5.0) > 1.8
    fitted.keys("Ctrl+Z")
    assert fitted.window.spline(5.0) == pytest.approx(1.6)


def test_a_data_point_is_fixed_exactly_and_others_are_typed(fitted):
    i = np.abs(Y - fitted.window.spline(X)).argmax()
    fitted.right_click((X[i], Y[i]), FIX)
    assert fitted.window.spline(X[i]) == pytest.approx(Y[i], abs=1e-9)
    fitted.type("Through", "0, -0.5; 3 1,5")
    assert fitted.window.spline([0, 3]) == pytest.approx([-0.5, 1.5])
    fitted.type("Through", "4")
    assert "“4” is not a point" in fitted.message and len(fitted.editor.curve.fit.through) == 2


def test_a_limit_that_is_ticked_when_fit_is_pressed_is_kept(start):
    user = start(document_of(X, np.minimum(X, 3) - (X > 5) * (X - 5) / 3))
    user.keys("Ctrl+7")
    user.add_limit("y never falls")
    user.push("Keep the limits")
    user.keys("Ctrl+8")
    user.push("Fit")
    assert np.diff(user.window.spline(np.linspace(0.5, 6, 999))).min() > -1e-9
    assert user.editor.curve.keep_limits and "breaks" not in user.message
