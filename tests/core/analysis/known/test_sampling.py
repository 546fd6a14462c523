"""Putting nodes on a function, and clamping the ends to it."""

import math
from dataclasses import replace

import numpy as np
import pytest

from core import BattenError
from core.analysis.known.sampling import clamp_to_function, sample_function
from core.document.curve import Curve
from core.document.geometry.graph import GraphGeometry
from core.document.geometry.path import PATH
from core.document.model import Document
from core.splines.axes import Axis
from core.splines.interpolation.ends import NATURAL, PERIODIC
from core.splines.interpolation.rules import CORNER
from core.splines.points import Points

CURVE = Curve(Points(np.array([1, 1.5, 3, 4]), np.zeros(4)))
DOCUMENT = Document((CURVE,))


def test_nodes_are_evenly_spaced_at_round_numbers():
    curve = sample_function(Document(), " x^2 ", (0, 1), 11).curve
    assert curve.nodes.x.tolist() == [i / 10 for i in range(11)]
    assert curve.nodes.y == pytest.approx(curve.nodes.x**2)
    assert curve.graph.function == "x^2"


@pytest.mark.parametrize(
    ("span", "count", "x"),
    [(None, None, [1, 1.5, 3, 4]), ((0, 6), None, [0, 2, 4, 6]), (None, 3, [1, 2.5, 4])],
)
def test_what_is_not_given_is_kept(span, count, x):
    assert sample_function(DOCUMENT, "2x", span, count).curve.nodes.y.tolist() == [2 * v for v in x]


def test_only_the_active_curve_changes_and_it_loses_its_pins():
    document = sample_function(Document((CURVE, replace(CURVE, pins={1: CORNER})), 1), "x")
    assert document.curves[0] is CURVE
    assert not document.curve.pins


def test_periodic_ends_stay_only_where_the_functions_ends_match():
    document = Document((replace(CURVE, start=PERIODIC, end=PERIODIC),))
    kept = sample_function(document, "sin(x)", (0, 2 * math.pi), 9).curve
    assert (kept.start, kept.end, kept.nodes.y[-1]) == (PERIODIC, PERIODIC, 0)
    opened = sample_function(document, "sin(x)", (0, 2), 9).curve
    assert (opened.start, opened.end) == (NATURAL, NATURAL)


def test_clamping_takes_the_true_slopes_and_frees_the_end_nodes():
    document = sample_function(DOCUMENT, "log(x)")
    document = document.with_curve(replace(document.curve, pins={0: CORNER, 2: CORNER}))
    document = clamp_to_function(document)
    assert document.solve()([1, 4], 1) == pytest.approx([1, 0.25])
    assert document.curve.pins == {2: CORNER}


@pytest.mark.parametrize(
    ("document", "arguments", "message"),
    [
        (Document((replace(CURVE, geometry=PATH),)), ("x",), "needs a graph"),
        (replace(DOCUMENT, y_axis=Axis(scale="log")), ("x",), "linear axes"),
        (Document(), ("x", (0, 1)), "Give a range and a node count"),
        (DOCUMENT, ("x", (1, 1), 5), "is empty"),
        (DOCUMENT, ("x", (0, math.nan), 5), "finite"),
        (DOCUMENT, ("x", (-1e308, 1e308), 5), "too wide"),
        (DOCUMENT, ("x", (1, 1 + 1e-15), 50), "fewer nodes"),
        (DOCUMENT, ("x", (0, 1), 1), "not a node count"),
        (DOCUMENT, ("x", (0, 1), 10**12), "not a node count"),
        (DOCUMENT, ("1/(x - 2.2)",), "x = 2.2"),
        (DOCUMENT, ("1e300 sin(1e9 x)", (0, 1e-8), 9), "overflows"),
    ],
)
def test_sampling_refuses_what_it_cannot_do(document, arguments, message):
    with pytest.raises(BattenError, match=message):
        sample_function(document, *arguments)


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        (CURVE, "no known function"),
        (
            replace(CURVE, geometry=GraphGeometry(function="x"), method="pchip"),
            "chooses its own end slopes",
        ),
        (
            replace(CURVE, geometry=GraphGeometry(function="sqrt(x - 1)")),
            "no finite slope at x = 1",
        ),
    ],
)
def test_clamping_refuses_what_it_cannot_do(curve, message):
    with pytest.raises(BattenError, match=message):
        clamp_to_function(Document((curve,)))
