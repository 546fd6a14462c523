"""Asking with pictures, the other columns, what is remembered, and formulas."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.user import LEFT, settle, wait_until


def log(seed):
    walks = np.cumsum(np.random.default_rng(seed).normal(size=(40, 4)), axis=0).round(2)
    return "t,p,q,r,s\n" + "".join(f"{i},{a},{b},{c},{d}\n" for i, (a, b, c, d) in enumerate(walks))


def dialog():
    return QApplication.activeModalWidget()


@pytest.fixture
def opening(user, tmp_path):
    def begin(text):
        (tmp_path / "t.csv").write_text(text)
        user.window.files.open_path(tmp_path / "t.csv")
        settle()
        return user

    return begin


def y_name(user):
    wait_until(lambda: dialog() is None)
    settle()
    return user.editor.document.y_axis.name


def test_enter_takes_the_best_and_an_arrow_the_next(opening):
    user = opening(log(0))
    wait_until(dialog)
    assert [plot.way.about for plot in dialog().plots] == [f"{y} against t" for y in "pqrs"]
    QTest.keyClick(dialog().focusWidget(), Qt.Key.Key_Return)
    assert y_name(user) == "p"
    user.push("Columns")
    wait_until(dialog)
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Return):
        QTest.keyClick(dialog().focusWidget(), key)
    assert y_name(user) == "q"


def test_one_click_takes_a_picture_and_the_next_file_of_that_layout_follows(opening):
    user = opening(log(0))
    wait_until(dialog)
    QTest.mouseClick(dialog().plots[2], LEFT)
    assert y_name(user) == "r"
    opening(log(1))
    assert (dialog(), y_name(user)) == (None, "r")
    assert "the choices that you last made" in user.message
    opening(log(0).replace("t,p", "t,o"))
    wait_until(dialog)
    user.push("Import Options")
    wait_until(lambda: dialog() and "Import" in dialog().windowTitle())
    dialog().reject()


def test_two_columns_ask_nothing_and_offer_no_others(opening):
    user = opening("a,b\n0,1\n1,3\n2,2\n")
    assert (dialog(), user.window.files.has_other_columns) == (None, False)


def test_a_pasted_table_asks_too_and_is_added_once(user):
    before = len(user.editor.document.curves)
    QApplication.clipboard().setText(text := log(0))
    user.menu("Paste")
    wait_until(dialog)
    QTest.mouseClick(dialog().plots[1], LEFT)
    y_name(user)
    assert user.editor.curve.nodes.y[0] == float(text.split("\n")[1].split(",")[2])
    user.menu("Undo")
    assert (len(user.editor.document.curves), user.editor.history.undo_label) == (before, None)


def test_a_formula_is_one_edit_and_a_mistake_stays_in_the_dialog(opening):
    user = opening("T,R (kohm)\n0,30\n25,10\n50,2.5\n")
    user.menu("Apply a Formula")
    user.type("Formula for y", "1/(y-10)")
    assert "no finite value at x = 25" in " ".join(user.texts())
    user.type("New y name", "Counts", enter=False)
    user.type("Formula for y", "4095*y/(y+10)")
    assert y_name(user) == "Counts"
    assert user.editor.curve.nodes.y.tolist() == pytest.approx([3071.25, 2047.5, 819])
    user.menu("Undo")
    assert user.editor.document.y_axis.label("") == "R (kohm)"


def test_unnamed_columns_are_counted_and_those_with_the_same_x_come_first(opening):
    rows = ((t, *(k * np.exp(-t / 9) + 0.01 * k**3 for k in (3, 2.9, 2.8))) for t in range(-9, 30))
    user = opening("".join("{},{:.4f},{:.4f},{:.4f}\n".format(*row) for row in rows))
    assert user.message.startswith("Read column 2 of 4 against column 1.")
    user.push("Columns")
    wait_until(dialog)
    ways = [plot.way.words[:2] for plot in dialog().plots]
    assert ways[:3] == [[f"column {y}", "column 1"] for y in (2, 3, 4)]
    assert "column 1" not in ways[-1]
    dialog().reject()


def test_one_run_of_several_is_opened_from_the_pictures(opening):
    rows = (f"{run},{x},{x * x + k},7\n" for k, run in enumerate("ABC") for x in range(6))
    user = opening("run,x,y,volts\n" + "".join(rows))
    assert user.message.startswith("The rows were split") and "use" not in user.message
    user.push("Columns")
    wait_until(dialog)
    user.push("Open One Curve")
    user.pick("B")
    y_name(user)
    assert [curve.nodes.y[0] for curve in user.editor.document.curves] == [1]


def test_a_lone_point_under_a_repeated_header_is_called_that(opening):
    user = opening("x,y\n0,1\n1,3\n2,2\nSecond\nx,y\n0,5\n")
    assert user.message == "Line 7: skipped, as one point alone makes no curve."
