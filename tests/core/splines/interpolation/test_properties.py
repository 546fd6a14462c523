"""What holds for every spline, tried on seeded random ones."""

import numpy as np
import pytest
from scipy.interpolate import PPoly

from core import interpolate
from core.splines.interpolation.methods import METHODS
from tests.oracle import END_PAIRS, uneven

SEEDS = range(8)


def one_sided(spline, derivative):
    """A derivative at the left and the right end of each segment."""
    rows = np.polynomial.polynomial.polyder(spline.coefficients.T, derivative)
    return rows[0], np.polynomial.polynomial.polyval(np.diff(spline.x), rows, tensor=False)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_is_as_continuous_as_it_claims(method):
    for seed in SEEDS:
        spline = interpolate(*uneven(5 + 40 * seed, seed), method=method)
        for derivative in range(METHODS[method].continuity + 1):
            left, right = one_sided(spline, derivative)
            np.testing.assert_allclose(left[1:], right[:-1], atol=1e-12)


@pytest.mark.parametrize(("start", "end"), END_PAIRS[:-1])
def test_each_end_keeps_its_condition(start, end):
    for seed in SEEDS:
        spline = interpolate(*uneven(4 + 30 * seed, seed), start, end)
        for spelling, side, inner in ((start, 0, 1), (end, -1, -2)):
            slope, second, third = (one_sided(spline, k)[side] for k in (1, 2, 3))
            four = slice(-4, None) if side else slice(4)
            cubic = np.polyfit(spline.x[four] - spline.x[side], spline.y[four], 3)
            miss = {
                "lagrange": slope[side] - cubic[2],
                "fmm": third[side] - 6 * cubic[0],
                "natural": second[side],
                "not-a-knot": third[side] - third[inner],
                "parabolic": third[side],
                "slope=0.75": slope[side] - 0.75,
                "second=-1.5": second[side] + 1.5,
            }[spelling]
            assert abs(miss) < 1e-11


@pytest.mark.parametrize(
    "options",
    [{"start": e, "end": e} for e in ("natural", "not-a-knot", "parabolic", "clamped", "periodic")]
    + [{"method": method} for method in METHODS],
)
def test_a_shift_and_a_scale_carry_the_curve_along(options):
    for seed in SEEDS:
        x, y = uneven(12, seed, periodic=True)
        at = np.linspace(x[0], x[-1], 50)
        moved = interpolate(1e3 + 7 * x, 5 - 1e6 * y, **options)(1e3 + 7 * at)
        np.testing.assert_allclose((5 - moved) / 1e6, interpolate(x, y, **options)(at), atol=1e-10)


def test_natural_bends_least_by_just_the_energy_of_the_difference():
    for seed in SEEDS:
        x, y = uneven(9, seed, periodic=True)
        natural = interpolate(x, y)
        others = [interpolate(x, y, *ends) for ends in END_PAIRS[1:]]
        for other in others + [interpolate(x, y, method=m) for m in ("pchip", "akima", "steffen")]:
            slope, level = (
                PPoly((other.coefficients - natural.coefficients).T[::-1], x).derivative(2).c
            )
            gap = PPoly(np.array([slope**2, 2 * slope * level, level**2]), x).integrate(x[0], x[-1])
            assert other.bending_energy() >= natural.bending_energy()
            assert other.bending_energy() == pytest.approx(
                natural.bending_energy() + gap, rel=1e-11
            )
