"""The wheel, used from outside the checkout."""

import os
import re
import subprocess
import sys
import zipfile

import pytest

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


# Closes each window that opens, from within Qt's own loop.
CLOSER = """
import sys, threading, time
def close_windows():
    while not (qt := sys.modules.get("gui.session")) or not hasattr(qt, "edited"):
        time.sleep(0.01)
    from PySide6.QtCore import QMetaObject, Qt
    while True:
        time.sleep(0.2)
        for window in list(sys.modules["gui.shell.window"].open_windows):
            QMetaObject.invokeMethod(window, "close", Qt.ConnectionType.QueuedConnection)
threading.Thread(target=close_windows, daemon=True).start()
"""
LIBRARY = """
import sys, pickle, batten
from batten import *
assert {*batten.__all__} == {*batten.core.__all__, *batten.gui.__all__}
save("a.csv", interpolate([0, 2], [1, 5]), samples=3)
assert load("a.csv")[0](1) == 3 and not {"PySide6", "core"} & set(sys.modules)
save("a.png", interpolate([0, 2], [1, 5]))
for _ in range(2):
    curve = pickle.loads(pickle.dumps(edit([0, 2], [1, 5])))
    assert type(curve) is batten.Spline and curve(1) == 3
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder that the wheel is unpacked into."""
    tmp_path = tmp_path_factory.mktemp("wheel")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    return site


def python(site, folder, code):
    """-S leaves out an editable install, which would supply whatever the wheel lacks."""
    libraries = [path for path in sys.path if path.endswith("site-packages")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), *libraries])}
    child = subprocess.run(
        [sys.executable, "-S", "-c", f"import site; site.execsitecustomize()\n{code}", site],
        cwd=folder,
        env=environment,
        capture_output=True,
        encoding="utf-8",
    )
    assert child.returncode == 0, child.stderr
    return child.stdout


def test_the_wheel_claims_one_name_and_holds_the_library_the_editor_and_the_command(site, tmp_path):
    assert sorted(path.name.partition("-")[0] for path in site.iterdir()) == ["batten", "batten"]
    entry_points = next(site.glob("*/entry_points.txt")).read_text()
    assert "batten = batten:run" in entry_points
    assert "[gui_scripts]\nbatten-gui = batten:run_gui" in entry_points
    assert (site / "batten/py.typed").exists()
    assert "1770/209" in python(site, tmp_path, USE)


def test_the_window_opens_twice_after_a_picture_and_beside_a_module_named_core(site, tmp_path):
    (tmp_path / "core.py").write_text("raise SystemExit('the wrong core')")
    python(site, tmp_path, CLOSER + LIBRARY)


def test_the_manual_s_programs_run(site, tmp_path):
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    programs = "".join(re.findall(r"^```py\n(.*?)^```", page, re.S | re.M))
    assert "fitted to 200 points>" in python(site, tmp_path, CLOSER + programs)
    assert (tmp_path / "wave.json").exists()
    examples = page.replace("from core import", "from batten import")
    (tmp_path / "page.txt").write_text(examples, encoding="utf-8")
    check = "import doctest; print(*doctest.testfile('page.txt', False, encoding='utf-8'))"
    assert re.fullmatch(r"0 [1-9]\d*\n", python(site, tmp_path, check))
