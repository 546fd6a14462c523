import re

import numpy as np
import pytest
from scipy.interpolate import BSpline, PPoly, make_lsq_spline
from scipy.optimize import lsq_linear

from core import BattenError, fit
from core.analysis.scene import Scene
from core.document.editing.fitting import fit_curve
from core.document.model import Document
from core.splines.axes import Axis
from core.splines.fitting.goals import NodeCount, Refit
from core.splines.points import DataPoints, Points
from tests.documents import curve_of

X = np.linspace(0, 60, 60)
Y = 5 * np.tanh((X - 30) / 4) + np.random.default_rng(0).normal(0, 0.3, len(X))
DENSE = np.linspace(0, 60, 20_001)
LEAST_FOR_RISING = (np.maximum.accumulate(Y) - Y).max() / 2


@pytest.mark.parametrize(
    "goal", [{}, {"nodes": 7}, {"smooth": "auto"}, {"smooth": 1e-3}, {"tolerance": 1.3}]
)
def test_every_goal_keeps_its_limits_between_the_nodes_too(goal):
    spline = fit(X, Y, **goal, limits={"rising": True, "y_max": 4.9, "slope_max": 1})
    assert spline(DENSE).max() <= 4.9 + 1e-12
    assert -1e-12 <= spline(DENSE, 1).min() < spline(DENSE, 1).max() <= 1 + 1e-12
    assert np.abs(spline(X) - Y).max() <= 1.3
    assert len(spline.x) == goal.get("nodes", len(spline.x))


def test_a_curve_of_many_nodes_is_mended_in_windows():
    x = np.linspace(0, 60, 700)
    y = np.tanh((x - 30) / 4) + np.random.default_rng(1).normal(0, 0.1, len(x))
    spline = fit(x, y, smooth=1e-3, limits={"rising": True})
    assert len(spline.x) > 500
    assert spline(DENSE, 1).min() >= -1e-11
    assert np.std(spline(x) - np.tanh((x - 30) / 4)) < 0.03


def test_a_convex_refit_is_the_best_convex_spline_on_its_nodes():
    knots, y = np.linspace(0, 60, 6), np.abs(X - 20) / 4 + Y / 5
    curve = curve_of(
        Points(knots, 0 * knots), data=DataPoints(X, y), limits={"convex": 0}, keep_limits=True
    )
    spline = fit_curve(Document((curve,)), Refit()).document.solve()
    hats = BSpline(np.pad(knots, 1, "edge"), np.eye(6), 1).antiderivative(2)(X)
    design = np.column_stack([X**0, X, hats])
    best = lsq_linear(design, y, ([-np.inf] * 2 + [0] * 6, np.inf), method="bvls")
    assert spline(X) == pytest.approx(design @ best.x, abs=1e-5)


def test_a_refit_keeps_the_nodes_x_and_finds_the_best_heights():
    knots = np.array([0, 21.3, 28, 33.3, 41, 60])
    document = Document((curve_of(Points(knots, 0 * knots), data=DataPoints(X, Y)),))
    spline = fit_curve(document, Refit()).document.solve()
    assert spline.x.tolist() == knots.tolist()
    assert spline(X) == pytest.approx(make_lsq_spline(X, Y, np.pad(knots, 3, "edge"))(X), abs=1e-5)


def test_a_tolerance_that_the_limits_forbid_is_refused_with_one_that_works():
    with pytest.raises(BattenError, match="keeps the limits") as refusal:
        fit(X, Y, 0.8 * LEAST_FOR_RISING, limits={"rising": True})
    figure = float(re.search(r"met is (.*)\.$", str(refusal.value))[1])
    assert LEAST_FOR_RISING <= figure < 1.15 * LEAST_FOR_RISING
    assert np.abs(fit(X, Y, figure, limits={"rising": True})(X) - Y).max() <= figure


def test_on_log_axes_a_bound_is_a_true_value_and_its_cost_is_told():
    curve = curve_of(
        data=DataPoints(X + 1, 10**Y), limits={"y_max": 5e4, "rising": 0}, keep_limits=True
    )
    fitted = fit_curve(Document((curve,), 0, Axis(scale="log"), Axis(scale="log")), NodeCount(6))
    assert fitted.document.curve.nodes.y.max() == pytest.approx(5e4)
    assert all(check.verdict().kept for check in Scene(fitted.document).limit_checks())
    assert "Without its limits" in fitted.summary


def test_a_fit_with_no_overshoot_has_a_node_at_each_turn():
    spline = fit(X, np.sin(X / 8), 0.01, limits={"no_overshoot": True})
    assert np.abs(spline(X) - np.sin(X / 8)).max() <= 0.01
    assert (spline(DENSE).min(), spline(DENSE).max()) == pytest.approx(
        (spline.y.min(), spline.y.max()), abs=1e-6
    )


def test_a_refit_with_no_overshoot_gains_a_node_at_each_turn():
    knots, y = np.linspace(0, 60, 5), np.sin(X / 6)
    curve = curve_of(
        Points(knots, 0 * knots),
        data=DataPoints(X, y),
        limits={"no_overshoot": 0},
        keep_limits=True,
    )
    document = fit_curve(Document((curve,)), Refit()).document
    spline = document.solve()
    turns = PPoly(spline.rows[::-1], spline.x).derivative().roots(extrapolate=False)
    assert spline.x == pytest.approx(np.union1d(knots, np.unique(turns.round(5))), abs=1e-4)
    assert len(spline.x) == 8
    assert y.min() - 1e-9 <= spline(DENSE).min() < spline(DENSE).max() <= y.max() + 1e-9
    best = make_lsq_spline(X, y, np.pad(knots, 3, "edge"))
    assert np.std(spline(X) - y) < 1.2 * np.std(best(X) - y)


def test_a_short_table_that_defies_its_limits_still_gets_few_nodes():
    spline = fit([0, 1, 2, 3], [0, 2, 1, 3], limits={"rising": True})
    assert spline([1, 2]) == pytest.approx(1.5, abs=0.1)
    assert len(spline.x) <= 6
