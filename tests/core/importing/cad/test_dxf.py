import io

import ezdxf
import numpy as np
import pytest
from ezdxf.xclip import XClip
from scipy.interpolate import BSpline, CubicSpline

from core.errors import BattenError
from core.importing.cad.contour import Contents
from tests.core.importing.cad.shapes import T, circle, corners, follows, polygon, read


@pytest.fixture
def drawing():
    return ezdxf.new(units=4)


@pytest.fixture
def space(drawing):
    return drawing.modelspace()


@pytest.fixture
def opened(drawing, tmp_path):
    def reopen(binary=False):
        file = io.BytesIO() if binary else io.StringIO()
        drawing.write(file, "bin" if binary else "asc")
        return read(tmp_path, "part.dxf", file.getvalue())

    return reopen


@pytest.mark.parametrize("binary", [False, True])
def test_lines_and_arcs_in_any_order_make_one_loop(space, opened, binary):
    space.add_line((0, 0), (50, 0))
    space.add_line((0, 20), (50, 20.0001))
    space.add_line((0, 0), (0, 20))
    space.add_line((0, 20), (0, 0))  # drawn twice
    space.add_arc((50, 10), 10, -90, 90)
    document, notices = opened(binary)
    assert [curve.kind for curve in document.curves] == ["loop"] and notices == ""
    assert follows(document, polygon(50 + 20j, 20j, 0, 50), circle(50 + 10j, 10, -90, 90))
    assert corners(document.curve) == {0, 20j}
    assert len(document.curve.nodes) <= 8


def test_chains_stop_at_a_fork_and_at_another_layer(space, opened):
    for end in ((9, 0), (0, 9), (-9, 0)):
        space.add_line((0, 0), end)
    space.add_line((9, 0), (9, 9), {"layer": "Fold"})
    assert [curve.name for curve in opened()[0].curves] == ["part 1", "part 2", "part 3", "Fold"]


@pytest.mark.parametrize("add", ["add_lwpolyline", "add_polyline2d"])
def test_bulges_are_arcs(space, opened, add):
    quarter = np.tan(np.pi / 8)
    getattr(space, add)([(0, 0, 1), (0, -20, 0), (10, -20, -quarter)], format="xyb", close=False)
    getattr(space, add)([(10, 0, quarter), (0, 10, -1)], format="xyb", close=True)
    document, _ = opened()
    assert follows(document, circle(-10j, 10, 90, 270), polygon(-20j, 10 - 20j), size=32)
    back = circle(5 + 5j, 50**0.5, 135, -45)
    assert follows(document, circle(0, 10, 0, 90), back, curve=document.curves[1], size=32)


def test_an_arc_that_faces_down_is_mirrored(space, opened):
    space.add_arc((10, 0), 5, 0, 90, dxfattribs={"extrusion": (0, 0, -1)})
    assert follows(opened()[0], circle(-10, 5, 180, 90))


def test_circles_and_ellipses(space, opened):
    space.add_circle((3, 4), 20)
    space.add_ellipse((0, 0), (0, 30), 0.5, 0, np.pi)
    document, _ = opened()
    assert follows(document, circle(3 + 4j, 20), size=60) and document.curve.closed
    assert follows(
        document, 30j * np.cos(np.pi * T) - 15 * np.sin(np.pi * T), curve=document.curves[1]
    )


@pytest.mark.parametrize(("degree", "clamped"), [(2, True), (3, True), (3, False), (5, True)])
def test_splines_agree_with_scipy(space, opened, degree, clamped):
    points = np.c_[np.arange(8) * 10, [0, 30, -10, 20, 25, 0, 40, 10]]
    knots = np.arange(9.0 + degree) ** 1.3
    knots = knots.clip(knots[degree], knots[8]) if clamped else knots
    spline = space.add_spline(degree=degree)
    spline.control_points, spline.knots = points.tolist(), knots.tolist()
    true = BSpline(knots, points, degree)(knots[degree] + (knots[8] - knots[degree]) * T)
    assert follows(opened()[0], true @ [1, 1j])


def test_a_rational_spline_is_its_conic(space, opened):
    space.add_rational_spline([(10, 0), (10, 10), (0, 10)], [1, 0.5**0.5, 1], degree=2)
    assert follows(opened()[0], circle(0, 10, 0, 90))


def test_a_spline_of_fit_points_passes_through_them(space, opened):
    space.add_spline([(0, 0), (10, 8), (25, 3), (40, 12)])
    nodes = opened()[0].curve.nodes
    assert nodes.x + 1j * nodes.y == pytest.approx([0, 10 + 8j, 25 + 3j, 40 + 12j])


