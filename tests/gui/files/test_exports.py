"""The export dialog on several curves, drawings, and a fit's figure."""

import re
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel
from scipy.interpolate import CubicSpline

from core.splines.axes import Axis
from core.splines.points import DataPoints
from tests.core.exporting.cases import X, Y, exported, graph
from tests.core.exporting.test_all_curves import TONES
from tests.gui.files.test_figures import export, texts
from tests.gui.user import wait_until


def status():
    return QApplication.activeModalWidget().status


def labels():
    found = QApplication.activeModalWidget().findChildren(QLabel)
    return [label.text() for label in found if label.isVisible()]


def opened(start, folder, document):
    (folder / "d.batten").write_bytes(exported(document, ".batten"))
    return start(folder / "d.batten")


def test_all_curves_go_into_one_table_and_one_header(start, tmp_path):
    user = opened(start, tmp_path, TONES)
    user.keys("Ctrl+E")
    user.push("All visible curves")
    user.type("Decimals", "0", enter=False)
    export(user, tmp_path / "tones.csv")
    assert (tmp_path / "tones.csv").read_text().startswith("x,red,green,blue\n1,5,36,")
    user.keys("Ctrl+E")
    export(user, tmp_path / "tones.h")
    assert "tones_blue(double x)" in (tmp_path / "tones.h").read_text()


def test_tones_get_a_row_for_each_input_in_the_table_and_in_the_header(start, tmp_path):
    x, y = [0, 64, 192, 255], [0, 50, 210, 255]
    wanted = CubicSpline(x, y, bc_type="natural")(range(256)).round().tolist()
    user = opened(start, tmp_path, graph(x, y))
    user.keys("Ctrl+E")
    user.type("Decimals", "0", enter=False)
    export(user, tmp_path / "red.csv")
    table = np.loadtxt(tmp_path / "red.csv", delimiter=",", skiprows=1)
    assert table.T.tolist() == [list(range(256)), wanted]
    user.keys("Ctrl+E")
    user.choose("Format", "C or Arduino header (.h)")
    user.choose("Number type", "Integer lookup table")
    assert "The function is named after the file." in labels()
    export(user, tmp_path / "red.h")
    cells = re.search(r"uint8_t ys\[256\].*?{(.*?)}", (tmp_path / "red.h").read_text(), re.S)
    assert list(map(int, cells[1].split(","))) == wanted


def test_an_integer_table_meets_the_typed_error_after_one_click(start, tmp_path):
    user = opened(start, tmp_path, graph([0, 300, 900], [0, 40, 70], y_axis=Axis(unit="K")))
    user.keys("Ctrl+E")
    user.choose("Format", "C source (.c)")
    user.choose("Number type", "Integer lookup table")
    user.type("Largest error", "0.1", enter=False)
    wait_until(lambda: "Rounding the output" in status())
    assert "Largest error (K)" in labels() and not user.find("Export").isEnabled()
    user.push("Set Output Scale to 100")
    wait_until(lambda: "for any x" in status())
    assert float(re.search(r"([\d.]+) K for any x", status())[1]) <= 0.1
    user.type("Largest error", "0.05", enter=False)  # half an input is worth 0.07 K
    wait_until(lambda: "not for every x" in status())
    user.push("Set Input Scale to 10")
    export(user, tmp_path / "t.c")
    assert "y in steps of 0.01 K: divide it by 100" in (tmp_path / "t.c").read_text()


def test_the_one_fit_among_several_curves_starts_alone_in_its_figure(start, tmp_path):
    x = np.arange(30.0)
    fitted = TONES.curve.with_fit(data=DataPoints(x, np.sin(x / 5)), goal="auto")
    user = opened(start, tmp_path, TONES.with_curve(fitted))
    user.keys("Ctrl+E")
    user.choose("Format", "SVG picture (.svg)")
    assert user.find("Only the active curve").isChecked()
    with pytest.raises(AssertionError, match="nothing on the screen"):
        user.find("Nodes")
    user.push("Close")


def test_a_drawing_states_its_size_and_warns_of_axes_that_are_not_lengths(start, tmp_path):
    user = opened(start, tmp_path, graph([0, 360], [0, 20], Axis(unit="°"), Axis(unit="mm")))
    user.keys("Ctrl+E")
    user.choose("Format", "DXF drawing (.dxf)")
    wait_until(lambda: "360 × 20" in status() and "not both lengths" in status())
    user.choose("Curves as", "Straight lines")
    wait_until(lambda: "It has 1 line," in status() and status().count("360 × 20") == 1)
    user.push("Close")


def test_copy_is_off_as_soon_as_a_binary_format_is_chosen(user):
    user.keys("Ctrl+E")
    user.find("File").selectAll()
    QTest.keyClicks(user.find("File"), "book.xlsx")  # with no time for the preview to follow
    assert not user.find("Copy").isEnabled()
    user.push("Close")


def test_a_new_document_offers_the_folder_of_the_last_export(start, tmp_path):
    first = start()
    first.keys("Ctrl+E")
    export(first, tmp_path / "out.csv")
    user = start()
    user.keys("Ctrl+E")
    assert user.find("File").text().startswith(str(tmp_path))
    user.push("Close")


def test_a_figure_leaves_out_the_grid_the_unused_points_and_the_caption(start, tmp_path):
    document = graph(y_axis=Axis("Gain", "dB"))
    data = DataPoints(X, Y + 0.1, used=np.arange(6) != 2)
    user = opened(start, tmp_path, replace(document, curves=(document.curve.with_fit(data=data),)))
    user.keys("Ctrl+E")
    export(user, tmp_path / "full.svg")
    user.keys("Ctrl+E")
    for name in ("Grid", "Points left out", "Error caption"):
        user.push(name)
    export(user, tmp_path / "plain.svg")
    full, plain = ((tmp_path / f"{name}.svg").read_bytes() for name in ("full", "plain"))
    assert {"Left out", "largest error 0.1, RMS 0.1"} <= texts(full) - texts(plain)
    assert "Residual (dB)" in texts(plain) and b"#e3e6ea" in full and b"#e3e6ea" not in plain
