"""Local re-solving gives what a full solve gives, however long it goes on."""

from dataclasses import replace

import numpy as np
import pytest

from core import BattenError
from core.analysis.measures import MEASURES
from core.analysis.scene import Scene
from core.document.editing.node_edits import delete_nodes, insert_nodes, place_nodes, set_pins
from core.document.overlays import OVERLAYS
from core.splines.interpolation.ends import parse_end
from core.splines.interpolation.rules import CORNER, Pin, Rules
from core.splines.live.curve import LiveGraph
from tests.documents import document_of, points
from tests.oracle import ENDS, error, uneven

COUNT = 2600  # long enough for windows, and for caches by blocks
PINS = {3: CORNER, 40: Pin((0.5,)), 41: CORNER, 700: Pin((-2.0,))}
GRAPHS = [
    *({"start": parse_end(e), "end": parse_end(e)} for e in (*ENDS, "periodic")),
    *({"method": method} for method in ("pchip", "akima", "makima", "steffen", "bessel", "linear")),
    {"pins": PINS},
    {"pins": PINS, "method": "akima"},
    {"pins": PINS | {0: Pin((1.0,))}, "start": parse_end("periodic"), "end": parse_end("periodic")},
]
PATHS = [
    {"kind": "path", "start": parse_end("not-a-knot"), "end": parse_end("slope=1;0")},
    {"kind": "loop", "parameter": "centripetal"},
    {"kind": "loop", "method": "makima", "pins": {0: CORNER, 9: Pin((1.0, 0.0))}},
]


def shake(scene, moves, read=lambda: None):
    """Drags nodes, half of them near the ends. Gives the document in which that leaves them."""
    random, live = np.random.default_rng(5), scene.active
    for step in range(moves):
        i = int(random.integers(COUNT) if step % 2 else random.integers(-50, 50) % COUNT)
        if len(live.shape.components) > 1:
            x = live.x[i] + random.normal(0, 0.1)
        elif i in (0, COUNT - 1):
            continue
        else:
            x = np.interp(random.uniform(0.02, 0.98), [0, 1], live.x[[i - 1, i + 1]])
        scene.move(
            np.array([i]), np.array([x]), random.normal(size=1) * 10 ** random.uniform(-1, 2)
        )
        if step % 100 == 0:
            read()
    return place_nodes(scene.document, np.arange(COUNT), live.x.copy(), live.y.copy()).document


def assert_same(live, fresh, tolerance=1e-13):
    for one, other in zip(live.shape.components, fresh.shape.components, strict=True):
        np.testing.assert_allclose(one.x, other.x, rtol=1e-15)
        assert error(one.coefficients, other.coefficients, one.x) < tolerance


@pytest.mark.parametrize("fields", GRAPHS + PATHS, ids=range(len(GRAPHS + PATHS)))
def test_thousands_of_moves_leave_the_curve_and_its_measures_as_a_full_solve_does(fields):
    scene = Scene(document_of(*uneven(COUNT, spread=8, periodic=True), **fields))
    measures = MEASURES[scene.document.curve.shape_type]
    moved = shake(scene, 2000, lambda: [measure.read(scene.active) for measure in measures])
    fresh = Scene(moved).active
    # A path's widths are differences of its running parameter, and share that one's rounding.
    assert_same(scene.active, fresh, 1e-9 if "kind" in fields else 1e-13)
    for measure in measures:
        assert measure.read(scene.active) == pytest.approx(
            measure.read(fresh), rel=1e-8 if "kind" in fields else 1e-11
        )


def test_overlays_and_limits_keep_up_too():
    limits = {"y_max": 20, "slope_min": -50, "convex": 0, "radius": 0.01}
    document = document_of(*uneven(COUNT, periodic=True), limits=limits)
    scene = Scene(replace(document, overlays=tuple(OVERLAYS)))

    def figures(scene):
        checks = scene.limit_checks()
        rows = [overlay.figures() for overlay in scene.overlays] + [
            check.verdict() for check in checks
        ]
        return np.concatenate([*rows, *(check.broken_stretches().ravel() for check in checks)])

    fresh = Scene(shake(scene, 1000, lambda: figures(scene)))
    assert len(scene.overlays) == len(fresh.overlays) == 13
    np.testing.assert_allclose(figures(scene), figures(fresh), rtol=1e-9, atol=1e-7)


