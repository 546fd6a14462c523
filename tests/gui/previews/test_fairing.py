import re
from dataclasses import replace

import numpy as np
import pytest

from core.document.editing.fairing import fair_path
from core.document.storage.loading import load_document
from core.splines.axes import Axis
from gui.files.examples import example_path
from tests.documents import KITE, bounds_of, document_of, nodes_of
from tests.gui.user import wait_until


def test_a_loop_is_faired_and_eased_and_each_is_one_undo_step(start):
    user = start(document_of(*KITE, kind="loop"))
    user.menu("Fair Path")
    user.type("Distance", "-1")
    wait_until(lambda: "Type a length above 0." in user.texts())
    user.type("Distance", "1/5", enter=False)
    wait_until(lambda: any("The curvature now varies" in text for text in user.texts()))
    before, after = (user.find(f"The comb {when}").grab().toImage() for when in ("before", "after"))
    assert before != after and nodes_of(user.editor.document) == KITE
    user.push("Fair")
    wait_until(lambda: "moved furthest" in user.message)
    assert 0.02 < np.hypot(*(user.window.spline.points - np.transpose(KITE)).T).max() <= 0.2
    user.menu("Ease to a Least Radius")
    user.type("Least radius", "3")
    wait_until(lambda: "tighter than a radius of 3" in user.message)
    assert 3 <= user.reading("Least radius") < 3.05
    user.keys("F6", "Ctrl+Z", "Ctrl+Z")
    assert (nodes_of(user.editor.document), bounds_of(user.editor.curve)) == (KITE, {})


@pytest.mark.parametrize(("up", "length"), [("mm", " mm."), ("kg", ".")])
def test_a_length_has_the_unit_that_the_axes_share(start, up, length):
    loop = document_of(*KITE, kind="loop")
    user = start(replace(loop, x_axis=Axis(unit="mm"), y_axis=Axis(unit=up)))
    user.menu("Fair Path")
    assert ("mm" in user.texts()) == (up == "mm")
    user.type("Distance", "0.2")
    wait_until(lambda: re.search(rf"by [\d.]+{length}$", user.message))


def test_a_radius_that_turns_red_is_mended_in_one_click(start):
    user = start(document_of(*KITE, kind="loop"))
    user.keys("Ctrl+7")
    user.add_limit("Radius at least", "3")
    assert user.limits()[0][0] == "✗ Radius at least 3"
    user.push("Ease the Path")
    wait_until(lambda: user.limits()[0][0] == "✓ Radius at least 3")


def test_easing_says_when_it_undoes_some_of_the_fairing(start):
    user = start(fair_path(load_document(example_path("outline")), 1).document)
    user.menu("Ease to a Least Radius")
    user.type("Least radius", "6")
    wait_until(lambda: "tighter than a radius of 6" in user.message)
    assert "less fair" in user.message
