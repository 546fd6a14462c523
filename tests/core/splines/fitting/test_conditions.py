"""What the user knows: given ends and fixed points, which every goal must meet."""

import numpy as np
import pytest
from scipy.interpolate import BSpline, CubicSpline
from scipy.linalg import null_space

from core import BattenError, fit, interpolate
from core.splines.fitting.fit import fit_points
from core.splines.fitting.goals import Automatic, NodeCount, Refit, Smooth, Tolerance
from core.splines.fitting.requirements import GraphRequirements, PathRequirements
from core.splines.interpolation.ends import END_KINDS, parse_end
from core.splines.limits.limit import Limit
from core.splines.points import DataPoints, Points

X = np.linspace(0.2, 3, 80)
NOISE = np.random.default_rng(0).normal(0, 0.02, 160)
Y = 1 - np.cos(X) + NOISE[:80]
GOALS = [{}, {"nodes": 5}, {"smooth": "auto"}, {"smooth": 0.1}, {"tolerance": 0.07}]
DENSE = np.linspace(0.2, 3, 5001)


@pytest.mark.parametrize("goal", GOALS)
def test_every_goal_meets_its_ends_and_fixed_points_and_its_limits_too(goal):
    fixed = [(0, 0), (1.5, 0.93)]
    s = fit(X, Y, **goal, start="slope=0", end="natural", through=fixed, limits={"rising": True})
    assert (s.x[0], s(0)) == (0, 0)
    assert [s(0, 1), s(3, 2), s(1.5) - 0.93] == pytest.approx([0, 0, 0], abs=1e-8)
    assert s(DENSE, 1).min() > -1e-9
    assert np.abs(s(X) - 1 + np.cos(X)).max() < 0.08
    assert len(s.x) == goal.get("nodes", len(s.x))


def test_a_refit_is_the_least_squares_spline_among_those_that_meet_the_conditions():
    knots = np.linspace(0.2, 3, 5)
    basis = BSpline(np.pad(knots, 3, "edge"), np.eye(7), 3)
    rows, values = np.array([basis(0.2, 1), basis(3, 2), basis(1)]), [0.5, -1, 0.4]
    one, free = np.linalg.lstsq(rows, values, rcond=None)[0], null_space(rows)
    best = one + free @ np.linalg.lstsq(basis(X) @ free, Y - basis(X) @ one, rcond=None)[0]
    asked = GraphRequirements(
        start=parse_end("slope=0.5"),
        end=parse_end("second=-1"),
        through=Points([1], [0.4]),
        nodes=Points(knots, knots),
    )
    found = fit_points(DataPoints(X, Y), Refit(), asked).curve.shape
    assert found(X) == pytest.approx(basis(X) @ best, abs=1e-5)


@pytest.mark.parametrize("nodes", [2, 3, 4, 8])
@pytest.mark.parametrize("kind", [k for k, row in END_KINDS.items() if row.rule and not row.valued])
def test_any_kind_of_end_gets_the_best_heights_for_it(kind, nodes):
    s = fit(X, Y, nodes=nodes, start=kind, end=kind)
    design = np.array([interpolate(s.x, unit, kind, kind)(X) for unit in np.eye(nodes)]).T
    assert s(X) == pytest.approx(design @ np.linalg.lstsq(design, Y, rcond=None)[0], abs=1e-5)


def test_more_fixed_points_than_one_cubic_can_meet_get_more_nodes_or_a_refusal():
    fixed = np.column_stack([X, Y])[5::12]
    assert fit(X, Y, through=fixed)(fixed[:, 0]) == pytest.approx(fixed[:, 1], abs=1e-8)
    with pytest.raises(BattenError, match="2 nodes are too few to keep the fixed points"):
        fit(X, Y, nodes=2, through=fixed)


@pytest.mark.parametrize("goal", GOALS)
def test_a_fixed_point_that_a_limit_forbids_is_refused(goal):
    with pytest.raises(BattenError, match="the limits and the fixed points"):
        fit(X, Y, **goal, through=[(1, 0.46)], limits={"y_max": 0.4})


@pytest.mark.parametrize(
    ("through", "words"),
    [([1, 2], "pairs"), ([(1, np.nan)], "NaN"), ([(1, 0), (1, 2)], "the same x")],
)
def test_bad_fixed_points_are_refused(through, words):
    with pytest.raises(BattenError, match=words):
        fit(X, Y, through=through)


def test_periodic_ends_can_be_asked_for():
    x = np.linspace(0, 2 * np.pi, 80)
    s = fit(x, np.sin(x) + NOISE[:80], start="periodic", through=[(np.pi, 0)])
    assert s(x + 2 * np.pi) == pytest.approx(np.sin(x), abs=0.03)
    assert s(np.pi) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("goal", [Automatic(), NodeCount(6), Smooth()])
def test_a_limit_on_a_stretch_holds_there_and_nowhere_else(goal):
    asked = GraphRequirements(limits=(Limit("y_max", 0.6, (0.2, 1.2)),))
    s = fit_points(DataPoints(X, Y), goal, asked).curve.shape
    assert s(DENSE[DENSE <= 1.2]).max() == pytest.approx(0.6, abs=1e-3)
    assert s(DENSE[DENSE <= 1.2]).max() <= 0.6 + 1e-9
    assert s(2.5) == pytest.approx(1 - np.cos(2.5), abs=0.03)


@pytest.mark.parametrize("goal", [{}, {"nodes": 8}, {"smooth": "auto"}, {"tolerance": 0.05}])
def test_no_overshoot_keeps_a_fit_between_the_levels_of_its_data(goal):
    x = np.arange(90.0)
    y = np.select([x <= 30, x <= 60], [0, 1], 0.4)
    s, dense = fit(x, y, **goal, limits={"no_overshoot": True}), np.linspace(0, 89, 9000)
    assert -1e-9 <= s(dense).min() < s(dense).max() <= 1 + 1e-9
    assert s(dense[dense > 60]).min() >= s(89) - 1e-9


@pytest.mark.parametrize("goal", [Automatic(), NodeCount(7), Smooth(), Tolerance(0.09)])
def test_a_path_meets_its_ends_and_fixed_points(goal):
    z = np.exp(2j * X) + NOISE.view(complex)
    start, fixed = parse_end("slope=-0.4;0.9"), np.exp(3.3j)
    asked = PathRequirements(start=start, through=Points([fixed.real], [fixed.imag]))
    curve = fit_points(DataPoints(z.real, z.imag), goal, asked).curve
    nodes = curve.nodes.x + 1j * curve.nodes.y
    assert fixed in nodes
    assert curve.shape(0, 1) == pytest.approx([-0.4, 0.9])
    t = np.append(0, np.abs(np.diff(nodes)).cumsum())
    peer = CubicSpline(t, nodes, bc_type=((1, -0.4 + 0.9j), (1, complex(*curve.rules.end.values))))
    assert np.abs(peer(np.linspace(0, t[-1], 500))) == pytest.approx(1, abs=0.07)
