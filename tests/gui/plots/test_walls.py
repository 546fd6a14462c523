"""Limits in the window: added on a stretch, dragged as walls, and solved without blocking."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QWidget

import tests.gui.user
from core.splines.axes import Axis
from core.splines.limits.limit import Limit
from core.splines.limits.standing import Design
from gui.files.examples import example_path
from tests.documents import document_of
from tests.gui.user import CTRL, SHIFT
from tests.limits import faults

FAN = [30, 45, 60, 75, 90], [20, 28, 52, 80, 100]


def fan(*limits):
    document = document_of(*FAN, limits=limits, keep_limits=bool(limits))
    return replace(document, x_axis=Axis("Heat", "°C"), y_axis=Axis("Duty", "%"), grid=(1, 1))


def on_strip(user, name, x, y):
    strip = user.window.findChild(QWidget, name)
    pixel = complex(strip.port().pixel(x, y))
    return strip.viewport().mapTo(user.window, QPoint(round(pixel.real), round(pixel.imag)))


def test_a_quiet_fan_is_typed_and_holds_under_a_drag(start):
    user = start(fan())
    user.keys("Ctrl+7")
    user.add_limit("Duty never falls")
    user.add_limit("Duty at most", "40")
    user.type("Limit to", "55")
    user.type("Limit from", "30")
    limits = [{"rising": True}, {"y_max": 40, "to": 55}]
    assert user.limits()[1] == ("✓ Duty at most 40% from 30 to 55 °C", "reaches 40% at 55 °C")
    assert not faults(user.window.spline, *FAN, limits) and not user.message
    user.press(user.node(2))
    user.move((58, 70))
    assert not faults(user.window.spline, *user.editor.scene.nodes(), limits)
    user.release((58, 70))
    user.push("Remove limit 2")
    assert user.editor.curve.limits == (Limit("rising"),)


def test_a_walls_height_and_ends_are_dragged_and_each_is_one_step(start):
    user = start(fan(Limit("y_max", 40, (35, 55))))
    user.drag((40, 40), (40, 35), CTRL)
    user.press((55, 35))
    user.move((52, 35), CTRL)
    assert user.window.spline(52.0) == pytest.approx(35)
    user.release((52, 35), CTRL)
    assert user.editor.curve.limits == (Limit("y_max", 35, (35, 52)),)
    user.drag((35, 35), (70, 35))
    assert user.editor.curve.limits[0].stretch == (52, 52)
    user.keys("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert user.editor.curve.limits == (Limit("y_max", 40, (35, 55)),)
    user.click((40, 40))
    assert user.find("Limit bound").hasFocus()


def test_a_wall_on_the_plot_of_the_slope_is_dragged_and_esc_puts_it_back(start):
    user = start(fan(Limit("slope_max", 1.8, (62, 70))))
    user.drag(on_strip(user, "slope", 66, 1.8), on_strip(user, "slope", 66, 1.4))
    (limit,) = user.editor.curve.limits
    assert limit.bound == pytest.approx(1.4, abs=0.06)
    assert not faults(user.window.spline, *FAN, {"slope_max": limit.bound, "from": 62, "to": 70})
    user.press(on_strip(user, "slope", 66, limit.bound))
    user.move(on_strip(user, "slope", 66, 1))
    user.keys("Esc")
    user.release(on_strip(user, "slope", 66, 1))
    assert user.editor.curve.limits == (limit,)


def test_a_right_click_adds_a_limit_on_a_segment_or_on_a_selection_across_the_seam(start):
    user = start(example_path("cam"))
    user.right_click((300, user.window.spline(300.0)), "Add Limit Here…")
    user.pick("Acceleration S″ at least")
    user.type("Limit bound", "-0.007")
    assert user.limits()[2][0] == "✓ Acceleration S″ at least −0.007 mm/°² from 240 to 360°"
    assert user.window.spline(np.linspace(240, 360, 999), 2).min() == pytest.approx(-0.007)
    for node in (3, 4, 0, 1):
        user.click(user.node(node), SHIFT)
    user.right_click((45, 0), "Add Limit Here…")
    user.pick("Lift never rises")
    assert user.editor.curve.limits[3] == Limit("falling", 0, (240, 90))


def test_an_impossible_limit_leaves_the_dwells_and_its_offer_can_be_used(start):
    user = start(example_path("cam"))
    at, before = np.linspace(0, 360, 3601), user.window.spline
    user.push("Limit 1")
    user.type("Limit bound", "-0.15")
    assert user.editor.live.refused and user.window.spline(at) == pytest.approx(before(at))
    user.push(user.window.messages.message.offers[0].text)
    assert not user.editor.live.refused and -0.25 < user.editor.curve.limits[0].bound < -0.17
    assert np.abs(user.window.spline(at, 2)).max() <= 1.5 * np.abs(before(at, 2)).max()


def test_a_slow_solve_leaves_the_window_alive_and_gives_way_to_the_next_edit(start, monkeypatch):
    user, gate, solve = start(fan(Limit("y_max", 40, (30, 55)))), threading.Event(), Design.solve
    finished, settle = [], tests.gui.user.settle

    def slow(design, ordinary, rules, roughly, watch):
        while not gate.wait(0.002):
            watch(0.0)
        finished.append(ordinary.y[2])
        return solve(design, ordinary, rules, roughly, watch)

    monkeypatch.setattr(Design, "solve", slow)
    monkeypatch.setattr(tests.gui.user, "settle", lambda: settle(patiently=False))
    try:
        user.drag(user.node(2), (60, 60), CTRL)
        user.drag(user.node(2), (60, 70), CTRL)
        assert (
            "Bending the curve to keep its limits…" in user.texts()
            and user.editor.curve.nodes.y[2] == 70
        )
    finally:
        gate.set()
    tests.gui.user.wait_until(lambda: "Bending the curve to keep its limits…" not in user.texts())
    assert finished == [70] and user.editor.live.shape(55.0) == pytest.approx(40)
