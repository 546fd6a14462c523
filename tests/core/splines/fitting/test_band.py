"""Bands, held against the truth by simulation and against the textbook's for a straight line."""

import numpy as np
import pytest
from scipy import stats

from core import BattenError, fit
from core.document.editing.fitting import fit_curve
from core.document.editing.node_edits import place_nodes
from core.document.model import Document
from core.document.residuals import band_of
from core.document.storage.loading import parse_document
from core.document.storage.saving import document_chunks
from core.numerics.student import student_t
from core.splines.axes import Axis
from core.splines.fitting.goals import Automatic
from core.splines.points import DataPoints
from tests.documents import curve_of

X = np.linspace(0, 1, 100)
NOISE = np.random.default_rng(0).normal(0, 1, (12, 1200))
TRUTH = np.tanh(5 * (X - 0.5))
Y = TRUTH + NOISE[0, :100] / 20


def holds(edges, values):
    return (edges[0] <= values) & (values <= edges[1])


@pytest.mark.parametrize("freedom", [1, 2.5, 12, 1e6])
def test_students_t_is_scipys(freedom):
    for level in (0.5, 0.95, 0.999):
        assert student_t(level, freedom) == pytest.approx(
            stats.t.ppf((1 + level) / 2, freedom), 1e-4
        )


def test_on_a_line_the_bands_are_near_the_textbooks():
    y = 2 * X + NOISE[1, :100] / 10
    line, s = stats.linregress(X, y), fit(X, y)
    sigma = np.std(y - line.intercept - line.slope * X, ddof=2)
    leverage = 1 / 100 + (X - 0.5) ** 2 / np.sum((X - 0.5) ** 2)
    scale = 2 * stats.t.ppf(0.975, 98) * sigma
    assert 1 < np.mean(np.diff(s.band(X), axis=0) / (scale * leverage**0.5)) < 1.6
    assert np.diff(s.band(X, of="points"), axis=0)[0] == pytest.approx(scale, rel=0.15)


@pytest.mark.parametrize("goal", [{}, {"smooth": 0.01}])
def test_the_band_holds_the_truth_about_as_often_as_it_says(goal):
    fits = [fit(X, TRUTH + noise[:100] / 20, **goal) for noise in NOISE[:8]]
    assert np.mean([holds(s.band(X), TRUTH) for s in fits]) > 0.9
    assert np.mean([holds(s.band(X, 0.5), TRUTH) for s in fits]) < 0.75


def test_new_points_and_read_backs_are_held_where_the_noise_is_small_and_where_it_is_large():
    truth, held = np.exp(3 * X), []
    for noise in NOISE[:8]:
        s, new = fit(X, truth * (1 + noise[:100] / 20)), truth * (1 + noise[100:200] / 20)
        held.append([holds(s.band(X, of="points"), new), holds(s.inverse_band(new), X)])
    shares = np.reshape(held, (8, 2, 2, 50)).mean(axis=(0, 3))
    assert 0.9 <= shares.min() <= shares.max() <= 0.99


def test_noise_that_is_correlated_widens_the_band():
    x, held = np.linspace(0, 1, 1000), []
    for noise in NOISE[:4]:
        s = fit(x, np.sin(5 * x) + np.convolve(noise[:1007], np.full(8, 0.03), "valid"))
        held.append(holds(s.band(x), np.sin(5 * x)))
    assert np.mean(held) > 0.88


def test_uncertainties_shape_both_bands():
    sigma = np.where(X < 0.5, 0.01, 0.1)
    s = fit(X, TRUTH + sigma * NOISE[2, :100], sigma=sigma)
    widths = np.diff(s.band([0.2, 0.8], of="points"), axis=0)[0]
    assert widths == pytest.approx([0.04, 0.4], rel=0.25)


def test_the_band_closes_at_a_fixed_point_and_keeps_the_limits():
    s = fit(X, Y, through=[(0.5, 0)], limits={"rising": True, "y_max": 0.98})
    low, high = s.band(dense := np.linspace(0, 1, 3001))
    assert s.band(0.5) == pytest.approx((0, 0), abs=1e-8)
    assert min(np.diff(low).min(), np.diff(high).min()) > -1e-12
    assert high.max() == pytest.approx(0.98)
    assert holds((low, high), s(dense) + 1e-12 * np.sign(low + high - 2 * s(dense))).mean() > 0.999
    assert s.band(1.0, of="points")[1] > 1.05


def test_too_few_nodes_widen_the_band_by_what_they_miss():
    s = fit(X, Y, nodes=2)
    assert np.abs(s(X) - TRUTH).max() > 0.1
    assert holds(s.band(X), TRUTH).mean() > 0.85


def test_a_given_slope_narrows_the_band_at_its_end():
    widths = [np.diff(fit(X, Y, **given).band(0))[0] for given in ({}, {"start": "slope=0.13"})]
    assert widths[1] < 0.85 * widths[0]


def test_reading_back_meets_the_band_for_points_and_may_be_unbounded():
    s = fit(X, Y, limits={"rising": True})
    low, high = s.inverse_band([0.2, 0.97, 5])
    assert [s.band(low[0], of="points")[1], s.band(high[0], of="points")[0]] == pytest.approx(
        [0.2] * 2
    )
    assert 0.5 < low[1] < 1 < high[1] == np.inf
    assert np.isnan([low[2], high[2], *s.band(1.1)]).all()
    assert 0.3 < np.diff(s.inverse_band(0.2, repeats=9))[0] / (high[0] - low[0]) < 0.6


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: fit(X, Y, 0.2).band(0.5), "tolerance has no confidence band"),
        (lambda: fit(X, TRUTH).band(0.5), "no noise"),
        (lambda: fit(X[:4], Y[:4]).band(0.01), "at least 6 points"),
        (lambda: fit(X, Y).band(0.5, 95), "between 0 and 1"),
        (lambda: fit(X, Y).band(0.5, of="data"), "curve or points"),
        (lambda: fit(X, Y).inverse_band(0.5, repeats=0), "repeats"),
    ],
)
def test_where_there_is_no_band_the_reason_is_given(ask, words):
    with pytest.raises(BattenError, match=words):
        ask()


def test_a_documents_band_stays_under_a_drag_and_is_the_same_after_reopening():
    log = Axis(scale="log")
    before = Document((curve_of(data=DataPoints(10**X, 10**Y)),), 0, log, log)
    document = fit_curve(before, Automatic()).document
    first = band_of(document).edges(X, 0.95)
    dragged = place_nodes(document, np.array([0]), np.array([1.0]), np.array([5.0])).document
    reopened = parse_document(b"".join(document_chunks(dragged)), "saved")
    assert np.array_equal(band_of(reopened).edges(X, 0.95), first)
    assert holds(first, TRUTH).mean() > 0.8
    with pytest.raises(BattenError, match="The axes or the kind of curve have changed"):
        band_of(Document(document.curves))
