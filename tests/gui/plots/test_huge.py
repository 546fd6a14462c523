"""A curve whose nodes are far denser than the pixels."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from core import interpolate
from core.analysis.scene import Scene
from core.splines.points import DataPoints
from gui.panels.coefficients import CoefficientsPanel
from tests.documents import document_of
from tests.gui.user import CTRL, wait_until

COUNT, SPIKE = 200_000, 77_777


@pytest.fixture
def user(start):
    y = np.random.default_rng(0).normal(0, 0.02, COUNT)
    y[SPIKE] = 1
    return start(document_of(np.arange(COUNT), y))


def test_a_spike_of_one_node_is_on_the_screen_at_every_zoom(user):
    for _ in range(9):
        red, _, blue = user.colours_near((SPIKE, 0.97), 4).T
        assert (blue - red).max() > 60
        user.wheel((SPIKE, 0.5), 5, CTRL)


def test_the_nearest_node_shows_and_can_be_dragged_with_every_measure_following(user):
    tip = user.node(SPIKE)
    user.drag(tip + QPoint(3, -3), tip + QPoint(3, 60))
    assert user.editor.selection.tolist() == [SPIKE]
    fresh = interpolate(user.window.spline.x, user.window.spline.y)
    assert fresh.y[SPIKE] < 0.9
    assert user.reading("Curvature integral") == pytest.approx(fresh.bending_energy(), rel=5e-4)
    user.push("More measures")
    wait_until(lambda: user.reading("Length") != "computing…")
    assert user.reading("Length") == pytest.approx(fresh.length(), rel=5e-4)


def test_a_hidden_panel_does_no_work(user, monkeypatch):
    user.keys("Ctrl+2", "Ctrl+1")
    refreshes = []
    monkeypatch.setattr(CoefficientsPanel, "refresh", lambda _, change: refreshes.append(change))
    user.drag(user.node(SPIKE), user.node(SPIKE) + QPoint(0, 40))
    assert not refreshes
    user.keys("Ctrl+2")
    assert refreshes


def test_all_the_nodes_can_be_selected_and_moved(user):
    before = user.window.spline.y
    user.keys("Ctrl+A", "Shift+Down")
    shift = user.window.spline.y - before
    assert shift.max() < 0
    assert np.ptp(shift) < 1e-15


def test_solving_it_again_is_work_that_can_be_cancelled(user, monkeypatch):
    def cancelled(scene, progress):
        user.editor.tasks.cancel()
        progress(0.5)

    user.choose("Method", "PCHIP")
    monkeypatch.setattr(Scene, "warm_up", cancelled)
    user.keys("F6", "Ctrl+K", "Ctrl+Z")
    assert user.editor.document == user.editor.history.document
    assert (user.editor.curve.method, user.editor.document.overlays) == ("pchip", ())
    monkeypatch.undo()
    user.keys("Ctrl+Z")
    assert user.editor.live.rules.method == "spline"


def test_a_drag_over_very_many_data_points_samples_them_until_the_release(start):
    x = np.linspace(0, 4, 100_001)
    y = np.where(np.arange(len(x)) == 12_345, 9.0, 0.0)
    user = start(document_of(np.arange(5), np.zeros(5), method="linear", data=DataPoints(x, y)))
    user.press((3, 0))
    user.move((3, 1))
    assert any("in a sample" in text for text in user.texts())
    height = user.window.spline.y[3]
    assert user.editor.plot.residuals.rms == pytest.approx(height / 6**0.5, rel=0.03)
    user.release((3, 1))
    assert not any("in a sample" in text for text in user.texts())
    assert user.editor.plot.residuals.largest == 9
