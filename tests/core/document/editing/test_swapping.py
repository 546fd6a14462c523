from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core import BattenError
from core.analysis.scene import Scene
from core.document.editing.swapping import lost_in_swap, swap_axes
from core.document.invariants import check_document
from core.document.storage.loading import load_document
from core.splines.interpolation.ends import NATURAL, clamped, parse_end
from core.splines.interpolation.rules import Pin
from core.splines.points import DataPoints
from gui.files.examples import example_path
from tests.documents import KITE, bounds_of, document_of, nodes_of

X, FALLING = [0, 1, 2, 4, 5], [9, 6, 4, 2, 1]


def test_a_falling_graph_changes_ends_and_takes_the_reciprocal_slopes():
    swapped = swap_axes(document_of(X, FALLING, start=clamped(-4), end=clamped(-0.5)))
    peer = CubicSpline(FALLING[::-1], X[::-1], bc_type=((1, -2), (1, -0.25)))
    at = np.linspace(1, 9, 30)
    np.testing.assert_allclose(swapped.solve()(at), peer(at), atol=1e-13)


def test_a_swapped_graph_that_swings_back_breaks_a_limit():
    swapped = swap_axes(document_of([30, 45, 60, 70, 80, 90], [20, 22, 40, 80, 98, 100]))
    (check,) = Scene(swapped).limit_checks()
    assert check.title == "Rising" and not check.verdict().kept


def test_corners_and_straight_segments_stay_with_their_nodes():
    pins = {1: Pin(sides=((-4.0,), (-2.0,)))}
    before = document_of(X, FALLING, pins=pins, straight=frozenset({3}))
    after = swap_axes(before)
    assert after.curve.pins == {3: Pin(sides=((-0.5,), (-0.25,)))} and after.curve.straight == {0}
    again = swap_axes(after)
    assert (nodes_of(again), again.curve.pins) == (nodes_of(before), pins)


def test_a_path_is_mirrored_in_the_diagonal():
    before = document_of(*KITE, kind="path", start=clamped(1, 0), pins={2: Pin((0.0, 1.0))})
    t = np.linspace(0, before.solve().t[-1], 50)
    np.testing.assert_allclose(swap_axes(before).solve()(t), before.solve()(t)[:, ::-1])


def test_what_is_lost_is_named_and_points_that_were_left_out_stay_so():
    data = DataPoints([0, 2, 7], [9, 4, 0], sigma=[1, 1, 2])
    limits, start = {"falling": 0.0, "y_max": 9.0}, parse_end("second=2")
    before = document_of(X, FALLING, data=data, fit_range=(0, 5), limits=limits, start=start)
    after = swap_axes(before).curve
    assert (bounds_of(after), after.end, after.fit.data.sigma) == ({"falling": 0}, NATURAL, None)
    assert (after.fit.data.x.tolist(), after.used.tolist()) == ([9, 4, 0], [True, True, False])
    lost = ["limits on S and its derivatives", "the given S″", "the uncertainties"]
    assert lost_in_swap(before) == lost


def test_a_traced_picture_follows():
    before = replace(load_document(example_path("pump-chart")), curves=document_of([], []).curves)
    check_document(after := swap_axes(before))
    old, new = (d.backdrop.corners(d.x_axis, d.y_axis) for d in (before, after))
    np.testing.assert_allclose(new, old.imag + 1j * old.real)


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (document_of(), "turns back at node 2"),
        (document_of([0, 1, 2], [1, 2, 2]), "is level at node 1"),
        (document_of(X, FALLING, end=clamped(0)), "slope of 0"),
    ],
)
def test_a_graph_with_no_inverse_is_refused(document, cause):
    with pytest.raises(BattenError, match=cause):
        swap_axes(document)
