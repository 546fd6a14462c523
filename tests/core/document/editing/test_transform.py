import numpy as np
import pytest

from core import BattenError
from core.document.editing.transform import Transform, scale_to_size, transform_nodes
from core.splines.interpolation.ends import clamped
from core.splines.interpolation.rules import Pin
from core.splines.points import DataPoints
from tests.documents import KITE, document_of, nodes_of

FIVE, SIX = np.arange(5), np.arange(6)
SIDED = {2: Pin(sides=((1.0, 0.5), (0.0, 1.0)))}


def sampled(document):
    path = document.solve()
    return path(np.linspace(0, path.t[-1], 20_001))


def test_a_turned_path_is_the_same_shape_turned_with_its_slopes_and_data():
    before = document_of(
        *KITE, kind="path", start=clamped(1, 2), pins=SIDED, data=DataPoints([2], [1])
    )
    after = transform_nodes(before, FIVE, Transform(degrees=30, centre=1 + 1j)).document
    rotation = np.array([[3**0.5, 1], [-1, 3**0.5]]) / 2
    np.testing.assert_allclose(sampled(after), (sampled(before) - 1) @ rotation + 1, atol=1e-12)
    assert [*after.curve.fit.data.x, *after.curve.fit.data.y] == pytest.approx(
        [1 + 3**0.5 / 2, 1.5]
    )


def test_a_quarter_turn_is_exact():
    turned = transform_nodes(document_of(*KITE, kind="loop"), FIVE, Transform(degrees=-270))
    assert nodes_of(turned.document) == ([-y for y in KITE[1]], KITE[0])


def test_a_graph_turns_with_its_slopes_until_it_would_double_back():
    line = document_of([0, 1, 2], [0, 1, 2], start=clamped(1))
    level = transform_nodes(line, FIVE[:3], Transform(degrees=-45)).document
    np.testing.assert_allclose(level.solve()(np.linspace(0, 8**0.5, 9)), 0, atol=1e-15)
    with pytest.raises(BattenError, match="double back"):
        transform_nodes(document_of(), SIX, Transform(degrees=60))


def test_a_mirrored_graph_swaps_the_sides_of_its_corners():
    before = document_of(pins={2: Pin(sides=((3.0,), ()))})
    after = transform_nodes(before, SIX, Transform(-1 + 1j)).document
    x = np.linspace(1, 6, 41)
    np.testing.assert_allclose(after.solve()(-x), before.solve()(x), atol=1e-12)


@pytest.mark.parametrize(("height", "together"), [(None, True), (None, False), (7, True)])
def test_the_curve_itself_takes_the_typed_size(height, together):
    before = document_of(*KITE, kind="loop", pins=SIDED)
    scale = scale_to_size(before, FIVE, 120, height, together)
    old = np.ptp(sampled(before), axis=0)
    new = np.ptp(sampled(transform_nodes(before, FIVE, Transform(scale)).document), axis=0)
    assert new[0] == pytest.approx(120, rel=1e-4)
    if together:
        assert new[1] == pytest.approx(height or 120 * old[1] / old[0], rel=1e-4)
    else:
        assert scale.imag == 1


@pytest.mark.parametrize(
    ("width", "height", "message"), [(0, None, "above 0"), (1, 1, "no height")]
)
def test_a_size_that_cannot_be_had_is_refused(width, height, message):
    with pytest.raises(BattenError, match=message):
        scale_to_size(document_of(), np.array([3, 4]), width, height, False)


@pytest.mark.parametrize("width", [1e-322, 1.7e308])
def test_a_size_at_the_edge_of_the_floats_is_refused(width):
    with pytest.raises(BattenError):
        scale_to_size(document_of(*KITE, kind="loop", pins=SIDED), FIVE, width, None, True)
