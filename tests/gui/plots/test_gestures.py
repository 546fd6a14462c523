from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel
from scipy.interpolate import CubicSpline

from core.splines.axes import Axis
from core.splines.interpolation.ends import PERIODIC, clamped
from tests.documents import KITE, WORKED, document_of, nodes_of
from tests.gui.user import CTRL, MIDDLE, SHIFT

PEER = CubicSpline(*WORKED, bc_type="natural")
PIXEL = 0.012  # a little more than one, in the worked example's units


def place(user, i):
    spline = user.window.spline
    return spline.x[i], spline.y[i]


def test_the_curve_is_solved_anew_in_mid_drag_and_the_view_keeps_still(user):
    view, before = user.view(), user.window.spline
    user.press(user.node(2) + QPoint(5, 3))
    user.move(user.at((3.3, 9)) + QPoint(5, 3))
    spline = user.window.spline
    assert place(user, 2) == pytest.approx((3.3, 9), abs=PIXEL)
    wanted = CubicSpline(spline.x, spline.y, bc_type="natural")
    np.testing.assert_allclose(spline.coefficients, wanted.c[::-1].T, atol=1e-13)
    assert before.y.tolist() == WORKED[1]
    user.release((3.3, 9))
    assert user.view() == view


def test_each_drag_is_one_undo_step(user):
    user.drag((3, 6.5), (3.2, 6))
    first = nodes_of(user.editor.document)
    user.drag(user.node(2), (3.4, 5.2))
    user.keys("Ctrl+Z")
    assert nodes_of(user.editor.document) == first
    user.keys("Ctrl+Z")
    assert (user.window.spline.y.tolist(), user.window.isWindowModified()) == (WORKED[1], False)
    user.keys("Ctrl+Shift+Z")
    assert nodes_of(user.editor.document) == first


def test_a_click_that_slips_a_pixel_moves_nothing(user):
    user.drag(user.node(2), user.node(2) + QPoint(1, 0))
    assert (user.editor.selection.tolist(), user.editor.history.undo_label) == ([2], None)


def test_a_node_stops_short_of_its_neighbours(user):
    user.drag((3, 6.5), (5.5, 6.5))
    assert 4 - 2 * PIXEL < place(user, 2)[0] < 4
    user.drag(user.node(2), (1, 6.5))
    assert 2 < place(user, 2)[0] < 2 + 2 * PIXEL


def test_shift_locks_an_axis_and_ctrl_snaps(start):
    user = start(replace(document_of(), grid=(0.1, 0.25)))
    user.drag((3, 6.5), (3.1, 5.8), SHIFT)
    assert place(user, 2) == (3, pytest.approx(5.8, abs=PIXEL))
    user.drag((2, 6), (2.32, 6.7), CTRL)
    assert place(user, 1) == (2.3, 6.75)


@pytest.mark.parametrize("key", ["Esc", "Ctrl+A"])
def test_escape_or_a_command_cancels_a_drag(user, key):
    user.press((3, 6.5))
    user.move((3.3, 5))
    user.keys(key)
    user.move((3.4, 5.2))
    user.release((3.4, 5.2))
    assert (user.window.spline.y.tolist(), user.editor.history.undo_label) == (WORKED[1], None)


def test_nodes_are_added_on_the_curve_or_under_the_pointer(user):
    user.double_click(user.at((2.5, PEER(2.5))) + QPoint(0, 3))
    x, y = place(user, 2)
    assert (x, y) == (pytest.approx(2.5, abs=0.05), pytest.approx(PEER(x), abs=1e-14))
    user.click((4.5, 6.8), CTRL)
    assert place(user, 5) == pytest.approx((4.5, 6.8), abs=PIXEL)
    user.double_click(user.node(0))
    assert len(user.window.spline.x) == 8


def test_selecting_by_click_shift_click_box_and_ctrl_a(user):
    user.click((2, 6))
    user.click((5, 5.5), SHIFT)
    assert user.editor.selection.tolist() == [1, 4]
    user.click((2, 6), SHIFT)
    assert user.editor.selection.tolist() == [4]
    user.drag((1.5, 7), (4.5, 5.2))
    assert user.editor.selection.tolist() == [1, 2, 3]
    user.drag((3, 6.5), (3, 6.2))
    np.testing.assert_allclose(user.window.spline.y, [5, 5.7, 6.2, 5.2, 5.5, 7], atol=PIXEL)
    user.keys("Ctrl+A")
    assert len(user.editor.selection) == 6
    user.click((1.2, 6.8))
    assert len(user.editor.selection) == 0


@pytest.mark.parametrize("key", ["Del", "Backspace"])
def test_deleting_removes_the_selection_though_it_be_everything(user, key):
    user.click((2, 6))
    user.keys(key)
    assert user.window.spline.x.tolist() == [1, 3, 4, 5, 6]
    user.keys("Ctrl+A", key)
    assert user.window.spline is None
    user.keys("Ctrl+Z")
    assert len(user.window.spline.x) == 5


