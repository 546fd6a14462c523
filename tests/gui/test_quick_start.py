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
LEFT_OUT = """
from gui import quick_start
quick_start.import_pyqtgraph()
names = " ".join(quick_start._UNUSED.values()).split()
parts = [m for k, m in sys.modules.items() if k.startswith("pyqtgraph.") and m.__spec__]
print(hasattr(sys.modules["pyqtgraph"], "ImageView"))
print([name for name in names for part in parts if vars(part).get(name, 1) is None])
"""
NEEDED = """
from gui import quick_start
quick_start._UNUSED["pyqtgraph.graphicsItems"] += " GraphicsWidget"
quick_start.import_pyqtgraph()
import pyqtgraph
print(hasattr(pyqtgraph, "ImageView"))
"""


def printed_by(program):
    return subprocess.run(
        [sys.executable, "-c", f"import sys{program}"],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "QT_QPA_PLATFORM": "offscreen"},
        capture_output=True,
        text=True,
        check=True,
    ).stdout.split()


def test_pyqtgraph_gets_each_of_qt_s_classes_but_only_when_it_asks():
    assert printed_by(PROGRAM) == ["False", "True", "True", "False"]


def test_no_part_of_pyqtgraph_that_is_imported_needs_one_that_is_not():
    assert printed_by(LEFT_OUT) == ["False", "[]"]


def test_a_pyqtgraph_that_needs_what_is_left_out_is_imported_whole():
    assert printed_by(NEEDED) == ["True"]
