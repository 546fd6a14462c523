from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.spatial import cKDTree

from core import BattenError
from core.analysis.scene import Scene
from core.document.editing.swapping import swap_axes
from core.document.invariants import check_document
from core.document.storage.loading import load_document
from core.splines.axes import Axis
from core.splines.interpolation.ends import clamped
from core.splines.interpolation.rules import CORNER, Pin
from core.splines.points import DataPoints
from gui.files.examples import example_path
from tests.documents import KITE, bounds_of, document_of, points

X, FALLING = [0, 1, 2, 4, 5], [9, 6, 4, 2, 1]
STEPS = range(6), [0, 0, 0.1, 5, 5, 5.1]
KEPT = {"limits": {"rising": 0.0}, "keep_limits": True}
ROUGH = np.random.default_rng(0).random(2500) ** 4
LOG = Axis(scale="log")
ONE_WAY = {
    "falling": document_of(X, FALLING),
    "level ends": document_of([0, 1], [0, 1], start=clamped(0), end=clamped(0)),
    "level middle": document_of([-1, 0, 1], [-1, 0, 1], start=clamped(3), end=clamped(3)),
    "dwells": document_of([30, 45, 60, 70, 80, 90], [20, 20, 40, 80, 100, 100], **KEPT),
    "pchip": document_of(*STEPS, method="pchip"),
    "linear": document_of(*STEPS, method="linear"),
    "corner": document_of(X, FALLING, pins={2: CORNER}, straight=frozenset({3})),
    "rough": document_of(range(200), ROUGH[:200].cumsum(), method="steffen"),
    "long": document_of(range(2500), ROUGH.cumsum(), method="pchip"),
    "Unix times": document_of(1.7e9 + 60 * np.array(X), FALLING),
    "log axes": replace(
        document_of([1, 10, 100, 1000], [900, 400, 30, 20], method="pchip"), x_axis=LOG, y_axis=LOG
    ),
}


def outline(document, count):
    """True points of the curve, close together along each segment."""
    shape = document.solve()
    x = np.interp(np.linspace(0, len(shape.x) - 1, count), np.arange(len(shape.x)), shape.x)
    found = document.true(x, shape(x))
    return np.column_stack([found.x, found.y])


@pytest.mark.parametrize("name", ONE_WAY)
def test_the_swapped_graph_follows_the_true_inverse_and_runs_one_way(name):
    swapped = swap_axes(ONE_WAY[name]).document
    check_document(swapped)
    true, found = outline(ONE_WAY[name], 60_000), outline(swapped, 3000)[:, ::-1]
    low, size = true.min(axis=0), np.ptp(true, axis=0)
    assert cKDTree((true - low) / size).query((found - low) / size)[0].max() < 1e-4
    np.testing.assert_allclose(np.sort(found[[0, -1]], axis=0), np.sort(true[[0, -1]], axis=0))
    (check,) = Scene(swapped).limit_checks()
    assert check.verdict().kept


def test_the_nodes_stay_and_the_summary_counts_those_that_were_added():
    swapped, summary = swap_axes(document_of(X, FALLING))
    nodes, at = swapped.curve.nodes, np.linspace(0, 5, 500)
    assert set(zip(FALLING, X, strict=True)) < set(zip(nodes.x, nodes.y, strict=True))
    assert f"{len(nodes)} nodes, {len(nodes) - 5} of them new" in summary and len(nodes) < 25
    undone = swapped.solve()(CubicSpline(X, FALLING, bc_type="natural")(at))
    np.testing.assert_allclose(undone, at, atol=5e-4)


def test_a_level_stretch_is_named_with_its_width():
    assert (
        "Near x = 5 it is almost vertical, and its y may be off by 1."
        in swap_axes(document_of(range(5), [0, 4.5, 5, 5, 9], method="linear")).summary
    )


def test_a_corner_keeps_the_reciprocals_of_its_slopes():
    swapped = swap_axes(document_of(X, FALLING, pins={2: Pin(sides=((-2.0,), (-1.25,)))})).document
    assert swapped.solve()([4 - 1e-9, 4], 1) == pytest.approx([-0.8, -0.5])


def test_a_path_is_mirrored_in_the_diagonal():
    before = document_of(*KITE, kind="path", start=clamped(1, 0), pins={2: Pin((0.0, 1.0))})
    t = np.linspace(0, before.solve().t[-1], 50)
    np.testing.assert_allclose(swap_axes(before).document.solve()(t), before.solve()(t)[:, ::-1])


def test_what_is_lost_is_named_and_points_that_were_left_out_stay_so():
    data = DataPoints([0, 2, 7], [9, 4, 0], sigma=[1, 1, 2])
    limits, through = {"falling": 0.0, "y_max": 9.0}, points([0], [9])
    before = document_of(X, FALLING, data=data, fit_range=(0, 5), limits=limits, through=through)
    swapped, summary = swap_axes(before)
    after = swapped.curve
    assert (bounds_of(after), after.fit.data.sigma) == ({"falling": 0}, None)
    assert (after.fit.data.x.tolist(), after.used.tolist()) == ([9, 4, 0], [True, True, False])
    assert (after.fit.through.x.tolist(), after.fit.through.y.tolist()) == ([9], [0])
    assert "its limits and the uncertainties of y" in summary


def test_a_traced_picture_follows():
    before = replace(load_document(example_path("pump-chart")), curves=document_of([], []).curves)
    check_document(after := swap_axes(before).document)
    old, new = (d.backdrop.corners(d.x_axis, d.y_axis) for d in (before, after))
    np.testing.assert_allclose(new, old.imag + 1j * old.real)


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (document_of([0, 1, 2], [0, 1, 0]), "at x = 1, y = 1,.*fit='auto' and limit='rising'"),
        (document_of(range(6), [0, 0, 0.1, 5, 5.1, 5.1]), "back at x = 0.57.*Give limit='rising'"),
        (document_of([0, 1, 2], [9, 1, 0.9]), "limit='falling'"),
        (document_of([0, 1, 2], [2, 2, 2]), "is level"),
        (
            document_of([0, 1], [1e13, 1e13 + 1], start=clamped(0), end=clamped(0)),
            "lost in the rounding",
        ),
    ],
)
def test_a_graph_with_no_inverse_is_refused(document, cause):
    with pytest.raises(BattenError, match=cause):
        swap_axes(document)
