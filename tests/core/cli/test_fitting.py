import re

import numpy as np
import openpyxl
import pytest

from tests.shared import outside_file

X = np.arange(100.0)
SIGMA = np.where(X % 2, 0.1, 0.4)
Y = X / 10 + SIGMA * np.random.default_rng(0).normal(0, 1, 100)


@pytest.fixture(autouse=True)
def table(folder):
    y = np.where(X == 30, 50, Y)
    np.savetxt(
        folder / "m.csv", np.column_stack([X, y, SIGMA]), "%.17g", ",", header="x,y,dy", comments=""
    )


def test_the_residuals_list_every_point_and_say_which_were_used(batten):
    done = batten("export m.csv --y y --fit auto --robust --from 10 --to 89 --table residuals -o -")
    x, y, fit, residual, used = done.columns
    assert done.rows[0] == ["x", "y", "fit", "residual", "used"]
    assert used.tolist() == ((X >= 10) & (X <= 89) & (X != 30)).tolist()
    assert residual == pytest.approx(y - fit)
    assert fit[10:90] == pytest.approx(x[10:90] / 10, abs=0.3)
    assert "79 of 100 points" in done.err


def test_uncertainties_give_the_reduced_chi_squared(batten):
    done = batten("export m.csv --y y --sigma dy --nodes 2 --from 40 -o -")
    x, y, sigma = X[40:], Y[40:], SIGMA[40:]
    errors = y - np.polyval(np.polyfit(x, y, 3, w=1 / sigma), x)
    assert f"reduced χ² {np.sum((errors / sigma) ** 2) / (60 - 4):.3g}" in done.err


def test_a_fitted_loop_keeps_a_least_radius(batten, folder):
    turn = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    np.savetxt(folder / "oval.csv", np.transpose([1.6 * np.cos(turn), np.sin(turn)]), delimiter=",")
    done = batten("export oval.csv --as loop --smooth 0.01 --limit radius=0.8 -o -")
    assert np.abs(done.columns[3]).max() <= 1 / 0.8


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--from 50 --to 20", "from 50 to 20"),
        ("--from 200", "Only 0 of the 100"),
        ("--to soon", "--to"),
        ("--table residuals", "no data points"),
    ],
)
def test_what_cannot_be_fitted_is_refused(batten, options, words):
    done = batten(f"export m.csv --y y {options} -o -")
    assert done.status != 0
    assert words in done.err


def test_the_workbook_has_a_sheet_of_residuals(batten):
    assert batten("export m.csv --y y --nodes 2 --from 40 -o m.xlsx").status == 0
    header, *rows = openpyxl.load_workbook("m.xlsx")["Residuals"].values
    x, y, _, residual, used = np.array(rows, float).T
    assert header == ("x", "y", "fit", "residual", "used")
    assert used.tolist() == (X >= 40).tolist()
    assert residual == pytest.approx(y - np.polyval(np.polyfit(X[40:], Y[40:], 3), x), abs=1e-5)


def test_a_spectrums_dip_is_followed_by_few_nodes_beside_its_junk(batten):
    spectrum = outside_file("real/spectrometer-spectrasuite-preamble.txt")
    done = batten(f"export {spectrum} --fit auto --to 820 --table residuals -o -")
    x, _, _, residual, _ = done.columns
    assert np.abs(residual[(x > 465) & (x < 495)]).max() < 0.12  # the dip is 0.36 deep
    assert int(re.search(r"with (\d+) nodes", done.err)[1]) <= 20
