import numpy as np
import pytest

from core.document.model import Document
from core.exporting.formats import export_file
from core.exporting.options import ExportOptions
from core.importing.cad import importer
from core.splines.fitting.goals import Tolerance
from core.splines.interpolation.rules import CORNER
from core.splines.points import Points
from tests.core.importing.cad.shapes import (
    bezier,
    circle,
    corners,
    distance,
    drawn,
    follows,
    polygon,
    read,
)
from tests.documents import curve_of


@pytest.fixture
def path(tmp_path):
    """Opens path data, in mm, with y as it is given."""

    def opened(data, within=None):
        page = '<svg width="1mm" height="1mm" viewBox="0 -1 1 1">'
        body = f'<path transform="scale(1 -1)" d="{data}"/>'
        return read(tmp_path, "a.svg", f"{page}{body}</svg>", within)

    return opened


def spelt(points):
    return " ".join(f"{z.real:.4f},{z.imag:.4f}" for z in points)


def test_a_curve_given_as_short_lines_is_smooth_but_for_its_corners(path):
    points = np.append(circle(0, 50, 0, 200)[::3], 0)
    document, _ = path(f"M{spelt(points)}Z")
    assert follows(document, polygon(*points, 50)[::20])
    assert len(corners(document.curve)) == 3 and len(document.curve.nodes) <= 14


def test_a_polygon_keeps_every_corner(path):
    points = circle(0, 50)[::30]
    curve = path(f"M{spelt(points)}")[0].curve
    assert curve.closed and len(curve.nodes) == len(corners(curve)) == 20


def test_a_shallow_corner_among_short_lines_is_kept(path):
    x = np.linspace(-50, 50, 401)
    assert corners(path(f"M{spelt(x + 1j * (0.15 * np.abs(x) + x**2 / 100))}")[0].curve) == {0}


def test_rounded_coordinates_are_not_taken_for_corners(path):
    points = np.append(circle(0, 50, 0, 90), polygon(50j, 0, 50)[::2]).round(2) + 0.005j
    points += np.random.default_rng(0).uniform(-0.02, 0.02, len(points))
    curve = path(f"M{spelt(points)}Z", Tolerance(0.1))[0].curve
    assert len(corners(curve)) == 3 and len(curve.nodes) < 20


def test_a_small_hole_in_a_large_plate_stays_round(path):
    document, _ = path("M0 0h2000v900H0z M11 10a1 1 0 0 0-2 0a1 1 0 0 0 2 0z")
    assert distance(drawn(document, document.curves[1]), circle(10 + 10j, 1)) < 0.004


@pytest.mark.parametrize("within", [Tolerance(0.004), Tolerance(0.5), Tolerance(0.002, True)])
def test_a_given_tolerance_is_kept_and_used(path, within):
    document, _ = path("M40 0A40 40 0 1 1 0-40", within)
    true = circle(0, 40, 0, 270)
    scale = np.hypot(np.ptp(true.real), np.ptp(true.imag)) if within.relative else 1
    assert 0.1 < distance(drawn(document), true) / (within.tolerance * scale) <= 1


@pytest.mark.parametrize("seed", range(6))
def test_any_chain_of_curves_and_lines_is_followed(path, seed):
    random = np.random.default_rng(seed)
    z = np.round(random.normal(size=(19, 2)) * random.choice([1, 30], (19, 1)), 2).cumsum(0) @ [
        1,
        1j,
    ]
    for i in range(0, 18, 3):
        if random.random() < 0.5 and i:  # smooth there
            z[i + 1] = z[i] + (z[i] - z[i - 1]) * random.uniform(0.2, 2)
        if random.random() < 0.3:  # and straight on
            z[i + 2 : i + 4] = z[i] + (z[i + 1] - z[i]) * np.array([2, 3])
    document, _ = path(f"M{spelt(z[:1])}C{spelt(z[1:])}{'Z' * (seed % 2)}")
    parts = [bezier(*z[i : i + 4]) for i in range(0, 18, 3)] + [polygon(z[-1], z[0])] * (seed % 2)
    assert follows(document, *parts)


@pytest.mark.parametrize("name", ["out.svg", "out.dxf"])
@pytest.mark.parametrize(("kind", "pins"), [("path", {}), ("loop", {}), ("loop", {2: CORNER})])
def test_our_own_exports_come_back_with_the_same_nodes(tmp_path, name, kind, pins):
    z = np.array([0, 40 - 5j, 70 + 20j, 45 + 30j, 30 + 60j, -10 + 35j])
    ours = Document((curve_of(Points(z.real, z.imag), kind, name="Cam", pins=pins),))
    export_file(ours, tmp_path / name, ExportOptions(style="scale"))
    back, _ = importer.read_drawing(tmp_path / name)
    assert (back.curve.kind, back.curve.name, len(back.curve.nodes)) == (kind, "Cam", 6)
    assert len(corners(back.curve)) == len(pins)
    one, other = drawn(ours), drawn(back)
    shift = np.mean(back.curve.nodes.x + 1j * back.curve.nodes.y - z)
    assert distance(one + shift, other) < 1e-3


def test_of_too_many_shapes_the_largest_are_opened(path, monkeypatch):
    monkeypatch.setattr(importer, "MAX_CURVES", 2)
    document, notices = path("M0 0h5 M0 1h1 M0 2h7")
    assert [np.ptp(curve.nodes.x) for curve in document.curves] == pytest.approx([5, 7])
    assert "Of 3 shapes the 2 largest" in notices
