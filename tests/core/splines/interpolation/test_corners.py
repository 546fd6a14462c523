"""A corner with a slope on either side."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core.document.editing.edits import set_kind
from core.document.editing.node_edits import delete_nodes
from core.splines.interpolation.ends import PERIODIC, clamped
from core.splines.interpolation.rules import Pin, run_bounds
from tests.documents import KITE, WORKED, document_of

X, Y = WORKED
SIDED = {2: Pin(sides=((3.0,), (-2.0,)))}


def slopes_beside(spline, x):
    return [spline(np.nextafter(x, side), 1) for side in (-np.inf, np.inf)]


@pytest.mark.parametrize("after", [(), (-2.0,)])
def test_each_side_is_a_clamped_or_a_natural_end(after):
    spline = document_of(pins={2: Pin(sides=((3.0,), after))}).solve()
    left = CubicSpline(X[:3], Y[:3], bc_type=("natural", (1, 3)))
    right = CubicSpline(X[2:], Y[2:], bc_type=((1, -2) if after else "natural", "natural"))
    np.testing.assert_allclose(spline.rows, np.hstack([left.c, right.c])[::-1], atol=1e-13)


@pytest.mark.parametrize("method", ["spline", "pchip", "akima"])
def test_the_sides_hold_under_local_methods_and_across_a_loops_seam(method):
    assert slopes_beside(document_of(method=method, pins=SIDED).solve(), 3) == pytest.approx(
        [3, -2]
    )
    pins = {0: Pin(sides=((1.0, 2.0), (3.0, 4.0)))}
    path = document_of(*KITE, kind="loop", method=method, pins=pins).solve()
    beside = np.nextafter(path.t[-1], 0), 0
    assert [path.position(t, 1) for t in beside] == pytest.approx([1 + 2j, 3 + 4j])


def test_the_working_clamps_each_run_to_its_own_side():
    rules = document_of(X, [*Y[:-1], Y[0]], start=PERIODIC, end=PERIODIC, pins=SIDED).curve.rules
    assert run_bounds(5, rules) == [(2, 7, clamped(-2), clamped(3))]


def test_a_corner_that_becomes_an_end_keeps_its_inner_slope():
    curve = delete_nodes(document_of(pins=SIDED), np.arange(2)).document.curve
    assert (curve.start, curve.pins) == (clamped(-2), {})


def test_the_sides_change_places_when_a_path_from_right_to_left_becomes_a_graph():
    pins = {3: Pin(sides=((-1.0, 2.0), (-1.0, -3.0)))}
    graph = set_kind(document_of(X[::-1], Y[::-1], kind="path", pins=pins), "graph")
    assert slopes_beside(graph.solve(), 3) == pytest.approx([3, -2])
