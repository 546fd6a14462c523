"""A change of kind, size or unit keeps a curve's shape."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import KDTree

from core.analysis.known.formula import parse_formula
from core.document.editing import outlines
from core.document.editing.conversion import conversion, convert_units
from core.document.editing.edits import set_kind
from core.document.editing.fitting import fit_curve
from core.document.editing.transform import (
    Transform,
    extent,
    natural_anchor,
    scale_to_size,
    transform_nodes,
)
from core.document.invariants import check_document
from core.splines.axes import Axis
from core.splines.fitting.band import COLUMNS
from core.splines.fitting.goals import Automatic
from core.splines.interpolation.ends import NOT_A_KNOT, PERIODIC, clamped
from core.splines.limits.limit import Limit
from core.splines.points import DataPoints
from tests.documents import KITE, WORKED, document_of

CAM = document_of(
    [0, 90, 180, 240, 360],
    [0, 0, 20, 20, 0],
    start=PERIODIC,
    end=PERIODIC,
    straight=frozenset({0, 2}),
    limits=(
        Limit("slope_max", 0.3),
        Limit("slope_min", -0.22, (240, 360)),
        Limit("rising", 0, (0, 180)),
    ),
    keep_limits=True,
)
EVERY = np.arange(5)


def dense(document, count=40_000):
    shape = document.solve()
    return shape.position(np.linspace(*shape.knots[[0, -1]], count))[:, None].view(float)


def apart(one, other):
    """How far the first curve strays from the second."""
    return KDTree(dense(other)).query(dense(one, 500))[0].max()


@pytest.mark.parametrize("method", ["spline", "akima"])
@pytest.mark.parametrize("gap", [0, 1e-6, 0.1])
@pytest.mark.parametrize("ends", [(clamped(-1, 0.1), clamped(1, 0.2)), (NOT_A_KNOT, NOT_A_KNOT)])
def test_a_wing_keeps_its_shape_and_its_tail_when_it_is_closed_and_opened(ends, gap, method):
    x, y = [9, 6, 3, 0, 3, 6, 9], [gap, 0.8, 1, 0, -0.6, -0.4, 0]
    wing = document_of(x, y, kind="path", start=ends[0], end=ends[1], method=method)
    loop = set_kind(wing, "loop")
    assert loop.curve.pins[0].is_corner and len(loop.curve.nodes) == (7 if gap == 0.1 else 6)
    assert apart(wing, loop) < 5e-4 and apart(loop, wing) < 5e-4 + gap / 2
    again = set_kind(loop, "path")
    assert max(apart(wing, again), apart(again, wing)) < 5e-4


def test_a_loop_that_is_opened_keeps_the_rest_of_its_shape_and_closes_as_it_was():
    loop = document_of(*KITE, kind="loop")
    path = set_kind(loop, "path")
    assert len(path.curve.nodes) == 5 and apart(path, loop) < 5e-4
    assert set_kind(path, "loop").curve.pins == {}


@pytest.mark.parametrize(
    ("before", "kind"),
    [
        (document_of(), "path"),
        (CAM, "path"),
        (document_of(WORKED[0][::-1], WORKED[1], kind="path"), "graph"),
    ],
)
def test_nodes_are_added_to_keep_a_shape_that_the_other_kind_lacks(before, kind):
    points = outlines.outline(before.solve(), before.ordinary().knots)
    changed, size = set_kind(before, kind), np.ptp(dense(before), axis=0).max()
    assert outlines.distance_moved(points, changed, changed.solve()) > outlines.UNSEEN
    kept = outlines.with_outline(changed, points)
    assert apart(before, kept) < outlines.UNSEEN * size and len(kept.curve.nodes) < 40


@pytest.mark.parametrize("scale", [1 + 2j, 0.5 - 3j, -2 + 1j])
def test_limits_that_are_scaled_along_give_the_same_curve_scaled(scale):
    scaled = transform_nodes(CAM, EVERY, Transform(scale, shift=7 + 1j), with_limits=True).document
    x = np.linspace(0, 360, 99)
    expected = scale.imag * CAM.solve()(x) + 1
    assert scaled.solve()(scale.real * x + 7) == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("with_limits", [True, False])
def test_a_height_is_that_of_the_design_whether_or_not_its_limits_can_follow(with_limits):
    assert scale_to_size(CAM, EVERY, None, 40, False, with_limits).imag == pytest.approx(
        2, abs=0.05
    )


@pytest.mark.parametrize(
    ("x", "y", "anchor"),
    [
        ([1, 0.5, 2e-4, 1], [0.1, 0.2, 0.05, -0.1], 2e-4),
        ([30, 50, 70, 90], [0, -0.1, 20, 20], 30),
        ([-9, -5, -3, -0.01], [20, 30, 40, 50], -0.01 + 20j),
    ],
)
def test_sizing_is_about_0_where_a_curve_has_or_crosses_it_and_else_an_edge(x, y, anchor):
    path = document_of(x, y, kind="path", method="linear")
    assert natural_anchor(path, EVERY[:4], extent(path, EVERY[:4])) == pytest.approx(anchor)


def test_a_change_of_unit_takes_the_data_the_limits_the_band_and_the_formula_along():
    x = np.linspace(10, 50, 40)
    y = x**2 + np.random.default_rng(0).normal(0, 5, 40)
    settings = {"data": DataPoints(x, y, 5 + 0 * x), "function": "x^2", "keep_limits": True}
    document = document_of(x, y, limits=(Limit("y_max", 380, (10, 20)),), **settings)
    document = replace(document, x_axis=Axis(unit="°C"), y_axis=Axis(unit="mm"), span=(10, 20))
    before = fit_curve(document, Automatic()).document
    after, fahrenheit = convert_units(before, "°F", "cm"), 1.8 * x + 32
    check_document(after)
    assert after.solve()(fahrenheit) == pytest.approx(before.solve()(x) / 10)
    (limit,), fit = after.curve.limits, after.curve.fit
    assert (limit.bound, *limit.stretch, *after.span) == pytest.approx((38, 50, 68, 50, 68))
    assert np.r_[fit.data.x, fit.data.sigma] == pytest.approx(np.r_[fahrenheit, 0.5 + 0 * x])
    for name in COLUMNS[1:]:  # all are in the unit of y, or of a slope
        factor = 0.1 / 1.8 if "slope" in name else 0.1
        expected = factor * getattr(before.curve.fit.band, name)
        assert getattr(fit.band, name) == pytest.approx(expected)
    formula = parse_formula(after.curve.graph.function)
    assert formula.derivatives(fahrenheit, 0)[0] == pytest.approx(x**2 / 10)


def test_only_units_of_one_quantity_convert():
    assert conversion(Axis(unit="kΩ", scale="log"), "Ω") == (1000, 0)
    assert (
        conversion(Axis(unit="mm"), "ms") is conversion(Axis(unit="°C", scale="log"), "K") is None
    )
