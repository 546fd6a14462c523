"""How the window shares its room at 1280×720, and what it puts first."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QAbstractButton, QLabel, QScrollArea
from scipy.interpolate import CubicSpline

from core.document.model import Document
from core.plot.layers.aids import comb
from core.splines.axes import Axis
from gui import open_window
from gui.files.examples import EXAMPLES, example_path
from gui.state.editor import Offer
from tests.documents import document_of
from tests.gui.user import number, settle

NAMES = [name for group in EXAMPLES for name in group]


def box(user, widget):
    return QRect(widget.mapTo(user.window, QPoint()), widget.size())


def plots(user):
    return [plot.objectName() for plot in user.window.plots.plots[1:]]


def test_the_canvas_has_a_third_of_the_window_in_every_example_compared_or_not(user):
    for name in NAMES:
        user.window.files.open_example(example_path(name), name)
        settle()
        for keys in ("Ctrl+K", "Ctrl+Z"):
            user.keys(keys)
            assert user.canvas.width() * user.canvas.height() >= 1280 * 720 / 3, name


def test_the_first_start_shows_the_coefficients_both_derivatives_and_the_integral(qapp):
    window = open_window()
    window.showNormal()
    window.resize(1280, 720)
    settle()
    texts = [label.text() for label in window.findChildren(QLabel) if label.isVisible()]
    shown = window.docks.tabs.current, [plot.objectName() for plot in window.plots.plots[1:]]
    window.close()
    window.deleteLater()
    assert shown == ("Coefficients", ["slope", "second"])
    assert "Curvature integral (bending)" in texts


def test_a_plot_that_has_no_room_is_one_click_away(user):
    user.keys("Ctrl+K")
    assert plots(user) == ["difference", "slope"]
    user.push("Plot of Bend S″")
    user.push("Plot of Slope S′")
    assert plots(user) == ["difference", "second"]


def test_a_plot_with_a_limit_on_it_comes_before_the_others(user):
    user.add_limit("Change of bend S‴ at most")
    assert plots(user) == ["slope", "jerk"]


@pytest.mark.parametrize("results_closed", [False, True])
def test_a_long_message_covers_nothing_and_shows_all_its_buttons(user, results_closed):
    if results_closed:
        user.menu("Results Panel")
    before = box(user, user.canvas)
    offers = (Offer(f"A rather long offer, number {i}", lambda: None) for i in range(4))
    user.editor.say("Words of a message. " * 25, "warning", *offers)
    settle()
    message = box(user, user.window.messages)
    others = [user.window.plots, *([] if results_closed else [user.find("Copy")])]
    assert not any(message.intersects(box(user, widget)) for widget in others)
    assert user.window.rect().contains(message) and user.window.size().toTuple() == (1280, 720)
    buttons = user.window.messages.findChildren(QAbstractButton)
    assert len(buttons) == 5 and all(message.contains(box(user, each)) for each in buttons)
    text = user.window.findChild(QLabel, "message")
    assert text.height() >= text.heightForWidth(text.width())
    assert results_closed or box(user, user.canvas) == before


def test_the_curves_stay_in_sight_beside_many_limits(user):
    before = box(user, user.find("Curves"))
    for _ in range(12):
        user.add_limit("y at most")
    assert box(user, user.find("Curves")) == before
    assert user.find("Limit bound").visibleRegion().boundingRect().height() > 10


def test_the_working_gets_a_tall_page_and_gives_the_room_back(user):
    before = box(user, user.canvas)
    user.keys("Ctrl+M")
    page = next(w for w in user.window.findChildren(QScrollArea) if w.accessibleName() == "Working")
    assert page.height() > 450 and not page.horizontalScrollBar().isVisible()
    user.keys("Ctrl+M")
    assert box(user, user.canvas) == before and user.window.docks.tabs.current == "Nodes"


def test_two_typed_nodes_fill_the_canvas(start):
    user = start(Document())
    user.click(user.cell_place("Nodes", 0, 1))
    user.keys("0", "Tab", "0", "Return", "1", "Tab", "1", "Return")
    x0, x1, y0, y1 = user.view()
    assert -0.2 < x0 < 0 and 1 < x1 < 1.2 and -0.2 < y0 < 0 and 1 < y1 < 1.2


@pytest.mark.parametrize("name", ["worked-example", "naca-2412", "track"])
def test_the_comb_is_whole(start, name):
    user = start(example_path(name))
    if "comb" not in user.editor.document.aids:
        user.keys("K")
    view = user.canvas.port()
    assert view.shows(comb(user.editor.live.shape, view).tips).all()


def test_tab_goes_down_each_panel_and_from_left_to_right(user):
    user.keys("Ctrl+7")  # a page that is made late
    user.add_limit("y at most")
    user.find("Curves").setFocus()
    visited = []
    for _ in range(16):
        user.keys("Tab")
        visited.append(user.window.focusWidget().accessibleName())
    assert visited[:10] == [
        *("Add", "Duplicate", "Colour", "Design", "Limit 1", "Remove limit 1"),
        *("Limit bound", "Limit from", "Limit to", "Add Limit"),
    ]
    assert visited.index("Canvas") < visited.index("Plot of Slope S′")


def test_results_lead_with_a_limit_s_margin_in_the_words_and_units_of_a_motion(start):
    x, y = [0, 1, 2, 4], [0, 3, 4, 1]
    document = document_of(x, y, limits={"slope_max": 5})
    user = start(Document(document.curves, x_axis=Axis("Time", "s"), y_axis=Axis("Lift", "mm")))
    speed = CubicSpline(x, y, bc_type="natural")(np.linspace(0, 4, 40_001), 1).max()
    assert user.reading("Margin to speed ≤ 5") == "broken"  # beyond the last node
    user.tab("Shape")
    user.choose("Beyond", "Go straight")
    assert user.reading("Margin to speed ≤ 5", unit=True) == f"{5 - speed:.3g} mm/s"
    assert user.reading("Largest acceleration", unit=True).endswith(" mm/s²")


def test_rounding_shows_as_zero_but_a_small_value_does_not(start):
    x = np.arange(1, 8) / 10
    user = start(document_of(x, 0.3 * x + 0.7))
    assert any(row[4] for row in user.table("Nodes"))  # the exact values keep their rounding
    assert not any(row[4] for row in user.table("Nodes", exact=False))
    assert user.reading("Curvature integral") == user.reading("Largest bend") == 0
    user = start(document_of(x, 1e-9 * x**2))
    assert user.reading("Largest bend") > 1e-9


def test_a_level_straight_segment_is_called_a_dwell(start):
    user = start(document_of([0, 90, 180, 360], [0, 0, 20, 5]))
    user.right_click((45, float(user.window.spline(45))), "Straight Segment (Dwell)")
    assert "a dwell" in user.message


def test_an_exact_dense_outline_is_offered_a_fit(start, tmp_path):
    turn = np.linspace(0, 2 * np.pi, 81)
    np.savetxt(tmp_path / "wing.dat", np.column_stack([np.cos(turn), 0.1 * np.sin(turn)]))
    user = start(tmp_path / "wing.dat")
    assert "Fit" in [offer.text for offer in user.window.messages.message.offers]


def test_no_wrapped_text_loses_a_line_on_any_page_of_any_example(user):
    for name in NAMES:
        user.window.files.open_example(example_path(name), name)
        for keys in ("Ctrl+6", "Ctrl+7", "Ctrl+8", "Ctrl+3", "Ctrl+5", "Ctrl+F")[
            : 5 + (name == "fan")
        ]:
            user.keys(keys)
            for label in user.window.findChildren(QLabel):
                if label.isVisible() and label.wordWrap():
                    needed = label.heightForWidth(label.width())
                    assert label.height() >= needed, (name, label.text())
        user.keys("Ctrl+Z")


def test_one_key_shows_a_curve_alone_and_brings_the_others_back(user):
    user.keys("Ctrl+D", "Ctrl+D", "H")
    assert [curve.visible for curve in user.editor.document.curves] == [True, False, False]
    user.keys("H")
    assert all(curve.visible for curve in user.editor.document.curves)


def test_a_small_coefficient_shows_where_its_segment_is_wide(start):
    x = np.append(np.linspace(0, 10, 501), [100, 400, 1000])
    y = 20 + 80 * np.exp(-x / 2) + np.sqrt(x)
    user = start(document_of(x, y))
    user.tab("Coefficients")
    shown = user.find("Coefficients").model().index(502, 5).data()
    assert number(shown) == pytest.approx(CubicSpline(x, y, bc_type="natural").c[0, 502], rel=0.02)


def test_an_edit_ends_what_has_joined_a_notice_but_not_the_notice(user):
    user.editor.say("A row was skipped.", "notice")
    user.editor.say("More.", "info", Offer("Act", lambda: None), patient=True)
    assert user.message == "A row was skipped.\nMore."
    user.drag(user.node(1), (2, 6.4))
    assert user.message == "A row was skipped." and not user.window.messages.message.offers
