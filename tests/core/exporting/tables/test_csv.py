from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.interpolate import BarycentricInterpolator, CubicSpline

from core import BattenError
from core.exporting.formats import export_chunks
from core.exporting.options import ExportOptions
from core.splines.interpolation.ends import clamped
from core.splines.interpolation.rules import Pin
from tests.core.exporting.cases import (
    CASES,
    DATE,
    LOG,
    X,
    Y,
    columns,
    exported,
    graph,
    outline,
    probes,
    reference,
    rows,
)

NATURAL = CubicSpline(X, Y, bc_type="natural")


def test_samples_hold_the_curve_its_derivatives_and_its_curvature():
    assert rows(graph())[0] == ["x", "y", "dy", "d2y", "curvature"]
    x, *found = columns(graph())
    y, dy, d2y = (NATURAL(x, k) for k in range(3))
    assert x == pytest.approx(np.linspace(1, 7, 201), abs=1e-14)
    np.testing.assert_allclose(found, [y, dy, d2y, d2y / (1 + dy**2) ** 1.5], atol=1e-12)


@pytest.mark.parametrize("name", [name for name in CASES if name != "dates"])
def test_samples_at_given_places_go_on_outside_as_the_curve_does(name):
    places, expected = probes(CASES[name])
    found = columns(CASES[name], at=tuple(places))
    assert found[0].tolist() == places.tolist()
    np.testing.assert_allclose(
        found[1] if expected.ndim == 1 else found[1:3].T, expected, 1e-11, 1e-11
    )


def test_a_stepped_grid_does_not_drift():
    document = graph([-0.3, 0, 0.3], [1, 2, 0])
    for placing in ({"step": 0.1}, {"samples": 7}):
        found = [row[0] for row in rows(document, **placing)[1:]]
        assert found == ["-0.3", "-0.2", "-0.1", "0", "0.1", "0.2", "0.3"]


def test_a_step_stays_even_and_within_the_nodes():
    assert columns(graph(), step=2.5)[0].tolist() == [1, 3.5, 6]
    assert columns(graph([0, 0.7 - 0.4], [0, 1]), step=0.1)[0].tolist() == [0, 0.1, 0.2, 0.7 - 0.4]


def test_nodes_read_back_as_the_same_floats():
    document = graph([2500000.1, 2500000.2, 2500000.3], [0.123456789012, 2, 1 / 3])
    expected = f"x,y\n2500000.1,0.123456789012\n2500000.2,2\n2500000.3,{1 / 3}\n"
    assert exported(document, table="nodes").decode() == expected


def test_a_decimal_comma_comes_with_semicolons():
    text = exported(graph([0.5, 2], [1.25, -3]), table="nodes", decimal_comma=True)
    assert text == b"x;y\n0,5;1,25\n2;-3\n"


def test_coefficients_rise_in_powers_of_u():
    assert rows(graph(), table="coefficients")[0] == ["x0", "x1", "a", "b", "c", "d"]
    expected = [X[:-1], X[1:], *NATURAL.c[::-1]]
    np.testing.assert_allclose(columns(graph(), table="coefficients"), expected, atol=1e-13)


def test_a_loops_coefficients_are_those_of_x_and_then_y():
    spline = reference(outline())[0]
    expected = [spline.x[:-1], spline.x[1:], *spline.c[::-1, :, 0], *spline.c[::-1, :, 1]]
    np.testing.assert_allclose(columns(outline(), table="coefficients"), expected, atol=1e-12)


def test_log_axes_give_true_values_and_true_derivatives():
    nodes = np.array([0.3, 2, 7, 300])
    document = graph(nodes, 3 * nodes**2.5, LOG, LOG)
    x, y, dy, d2y, _ = columns(document, samples=10)
    assert (x[[0, -1]] == nodes[[0, -1]]).all() and (
        y[[0, -1]] == document.curve.nodes.y[[0, -1]]
    ).all()
    np.testing.assert_allclose(x, np.geomspace(0.3, 300, 10))
    np.testing.assert_allclose([y, dy, d2y], [3 * x**2.5, 7.5 * x**1.5, 11.25 * x**0.5])
    next(export_chunks(document, ".csv", ExportOptions(table="coefficients"), notices=(said := [])))
    (notice,) = said
    assert "logarithms" in str(notice)


def test_dates_are_written_as_dates():
    document = graph([0, 86400, 129600], [1, 2, 3], DATE)
    dates = ["1970-01-01", "1970-01-02", "1970-01-02 12:00:00"]
    assert [row[0] for row in rows(document, table="nodes")[1:]] == dates
    assert rows(document, table="coefficients")[2][:2] == dates[1:]
    assert rows(document, step=86400)[2][:2] == [dates[1], "2"]


@pytest.mark.parametrize("placing", [{"samples": 12}, {"step": 25.0}])
def test_a_paths_samples_can_be_equally_far_apart_along_it(placing):
    spline, _, last = reference(outline())

    def length(a, b):
        return quad(lambda t: np.hypot(*spline(t, 1)), a, b, points=spline.x, epsabs=1e-11)[0]

    assert rows(outline())[0] == ["t", "x", "y", "curvature"]
    t, _, _, curvature = columns(outline(), even=True, **placing)
    gap = placing.get("step") or length(0, last) / 11
    assert list(map(length, t[:-1], t[1:])) == pytest.approx([gap] * (len(t) - 1), rel=1e-9)
    (dx, dy), (ddx, ddy) = spline(t, 1).T, spline(t, 2).T
    np.testing.assert_allclose(curvature, (dx * ddy - dy * ddx) / np.hypot(dx, dy) ** 3)


def test_overlays_are_sampled_beside_the_curve():
    document = replace(graph(), overlays=("not-a-knot", "polynomial"))
    assert rows(document, table="overlays")[0] == ["x", "y", "not-a-knot", "polynomial"]
    x, *found = columns(document, table="overlays")
    np.testing.assert_allclose(
        found, [NATURAL(x), CubicSpline(X, Y)(x), BarycentricInterpolator(X, Y)(x)]
    )


@pytest.mark.parametrize(
    ("document", "own"),
    [
        (graph(start=clamped(2)), "slope=2 / natural"),
        (graph(method="pchip"), "pchip"),
        (graph(pins={0: Pin((3.0,))}), "natural (pinned)"),
        (outline("path", start=clamped(1, 0), end=clamped(1, 0)), "slope=1;0"),
    ],
)
def test_the_comparison_always_has_one_row_for_the_curve_itself(document, own):
    assert [row[0] for row in rows(document, table="compare") if row[2] == "0"] == [own]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"samples": 1}, "from 2 to"),
        ({"samples": 10**12}, "from 2 to"),
        ({"step": 0.0}, "above 0"),
        ({"step": 1e-300}, "limit"),
        ({"step": np.nan}, "finite"),
        ({"at": (np.inf,)}, "infinite"),
        ({"samples": 5, "step": 1.0}, "only one"),
        ({"table": "chairs"}, "not a table"),
    ],
)
def test_impossible_options_are_refused(options, words):
    with pytest.raises(BattenError, match=words):
        exported(graph(), **options)
