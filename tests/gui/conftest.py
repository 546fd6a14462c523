import pytest
from PySide6.QtWidgets import QDialog, QFileDialog, QMainWindow

from tests.gui.user import User, top_level_widgets


@pytest.fixture
def start(qapp):
    """Opens windows, and checks afterwards that none is left. An error in a slot fails the test."""
    users = []

    def open_one(source=None):
        users.append(User(source))
        return users[-1]

    yield open_one
    for user in users:
        user.leave()
    assert not [w for w in top_level_widgets() if isinstance(w, QMainWindow | QDialog)]


@pytest.fixture
def user(start):
    """On the worked example: x = 1…6, y = 5, 6, 6.5, 5.5, 5.5, 7."""
    return start()


@pytest.fixture
def pick_file(monkeypatch):
    """Stands in for the system's file dialogs."""

    def pick(path):
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))

    return pick
