import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from core import BattenError
from core.colours import BROKEN_LIMIT, DATA_POINTS, OVERLAY_STROKES
from core.exporting.formats import preview_svg
from core.exporting.options import ExportOptions
from core.splines.axes import Axis
from core.splines.interpolation.rules import CORNER
from core.splines.points import DataPoints
from tests.core.exporting.cases import CASES, HOSTILE, X, Y, exported, graph, outline, reference
from tests.documents import limits_of

DOTS = {"stroke-linecap": "round"}
ALL_OVERLAYS = ("natural", "not-a-knot", "parabolic", "clamped", "polynomial")


def exported_svg(document, **options):
    return ElementTree.fromstring(exported(document, ".svg", **options))


def paths(root, **wanted):
    return [p for p in root.findall(".//{*}path") if wanted.items() <= p.attrib.items()]


def curves(root):
    return paths(root, **{"class": "curve"})


def vertices(path):
    return np.array(re.findall(r"[-\d.e+]+", path.get("d")), float).reshape(-1, 2)


def labels(root):
    return [text.text for text in root.findall(".//{*}text")]


def along(path, share):
    """The points at this share of each Bézier."""
    p = vertices(path)
    weights = (1 - share) ** 3, 3 * share * (1 - share) ** 2, 3 * share**2 * (1 - share), share**3
    return sum(w * p[k : len(p) - 3 + k : 3] for k, w in enumerate(weights))


def to_data(path, nodes):
    """The map from the page to the data that two nodes fix, and its scales."""
    page = vertices(path)[::3]
    scale = (nodes[2] - nodes[0]) / (page[2] - page[0])
    return lambda points: nodes[0] + (points - page[0]) * scale, scale


@pytest.mark.parametrize("style", ["figure", "bare", "scale"])
@pytest.mark.parametrize("offset", [0, 1.7e9])
def test_a_graph_is_one_exact_bezier_for_each_segment(style, offset):
    (path,) = curves(exported_svg(graph(X + offset), style=style, derivatives=True))
    assert re.sub("[^A-Za-z]", "", path.get("d")) == "MCCCCC"
    data, scale = to_data(path, np.column_stack([X, Y]))
    assert scale[0] > 0 > scale[1]
    for share in (0, 0.3, 0.8, 1):
        x, y = data(along(path, share)).T
        np.testing.assert_allclose(x, X[:-1] + share * np.diff(X), atol=1e-11, rtol=0)
        np.testing.assert_allclose(y, reference(graph())[0](x), atol=1e-11, rtol=0)


@pytest.mark.parametrize("style", ["figure", "bare"])
def test_a_loop_is_exact_and_has_one_scale(style):
    spline = reference(outline())[0]
    (path,) = curves(exported_svg(outline(), style=style))
    data, scale = to_data(path, spline(spline.x))
    assert scale[0] == pytest.approx(-scale[1], rel=1e-11)
    expected = spline(spline.x[:-1] + 0.4 * np.diff(spline.x))
    np.testing.assert_allclose(data(along(path, 0.4)), expected, atol=1e-9)


def test_a_path_in_unlike_units_fills_the_plot():
    document = graph([0, 0.5, 1, 0.4], [0, 300, 900, 700], kind="loop")
    assert np.ptp(vertices(curves(exported_svg(document))[0]), axis=0).min() > 300


@pytest.mark.parametrize(("unit", "millimetres"), [("", 1), ("cm", 10), ("in", 25.4)])
def test_true_scale_is_in_millimetres(unit, millimetres):
    root = exported_svg(outline(x_axis=Axis(unit=unit), y_axis=Axis(unit=unit)), style="scale")
    assert [root.get("width"), root.get("height")] == [
        f"{v}mm" for v in root.get("viewBox").split()[2:]
    ]
    start, _, _, node = vertices(curves(root)[0])[:4]
    assert node - start == pytest.approx([40 * millimetres, 5 * millimetres])


@pytest.mark.parametrize("axis", [Axis(unit="rpm"), Axis(scale="log")])
def test_true_scale_needs_lengths(axis):
    with pytest.raises(BattenError, match="True size needs"):
        exported_svg(graph(x_axis=axis), style="scale")


