import numpy as np
import pytest

from core import BattenError
from core.document.editing import edits
from core.document.editing.clips import copy_nodes, paste_nodes, take_table
from core.document.editing.node_edits import (
    all_pins,
    delete_nodes,
    insert_nodes,
    place_nodes,
    set_pins,
)
from core.document.editing.transform import Transform, transform_nodes
from core.document.invariants import check_document
from core.document.overlays import variant
from core.splines.axes import Axis
from core.splines.interpolation.ends import NATURAL, PERIODIC, End, clamped
from core.splines.interpolation.rules import CORNER, Pin
from core.splines.points import DataPoints
from tests.documents import KITE, WORKED, document_of, nodes_of, points

ALL = np.arange(6)


def place(document, node, x, y):
    return place_nodes(document, np.array([node]), np.array([x], float), np.array([y], float))


def test_periodic_takes_both_ends_matches_them_and_keeps_them_matched():
    document = edits.set_end(document_of(), False, PERIODIC)
    assert (document.curve.start, nodes_of(document)[1][-1]) == (PERIODIC, 5)
    assert nodes_of(place(document, 5, 6, 9).document)[1] == [9, 6, 6.5, 5.5, 5.5, 9]
    assert nodes_of(delete_nodes(document, np.array([0])).document)[1] == [6, 6.5, 5.5, 5.5, 6]
    assert edits.set_end(document, True, clamped(1)).curve.end == NATURAL


def test_a_node_typed_past_its_neighbour_is_sorted_in_with_its_pin():
    document, nodes = place(document_of(pins={1: CORNER}), 1, 4.5, 6)
    assert nodes_of(document) == ([1, 3, 4, 4.5, 5, 6], [5, 6.5, 5.5, 6, 5.5, 7])
    assert (nodes.tolist(), document.curve.pins) == ([3], {3: CORNER})


def test_two_nodes_cannot_share_an_x():
    with pytest.raises(BattenError, match="already a node at x = 3"):
        place(document_of(), 1, 3, 0)


def test_pins_stay_with_their_nodes():
    document = insert_nodes(
        document_of(pins={1: CORNER, 3: Pin((2.0,))}), points([2.5], [0])
    ).document
    assert document.curve.pins == {1: CORNER, 4: Pin((2.0,))}
    curve = delete_nodes(document, np.array([0, 5, 6])).document.curve
    assert (curve.pins, curve.start, curve.end) == ({}, NATURAL, clamped(2))


def test_any_number_of_nodes_can_be_deleted():
    loop = document_of(*KITE, kind="loop", pins={4: CORNER}, straight=frozenset({3}))
    for count in range(1, 6):
        document = delete_nodes(loop, ALL[:count]).document
        check_document(document)
        assert nodes_of(document)[0] == KITE[0][count:]


def test_pinning_an_end_clamps_it_and_freeing_it_makes_it_natural():
    document = set_pins(document_of(), {0: Pin((1.5,))})
    assert (document.curve.start, all_pins(document.curve)) == (clamped(1.5), {0: Pin((1.5,))})
    assert set_pins(document, {0: None}).curve.start == NATURAL
    with pytest.raises(BattenError, match="cannot be a corner"):
        set_pins(document, {5: CORNER})


def test_a_graph_becomes_a_path_and_comes_back():
    graph = document_of(start=clamped(0.75), pins={2: Pin((-1.0,)), 3: CORNER})
    path = edits.set_kind(graph, "path")
    assert path.curve.start.values == pytest.approx((0.8, 0.6))
    back = edits.set_kind(path, "graph")
    np.testing.assert_allclose(back.solve().coefficients, graph.solve().coefficients, atol=1e-14)


def test_a_path_that_runs_backwards_is_a_graph_but_one_that_turns_is_not():
    backwards = document_of(WORKED[0][::-1], WORKED[1][::-1], kind="path", pins={1: CORNER})
    graph = edits.set_kind(backwards, "graph")
    assert (nodes_of(graph), graph.curve.pins) == (WORKED, {4: CORNER})
    with pytest.raises(BattenError, match="turns back or stands still after node 2"):
        edits.set_kind(document_of(*KITE, kind="path"), "graph")


def test_mirroring_and_scaling_a_graph_carries_its_ends_and_pins_along():
    document = document_of(start=clamped(2), end=End("second", (3.0,)), pins={2: Pin((1.0,))})
    moved = transform_nodes(document, ALL, Transform(-2 + 3j, shift=1 + 2j)).document
    x = np.linspace(1, 6, 41)
    np.testing.assert_allclose(moved.solve()(1 - 2 * x), 2 + 3 * document.solve()(x), atol=1e-12)


