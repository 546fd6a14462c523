"""The minimum-curvature identity between two piecewise cubics."""

import numpy as np
import pytest

from core.analysis.known.identity import Identity, why_not_for_overlay
from core.splines.interpolation.ends import NOT_A_KNOT, PARABOLIC, PERIODIC, clamped
from core.splines.interpolation.graph import solve_graph
from core.splines.interpolation.rules import Pin, Rules
from core.splines.live.difference import difference

X, Y = np.array([0, 1, 1.5, 4, 5, 7]), np.array([1, 3, -1, 2, 5, 1.0])
CLAMPED = Rules("spline", clamped(1), clamped(-2))
LOOPED = Rules("spline", PERIODIC, PERIODIC)
PIN = {2: Pin((0.5,))}


def identity(g, s):
    other, own = solve_graph(X, Y, g), solve_graph(X, Y, s)
    energies = (curve.bending_energy() for curve in (other, own, difference(other, own)))
    return Identity(*energies, why_not_for_overlay(other, own, s))


@pytest.mark.parametrize(
    ("g", "s"),
    [
        *((g, Rules()) for g in (CLAMPED, LOOPED, Rules("pchip"), Rules("akima"), Rules(pins=PIN))),
        (Rules("spline", NOT_A_KNOT, PARABOLIC), Rules()),
        (Rules("makima", pins={0: Pin((1.0,)), 5: Pin((-2.0,))}), CLAMPED),
        (Rules("steffen", PERIODIC, PERIODIC), LOOPED),
        (Rules("pchip", pins=PIN), Rules(pins=PIN)),
    ],
)
def test_it_adds_up_where_it_applies(g, s):
    found = identity(g, s)
    assert found.applies
    assert found.difference > 0.01
    assert found.other == pytest.approx(found.spline + found.difference, rel=1e-12)


@pytest.mark.parametrize(
    ("g", "s", "reason"),
    [
        (Rules(), CLAMPED, "the curve's start would"),
        (Rules(), LOOPED, "the other curve has different slopes"),
        (Rules(), Rules("pchip"), "not the cubic spline"),
        (Rules(), Rules(pins=PIN), "node 2"),
    ],
)
def test_it_does_not_add_up_where_it_says_so(g, s, reason):
    found = identity(g, s)
    assert reason in found.reason
    assert found.other != pytest.approx(found.spline + found.difference, rel=1e-4)
