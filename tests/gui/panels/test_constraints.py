import re

import numpy as np
import pytest

from core import interpolate
from core.document.storage.loading import load_document
from tests.documents import KITE, bounds_of, document_of
from tests.limits import faults

CAM = [0, 90, 180, 240, 360], [0, 0, 20, 20, 0]
FAN = [30, 45, 60, 70, 80, 90], [20, 22, 35, 70, 99, 100]


def on_curve(user, x):
    return x, user.window.spline(float(x))


def test_a_red_limit_is_kept_in_one_click_and_outside_too(start):
    user = start(document_of(*FAN, limits={"y_min": 20, "rising": 0}))
    user.add_limit("y at most", "100")
    user.push("Keep the Limits")
    limits, s = {"y_min": 20, "y_max": 100, "rising": True}, user.window.spline
    assert not faults(s, *FAN, limits) and s([-20, 120]).tolist() == [20, 100]
    assert [row[0][0] for row in user.limits()] == ["✓"] * 3
    assert [row[1] for row in user.table("Nodes")[:6]] == FAN[0]
    assert [row[3] for row in user.table("Nodes")[:6]] == pytest.approx(s(FAN[0], 1))
    user.menu("Undo")
    assert len(user.window.spline.x) == 6 and user.editor.curve.graph.outside == "cubic"


def test_a_cam_is_made_of_straight_segments_and_follows_a_drag(start):
    user = start(document_of(*CAM))
    user.choose("Start", "Periodic")
    user.click(on_curve(user, 45))
    user.keys("S")
    user.right_click(on_curve(user, 210), "Straight Segment (Dwell)")
    user.push("Use Least Jerk")
    user.menu("Limits")
    user.add_limit("Speed S′ at most", "0.3")
    assert not faults(user.window.spline, *CAM, {"slope_max": 0.3}, straight=[0, 2])
    user.press(user.node(1))
    user.move((100, 0))
    x, y = (values.copy() for values in user.editor.scene.nodes())
    drawn = user.window.spline
    user.release((100, 0))
    settings = {"limits": {"slope_max": 0.3}, "straight": [0, 2], "least": "jerk"}
    assert x[1] > 95 and drawn(np.arange(360)) == pytest.approx(
        interpolate(x, y, "periodic", **settings)(np.arange(360)), abs=1e-8
    )
    user.double_click(on_curve(user, 300))
    assert user.editor.selection.tolist() == [4] and user.editor.curve.straight == {0, 2}


def test_a_refused_curve_is_red_can_be_saved_and_offers_a_bound(start, pick_file, tmp_path):
    user = start(document_of(*FAN, limits={"rising": 0}, keep_limits=True))
    user.add_limit("Slope S′ at most", "3")
    assert user.message.startswith("“Slope S′ at most 3” cannot be kept between nodes")
    assert "they climb 35 in 10" in user.message
    assert not faults(user.window.spline, *FAN, {"rising": True})
    bound = float(re.search(r"With ([\d.]+), the peak bend is", user.message)[1])
    red, _, blue = user.colours_near(on_curve(user, 52)).astype(int).T
    assert (red - blue).max() > 100
    pick_file(tmp_path / "fan.batten")
    user.menu("Save")
    assert bounds_of(load_document(tmp_path / "fan.batten").curve)["slope_max"] == 3
    user.push(f"Make the Bound {bound}")
    assert 3.5 < bound < 4
    assert not faults(user.window.spline, *FAN, {"rising": True, "slope_max": bound})


def test_two_straight_segments_of_a_path_offer_a_corner(start):
    user = start(document_of(*KITE, kind="loop"))
    user.click(user.node(0))
    user.keys("Shift+PgDown", "Shift+PgDown", "S")
    user.push("Make Node 1 a Corner")
    path = user.window.spline
    t = np.linspace(0, np.hypot(4, 1))
    assert path(t) == pytest.approx(np.linspace([0, 0], [4, -1]))


def test_an_offer_about_a_node_goes_when_another_curve_becomes_active(start):
    user = start(document_of(*KITE, kind="loop"))
    user.push("Duplicate")
    user.click(user.node(0))
    user.keys("Shift+PgDown", "Shift+PgDown", "S")
    offer = user.find("Make Node 1 a Corner")
    user.click(user.cell_place("Curves", 1, 0))
    assert user.editor.document.active == 1 and not offer.isVisible()


def test_keeping_limits_tells_of_a_goal_that_cannot_be_read(start):
    user = start(document_of(limits={"rising": 0}, goal="wobbly"))
    user.keys("L")
    assert "wobbly" in user.message and not user.editor.curve.keep_limits


@pytest.mark.parametrize(("words", "bound"), [("y at most", 100), ("y at least", 20)])
@pytest.mark.parametrize("y", [[20, 100], [100, 20]])
def test_a_new_bound_starts_where_the_curve_keeps_it(start, y, words, bound):
    user = start(document_of([30, 90], y))
    user.add_limit(words)
    assert user.limits()[0][0] == f"✓ {words} {bound}"


def test_a_dragged_node_stops_at_a_kept_wall_but_not_beyond_its_stretch(start):
    user = start(document_of([30, 45, 90], [20, 30, 100]))
    user.add_limit("y at most", 40)
    user.type("Limit to", 55)
    user.drag(user.node(1), (48, 70))
    assert user.editor.curve.nodes.y[1] == 40 and user.limits()[0][0].startswith("✓")
    user.drag(user.node(1), (70, 70))
    assert user.editor.curve.nodes.y[1] == pytest.approx(70, abs=0.3)


def test_a_limit_on_noisy_points_offers_a_fit_and_a_fit_follows_its_limits(start):
    x = np.linspace(0, 100, 120)
    user = start(document_of(x, np.tanh(x / 20) + np.random.default_rng(0).normal(0, 0.02, 120)))
    user.add_limit("y never falls")
    user.push("Fit, Keeping the Limits")
    user.add_limit("y at most", 0.98)
    values = user.window.spline(np.linspace(-50, 150, 4001))
    assert np.diff(values).min() > -1e-9 and 0.97 < values.max() < 0.98 + 1e-9
    assert [words[0] for words, _ in user.limits()] == ["✓", "✓"]


def test_a_bound_on_the_speed_offers_the_other_direction(start):
    user = start(document_of([0, 1, 2, 3], [0, 1, 1, 0]))
    user.add_limit("Slope S′ at most", 1.1)
    user.push("Limit Both Directions")
    assert np.abs(user.window.spline(np.linspace(0, 3, 3001), 1)).max() <= 1.1 + 1e-9


def test_a_swapped_curve_keeps_running_one_way_beyond_its_ends(start):
    x = np.arange(-20.0, 101, 10)
    user = start(document_of(x, 4095 / (1 + np.exp(x / 25 - 1))))
    user.menu("Swap x and y")
    assert np.diff(user.window.spline(np.linspace(-5000, 9000, 2001))).max() < 0
    assert "broken" not in user.texts()
