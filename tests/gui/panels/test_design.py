"""The controls that shape a curve, and those that check it."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, PchipInterpolator

from core.document.model import Document
from core.splines.axes import Axis
from core.splines.interpolation.rules import Pin
from tests.documents import KITE, WORKED, document_of
from tests.gui.user import CTRL

PEER = CubicSpline(*WORKED, bc_type="natural")


def label_with(user, start):
    return next(text for text in user.texts() if text.startswith(start))


def is_red(colours):
    return (colours[:, 0] - colours[:, 2]).max() > 120


def test_each_end_is_chosen_apart(user):
    user.choose("Start", "Not-a-knot")
    user.choose("End", "Given bend S″")
    user.type("End value", "-1,5")
    wanted = CubicSpline(*WORKED, bc_type=("not-a-knot", (2, -1.5)))
    np.testing.assert_allclose(user.window.spline.coefficients, wanted.c[::-1].T, atol=1e-14)
    user.type("End value", "steep")
    assert ("not a number" in user.message, user.find("End value").text()) == (True, "-1.5")


def test_choosing_periodic_matches_the_ends_in_one_step_and_says_so(user):
    user.choose("End", "Periodic")
    assert (user.window.spline.y[-1], user.find("Start").currentText()) == (5, "Periodic")
    assert "from y = 7 to 5" in user.message
    user.keys("Ctrl+Z")
    assert (user.window.spline.y[-1], user.find("End").currentText()) == (7, "Natural")


def test_a_kind_that_cannot_be_had_is_refused_and_the_control_goes_back(start):
    user = start(document_of(*KITE, kind="loop"))
    user.choose("Kind", "Graph y(x)")
    assert ("not a graph" in user.message, user.find("Kind").currentText()) == (True, "Closed loop")


def test_a_slope_is_pinned_and_typed(user):
    user.click((4, 5.5))
    user.choose("Joint", "Pinned slope")
    user.type("Pinned slope", "0.25")
    assert (user.editor.curve.pins, user.window.spline(4, 1)) == ({3: Pin((0.25,))}, 0.25)


def test_a_broken_limit_turns_red_between_the_nodes_and_is_listed(user):
    user.keys("Ctrl+7")
    user.add_limit("y at least", "5.4")
    user.push("Keep the limits")
    user.tab("Shape")
    user.choose("Beyond", "Keep curving")
    user.add_limit("y at most", "9")
    dip = PEER.derivative().roots()[PEER(PEER.derivative().roots(), 2) > 0]
    (dip,) = dip[(dip > 4) & (dip < 5)]
    assert is_red(user.colours_near((dip, PEER(dip))))
    assert not is_red(user.colours_near((3.5, PEER(3.5))))
    assert min(PEER.solve(9), key=lambda x: abs(x - 3.5)) < 1
    assert user.limits() == [
        ("✗ y at least 5.4", "reaches 5 at x = 1"),
        ("✗ y at most 9", "broken beyond the first node"),
    ]
    user.press((1, 5))
    user.move((1, 5.8))
    assert float(user.limits()[0][1].split()[1]) == pytest.approx(5.28, abs=0.02)
    user.release((1, 5.8))


def test_look_ups_and_an_area_whose_edge_is_dragged(start):
    user = start(replace(document_of(), grid=(0.5, 0.5)))
    user.keys("Ctrl+4")
    user.type("Look up x", "2.5")
    user.type("Look up y", "6.2")
    assert user.table("readings at x") == [[2.5, pytest.approx(PEER(2.5))]]
    found = [row[1] for row in user.table("readings at y")]
    assert found == pytest.approx(PEER.solve(6.2, extrapolate=False))
    user.push("Area between two x")
    low, high = user.editor.document.span
    user.drag((high, 6.8), (5.5, 6.8), CTRL)
    assert float(label_with(user, "The area is ")[12:-1]) == pytest.approx(
        PEER.integrate(low, 5.5), 1e-5
    )


def test_curves_are_renamed_hidden_and_removed(user):
    user.push("Duplicate")
    user.find("Curves").setFocus()
    user.keys("Down", "F2", *"OLD", "Return", "Space")
    assert [(c.name.lower(), c.visible) for c in user.editor.document.curves] == [
        ("curve 1", True),
        ("old", False),
    ]
    user.push("Remove")
    assert len(user.editor.document.curves) == 1


def test_a_monotone_fan_curve_is_made_from_an_empty_document(user):
    user.keys("Ctrl+N")
    assert user.window.spline is None
    for place in ((1, 2), (4, 2.1), (5, 8), (9, 8.2)):
        user.double_click(place)
    user.keys("Ctrl+7")
    user.add_limit("y never falls")
    user.push("Keep the limits")
    assert user.limits()[0][0] == "✗ y never falls"
    user.tab("Shape")
    user.choose("Method", "PCHIP")
    user.tab("Limits")
    spline = user.window.spline
    assert user.limits()[0][0] == "✓ y never falls"
    assert spline(4.5) == pytest.approx(PchipInterpolator(spline.x, spline.y)(4.5))


def test_a_limit_that_is_broken_outside_the_nodes_is_mended_in_one_click(start):
    user = start(document_of([30, 60, 90], [20, 50, 100], limits={"y_max": 100}))
    assert user.limits()[0] == ("✗ y at most 100", "broken beyond the last node")
    assert any("above x = 90" in text for text in user.texts())
    user.push("Mend Beyond")
    assert user.limits()[0][0] == "✓ y at most 100"
    assert user.window.spline([-20, 120]).tolist() == [20, 100]


def test_a_closed_track_is_made_from_an_empty_document(start):
    user = start(Document())
    user.choose("Kind", "Closed loop")
    corners = [(2, 2), (8, 2), (9, 6), (6, 8.5), (2, 8)]
    for place in corners:
        user.double_click(place)
    np.testing.assert_allclose(user.window.spline.points, corners, atol=0.05)
    user.keys("K", "M", "Ctrl+7")
    user.add_limit("Radius at least", "3.5")
    radius, *place = map(float, re.findall(r"[\d.]+", user.limits()[0][1]))
    track = user.window.spline
    assert radius == pytest.approx(
        1 / np.abs(track.curvature(np.linspace(0, track.t[-1], 99_999))).max(), rel=1e-3
    )
    assert is_red(user.colours_near(tuple(place), 12))


def test_a_selection_is_mirrored_and_moved_by_numbers(user):
    user.keys("Ctrl+T")
    user.push("left to right")
    user.type("Scale in y", "0")
    assert user.editor.history.undo_label is None  # the dialog stays, with the reason
    user.type("Scale in y", "", enter=False)
    user.type("Move in y", "10")
    assert user.window.spline.y.tolist() == [17, 15.5, 15.5, 16.5, 16, 15]


def test_axes_take_names_that_stay_text(user):
    user.keys("Ctrl+G")
    user.type("y name", "<b>R</b>", enter=False)
    user.choose("y scale", "Logarithmic")
    user.type("y unit", "k&amp;")
    assert user.canvas.getAxis("left").label.toPlainText().strip() == "<b>R</b> (k&amp;)"
    assert user.window.spline.y[0] == np.log10(5)
    assert "log₁₀ y" in label_with(user, "Slopes, bends")


def test_going_back_to_a_periodic_spline_says_that_it_moved_an_end(user):
    user.choose("End", "Periodic")
    user.choose("Method", "PCHIP")
    user.drag(user.node(5), (6, 6.2))
    user.choose("Method", "Cubic spline")
    assert "the last node moved from y = 6." in user.message


def test_a_hidden_curve_cannot_be_nudged(start):
    user = start(document_of(visible=False))
    user.keys("Ctrl+A", "Up")
    assert user.editor.history.undo_label is None


def test_a_cam_is_typed_into_an_empty_document_and_exported_from_a_field(user):
    user.keys("Ctrl+N")
    user.find("New x").setFocus()
    for angle, lift in ((0, 0), (120, 10), (200, 10), (360, 0)):
        user.keys(*str(angle), "Return", *str(lift), "Return")
    assert user.view()[1] > 360
    user.choose("Start", "Periodic")
    user.keys("Ctrl+7")
    user.add_limit("Bend S″ at most")
    user.push("Keep the limits")
    user.type("Limit bound", "0.001")
    peer = CubicSpline([0, 120, 200, 360], [0, 10, 10, 0], bc_type="periodic")
    ((words, finding),) = user.limits()
    assert words == "✗ Bend S″ at most 0.001"
    assert finding.startswith(f"reaches {peer(0, 2):.4g} at")
    user.keys("Ctrl+E")
    assert user.find("Format")


@pytest.mark.parametrize("peak", [100.04, 100.00004])
def test_a_limit_that_is_barely_broken_does_not_read_as_its_bound(start, peak):
    user = start(document_of([0, 1, 2], [0, peak, 0], limits={"y_max": 100}))
    assert user.limits() == [("✗ y at most 100", f"reaches {peak} at x = 1")]


def test_dates_that_were_swapped_onto_y_outlast_the_dialog_of_the_axes(start):
    document = document_of([0, 86_400, 200_000], [1, 2, 4])
    user = start(replace(document, x_axis=Axis(scale="date")))
    user.menu("Swap x and y")
    user.menu("Axes and Grid")
    user.type("y name", "Day")
    assert user.editor.document.y_axis == Axis("Day", scale="date")
