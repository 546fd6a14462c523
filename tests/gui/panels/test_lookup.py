"""The Look up tab, the marks, and swapping x and y."""

import csv
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QLabel
from scipy.interpolate import CubicSpline

from tests.documents import WORKED, document_of
from tests.gui.user import wait_until

PEER = CubicSpline(*WORKED, bc_type="natural", extrapolate=False)
TOP, BOTTOM = PEER.derivative().roots()


def paste(user, name, text):
    user.keys("Ctrl+4")
    user.find(name).setFocus()
    QApplication.clipboard().setText(text)
    user.keys("Ctrl+V")


def export(user, name, path):
    user.push(name)
    user.type("File", path)
    wait_until(lambda: QApplication.activeModalWidget() is None)
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def test_a_pasted_column_of_y_gives_a_table_to_copy_and_to_export(user, tmp_path):
    paste(user, "Look up y", "OD\n5.2\n6.9\n8\n")
    x = [PEER.solve(y).item() for y in (5.2, 6.9)]
    table = user.table("readings at y")
    assert [row[1] for row in table[:2]] == pytest.approx(x)
    assert table[2] == [8, "", "out of range"]
    user.push("Copy readings at y")
    assert QApplication.clipboard().text().splitlines()[1] == f"5.2\t{table[0][1]!r}\t"
    _, *rows = export(user, "Export readings at y", tmp_path / "back.csv")
    assert [float(row[1]) for row in rows[:2]] == pytest.approx(x)


def test_a_list_of_x_follows_a_drag_and_is_exported_as_samples(user, tmp_path):
    paste(user, "Look up x", "2\t3.5")
    user.press(user.node(1))
    user.move((2, 5.5))
    assert user.table("readings at x")[0][1] == pytest.approx(5.5, abs=0.02)
    user.release((2, 5.5))
    _, *rows = export(user, "Export readings at x", tmp_path / "at.csv")
    assert [list(map(float, row[:2])) for row in rows] == user.table("readings at x")
    user.type("Look up x", "2; three")
    assert any("“three” is not a number" in text for text in user.texts())


def test_features_are_listed_and_a_clicked_one_is_ringed(user, tmp_path):
    user.menu("List Minima and Maxima")
    top, bottom, _ = user.table("features")
    assert (top[:2], bottom[:2]) == (
        ["maximum", pytest.approx(TOP)],
        ["minimum", pytest.approx(BOTTOM)],
    )
    beside = user.at((BOTTOM, float(PEER(BOTTOM)))) + QPoint(0, 7)
    assert user.colours_near(beside, 1).min() > 150
    user.click(user.cell_place("features", 1, 1))
    assert user.colours_near(beside, 1).min() < 150
    assert export(user, "Export features", tmp_path / "features.csv")[3][0] == "minimum"


def test_hovering_on_a_mark_reads_its_exact_place(start):
    user = start(replace(document_of(), aids=frozenset({"marks"})))
    mark = user.at((BOTTOM, float(PEER(BOTTOM))))
    assert user.colours_near(mark + QPoint(30, 20), 6).min() > 150
    user.move(mark + QPoint(4, 2))
    assert user.window.findChild(QLabel, "readout").text().startswith(f"x {BOTTOM:.7g} ")
    assert user.colours_near(mark + QPoint(30, 20), 6).min() < 150  # the label


def test_a_maximum_and_a_minimum_point_opposite_ways(start):
    user = start(replace(document_of([0, 1, 3, 4], [0, 1, -1, 0]), aids=frozenset({"marks"})))
    turns = user.window.spline.extrema()
    for (x,), way in ((turns.maxima, 1), (turns.minima, -1)):
        ink = user.colours_near((x, user.window.spline(x)), 6).max(axis=1).reshape(13, 13) < 90
        widths = ink.sum(axis=1)[ink.any(axis=1)][::way]
        assert widths.argmax() > len(widths) / 2


@pytest.mark.parametrize(
    ("noise", "offer"), [(0, "Make It Rising, and Swap"), (0.05, "Fit It Rising, and Swap")]
)
def test_a_curve_that_turns_is_made_rising_and_swapped_in_one_step(start, noise, offer):
    x = np.linspace(0, 8, 80 if noise else 9)
    y = np.tanh(2 * (x - 4)) + np.random.default_rng(0).normal(0, noise, len(x))
    user = start(document_of(x, y))
    user.menu("Swap x and y")
    assert "turns back at x = " in user.message
    user.push(offer)
    assert "undoes the old curve to within 0.01%" in user.message
    assert user.window.spline(0.0) == pytest.approx(4, abs=0.05)
    user.keys("Ctrl+Z")
    assert user.editor.curve.nodes.y.tolist() == y.tolist() and not user.editor.curve.limits
