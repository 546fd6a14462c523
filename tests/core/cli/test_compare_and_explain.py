import numpy as np
import pytest
from scipy.interpolate import CubicSpline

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
        ("compare points.csv --with periodic", "differ"),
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
