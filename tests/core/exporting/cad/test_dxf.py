import io
from dataclasses import replace

import ezdxf
import numpy as np
import pytest
from scipy.interpolate import BSpline
from scipy.spatial import KDTree

from core.splines.axes import Axis
from core.splines.interpolation.rules import CORNER
from tests.core.exporting.cases import CASES, HOSTILE, TRACK, exported, graph, outline, reference


def drawing(document):
    read = ezdxf.read(io.StringIO(exported(document, ".dxf").decode()))
    assert not read.audit().has_errors
    return read


@pytest.mark.parametrize("name", ["cubic", "two_nodes", "path", "loop", "log_xy"])
def test_the_spline_entity_is_the_curve(name):
    (entity,) = drawing(CASES[name]).modelspace()
    true, first, last = reference(CASES[name])
    share, knots = np.linspace(0, 1, 500), np.array(entity.knots)
    points = BSpline(knots, np.array(entity.control_points)[:, :2], 3)(share * knots[-1])
    assert (entity.dxftype(), entity.dxf.degree) == ("SPLINE", 3)
    if name in ("path", "loop"):
        np.testing.assert_allclose(points, true(share * last), atol=1e-11)
    else:
        np.testing.assert_allclose(points[:, 0], first + share * (last - first))
        np.testing.assert_allclose(
            points[:, 1], true(points[:, 0]), 2e-7 if name == "log_xy" else 0, 1e-12
        )


def test_each_visible_curve_has_a_layer_of_its_own_colour():
    curve = graph(name=HOSTILE, colour="#010203").curve
    curves = (curve, curve, replace(curve, visible=False), replace(curve, name="0"))
    read = drawing(replace(graph(), curves=curves))
    layers = [entity.dxf.layer for entity in read.modelspace()]
    assert len(set(layers)) == len(layers) == 3
    assert {tuple(read.layers.get(name).rgb) for name in layers} == {(1, 2, 3)}


def test_the_drawing_takes_the_unit_of_the_axes():
    inches = Axis(unit="in")
    assert drawing(outline(x_axis=inches, y_axis=inches)).units == ezdxf.units.IN
    assert drawing(outline(x_axis=inches)).units == 0
    assert drawing(outline(x_axis=Axis(unit="°C"))).units == 0


@pytest.mark.parametrize("x_unit", ["", "mm"])
def test_an_axis_with_no_unit_is_in_millimetres(x_unit):
    assert drawing(outline(x_axis=Axis(unit=x_unit))).units == ezdxf.units.MM


@pytest.mark.parametrize(("name", "closed"), [("loop", True), ("path", False), ("periodic", False)])
def test_only_a_loop_is_closed(name, closed):
    (entity,) = drawing(CASES[name]).modelspace()
    ends_meet = np.array_equal(entity.control_points[0], entity.control_points[-1])
    assert (entity.closed, ends_meet) == (closed, closed)


@pytest.mark.parametrize("settings", [{}, {"pins": {0: CORNER, 3: CORNER}}, {"method": "linear"}])
def test_a_loop_is_right_for_a_reader_that_ignores_its_knots(settings):
    """As LibreCAD does: it takes the uniform periodic B-spline of the control points."""
    (entity,) = drawing(outline(**settings)).modelspace()
    control = np.array(entity.control_points)[:, :2]
    uniform = BSpline(np.arange(len(control) + 7), np.vstack([control, control[:3]]), 3)
    drawn = uniform(np.linspace(3, len(control) + 3, 40 * len(control)))
    exact = BSpline(entity.knots, control, 3)(np.linspace(0, 6, 60_000))
    assert KDTree(exact).query(drawn)[0].max() < 1e-4 * 90 + 0.002
    assert KDTree(drawn).query(TRACK[[0, 3]])[0].max() < 0.05 and len(control) < 300
