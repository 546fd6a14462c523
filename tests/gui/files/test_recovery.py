"""Crashes and faults, in real child processes."""

import os
import signal
import subprocess
import sys

import pytest

from core.document.storage.loading import load_document
from core.document.storage.saving import save_document
from gui.state.settings import data_folder
from tests.documents import document_of
from tests.gui.user import wait_until
from tests.shared import ROOT

EDIT_AND_WAIT = """
import sys
from PySide6.QtWidgets import QApplication
application = QApplication([])
from tests.gui.user import User
user = User()
for _ in range(int(sys.argv[1])):
    user.keys("]", "Del")
application.exec()
"""
EDIT_AND_END = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from gui import application
from gui.shell.window import MainWindow

def script(window):
    window.editor.select([0])
    window.menus.refresh()
    window.findChild(QAction, "Delete").trigger()
    os.kill(os.getpid(), int(sys.argv[1]))

show_up = MainWindow.show_up
MainWindow.show_up = lambda window: (show_up(window), QTimer.singleShot(0, lambda: script(window)))
application.run(None, None)
"""
FAULT = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog
from gui import application
from gui.shell.window import MainWindow

def script(window):
    QTimer.singleShot(0, lambda: 1 / 0)
    QTimer.singleShot(50, lambda: rescue(window))

def rescue(window):
    print(window.messages.message.text)
    window.files.save()
    window.close()

QFileDialog.getSaveFileName = lambda *_: (sys.argv[1], "")
show_up = MainWindow.show_up
MainWindow.show_up = lambda window: (show_up(window), script(window))
sys.exit(application.run(None, None))
"""


def left_behind():
    folder = data_folder() / "recovery" / "left-behind"
    folder.mkdir(parents=True)
    save_document(document_of(), folder / "work.batten")
    return folder


def autosaves():
    return list(data_folder().glob("recovery/*/work.batten"))


def test_the_untitled_work_of_two_killed_windows_is_recovered(start):
    children = [subprocess.Popen([sys.executable, "-c", EDIT_AND_WAIT, n], cwd=ROOT) for n in "12"]
    try:
        wait_until(lambda: len(autosaves()) == 2, seconds=90)
        assert start().message == ""  # their windows are still open
    finally:
        for child in children:
            child.kill()
            child.wait()
    counts = []
    for wanted in ("and 1 more", "unsaved work"):
        user = start()
        assert wanted in user.message
        user.push("Recover")
        assert user.window.isWindowModified()
        counts.append(len(user.window.spline.x))
    assert sorted(counts) == [4, 5]
    assert start().message == ""


def test_the_autosave_goes_once_the_work_is_saved_or_discarded(user, tmp_path, pick_file):
    user.keys("]", "Del")
    wait_until(autosaves)
    pick_file(tmp_path / "kept.batten")
    user.keys("Ctrl+S")
    wait_until(lambda: not autosaves())
    user.keys("]", "Del")
    wait_until(autosaves)
    user.answer("Discard")
    user.keys("Ctrl+Q")
    assert not list(data_folder().glob("recovery/*"))


def test_a_failed_autosave_is_told_at_once_and_tried_again_with_no_further_edit(user, monkeypatch):
    monkeypatch.setattr("gui.files.recovery._RETRY_MS", 50)
    data_folder().mkdir(parents=True, exist_ok=True)
    (obstacle := data_folder() / "recovery").touch()
    user.keys("]", "Del")
    wait_until(lambda: "Autosave is not working" in user.message)
    assert str(obstacle) in user.message
    obstacle.unlink()
    wait_until(lambda: "working again" in user.message)
    assert load_document(autosaves()[0]).curve.nodes.x.tolist() == [2, 3, 4, 5, 6]


def test_an_unexpected_error_is_shown_and_logged_and_the_document_can_be_saved(tmp_path):
    path = tmp_path / "rescued.batten"
    child = subprocess.run(
        [sys.executable, "-c", FAULT, path], cwd=ROOT, capture_output=True, text=True, timeout=90
    )
    assert (child.returncode, path.exists()) == (0, True)
    assert "ZeroDivisionError" in child.stdout
    assert "Traceback" in (data_folder() / "batten.log").read_text()


def test_the_offer_waits_behind_an_error_and_can_be_declined_for_good(start, tmp_path):
    left_behind()
    user = start(tmp_path / "gone.csv")
    assert "no such file" in user.message
    user.push("Dismiss")
    user.answer("Discard")
    user.push("Discard…")
    assert not autosaves()


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_request_to_terminate_keeps_the_last_edit():
    command = [sys.executable, "-c", EDIT_AND_END, str(int(signal.SIGTERM))]
    assert subprocess.run(command, cwd=ROOT, timeout=90).returncode == -signal.SIGTERM
    assert load_document(*autosaves()).curve.nodes.x.tolist() == [2, 3, 4, 5, 6]


@pytest.mark.parametrize("lock", ["", f"{os.getpid()}\n\n\n"], ids=["empty", "reused number"])
def test_a_lock_that_nobody_holds_hides_no_work(start, lock):
    left_behind().with_suffix(".lock").write_text(lock)
    assert "unsaved work" in start().message


def test_recovery_keeps_one_copy_and_clears_what_a_kill_left_half_made(start):
    folder = left_behind()
    (folder.parent / "half").mkdir()
    for name in ("half/name.txt", "half.lock", "lone.lock"):
        (folder.parent / name).touch()
    user = start()
    user.push("Recover")
    assert sorted(folder.parent.iterdir()) == [folder, folder.with_suffix(".lock")]
    user.answer("Discard")
    user.keys("Ctrl+Q")
    assert not list(folder.parent.iterdir())
