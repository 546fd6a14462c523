"""What must stay in sight: states in each theme, and a message's offer."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QMenu

from gui.files.examples import example_path
from gui.state.editor import Offer
from gui.state.settings import settings
from gui.widgets.controls import Note
from gui.widgets.images import pixels_of
from gui.widgets.theme import apply_theme, icon
from tests.documents import document_of
from tests.gui.user import settle


@pytest.fixture(params=["light", "dark"])
def theme(qapp, request):
    apply_theme(request.param)
    yield
    apply_theme("system")


def shot(widget):
    return pixels_of(widget.grab().toImage()).astype(int)


def test_a_menu_has_an_edge(theme, user):
    menu = user.window.menuBar().findChild(QMenu)
    menu.popup(QPoint(0, 0))
    settle()
    edge, _, inside = shot(menu)[-10, :3]
    menu.close()
    assert np.abs(edge - inside).min() > 30


def test_a_drop_down_list_can_be_read(theme, user):
    choice = user.find("Start")
    choice.showPopup()
    settle()
    behind = np.median(shot(choice.view()))
    choice.hidePopup()
    assert abs(behind - choice.palette().text().color().lightness()) > 150


def test_a_theme_is_chosen_by_its_letter_even_from_a_table(theme, user):
    user.click(user.cell_place("Nodes", 1, 2))
    QTest.keyClick(user.window.windowHandle(), "v", Qt.KeyboardModifier.AltModifier)
    for letter in "td":
        QTest.keyClick(QApplication.activePopupWidget(), letter)
        settle()
    assert settings().value("theme") == "dark"


def test_what_limits_find_is_in_sight_and_nothing_moves(start):
    user = start(document_of([30, 60, 90], [20, 50, 100]))
    user.keys("Ctrl+7")
    user.add_limit("y at least", "20")
    user.tab("Shape")
    user.choose("Beyond", "Keep curving")
    user.add_limit("y at most", "100")
    user.add_limit("y never falls")
    mend = user.find("Mend Beyond")
    assert mend.visibleRegion().boundingRect() == mend.rect()
    before = mend.mapTo(user.window, QPoint())
    user.click(user.node(1))
    assert mend.mapTo(user.window, QPoint()) == before


def test_the_panel_has_one_way_to_keep_the_limits(start):
    user = start(document_of([0, 1, 2, 3], [0, 1, 1, 0], limits={"y_max": 1}))
    buttons = user.window.docks.design.findChildren(QAbstractButton)
    assert [b.text().lower() for b in buttons if b.isVisible()].count("keep the limits") == 1


def test_a_disabled_icon_is_faint(theme):
    def ink(mode):
        image = icon("undo").pixmap(18, mode).toImage()
        return sum(image.pixelColor(x, y).alpha() for x in range(18) for y in range(18))

    assert 0 < ink(QIcon.Mode.Disabled) < ink(QIcon.Mode.Normal) / 2


def test_the_trace_button_shows_that_it_is_down(theme, start):
    user = start(example_path("pump-chart"))
    up = shot(user.find("Trace a Line"))
    user.push("Trace a Line")
    assert np.median(np.abs(shot(user.find("Trace a Line")) - up).max(axis=2)) > 60


@pytest.mark.parametrize("pushes_before", [0, 1, 2])
def test_the_trace_button_follows_a_change_of_theme(theme, start, pushes_before):
    user = start(example_path("pump-chart"))
    for _ in range(pushes_before):
        user.push("Trace a Line")
    user.menu("Dark")
    user.keys("Esc")
    faces = [np.median(shot(user.find(name))) for name in ("Trace a Line", "Calibrate")]
    assert faces[0] == pytest.approx(faces[1], abs=15)


def test_an_offer_waits_long_enough_to_be_taken(user):
    fade = user.window.messages.findChild(QTimer)
    user.editor.say("Done.")
    assert fade.remainingTime() < 10_000
    user.editor.say("Done.", "info", Offer("Again", lambda: None))
    assert fade.remainingTime() > 30_000


def test_a_unit_stays_with_its_number_but_paths_and_markup_are_left_alone(qapp):
    def shown(text):
        note = Note(text)
        return QLabel.text(note)

    assert shown("at most −0.35 mm/s here") == "at most −0.35\xa0mm/\u2060s here"
    for text in ("Exported /data/run1a/b.csv.", '<b style="color:#56b4e9">●</b>'):
        assert shown(text) == text
