"""Arcs and lines, as ezdxf reads them, against SciPy's curve."""

import io

import ezdxf
import numpy as np
import pytest
from ezdxf.math import bulge_to_arc
from scipy.spatial import KDTree

from core.exporting.cad.dxf import drawing_facts
from core.notices import Level
from core.splines.axes import Axis
from core.splines.interpolation.rules import CORNER
from tests.core.exporting.cases import CASES, TRACK, exported, graph, outline, reference, refused

TURN = np.linspace(0, 2 * np.pi, 9)[:-1]
EGG = graph(50 * np.cos(TURN), (32 + 6 * np.cos(TURN)) * np.sin(TURN), kind="loop")


def drawing(document, **options):
    read = ezdxf.read(io.StringIO(exported(document, ".dxf", **options).decode()))
    assert not read.audit().has_errors
    return read


def pieces(entity):
    """The start, the stop and the bulge of each piece."""
    x, y, bulge = np.array(entity.get_points("xyb")).T
    z, count = x + 1j * y, len(x) - (not entity.closed)
    return z[:count], np.roll(z, -1)[:count], bulge[:count]


def traced(entity):
    share, parts = np.linspace(0, 1, 200), []
    for start, stop, bulge in zip(*pieces(entity), strict=True):
        if bulge:
            centre = complex(
                *bulge_to_arc((start.real, start.imag), (stop.real, stop.imag), bulge)[0]
            )
            parts.append(centre + (start - centre) * np.exp(4j * np.arctan(bulge) * share))
        else:
            parts.append(start + (stop - start) * share)
    return np.concatenate(parts)


def furthest(points, chain):
    """The largest distance from the points to a dense chain of others."""
    i = KDTree(np.c_[chain.real, chain.imag]).query(np.c_[points.real, points.imag], 3)[1]
    i = np.hstack([i, i - 1]).clip(0, len(chain) - 2)
    offset, link = points[:, None] - chain[i], chain[i + 1] - chain[i] + 1e-30
    return np.abs(offset - (offset / link).real.clip(0, 1) * link).min(axis=1).max()


@pytest.mark.parametrize("kind", ["arcs", "lines"])
@pytest.mark.parametrize("name", ["cubic", "two_nodes", "path", "loop", "log_y"])
def test_the_chain_is_within_the_error_both_ways(name, kind):
    (entity,) = drawing(CASES[name], dxf=kind, max_error=0.005).modelspace()
    true, first, last = reference(CASES[name])
    values = true(at := np.linspace(first, last, 20_000))
    exact = values @ [1, 1j] if values.ndim > 1 else at + 1j * values
    assert (entity.dxftype(), entity.closed) == ("LWPOLYLINE", name == "loop")
    assert max(furthest(exact, traced(entity)), furthest(traced(entity), exact)) <= 0.005
    assert pieces(entity)[2].any() == (kind == "arcs" and name != "two_nodes")


def kinks(entity):
    start, stop, bulge = pieces(entity)
    half = np.exp(2j * np.arctan(bulge))
    return np.abs(np.angle((stop - start) / half / np.roll((stop - start) * half, 1)))


def test_a_smooth_loop_of_100_mm_takes_a_few_dozen_tangent_arcs():
    (entity,) = drawing(EGG, dxf="arcs", max_error=0.01).modelspace()
    assert len(entity) <= 48 and kinks(entity).max() < 1e-8


def test_corners_and_straight_segments_are_kept():
    document = outline(pins={0: CORNER, 1: CORNER, 4: CORNER})
    (entity,) = drawing(document, dxf="arcs", max_error=0.01).modelspace()
    start, stop, bulge = pieces(entity)
    assert start[kinks(entity) > 1e-8] == pytest.approx(TRACK[[0, 1, 4]] @ [1, 1j])
    assert (stop[0], bulge[0]) == (40 - 5j, 0)


def test_a_path_that_doubles_back_is_followed_to_its_tip():
    (entity,) = drawing(graph([0, 10, 3], [0, 0, 0], kind="path"), dxf="arcs").modelspace()
    true, first, last = reference(graph([0, 10, 3], [0, 0, 0], kind="path"))
    tip = true(np.linspace(first, last, 9999))[:, 0].max()
    assert traced(entity).real.max() == pytest.approx(tip, abs=1e-3)


def test_an_error_that_rounding_would_hide_is_refused():
    with refused("lost in the rounding"):
        exported(EGG, ".dxf", dxf="arcs", max_error=1e-14)


@pytest.mark.parametrize("kind", ["spline", "arcs"])
def test_the_file_opens_with_the_drawing_in_view(kind):
    read = drawing(graph([1000, 1040], [500, 530]), dxf=kind)
    (view,) = read.viewports.get("*Active")
    assert tuple(view.dxf.center)[:2] == (1020, 515) and 40 <= view.dxf.height <= 50
    assert (read.header["$EXTMIN"], read.header["$EXTMAX"]) == ((1000, 500, 0), (1040, 530, 0))


def test_the_size_is_stated_with_a_warning_unless_both_axes_are_lengths():
    inch = Axis(unit="in")
    (size,) = drawing_facts(graph([0, 4], [1, 4], inch, inch))
    assert str(size) == "The drawing measures 4 × 3 in."
    _, warning = drawing_facts(graph([0, 4], [1, 4], Axis(unit="°"), inch))
    assert warning.level == Level.WARNING and "x has °, and y has in" in str(warning)
