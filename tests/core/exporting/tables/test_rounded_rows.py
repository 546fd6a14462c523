"""A rounded table holds the curve at the x that it writes."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from tests.core.exporting.cases import exported, graph

X, Y = [400.3, 520, 700, 819.4], [0, 5000, -2000, 900]
PEER = CubicSpline(X, Y, bc_type="natural")


def rows(document, **options):
    lines = exported(document, ".csv", columns=("x", "y"), **options).decode().splitlines()
    return np.loadtxt(lines[1:], delimiter=",").T


@pytest.mark.parametrize("placing", [{}, {"samples": 77}, {"step": 2.3}])
def test_each_y_is_the_curve_s_at_the_written_x(placing):
    x, y = rows(graph(X, Y), decimals=0, **placing)
    assert y.tolist() == PEER(x).round().tolist()


def test_the_window_s_rows_are_round_and_reach_both_ends():
    x, _ = rows(graph(X, Y), guided=True)
    assert x.tolist() == [400.3, *range(402, 819, 2), 819.4]


def test_the_window_s_digits_keep_a_small_range_and_what_was_typed():
    x, y = rows(graph([1e9, 1e9 + 1], [5e6, 5e6 + 1]), guided=True)
    assert y - 5e6 == pytest.approx(x - 1e9, abs=1e-6) and len(set(x)) == 201
    assert rows(graph(X, Y), guided=True, at=(500.123456789,))[0] == 500.123456789


@pytest.mark.parametrize("placing", [{"at": (404.9, 612.34)}, {"step": 2.25}])
def test_digits_alone_only_round_the_text(placing):
    x = rows(graph(X, Y), **placing)[0]
    assert rows(graph(X, Y), digits=3, **placing)[1].tolist() == [
        float(f"{v:.3g}") for v in PEER(x)
    ]


@pytest.mark.parametrize("last", [0.1 * 3, 0.30000001])
def test_an_end_just_past_a_round_x_is_not_written_twice(last):
    x, _ = rows(graph([0, 0.1, 0.2, last], [0, 1, 4, 9]), guided=True)
    assert (np.diff(x) > 0).all() and x[-1] == 0.3
