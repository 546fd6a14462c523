import os
import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.user import CTRL, LEFT, NONE, SHIFT, wait_until
from tests.shared import ROOT

STARTED = """
import sys, main
from PySide6.QtWidgets import QApplication

def use():
    from tests.gui.user import wait_until
    dialog = QApplication.activeModalWidget()
    window = dialog.parent()
    wait_until(lambda: "dates in the order" in dialog.status)
    dialog._choices.control("dates").show_key("mdy")
    dialog.opens.connect(lambda: print(window.editor.curve.method, window.spline.y.tolist()))
    dialog._open()
    return 0

QApplication.exec = lambda self: use()
sys.exit(main.main())
"""


def dialog():
    return QApplication.activeModalWidget()


def says(words):
    wait_until(lambda: dialog() and words in dialog().status, 10)


@pytest.fixture
def importing(user, tmp_path):
    def begin(text):
        (tmp_path / "t.csv").write_text(text)
        user.window.files.import_table(tmp_path / "t.csv")
        says(".")
        return user

    return begin


def click_column(user, column, role=None, keys=NONE):
    if role:
        user.push(role)
    header = user.find("Cells").horizontalHeader()
    QTest.mouseClick(
        header.viewport(), LEFT, keys, QPoint(header.sectionViewportPosition(column) + 20, 8)
    )


def row_place(user, number):
    header = user.find("Cells").verticalHeader()
    return header.viewport(), QPoint(4, header.sectionViewportPosition(number - 1) + 8)


def opened(user):
    user.push("Open")
    wait_until(lambda: dialog() is None)
    return [(c.name, c.nodes.x.tolist(), c.nodes.y.tolist()) for c in user.editor.document.curves]


def test_the_dialog_keeps_or_merges_repeated_x(user, tmp_path):
    (tmp_path / "t.csv").write_text("Run 3\nt,a,b\n0,1,10\n1,3,20\n1,5,40\n2,2,50\n3,1,60\n")
    user.window.files.import_table(tmp_path / "t.csv")
    says("5 points. They lie at 4 different x")
    assert user.table("Cells")[:3] == [["Run 3", "", ""], ["t", "a", "b"], [0, 1, 10]]
    assert len(user.find("Curve preview").scene.document.curve.fit.data) == 5
    user.choose("Repeated x", "Take the mean")
    click_column(user, 2, keys=CTRL)
    says("1 more curve")
    assert opened(user) == [
        ("a", [0, 1, 2, 3], [1, 4, 2, 1]),
        ("b", [0, 1, 2, 3], [10, 30, 50, 60]),
    ]


def test_a_file_that_needs_a_choice_opens_the_dialog_at_that_choice(user, tmp_path):
    (tmp_path / "t.csv").write_text("1\t1,250\n2\t2,500\n")
    user.window.files.open_path(tmp_path / "t.csv")
    says("could be 1250 or 1.25")
    assert "--" not in dialog().status
    assert dialog().focusWidget() is user.find("Decimal mark")
    user.choose("Decimal mark", "Comma (1.234,5)")
    assert opened(user) == [("t", [1, 2], [1.25, 2.5])]


def test_one_click_makes_a_column_y_and_the_picture_follows(importing):
    user = importing("a,b,c\n1,10,7\n2,30,9\n3,40,4\n")
    plot = user.find("Curve preview")
    before = plot.grab().toImage()
    click_column(user, 2)
    wait_until(lambda: plot.scene.document.y_axis.name == "c")
    assert plot.grab().toImage() != before
    assert opened(user) == [("t", [1, 2, 3], [7, 9, 4])]


def test_making_the_y_column_x_swaps_the_two(importing):
    user = importing("a,b,c\n1,10,0\n2,30,0\n3,40,0\n")
    click_column(user, 1, "x column")
    assert opened(user) == [("t", [10, 30, 40], [1, 2, 3])]


