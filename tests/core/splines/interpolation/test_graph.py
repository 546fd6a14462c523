import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core import BattenError, interpolate
from tests.documents import WORKED
from tests.oracle import END_PAIRS, error, exact_coefficients, uneven
from tests.shared import outside_json


def test_the_worked_example():
    spline = interpolate(*WORKED)
    assert spline.coefficients[0, 1] == pytest.approx(212 / 209, rel=1e-15)
    assert spline.bending_energy() == pytest.approx(1770 / 209, rel=1e-15)


@pytest.mark.parametrize(("start", "end"), END_PAIRS)
def test_matches_rational_arithmetic_on_wild_spacing(start, end):
    for seed, count in enumerate([4, 4, 4, 5, 5, 6, 8]):
        x, y = uneven(count, seed, spread=20, periodic=start == "periodic")
        wanted = exact_coefficients(x, y, start, end)
        assert error(interpolate(x, y, start, end).coefficients, wanted, x) < 1e-13


def test_matches_the_outside_exact_cases():
    for case in outside_json("reference/exact.json"):
        spline = interpolate(case["x"], case["y"], case["start"], case["end"])
        assert error(spline.coefficients, case["coefficients"], case["x"]) < 1e-13
        assert spline.bending_energy() == pytest.approx(case["bending_energy"], rel=1e-12)


def test_matches_the_published_cases():
    for case in outside_json("reference/published.json"):
        spline = interpolate(
            case["x"], case["y"], case.get("start"), case.get("end"), case["method"]
        )
        at = case.get("at", [])
        found = {
            "coefficients": spline.coefficients,
            "values": spline(at),
            "slopes": spline(at, 1),
            "integrals": [spline.integral(at[0], x) for x in at],
        }
        for key in found.keys() & case.keys():
            np.testing.assert_allclose(found[key], case[key], rtol=0, atol=case["tolerance"])


@pytest.mark.parametrize("count", [2, 3, 150, 5000, 70_000])
@pytest.mark.parametrize(
    ("ends", "theirs"),
    [
        ("natural", "natural"),
        ("extrapolated", "not-a-knot"),
        ("periodic", "periodic"),
        ("clamped", "clamped"),
        ("second=2", ((2, 2.0), (2, 2.0))),
    ],
)
def test_matches_scipy_at_every_size(count, ends, theirs):
    x, y = uneven(count, periodic=ends == "periodic")
    wanted = CubicSpline(x, y, bc_type=theirs).c[::-1].T
    assert error(interpolate(x, y, ends, ends).coefficients, wanted, x) < 1e-13


def test_few_nodes_give_the_lowest_degree():
    assert interpolate([0, 2], [1, 5], "quadratic", "quadratic").coefficients.tolist() == [
        [1, 2, 0, 0]
    ]
    assert interpolate([0, 2], [1, 5], "not-a-knot", "slope=7")(0, 1) == pytest.approx(2)
    for other in ("not-a-knot", "parabolic"):
        assert interpolate([0, 1, 4], [0, 1, 16], "not-a-knot", other)(3) == pytest.approx(9)


@pytest.mark.parametrize("ends", ["lagrange", "fmm"])
def test_an_end_from_four_nodes_makes_do_with_two_or_three(ends):
    for other in (ends, "not-a-knot", "parabolic"):
        assert interpolate([0, 2], [1, 5], ends, other).coefficients.tolist() == [[1, 2, 0, 0]]
        assert interpolate([0, 1, 4], [0, 1, 16], other, ends)(3) == pytest.approx(9)
    for count in (2, 3):
        x, y = uneven(count)
        wanted = exact_coefficients(x, y, ends, "slope=0.75")
        assert error(interpolate(x, y, ends, "slope=0.75").coefficients, wanted, x) < 1e-14


def test_periodic_works_from_two_nodes():
    spline = interpolate([0, 1, 3], [2, 5, 2], "periodic")
    np.testing.assert_allclose(spline(spline.x, 1), 1.5)
    assert spline(0.5) == pytest.approx(3.5)
    assert interpolate([1, 5], [2, 2], "periodic", "periodic")(3) == 2


@pytest.mark.parametrize("count", [3, 5, 9, 1000])
@pytest.mark.parametrize("offset", [0, 5])
@pytest.mark.parametrize("precision", ["float64", "float32", "float32 as text"])
def test_a_sine_is_periodic_in_any_precision_and_at_its_zeros_alone(count, offset, precision):
    x = np.linspace(0, 2 * np.pi, count, dtype=precision.split()[0])
    y = offset + np.sin(x)
    y = y.astype(str).astype(float) if "text" in precision else y
    assert interpolate(x, y, "periodic")(x[-1]) == y[0]


