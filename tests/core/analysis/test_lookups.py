from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core import BattenError
from core.analysis.features import features, with_error
from core.analysis.lookups import look_up, parse_list
from core.analysis.scene import Scene
from core.splines.axes import Axis
from tests.documents import WORKED, document_of

PEER = CubicSpline(*WORKED, bc_type="natural", extrapolate=False)


def readings(document, coordinate, values):
    return look_up(document, Scene(document).active, coordinate, values)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("", ()),
        ("1,5", (1.5,)),
        ("20/8", (2.5,)),
        ("1 - 2", (-1,)),
        ("1 -2", (1, -2)),
        ("1, 5", (1, 5)),
        ("1,2,3,", (1, 2, 3)),
        ("0.5,0.7", (0.5, 0.7)),
        ("0,5 0,7", (0.5, 0.7)),
        ("OD 450\r\n0,5\r\n\r\n0,7\t1e-3\r\n", (0.5, 0.7, 0.001)),
        ("0.5; 1/4;", (0.5, 0.25)),
    ],
)
def test_a_list_is_read_as_it_is_typed_or_pasted(text, values):
    assert parse_list(text, Axis()) == values


def test_a_list_may_hold_dates_but_no_words():
    days = parse_list("1970-01-02 12:00, 1970-01-03", Axis(scale="date"))
    assert days == (1.5 * 86_400, 2 * 86_400)
    with pytest.raises(BattenError, match="“n/a” is not a number"):
        parse_list("1\nn/a\n2", Axis())


def test_each_crossing_has_a_row_and_what_is_amiss_has_a_word():
    found = readings(document_of(), "y", [5.2, 6.2, 9])
    x = [*PEER.solve(5.2), *PEER.solve(6.2), np.nan]
    np.testing.assert_allclose([each.found for each in found], x)
    assert [each.remark for each in found] == ["", *["one of 3 answers"] * 3, "out of range"]
    assert readings(document_of([0, 1, 2], [0, 1, 0]), "y", [0.5])[0].remark == "one of 2 answers"
    assert readings(document_of(), "x", [7])[0].remark == "beyond the nodes"
    assert readings(document_of(outside="nan"), "x", [7])[0].remark == "out of range"


def test_a_long_list_is_read_in_true_values_as_a_short_one_is():
    log = Axis(scale="log")
    square = replace(document_of([1, 10, 100], [1, 100, 10_000]), x_axis=log, y_axis=log)
    for y in (np.linspace(2, 9000, 50), [2, 100]):
        *found, blank = readings(square, "y", [*y, 0])
        np.testing.assert_allclose([each.found for each in found], np.sqrt(y))
        assert blank.remark == "out of range"


def test_a_level_stretch_is_met_more_than_once_in_a_long_list_too():
    dwell = document_of(range(4), [0, 1, 1, 2], method="pchip")
    found = readings(dwell, "y", np.arange(33) / 16)
    assert [(each.found, each.remark) for each in found if each.remark] == [
        (1, "one of 2 answers"),
        (2, "one of 2 answers"),
    ]


def test_the_features_of_a_graph_are_the_roots_of_its_derivatives():
    found = features(document := document_of(), document.solve())
    assert [each.kind for each in found] == ["maximum", "inflection", "minimum"]
    x = np.sort([*PEER.derivative().roots(), *PEER.derivative(2).roots()])
    x = x[(x > 1.01) & (x < 5.99)]
    np.testing.assert_allclose([(each.x, each.y) for each in found], np.c_[x, PEER(x)])


def test_a_loop_has_extremes_on_all_four_sides():
    ring = document_of([1, 0, -1, 0], [0, 2, 0, -2], kind="loop")
    found = {each.kind: (each.x, each.y) for each in features(ring, ring.solve())}
    sides = {"rightmost": (1, 0), "maximum": (0, 2), "leftmost": (-1, 0), "minimum": (0, -2)}
    assert found == {kind: pytest.approx(place, abs=1e-9) for kind, place in sides.items()}


@pytest.mark.parametrize(
    ("value", "error", "texts"),
    [
        (483.68, 1.996, ("483.7", "2.0")),
        (-5.7, 0.284, ("−5.70", "0.28")),
        (-0.001, 0.996, ("0.0", "1.0")),
        (12_345, 678, ("12340", "680")),
        (1.23456e-9, 2.1e-12, ("1.2346e−9", "2.1e−12")),
        (2.5, np.inf, ("2.5", "∞")),
        (1 / 3, np.nan, ("0.3333333", "")),
    ],
)
def test_a_value_is_shown_to_the_second_digit_of_its_plus_or_minus(value, error, texts):
    assert with_error(Axis(), value, error) == texts
