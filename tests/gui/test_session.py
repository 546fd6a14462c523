"""`edit`: a curve goes into the window, and comes back when that is closed."""

import signal

import numpy as np
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMainWindow, QWidget

from core import fit
from gui import edit
from tests.gui.user import User, settle, top_level_widgets


def meanwhile(act):
    """Has a user act on the window once it shows, and then close it by its key."""

    def run():
        user = object.__new__(User)
        (user.window,) = (w for w in top_level_widgets() if isinstance(w, QMainWindow))
        user.editor, user.canvas = user.window.editor, user.window.findChild(QWidget, "canvas")
        settle()
        try:
            act(user)
        finally:
            if user.window.isVisible():
                user.keys("Ctrl+W")

    QTimer.singleShot(0, run)


def test_a_dragged_curve_comes_back_with_no_question_and_can_go_in_again(start):
    meanwhile(lambda user: user.drag((1, 2), (1, 1.5)))
    curve = edit([0, 1, 2], [0, 2, 1])
    assert curve.y == pytest.approx([0, 1.5, 1], abs=0.02)
    meanwhile(lambda user: None)
    assert edit(curve).coefficients.tolist() == curve.coefficients.tolist()


def test_a_fit_has_its_data_behind_it(start):
    x = np.linspace(0, 6, 60)
    y, seen = np.sin(x) + np.random.default_rng(2).normal(0, 0.1, 60), []
    meanwhile(lambda user: seen.extend(user.editor.curve.fit.data.y))
    curve = edit(fit(x, y))
    assert seen == y.tolist() and curve.residuals == pytest.approx(y - curve(x))


def test_a_window_that_it_opened_is_not_left_frozen(start):
    closed = []

    def open_another(user):
        other = start()
        user.window.close()
        QTimer.singleShot(300, lambda: closed.append(other.window.close()))

    meanwhile(open_another)
    edit([0, 1], [0, 1])
    assert closed == [True]


def test_an_interrupt_closes_the_window(start):
    QTimer.singleShot(0, lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        edit([0, 1], [0, 1])
