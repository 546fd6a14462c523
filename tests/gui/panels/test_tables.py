"""The nodes, the coefficients, the measures and the working."""

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication
from scipy.interpolate import CubicSpline

from core.analysis.working.report import Equation, Matrix
from gui.widgets.report_view import ReportView
from gui.widgets.sheet import number_cells
from tests.documents import WORKED, nodes_of


def test_the_panels_follow_a_drag(user):
    assert user.reading("Curvature integral") == float(f"{1770 / 209:.4g}")
    user.press((3, 6.5))
    user.move((3.3, 5.2))
    x, y = user.window.spline.x, user.window.spline.y
    peer = CubicSpline(x, y, bc_type="natural")
    np.testing.assert_allclose(
        user.table("Nodes"), np.transpose([range(6), x, y, peer(x, 1), peer(x, 2)]), atol=1e-13
    )
    assert user.reading("Area under") == float(f"{peer.integrate(1, 6):.4g}")
    user.release((3.3, 5.2))


def test_a_node_is_typed_exactly_and_a_bad_entry_changes_nothing(user):
    user.click(user.cell_place("Nodes", 2, 2))
    assert user.editor.selection.tolist() == [2]
    user.keys(*"6,123456789012345", "Return")
    assert user.window.spline.y[2] == 6.123456789012345
    for text, message in (
        ("X", "is not a number"),
        ("4", "already a node at x = 4"),
        ("1E999", "too large"),
    ):
        user.click(user.cell_place("Nodes", 2, 1))
        user.keys("F2", *text, "Return")
        assert message in user.message
        assert nodes_of(user.editor.document)[0] == WORKED[0]


def test_the_table_and_the_canvas_share_one_selection(user):
    user.click((4, 5.5))
    user.find("Nodes").setFocus()
    user.keys("Shift+Down", "Ctrl+C")
    assert user.editor.selection.tolist() == [3, 4]
    rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert [row[:3] for row in rows] == [["i", "x", "y"], ["3", "4", "5.5"], ["4", "5", "5.5"]]


def test_coefficients_come_with_their_convention_and_the_selected_equation(user):
    user.keys("Ctrl+2")
    np.testing.assert_allclose(
        np.array(user.table("Coefficients"))[:, 2:],
        CubicSpline(*WORKED, bc_type="natural").c[::-1].T,
        atol=1e-14,
    )
    user.click((2, 6))
    assert "S = a + b u + c u² + d u³" in "\n".join(user.texts())
    assert "S(x) = 6 + 0.9712919 u" in "\n".join(user.texts())
    user.choose("Numbers", "Exact fractions")
    assert user.table("Coefficients", exact=False)[0][3] == "212/209"
    user.choose("Notation", "Falling powers of u")
    user.push("Copy")
    assert float(QApplication.clipboard().text().splitlines()[1].split("\t")[4]) == pytest.approx(
        212 / 209, rel=1e-15
    )


def test_a_corner_shows_its_jump(user):
    user.click((3, 6.5))
    user.keys("C")
    slope = user.table("Nodes")[2][3]
    sides = [
        CubicSpline(WORKED[0][p], WORKED[1][p], bc_type="natural")(3, 1)
        for p in (slice(3), slice(2, 6))
    ]
    assert [float(v) for v in slope.split("→")] == pytest.approx(np.array(sides))
    assert "leave out the corners" in "\n".join(user.texts())


def test_the_working_lights_the_selected_row_and_follows_a_drag(user):
    user.keys("Ctrl+M")
    view = user.window.findChild(ReportView)

    def system():
        equation = next(block for block in view.report if isinstance(block, Equation))
        return [part for part in equation.parts if isinstance(part, Matrix)]

    user.click((3, 6.5))
    matrix, _, right = system()
    assert (matrix.rows[1], matrix.marked, right.rows[1]) == (("1", "4", "1", "0"), 1, ("−9",))
    user.push("LaTeX")
    assert r"\frac{212}{209}" in QApplication.clipboard().text()
    user.press((3, 6.5))
    user.move((3, 6))
    assert float(system()[2].rows[1][0].replace("−", "-")) == pytest.approx(-3, abs=0.3)
    user.release((3, 6))


def test_a_negative_number_is_typed_straight_into_a_cell(user):
    user.click(user.cell_place("Nodes", 2, 2))
    user.keys(*"-2.5", "Return")
    assert user.window.spline.y[2] == -2.5


def test_the_copied_table_of_nodes_pastes_back(user):
    user.push("Copy")
    user.keys("Ctrl+N", "F6", "Ctrl+V")
    assert nodes_of(user.editor.document) == WORKED


@pytest.mark.parametrize("text", ["70.125", "0.00125", "-1234.567"])
def test_a_typed_value_is_shown_whole_beside_jumps(user, text):
    user.choose("Method", "PCHIP")
    user.click(user.cell_place("Nodes", 2, 2))
    user.keys(*text, "Return")
    assert user.table("Nodes", exact=False)[2][2] == float(text)


def test_a_mixed_selection_is_shown_as_mixed(user):
    user.click((2, 6))
    user.keys("P", "Shift+PgDown")
    assert user.find("Joint").currentIndex() == -1
    user.choose("Joint", "Pinned slope")
    assert (user.find("Joint").currentText(), user.find("Pinned slope").text()) == (
        "Pinned slope",
        "",
    )


def test_a_column_of_numbers_is_written_to_fit_its_cells():
    values = np.array([-0.0, -1.23456, 12345.6, -0.00123456, -1.23456e-9, np.inf])
    assert number_cells(values, 4) == ["0", "−1.235", "12346", "−0.00123", "−1.23e−9", "∞"]
    assert number_cells(values[:2], None) == ["0", "-1.23456"]
