"""A figure's title, size, font and choice of plots."""

from dataclasses import replace

import numpy as np
import pytest

from core.exporting.options import parse_options
from core.splines.axes import Axis
from core.splines.points import DataPoints
from tests.core.exporting.cases import HOSTILE, X, Y, graph, outline, reference, refused
from tests.core.exporting.figures.test_svg import curves, exported_svg, labels, paths, vertices

POINTS = {"mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72, "px": 0.75}
BUSY = replace(
    graph(data=DataPoints(X, Y + 0.1), y_axis=Axis("Displacement of the follower", "mm")),
    overlays=("natural", "not-a-knot", "clamped"),
)


def figure(document, **typed):
    return exported_svg(document, **vars(parse_options(typed, ".svg", document)))


@pytest.mark.parametrize(
    ("typed", "width", "height", "points"),
    [
        ({"size": "120x80mm"}, "120mm", "80mm", 9),
        ({"size": "12 in × 7,5 in"}, "12in", "7.5in", 9),
        ({"size": "800X600px", "font_size": "11pt"}, "800px", "600px", 11),
        ({"preset": "column"}, "85mm", "70mm", 8),
        ({"preset": "slide"}, "320mm", "180mm", 16),
        ({"preset": "slide", "size": "20x15cm"}, "20cm", "15cm", 16),
    ],
)
def test_text_keeps_its_point_size_and_all_stays_on_the_page(typed, width, height, points):
    root = figure(BUSY, title="Three ways to end a spline", **typed)
    assert (root.get("width"), root.get("height")) == (width, height)
    page = np.array(root.get("viewBox").split()[2:], float)
    assert page[0] / page[1] == pytest.approx(float(width[:-2]) / float(height[:-2]))
    a_unit = float(width[:-2]) * POINTS[width[-2:]] / page[0]
    assert float(root.find("{*}g").get("font-size")) * a_unit == pytest.approx(points)
    texts = [(float(t.get("x")), float(t.get("y"))) for t in root.findall(".//{*}text")]
    drawn = np.vstack([texts, *map(vertices, paths(root))])
    assert (drawn >= 0).all() and (drawn <= page).all()


@pytest.mark.parametrize("text", ["120x80", "120mm", "0x80mm", "5inx80mm", "1e9x4px", "99999x9in"])
def test_a_bad_size_is_refused(text):
    with refused("--size: "):
        figure(graph(), size=text)


def test_a_figure_with_no_room_for_its_plots_says_what_to_change():
    with refused("larger --size or a smaller --font-size"):
        figure(BUSY, size="40x30mm", font_size="20")


def test_a_long_title_is_wrapped_and_stays_text():
    title = "The response of the follower to a rise of twenty millimetres"
    lines = [
        text.text
        for text in figure(graph(), title=title, preset="column").findall(
            ".//{*}text[@font-weight]"
        )
    ]
    assert len(lines) == 2 and " ".join(lines) == title
    root = figure(graph(), title=HOSTILE)
    assert labels(root)[0].startswith(HOSTILE[:22]) and root.find(".//{*}b") is None


@pytest.mark.parametrize(
    ("typed", "captions"),
    [
        ({}, {"Difference", "Residual"}),
        ({"derivatives": True}, {"Difference", "Residual", "Slope", "Bend"}),
        ({"plots": "residuals, jerk"}, {"Residual", "Change"}),
        ({"plots": "none"}, set()),
    ],
)
def test_each_plot_can_be_chosen(typed, captions):
    every = {"Difference", "Residual", "Slope", "Bend", "Change"}
    assert every & {text.split()[0] for text in labels(figure(BUSY, **typed))} == captions


def test_a_derivative_s_caption_has_its_word_where_there_is_room():
    motion = graph(x_axis=Axis("Time", "s"), y_axis=Axis("Lift", "mm"))
    assert "Acceleration S″" in " ".join(labels(figure(motion, derivatives=True)))
    long = graph(y_axis=Axis("Flow", "litres"), x_axis=Axis("Load", "kilonewtons"))
    small = labels(figure(long, plots="slope,second,jerk", preset="column"))
    assert "S‴" in small and "Change" not in " ".join(small)


def test_points_left_out_past_the_ends_are_not_drawn_in_the_margin():
    data = DataPoints(np.append(X, X[-1] + 0.01), np.append(Y, Y[-1]), used=np.arange(7) < 6)
    assert "Left out" not in labels(figure(graph(data=data)))


def test_the_legend_can_be_left_out():
    assert ["Not-a-knot" in labels(figure(BUSY, legend=on)) for on in (True, False)] == [
        True,
        False,
    ]


def test_a_view_cuts_the_curve_off_at_its_frame():
    root = exported_svg(graph(), view=((2.5, 6.0), (5.4, 6.6)))
    frame = {
        key: float(root.findall(".//{*}rect")[1].get(key)) for key in ("x", "y", "width", "height")
    }
    points = np.vstack([vertices(path) for path in paths(root, **{"stroke-width": "2"})])
    x = 2.5 + 3.5 * (points[:, 0] - frame["x"]) / frame["width"]
    y = 6.6 - 1.2 * (points[:, 1] - frame["y"]) / frame["height"]
    assert (x.min(), x.max(), y.min(), y.max()) == pytest.approx((2.5, 6, 5.4, 6.6), abs=1e-4)
    np.testing.assert_allclose(y, reference(graph())[0](x), atol=5e-4)


def test_a_path_keeps_one_scale_at_any_size():
    for size in ("170x50mm", "60x120mm"):
        start, _, _, node = vertices(curves(figure(outline(), size=size))[0])[:4]
        assert (node - start)[1] / (node - start)[0] == pytest.approx(5 / 40)


def test_points_that_are_left_out_do_not_widen_the_figure():
    data = DataPoints(np.append(X, 500), np.append(Y, -900), used=np.arange(7) < 6)
    (plain,) = curves(figure(graph(data=data.take(slice(6))), legend=False))
    (with_junk,) = curves(figure(graph(data=data), legend=False))
    np.testing.assert_allclose(vertices(with_junk), vertices(plain))
