"""Right clicks, and the editing that they lead to."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint

from core.plot.pointer.handles import handles
from core.splines.axes import Axis
from core.splines.points import DataPoints
from gui.files.examples import example_path
from tests.documents import document_of, nodes_of


def test_a_right_click_on_a_node_selects_it_or_keeps_a_selection_that_holds_it(user):
    user.right_click((3, 6.5), "Corner")
    assert list(user.editor.curve.pins) == [2]
    user.keys("Shift+PgDown")
    user.right_click((4, 5.5), "Delete")
    assert nodes_of(user.editor.document)[0] == [1, 2, 5, 6]


def test_a_segment_and_the_empty_canvas_take_a_node_where_they_were_clicked(user):
    on_curve = 3.5, user.window.spline(3.5)
    assert "Delete" not in user.right_click(on_curve, "Select Its Nodes")
    assert user.editor.selection.tolist() == [2, 3]
    assert "Paste" in user.right_click((1.5, 6.8), "Add Node Here")
    assert (user.window.spline.x[1], user.window.spline.y[1]) == pytest.approx((1.5, 6.8), abs=0.02)


def test_a_data_point_becomes_a_node(start):
    user = start(document_of(data=DataPoints([1.5, 4.25], [6.75, 6.5])))
    user.right_click((4.25, 6.5), "Add Node at This Point")
    assert (user.window.spline.x[4], user.window.spline.y[4]) == (4.25, 6.5)


def test_each_axis_offers_its_own_scale(user):
    canvas = user.canvas
    left, below = (
        canvas.mapTo(user.window, QPoint(*p)) for p in ((20, 99), (300, canvas.height() - 6))
    )
    assert "Logarithmic y" not in user.right_click(below)
    assert "Logarithmic x" not in user.right_click(left, "Logarithmic y")
    assert user.editor.document.logs == (False, True)


def test_a_curves_row_offers_what_can_be_done_to_that_curve(user):
    assert "Remove Curve" not in user.right_click(
        user.cell_place("Curves", 0, 0), "Duplicate Curve"
    )
    user.right_click(user.cell_place("Curves", 1, 0), "Rename")
    user.keys("7", "Return")
    user.right_click(user.cell_place("Curves", 0, 0), "Remove Curve")
    assert [curve.name for curve in user.editor.document.curves] == ["7"]


def test_each_side_of_a_corner_has_its_own_handle_and_field(user):
    user.right_click((3, 6.5), "Corner")
    before = user.window.spline(np.linspace(1, 3, 9))
    view = user.canvas.port()
    _, after = handles(user.editor.scene, view, user.editor.selection)
    user.drag(view.data(after.tip), (3.5, 6.5))
    assert user.window.spline(3, 1) == pytest.approx(0, abs=0.02)
    np.testing.assert_allclose(user.window.spline(np.linspace(1, 3, 9)), before)
    user.type("Slope in", "1/4")
    assert user.window.spline(3 - 1e-12, 1) == pytest.approx(0.25)
    user.type("Slope out", "")
    assert user.window.spline(3, 2) == pytest.approx(0, abs=1e-12)


def test_a_path_shows_its_size_and_is_sized_and_turned(start):
    user = start(example_path("track"))
    points = user.window.spline(np.linspace(0, user.window.spline.t[-1], 9999))
    width, height = np.ptp(points, axis=0)
    assert (user.reading("Width"), user.reading("Height")) == pytest.approx((width, height), 5e-5)
    user.keys("Ctrl+T")
    user.type("Width", "2*60", enter=False)
    user.type("Turn by", 90)
    assert user.reading("Height") == 120
    assert user.reading("Width") == pytest.approx(120 * height / width, 5e-5)


def test_a_corner_among_close_nodes_has_handles_that_stand_clear(start):
    user = start(example_path("naca-2412"))
    user.keys("]")
    found = handles(user.editor.scene, user.canvas.port(), user.editor.selection)
    assert [abs(handle.tip - handle.root) > 20 for handle in found] == [True, True]


@pytest.mark.parametrize(
    ("scope", "x"), [("2 selected nodes", [-1, 4, 3]), ("The whole curve", [1, 2, 3])]
)
def test_the_selection_or_the_whole_curve_is_sized(start, scope, x):
    user = start(document_of(kind="path", method="linear"))
    user.keys("]", "Shift+PgDown", "Ctrl+T")
    user.choose("Apply to", scope)
    user.type("Width", 5)
    assert nodes_of(user.editor.document)[0][:3] == pytest.approx(x)


def test_a_curve_whose_limits_cannot_be_kept_can_still_be_sized(start):
    user = start(document_of(limits={"rising": 0.0}, keep_limits=True))
    user.keys("Ctrl+T")
    user.type("Width", 10)
    assert nodes_of(user.editor.document)[0] == pytest.approx(np.arange(1, 12, 2))


def test_a_right_click_that_just_misses_the_curve_means_its_segment(user):
    beside = user.at((4.5, user.window.spline(4.5))) + QPoint(0, 15)
    user.right_click(beside, "Straight Segment (Dwell)")
    assert user.editor.curve.straight == {3}


def test_x_and_y_are_swapped_with_their_axes_and_stay_in_view(start):
    document = document_of([0, 25, 60], [32650, 10000, 2488], limits={"y_min": 1.0})
    user = start(replace(document, x_axis=Axis("T", "°C"), y_axis=Axis("R", "Ω")))

    def in_view():
        view = user.canvas.port()
        pixels = view.pixel(*user.editor.scene.nodes())
        return view.shows(pixels).all() and np.ptp(pixels.real) > view.width / 2

    user.menu("Swap x and y")
    assert user.window.spline([2488, 10000, 32650]) == pytest.approx([60, 25, 0])
    assert user.editor.document.x_axis.name == "R" and "drops its limits" in user.message
    assert in_view()
    user.keys("Ctrl+Z")
    assert user.editor.curve.limits and in_view()
