"""Sizing, a change of unit or kind, and making a cam."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QMainWindow

from core.document.editing.cams import design_cam
from core.splines.axes import Axis
from gui.files.examples import example_path
from tests.documents import bounds_of, document_of
from tests.gui.user import top_level_widgets, wait_until


def test_a_lift_is_sized_with_its_limits_from_0_and_undo_and_redo_keep_it_in_view(start):
    user = start(example_path("cam"))
    user.keys("Ctrl+T")
    user.type("Height", "40")
    assert user.editor.curve.nodes.y == pytest.approx([0, 0, 40, 40, 0])
    assert bounds_of(user.editor.curve) == pytest.approx({"slope_min": -0.7, "slope_max": 0.7})
    user.keys("Ctrl+Z", "Home", "Ctrl+Y")
    assert user.view()[3] > 40
    user.keys("Ctrl+T")
    user.type("Height", "4000")
    user.keys("Ctrl+Z")
    assert 40 < user.view()[3] < 80


@pytest.mark.parametrize(("converts", "factor"), [(True, 0.1), (False, 1)])
def test_a_new_unit_converts_the_values_and_limits_or_only_names_them(start, converts, factor):
    user = start(example_path("cam"))
    user.keys("Ctrl+G")
    user.type("y unit", "cm", enter=False)
    if not converts:
        user.push("Convert the values and limits")
    user.keys("Return")
    assert (user.editor.document.y_axis.unit, user.window.spline(200.0)) == ("cm", 20 * factor)
    assert bounds_of(user.editor.curve)["slope_max"] == pytest.approx(0.35 * factor)


def test_a_change_of_kind_says_how_far_the_curve_moved_and_offers_its_shape_back(user):
    graph = user.window.spline
    user.choose("Kind", "Open path")
    assert "has moved by" in user.message
    user.push("Add Nodes to Keep the Shape")
    wait_until(lambda: "of its old shape" in user.message)
    x, y = user.window.spline(np.linspace(0, user.window.spline.t[-1], 200)).T
    assert y == pytest.approx(graph(x), abs=0.01)


def test_the_size_to_come_and_the_point_that_stays_are_shown_while_typing(start):
    user = start(example_path("cam"))
    user.keys("Ctrl+T")
    user.type("Width", "720", enter=False)
    assert user.find("Height").placeholderText() == "20"
    assert "It is sized from (0, 0), and turned about its middle." in user.texts()
    user.push("Keep proportions")
    user.choose("Centre", "The middle of these nodes")
    assert user.find("Height").placeholderText() == "40"
    assert "(180, 10) stays in place." in user.texts()
    user.push("Cancel")


def test_a_colour_of_the_palette_is_one_click_away(user):
    user.push("Colour")
    user.pick("Green")
    assert user.editor.curve.colour == "#009e73"


def test_the_cam_dialog_gives_the_least_radius_that_the_profile_will_show(start):
    user = start(example_path("cam"))
    user.menu("Make Cam")
    user.type("Base radius", 40, enter=False)
    user.type("Roller radius", 10, enter=False)
    profile = design_cam(user.editor.document, 40, 10).profile()
    loop = profile.solve()
    radius = 1 / np.abs(loop.curvature(np.linspace(0, loop.knots[-1], 200_001))).max()
    wait_until(lambda: user.reading("Least radius") == round(radius, 2), 5)
    user.push("Close")


def test_a_cam_shows_its_figures_is_cured_of_an_undercut_and_opens_in_a_window(start):
    user = start(example_path("cam"))
    peak = np.abs(user.window.spline(np.linspace(0, 360, 9999), 2)).max() * 1800**2 / 1000
    user.menu("Make Cam")
    for name, value in (("Base radius", 1), ("Roller radius", 60), ("Cam speed", 300)):
        user.type(name, value, enter=False)
    wait_until(lambda: any("undercut" in text for text in user.texts()))
    user.push(
        next(
            b for b in user._front().findChildren(type(user.find("Make Cam"))) if "Base" in b.text()
        ).text()
    )
    wait_until(lambda: "m/s²" in user.reading("Peak acceleration", unit=True))
    assert user.reading("Peak acceleration") == pytest.approx(peak, rel=2e-3)
    user.push("Make Cam")

    def others():
        windows = top_level_widgets()
        return [w for w in windows if isinstance(w, QMainWindow) and w is not user.window]

    wait_until(others)
    (cam,) = others()
    assert cam.spline.closed and cam.files.modified and user.editor.curve.is_graph
    assert cam.pos() != user.window.pos() and "new window" in cam.messages.message.text
    cam.files.confirm_discard = lambda: True
    cam.close()
    cam.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.mark.parametrize(("unit", "width"), [("", 250), ("cm", 25)])
def test_a_size_may_be_typed_with_its_unit(start, unit, width):
    document = document_of([0, 4, 2], [0, 0, 3], kind="loop", method="linear")
    user = start(replace(document, x_axis=Axis(unit=unit), y_axis=Axis(unit=unit)))
    user.keys("Ctrl+T")
    user.type("Width", "250 mm")
    assert np.ptp(user.editor.curve.nodes.x) == pytest.approx(width)
    assert user.editor.document.y_axis.unit == (unit or "mm")
