"""Cams, held against the envelope of their rollers."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import KDTree

from core import BattenError
from core.document.editing.cams import design_cam
from core.document.storage.loading import load_document
from core.splines.axes import Axis
from core.splines.interpolation.ends import PERIODIC
from core.splines.interpolation.rules import CORNER
from main import main
from tests.documents import KITE, document_of
from tests.shared import ROOT

EXAMPLE = ROOT / "resources" / "examples" / "cam.batten"
TURN = {"start": PERIODIC, "end": PERIODIC}


def gaps(lift, profile, base, roller, way=1):
    """How far the follower is from touching the profile, at each of many angles."""
    loop, degrees = profile.solve(), np.linspace(0, 360, 1441)
    centres = (base + roller + lift.solve()(degrees)) * np.exp(way * 1j * np.radians(degrees))
    points = loop(np.linspace(0, loop.t[-1], 400_000))
    return KDTree(points).query(centres[:, None].view(float))[0] - roller


@pytest.mark.parametrize(
    ("roller", "turns", "way"), [(10, "clockwise", 1), (0, "anticlockwise", -1)]
)
def test_the_follower_touches_the_profile_all_the_way_round(tmp_path, roller, turns, way):
    flags = ["--cam-base", "40", "--cam-roller", str(roller), "--cam-turns", turns]
    assert main(["export", str(EXAMPLE), *flags, "-o", str(tmp_path / "cam.batten")]) == 0
    profile = load_document(tmp_path / "cam.batten")
    assert (profile.curve.kind, profile.x_axis.unit, profile.y_axis.unit) == ("loop", "mm", "mm")
    assert np.abs(gaps(load_document(EXAMPLE), profile, 40, roller, way)).max() < 0.002
    assert len(profile.curve.nodes) < 150


@pytest.mark.parametrize("roller", [0, 5])
def test_a_hollow_corner_of_the_lift_is_followed(roller):
    lift = document_of([-90, 0, 100, 270], [10, 0, 9, 10], pins={1: CORNER}, **TURN)
    design = design_cam(lift, 30, roller)
    assert np.abs(gaps(lift, design.profile(), 30, roller)).max() < 0.002
    assert (design.cam.figures().hollow, design.cam.peak(2)) == (roller, np.inf)


def test_the_figures_of_a_harmonic_lift_are_the_textbooks():
    x = np.linspace(0, 360, 181)
    lift = replace(document_of(x, 5 - 5 * np.cos(np.radians(x)), **TURN), y_axis=Axis(unit="mm"))
    design, turning = design_cam(lift, 40, 10), 300 * np.pi / 30
    assert design.motion(300) == {
        "Peak speed": f"{0.005 * turning:.4g} m/s",
        "Peak acceleration": f"{0.005 * turning**2:.4g} m/s²",
    }
    figures = design.cam.figures()  # the pitch curve is a limaçon, 55 − 5 cos θ
    assert figures.pressure_angle == pytest.approx(np.arcsin(5 / 55), rel=1e-6)
    assert figures.radius == pytest.approx(np.sqrt(55**2 - 5**2) - 10, rel=1e-3)


def test_an_undercut_is_refused_with_a_base_circle_that_cures_it():
    lift = document_of([0, 150, 180, 210, 360], [0, 0, 15, 0, 0], straight={0, 3}, **TURN)
    with pytest.raises(BattenError, match="undercut at 180°") as caught:
        design_cam(lift, 20, 15)
    base = float(caught.value.notice.options[0].value)
    assert np.abs(gaps(lift, design_cam(lift, base, 15).profile(), base, 15)).max() < 0.002
    with pytest.raises(BattenError, match="undercut"):
        design_cam(lift, 0.8 * base, 15)


@pytest.mark.parametrize(
    ("lift", "base", "words"),
    [
        (document_of(*KITE, kind="loop"), 40, "this is a loop"),
        (document_of([0, 90, 180], [0, 5, 0], **TURN), 40, "it spans 180"),
        (document_of([0, 90, 360], [0, 5, 0]), 40, "periodic ends"),
        (document_of([0, 180, 360], [0, 5, 0], **TURN), 0, "above 0"),
        (document_of([0, 180, 360], [0, -50, 0], **TURN), 40, "past the cam's centre"),
        (document_of([0, 180, 360], [0, 5, 0], pins={1: CORNER}, **TURN), 40, "corner"),
    ],
)
def test_what_is_no_cam_is_refused(lift, base, words):
    with pytest.raises(BattenError, match=words):
        design_cam(lift, base, 5)
