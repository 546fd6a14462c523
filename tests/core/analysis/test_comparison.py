from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import BarycentricInterpolator, CubicSpline

from core.analysis.ranking import Comparison
from core.analysis.scene import Scene
from core.document.overlays import END_OVERLAYS, applicable_ends, why_not
from tests.documents import KITE, WORKED, document_of


def overlays_of(document, *keys):
    return Scene(replace(document, overlays=keys)).overlays


@pytest.mark.parametrize("key", ["not-a-knot", "clamped"])
def test_a_row_matches_scipy_on_a_fine_grid(key):
    (overlay,) = overlays_of(document_of(), key)
    peer, x = CubicSpline(*WORKED, bc_type=key), np.linspace(1, 6, 200_001)
    gap = np.abs(peer(x) - CubicSpline(*WORKED, bc_type="natural")(x))
    y, segment = np.array(WORKED[1]), np.minimum(x.astype(int) - 1, 4)
    beyond = np.abs(peer(x) - (y[segment] + y[segment + 1]) / 2) - np.abs(np.diff(y))[segment] / 2
    wanted = [
        5 * np.mean(peer(x, 2) ** 2),
        gap.max(),
        x[gap.argmax()],
        *peer([1, 6], 1),
        *peer([1, 6], 2),
        beyond.max(),
    ]
    assert overlay.figures() == pytest.approx(wanted, rel=1e-4, abs=1e-12)


def test_a_paths_difference_is_a_distance():
    (overlay,) = overlays_of(document_of(*KITE, kind="path", parameter="uniform"), "not-a-knot")
    one, other = (
        CubicSpline(range(5), np.transpose(KITE), bc_type=e) for e in ("natural", "not-a-knot")
    )
    t = np.linspace(0, 4, 100_001)
    assert overlay.figures().max_difference == pytest.approx(
        np.linalg.norm(one(t) - other(t), axis=1).max()
    )


def test_the_polynomial_shows_runges_oscillation():
    nodes = np.linspace(-1, 1, 11)
    values = 1 / (1 + 25 * nodes**2)
    (overlay,) = overlays_of(document_of(nodes, values), "polynomial")
    x = np.linspace(-1, 1, 4001)
    wanted = BarycentricInterpolator(nodes, values)(x)
    np.testing.assert_allclose(overlay.values(x), wanted, atol=1e-12)
    np.testing.assert_allclose(overlay.cached.shape(x), wanted, atol=2e-6)
    energy = (np.polynomial.Polynomial.fit(nodes, values, 10).deriv(2) ** 2).integ()
    row = overlay.figures()
    assert row.bending_energy == pytest.approx(energy(1) - energy(-1), rel=1e-9)
    assert row.overshoot == pytest.approx(wanted.max() - values[1], rel=1e-4)


def test_an_overlay_that_cannot_apply_says_why():
    curve = document_of().curve
    assert applicable_ends(curve) == ("natural", "not-a-knot", "parabolic", "clamped")
    assert "need the same y" in why_not(curve, "periodic")
    assert "periodic" in applicable_ends(document_of([0, 1, 2], [1, 5, 1]).curve)
    assert "40 nodes" in why_not(document_of(range(41), range(41)).curve, "polynomial")
    assert "no ends" in why_not(document_of(*KITE, kind="loop").curve, "natural")


def test_the_periodic_overlay_goes_when_a_drag_parts_the_ends():
    scene = Scene(replace(document_of([0, 1, 2, 3], [1, 5, 2, 1]), overlays=END_OVERLAYS))
    assert scene.overlays[-1].key == "periodic"
    scene.move(np.array([3]), np.array([3.0]), np.array([2.0]))
    assert "periodic" not in [overlay.key for overlay in scene.overlays]


def test_straight_lines_with_corners_are_not_the_least_bent():
    rows = Comparison(Scene(replace(document_of(), overlays=("linear", "parabolic")))).rows()
    assert [(row.title, row.least_bent) for row in rows] == [
        ("Parabolic", False),
        ("Linear", False),
        ("Active curve", True),
    ]
