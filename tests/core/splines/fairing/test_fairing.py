"""Easing and fairing. Curvature and distance are measured on SciPy's spline through the nodes."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.optimize import minimize
from scipy.spatial import KDTree

from core import BattenError
from core.document.editing.edits import set_limit
from core.document.editing.fairing import ease_path, fair_path
from core.document.storage.loading import load_document
from core.progress import Cancelled
from core.splines.interpolation.rules import CORNER
from core.splines.limits.limit import Limit
from main import main
from tests.documents import KITE, document_of, limits_of
from tests.shared import ROOT


def nodes(document):
    return document.curve.nodes.x + 1j * document.curve.nodes.y


def sampled(z, closed, each=400):
    """Points, and the curvature at them."""
    z = np.append(z, z[0]) if closed else z
    t = np.append(0, np.cumsum(np.abs(np.diff(z))))
    peer = CubicSpline(t, z, bc_type="periodic" if closed else "natural")
    t = np.interp(np.linspace(0, len(t) - 1, each * (len(t) - 1) + 1), range(len(t)), t)
    return peer(t), (peer(t, 1).conj() * peer(t, 2)).imag / np.abs(peer(t, 1)) ** 3


def least_radius(z, closed):
    return 1 / np.abs(sampled(z, closed)[1]).max()


def ring(count, noise):
    radii = 10 + np.random.default_rng(count).normal(0, noise, count)
    z = radii * np.exp(2j * np.pi * np.arange(count) / count)
    return document_of(z.real, z.imag, kind="loop")


def test_a_command_eases_the_track_to_a_radius_of_70_and_moves_no_node_more_than_10(tmp_path):
    given, result = ROOT / "resources" / "examples" / "track.batten", tmp_path / "eased.batten"
    assert main(["export", str(given), "--limit", "radius=70", "-o", str(result)]) == 0
    track, eased = load_document(given), nodes(load_document(result))
    assert 70 <= least_radius(eased, closed=True) < 70.5
    assert np.abs(eased - nodes(track)).max() < 10


def test_easing_moves_the_nodes_as_little_as_slsqp_does():
    kite = document_of(*KITE, kind="loop", limits={"radius": 2.6})
    z = nodes(kite)
    room = {"type": "ineq", "fun": lambda d: 1 / 2.6 - sampled(z + d.view(complex), True, 30)[1]}
    peer = minimize(lambda d: d @ d, np.zeros(10), method="SLSQP", constraints=room)
    moved = np.linalg.norm(nodes(ease_path(kite)) - z)
    assert peer.fun > 0.01
    assert moved == pytest.approx(np.sqrt(peer.fun), rel=0.02)


@pytest.mark.parametrize("seed", range(3))
def test_a_scribble_with_near_cusps_is_eased(seed):
    x, y = 5 * np.random.default_rng(seed).normal(size=(2, 7)).cumsum(axis=1)
    eased = ease_path(document_of(x, y, kind="path", limits={"radius": 3}))
    assert least_radius(x + 1j * y, False) < 1 < 3 <= least_radius(nodes(eased), False)


def test_corners_stay_sharp_and_the_radius_is_judged_between_them():
    x, y, pins = [0, 4, 5, 6, 10, 5], [0, 1, 3, 1, 0, -4], {0: CORNER, 4: CORNER}
    eased = ease_path(document_of(x, y, kind="loop", pins=pins, limits={"radius": 2}))
    z = nodes(eased)
    assert eased.curve.pins == pins
    assert min(least_radius(z[:5], False), least_radius(z[[4, 5, 0]], False)) >= 2
    assert abs(np.angle((z[1] - z[0]) / (z[0] - z[5]))) > 1.5


def test_a_straight_segment_stays_straight():
    x, y = [0, 10, 12, 10, 0, -2], [0, 0, 2, 4, 4, 2]
    oval = document_of(x, y, kind="loop", straight=frozenset({0}), limits={"radius": 2})
    eased = ease_path(oval)
    path, chord = eased.solve(), abs(nodes(eased)[1] - nodes(eased)[0])
    curvature = path.curvature(t := np.linspace(0, path.t[-1], 4000))
    assert np.abs(curvature[t < chord]).max() < 1e-9
    assert 0.45 < np.abs(curvature).max() <= 0.5


def test_far_nodes_of_a_long_loop_stay_and_a_kept_radius_changes_nothing():
    smooth = set_limit(ring(100, 0), 0, Limit("radius", 8))
    assert ease_path(smooth) == smooth
    x = smooth.curve.nodes.x + 0.05 * (np.arange(100) == 0)
    dented = document_of(x, smooth.curve.nodes.y, kind="loop", limits={"radius": 8})
    eased = nodes(ease_path(dented))
    assert least_radius(nodes(dented), True) < 8 <= least_radius(eased, True)
    assert np.abs(eased - nodes(dented))[30:70].max() < 1e-6


def test_fairing_makes_a_noisy_ring_round_within_the_distance_and_does_not_shrink_it():
    noisy = ring(40, 0.03)
    before, rough = sampled(nodes(noisy), True)
    after, curvature = sampled(nodes(fair_path(noisy, 0.1).document), True)
    assert np.ptp(rough) > 0.1 > 0.005 > np.ptp(curvature)
    assert KDTree(before[:, None].view(float)).query(after[:, None].view(float))[0].max() <= 0.1
    assert np.abs(after).mean() == pytest.approx(np.abs(before).mean(), rel=1e-4)


def test_fairing_stops_at_the_distance_and_leaves_ends_and_corners():
    x, y = np.arange(9.0), np.array([0, 1, 1.2, 2.4, 2, 0.9, 1.3, 0.2, 0])
    moves = np.abs(
        nodes(fair_path(document_of(x, y, kind="path", pins={4: CORNER}), 0.1).document)
        - x
        - 1j * y
    )
    assert moves[[0, 4, 8]].tolist() == [0, 0, 0]
    assert 0.09 < moves.max() <= 0.1


def test_a_straight_path_is_fair_already():
    line = document_of([0, 1, 3], [0, 2, 6], kind="path")
    assert (
        fair_path(line, 1).document is line and "Nothing was changed" in fair_path(line, 1).summary
    )


def waves(z):
    """The inflections of an open path, and the extremes of its curvature."""
    curvature = sampled(z, False)[1][1:-1]
    return [np.count_nonzero(np.diff(np.sign(each))) for each in (curvature, np.diff(curvature))]


@pytest.mark.parametrize(("count", "noise"), [(11, 0), (13, 5e-4), (21, 5e-4)])
def test_fairing_adds_no_wave_to_a_wing_with_a_tight_nose(count, noise):
    angle = np.linspace(0, 2 * np.pi, count)
    x = (1 + np.cos(angle)) / 2
    y = np.sign(np.sin(angle)) * 0.15 * np.sqrt(x) * (1 - x) + 0.2 * x * (1 - x)
    wing = document_of(x, y + np.random.default_rng(0).normal(0, noise, count), kind="path")
    after = fair_path(wing, 0.002).document
    assert np.all(np.less_equal(waves(nodes(after)), waves(nodes(wing))))
    assert not noise or after is not wing


def test_fairing_a_stretch_moves_only_its_nodes():
    noisy = ring(40, 0.03)
    after = nodes(fair_path(noisy, 0.1, np.arange(5, 20)).document)
    assert np.flatnonzero(after != nodes(noisy)).tolist() == list(range(5, 20))
    curvatures = (sampled(z, True)[1][8 * 400 : 16 * 400] for z in (after, nodes(noisy)))
    assert np.divide(*map(np.ptp, curvatures)) < 0.3


def test_a_command_fairs_a_path_and_says_what_it_gained(tmp_path, capsys):
    z, table, result = nodes(ring(24, 0.03)), tmp_path / "ring.csv", tmp_path / "ring.batten"
    np.savetxt(table, z[:, None].view(float), delimiter=",")
    assert main(["export", str(table), "--as", "loop", "--fair", "0.05", "-o", str(result)]) == 0
    assert 0.02 < np.abs(nodes(load_document(result)) - z).max() <= 0.05
    assert "The curvature now varies" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (document_of(), "this is a graph"),
        (document_of(*KITE, kind="path", method="linear"), "Straight lines"),
        (ring(1001, 0), "1,000 nodes"),
    ],
)
def test_what_cannot_be_moved_is_refused(document, message):
    with pytest.raises(BattenError, match=message):
        ease_path(document.with_curve(replace(document.curve, limits=limits_of({"radius": 1}))))
    with pytest.raises(BattenError, match=message):
        fair_path(document, 1)


def test_the_work_can_be_cancelled():
    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        ease_path(document_of(*KITE, kind="loop", limits={"radius": 9}), cancel)
