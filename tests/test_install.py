"""The wheel, used from outside the checkout."""

import os
import subprocess
import sys
import zipfile

from tests.shared import ROOT

USE = """
import sys
from batten.core import interpolate
assert interpolate([0, 2], [1, 5])(1) == 3
assert not {"PySide6", "core"} & set(sys.modules)

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QTextBrowser
from batten.gui import open_window
application = QApplication([])
window = open_window()
assert window.spline.y.tolist() == [5, 6, 6.5, 5.5, 5.5, 7] and not window.windowIcon().isNull()
window.findChild(QAction, "Manual").trigger()
assert window.findChild(QTextBrowser).toPlainText().startswith("Tutorial")
window.close()

import batten, main
assert main.__file__.startswith(sys.argv[1])
sys.argv[1:] = ["explain", batten.__path__[0] + "/resources/examples/worked-example.batten"]
sys.exit(batten.run())
"""


def test_the_wheel_claims_one_name_and_holds_the_library_the_editor_and_the_command(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert sorted(path.name.partition("-")[0] for path in site.iterdir()) == ["batten", "batten"]
    entry_points = next(site.glob("*/entry_points.txt")).read_text()
    assert "batten = batten:run" in entry_points
    assert "[gui_scripts]\nbatten-gui = batten:run_gui" in entry_points
    # -S leaves out the path of an editable install, which would supply whatever the wheel lacks.
    libraries = [path for path in sys.path if path.endswith("site-packages")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), *libraries])}
    child = subprocess.run(
        [sys.executable, "-S", "-c", USE, site],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        encoding="utf-8",
    )
    assert (child.returncode, "1770/209" in child.stdout) == (0, True), child.stderr
