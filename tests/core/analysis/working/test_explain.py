"""What a report shows, read as its reader would."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from core import BattenError, interpolate, interpolate_path
from core.analysis.working.exact import exact_rows
from core.analysis.working.explain import explain
from core.analysis.working.forms import FORMS
from core.analysis.working.notations import NOTATIONS
from core.analysis.working.render import as_text
from core.analysis.working.report import Equation, Matrix, ReportTable, Text
from core.splines.interpolation.ends import NATURAL, PERIODIC, parse_ends
from core.splines.interpolation.graph import solve_graph
from core.splines.interpolation.methods import METHODS
from core.splines.interpolation.rules import CORNER, Pin, Rules

EXAMPLE = interpolate(range(1, 7), [5, 6, 6.5, 5.5, 5.5, 7])
ENDS = ["natural", "not-a-knot", "parabolic", "slope=0.75", "second=-1.5", "lagrange", "fmm"]


def wavy(count, rules):
    x = np.cumsum(np.random.default_rng(1).integers(1, 4, count)).astype(float)
    y = np.round(3 * np.sin(x))
    y[-1] = y[0]
    return solve_graph(x, y, rules)


def read(cell):
    return Fraction(cell.replace("−", "-"))


def system_of(report):
    return next(block for block in report if isinstance(block, Equation)).parts


def table_with(report, column):
    return next(b for b in report if isinstance(b, ReportTable) and b.columns[-1] == column)


def words(report):
    return " ".join(block.text for block in report if isinstance(block, Text))


@pytest.mark.parametrize("form", FORMS)
def test_the_worked_example_shows_its_fractions(form):
    report = explain(EXAMPLE, Rules(), form)
    assert table_with(report, "d").rows[0] == ("0", "5", "212/209", "0", "−3/209")
    assert "= 1770/209" in report[-1].text


def test_decimals_have_no_fractions():
    report = explain(EXAMPLE, Rules(), style="decimal")
    assert table_with(report, "d").rows[0][2] == "1.014354"
    assert report[-1].text.endswith("= 8.4689")


def test_a_typed_tenth_is_a_tenth():
    report = explain(interpolate([0, 0.1, 0.3], [0, 1, 0]), Rules(), style="fraction")
    assert [row[3] for row in table_with(report, "sᵢ").rows] == ["1/10", "1/5", ""]


@pytest.mark.parametrize(
    ("spline", "rules", "cause"),
    [
        (wavy(31, Rules()), Rules(), "up to 30 nodes"),
        (interpolate(np.sqrt([1, 2, 3, 5]), [0, 1, 0, 2]), Rules(), "more than 24 digits"),
        (interpolate([0, 1, 2], [0, 1e-300, 0]), Rules(), "more than 24 digits"),
        (wavy(5, Rules("pchip")), Rules("pchip"), "linear method only"),
    ],
)
def test_fractions_fall_back_to_decimals_and_say_so(spline, rules, cause):
    assert exact_rows(spline, rules) is None
    assert cause in words(explain(spline, rules, style="fraction"))
    assert explain(spline, rules, style="auto") == explain(spline, rules, style="decimal")


def test_auto_leaves_long_fractions_to_the_fraction_style():
    spline = wavy(20, Rules())
    assert exact_rows(spline, Rules(), "auto") is None
    assert exact_rows(spline, Rules()).rows.astype(float) == pytest.approx(spline.rows)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("count", [2, 3, 4, 6])
def test_the_printed_system_is_solved_by_the_splines_own_derivatives(form, count):
    for ends in [*product(ENDS, ENDS), ("periodic", "periodic")]:
        rules = Rules("spline", *parse_ends(*ends))
        spline = wavy(count, rules)
        report = explain(spline, rules, form, "fraction", focus=count - 1)
        matrix, unknowns, _, right = system_of(report)
        z = []
        for (name,) in unknowns.rows:
            derivative, factor = {"M": (2, 1), "c": (2, 0.5), "D": (1, 1)}[name[0]]
            z.append(factor * spline(spline.x["₀₁₂₃₄₅".index(name[1])], derivative))
        A = np.array([[float(read(cell)) for cell in row] for row in matrix.rows])
        assert A @ z == pytest.approx([float(read(r)) for (r,) in right.rows], abs=1e-11), ends
        assert "Rounding" not in words(report)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("count", [6, 14, 500])
def test_the_selected_nodes_row_is_lit_everywhere(form, count):
    report = explain(wavy(count, Rules()), Rules(), form, focus=4)
    assert {b.rows[b.marked][0] for b in report if isinstance(b, ReportTable)} == {"4"}
    matrix, unknowns, _, right = system_of(report)
    assert unknowns.rows[matrix.marked][0][1:] == "₄"
    assert matrix.marked == unknowns.marked == right.marked


def test_nothing_is_lit_without_a_selection():
    assert "◀" not in as_text(explain(EXAMPLE, Rules()))


def test_a_large_system_shows_its_ends_and_the_rows_near_the_selection():
    spline = wavy(50_000, Rules())
    report = explain(spline, Rules(), focus=30_000)
    sweep = table_with(report, "r′ᵢ")
    near = map(str, range(29_998, 30_003))
    expected = ["1", "2", "3", "⋮", *near, "⋮", "49996", "49997", "49998"]
    assert [row[0] for row in sweep.rows] == expected
    matrix = system_of(report)[0]
    assert (matrix.rows[0][3], matrix.rows[3][0], matrix.rows[3][3]) == ("⋯", "⋮", "⋱")

    h, s = np.diff(spline.x).tolist(), (np.diff(spline.y) / np.diff(spline.x)).tolist()
    d, r = 2 * (h[0] + h[1]), 6 * (s[1] - s[0])
    for i in range(2, 30_001):
        m = h[i - 1] / d
        d, r = 2 * (h[i - 1] + h[i]) - m * h[i - 1], 6 * (s[i] - s[i - 1]) - m * r
    assert [float(read(cell)) for cell in sweep.rows[sweep.marked][-3:]] == pytest.approx([m, d, r])


def test_a_huge_curves_integral_is_totalled_only_if_given():
    spline = wavy(20_000, Rules())
    assert explain(spline, Rules())[-1].text.endswith("Σ Eᵢ")
    assert explain(spline, Rules(), energy=12.5)[-1].text.endswith("= 12.5")


def test_periodic_shows_the_corners_and_sherman_morrison():
    rules = Rules("spline", PERIODIC, PERIODIC)
    spline = interpolate([0, 1, 3, 4, 7], [2, 5, 1, 0, 2], "periodic")
    report = explain(spline, rules, focus=4)
    matrix = system_of(report)[0]
    assert (matrix.rows[0], matrix.marked) == (("8", "1", "0", "3"), 0)
    assert "Sherman–Morrison" in as_text(report)
    answer = [b for b in report if isinstance(b, Equation)][-1].parts[-1]
    assert [float(read(M)) for (M,) in answer.rows] == pytest.approx(spline(spline.x[:-1], 2))


@pytest.mark.parametrize(
    ("ends", "pins", "focus", "run"),
    [
        (NATURAL, {3: CORNER, 6: Pin((0.5,))}, 4, "node 3 to node 6."),
        (NATURAL, {3: CORNER, 6: Pin((0.5,))}, None, "node 0 to node 3."),
        (NATURAL, {3: CORNER, 8: Pin((0.5,))}, 8, "node 3 to node 8."),
        (PERIODIC, {3: CORNER, 6: Pin((0.5,))}, 1, "node 6 to node 3, across the seam"),
        (PERIODIC, {3: Pin((2.0,))}, 8, "node 3 to node 3, across the seam"),
        (PERIODIC, {8: CORNER}, 0, "node 0 to node 8."),
        (PERIODIC, {0: CORNER, 5: CORNER}, 7, "node 5 to node 8."),
    ],
)
def test_pins_show_the_run_that_holds_the_selection(ends, pins, focus, run):
    rules = Rules("spline", ends, ends, pins)
    spline = wavy(9, rules)
    report = explain(spline, rules, style="decimal", focus=focus)
    assert run in words(report)
    assert "Rounding" not in words(report)
    table = table_with(report, "sᵢ")
    assert focus is None or int(table.rows[table.marked][0]) % 8 == focus % 8
    assert exact_rows(spline, rules).rows.astype(float) == pytest.approx(spline.rows, abs=1e-12)


@pytest.mark.parametrize("method", sorted(set(METHODS) - {"spline"}))
def test_other_methods_have_no_system(method):
    spline = wavy(7, Rules(method))
    report = explain(spline, Rules(method), focus=2)
    assert "no system" in words(report)
    assert not any(isinstance(block, Equation) for block in report)
    slopes = [float(read(row[2])) for row in table_with(report, "d").rows]
    assert slopes == pytest.approx(spline.rows[1])


def test_a_paths_component_goes_by_its_own_letters():
    path = interpolate_path([(0, 0), (1, 2), (3, 3), (4, 0)], parameter="uniform")
    text = as_text(explain(path.x, Rules(), notation="unit", name="x", variable="t"))
    for line in ("sᵢ = (xᵢ₊₁ − xᵢ)/hᵢ", "hᵢ = tᵢ₊₁ − tᵢ", "τ = (t − tᵢ)/hᵢ", "∫x″² dt"):
        assert line in text


def test_timestamps_are_told_apart():
    spline = interpolate(1.7e9 + np.array([0, 0.25, 60]), [1, 3, 2])
    table = table_with(explain(spline, Rules(), style="decimal"), "sᵢ")
    assert [row[1] for row in table.rows] == ["1700000000", "1700000000.25", "1700000060"]


def test_a_form_that_loses_digits_says_so():
    rules = Rules("spline", *parse_ends("not-a-knot", "not-a-knot"))
    spline = solve_graph(np.array([-1, 0, 1e-13, 1, 2]), np.array([3, 0, 0, 1, 5.0]), rules)
    assert "Rounding has spoilt" in words(explain(spline, rules, "second-full", "decimal"))


def test_a_form_whose_pivot_rounds_to_0_says_so():
    rules = Rules("spline", *parse_ends("not-a-knot", "not-a-knot"))
    spline = solve_graph(np.array([-1, 0, 1e-20, 1]), np.array([3, 0, 0, 1.0]), rules)
    assert "rounds to 0" in words(explain(spline, rules, "slopes", "decimal"))


@pytest.mark.parametrize("notation", NOTATIONS)
def test_extreme_scales_give_a_well_formed_report(notation):
    rng = np.random.default_rng(5)
    made = 0
    for form, ends, _ in product(FORMS, [*ENDS, "periodic"], range(3)):
        rules = Rules("spline", *parse_ends(ends, ends))
        x = np.append(0, np.sort(10.0 ** rng.uniform(-60, 60, rng.integers(1, 5))))
        y = np.append(rng.normal(size=len(x) - 1) * 10.0 ** rng.uniform(-150, 150), 0)
        y[-1] = y[0]
        try:
            spline = solve_graph(x, y, rules)
        except BattenError:
            continue
        made += 1
        for block in explain(spline, rules, form, "fraction", 1, notation):
            if isinstance(block, ReportTable):
                assert {len(row) for row in block.rows} == {len(block.columns)}
            elif isinstance(block, Equation):
                assert len({len(p.rows) for p in block.parts if isinstance(p, Matrix)}) == 1
    assert made > 50


@pytest.mark.parametrize(
    "choice", [{"form": "x"}, {"style": "x"}, {"notation": "x"}, {"focus": 6}, {"focus": -1}]
)
def test_a_wrong_choice_is_refused(choice):
    with pytest.raises(BattenError, match=r"Use |from 0 to 5"):
        explain(EXAMPLE, Rules(), **choice)
