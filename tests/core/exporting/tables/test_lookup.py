import numpy as np
import pytest

from core import BattenError
from core.numerals import parse_iso_date
from tests.core.exporting.cases import CASES, DATE, X, Y, columns, graph, reference, rows

NOISE = np.random.default_rng(5).normal(size=3000)


def worst_error(document, places, values):
    true = reference(document)[0]
    share = np.linspace(0, 1, 201)[:, None]
    gaps = true(places[:-1] + share * np.diff(places)).T.reshape(len(values), -1, len(share))
    links = values[:, :-1, None] + np.diff(values)[:, :, None] * share.T
    return np.sqrt(((gaps - links) ** 2).sum(axis=0)).max()


@pytest.mark.parametrize("even", [False, True])
@pytest.mark.parametrize("name", ["cubic", "periodic", "log_x", "log_y", "log_xy", "tiny", "loop"])
def test_straight_links_stay_within_the_error_and_use_most_of_it(name, even):
    document, error = CASES[name], 0.3 if name == "log_xy" else 0.003
    found = columns(document, max_error=error, even=even)
    places, values = found[0], found[1 : 3 if name == "loop" else 2]
    assert places[[0, -1]].tolist() == pytest.approx(reference(document)[1:], rel=1e-14, abs=0)
    assert 0.8 * error < worst_error(document, places, values) <= error
    if even and name != "loop":
        np.testing.assert_allclose(np.diff(places), np.ptp(places) / (len(places) - 1))


@pytest.mark.parametrize("error", [1e-3, 1e-7])
def test_the_rows_are_near_the_fewest(error):
    spline = reference(graph())[0]
    x = np.linspace(X[0], X[-1], 6001)
    bend = np.abs(np.diff(spline(x), 2)) / (x[1] - x[0]) ** 2
    least = np.sqrt(bend / (8 * error)).mean() * np.ptp(X)  # a chord of width w strays w²|S″|/8
    assert len(columns(graph(), max_error=error)[0]) <= 1.02 * least + 2


def test_dates_closer_than_they_can_be_written_are_refused():
    with pytest.raises(BattenError, match="closer together"):
        rows(graph(X * 1e-9, Y, DATE), max_error=0.01)


def test_a_polyline_needs_only_its_nodes():
    assert len(columns(graph(method="linear"), max_error=1e-6)[0]) == len(X)
    assert len(columns(graph(X, 2 * X), max_error=1e-9)[0]) == 2


def test_noise_within_the_error_costs_few_rows_and_a_spike_is_kept():
    x = np.arange(3000.0)
    document = graph(x, np.sin(x / 500) + 0.002 * NOISE + (x == 1234))
    places, y, *_ = columns(document, max_error=0.02)
    dense = np.linspace(0, 2999, 150_000)
    assert np.abs(np.interp(dense, places, y) - reference(document)[0](dense)).max() <= 0.02
    assert len(places) < 50


def test_the_guarantee_holds_for_dates_as_they_are_written():
    document = graph(1.7e9 + X / 100, Y, DATE)
    table = rows(document, max_error=0.001)[1:]
    places = np.array([parse_iso_date(row[0]) for row in table])
    y = np.array([float(row[1]) for row in table])
    dense = np.linspace(places[0], places[-1], 50_000)
    assert np.abs(np.interp(dense, places, y) - reference(document)[0](dense)).max() <= 0.001


@pytest.mark.parametrize("even", [False, True])
def test_an_error_that_cannot_be_met_is_refused(even):
    with pytest.raises(BattenError, match="rounding"):
        columns(graph(), max_error=1e-300, even=even)
    with pytest.raises(BattenError, match="limit of"):
        columns(graph(np.arange(3000), NOISE), max_error=1e-10, even=even)
