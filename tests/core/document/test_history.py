import tracemalloc

import numpy as np
import pytest

from core.document.editing import edits
from core.document.editing.node_edits import delete_nodes, insert_nodes, place_nodes
from core.document.history import History
from tests.documents import document_of, nodes_of, points
from tests.oracle import uneven


def moved(document, i):
    node = np.array([i])
    return place_nodes(document, node, document.curve.nodes.x[node], np.array([9.0])).document


@pytest.mark.parametrize("count", [20, 5000])
def test_undo_and_redo_pass_through_every_state_exactly(count):
    history = History(document_of(*uneven(count)))
    changes = [
        lambda d: moved(d, 7),
        lambda d: insert_nodes(d, points([-5, 3.3333], [1, 2])).document,
        lambda d: edits.change_curve(d, method="akima"),
        edits.duplicate_curve,
        lambda d: delete_nodes(d, np.array([2, count - 1])).document,
        edits.remove_curve,
        lambda d: delete_nodes(d, np.array([0])).document,
    ]

    def state():
        document = history.document
        return nodes_of(document), document.curve.method, len(document.curves), history.serial

    states = [state()]
    for i, change in enumerate(changes):
        history.push(change(history.document), f"Edit {i}", np.array([i]))
        states.append(state())
    for i in reversed(range(len(changes))):
        assert history.undo_label == f"Edit {i}"
        assert history.undo().tolist() == [i]
        assert state() == states[i]
    assert history.undo_label is None
    for wanted in states[1:]:
        history.redo()
        assert state() == wanted


def test_a_new_edit_drops_what_was_undone():
    history = History(document_of())
    history.push(moved(history.document, 1), "One")
    history.undo()
    history.push(moved(history.document, 2), "Two")
    assert history.redo_label is None


def test_a_step_does_not_keep_a_copy_of_a_long_curve():
    history = History(document_of(*uneven(100_000)))
    tracemalloc.start()
    for i in range(50):
        history.push(moved(history.document, 1000 * i), "Move")
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 2 * 8 * 100_000