def test_columns_of_names_and_uncertainties(importing):
    user = importing("t,v,e,who\n0,1,0.1,p\n1,3,0.2,q\n2,2,0.3,p\n4,5,0.4,q\n")
    click_column(user, 3, "Curve names")
    says("1 more curve")
    click_column(user, 2, "Uncertainty")
    assert opened(user) == [("p", [0, 2], [1, 2]), ("q", [1, 4], [3, 5])]
    assert user.editor.document.curve.fit.data.sigma.tolist() == [0.1, 0.3]


def test_a_second_click_joins_curves_that_were_parted_by_name(importing):
    user = importing("t,v,who\n0,1,p\n1,3,p\n0,2,q\n1,5,q\n")
    says("1 more curve")
    click_column(user, 2, "Curve names")
    says("They lie at 2 different x")


def test_rows_are_picked_by_clicks_and_by_a_drag(importing):
    user = importing("t,v\n" + "".join(f"{i},{i * i}\n" for i in range(9)))
    for number, keys in ((3, NONE), (7, SHIFT)):
        widget, place = row_place(user, number)
        QTest.mouseClick(widget, LEFT, keys, place)
    says("of 5 points")
    QTest.mousePress(widget, LEFT, NONE, row_place(user, 6)[1])
    QTest.mouseMove(*row_place(user, 4))
    QTest.mouseRelease(widget, LEFT, NONE, row_place(user, 4)[1])
    assert opened(user) == [("t", [2, 3, 4], [4, 9, 16])]


def test_the_table_is_turned_and_a_column_picked_by_keyboard(importing):
    user = importing("0,1,3\n5,3,4\n7,9,8\n")
    user.push("x and y are rows")
    wait_until(lambda: user.table("Cells")[0] == [0, 5, 7])
    user.find("Cells").setFocus()
    user.keys("Ctrl+Home", "Right", "Right", "Space")
    assert opened(user) == [("t", [0, 1, 3], [7, 9, 8])]


def test_pasting_one_column_asks_for_a_start_and_a_step(user):
    QApplication.clipboard().setText("1\n3\n2\n")
    user.keys("Ctrl+V")
    says("“x step”")
    assert user.find("x step").hasFocus()
    user.type("x step", "0,1")
    user.type("First x", "5")
    user.push("Add to Document")
    wait_until(lambda: dialog() is None)
    np.testing.assert_array_equal(user.window.spline.x, [5, 5.1, 5.2])


def test_cells_stay_in_view_where_there_is_no_table(importing):
    user = importing("1;2\n3;4\n")
    user.choose("Separator", "Tab")
    says("Try another “Separator”")
    assert user.table("Cells") == [["1;2"], ["3;4"]]
    assert user.find("Curve preview").scene is None


def test_the_command_line_opens_the_dialog_and_keeps_its_options(tmp_path):
    (tmp_path / "t.csv").write_text("t,a,b\n1/2/24,1,10\n2/1/24,3,40\n3/1/24,2,50\n")
    child = subprocess.run(
        [sys.executable, "-c", STARTED, tmp_path / "t.csv", "--y", "b", "--method", "pchip"],
        cwd=ROOT,
        env=os.environ | {"QT_QPA_PLATFORM": "offscreen"},
        capture_output=True,
        text=True,
    )
    assert (child.returncode, child.stdout) == (0, "pchip [10.0, 40.0, 50.0]\n"), child.stderr


def test_replicates_are_offered_and_a_blank_comes_back_with_undo(importing):
    user = importing("c,OD1,OD2\n0,1,3\n1,10,12\n10,20,22\n100,30,32\n")
    says("look like repeats")
    user.push("Treat Them as Repeats")
    says("8 points")
    assert opened(user) == [("t", [0, 1, 10, 100], [2, 11, 21, 31])]
    user.menu("Logarithmic x")
    assert user.editor.curve.fit.data.x.tolist() == [1, 1, 10, 10, 100, 100]
    assert "2 points at x = 0 were set aside" in user.message
    user.push("Undo")
    assert (len(user.editor.curve.fit.data), user.editor.document.x_axis.is_log) == (8, False)
