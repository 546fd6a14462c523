"""The first window, on screens of several sizes."""

import json
import os
import subprocess
import sys

import pytest

from tests.shared import ROOT

SIZE_AND_STATE = """
from PySide6.QtWidgets import QApplication
application = QApplication([])
from gui import open_window
window = open_window()
print(window.width(), window.height(), int(window.isMaximized()))
"""
TITLE_BAR = 32  # on Windows 11


@pytest.mark.parametrize(
    ("width", "height", "maximised"), [(1536, 816, False), (1366, 728, True), (1920, 1040, False)]
)
def test_it_fits_the_screen_with_its_title_bar(tmp_path, width, height, maximised):
    screen = {"name": "screen", "x": 0, "y": 0, "width": width, "height": height}
    (tmp_path / "screens.json").write_text(json.dumps({"screens": [screen]}))
    platform = {"QT_QPA_PLATFORM": "offscreen:configfile=screens.json", "PYTHONPATH": str(ROOT)}
    printed = subprocess.check_output(
        [sys.executable, "-c", SIZE_AND_STATE], cwd=tmp_path, env=os.environ | platform, timeout=90
    )
    shown_width, shown_height, state = map(int, printed.split())
    assert state == maximised
    assert 1280 <= shown_width <= width
    assert maximised or 720 <= shown_height <= height - TITLE_BAR
