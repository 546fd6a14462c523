"""The inverse, lists of y, features, a fit's givens, and the errors that exports state."""

import re
import runpy

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from tests.documents import WORKED

CHARGE = np.linspace(0, 100, 120)
VOLTS = 3.6 - 0.6 * np.exp(-CHARGE / 8) + 0.5 * (CHARGE / 100) ** 3
VOLTS = (VOLTS + np.random.default_rng(0).normal(0, 0.01, len(CHARGE))).round(4)
RISING = "export cell.csv --fit auto --limit rising"


@pytest.fixture(autouse=True)
def cell(folder):
    table = np.column_stack([CHARGE, VOLTS])
    np.savetxt("cell.csv", table, delimiter=",", header="Charge (%),Cell (V)", comments="")


def function(name):
    return np.vectorize(runpy.run_path(f"{name}.py")[name])


def stated(text, source):
    return float(re.search(rf"error from the {source}[a-z ]* is (\S*\d)", text)[1])


def undone_to(text):
    return float(re.search(r"swapped, to within (\S*\d)", text)[1])


def test_each_y_is_read_back_with_a_word_for_what_is_amiss(batten):
    header, *rows = batten("export points.csv -o - --at-y 6.9,-1,5.45").rows
    peer = CubicSpline(*WORKED, bc_type="natural", extrapolate=False)
    assert header == ["y", "x", "note"]
    x = [*peer.solve(6.9), np.nan, *peer.solve(5.45)]
    np.testing.assert_allclose([float(row[1]) for row in rows], x)
    assert [row[2] for row in rows] == ["", "out of range", *["one of 3 answers"] * 3]


def test_features_are_a_table(batten, folder):
    (folder / "cubic.csv").write_text("-2,-2\n-0.5,1.375\n0.5,-1.375\n2,2\n")  # x³ − 3x
    header, *rows = batten("export cubic.csv -o - --ends not-a-knot --table features").rows
    assert (header, [row[0] for row in rows]) == (
        ["kind", "x", "y"],
        ["maximum", "inflection", "minimum"],
    )
    found = np.array([row[1:] for row in rows], float)
    np.testing.assert_allclose(found, [[-1, 2], [0, 0], [1, -2]], atol=1e-12)
    none = batten("export cell.csv -o - --nodes 2 --ends natural --table features")
    assert len(none.rows) == 1 and "no minimum, maximum or inflection" in none.err


def test_code_for_the_inverse_undoes_the_fit_to_the_error_that_it_states(batten, folder):
    batten(f"{RISING} -o volts.py")
    assert "of them new" in batten(f"{RISING} --inverse -o charge.py").err
    text, x = (folder / "charge.py").read_text(), np.linspace(0, 100, 20_001)
    error = np.abs(function("charge")(function("volts")(x)) - x).max()
    assert error <= undone_to(text) < min(1.02 * error, 0.01) and "x: Cell (V)" in text
    table = batten(f"{RISING} --inverse -o - --max-error 0.5")
    coarse = np.abs(np.interp(function("volts")(x), *table.columns[:2]) - x).max()
    assert coarse <= undone_to(table.err) < 1.05 * coarse


def test_a_curve_that_turns_is_refused_with_the_way_to_mend_it(batten):
    refusal = batten("export cell.csv -o - --inverse")
    assert refusal.status == 2 and "turns back at x = " in refusal.err
    assert "--fit auto and --limit rising" in refusal.err


def test_code_and_lookup_tables_of_a_fit_state_their_error_from_the_data(batten, folder):
    batten(f"{RISING} -o volts.py")
    error = np.abs(function("volts")(CHARGE) - VOLTS).max()
    assert error <= stated((folder / "volts.py").read_text(), "120 data") < 1.01 * error
    table = batten(f"{RISING} -o - --max-error 0.05 --digits 4")
    coarse = np.abs(np.interp(CHARGE, *table.columns[:2]) - VOLTS).max()
    assert error < coarse <= stated(table.err, "120 data") < 1.01 * coarse
    assert "within 0.05 V of the curve" in table.err


def test_an_integer_table_states_both_errors_and_on_a_path_says_which(batten, folder):
    batten(f"{RISING} -o t.h --integer --input-scale 10 --output-scale 1e4 --max-error 0.05")
    text = (folder / "t.h").read_text()
    x, y = (re.search(rf"{name}\[\d+\].*\n([^}}]*)", text)[1].split(",") for name in ("xs", "ys"))
    found = np.interp((10 * CHARGE).round(), np.array(x, float), np.array(y, float)) / 1e4
    assert stated(text, "120 data") == pytest.approx(np.abs(found - VOLTS).max(), abs=2e-4)
    assert "largest error from the curve is 0.0" in text and "coordinate" not in text
    path = batten("export cell.csv --as path --fit 1 -o p.h --integer --output-scale 100")
    assert path.err.count("in each coordinate") == 2


@pytest.mark.parametrize("goal", ["--fit auto", "--nodes 5", "--smooth auto", "--fit 0.3"])
def test_a_fit_heeds_the_ends_and_the_points_that_it_is_given(batten, goal):
    given = "--through 0,3.05 --through 50;3,7 --end slope=0.02 --start natural"
    _, y, slope, second, _ = batten(f"export cell.csv -o - --at 0,50,100 {goal} {given}").columns
    assert (*y[:2], slope[2], second[0]) == pytest.approx((3.05, 3.7, 0.02, 0), abs=1e-8)


def test_a_document_remembers_given_ends_but_not_those_that_a_fit_left(batten):
    batten("export cell.csv -o cell.batten --nodes 2 --start slope=0 --through 0,3")
    assert (
        batten("export cell.batten -o - --at 100").columns[2] < 0
    )  # the slope that this fit leaves
    _, y, slope, *_ = batten("export cell.batten -o - --at 0,100 --nodes 9").columns
    assert (y[0], slope[0]) == pytest.approx((3, 0), abs=1e-9)
    assert slope[1] == pytest.approx(0.015, abs=0.004)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--through 1", "--through: “1” is not a point"),
        ("--through 1,x", "--through: “x” is not a number"),
        ("--fit auto --start slope=1;0 --as graph", "A graph's end takes one value"),
        ("--at-y 1,x", "--at-y: “x” is not a number"),
        ("--table read-back", "Give the y to read back in --at-y"),
    ],
)
def test_bad_input_is_named(batten, flags, cause):
    outcome = batten(f"export cell.csv -o - {flags}")
    assert outcome.status == 2 and cause in outcome.err


def test_rounding_to_integers_keeps_a_limit_on_its_own_stretch_alone(batten, folder):
    (folder / "level.csv").write_text("0,2.7\n4,2.7\n")
    batten("export level.csv -o t.h --integer --limit y_max=2.8@:1 --max-error 0.75")
    rows = re.search(r"ys\[\d+\].*\n([^}]*)", (folder / "t.h").read_text())[1].split(",")
    assert (int(rows[0]), int(rows[-1])) == (2, 3)
