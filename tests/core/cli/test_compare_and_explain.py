import numpy as np
import pytest
from scipy.interpolate import Akima1DInterpolator, CubicSpline

X, Y = np.arange(1, 7), [5, 6, 6.5, 5.5, 5.5, 7]


@pytest.mark.parametrize("chosen", ["natural", "not-a-knot"])
def test_differences_are_from_the_chosen_ends(batten, chosen):
    header, *rows = batten(f"compare points.csv -o - --ends {chosen}").rows
    found = {row[0]: [float(cell) for cell in row[1:3]] for row in rows}
    assert header[:3] == ["ends", "bending_energy", "max_difference"]
    assert list(found) == ["natural", "not-a-knot", "parabolic", "clamped"]
    assert found["natural"][0] == pytest.approx(1770 / 209)
    x = np.linspace(1, 6, 20_001)
    for ends in ("natural", "not-a-knot", "clamped"):
        gap = CubicSpline(X, Y, bc_type=ends)(x) - CubicSpline(X, Y, bc_type=chosen)(x)
        assert found[ends][1] == pytest.approx(np.abs(gap).max(), abs=1e-7)


def test_periodic_is_listed_when_the_end_values_match(batten):
    names = [row[0] for row in batten("compare wave.csv -o - --with pchip,polynomial").rows]
    assert names[-3:] == ["periodic", "pchip", "polynomial"]


def test_the_table_to_read_marks_the_least_bent_and_the_chosen(batten):
    lines = {
        line.split()[0]: line
        for line in batten("compare points.csv --ends parabolic").out.splitlines()
    }
    assert "8.4689" in lines["natural"] and lines["natural"].endswith("least bent")
    assert lines["parabolic"].endswith("chosen")


def test_the_overlay_is_a_figure_or_a_table_of_samples(batten, folder):
    assert batten("compare points.csv -o ends.svg") == (0, "", "")
    assert (folder / "ends.svg").read_text(encoding="utf-8").count('class="curve"') == 4
    x, _, _, not_a_knot, *_ = batten("compare points.csv --table overlays --samples 9").columns
    np.testing.assert_allclose(not_a_knot, CubicSpline(X, Y)(x))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("compare points.csv -o a.c", ".svg"),
        ("compare points.csv --with wobbly", "not an overlay"),
        ("compare points.csv --with periodic", "need the same y"),
        ("explain points.csv --node 6", "no node"),
        ("explain points.csv --latex --markdown", "not allowed"),
    ],
)
def test_what_cannot_be_done_is_refused(batten, line, cause):
    status, out, err = batten(line)
    assert (status, out) == (2, "") and cause in err


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", ["212/209", "1770/209"]),
        ("--numbers decimal --form slopes", ["1.014354", "Dᵢ"]),
        ("--latex", [r"\begin{document}", "{209}"]),
        ("--markdown --node 2", ["## Coefficients", "**"]),
        ("--as loop", ["x(t)", "y(t)"]),
        ("--log y", ["logarithm"]),
    ],
)
def test_explain_prints_the_working(batten, options, expected):
    out = batten(f"explain points.csv {options}").out
    assert [words for words in expected if words not in out] == []


def by_name(result):
    header, *rows = result.rows
    assert header[-4:] == ["least_bent", "max_error", "rms_error", "closest"]
    assert sorted(row[-1] for row in rows) == ["0"] * (len(rows) - 1) + ["1"]
    return {row[0]: [float(cell) for cell in row[-3:]] for row in rows}


def test_against_a_formula_the_csv_gains_the_errors_and_the_closest(batten, folder):
    x, fine = np.arange(1.0, 9), np.linspace(1, 8, 70_001)
    np.savetxt(folder / "sine.csv", np.c_[x, np.sin(x)], delimiter=",")
    found = by_name(batten("compare sine.csv --against sin(x) -o -"))
    assert list(found) == ["natural", "not-a-knot", "parabolic", "clamped"]
    assert found["parabolic"][2] == 1
    for ends in ("natural", "not-a-knot", "clamped"):
        error = CubicSpline(x, np.sin(x), bc_type=ends)(fine) - np.sin(fine)
        wanted = np.abs(error).max(), np.sqrt(np.mean(error**2))
        assert found[ends][:2] == pytest.approx(wanted, rel=1e-4)
    assert "“Parabolic” comes closest" in batten("compare sine.csv --against sin(x)").out
    assert batten("compare sine.csv --against -sin(-x) -o -").rows[1][0] == "natural"


def test_with_all_another_programs_points_find_their_row(batten, folder):
    at = np.array([5.5, 1.3, 2.6, 4.1])
    np.savetxt(folder / "theirs.csv", np.c_[at, Akima1DInterpolator(X, Y)(at)], delimiter=",")
    found = by_name(batten("compare points.csv --against theirs.csv --with all -o -"))
    assert list(found)[4:] == [
        "lagrange",
        "fmm",
        "pchip",
        "akima",
        "makima",
        "steffen",
        "bessel",
        "linear",
    ]
    assert found["akima"] == pytest.approx([0, 0, 1], abs=1e-14)
    assert "“Akima”, as in SciPy" in batten("compare points.csv --against theirs.csv -o -").err


def test_a_fit_has_the_same_rows_with_its_data_as_without(batten, folder):
    x = np.linspace(0, 6, 120)
    y = np.sin(x) + np.random.default_rng(0).normal(0, 0.05, 120)
    np.savetxt(folder / "noisy.csv", np.c_[x, y], delimiter=",")
    header, *plain = batten("compare noisy.csv --fit auto -o -").rows
    found = by_name(batten("compare noisy.csv --fit auto --against data -o -"))
    assert (header[-1], list(found)) == ("least_bent", [row[0] for row in plain])


@pytest.mark.parametrize(
    ("against", "cause"),
    [
        ("data", "not a fit"),
        ("wobbly", "not nodes, data, a file or a formula"),
        ("missing.csv", "missing.csv"),
        ("log(x-3)", "no finite real value"),
        ("1/(x-2.5) -o a.svg", "no finite real value"),
        ("x --as path", "needs a graph"),
        ("far.csv", "between the end nodes"),
        ("values.csv", "two columns"),
        ("far.csv -o far.csv", "being read"),
    ],
)
def test_evidence_that_cannot_be_used_is_refused(batten, folder, against, cause):
    (folder / "far.csv").write_text("20,1\n30,2\n")
    (folder / "values.csv").write_text("5.5\n6.1\n5.9\n")
    status, out, err = batten(f"compare points.csv --against {against}")
    assert (status, out) == (2, "") and cause in err


def test_ends_can_be_chosen_by_program(batten):
    assert batten("export points.csv -o - --ends as-in-R") == batten(
        "export points.csv -o - --ends fmm"
    )
    assert "scipy" in batten("export points.csv -o - --ends as-in-abacus").err
