from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core.analysis.scene import Scene
from core.colours import BROKEN_LIMIT
from core.plot.layers.legend import legend_keys
from core.plot.layers.main import BACKGROUND, LAYERS, layer_items, nodes, outside
from core.plot.layers.strips import STRIPS, wanted_strips
from core.plot.state import Held, PlotState
from core.plot.view.viewport import Viewport
from core.splines.axes import Axis
from core.splines.interpolation.ends import clamped
from tests.core.exporting.cases import X, Y, graph, reference
from tests.documents import document_of

VIEW = Viewport(-3, 11, -40, 40, 0, 0, 700, 400)


def drawn_outside(document):
    """Each line's colour, and its x and y."""
    items = layer_items([outside], PlotState(Scene(document)), VIEW)
    runs = [
        (item.style.colour, run[np.isfinite(run)])
        for item in items
        for run in np.split(item.points, np.flatnonzero(np.isnan(item.points)))
    ]
    return [(colour, *VIEW.data(run)) for colour, run in runs if len(run)]


@pytest.mark.parametrize("way", ["cubic", "linear", "constant"])
def test_a_graph_goes_on_outside_its_nodes_as_it_is_evaluated(way):
    left, right = drawn_outside(graph(outside=way))
    assert [*left[1][[0, -1]], *right[1][[0, -1]]] == pytest.approx([-3, 1, 7, 11])
    for _, x, y in (left, right):
        np.testing.assert_allclose(y, reference(graph(outside=way))[0](x))


def test_nothing_is_drawn_where_a_graph_is_undefined():
    assert not drawn_outside(graph(outside="nan"))


def test_outside_is_red_from_where_it_crosses_a_limit():
    lines = drawn_outside(graph(limits={"y_min": 4.0}))
    ends = [x[[0, -1]] for colour, x, _ in lines if colour == BROKEN_LIMIT]
    crossings = CubicSpline(X, Y, bc_type="natural").solve(4.0)
    np.testing.assert_allclose(np.ravel(ends), [-3, crossings[0]], atol=1e-12)
    level = drawn_outside(graph(limits={"y_min": 4.0}, outside="constant"))
    assert BROKEN_LIMIT not in [colour for colour, _, _ in level]


@pytest.mark.parametrize("in_editor", [True, False])
def test_the_legend_names_each_choice_of_ends_with_its_values(in_editor):
    document = graph(start=clamped(1), end=clamped(-2))
    document = replace(document, overlays=("natural", "clamped"), span=(2.0, 3.0))
    plot = PlotState(Scene(document), in_editor)
    keys = legend_keys(plot, layer_items(BACKGROUND + LAYERS, plot, VIEW), 8)
    area = CubicSpline(X, Y, bc_type=((1, 1), (1, -2))).integrate(2, 3)
    assert [key.name for key in keys] == ["Clamped slope 1 and −2", "Natural", f"Area {area:.5g}"]


@pytest.mark.parametrize(("in_editor", "kept"), [(True, True), (True, False), (False, True)])
def test_the_legend_names_added_knots_where_they_are_drawn(in_editor, kept):
    document = document_of([0, 1, 2, 3], [0, 0.1, 5, 5.1], limits={"rising": 0}, keep_limits=kept)
    plot = PlotState(Scene(document), in_editor)
    keys = legend_keys(plot, layer_items(LAYERS, plot, VIEW), 8)
    assert ("Where its pieces join" in [key.name for key in keys]) == (in_editor and kept)


def test_the_line_outside_follows_a_drag_of_an_end_node():
    scene, held = Scene(graph(outside="constant")), Held()
    for y in (7.0, 9.0):
        scene.move(np.array([5]), np.array([7.0]), np.array([y]))
        (item,) = layer_items([outside], PlotState(scene, True, dragging=True, held=held), VIEW)
        assert VIEW.data(item.points[-2]) == pytest.approx((11, y))


def test_a_plot_of_a_derivative_says_which_axis_is_in_logarithms():
    plot = PlotState(Scene(replace(document_of(), y_axis=Axis(scale="log"))))
    notes = [STRIPS[key].note(plot) for key in wanted_strips(plot, {1})]
    assert notes == ["taken of log₁₀ y"]


@pytest.mark.parametrize("node", [0, 9, 15])
def test_the_line_outside_follows_a_slow_drag_to_a_tenth_of_a_pixel(node):
    x, y = np.linspace(1, 7, 20), np.zeros(20)
    scene, held = Scene(document_of(x, y)), Held()
    for height in np.geomspace(1e-6, 3, 80):
        y[node] = height
        scene.move(np.array([node]), x[[node]], y[[node]])
        (line,) = layer_items([outside], PlotState(scene, held=held), VIEW)
        across, up = VIEW.data(line.points[VIEW.shows(line.points)])
        peer = CubicSpline(x, y, bc_type="natural")
        np.testing.assert_allclose(up, peer(across), atol=0.1 * VIEW.pixel_height)


def test_close_nodes_are_drawn_smaller_in_a_figure_but_can_still_be_grabbed_on_the_screen():
    scene = Scene(document_of([0, 4, 4.12, 4.24, 4.36, 9], [0, 1, 2, 1, 2, 0]))
    figure, screen = (
        layer_items([nodes], PlotState(scene, flag), VIEW)[0] for flag in (False, True)
    )
    gap = np.abs(np.diff(figure.points)).min()
    assert 2 * figure.style.radius < gap < 2 * screen.style.radius
