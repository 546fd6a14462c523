import numpy as np
import pytest
from scipy.interpolate import CubicSpline
from scipy.spatial import cKDTree

from core import interpolate, interpolate_path
from core.plot.layers.aids import comb
from core.plot.view.graph_trace import trace_graph
from core.plot.view.path_trace import trace_path
from core.plot.view.viewport import Viewport
from core.splines.live.cached_shape import CachedShape
from tests.documents import KITE, WORKED


def view_of(x0, x1, y0, y1):
    return Viewport(x0, x1, y0, y1, 40, 10, 800, 400)


def furthest(points, line, samples=2000):
    """How far any of the points lies from the line, in pixels."""
    share = np.linspace(0, 1, samples)
    dense = (line[:-1, None] + np.diff(line)[:, None] * share).ravel()
    dense = dense[np.isfinite(dense)]
    return (
        cKDTree(np.column_stack([dense.real, dense.imag]))
        .query(np.column_stack([points.real, points.imag]))[0]
        .max()
    )


@pytest.mark.parametrize("derivative", [0, 1, 2])
@pytest.mark.parametrize("window", [(0, 7, -3, 8), (2.5, 3.2, 6.4, 6.6), (2.9, 3.1, -2.7, -0.3)])
def test_the_line_strays_less_than_a_third_of_a_pixel(derivative, window):
    view = view_of(*window)
    x = np.linspace(max(view.x0, 1), min(view.x1, 6), 3000)
    wanted = view.pixel(x, CubicSpline(*WORKED, bc_type="natural")(x, derivative))
    line = trace_graph(CachedShape(interpolate(*WORKED)), view, derivative)
    shown = wanted[view.shows(wanted)]
    assert not len(shown) or furthest(shown, line) < 0.34


@pytest.mark.parametrize("gappy", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_spike_of_one_node_is_drawn_at_every_zoom(gappy, sign):
    count, node = 300_000, 123_457
    x, y = np.arange(count, dtype=float), np.zeros(count)
    if gappy:
        x[node + 5 :] += 40_000
        x[node // 2 :] += 90_000
    y[node] = sign
    curve = CachedShape(interpolate(x, y))
    for half in np.geomspace(2, 2e6, 31):
        for share in (0.004, 0.31, 0.996):
            view = view_of(x[node] - 2 * half * share, x[node] + 2 * half * (1 - share), -1.5, 1.5)
            line = trace_graph(curve, view)
            assert len(line) < 5000
            assert (np.diff(line.real) >= -1e-6).all()
            assert np.abs(line - view.pixel(x[node], sign)).min() < 2.6


def test_a_view_beside_the_curve_has_no_line():
    assert len(trace_graph(CachedShape(interpolate(*WORKED)), view_of(7, 9, 0, 1))) == 0
    assert (
        len(trace_path(CachedShape(interpolate_path(np.transpose(KITE))), view_of(70, 90, 0, 1)))
        == 0
    )


@pytest.mark.parametrize("reach", [8, 0.5, 1e-7])
def test_a_path_is_followed_however_deep_the_zoom(reach):
    path = interpolate_path(np.transpose(KITE), closed=True)
    x, y = path(6.0)
    view = view_of(x - reach, x + reach, y - reach, y + reach)
    wanted = view.pixel(*path(np.linspace(6 - 3 * reach, 6 + 3 * reach, 2000)).T)
    line = trace_path(CachedShape(path), view)
    assert len(line) < 2000
    assert furthest(wanted[view.shows(wanted)], line) < 0.8


@pytest.mark.parametrize("reach", [2, 0.3])
def test_a_loop_of_tiny_segments_is_drawn_by_few_lines_and_without_gaps(reach):
    points = np.exp(2j * np.pi * np.arange(100_000) / 100_000)
    points[30_000] *= 1.2
    path = interpolate_path(np.column_stack([points.real, points.imag]), closed=True)
    view = view_of(-0.3 - 2 * reach, -0.3 + 2 * reach, 1 - reach, 1 + reach)
    line = trace_path(CachedShape(path), view)
    wanted = view.at(path.position(np.linspace(0, path.t[-1], 20_000)))
    assert len(line) < 8000
    assert furthest(wanted[view.shows(wanted)], line, samples=100) < 0.8
    middles = (line[:-1] + line[1:]) / 2
    assert furthest(middles[view.shows(middles)], wanted, samples=5) < 0.8


def test_a_circles_comb_is_even_and_points_outwards():
    angle = np.linspace(0, 2 * np.pi, 80)
    view = view_of(-4, 4, -2, 2)
    roots, tips, _ = comb(
        interpolate_path(np.column_stack([np.cos(angle), np.sin(angle)]), True), view, 30
    )
    np.testing.assert_allclose(np.abs(roots - view.pixel(0, 0)), 100, rtol=1e-5)
    np.testing.assert_allclose(np.abs(tips - view.pixel(0, 0)), 130, rtol=1e-3)


def test_a_long_noisy_path_is_drawn_coarsely_but_with_its_spike():
    y = np.random.default_rng(0).normal(0, 0.02, 200_000)
    y[54_321] = 1
    path = interpolate_path(np.column_stack([np.linspace(0, 1, len(y)), y]), parameter="uniform")
    view = view_of(0, 1, -0.5, 1.5)
    line = trace_path(CachedShape(path), view)
    assert len(line) < len(y) / 2
    assert np.nanmin(np.abs(line - view.pixel(54_321 / len(y), 1))) < 1
