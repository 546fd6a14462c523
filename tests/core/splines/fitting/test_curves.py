import re

import numpy as np
import pytest
from scipy.spatial import KDTree

from core import BattenError
from core.document.editing.fitting import fit_curve, simplify_curve, smoothing_range
from core.document.model import Document
from core.progress import Cancelled
from core.splines.axes import Axis
from core.splines.fitting.goals import NodeCount, Smooth, Tolerance, parse_tolerance
from core.splines.interpolation.ends import PERIODIC
from core.splines.interpolation.rules import CORNER
from core.splines.points import DataPoints, Points
from tests.documents import bounds_of, curve_of

X = np.linspace(0, 1, 120)
TURN = 2 * np.pi * X[:-1]
LOG = Axis(scale="log")


def document_of(x, y, **settings):
    return Document((curve_of(Points(x, y), **settings),))


def dense(document):
    path = document.solve()
    return path(np.linspace(0, path.t[-1], 50_000))


def farthest(points, others):
    return KDTree(others).query(points)[0].max()


def teardrop():
    return document_of(-np.sin(TURN / 2), np.sin(TURN) / 4, kind="loop", pins={0: CORNER})


def test_the_nodes_become_the_data_and_the_rest_of_the_curve_is_kept():
    before = document_of(
        X, np.exp(X), name="Fan", method="pchip", limits={"y_max": 1}, pins={5: CORNER}
    )
    fitted = fit_curve(before, Tolerance(1e-4))
    curve = fitted.document.curve
    assert curve.fit.data.y is before.curve.nodes.y
    assert (curve.name, bounds_of(curve), curve.method, curve.pins) == (
        "Fan",
        {"y_max": 1},
        "spline",
        {},
    )
    assert curve.start.kind == curve.end.kind == "slope"
    errors = fitted.document.solve()(X) - np.exp(X)
    largest, rms = map(float, re.findall(r"error ([\d.e-]+\d)", fitted.summary.replace("−", "-")))
    assert (largest, rms) == pytest.approx((abs(errors).max(), np.mean(errors**2) ** 0.5), rel=0.01)
    assert fit_curve(fitted.document, NodeCount(2)).document.curve.fit.data is curve.fit.data


@pytest.mark.parametrize("goal", [Tolerance(0.01, relative=True), Tolerance(2.0)])
def test_on_log_axes_the_tolerance_is_in_true_units(goal):
    x, y = 10 ** (4 * X), np.exp(9 * np.sin(2 * X))
    fitted = fit_curve(Document((curve_of(Points(x, y)),), x_axis=LOG, y_axis=LOG), goal).document
    errors = np.abs(10 ** fitted.solve()(np.log10(x)) - y)
    assert (errors <= goal.tolerance * (y if goal.relative else 1)).all()
    assert len(fitted.curve.nodes) < 10


def test_a_relative_tolerance_is_exact_where_y_is_zero():
    y = np.sin(5 * (X - X[40])) * (1 - X)
    spline = fit_curve(document_of(X, y), Tolerance(0.01, relative=True)).document.solve()
    assert (np.abs(spline(X) - y) <= 0.01 * np.abs(y)).all()
    assert len(spline.x) < 12


def test_the_least_relative_tolerance_is_a_percentage_that_works():
    document = Document((curve_of(data=DataPoints([0, 1, 1, 2], [1, 2, 4, 3])),))
    with pytest.raises(BattenError, match=r"met is 33\.34%"):
        fit_curve(document, Tolerance(0.01, relative=True))
    spline = fit_curve(document, parse_tolerance("33.34%")).document.solve()
    assert spline(1) == pytest.approx(8 / 3, rel=1e-3)


@pytest.mark.parametrize("goal", [Tolerance(1e-2), NodeCount(10), Smooth(1e-7)])
@pytest.mark.parametrize("count", [120, 110], ids=["whole period", "part of it"])
def test_a_periodic_graph_stays_periodic(goal, count):
    x, y = X[:count], np.exp(np.sin(2 * np.pi * X[:count]))
    before = document_of([0, 1], [0, 0], start=PERIODIC, end=PERIODIC, data=DataPoints(x, y))
    spline = fit_curve(before, goal).document.solve()
    assert spline.periodic
    assert np.abs(spline(x + 3) - y).max() <= 1e-2


def test_ends_that_cannot_meet_are_opened_with_a_word():
    before = document_of([0, 1], [0, 0], start=PERIODIC, end=PERIODIC, data=DataPoints(X, X))
    fitted = fit_curve(before, Tolerance(0.01))
    assert not fitted.document.solve().periodic
    assert "periodic" in fitted.summary


