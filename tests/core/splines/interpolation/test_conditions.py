import numpy as np
import pytest

from core import interpolate
from core.splines.interpolation.conditions import end_equations
from core.splines.interpolation.ends import parse_ends
from tests.oracle import END_PAIRS, uneven


def misses(spline, equations):
    h, y, slopes = np.diff(spline.x), spline.y, spline(spline.x, 1)
    bezier = np.array([y[:-1], y[:-1] + h * slopes[:-1] / 3, y[1:] - h * slopes[1:] / 3, y[1:]]).T
    return [abs((e.weights * bezier[e.segments]).sum() - e.value) for e in equations]


@pytest.mark.parametrize("count", [2, 3, 4, 5, 9])
def test_the_equations_hold_for_the_spline_with_those_ends_and_not_for_another(count):
    x, y = uneven(count)
    other = interpolate(x, y, "slope=7", "slope=3")
    for start, end in END_PAIRS[:-1]:
        equations = end_equations(np.diff(x), *parse_ends(start, end))
        assert max(misses(interpolate(x, y, start, end), equations)) < 1e-11, (start, end)
        assert min(misses(other, equations)) > 1e-4, (start, end)
