"""Which ends should I use? The verdict, its evidence, and matching another program."""

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QFileDialog
from scipy.interpolate import CubicSpline, PchipInterpolator

from core.document.editing.fitting import fit_curve
from core.splines.fitting.goals import NodeCount
from core.splines.interpolation.ends import FMM, NOT_A_KNOT, PARABOLIC
from core.splines.points import DataPoints
from tests.documents import KITE, WORKED, document_of
from tests.oracle import uneven

AT = np.array([1.3, 1.8, 2.5, 3.7, 5.2, 5.9])


def as_text(x, y):
    return "".join(f"{a}\t{b:.7g}\n" for a, b in zip(x, y, strict=True))


def starred(user):
    return [row[0] for row in user.table("Comparison") if "★" in row[0]]


def test_a_sampled_sine_shows_which_ends_are_closest_and_one_click_takes_them(start):
    x = np.arange(1.0, 9)
    user = start(document_of(x, np.sin(x), function="sin(x)"))
    user.push("Compare")
    assert starred(user) == ["Parabolic ★"] and "because" in user.find("Verdict").text()
    assert any("Least bent: Natural." in text for text in user.texts())
    user.push("Use the closest")
    assert (user.editor.curve.start, user.editor.curve.end) == (PARABOLIC, PARABOLIC)
    user.push("Use f's slopes")
    assert starred(user) == ["Clamped slope ★"]
    user.choose("Measure against", "Each node, left out in turn")
    assert "left out" in user.find("Verdict").text()
    user.choose("Measure against", "The fit's data points")
    assert "not a fit" in user.message and user.find("Measure against").key == "nodes"


def test_a_tie_gives_its_rule_and_no_row_has_a_star_if_all_tie(start):
    user = start(document_of(np.arange(5.0), [1, 3, 2, 4, 1.2], function="9 + x"))
    user.push("Compare")
    assert starred(user) == [] and "within 5% of the least" in user.find("Verdict").text()


def test_the_table_the_verdict_and_the_plot_follow_a_drag(user):
    user.push("Compare")
    before = user.find("Verdict").text(), user.picture("difference")
    user.press((3, 6.5))
    user.move((3.3, 5.4))
    x, y = user.window.spline.x, user.window.spline.y
    misses = [CubicSpline(np.delete(x, i), np.delete(y, i))(x[i]) - y[i] for i in range(1, 5)]
    wanted = np.sqrt(np.mean(np.square(misses))), np.abs(misses).max()
    assert user.table("Comparison")[1][1:3] == pytest.approx(wanted)
    assert (
        user.find("Verdict").text() != before[0] and (user.picture("difference") != before[1]).any()
    )


def test_pasted_values_are_named_and_taken_though_no_row_had_them(user):
    user.keys("Ctrl+3")
    QApplication.clipboard().setText(as_text(AT, PchipInterpolator(*WORKED)(AT)))
    user.push("Paste")
    assert starred(user) == ["PCHIP ★"] and "SciPy" in user.find("Verdict").text()
    assert any(text.startswith("PCHIP: Never overshoots") for text in user.texts())
    user.push("Use the closest")
    assert user.editor.curve.method == "pchip"
    user.push("Remove the points")
    assert user.find("Measure against").key == "nodes"


def test_opened_values_give_their_end_slopes_back(user, tmp_path, monkeypatch):
    path = tmp_path / "theirs.txt"
    path.write_text(as_text(AT, CubicSpline(*WORKED, bc_type=((1, 0.5), (1, -1)))(AT)))
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    user.push("Compare")
    user.push("Open points")
    user.push("Use the closest")
    assert (str(user.editor.curve.start), str(user.editor.curve.end)) == ("slope=0.5", "slope=-1")


def test_values_that_were_pasted_as_a_curve_can_be_matched_instead(user):
    user.push("Compare")
    QApplication.clipboard().setText(as_text(AT, CubicSpline(*WORKED)(AT)))
    user.canvas.setFocus()
    user.keys("Ctrl+V")
    user.push("Match the new curve's points instead")
    assert (len(user.editor.document.curves), starred(user)) == (1, ["Not-a-knot ★"])


@pytest.mark.parametrize(("text", "cause"), [("", "no text"), ("20\t1\n30\t2", "end nodes")])
def test_points_that_will_not_do_change_nothing(user, text, cause):
    user.keys("Ctrl+3")
    QApplication.clipboard().setText(text)
    user.push("Paste")
    assert cause in user.message and not user.window.isWindowModified()


def test_a_program_can_be_chosen_by_name(start):
    user = start(document_of(method="akima"))
    user.choose("Method", "As in R (splinefun)")
    assert (user.find("Method").key, user.editor.curve.end) == ("spline", FMM)
    user.keys("Ctrl+3")
    user.push("What other programs use")
    user.click(user.cell_place("Programs", 1, 0))
    assert user.editor.curve.start == NOT_A_KNOT
    user = start(document_of(*KITE, kind="path"))
    user.choose("Method", "As in d3 (curveNatural)")
    assert user.window.spline.t.tolist() == [0, 1, 2, 3, 4]


@pytest.mark.parametrize("limits", [{}, {"rising": 0}])
def test_on_a_fit_a_row_brings_its_new_heights_along(start, limits):
    x = np.linspace(0, 3, 90)
    y = np.exp(x) + np.random.default_rng(0).normal(0, 0.1, 90)
    document = document_of(x, y, limits=limits, keep_limits=bool(limits))
    user = start(fit_curve(document, NodeCount(4)).document)
    user.push("Compare")
    promised = user.table("Comparison")[1][1]
    user.click(user.cell_place("Comparison", 1, 0))
    assert np.sqrt(np.mean((user.window.spline(x) - y) ** 2)) == pytest.approx(promised, rel=1e-3)
    assert user.editor.curve.start == user.editor.curve.fit.start == NOT_A_KNOT


def test_on_a_fit_the_rows_are_fitted_anew_in_the_middle_of_a_drag(start):
    x = np.linspace(0, 6, 90)
    y = np.sin(x) + np.random.default_rng(0).normal(0, 0.05, 90)
    user = start(document_of(range(7), np.sin(range(7)), data=DataPoints(x, y)))
    user.push("Compare")
    user.press(user.node(2))
    user.move((1.4, 0.2))
    knots = user.window.spline.x
    design = CubicSpline(knots, np.eye(7))(x)
    error = design @ np.linalg.lstsq(design, y, rcond=None)[0] - y
    rows = user.table("Comparison")
    assert knots[2] < 1.5 and rows[1][1] == pytest.approx(np.sqrt(np.mean(error**2)))
    assert rows[-1][0] == "Active curve" and rows[-1][1] > 3 * rows[0][1]


def test_a_long_curves_overlays_are_drawn_at_its_ends_and_follow_them(start):
    x, y = uneven(400, spread=0)
    user = start(document_of(x, y))
    user.push("Compare")
    user.window.plots.show_ranges((0.5, 6), (-4, 4))
    for height in (y[1], y[1] + 1.5):
        user.drag(user.node(1), (x[1], height))
        spline = user.window.spline
        near = x[0] + np.linspace(0.3, 0.5, 5)
        peer = CubicSpline(spline.x, spline.y)(near)
        seen = np.vstack([user.colours_near(place) for place in zip(near, peer, strict=True)])
        assert np.abs(seen - [0xE6, 0x9F, 0x00]).sum(axis=1).min() < 120
