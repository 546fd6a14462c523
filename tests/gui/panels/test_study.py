"""Comparing end conditions, and holding a curve against f."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core.document.storage.loading import parse_document
from core.document.storage.saving import document_chunks
from core.splines.interpolation.ends import NOT_A_KNOT, clamped
from tests.documents import KITE, document_of, nodes_of
from tests.gui.user import wait_until


def test_three_actions_give_a_dragged_exported_comparison(user, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    user.push("Compare")
    user.push("Why natural bends least")
    user.push("Differences and end slopes")
    user.press((2, 6))
    user.move((2, 5.2))
    spline, x = user.window.spline, np.linspace(1, 6, 100_001)
    gap = np.abs(CubicSpline(spline.x, spline.y)(x) - spline(x))
    rows = user.table("Differences")
    assert [row[0] for row in rows] == ["Natural", "Not-a-knot", "Parabolic", "Clamped slope"]
    assert rows[1][1:3] == pytest.approx([gap.max(), x[gap.argmax()]], rel=1e-4)
    for _, whole, own, difference in user.table("Minimum-curvature identity"):
        assert whole == pytest.approx(own + difference)
    user.release((2, 5.2))
    user.push("Export")
    user.push("Export")
    wait_until((tmp_path / "untitled.svg").exists)
    figure = (tmp_path / "untitled.svg").read_text()
    assert "Not-a-knot" in figure and "misses a node that is left out" in figure


def test_a_click_on_a_row_makes_it_the_active_choice(user):
    user.keys("Ctrl+K")
    user.click(user.cell_place("Comparison", 1, 0))
    assert (user.editor.curve.start, user.editor.curve.end) == (NOT_A_KNOT, NOT_A_KNOT)
    user.choose("Measure against", "The active curve")
    assert user.table("Comparison")[1][:2] == ["Not-a-knot", 0]


def test_periodic_says_why_it_cannot_apply_and_offers_to_match_the_ends(user):
    user.keys("Ctrl+K")
    user.push("Curves to compare")
    assert not user.find("Periodic").isEnabled()
    assert "Periodic ends need the same y" in user.find("Periodic").toolTip()
    user.push("Level the Ends, for Periodic")
    user.push("Parabolic")
    user.push("One polynomial")
    assert [row[0].rstrip(" ★≈") for row in user.table("Comparison")][1:] == [
        "Not-a-knot",
        "Clamped slope",
        "Periodic",
        "One polynomial",
    ]


def test_a_typed_function_gives_errors_bounds_and_orders(user):
    user.keys("Ctrl+5")
    user.type("From", "0", enter=False)
    user.type("Function", "exp(x)")
    assert [row[3] for row in user.table("Errors")] == ["–"] * 4
    user.push("Use f's end slopes")
    x = np.linspace(0, 1, 20_001)
    peer = CubicSpline(x[::2000], np.exp(x[::2000]), bc_type=((1, 1), (1, np.e)))
    _, largest, _, bound = user.table("Errors")[0]
    assert (largest, bound) == pytest.approx(
        (np.abs(peer(x) - np.exp(x)).max(), 5 / 384 * 1e-4 * np.e), rel=1e-3
    )
    assert user.reading("Largest error against f") == pytest.approx(largest, rel=5e-3)
    user.push("With closer nodes")
    plot = user.find("Convergence").viewport()
    assert plot.visibleRegion().boundingRect() == plot.rect()
    orders = {series.key: round(series.order) for series in user.find("Convergence").series}
    assert orders == {"natural": 2, "parabolic": 3, "not-a-knot": 4, "clamped": 4}
    user.type("Function", "__import__('os')")
    assert (bool(user.message), user.editor.curve.graph.function) == (True, "exp(x)")


def test_undoing_a_function_brings_the_old_nodes_back_into_view(start):
    user = start(document_of([100, 200, 300], [7, 9, 8]))
    view = user.view()
    user.keys("Ctrl+5")
    user.type("Function", "sin(x)")
    assert "replaced" in user.message
    user.keys("F6", "Ctrl+Z")
    assert user.view() == view
    user.push("Only draw f")
    assert (user.editor.curve.graph.function, len(user.window.spline.x)) == ("sin(x)", 3)


def test_comparing_and_then_not_leaves_nothing_to_save(user):
    user.keys("Ctrl+K", "Ctrl+K")
    assert not user.window.isWindowModified()


def test_the_identity_is_not_claimed_for_an_overlay_with_corners(user):
    user.keys("Ctrl+K")
    user.push("Why natural bends least")
    user.push("Curves to compare")
    user.push("Linear")
    user.push("Akima")
    names = [row[0] for row in user.table("Minimum-curvature identity")]
    assert names == ["Not-a-knot", "Parabolic", "Clamped slope", "Akima"]


def test_typed_slopes_survive_a_change_of_the_active_row(start):
    user = start(document_of(start=clamped(1), end=clamped(-2)))
    user.push("Compare")
    user.push("Differences and end slopes")
    for row in (0, 1, 3):
        user.click(user.cell_place("Comparison", row, 0))
        assert user.table("End derivatives")[3][1:3] == pytest.approx([1, -2])
    assert user.window.spline([1, 6], 1) == pytest.approx([1, -2])


@pytest.mark.parametrize("comparing", [True, False])
def test_a_loop_opened_after_a_comparison_keeps_its_nodes_and_can_be_saved(start, comparing):
    user = start(document_of(*KITE, kind="loop"))
    user.push("Compare")
    user.click(user.cell_place("Comparison", 0, 0))
    if not comparing:
        user.push("Compare")
    user.choose("Kind", "Open path")
    reopened = parse_document(b"".join(document_chunks(user.editor.document)), "")
    assert (nodes_of(reopened), user.window.spline.closed) == (KITE, False)
