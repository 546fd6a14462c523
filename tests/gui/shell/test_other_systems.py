"""Other keyboards, locales and systems, through stand-ins."""

import sys

import pytest
from PySide6.QtCore import QEvent, QLocale, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QTextBrowser

from gui.widgets.wording import for_spreadsheet
from tests.documents import WORKED, nodes_of
from tests.gui.user import CTRL, SHIFT, settle

ALT_GR = CTRL | Qt.KeyboardModifier.AltModifier  # as Windows reports it


def press(user, key, modifiers, text="", scan_code=0):
    event = QKeyEvent(QEvent.Type.KeyPress, ord(key), modifiers, scan_code, 0, 0, text)
    QApplication.sendEvent(user.canvas, event)
    settle()


@pytest.fixture
def german():
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(QLocale.system())


def test_brackets_work_through_alt_gr(user):
    for bracket in "]]][":
        press(user, bracket, ALT_GR, bracket)
    assert user.editor.selection.tolist() == [1]


@pytest.mark.skipif(sys.platform != "linux", reason="the scan code is X11's")
def test_french_digits_work_with_shift_and_without(user):
    press(user, "2", CTRL | SHIFT)
    assert user.window.docks.tabs.currentIndex() == 1
    press(user, "'", CTRL, scan_code=13)
    assert user.window.docks.tabs.currentIndex() == 3


def test_macos_is_told_of_its_command_key(user, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    user.press(user.node(1))
    user.move((2, 7))
    assert any("⌘ snaps" in text for text in user.texts())
    user.release((2, 7))
    user.keys("F1")
    listed = user.window.findChild(QTextBrowser).toPlainText()
    assert ("⌘-click" in listed, "Ctrl" in listed) == (True, False)


def test_a_copy_has_the_decimal_mark_of_the_locale_and_pastes_back(user, german):
    assert for_spreadsheet("v1.2\t-1.5e-07\t1.2.3\n194.024") == "v1.2\t-1,5e-07\t1.2.3\n194,024"
    user.keys("Ctrl+A", "Ctrl+C")
    assert QApplication.clipboard().text().splitlines()[2] == "3\t6,5"
    user.push("Copy")
    assert "." not in QApplication.clipboard().text()
    user.keys("Ctrl+N", "F6", "Ctrl+V")
    assert nodes_of(user.editor.document) == WORKED
