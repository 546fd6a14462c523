import os
import subprocess
import sys
from pathlib import Path

PROGRAM = """
from gui.quick_start import import_pyqtgraph
import_pyqtgraph()
import PySide6.QtWidgets, pyqtgraph as pg
from pyqtgraph.Qt import QtWidgets
print("QWizard" in vars(QtWidgets), QtWidgets.QWizard is sys.modules["PySide6.QtWidgets"].QWizard)
print(PySide6.QtWidgets is sys.modules["PySide6.QtWidgets"], hasattr(QtWidgets, "QNothing"))
"""


def test_pyqtgraph_gets_each_of_qt_s_classes_but_only_when_it_asks():
    printed = subprocess.run(
        [sys.executable, "-c", f"import sys{PROGRAM}"],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen"},
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    assert printed.split() == ["False", "True", "True", "False"]
