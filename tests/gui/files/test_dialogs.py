import re
import runpy
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtSvgWidgets import QSvgWidget
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QTableWidget
from scipy.interpolate import CubicSpline

from core.document.editing.edits import add_curves
from core.exporting.formats import FORMATS
from core.exporting.options import FIGURES
from core.splines.axes import Axis
from gui.state.settings import settings
from tests.documents import WORKED, document_of
from tests.gui.user import wait_until

FAN = [30, 45, 60, 70, 80, 90], [20, 22, 35, 70, 99, 100]
PEER = CubicSpline(*WORKED, bc_type="natural")


def dialog():
    return QApplication.activeModalWidget()


def export(user, path):
    user.type("File", path)
    wait_until(lambda: dialog() is None)


def previewed(user):
    """The preview's header and rows, or nothing while it is being made."""
    table = dialog().findChild(QTableWidget)
    if not table.isVisible():
        return []
    header = [table.horizontalHeaderItem(j).text() for j in range(table.columnCount())]
    return [header, *user.table("Preview of the table")]


def tick(user, column):
    ticks = user.find("Columns")
    wait_until(ticks.count)
    ticks.setCurrentItem(ticks.findItems(column, Qt.MatchFlag.MatchExactly)[0])
    QTest.keyClick(ticks, Qt.Key.Key_Space)


def export_a_short_table(user, path):
    user.keys("Ctrl+E")
    user.choose("Rows", "By step")
    wait_until(lambda: "Type a value in “Step”" in dialog().status)
    user.type("Step", "1/2", enter=False)
    user.type("Significant digits", "4", enter=False)
    wait_until(lambda: len(previewed(user)) == 12)
    shown = previewed(user)
    export(user, path)
    return shown


def test_a_table_is_previewed_as_the_table_that_is_written(user, tmp_path):
    shown = export_a_short_table(user, tmp_path / "out.csv")
    assert shown[1:] == [[x, round(float(PEER(x)), 3)] for x in np.arange(1, 6.1, 0.5)]
    assert np.loadtxt(tmp_path / "out.csv", delimiter=",", skiprows=1).tolist() == shown[1:]


def test_the_next_document_keeps_the_format_but_not_the_step_digits_or_scale(start, tmp_path):
    first = start()
    export_a_short_table(first, tmp_path / "out.csv")
    first.keys("Ctrl+E")
    first.choose("Format", "C or Arduino header (.h)")
    first.choose("Number type", "Integer lookup table")
    first.type("Input scale", "10", enter=False)
    export(first, tmp_path / "fan.h")
    user = start()
    user.keys("Ctrl+E")
    wait_until(lambda: "6 rows, in 6 bytes" in dialog().status)
    assert user.find("File").text().endswith(".h")
    user.choose("Format", "CSV table (.csv)")
    wait_until(lambda: len(previewed(user)) == 252)
    assert previewed(user)[2] == [1.02, round(float(PEER(1.02)), 6)]
    user.push("Close")


@pytest.mark.parametrize("stored", ["{", "[1]", '{"without": [], "format": 3, "digits": []}'])
def test_damaged_settings_are_passed_over(user, stored):
    settings().setValue("export/choices", stored)
    user.keys("Ctrl+E")
    wait_until(lambda: len(previewed(user)) == 252)
    user.push("Close")


def test_a_lookup_table_starts_with_two_columns_and_other_tables_keep_theirs(user):
    user.keys("Ctrl+E")
    tick(user, "Slope S′")
    user.choose("Table", "Lookup table")
    user.type("Largest error", "0.1", enter=False)
    wait_until(lambda: "As asked, the table is within 0.1" in dialog().status)
    header, *rows = previewed(user)
    x, fine = np.array(rows), np.linspace(1, 6, 999)
    assert header == ["x", "y"] and (x.round(4) == x).all()
    assert np.abs(np.interp(fine, *x.T) - PEER(fine)).max() <= 0.1
    user.choose("Table", "Samples of the curve")
    wait_until(lambda: len(previewed(user)) == 252)
    assert previewed(user)[0] == ["x", "y", "slope"]
    user.push("Close")


def test_a_drawing_starts_at_true_scale_and_the_next_graph_does_not(start, tmp_path):
    source = tmp_path / "part.svg"
    source.write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 50 50">'
        '<circle cx="25" cy="25" r="20"/></svg>'
    )
    user = start(source)
    user.keys("Ctrl+E")
    assert user.find("Format").key == ".dxf"
    export(user, tmp_path / "out.svg")
    width = re.search(r'width="([\d.]+)mm"', (tmp_path / "out.svg").read_text())[1]
    assert float(width) == pytest.approx(41.6, abs=0.05)  # 40 mm, and 2% at each side
    user = start(document_of(*WORKED))
    user.keys("Ctrl+E")
    assert user.find("Style").currentText() == "Figure with axes"
    user.push("Close")
    wait_until(lambda: dialog() is None)


def test_one_key_repeats_the_last_export_with_the_present_curve(user, tmp_path):
    path = tmp_path / "out.csv"
    user.keys("Ctrl+Shift+E")  # with nothing to repeat, it opens the dialog
    user.push("Close")
    export_a_short_table(user, path)
    user.drag(user.node(2), (3, 6))
    user.keys("Ctrl+Shift+E")
    assert np.loadtxt(path, delimiter=",", skiprows=1)[4] == pytest.approx([3, 6], abs=0.03)
    assert dialog() is None and "Exported" in user.message
    path.write_text("edited in another program")
    asked = user.answer("Cancel")
    user.keys("Ctrl+Shift+E")
    assert asked and path.read_text() == "edited in another program"