@pytest.mark.parametrize(
    "y",
    [
        [0, 1, 1e-7],
        [0, 1e7, 1],
        [1, 2, 1.000001],
        [1e7 + 1, 1e7 + 5, 1e7 + 2],
        [0, 1e-16, -2e-16],
        np.array([0, np.pi, -np.e]) * 1e-20,
        np.array([0, np.pi, 1e-9]),
    ],
)
def test_a_small_difference_that_is_no_rounding_is_refused(y):
    with pytest.raises(BattenError, match="same y"):
        interpolate([0, 1, 2], y, "periodic")


def test_periodic_ends_may_differ_by_rounding():
    x = np.linspace(0, 2 * np.pi, 9)
    spline = interpolate(x, np.sin(x), "periodic", "periodic")
    assert spline.y[-1] == spline.y[0]


@pytest.mark.parametrize(("offset", "unit"), [(1_700_000_000, 60), (0, 1e-12)])
def test_timestamps_and_tiny_scales_lose_nothing(offset, unit):
    spline = interpolate(offset + unit * np.array([0, 1, 2, 4]), [1, 3, 2, 5])
    assert spline(offset + unit / 2) == pytest.approx(2.334239130435, abs=1e-12)
    assert spline.integral(*spline.x[[0, -1]]) == pytest.approx(
        640.434782608696 * unit / 60, rel=1e-13
    )


def test_a_close_pair_is_solved_as_it_stands():
    assert interpolate([0, 1, 1.000000001, 2], [0, 1, 2, 3])(0.5) == pytest.approx(
        -1.875e8, rel=1e-6
    )


def test_a_spline_is_a_value():
    x, y = np.array([0.0, 1, 2]), np.array([1.0, 3, 2])
    spline = interpolate(x, y)
    y[1] = 99
    assert spline(1) == spline.y[1] == 3
    for array in (spline.x, spline.y, spline.coefficients):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


@pytest.mark.parametrize(
    ("x", "y", "options", "message"),
    [
        ([1], [1], {}, "at least 2 nodes"),
        ([], [], {}, "at least 2 nodes"),
        ([0, 1], [1, 2, 3], {}, "x has 2 values and y has 3"),
        ([0, 2, 2, 5], [1, 3, 4, 0], {}, r"x\[1\] and x\[2\] are both 2"),
        ([0, 2, 1], [1, 3, 4], {}, "strictly increasing"),
        ([0, 1, 2], [1, 2, np.nan], {}, r"y\[2\] is NaN"),
        ([0, np.inf], [1, 2], {}, r"x\[1\] is infinite"),
        (["a", "b"], [1, 2], {}, "real numbers"),
        ([0, 1j], [1, 2], {}, "real numbers"),
        (None, [1, 2], {}, "real numbers"),
        ([[0, 1]], [[1, 2]], {}, "flat list"),
        ([0, 1, 2], np.ma.array([1, 2, 3], mask=[0, 1, 0]), {}, "masked"),
        ([0, 1e-200, 1], [0, 1e200, 0], {}, "overflows near x = 0"),
        ([-1e308, 1e308], [0, 1], {}, "overflows"),
        ([0, 1e200, 3e200], [0, 1, 0], {}, "underflows"),
        ([0, 1, 2], [1, 2, 3], {"start": "periodic"}, "first is 1 and the last is 3"),
        ([0, 1, 2], [1, 2, 1], {"start": "periodic", "end": "natural"}, "both ends"),
        ([0, 1], [1, 2], {"start": "loose"}, "not an end condition"),
        ([0, 1], [1, 2], {"start": 5}, "not an end condition"),
        ([0, 1], [1, 2], {"start": "slope"}, "needs one value"),
        ([0, 1], [1, 2], {"start": "slope=nan"}, "not a number"),
        ([0, 1], [1, 2], {"start": "slope=1;2"}, "one value"),
        ([0, 1], [1, 2], {"end": "natural=1"}, "takes no value"),
        ([0, 1], [1, 2], {"method": "cubic"}, "not a method"),
        ([0, 1], [1, 2], {"method": "pchip", "start": "clamped"}, "takes no end conditions"),
        ([0, 1], [1, 2], {"outside": "wrap"}, "not a choice"),
    ],
)
def test_bad_input_names_its_cause(x, y, options, message):
    with pytest.raises(BattenError, match=message):
        interpolate(x, y, **options)


def test_an_ends_value_may_be_arithmetic():
    spline = interpolate([0, 1, 2], [0, 1, 0], start="slope=20/6", end="slope=-2pi")
    assert spline([0, 2], 1) == pytest.approx([20 / 6, -2 * np.pi])
    with pytest.raises(BattenError, match="not a number"):
        interpolate([0, 1, 2], [0, 1, 0], start="slope=1_000")