def test_ticks_stand_at_their_values():
    root = exported_svg(graph(x_axis=Axis("Speed", "rpm")))
    data, _ = to_data(curves(root)[0], np.column_stack([X, Y]))
    ticks = [t for t in root.findall(".//{*}text[@text-anchor='middle']") if t.text.isdigit()]
    assert len(ticks) >= 4 and "Speed (rpm)" in labels(root)
    for tick in ticks:
        assert data(np.array([float(tick.get("x")), 0]))[0] == pytest.approx(
            int(tick.text), abs=1e-4
        )


def test_visible_curves_are_drawn_with_their_names_and_colours():
    first = graph(name=HOSTILE).curve
    others = (
        replace(first, name="ghost", colour="#123456"),
        replace(first, name="no", visible=False),
    )
    for active in (0, 2):
        root = exported_svg(replace(graph(), curves=(first, *others), active=active))
        assert [path.get("stroke") for path in curves(root)] == [first.colour, "#123456"]
        assert "ghost" in labels(root) and "no" not in labels(root)
        assert labels(root)[0].startswith(HOSTILE[:22]) and root.find(".//{*}b") is None


def test_each_end_condition_is_drawn_once_in_its_own_colour():
    root = exported_svg(replace(graph(), overlays=ALL_OVERLAYS))
    found = curves(root)
    assert [path.get("stroke") for path in found] == [
        OVERLAY_STROKES[k].colour for k in ALL_OVERLAYS[:4]
    ]
    assert {"Natural", "Not-a-knot", "One polynomial", "Difference"} <= set(labels(root))
    x, y = to_data(found[0], np.column_stack([X, Y]))[0](along(found[1], 0.5)).T
    np.testing.assert_allclose(y, CubicSpline(X, Y)(x))


def test_just_the_stretches_that_break_a_limit_are_red():
    root = exported_svg(graph(limits={"y_max": 6.8}))
    data, _ = to_data(curves(root)[0], np.column_stack([X, Y]))
    _, y = data(vertices(paths(root, stroke=BROKEN_LIMIT, **{"stroke-width": "3"})[-1])).T
    assert y.min() == pytest.approx(6.8, abs=5e-4) and y.max() >= 7 - 1e-4  # a twelfth of a pixel
    assert not paths(exported_svg(graph(limits={"y_max": 99})), stroke=BROKEN_LIMIT)


def test_the_span_is_shaded_and_its_area_given():
    root = exported_svg(replace(graph(), span=(4.5, 2.0)))
    data, _ = to_data(curves(root)[0], np.column_stack([X, Y]))
    x, _ = data(vertices(root.findall(".//{*}path[@fill-opacity]")[-1])).T
    assert (x.min(), x.max()) == pytest.approx((2, 4.5), abs=1e-4)
    assert f"Area −{CubicSpline(X, Y, bc_type='natural').integrate(2, 4.5):.5g}" in labels(root)


def test_data_lie_behind_the_curve_and_within_the_page():
    root = exported_svg(graph(data=DataPoints(np.array([0.0, 3, 9]), np.array([1.0, 5, 12]))))
    data, _ = to_data(curves(root)[0], np.column_stack([X, Y]))
    dots = vertices(paths(root, **DOTS)[1])[::2]
    np.testing.assert_allclose(data(dots), [(0, 1), (3, 5), (9, 12)], atol=1e-3)


def test_nodes_can_be_left_out():
    counts = [len(exported_svg(graph(), nodes=on).findall(".//{*}circle")) for on in (True, False)]
    assert counts == [len(X), 0]


@pytest.mark.parametrize(
    "document",
    [
        *CASES.values(),
        graph(X, 0 * Y),
        graph(X, 1e200 * Y),
        graph(X, 1e-200 * Y),
        graph([0, 1, 1 + 1e-9, 2], [0, 1, 2, 3]),
        graph(np.arange(21), np.arange(21) == 10),
        graph([0, 0], [0, 1], kind="path"),
        outline(pins={2: CORNER}, method="linear"),
    ],
)
def test_with_everything_on_all_stays_finite_and_on_the_page(document):
    curve = replace(
        document.curve, limits=limits_of({"radius": 9.0, "slope_max": 0.1, "y_min": 5.6})
    )
    busy = replace(document.with_curve(curve), overlays=ALL_OVERLAYS, span=(-5.0, 3.0))
    root = exported_svg(replace(busy, aids=frozenset({"comb", "marks"})), derivatives=True)
    page = np.array(root.get("viewBox").split()[2:], float)
    for path in paths(root):
        assert not re.search("nan|inf", path.get("d"))
        points = along(path, 0.5) if path.get("class") else vertices(path)
        assert (points >= 0).all() and (points <= page).all()