def test_arrows_nudge_by_a_pixel_or_by_the_grid_and_shift_ten_times(start):
    user = start()
    user.keys("]", "]", "Up")
    small = place(user, 1)[1] - 6
    user.keys("Ctrl+Z", "Shift+Up")
    assert 0 < small < PIXEL
    assert place(user, 1) == (2, pytest.approx(6 + 10 * small, abs=0.01))
    user = start(replace(document_of(), grid=(0.1, 0.1)))
    user.keys("]", "Right", "Right", "Right", "Shift+Down")
    assert place(user, 0) == (1.3, 4)


def test_the_wheel_zooms_at_the_pointer_and_home_fits_again(user):
    view, node = user.view(), user.node(2)
    user.wheel(node, 3)
    assert (user.node(2) - node).manhattanLength() <= 2  # half a pixel each way, zoomed
    assert np.ptp(user.view()[:2]) == pytest.approx(np.ptp(view[:2]) / 1.25**3)
    assert user.window.plots.plots[2].getViewBox().viewRange()[0] == user.view()[:2]
    user.keys("Home")
    assert user.view() == view


def test_the_zoom_stops_while_floats_can_still_tell_pixels_apart(user):
    for _ in range(12):
        user.wheel(user.at((3, 6.5)), 20)
    assert np.ptp(user.view()[:2]) > 1e-12


def test_middle_drag_and_space_drag_pan(user):
    start = user.node(2)
    user.drag(start, start + QPoint(40, 20), button=MIDDLE)
    assert user.node(2) == start + QPoint(40, 20)
    QTest.keyPress(user.window.windowHandle(), Qt.Key.Key_Space)
    user.drag(user.node(2), start)
    QTest.keyRelease(user.window.windowHandle(), Qt.Key.Key_Space)
    assert (user.node(2), user.editor.history.undo_label) == (start, None)


def test_hovering_marks_the_node_and_reads_out_the_curve(user):
    plain = user.colours_near((3, 6.5), 9)
    user.move(user.node(2) + QPoint(3, 0))
    assert (user.colours_near((3, 6.5), 9) != plain).any()
    assert user.canvas.viewport().cursor().shape() == Qt.CursorShape.OpenHandCursor
    readout = user.window.findChild(QLabel, "readout").text()
    assert readout.split() == ["x", "3", "y", "6.5", "slope", "−0.3995", "bend", "−2.656"]


def test_a_clamped_ends_handle_sets_its_slope(start):
    user = start(document_of(start=clamped(0)))
    user.drag(user.node(0) + QPoint(52, 0), (1.5, 6))
    assert user.editor.curve.start.value == pytest.approx(2, abs=0.05)
    assert user.window.spline(1, 1) == float(user.find("Start value").text())
    user.keys("Ctrl+Z")
    assert user.editor.curve.start == clamped(0)


def test_periodic_ends_move_together_in_y_alone(start):
    user = start(document_of(WORKED[0], [5, 6, 6.5, 5.5, 5.5, 5], start=PERIODIC, end=PERIODIC))
    user.press((6, 5))
    user.move((5.8, 6))
    assert place(user, 0) == (1, place(user, 5)[1])
    user.release((5.8, 6))
    assert place(user, 5) == pytest.approx((5.8, 6), abs=PIXEL)
    assert place(user, 0) == (1, place(user, 5)[1])


def test_a_paths_nodes_move_freely_on_one_scale_and_a_click_inserts_one(start):
    user = start(document_of(*KITE, kind="loop"))
    step = user.at((5, 5)) - user.at((0, 0))
    assert abs(step.x() + step.y()) <= 1
    user.drag((4, -1), (-1, 0.5))
    np.testing.assert_allclose(user.window.spline.points[1], (-1, 0.5), atol=0.05)
    user.keys("Ctrl+Z")
    path = user.window.spline
    on_curve = path(path.t[2:4].mean())
    user.click(tuple(on_curve))
    assert len(user.window.spline.points) == 6
    np.testing.assert_allclose(user.window.spline.points[3], on_curve, atol=0.05)


def test_a_paths_node_will_not_land_on_its_neighbour(start):
    user = start(replace(document_of(*KITE, kind="path"), grid=(1, 1)))
    user.drag((4, -1), (6, 2), CTRL)
    assert user.window.spline.points[1].tolist() != [6, 2]


def test_on_a_log_axis_a_drag_gives_true_values(start):
    user = start(replace(document_of([1, 2, 3], [1, 30, 1000]), y_axis=Axis(scale="log")))
    user.drag(user.node(1), (2, 2), SHIFT)
    assert nodes_of(user.editor.document) == ([1, 2, 3], [1, pytest.approx(100, rel=0.03), 1000])


def test_a_click_on_another_curve_makes_it_active(user):
    user.keys("Ctrl+D")
    user.drag((3, 6.5), (3, 5.2))
    user.click((2.9, PEER(2.9)))
    assert (user.editor.document.active, user.window.spline.y.tolist()) == (1, WORKED[1])


def test_space_pans_while_a_table_has_the_keys(user):
    user.click(user.cell_place("Nodes", 2, 2))
    start = user.node(2)
    user.move(start)
    QTest.keyPress(user.window.windowHandle(), Qt.Key.Key_Space)
    user.drag(start, start + QPoint(30, 0))
    QTest.keyRelease(user.window.windowHandle(), Qt.Key.Key_Space)
    assert (user.node(2), user.editor.history.undo_label) == (start + QPoint(30, 0), None)