def test_a_move_touches_only_the_segments_near_it():
    x, y = uneven(50_000)
    live = LiveGraph(x, y, Rules())
    (changed,) = live.move(np.array([20_000]), x[[20_000]], np.array([3.0]))
    assert 20_000 in changed
    assert len(changed) < 300


def test_a_huge_spike_leaves_nothing_behind():
    x, y = uneven(5000)
    live, node = LiveGraph(x, y, Rules()), np.array([2500])
    live.move(node, x[node], np.array([1e60]))
    live.move(node + 40, x[node + 40], y[node + 40])
    live.move(node, x[node], y[node])
    assert_same(live, LiveGraph(x, y, Rules()))


@pytest.mark.parametrize("nodes", [[0], [COUNT - 1], [5, 1500, COUNT - 3], range(0, COUNT, 7)])
@pytest.mark.parametrize("ends", ["not-a-knot", "periodic"])
def test_a_scene_catches_up_with_edits_to_nodes_and_pins(nodes, ends):
    nodes, end = np.array(nodes), parse_end(ends)
    document = document_of(*uneven(COUNT, periodic=True), start=end, end=end)
    scene = Scene(replace(document, overlays=("natural", "periodic")))
    live = scene.active
    moved = place_nodes(
        scene.document, nodes, live.x[nodes] + 0.01, np.full(len(nodes), 9.0)
    ).document
    for state in (moved, set_pins(moved, {int(nodes[-1]): Pin((4.0,))}), scene.document):
        scene.show(state)
        fresh = Scene(state)
        assert scene.active is live
        assert_same(live, fresh.active)
        for one, other in zip(scene.overlays, fresh.overlays, strict=True):
            assert_same(one.cached, other.cached)
            assert one.figures().max_difference == pytest.approx(
                other.figures().max_difference, abs=1e-11
            )


@pytest.mark.parametrize(
    ("x", "y", "message"), [(3.0, 0.0, "meet or cross"), (2.0, 1e308, "overflows")]
)
def test_a_move_that_cannot_be_solved_changes_nothing(x, y, message):
    live = Scene(document_of()).active
    before = live.snapshot()
    with pytest.raises(BattenError, match=message):
        live.move(np.array([1]), np.array([x]), np.array([y]))
    assert live.shape.coefficients.tolist() == before.coefficients.tolist()
    assert live.x.tolist() == before.x.tolist()


@pytest.mark.parametrize("fields", GRAPHS + PATHS, ids=range(len(GRAPHS + PATHS)))
def test_nodes_added_and_deleted_anywhere_leave_the_curve_as_a_full_solve_does(fields):
    scene = Scene(document_of(*uneven(2100, spread=8, periodic=True), **fields))
    live, random = scene.active, np.random.default_rng(3)
    measures = [m for m in MEASURES[type(live.shape)] if not m.slow]
    for step, at in enumerate([0, 0, -1, -1, *random.integers(2000, size=8)]):
        x, y = scene.document.curve.nodes.x, scene.document.curve.nodes.y
        if step % 2:
            gone = np.unique([at % len(x), at % len(x) + (300 if at > 0 else 0)]) % len(x)
            edited = delete_nodes(scene.document, np.sort(gone))
        else:
            new = x[0] - 1 if at == 0 else x[-1] + 1 if at < 0 else (x[at - 1] + x[at]) / 2
            edited = insert_nodes(scene.document, points([new], [y[at] + 1]), at % (len(x) + 1))
        scene.show(edited.document)
        if step % 3:  # and otherwise the caches are spliced while they are stale
            fresh = Scene(edited.document).active
            assert scene.active is live
            assert_same(live, fresh)
            for measure in measures:
                assert measure.read(live) == pytest.approx(measure.read(fresh), rel=1e-8)


def test_a_long_curve_can_have_every_node_replaced_by_more():
    scene, other = Scene(document_of(*uneven(COUNT))), document_of(*uneven(COUNT + 5, seed=1))
    bending = MEASURES[type(scene.active.shape)][0]
    bending.read(scene.active)
    scene.show(other)
    assert_same(scene.active, Scene(other).active)
    assert bending.read(scene.active) == pytest.approx(other.solve().bending_energy())