def test_the_preview_of_a_dense_curve_is_small_and_keeps_a_spike():
    x = np.arange(40_000)
    svg = preview_svg(graph(x, x == 12_345), ExportOptions(style="bare"))
    points = np.vstack([vertices(path) for path in paths(ElementTree.fromstring(svg))])
    assert len(svg) < 200_000 and np.ptp(points[:, 1]) > 400


def test_a_document_with_nothing_to_draw_is_refused():
    for document, words in ((graph(visible=False), "visible"), (graph([1], [2]), "at least 2")):
        with pytest.raises(BattenError, match=words):
            exported_svg(document)


def test_an_area_that_reaches_beyond_the_nodes_is_that_of_the_whole_span():
    root = exported_svg(replace(graph(), span=(0.0, 3.0)))
    data, _ = to_data(curves(root)[0], np.column_stack([X, Y]))
    x, _ = data(vertices(root.findall(".//{*}path[@fill-opacity]")[-1])).T
    assert (x.min(), x.max()) == pytest.approx((0, 3), abs=1e-4)
    assert f"Area {CubicSpline(X, Y, bc_type='natural').integrate(0, 3):.5g}" in labels(root)


def test_a_known_function_is_drawn_with_a_plot_of_the_error():
    x = np.linspace(-1, 1, 7)
    document = graph(x, 1 / (1 + 25 * x * x), function="1/(1+25x^2)")
    root = exported_svg(document)
    assert {"f = 1/(1+25x^2)", "S − f"} <= set(labels(root))
    data, _ = to_data(curves(root)[0], np.column_stack([x, document.curve.nodes.y]))
    x, y = data(vertices(paths(root, stroke=DATA_POINTS)[1])).T  # the first is its key
    assert np.ptp(x) == pytest.approx(2, abs=1e-4)
    np.testing.assert_allclose(y, 1 / (1 + 25 * x * x), atol=1e-4)


def test_a_fit_has_a_plot_of_its_residuals():
    x = np.array([1.5, 3, 6])
    y = reference(graph())[0](x) + np.array([0.3, -0.4, 0])
    root = exported_svg(graph(data=DataPoints(x, y)))
    assert {"Residual", f"largest error 0.4, RMS {np.sqrt(0.25 / 3):.4g}"} <= set(labels(root))
    rows = vertices(paths(root, **DOTS)[-1])[::2, 1]
    assert (rows[0] - rows[2]) / (rows[1] - rows[2]) == pytest.approx(0.3 / -0.4, abs=1e-3)


@pytest.mark.parametrize("style", ["figure", "bare", "scale"])
def test_only_a_loop_is_closed(style):
    for name, closed in (("loop", True), ("path", False), ("periodic", False)):
        (path,) = curves(exported_svg(CASES[name], style=style))
        assert path.get("d").endswith("Z") == closed
    (path,) = curves(exported_svg(outline(), style=style))
    np.testing.assert_allclose(*vertices(path)[[0, -1]], atol=1e-10)


def test_a_curve_too_long_for_one_attribute_is_several_paths_end_to_end(monkeypatch):
    monkeypatch.setattr("core.exporting.figures.svg._LONGEST_PATH", 100_000)
    x = np.arange(10_000)
    first, second = map(vertices, curves(exported_svg(graph(x, np.sin(x / 900)), style="bare")))
    assert len(first) + len(second) == 3 * 9_999 + 2
    np.testing.assert_allclose(first[-1], second[0], atol=1e-10)


@pytest.mark.skipif(not shutil.which("rsvg-convert"), reason="needs librsvg")
def test_librsvg_reads_a_picture_of_over_ten_megabytes():
    angle = np.linspace(0, 2 * np.pi, 115_000, endpoint=False)
    svg = exported(graph(np.cos(angle), np.sin(angle), kind="loop"), ".svg", style="bare")
    assert len(svg) > 10_500_000
    read = subprocess.run(["rsvg-convert", "-w", "20"], input=svg, capture_output=True, check=True)
    assert read.stdout.startswith(b"\x89PNG")
