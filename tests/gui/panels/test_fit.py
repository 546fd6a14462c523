"""The Fit tab, and choosing data on the canvas and in the plot of residuals."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtWidgets import QPushButton, QWidget
from scipy.interpolate import make_lsq_spline

from core.splines.points import DataPoints
from tests.documents import document_of
from tests.gui.user import wait_until

X = np.linspace(0, 6, 61)
Y = X / 2 + np.random.default_rng(1).normal(0, 0.02, len(X)) + (X == 2)


@pytest.fixture
def noisy(start):
    x = np.linspace(0, 6, 200)
    y = np.sin(x) + np.random.default_rng(0).normal(0, 0.02, 200)
    user = start(document_of(x, y))
    user.keys("Ctrl+8")
    return user, x, y


def test_a_fit_gives_few_nodes_whose_error_follows_a_drag(noisy):
    user, x, y = noisy
    user.choose("Goal", "Within a tolerance")
    user.type("Fit: Within", "0.07")
    assert len(user.window.spline.x) < 8
    assert np.abs(user.window.spline(x) - y).max() <= 0.07
    user.press(user.node(1))
    user.move((2, 0))
    assert user.reading("Largest error") == float(f"{np.abs(user.window.spline(x) - y).max():.3g}")
    user.release((2, 0))
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert len(user.window.spline.x) == 200


def test_a_drag_of_the_smoothing_slider_is_live_and_one_undo_step(noisy):
    user, x, y = noisy
    user.choose("Goal", "Smoothing")
    user.push("Fit")
    automatic = np.std(user.window.spline(x) - y)
    assert automatic == pytest.approx(0.02, rel=0.2)
    slider = user.find("Amount of smoothing")
    grip, end = (slider.mapTo(user.window, slider.rect().center()) for _ in range(2))
    grip.setX(grip.x() + round((slider.width() - 16) * (slider.value() / 100 - 0.5)))
    end.setX(end.x() + slider.width() // 2)
    user.press(grip)
    user.move(end)
    assert np.std(user.window.spline(x) - y) > 5 * automatic
    user.release(end)
    wait_until(lambda: not user.editor.tasks.busy)
    user.keys("Ctrl+Z")
    assert np.std(user.window.spline(x) - y) == automatic


@pytest.fixture
def cubic(start):
    """One cubic fitted to a line with an outlier at x = 2."""
    user = start(document_of(X, Y))
    user.keys("Ctrl+8")
    user.choose("Goal", "A number of nodes")
    user.type("Fit: Nodes", 2)
    return user


def follows(user, kept):
    best = np.polyval(np.polyfit(X[kept], Y[kept], 3), X[kept])
    return user.window.spline(X[kept]) == pytest.approx(best, abs=1e-5)


def test_a_clicked_point_is_left_out_and_taken_back_with_the_fit_in_one_step(cubic):
    cubic.click((2, Y[20]))
    cubic.keys("X")
    assert follows(cubic, X != 2)
    cubic.keys("Ctrl+Z")
    assert follows(cubic, X >= 0)
    cubic.keys("Ctrl+Y")
    cubic.right_click((2, Y[20]), "Take Back")
    assert follows(cubic, X >= 0)


def test_a_box_on_the_canvas_or_in_the_residuals_chooses_points(cubic):
    cubic.drag((3.95, 1.5), (4.55, 2.8))
    cubic.push("Leave Out")
    assert follows(cubic, (X < 3.95) | (X > 4.55))
    cubic.push("Take Back")
    plot = cubic.window.findChild(QWidget, "residuals")
    corners = (plot.getViewBox().mapViewToScene(QPointF(*at)) for at in ((1, 0.5), (3, 1.1)))
    cubic.drag(*(plot.viewport().mapTo(cubic.window, plot.mapFromScene(at)) for at in corners))
    cubic.keys("Del")
    assert follows(cubic, X != 2)


def test_the_range_of_x_is_dragged_or_typed(cubic):
    cubic.drag(cubic.at((0, 2)) - QPoint(14, 0), (2.55, 2))
    assert follows(cubic, X > 2.55)
    cubic.type("To x", 5.05)
    assert follows(cubic, (X > 2.55) & (X < 5.05))
    cubic.type("To x", 1)
    assert "Make it end higher" in cubic.message
    cubic.keys("Ctrl+Z", "Ctrl+Z")
    assert follows(cubic, X >= 0)


def test_an_outlier_is_marked_for_the_user_to_accept_or_overrule(cubic):
    assert "1 point looks like an outlier, at x = 2." in cubic.message
    cubic.push("Always ignore outliers")
    assert follows(cubic, X != 2)
    cubic.push("Trust It")
    assert follows(cubic, X >= 0)
    cubic.keys("Ctrl+Z")
    cubic.push("Leave It Out")
    cubic.push("Always ignore outliers")
    assert follows(cubic, X != 2)


def test_a_refit_keeps_the_x_to_which_a_node_was_dragged(noisy):
    user, x, y = noisy
    user.push("Fit")
    user.drag(user.node(1), user.node(1) + QPoint(-15, 40))
    knots = user.window.spline.x
    user.keys("Ctrl+R")
    assert user.window.spline.x.tolist() == knots.tolist()
    best = make_lsq_spline(x, y, np.pad(knots, 3, "edge"))
    assert user.window.spline(x) == pytest.approx(best(x), abs=1e-5)


@pytest.mark.parametrize("x", [X, X.round()], ids=["a thicket", "repeated x"])
def test_a_noisy_table_offers_its_fit_at_once(start, tmp_path, x):
    np.savetxt(tmp_path / "noisy.csv", np.column_stack([x, x + np.sin(99 * X) / 9]), delimiter=",")
    user = start(tmp_path / "noisy.csv")
    offer = next(b for b in user.window.messages.findChildren(QPushButton) if b.text() == "Fit")
    user.click(offer.mapTo(user.window, offer.rect().center()))
    assert (len(user.editor.curve.nodes), len(user.editor.curve.fit.data)) == (2, 61)


def test_uncertainties_show_as_error_bars_with_the_reduced_chi_squared(start):
    data = DataPoints([1, 2, 3, 4, 5], [1, 0, 0, 0, -1], np.full(5, 0.5))
    user = start(document_of([0, 6], [0, 0], data=data))
    assert user.reading("Reduced χ²") == 8
    assert user.colours_near((3, 0.3)).min() < 200 < user.colours_near((3.3, 0.3)).min()
