"""A fit's bands in tables, figures and workbooks, and the warnings of its check."""

import re
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from scipy.stats import norm

from core import fit

X = np.linspace(1, 9, 240)
NOISE = 0.05
Y = 2 + np.sin(X / 2) + np.random.default_rng(5).normal(0, NOISE, len(X))
ALL = "--columns x,y,low,high,point_low,point_high"


@pytest.fixture(autouse=True)
def arch(folder):
    np.savetxt("arch.csv", np.c_[X, Y], delimiter=",", header="t (s),h (m)", comments="")


def test_the_columns_are_the_librarys_bands_and_appear_only_on_request(batten):
    assert batten("export arch.csv --fit auto -o -").rows[0][-1] == "curvature"
    x, _, *edges = batten(f"export arch.csv --fit auto -o - {ALL} --level 80%").columns
    f = fit(X, Y)
    np.testing.assert_allclose(edges, [*f.band(x, 0.8), *f.band(x, 0.8, of="points")])
    assert np.mean(edges[3] - edges[2]) / 2 == pytest.approx(norm.ppf(0.9) * NOISE, rel=0.15)
    header, row = batten("export arch.csv --fit auto -o - --level 0.9 --names --at 20").rows
    assert (header[5], row[5]) == ("h 90% low (m)", "nan")


def test_on_log_axes_the_band_is_in_true_values_from_end_to_end(batten):
    x, y, low, high, under, over = batten(f"export arch.csv --log xy --fit auto -o - {ALL}").columns
    assert ((under < low) & (low < y) & (y < high) & (high < over)).all()
    assert np.mean(np.abs(2 + np.sin(x / 2) - y) < (high - low) / 2) > 0.8
    assert 0.9 < np.mean((np.interp(X, x, under) < Y) & (np.interp(X, x, over) > Y)) < 0.99


def test_a_document_keeps_its_band_and_closes_it_at_a_fixed_point(batten):
    direct = batten(f"export arch.csv --through 1,2.48 -o - {ALL}")
    batten("export arch.csv --through 1,2.48 -o arch.batten")
    assert batten(f"export arch.batten -o - {ALL}").out == direct.out
    assert direct.columns[2:4, 0] == pytest.approx(2.48, abs=1e-6)


def test_each_crossing_has_its_own_limits_which_repeats_narrow(batten):
    def read(flags):
        header, *rows = batten(f"export arch.csv --fit auto -o - --at-y {flags}").rows
        assert header == ["y", "x", "x_low", "x_high", "note"]
        return np.array([row[1:4] for row in rows], float).T, [row[4] for row in rows]

    (x, low, high), notes = read("2.8,2,1.05,7")
    true = 2 * np.array([np.arcsin(0.8), np.pi - np.arcsin(0.8), np.pi])
    assert ((low[:3] < true) & (true < high[:3])).all() and high[0] < low[1]
    assert high[2] - low[2] == pytest.approx(2 * 1.96 * NOISE / 0.5, rel=0.15)
    assert notes == ["one of 2 answers", "one of 2 answers", "", "unbounded", "out of range"]
    assert high[3] == np.inf and np.isnan([x[4], low[4], high[4]]).all()
    (_, fewer, more), _ = read("2 --mean-of 4")
    assert 0.45 < (more - fewer).item() / (high[2] - low[2]) < 0.65


def test_an_extreme_has_its_plus_or_minus(batten):
    header, top, *others = batten("export arch.csv --fit auto -o - --table features").rows
    x, y, across, up = map(float, top[1:])
    assert header[3:] == ["x_error", "y_error"] and top[0] == "maximum"
    assert abs(x - np.pi) < across < 0.4 and abs(y - 3) < up < 0.04
    assert {row[3] for row in others if row[0] == "inflection"} == {"nan"}


def test_a_figure_shades_the_bands_that_are_asked_for_and_hides_the_fits_nodes(batten, folder):
    def drawn(flags):
        batten(f"export arch.csv --fit auto -o f.svg --plots none {flags}")
        root = ElementTree.parse(folder / "f.svg")
        legend = [t.text for t in root.findall(".//{*}text") if "band" in t.text]
        shades = [p.get("d") for p in root.findall(".//{*}path") if p.get("fill-opacity")]
        outlines = (np.array(re.findall(r"[-\d.e+]+", d), float).reshape(-1, 2) for d in shades)
        outlines = (np.vstack([z, z[:1]]) for z in outlines)
        areas = [abs(np.diff(z[:, 0]) @ (z[1:, 1] + z[:-1, 1])) for z in outlines if len(z) > 5]
        return legend, areas, len(root.findall(".//{*}circle"))

    legend, (area,), nodes = drawn("")
    assert (legend, nodes) == (["95% confidence band"], 0)
    legend, (outer, inner), nodes = drawn("--bands both --level 0.5 --fit-nodes")
    assert legend == ["50% prediction band", "50% confidence band"] and nodes > 1
    assert area / 4 < inner < area / 2 and outer > 3 * inner  # z is 0.67 at 50%, and 1.96 at 95%
    assert drawn("--bands none")[:2] == ([], [])


def test_a_workbook_has_a_sheet_of_both_bands(batten, folder):
    batten("export arch.csv --fit auto -o f.xlsx --level 0.9")
    header, *rows = openpyxl.load_workbook(folder / "f.xlsx")["Bands"].values
    assert header[:3] == ("t (s)", "h (m)", "h 90% low (m)")
    table = batten(f"export arch.csv --fit auto -o - {ALL} --level 0.9").columns
    np.testing.assert_allclose(np.transpose(rows), table)


def test_a_fit_with_no_band_says_why_wherever_one_is_asked_for(batten):
    refusal = batten("export arch.csv --fit 0.3 -o - --columns x,low")
    assert refusal.status == 2 and "tolerance" in (reason := refusal.err.removeprefix("batten: "))
    for flags in ("-o - --at-y 2", "-o - --level 0.9", "-o f.svg --bands both"):
        outcome = batten(f"export arch.csv --fit 0.3 {flags}")
        assert outcome.status == 0 and reason in outcome.err
    assert "not a fit" in batten("export points.csv -o - --columns x,high").err


@pytest.mark.parametrize("flags", ["--level 1", "--level 20", "--level 0%", "--at-y 2 --mean-of 0"])
def test_a_level_or_a_count_that_cannot_be_is_refused(batten, flags):
    outcome = batten(f"export arch.csv --fit auto -o - {flags}")
    assert outcome.status == 2 and flags.split()[-2] in outcome.err


def test_a_miss_is_told_on_stderr_and_shaded_in_the_figure(batten, folder):
    told = batten("export arch.csv --nodes 2 --ends natural -o f.svg").err
    assert "misses its points" in told and "--nodes 4" in told
    assert "Missed stretch" in (folder / "f.svg").read_text()
    assert "misses" not in batten("export arch.csv --fit auto -o f.svg").err
    assert "Missed stretch" not in (folder / "f.svg").read_text()


def test_a_figure_can_leave_the_other_curves_out(batten, folder):
    for flags, count in (("", 2), ("--alone", 1)):
        batten(f"export wide.csv --y a --y b -o f.svg {flags}")
        assert (folder / "f.svg").read_text().count('class="curve"') == count
