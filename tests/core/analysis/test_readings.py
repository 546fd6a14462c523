"""Measures, look-ups, joints and residuals."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, PchipInterpolator

from core.analysis.lookups import crossings, true_area
from core.analysis.measures import enclosed_area, largest
from core.analysis.scene import Scene
from core.document.editing.edits import set_axis
from core.splines.axes import Axis
from core.splines.interpolation.rules import CORNER
from core.splines.shapes.joints import joints
from tests.documents import KITE, WORKED, document_of

PEER = CubicSpline(*WORKED, bc_type="natural")
SQUARE = [5, 8, 8, 5], [1, 1, 3, 3]


def on_log_axes(document):
    return set_axis(set_axis(document, "x", Axis(scale="log")), "y", Axis(scale="log"))


@pytest.mark.parametrize("kind", ["loop", "path"])
def test_a_rectangle_encloses_its_area_whether_or_not_it_is_closed(kind):
    assert enclosed_area(
        Scene(document_of(*SQUARE, kind=kind, method="linear")).active
    ) == pytest.approx(6)


def test_the_largest_derivatives_match_a_fine_grid():
    x = np.linspace(1, 6, 50_001)
    for k in (1, 2):
        assert largest(Scene(document_of()).active, k) == pytest.approx(np.abs(PEER(x, k)).max())


def test_look_ups_find_every_crossing():
    found = crossings(Scene(document_of()).active, "y", 6.2)
    np.testing.assert_allclose(found.t, PEER.solve(6.2, extrapolate=False))
    assert not found.more
    assert len(crossings(Scene(document_of(*KITE, kind="loop")).active, "x", 0.0).t) == 2
    assert crossings(Scene(document_of(range(500), [0, 1] * 250)).active, "y", 0.5).more


@pytest.mark.parametrize("span", [(1.5, 5.25), (5.25, 0), (2.1, 2.2), (2, 4)])
def test_the_area_between_two_x(span):
    document = document_of()
    assert true_area(Scene(document).active, document, *span) == pytest.approx(
        PEER.integrate(*span)
    )


def test_the_area_on_log_axes_is_of_true_values():
    document = on_log_axes(document_of([1, 10, 100], [1, 100, 10_000]))  # y = x²
    assert true_area(Scene(document).active, document, 2, 50) == pytest.approx((50**3 - 8) / 3)


def test_only_real_jumps_are_shown_as_jumps():
    slope, second = joints(document_of().solve(), range(6))
    assert not slope.jumps.any() and not second.jumps.any()
    np.testing.assert_allclose(slope.after, PEER(WORKED[0], 1))
    slope, second = joints(document_of(pins={2: CORNER}).solve(), range(1, 6))
    assert slope.jumps.tolist() == [False, True, False, False, False]
    _, second = joints(document_of(method="pchip").solve(), range(1, 2))
    sides = PchipInterpolator(*WORKED)([2 - 1e-9, 2], 2)
    assert (second.before[0], second.after[0], second.jumps[0]) == pytest.approx((*sides, True))


def test_a_paths_corner_turns_by_its_angle():
    angle, _ = joints(document_of(*SQUARE, kind="loop", method="linear").solve(), range(4))
    assert (angle.before.tolist(), angle.after.tolist()) == ([-90, 0, 90, 180], [0, 90, 180, -90])