@pytest.mark.parametrize("parameter", ["chord", "centripetal", "uniform"])
def test_a_path_is_fitted_by_distance_under_its_own_parameter(parameter):
    x, y = (1 + TURN) * np.cos(TURN), (1 + TURN) * np.sin(TURN)
    before = document_of(x, y, kind="path", parameter=parameter)
    fitted = fit_curve(before, Tolerance(0.02)).document
    assert farthest(np.column_stack([x, y]), dense(fitted)) <= 0.0201
    assert farthest(dense(fitted)[::50], dense(before)) <= 0.05
    assert len(fitted.curve.nodes) <= 8


def test_a_long_noisy_loop_that_crosses_itself_is_followed():
    turn, random = np.linspace(0, 2 * np.pi, 5000), np.random.default_rng(0)
    points = np.column_stack([np.sin(turn), np.sin(2 * turn)]) + random.normal(0, 2e-3, (5000, 2))
    fitted = fit_curve(document_of(*points.T, kind="loop"), Tolerance(0.01, relative=True)).document
    assert farthest(points, dense(fitted)) <= 0.01 * np.hypot(*np.ptp(points, axis=0))
    assert len(fitted.curve.nodes) <= 14


@pytest.mark.parametrize("goal", [Tolerance(5e-3), NodeCount(8), Smooth(1e-5)])
def test_a_corner_stays_sharp(goal):
    before = teardrop()
    fitted = fit_curve(before, goal).document
    path = fitted.solve()
    leaving, arriving = path.position([0, path.t[-1] * (1 - 1e-9)], 1)
    assert fitted.curve.pins == {0: CORNER}
    assert abs(np.angle(leaving / arriving)) > 1
    assert farthest(before.solve().points, dense(fitted)) <= 5e-3
    assert len(fitted.curve.nodes) == getattr(goal, "count", len(fitted.curve.nodes))


def test_a_path_of_too_few_points_is_refused():
    with pytest.raises(BattenError, match="3 different points"):
        fit_curve(document_of([0, 1, 1, 0], [0, 1, 1, 0], kind="loop"), Tolerance(1))


@pytest.mark.parametrize("method", ["spline", "linear"])
def test_a_simplified_graph_is_within_the_tolerance_between_its_nodes_too(method):
    before = document_of(X[::3], np.sin(7 * X[::3]), method=method)
    after, x = simplify_curve(before, Tolerance(0.005)).document, np.linspace(0, X[-3], 100_001)
    assert np.abs(after.solve()(x) - before.solve()(x)).max() <= 0.005
    assert len(after.curve.nodes) < 15
    assert after.curve.fit.data is None


def test_a_simplified_loop_is_within_the_tolerance_both_ways():
    before = teardrop()
    after = simplify_curve(before, Tolerance(0.005)).document
    assert farthest(dense(before)[::20], dense(after)) <= 0.005
    assert farthest(dense(after)[::20], dense(before)) <= 0.005
    assert len(after.curve.nodes) < 12


def test_a_curve_that_needs_all_its_nodes_is_left_alone():
    before = document_of([0, 1, 2], [0, 1, 0], method="linear")
    assert simplify_curve(before, Tolerance(1e-3)).document is before


def test_the_slider_runs_from_interpolation_to_a_straight_line():
    x, y = 1.7e9 + 1e6 * X, np.random.default_rng(1).random(len(X))
    document = document_of(x, y)
    rough, straight = (fit_curve(document, Smooth(amount)) for amount in smoothing_range(document))
    assert rough.document.solve()(x) == pytest.approx(y, abs=0.01)
    assert straight.document.solve()(x) == pytest.approx(
        np.polyval(np.polyfit(X, y, 1), X), abs=0.01
    )


def test_the_automatic_amount_gives_the_same_curve_when_it_is_asked_for():
    document = document_of(7 * X, np.sin(6 * X) + np.random.default_rng(2).normal(0, 0.1, len(X)))
    automatic = fit_curve(document, Smooth())
    again = fit_curve(document, Smooth(automatic.lam))
    assert again.document.curve.nodes.y == pytest.approx(automatic.document.curve.nodes.y)


def test_progress_rises_to_one():
    reports = []
    fit_curve(document_of(X, np.sin(9 * X)), Tolerance(1e-2), reports.append)
    assert reports == sorted(reports)
    assert (reports[0], reports[-1]) == (0, 1)
    assert len(set(reports)) > 10


@pytest.mark.parametrize("work", [fit_curve, simplify_curve])
@pytest.mark.parametrize("kind", ["graph", "path"])
def test_work_can_be_cancelled_midway(work, kind):
    def cancel(fraction):
        if 0 < fraction < 1:
            raise Cancelled

    with pytest.raises(Cancelled):
        work(document_of(X, np.sin(9 * X), kind=kind), Tolerance(1e-3), cancel)
