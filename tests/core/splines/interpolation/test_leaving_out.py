import numpy as np
import pytest

from core.splines.interpolation.ends import PERIODIC, parse_ends
from core.splines.interpolation.graph import solve_graph
from core.splines.interpolation.leaving_out import left_out_misses
from core.splines.interpolation.methods import METHODS
from core.splines.interpolation.rules import CORNER, Pin, Rules
from tests.oracle import END_PAIRS, uneven


def by_solving_each(x, y, rules, nodes):
    def miss(i):
        pins = {k - (k > i): pin for k, pin in rules.pins.items()}
        without = Rules(rules.method, rules.start, rules.end, pins)
        return solve_graph(np.delete(x, i), np.delete(y, i), without)(x[i]) - y[i]

    return [0 if i == 0 or i in rules.pins else miss(i) for i in nodes]


def check(count, rules, part=slice(None), spread=4):
    x, y = uneven(count, count, spread, rules.periodic)
    found = left_out_misses(solve_graph(x, y, rules), rules, part)
    wanted = by_solving_each(x, y, rules, range(count - 1)[part])
    np.testing.assert_allclose(found, wanted, rtol=1e-9, atol=1e-10, err_msg=str(rules))


@pytest.mark.parametrize("count", [3, 4, 5, 6, 7, 12])
def test_each_miss_is_that_of_the_spline_solved_without_the_node(count):
    for ends in END_PAIRS:
        check(count, Rules("spline", *parse_ends(*ends)))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("count", [3, 4, 5, 8, 11, 60])
def test_so_it_is_for_every_method_open_or_round_a_seam(method, count):
    check(count, Rules(method))
    check(count, Rules(method, PERIODIC, PERIODIC))


@pytest.mark.parametrize("pin", [CORNER, Pin((2.0,)), Pin(sides=((1.0,), ()))])
@pytest.mark.parametrize("node", [0, 1, 2, 3, 5, 8, 9])
def test_pins_stay_and_cut_the_curve(pin, node):
    for ends in ("natural", "not-a-knot", "parabolic", "lagrange", "fmm", "periodic"):
        check(11, Rules("spline", *parse_ends(ends, ends), {node: pin}))
    check(11, Rules("akima", pins={node: pin}))


@pytest.mark.parametrize("ends", ["natural", "not-a-knot", "fmm", "periodic"])
@pytest.mark.parametrize("part", [slice(0, 6), slice(200, 206), slice(393, 399)])
def test_a_part_of_a_long_curve_needs_only_its_surroundings(ends, part):
    check(400, Rules("spline", *parse_ends(ends, ends)), part, spread=10)