def test_a_repeat_asks_before_another_curve_takes_the_file(user, tmp_path):
    export_a_short_table(user, path := tmp_path / "out.csv")
    written = path.read_text()
    user.menu("Add Curve")
    for place in ((2, 5.2), (4, 6.8)):
        user.double_click(place)
    asked = user.answer("Cancel")
    user.keys("Ctrl+Shift+E")
    assert asked and path.read_text() == written


def test_each_table_is_offered_a_file_of_its_own(user, tmp_path):
    user.keys("Ctrl+E")
    export(user, tmp_path / "out.csv")
    user.keys("Ctrl+E")
    for table, name in (
        ("Nodes", "out-nodes"),
        ("Coefficients", "out-coefficients"),
        ("Samples of the curve", "out"),
    ):
        user.choose("Table", table)
        assert user.find("File").text() == str(tmp_path / f"{name}.csv")
    user.type("File", "mine.csv", enter=False)
    user.choose("Table", "Nodes")
    assert user.find("File").text() == "mine.csv"
    user.push("Close")


@pytest.mark.parametrize("other", ["table", "curve"])
def test_only_a_repeat_replaces_the_last_export_unasked(user, tmp_path, other):
    path = tmp_path / "out.csv"
    for _ in range(2):
        user.keys("Ctrl+E")
        export(user, path)
    written = path.read_text()
    if other == "curve":
        user.editor.edit("Add", lambda document: add_curves(document, document.curve))
    user.keys("Ctrl+E")
    if other == "table":
        user.choose("Table", "Nodes")
    asked = user.answer("Cancel")
    user.type("File", path)
    wait_until(lambda: asked)
    assert path.read_text() == written
    user.push("Close")


@pytest.mark.parametrize("suffix", sorted(FORMATS.keys() - {".batten"}))
def test_every_format_is_previewed_and_written(user, tmp_path, suffix):
    user.keys("Ctrl+E")
    user.choose("Format", f"{FORMATS[suffix].title} ({suffix})")
    assert user.find("File").text().endswith(suffix)
    if suffix in (*FIGURES, ".dxf"):
        wait_until(lambda: dialog().findChild(QSvgWidget).renderer().defaultSize().width() > 100)
    elif suffix in (".csv", ".xlsx"):
        wait_until(lambda: previewed(user))
    else:
        wait_until(dialog().findChild(QPlainTextEdit).toPlainText)
    export(user, tmp_path / "fan")
    assert (tmp_path / f"fan{suffix}").stat().st_size > 100
    if suffix == ".py":
        assert runpy.run_path(tmp_path / "fan.py")["fan"](2.5) == pytest.approx(PEER(2.5))


def test_a_table_goes_to_the_clipboard_with_tabs(user):
    user.keys("Ctrl+E")
    user.choose("Table", "Nodes")
    user.push("Decimal comma")
    user.push("Copy")
    wait_until(lambda: "Copied" in dialog().status)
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
        wait_until(lambda message=message: message in dialog().status)
    (tmp_path / "old.csv").write_text("old")
    asked = user.answer("Cancel")
    user.type("File", tmp_path / "old.csv")
    wait_until(lambda: asked)
    assert ((tmp_path / "old.csv").read_text(), table.read_text()) == ("old", "0,1\n1,3\n2,2\n")


def test_the_export_dialog_keeps_its_size_from_format_to_format(user):
    user.keys("Ctrl+E")
    size = dialog().size()
    for title in ("SVG picture (.svg)", "CSV table (.csv)", "C source (.c)", "PNG image (.png)"):
        user.choose("Format", title)
        assert dialog().size() == size
    user.push("Close")
    wait_until(lambda: dialog() is None)


def test_code_that_would_break_a_limit_outside_is_mended_in_one_click(start, tmp_path):
    limits = {"y_min": 20, "y_max": 100}
    user = start(document_of([30, 50, 70, 90], [20, 40, 75, 100], limits=limits))
    user.keys("Ctrl+E")
    user.choose("Format", "Python (.py)")
    wait_until(lambda: "Beyond its end nodes" in dialog().status)
    user.push("Stay Level Beyond the Ends")
    wait_until(lambda: "stays at the end values" in user.find("Preview").toPlainText())
    assert dialog().status == ""
    export(user, tmp_path / "fan.py")
    fan = runpy.run_path(tmp_path / "fan.py")["fan"]
    assert [fan(-20), fan(120)] == pytest.approx([20, 100])
    assert user.editor.curve.graph.outside == "constant"


def test_named_axes_head_the_table_unasked(start):
    user = start(replace(document_of(), x_axis=Axis("Angle", "deg"), y_axis=Axis("Lift", "mm")))
    user.keys("Ctrl+E")
    wait_until(lambda: previewed(user))
    assert previewed(user)[0][:2] == ["Angle (deg)", "Lift (mm)"]


def test_a_refused_curve_is_refused_in_the_words_of_the_limits_tab(start):
    user = start(document_of(*FAN, limits={"slope_max": 3}, keep_limits=True))
    user.keys("Ctrl+E")
    wait_until(lambda: dialog().status.startswith("“Slope S′ at most 3” cannot be kept"))
    user.push("Close")


def test_showing_the_curve_without_limits_does_not_make_the_export_a_comparison(start):
    user = start(document_of(*FAN, limits={"rising": 0}, keep_limits=True))
    user.tab("Limits")
    user.push("Show it without limits too")
    user.keys("Ctrl+E")
    assert (user.find("Format").key, user.find("Table").key) == (".csv", "samples")
    user.push("Close")