def test_blocks_are_placed_scaled_turned_and_repeated(drawing, space, opened):
    drawing.blocks.new("hole", base_point=(1, 0)).add_circle((1, 0), 2)
    drawing.blocks.new("part").add_blockref("hole", (10, 0), {"xscale": 3})
    space.add_blockref("part", (0, 5), {"rotation": 90}).grid((1, 2), (0, 50))
    document, _ = opened()
    oval = 2 * circle(0, 1).real + 6j * circle(0, 1).imag
    assert follows(document, oval + 15j, size=62) and follows(
        document, oval + 65j, size=62, curve=document.curves[1]
    )


@pytest.mark.parametrize(
    ("code", "unit", "size"), [(1, "in", 1), (10, "mm", 914.4), (21, "mm", 304.80061), (0, "mm", 1)]
)
def test_units(drawing, space, opened, code, unit, size):
    drawing.units = code
    space.add_line((0, 0), (1, 0))
    document, notices = opened()
    assert (document.y_axis.unit, document.curve.nodes.x[1]) == (unit, pytest.approx(size))
    assert ("mm were assumed" in notices) == (code == 0)


def test_what_is_left_out_is_counted(drawing, space, opened):
    drawing.layers.add("Old").freeze()
    drawing.add_xref_def("other.dxf", "other")
    space.add_line((0, 0, 0), (1, 0, 1))
    space.add_text("A")
    space.add_circle((0, 0), 1, {"layer": "OLD"})
    space.add_blockref("other", (0, 0))
    space.add_xline((0, 0), (1, 1))
    assert opened()[1] == (
        "Left out of part.dxf: 1 text, 1 hidden element, 1 linked file, 1 “XLINE” object. "
        "Some shapes do not lie flat in the drawing, and were taken as seen from above."
    )


def test_what_is_no_dxf_is_refused(tmp_path):
    with pytest.raises(BattenError, match="cannot be read as DXF"):
        read(tmp_path, "a.dxf", "x,y\n1,2\n")


@pytest.mark.parametrize("repeats", [0, 1])
def test_a_closed_spline_of_fit_points_is_a_smooth_loop(space, opened, repeats):
    points = np.array([(0, 0), (30, -5), (45, 20), (20, 35), (-8, 18), (0, 0)], float)
    space.add_spline(points[: 5 + repeats].tolist()).closed = True
    t = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    document, _ = opened()
    assert follows(document, CubicSpline(t, points, bc_type="periodic")(T * t[-1]) @ [1, 1j])
    assert document.curve.closed and not corners(document.curve)


@pytest.mark.parametrize(
    ("start", "stop", "sweep"),
    [(359.995, 0, 0.005), (10, 10.001, 0.001), (0, 360.001, 360), (360, 0, 360)],
)
def test_an_arc_across_zero_keeps_its_sweep(space, opened, start, stop, sweep):
    space.add_arc((0, 0), 1000, start, stop)
    assert follows(opened()[0], circle(0, 1000, start, start + sweep))


@pytest.mark.parametrize(("state", "names"), [("off", ["Edge", "part"]), ("freeze", ["part"])])
def test_an_insert_on_a_layer_that_is_off_shows_its_other_layers(
    drawing, space, opened, state, names
):
    getattr(drawing.layers.add("Parts"), state)()
    block = drawing.blocks.new("part")
    block.add_circle((0, 0), 5, {"layer": "Edge"})
    block.add_circle((0, 0), 3)
    space.add_blockref("part", (0, 0), {"layer": "Parts"})
    space.add_line((0, 0), (9, 9))
    assert [curve.name for curve in opened()[0].curves] == names


def test_a_clipped_block_gets_a_notice(drawing, space, opened):
    drawing.blocks.new("part").add_circle((0, 0), 5)
    XClip(space.add_blockref("part", (0, 0))).set_block_clipping_path([(0, 0), (9, 9)])
    assert opened()[1] == "Clipped blocks were read whole."


@pytest.mark.parametrize("extrusion", [(0, 0, 1), (0, 0, -1), (0, 0.6, 0.8)])
def test_an_arrays_copies_are_where_ezdxf_explodes_them(drawing, space, opened, extrusion):
    drawing.blocks.new("stroke", base_point=(1, 1)).add_line((0, 0, 0), (3, 1, 2))
    placing = {"rotation": 25, "xscale": 2, "extrusion": extrusion}
    array = space.add_blockref("stroke", (5, 7), placing).grid((2, 3), (20, 30))
    lines = [next(copy.virtual_entities()).dxf for copy in array.multi_insert()]
    found = [(curve.nodes.x[-1], curve.nodes.y[-1]) for curve in opened()[0].curves]
    assert np.array(found) == pytest.approx(np.array([line.end.xyz[:2] for line in lines]))


def test_an_array_past_the_limit_is_refused_before_its_copies_are_built(
    drawing, space, opened, monkeypatch
):
    monkeypatch.delattr(Contents, "contours")
    drawing.blocks.new("hole").add_circle((0, 0), 1)
    space.add_blockref("hole", (0, 0)).grid((300, 300), (3, 3))
    with pytest.raises(BattenError, match="limit of 1,000,000 lines"):
        opened()
