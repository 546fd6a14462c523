from dataclasses import replace

import numpy as np
import pytest

from core.analysis.measures import bending_energy
from core.analysis.ranking import Comparison
from core.analysis.scene import Scene
from core.document.editing.node_edits import place_nodes, set_pins
from core.splines.interpolation.ends import NATURAL, PERIODIC
from core.splines.interpolation.rules import Pin
from tests.documents import KITE, document_of
from tests.limits import faults


def dragged(scene, node, heights):
    x, nodes = scene.active.x[[node]], np.array([node])
    for height in heights:
        scene.move(nodes, x, np.array([height]))
    scene.show(place_nodes(scene.document, nodes, x, np.array([heights[-1]])).document)


@pytest.mark.parametrize(("count", "ends"), [(12, NATURAL), (150, NATURAL), (150, PERIODIC)])
def test_after_drags_the_curve_and_its_caches_are_those_of_the_document(count, ends):
    x, y = np.arange(count), np.random.default_rng(count).normal(size=count) ** 2
    y[-1] = y[0]
    document = document_of(x, y, start=ends, end=ends, limits={"y_min": 0}, keep_limits=True)
    scene, at = Scene(replace(document, overlays=("ordinary",))), np.linspace(0, count - 1, 3000)
    for node in (count // 2, 1, count - 2):
        Comparison(scene).rows()
        dragged(scene, node, [3, -0.5, 0, 1, 0.01])
    scene.show(set_pins(scene.document, {5: Pin((0.0,))}))
    live, solved = scene.active, scene.document.solve()
    assert not faults(live.shape, x, live.y, {"y_min": 0}, rough=[5])
    assert live.shape(at) == pytest.approx(solved(at), abs=1e-8)
    assert bending_energy(live) == pytest.approx(solved.bending_energy())
    assert scene.limit_checks()[0].verdict().kept
    gap = np.abs(scene.document.ordinary()(at) - solved(at)).max()
    gaps = [row.figures.max_difference for row in Comparison(scene).rows()]
    assert max(gaps) == pytest.approx(gap, rel=0.01)


def test_while_it_is_refused_its_only_limit_is_left_out():
    scene = Scene(document_of(range(4), [0, 0, 1, 1.1], limits={"rising": 0}, keep_limits=True))
    dragged(scene, 2, [1.05, 2])
    assert scene.active.refused and "Rising cannot be kept" in str(scene.active.refusal)
    assert np.allclose(scene.active.shape.rows, scene.document.ordinary().rows)
    dragged(scene, 2, [1])
    assert scene.active.refusal is None and scene.active.shape_differs


def test_a_paths_straight_segment_follows_a_drag():
    scene = Scene(document_of(*KITE, kind="loop", straight=frozenset({0})))
    dragged(scene, 1, [-2, -3])
    t = np.linspace(*scene.active.parameters[:2])
    assert scene.active.shape(t) == pytest.approx(np.linspace([0, 0], [4, -3]))


def test_overshoot_and_jumps_in_s_are_judged_from_node_to_node():
    x, y = [0, 1, 2, 3], [0, 1, 1, 0]
    (check,) = Scene(document_of(x, y, least="jerk", limits={"no_overshoot": 0})).limit_checks()
    stretches = check.broken_stretches()
    assert not check.verdict().kept and (stretches.min(), stretches.max()) == (1, 2)
    document = document_of(x, y, pins={1: Pin((0.0,))}, limits={"third_max": 1e9})
    assert Scene(document).limit_checks()[0].verdict() == (False, np.inf, 1)
