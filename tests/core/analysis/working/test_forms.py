"""Every form gives the editor's spline, and its steps can be checked by hand."""

from fractions import Fraction

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core import interpolate
from core.analysis.working.elimination import ShermanMorrison
from core.analysis.working.end_rows import END_ROWS
from core.analysis.working.forms import FORMS, solve_run
from core.analysis.working.numbers import as_typed
from core.analysis.working.runs import cut_run, run_holding
from core.splines.interpolation.ends import END_KINDS, parse_ends
from core.splines.interpolation.rules import Rules
from tests.oracle import END_PAIRS as PAIRS
from tests.shared import outside_json


def nodes(count, even=False):
    rng = np.random.default_rng(count)
    x = np.arange(count) if even else np.cumsum(rng.integers(1, 40, count)) / 10
    y = rng.integers(-50, 50, count) / 10
    return x, y


def solved(x, y, start, end, form, number=float, focus=None):
    if start == "periodic":
        y = np.append(y[:-1], y[0])
    spline, rules = interpolate(x, y, start, end), Rules("spline", *parse_ends(start, end))
    run = cut_run(spline, run_holding(len(x) - 1, rules, 0), number, focus)
    return spline, solve_run(run, FORMS[form])


def cubics(solution):
    return [solution.cubic(k) for k in range(len(solution.run.h))]


def distance(found, expected, x):
    weights = np.diff(x)[:, None] ** np.arange(4)
    error = np.abs(np.array(found, float) - expected) * weights
    return error.max() / (np.abs(expected) * weights).max()


def dense(system):
    size = len(system.diagonal)
    return np.array([[system.row(k).get(j, 0) for j in range(size)] for k in range(size)], object)


def test_every_end_condition_has_its_rows():
    assert {*END_ROWS, "periodic"} == set(END_KINDS)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("even", [True, False])
@pytest.mark.parametrize("count", [2, 3, 4, 5, 9, 40])
def test_each_form_gives_the_editors_spline_for_every_pair_of_ends(form, even, count):
    x, y = nodes(count, even)
    for start, end in PAIRS:
        spline, solution = solved(x, y, start, end, form)
        assert distance(cubics(solution), spline.coefficients, x) < 1e-12, (start, end)


@pytest.mark.parametrize("count", [2, 3, 4, 7])
def test_in_fractions_the_five_forms_agree_exactly(count):
    x, y = nodes(count)
    for start, end in PAIRS:
        first, *others = (cubics(solved(x, y, start, end, form, as_typed)[1]) for form in FORMS)
        assert all(other == first for other in others), (start, end)
        assert {type(v) for each in (first, *others) for cubic in each for v in cubic} == {Fraction}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("start", "end", "scipys"),
    [
        ("not-a-knot", "slope=0.75", ("not-a-knot", (1, 0.75))),
        ("second=-1.5", "not-a-knot", ((2, -1.5), "not-a-knot")),
        ("periodic", "periodic", "periodic"),
    ],
)
def test_each_form_gives_scipys_spline(form, start, end, scipys):
    spline, solution = solved(*nodes(11), start, end, form)
    expected = CubicSpline(spline.x, spline.y, bc_type=scipys).c[::-1].T
    assert distance(cubics(solution), expected, spline.x) < 1e-12


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_cases_solved_in_rational_arithmetic(form):
    for case in outside_json("reference/exact.json"):
        x, y = np.array(case["x"], float), np.array(case["y"], float)
        _, solution = solved(x, y, case["start"], case["end"], form, Fraction)
        assert distance(cubics(solution), np.array(case["coefficients"]), x) < 1e-15, case["name"]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("count", [3, 4, 6])
def test_l_times_u_is_the_matrix_and_the_solution_solves_it(form, count):
    for start, end in PAIRS:
        solution = solved(*nodes(count), start, end, form, as_typed)[1]
        steps, A = solution.steps, dense(solution.system)
        assert list(A @ steps.solution) == solution.system.right
        if isinstance(steps, ShermanMorrison):
            assert (dense(steps.v.system) + np.outer(steps.p, steps.q) == A).all()
            steps = steps.w
        assert (dense(steps.L) @ dense(steps.U) == dense(steps.system)).all()
        assert list(dense(steps.L) @ steps.U.right) == steps.system.right


def test_equal_widths_give_the_textbooks_slope_matrix():
    system = solved(*nodes(4, even=True), "natural", "natural", "slopes")[1].system
    assert dense(system).tolist() == [[2, 1, 0, 0], [1, 4, 1, 0], [0, 1, 4, 1], [0, 0, 1, 2]]


def test_the_end_rows_are_the_textbooks():
    x, y = np.array([0, 2, 5, 6, 8]), np.array([1, 5, 2, 0, 3])
    clamped = solved(x, y, "slope=1", "natural", "second-full")[1].system
    assert (clamped.row(0), clamped.right[0]) == ({0: 4, 1: 2}, 6 * (2 - 1))
    reduced = solved(x, y, "not-a-knot", "natural", "second-reduced", as_typed)[1].system
    assert reduced.row(0) == {0: Fraction((2 + 3) * (2 + 6), 3), 1: Fraction(9 - 4, 3)}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("ends", ["not-a-knot", "slope=0.75", "periodic", "lagrange", "fmm"])
def test_a_long_run_is_kept_short_and_is_right_at_its_ends_and_its_focus(form, ends):
    spline, solution = solved(*nodes(20_000), ends, ends, form, focus=7000)
    run = solution.run
    assert len(run.h) < 300
    for place in [*range(5), *range(run.focus - 4, run.focus + 4), *range(-6, -1)]:
        found = solution.cubic(place % len(run.nodes))
        assert found == pytest.approx(spline.coefficients[run.nodes[place]], rel=1e-10, abs=1e-10)


def test_huge_values_that_are_left_out_do_not_reach_the_rows_on_show():
    x = np.arange(600.0)
    spline, solution = solved(x, np.exp(x), "natural", "natural", "second-reduced")
    assert solution.cubic(1) == pytest.approx(spline.coefficients[1], rel=1e-11)
