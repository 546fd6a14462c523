import runpy

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtSvgWidgets import QSvgWidget
from PySide6.QtWidgets import QApplication
from scipy.interpolate import CubicSpline

from core.writing.formats import FORMATS
from core.writing.options import PICTURES
from tests.documents import WORKED, document_of
from tests.gui.user import wait_until

PEER = CubicSpline(*WORKED, bc_type="natural")


def dialog():
    return QApplication.activeModalWidget()


def export(user, path):
    user.type("File", path)
    wait_until(lambda: dialog() is None)


def test_the_preview_is_the_start_of_the_file(user, tmp_path):
    user.keys("Ctrl+E")
    user.choose("Rows", "Evenly, by step")
    user.type("Step", "0.5", enter=False)
    wait_until(lambda: user.find("Preview").toPlainText().count("\n") == 12)
    shown = user.find("Preview").toPlainText()
    export(user, tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text() == shown
    x, y = np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1, usecols=(0, 1)).T
    np.testing.assert_allclose(y, PEER(x))


@pytest.mark.parametrize("suffix", sorted(FORMATS.keys() - {".batten"}))
def test_every_format_is_previewed_and_written(user, tmp_path, suffix):
    user.keys("Ctrl+E")
    user.choose("Format", f"{FORMATS[suffix].title} ({suffix})")
    assert user.find("File").text().endswith(suffix)
    if suffix in PICTURES:
        wait_until(lambda: dialog().findChild(QSvgWidget).renderer().defaultSize().width() > 100)
    else:
        wait_until(user.find("Preview").toPlainText)
    export(user, tmp_path / "fan")
    assert (tmp_path / f"fan{suffix}").stat().st_size > 100
    if suffix == ".py":
        assert runpy.run_path(tmp_path / "fan.py")["fan"](2.5) == pytest.approx(PEER(2.5))


def test_a_table_goes_to_the_clipboard_with_tabs(user):
    user.keys("Ctrl+E")
    user.choose("Table", "Nodes")
    user.push("Decimal comma")
    user.push("Copy")
    wait_until(lambda: "Copied" in dialog().status.text())
    assert QApplication.clipboard().text().splitlines()[3] == "3\t6,5"


def test_a_failed_export_says_why_and_keeps_the_dialog(start, tmp_path):
    table = tmp_path / "points.csv"
    table.write_text("0,1\n1,3\n2,2\n")
    user = start(table)
    user.keys("Ctrl+E")
    assert user.find("File").text().endswith("points-curve.csv")
    (tmp_path / "POINTS2.csv").hardlink_to(table)  # as a name in other capitals is on macOS
    for name, message in (
        ("points.csv", "came from"),
        ("no/a.csv", "no folder"),
        ("POINTS2.csv", "came from"),
    ):
        path = tmp_path / name
        user.type("File", path)
        wait_until(lambda message=message: message in dialog().status.text())
    (tmp_path / "old.csv").write_text("old")
    asked = user.answer("Cancel")
    user.type("File", tmp_path / "old.csv")
    wait_until(lambda: asked)
    assert ((tmp_path / "old.csv").read_text(), table.read_text()) == ("old", "0,1\n1,3\n2,2\n")


def test_code_that_would_break_a_limit_outside_is_mended_in_one_click(start, tmp_path):
    limits = {"y_min": 20, "y_max": 100}
    user = start(document_of([30, 50, 70, 90], [20, 40, 75, 100], limits=limits))
    user.keys("Ctrl+E")
    user.choose("Format", "Python (.py)")
    wait_until(lambda: "Outside its nodes" in dialog().status.text())
    user.push("Mend Outside")
    wait_until(lambda: "stays at the end values" in user.find("Preview").toPlainText())
    assert dialog().status.text() == ""
    export(user, tmp_path / "fan.py")
    fan = runpy.run_path(tmp_path / "fan.py")["fan"]
    assert [fan(-20), fan(120)] == pytest.approx([20, 100])
    assert user.editor.curve.outside == "constant"


def test_the_import_dialog_settles_repeats_and_brings_several_columns(start, tmp_path):
    table = tmp_path / "runs.csv"
    table.write_text("t,a,b\n0,1,10\n1,3,20\n1,5,40\n2,2,50\n3,1,60\n")
    user = start(table)
    assert ("lines 3 and 4" in user.message, "--" in user.message) == (True, False)
    user.push("Import Options…")
    wait_until(lambda: "lines 3 and 4" in dialog().status.text())
    assert user.table("Preview")[2] == [1, 5, 40]
    user.choose("Repeated x", "Take the mean")
    user.find("y columns").item(2).setCheckState(Qt.CheckState.Checked)
    wait_until(lambda: "1 more curve" in dialog().status.text())
    user.push("Open")
    wait_until(lambda: dialog() is None)
    curves = user.editor.document.curves
    assert [(c.name, c.nodes.y.tolist()) for c in curves] == [
        ("a", [1, 4, 2, 1]),
        ("b", [10, 30, 50, 60]),
    ]


def test_making_the_y_column_x_swaps_the_two(start, tmp_path):
    table = tmp_path / "two.csv"
    table.write_text("a,b,c\n1,10,0\n2,30,0\n3,40,0\n")
    user = start(table)
    assert "3 columns" in user.message
    user.keys("Ctrl+I")
    wait_until(dialog().status.text)
    user.choose("x column", "2  b")
    user.push("Open")
    wait_until(lambda: dialog() is None)
    assert (user.window.spline.x.tolist(), user.window.spline.y.tolist()) == (
        [10, 30, 40],
        [1, 2, 3],
    )
