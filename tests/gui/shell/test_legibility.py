"""What must stay in sight: states in each theme, and a message's offer."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtGui import QIcon

from gui.files.examples import example_path
from gui.state.editor import Offer
from gui.widgets.images import pixels_of
from gui.widgets.theme import apply_theme, icon
from tests.gui.user import settle


@pytest.fixture(params=["light", "dark"])
def theme(qapp, request):
    apply_theme(request.param)
    yield
    apply_theme("system")


def shot(widget):
    return pixels_of(widget.grab().toImage()).astype(int)


def test_a_menu_has_an_edge(theme, user):
    menu = user.window.menuBar().actions()[0].menu()
    menu.popup(QPoint(0, 0))
    settle()
    edge, _, inside = shot(menu)[-10, :3]
    menu.close()
    assert np.abs(edge - inside).min() > 30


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
    fade = user.window.toast.findChild(QTimer)
    user.editor.say("Done.")
    assert fade.remainingTime() < 10_000
    user.editor.say("Done.", "info", Offer("Again", lambda: None))
    assert fade.remainingTime() > 30_000
