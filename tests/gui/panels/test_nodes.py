"""The Nodes table as a spreadsheet, and numbers in fields."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from core.splines.axes import Axis
from tests.documents import WORKED, bounds_of, document_of, nodes_of


def enter(user, *entries, key="Return"):
    for entry in entries:
        user.keys(*str(entry), key)


def paste(user, row, column, text):
    QApplication.clipboard().setText(text)
    user.click(user.cell_place("Nodes", row, column))
    user.keys("Ctrl+V")


def test_nodes_are_typed_down_one_column_and_then_the_other(user):
    user.keys("Ctrl+N", "Ctrl+1")
    enter(user, 30, 50, 90)
    user.keys("Up", "Up", "Up", "Right")
    enter(user, 20, "90/2", 100, 7)
    assert nodes_of(user.editor.document) == ([30, 50, 90, 130], [20, 45, 100, 7])


@pytest.mark.parametrize(
    ("kind", "nodes"),
    [("Graph y(x)", ([0, 2, 3], [1, 4, 9])), ("Closed loop", ([3, 0, 2], [9, 1, 4]))],
)
def test_nodes_are_typed_row_by_row_in_any_order(user, kind, nodes):
    user.keys("Ctrl+N")
    user.choose("Kind", kind)
    user.keys("Ctrl+1")
    for x, y in ((3, 9), (0, 1), (2, 4)):
        enter(user, x, key="Tab")
        enter(user, y)
    assert nodes_of(user.editor.document) == nodes


def test_a_loops_x_has_no_more_digits_than_its_y(start):
    z = np.exp(1j * np.linspace(0.7, 0.7 + 2 * np.pi, 5000, endpoint=False))
    sheet = start(document_of(z.real, z.imag, kind="loop")).find("Nodes").sheet
    _, x, y, *_ = sheet.shown(range(1))[0]
    assert (x[:5], y[:5], len(x)) == ("0.764", "0.644", len(y))


def test_typing_over_x_goes_on_to_the_next_node_though_the_rows_are_sorted(user):
    user.click(user.cell_place("Nodes", 0, 1))
    enter(user, 10, 20, 30, 40, 50, 60)
    assert nodes_of(user.editor.document) == ([10, 20, 30, 40, 50, 60], WORKED[1])


def test_a_paste_goes_over_the_cells_in_one_step_and_keeps_the_settings(start):
    user = start(document_of(method="pchip", limits={"y_max": 99.0}))
    paste(user, 1, 2, "10\n20\n")
    assert nodes_of(user.editor.document) == (WORKED[0], [5, 10, 20, 5.5, 5.5, 7])
    user.keys("Ctrl+Z")
    paste(user, 5, 1, "7\t1\n8\t2\n")
    assert nodes_of(user.editor.document) == ([1, 2, 3, 4, 5, 7, 8], [*WORKED[1][:5], 1, 2])
    (curve,) = user.editor.document.curves
    assert (curve.method, bounds_of(curve)) == ("pchip", {"y_max": 99})


def test_a_shorter_paste_offers_to_remove_the_rest(user):
    paste(user, 0, 1, "0\t1\n3\t2\n6\t4\n")
    assert nodes_of(user.editor.document) == ([0, 3, 4, 5, 6], [1, 2, 5.5, 5.5, 4])
    user.push("Remove the Rest")
    assert nodes_of(user.editor.document) == ([0, 3, 6], [1, 2, 4])


def test_the_rest_is_never_removed_from_another_curve(start):
    user = start(document_of(limits={"y_max": 8}))
    user.push("Duplicate")
    paste(user, 0, 1, "0\t1\n3\t9\n6\t4\n")
    assert "Keep the Limits" in str(user.window.messages.message.offers)
    user.find("Remove the Rest")
    user.find("Curves").setFocus()
    user.keys("Down")
    assert not user.message and nodes_of(user.editor.document) == WORKED


def test_an_empty_table_takes_the_names_and_units_of_what_is_pasted(user):
    user.keys("Ctrl+N")
    paste(user, 0, 1, "T (°C)\tDuty (%)\n30\t20\n90\t100\n")
    assert nodes_of(user.editor.document) == ([30, 90], [20, 100])
    assert user.editor.document.x_axis == Axis("T", "°C")


def test_a_bad_paste_changes_nothing(user):
    paste(user, 0, 2, "1\nn/a\n")
    assert ("line 2" in user.message, nodes_of(user.editor.document)) == (True, WORKED)


def test_rows_are_inserted_and_all_can_be_deleted(user):
    user.choose("Method", "Linear")
    user.right_click(user.cell_place("Nodes", 0, 1), "Insert Row Above")
    user.right_click(user.cell_place("Nodes", 1, 1), "Insert Row Below")
    x, y = nodes_of(user.editor.document)
    assert (x[:4], y[:4]) == ([0, 1, 1.5, 2], [5, 5, 5.5, 6])
    user.keys("Ctrl+A", "Del")
    assert (user.table("Nodes"), user.window.spline) == ([], None)
    enter(user, 4)
    assert (user.table("Nodes")[0][1], user.editor.curve.method) == (4, "linear")


def test_a_first_node_on_a_log_axis_has_a_place_there(start):
    user = start(replace(document_of([], []), y_axis=Axis(scale="log")))
    user.keys("Ctrl+1")
    enter(user, 5)
    assert nodes_of(user.editor.document) == ([5], [1])


def test_a_field_shows_few_digits_and_keeps_what_is_not_edited_exact(start):
    user = start(document_of(kind="path"))
    user.choose("Start", "Clamped slope")
    user.type("Start value", "20/6; 1")
    assert user.find("Start value").text() == "3.333333; 1"
    user.keys("End", "5", "Return")
    assert user.editor.curve.start.values == (20 / 6, 15)
    user.type("Start value", "3.333333; 1")
    assert user.editor.curve.start.values == (3.333333, 1)
