"""The export dialog on several curves, drawings, and a fit's figure."""

from dataclasses import replace

import numpy as np
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core.splines.axes import Axis
from core.splines.points import DataPoints
from tests.core.exporting.cases import X, Y, exported, graph
from tests.core.exporting.test_all_curves import TONES
from tests.gui.files.test_figures import export, texts
from tests.gui.user import wait_until


def status():
    return QApplication.activeModalWidget().status.text()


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
    assert {"Left out", "largest 0.1, RMS 0.1"} <= texts(full) - texts(plain)
    assert "Residual (dB)" in texts(plain) and b"#e3e6ea" in full and b"#e3e6ea" not in plain
