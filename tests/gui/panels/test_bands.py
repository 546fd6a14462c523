"""A fit's band on the canvas and in Look up, and the warnings of its check."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from core import fit
from tests.documents import document_of, points
from tests.gui.user import wait_until

X = np.linspace(1, 7, 40)
Y = 4 + np.sin(X) + np.random.default_rng(1).normal(0, 0.15, len(X))
PEER = fit(X, Y)


@pytest.fixture
def fitted(start):
    user = start(document_of(X, Y))
    user.keys("Ctrl+F")
    return user


def is_shaded(user, of):
    """Whether the canvas is tinted blue just inside the upper edge of a band."""
    x = np.linspace(4.2, 5.2, 9)
    edge = PEER.band(x, of=of)[1]
    near = (user.at(place) + QPoint(0, 2) for place in zip(x, edge, strict=True))
    red, _, blue = np.median([user.colours_near(at, 0)[0] for at in near], axis=0)
    return blue - red > 8


def shaded_columns(user):
    red, _, blue = user.picture("residuals").transpose(2, 0, 1)
    return np.count_nonzero(((red - blue) > 25).mean(axis=0) > 0.4)


def test_the_band_shows_at_once_and_the_wider_one_on_request(fitted):
    assert is_shaded(fitted, "curve") and not is_shaded(fitted, "points")
    fitted.choose("Band", "For new points too")
    assert is_shaded(fitted, "points")
    fitted.type("Level", "50")
    assert not is_shaded(fitted, "points") and fitted.find("Level").text() == "50%"
    fitted.type("Level", "120%")
    assert "is not a confidence level" in fitted.message
    fitted.keys("Ctrl+0", "Ctrl+Z")
    fitted.choose("Band", "None")
    assert not is_shaded(fitted, "curve")


def test_the_band_stays_where_the_data_put_the_curve_when_a_node_is_dragged(fitted):
    fitted.drag(fitted.node(-1), fitted.node(-1) + QPoint(0, 120))
    assert is_shaded(fitted, "curve") and shaded_columns(fitted) > 20
    assert any("misses its points" in text for text in fitted.texts())
    fitted.keys("Ctrl+4")
    fitted.type("Look up x", 6.9)
    (_, y, *limits), *_ = fitted.table("readings at x")
    assert limits == pytest.approx(PEER.band(6.9)) and y < limits[0]


def test_look_up_gives_limits_and_extremes_their_plus_or_minus(fitted, tmp_path):
    fitted.keys("Ctrl+4")
    fitted.type("Look up y", 3.8)
    one = fitted.table("readings at y")[0]
    assert one[2] < np.pi + np.arcsin(0.2) < one[3] and one[4] == "one of 2 answers"
    fitted.type("Mean of", 9, enter=False)
    nine = fitted.table("readings at y")[0]
    assert one[2] < nine[2] < nine[3] < one[3]
    fitted.push("Export readings at y")
    fitted.type("File", tmp_path / "back.csv")
    wait_until(lambda: QApplication.activeModalWidget() is None)
    assert f",{nine[2]:.6g}," in (tmp_path / "back.csv").read_text()
    _, x, across, y, up = next(row for row in fitted.table("features") if row[0] == "minimum")
    assert abs(x - 1.5 * np.pi) < across < 0.5 and abs(y - 3) < up < 0.25


def test_a_new_scale_hides_the_band_and_offers_a_new_fit(fitted):
    fitted.menu("Logarithmic x")
    assert "no longer holds" in fitted.message and not any("The shade" in t for t in fitted.texts())
    fitted.push("Fit Again")
    assert any("The shade is where" in text for text in fitted.texts())


def test_a_fit_to_a_tolerance_says_why_it_has_no_band(fitted):
    fitted.choose("Goal", "Within a tolerance")
    fitted.type("Fit: Within", 0.5)
    assert any("tolerance" in text and "band" in text for text in fitted.texts())
    assert not is_shaded(fitted, "curve")


def test_a_warning_shades_the_miss_and_its_button_mends_it(fitted):
    assert "misses" not in fitted.message and shaded_columns(fitted) == 0
    wave = 4 + np.sin(2 * X) + (Y - 4 - np.sin(X)) / 3
    fitted.editor.edit("Start Again", lambda _: document_of(X, wave))
    fitted.choose("Goal", "A number of nodes")
    fitted.type("Fit: Nodes", 3)
    assert "Try 6 nodes, or an automatic fit" in fitted.message and shaded_columns(fitted) > 50
    fitted.push("Use 6 Nodes")
    assert len(fitted.editor.curve.nodes) == 6 and fitted.find("Fit: Nodes").text() == "6"
    assert "misses" not in fitted.message and shaded_columns(fitted) == 0


@pytest.mark.parametrize(
    ("settings", "offer"),
    [
        ({"limits": {"rising": 0.0}}, "Only Check the Limits"),
        ({"through": points([3], [7])}, "Free the Points"),
    ],
)
def test_what_holds_a_fit_off_its_points_can_be_let_go(start, settings, offer):
    user = start(document_of(X, Y, **settings))
    user.keys("Ctrl+F")
    user.push(offer)
    np.testing.assert_allclose(user.window.spline(X), PEER(X))


def test_x_that_spans_decades_is_offered_a_log_axis(start):
    x = np.geomspace(0.01, 100, 30)
    user = start(document_of(x, x / (1 + x) + np.random.default_rng(0).normal(0, 0.01, 30)))
    user.keys("Ctrl+F")
    user.push("Make x Logarithmic")
    assert user.editor.document.x_axis.is_log
    assert user.window.spline(0.0) == pytest.approx(0.5, abs=0.02)


def test_a_path_that_misses_a_sharp_turn_is_offered_a_corner(start):
    t = np.linspace(-1, 1, 81)
    user = start(document_of(t, np.abs(t), kind="path"))
    user.keys("Ctrl+8")
    user.choose("Goal", "A number of nodes")
    user.type("Fit: Nodes", 2)
    user.push("Make a Corner There")
    assert user.editor.plot.residuals.largest < 1e-3


def test_a_path_whose_x_runs_one_way_can_be_fitted_as_a_graph(start):
    user = start(document_of(X, np.sin(2 * X), kind="path"))
    user.keys("Ctrl+8")
    user.choose("Goal", "A number of nodes")
    user.type("Fit: Nodes", 2)
    user.push("Fit as a Graph")
    best = np.polyval(np.polyfit(X, np.sin(2 * X), 3), X)
    np.testing.assert_allclose(user.window.spline(X), best, atol=1e-4)