def test_scaling_a_path_carries_its_tangents_along():
    document = document_of(*KITE, kind="path", start=clamped(1, 0), pins={2: Pin((0.0, 1.0))})
    before, after = (
        document.solve(),
        transform_nodes(document, ALL[:5], Transform(3 - 3j)).document.solve(),
    )
    t = np.linspace(0, before.t[-1], 30)
    np.testing.assert_allclose(after(3 * t), before(t) * [3, -3], atol=1e-12)


def test_pasted_nodes_go_back_where_they_were_or_else_after_the_last():
    document, nodes = document_of(pins={2: CORNER}), np.array([1, 2])
    clip = copy_nodes(document, nodes)
    restored = paste_nodes(delete_nodes(document, nodes).document, clip, nodes[:0]).document
    assert (nodes_of(restored), restored.curve.pins) == (WORKED, {2: CORNER})
    assert nodes_of(paste_nodes(document, clip, nodes).document)[0][-2:] == [7, 8]


def test_a_log_axis_refuses_what_it_cannot_show():
    with pytest.raises(BattenError, match="above 0, and one is -1"):
        edits.set_axis(document_of(*KITE, kind="path"), "y", Axis(scale="log"))


def test_new_curves_have_names_and_colours_of_their_own():
    document = edits.duplicate_curve(edits.add_curves(document_of(), document_of().curve))
    assert [curve.name for curve in document.curves] == ["Curve 1", "Curve 2", "Curve 2 copy"]
    assert (len({curve.colour for curve in document.curves}), document.active) == (3, 1)


def test_closing_a_path_whose_ends_meet_sharply_keeps_the_edge():
    wing = edits.set_kind(document_of([9, 3, 0, 3, 9], [0, 1, 0, -1, 0], kind="path"), "loop")
    assert (len(wing.curve.nodes), wing.curve.pins) == (4, {0: CORNER})
    ring = document_of([2, 1, -1, -2, -1, 1, 2], [0, 2, 2, 0, -2, -2, 0], kind="path")
    assert edits.set_kind(ring, "loop").curve.pins == {}


def test_a_segment_stays_straight_while_its_nodes_are_neighbours():
    document = document_of(straight=frozenset({0, 2, 4}))
    assert insert_nodes(document, points([2.5], [0])).document.curve.straight == {0, 3, 5}
    assert delete_nodes(document, np.array([3])).document.curve.straight == {0, 3}
    mirrored = transform_nodes(document_of(straight=frozenset({1})), ALL, Transform(-1 + 1j))
    assert mirrored.document.curve.straight == {3}
    loop = document_of(*KITE, kind="loop", straight=frozenset({1, 4}))
    assert delete_nodes(loop, np.array([3])).document.curve.straight == {1, 3}
    assert edits.set_kind(loop, "path").curve.straight == {1}


def test_typed_end_values_are_kept_while_another_kind_is_in_use_and_follow_a_scaling():
    document = edits.set_ends(document_of(start=clamped(1), end=clamped(-2)), NATURAL, NATURAL)
    curve = variant(transform_nodes(document, ALL, Transform(1 + 3j)).document.curve, "clamped")
    assert (curve.start, curve.end, curve.former_starts) == (clamped(3), clamped(-6), ())


@pytest.mark.parametrize(("nodes", "kind"), [(WORKED, "graph"), (KITE, "loop")])
def test_a_straight_segment_is_cut_and_pasted_with_its_nodes(nodes, kind):
    document, cut = document_of(*nodes, kind=kind, straight=frozenset({2})), np.array([2, 3])
    rest, clip = delete_nodes(document, cut).document, copy_nodes(document, cut)
    restored = paste_nodes(rest, clip, np.array([1])).document
    assert (nodes_of(restored), restored.curve.straight) == (nodes, {2})
    local = edits.change_curve(rest, method="pchip")
    assert not paste_nodes(local, clip, np.array([1])).document.curve.straight


def test_a_lone_straight_segment_stays_so_when_it_is_mirrored():
    document = document_of([0, 1], [0, 2], straight=frozenset({0}))
    mirrored = transform_nodes(document, np.arange(2), Transform(-1 + 1j)).document
    assert (nodes_of(mirrored), mirrored.curve.straight) == (([-1, 0], [2, 0]), {0})


def test_a_table_that_fills_an_emptied_curve_has_nothing_of_its_old_fit():
    fitted = document_of(data=DataPoints(*WORKED), goal="auto", fit_range=(2, 5))
    curve = take_table(delete_nodes(fitted, ALL).document, document_of([7, 8, 9], [0, 1, 0])).curve
    assert curve.used.all() and not curve.fit.goal


def test_a_duplicate_has_no_data_and_so_no_range_of_them():
    fitted = document_of(data=DataPoints(*WORKED), goal="auto", fit_range=(2, 5))
    assert edits.duplicate_curve(fitted).curves[1].used.all()
