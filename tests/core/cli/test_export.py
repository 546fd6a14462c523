import runpy

import numpy as np
import pytest
from scipy.interpolate import CubicSpline, PchipInterpolator

X, Y = np.arange(1, 7), [5, 6, 6.5, 5.5, 5.5, 7]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", CubicSpline(X, Y, bc_type="natural")),
        ("--ends extrapolated", CubicSpline(X, Y)),
        ("--start slope=-2 --end second=1", CubicSpline(X, Y, bc_type=((1, -2), (2, 1)))),
        ("--end clamped", CubicSpline(X, Y, bc_type=("natural", "clamped"))),
        ("--method pchip --ends natural", PchipInterpolator(X, Y)),
    ],
)
def test_the_curve_options_choose_the_curve(batten, options, expected):
    outcome = batten(f"export points.csv -o - --samples 1e2 {options}")
    x, y, *_ = outcome.columns
    assert len(x) == 100 and outcome.err == ""
    np.testing.assert_allclose(y, expected(x))


@pytest.mark.parametrize(
    ("typed", "places"),
    [("-1,0.5", [-1, 0.5]), ("-1e-3", [-0.001]), ("-.5", [-0.5]), ("-1,5;2", [-1.5, 2])],
)
def test_negative_places_work_as_typed(batten, typed, places):
    assert batten(f"export points.csv --at {typed} -o -").columns[0].tolist() == places


def test_notices_go_to_stderr_alone(batten):
    outcome = batten("export shuffled.csv -o - --at 3")
    assert outcome.columns[1] == pytest.approx([2.652173913043]) and "sorted" in outcome.err


def test_places_on_a_date_axis_are_dates(batten):
    assert batten("export dates.csv -o - --at 2024-01-03").rows[1][:2] == ["2024-01-03", "4"]
    assert [row[1] for row in batten("export dates.csv -o - --step 2d").rows[1:]] == ["1", "4", "2"]


def test_the_first_of_several_curves_is_taken_with_a_notice(batten):
    first, second = (batten(f"export two.csv -o - --table nodes {o}") for o in ("", "--curve 2"))
    assert first.columns[1].tolist() == [1, 2, 4] and "--curve" in first.err
    assert second.columns[1].tolist() == [5, 3, 2] and second.err == ""


def test_a_document_keeps_its_ends_unless_they_are_given(batten):
    batten("export points.csv -o p.batten --start slope=3 --end slope=-1")
    assert batten("export p.batten -o - --at 1,6").columns[2] == pytest.approx([3, -1])
    assert batten("export p.batten -o p.batten --end clamped").status == 0
    assert batten("export p.batten -o - --at 1,6").columns[2] == pytest.approx([3, 0])


def test_a_document_keeps_its_curves_for_a_picture_unless_one_is_named(batten, folder):
    batten("export wide.csv --y a --y b -o wide.batten")
    for options, count in (("", 2), ("--curve b", 1)):
        assert batten(f"export wide.batten -o wide.svg {options}") == (0, "", "")
        assert (folder / "wide.svg").read_text().count('class="curve"') == count
    assert "--curve" in batten("export wide.batten -o -").err


def test_noisy_points_become_a_function_of_few_nodes_in_one_command(batten, folder):
    x = np.repeat(np.linspace(0, 6, 100), 2)
    y = np.sin(x) + np.random.default_rng(1).uniform(-0.02, 0.02, len(x))
    np.savetxt("noisy.txt", np.column_stack([x, y]))
    assert "Fitted 200 points" in batten("export noisy.txt --fit 0.03 -o wave.py").err
    function = runpy.run_path(str(folder / "wave.py"))["wave"]
    assert np.abs([function(place) for place in x] - y).max() <= 0.03
    assert len(batten("export noisy.txt --nodes 5 --table nodes -o -").rows) == 6


@pytest.mark.parametrize(
    "words", ["--smooth points.csv", "points.csv --smooth", "--smooth 0.5 points.csv"]
)
def test_smooth_takes_an_amount_or_none(batten, words):
    assert "Smoothed" in batten(f"export -o - {words}").err


def test_an_option_that_does_not_apply_gets_a_notice(batten):
    outcome = batten("export points.csv -o 2-fan.c --samples 5")
    assert outcome.status == 0 and "--samples" in outcome.err and "curve_2_fan" in outcome.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "FILE"),
        ("missing.csv", "no such file"),
        (".", "folder"),
        ("old.csv", "being read"),
        ("repeat.csv", "--repeats"),
        ("damaged.batten", "damaged"),
        ("points.csv --bogus", "--bogus"),
        ("points.csv --ends wobbly", "not an end condition"),
        ("points.csv --ends periodic", "same y"),
        ("points.csv --ends slope=1;2", "one value"),
        ("points.csv --start periodic --end natural", "both ends"),
        ("points.csv --ends natural --start clamped", "either"),
        ("points.csv --method pchip --ends clamped", "no end conditions"),
        ("points.csv --as loop --ends clamped", "no ends"),
        ("points.csv --method bogus", "not a method"),
        ("points.csv --x 9", "9"),
        ("points.csv --samples 99999999999999", "from 2 to"),
        ("points.csv --samples -5", "from 2 to"),
        ("points.csv --samples 2.5", "whole number"),
        ("points.csv --step 1e-12", "limit"),
        ("points.csv --step -1", "above 0"),
        ("points.csv --at 1,,2", "--at"),
        ("points.csv --at nan", "--at"),
        ("points.csv --log x --at -1", "above 0"),
        ("points.csv --max-error 0", "above 0"),
        ("points.csv --fit -1", "above 0"),
        ("points.csv --fit 1 --smooth", "not allowed"),
        ("shuffled.csv --samples 3 --step 1", "only one"),
        ("points.csv -o nowhere/a.csv", "no folder"),
        ("points.csv -o a.doc", "suffix"),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(batten, folder, words, cause):
    (folder / "old.csv").write_text("old")
    (folder / "damaged.batten").write_text("{")
    before = set(folder.iterdir())
    status, out, err = batten(f"export -o old.csv {words}")
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err
    assert (folder / "old.csv").read_text() == "old" and set(folder.iterdir()) == before


def test_a_refusal_leaves_stdout_empty(batten):
    assert batten("export points.csv -o - --step 1e-12")[:2] == (2, "")
