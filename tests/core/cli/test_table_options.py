import json

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

PEER = CubicSpline(np.arange(1, 7), [5, 6, 6.5, 5.5, 5.5, 7], bc_type="natural")


@pytest.fixture
def named(folder):
    def save(x_axis, y_axis):
        curves = [{"nodes": {"x": [0, 1, 3], "y": [1, 3, 2]}}]
        axes = {"x_axis": x_axis, "y_axis": y_axis}
        document = {"format": "batten", "version": 1, "curves": curves, **axes}
        (folder / "named.batten").write_text(json.dumps(document))

    return save


def test_columns_come_in_the_order_given(batten):
    outcome = batten("export points.csv -o - --at 2.5,4 --columns dy,X")
    assert outcome.rows[0] == ["dy", "x"] and outcome.err == ""
    np.testing.assert_allclose(outcome.columns, [PEER([2.5, 4], 1), [2.5, 4]])


def test_every_table_takes_the_options(batten):
    rows = batten("compare points.csv -o - --columns ends,bending_energy --digits 3").rows
    assert rows[:2] == [["ends", "bending_energy"], ["natural", f"{1770 / 209:.3}"]]
    rows = batten("export points.csv -o - --table coefficients --columns b --digits 5").rows
    assert rows[:2] == [["b"], ["1.0144"]]


def test_digits_are_significant_and_large_numbers_stay_plain(batten, folder):
    (folder / "big.csv").write_text("1,123456\n2,0.000123456\n3,-99.996\n")
    out = batten("export big.csv -o - --table nodes --digits 4 --decimal-comma").out
    assert out == "x;y\n1;123500\n2;0,0001235\n3;-100\n"


def test_dates_keep_their_digits(batten):
    rows = batten("export dates.csv -o - --at 2024-01-02 --digits 2 --columns x,y").rows
    assert rows[1] == ["2024-01-02", "3"]


def test_rows_that_rounding_runs_together_get_a_notice(batten):
    assert batten("export points.csv -o - --step 0.1 --digits 2").err == ""
    assert batten("export points.csv -o - --step 1e-4 --digits 2").err.count("same x") == 1


@pytest.mark.parametrize("even", ["", "--even"])
def test_a_lookup_table_keeps_its_error_once_rounded(batten, even):
    x, y = batten(
        f"export points.csv -o - --max-error 0.02 --digits 3 --columns x,y {even}"
    ).columns
    fine = np.linspace(1, 6, 5001)
    assert np.abs(np.interp(fine, x, y) - PEER(fine)).max() <= 0.02


def test_the_header_takes_the_axes_names_and_units(batten, named, folder):
    named({"name": "Angle", "unit": "°"}, {"name": "Lift", "unit": "mm"})
    assert batten("export named.batten -o -").rows[0] == ["x", "y", "dy", "d2y", "curvature"]
    header = batten("export named.batten -o - --names").rows[0]
    assert header[:3] == ["Angle (°)", "Lift (mm)", "Lift slope (mm/°)"]
    assert batten("export named.batten -o - --names --table overlays").rows[0][2] == "natural (mm)"
    batten("export named.batten -o a.csv --names --bom --columns x,y")
    assert (folder / "a.csv").read_bytes().startswith("\ufeffAngle (°),Lift (mm)\n0,1\n".encode())
    assert batten("export a.csv -o - --names --table nodes").rows[0] == header[:2]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" \t@SUM(A1)", "'@SUM(A1)"),
        ("-z", "'-z"),
        ("2024", "'2024"),
        ('a, "b"; c\nd', 'a, "b"; c d'),
    ],
)
def test_a_name_stays_one_cell_of_text(batten, named, name, cell):
    named({"name": name}, {})
    assert batten("export named.batten -o - --names --table nodes").rows[0] == [cell, "y"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--columns x,z", "Choose from x, y, dy, d2y, curvature"),
        ("--columns x,,y", "no column"),
        ("--digits 0", "from 1 to 17"),
        ("--digits 18", "from 1 to 17"),
        ("--digits many", "--digits"),
        ("--digits 2 --max-error 0.001", "Raise --digits"),
    ],
)
def test_a_bad_choice_is_refused_before_any_output(batten, words, cause):
    status, out, err = batten(f"export points.csv -o - {words}")
    assert (status, out) == (2, "") and cause in err
