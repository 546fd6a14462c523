"""The geometry of each kind of DXF entity that is a line, as control points."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from ...arrays import Complexes, Floats, paired
from ...splines.interpolation.ends import PERIODIC
from ...splines.interpolation.graph import solve_graph
from ...splines.interpolation.rules import Rules
from ...splines.shapes import planar
from .contour import Contents, arc, following, lines, power_rows

_FRAME_VERTEX = 16  # flags a control point of a smoothed polyline, which is not on it
_SPLITS = 16  # cubics to each span of a spline that is not itself cubic
_MAX_DEGREE = 25


class Plan:
    """Takes a block's points into the world, and drops their z."""

    def __init__(self, matrix: Any, contents: Contents) -> None:
        self._matrix, self._contents = matrix, contents

    def points(self, vertices: Iterable[Any]) -> Complexes:
        world = [vertex.xyz for vertex in self._matrix.transform_vertices(vertices)]
        x, y, z = np.reshape(world, (-1, 3)).T
        if len(z) and np.ptp(z) > 1e-6 * (np.ptp(x) + np.ptp(y)):
            self._contents.note(
                "Some shapes do not lie flat in the drawing, and were taken as seen from above."
            )
        return paired(x, y)

    def from_plane(self, entity: Any, elevation: float, control: Complexes) -> Complexes:
        """A flat entity is given in a plane of its own, which may face down."""
        unit_square = [(0, 0, elevation), (1, 0, elevation), (0, 1, elevation)]
        origin, x, y = self.points(entity.ocs().points_to_wcs(unit_square))
        return origin + (x - origin) * control.real + (y - origin) * control.imag


Outline = tuple[Complexes, bool]
"""An entity's control points, and whether it is closed."""


def _line(line: Any, plan: Plan) -> Outline:
    return lines(plan.points([line.dxf.start, line.dxf.end])), False


def _circle(entity: Any, plan: Plan) -> Outline:
    given, start, stop = entity.dxf, 0.0, 0.0
    if entity.dxftype() == "ARC":
        start, stop = np.radians([given.start_angle, given.end_angle])
        if abs(stop - start) < 1e-12:
            return lines([]), False
    (x, y, z), r = given.center, abs(given.radius)
    control = arc(complex(x, y), r, 1j * r, start, sweep := _sweep(start, stop, 1e-12))
    return plan.from_plane(entity, z, control), sweep == 2 * np.pi


def _ellipse(entity: Any, plan: Plan) -> Outline:
    given = entity.dxf
    tips = [given.center, given.center + given.major_axis, given.center + entity.minor_axis]
    centre, major, minor = plan.points(tips)
    sweep = _sweep(given.start_param, given.end_param, 2e-6)
    return arc(centre, major - centre, minor - centre, given.start_param, sweep), sweep == 2 * np.pi


def _sweep(start: float, stop: float, rounding: float) -> float:
    """Anticlockwise. Angles that differ by rounding, or by 2π rounded up, make a full turn."""
    sweep = (stop - start) % (2 * np.pi)
    full = sweep < (1e-4 if stop - start > np.pi else rounding) and not 0 < stop - start < np.pi
    return 2 * np.pi if full else sweep


def _light_polyline(entity: Any, plan: Plan) -> Outline:
    control = _bulged(entity.get_points("xyb"), entity.closed)
    return plan.from_plane(entity, entity.dxf.elevation, control), entity.closed


def _polyline(entity: Any, plan: Plan) -> Outline:
    given = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _FRAME_VERTEX]
    closed = entity.is_closed
    if not entity.is_2d_polyline:
        return lines(plan.points(v.location for v in given + given[:closed])), closed
    control = _bulged([(v.location.x, v.location.y, v.bulge) for v in given], closed)
    return plan.from_plane(entity, entity.dxf.elevation.z, control), closed


def _bulged(vertices: list[Any], closed: bool) -> Complexes:
    """Each vertex is x, y and a bulge: tan(θ/4), where the arc to the next one turns by θ."""
    pieces = [lines([])]
    for (x, y, bulge), (*onward, _) in pairwise(vertices + vertices[:closed]):
        start, end = complex(x, y), complex(*onward)
        if abs(bulge) < 1e-7:
            pieces.append(lines([start, end]))
        else:
            radius = (start - end) / 2 * (1 + 0.5j * (1 / bulge - bulge))
            pieces.append(arc(start - radius, radius, 1j * radius, 0, 4 * np.arctan(bulge)))
    return np.hstack(pieces)


def _spline(entity: Any, plan: Plan) -> Outline:
    if not entity.control_point_count() and entity.fit_point_count() > 2:
        given = np.array(list(entity.fit_points), float)
        given = given[np.append(True, np.diff(given, axis=0).any(axis=1))]
        repeats = np.linalg.norm(given[-1] - given[0]) <= 1e-9 * np.ptp(given, axis=0).max()
        if entity.closed and not entity.dxf.hasattr("start_tangent"):
            return _loop_through(given[: len(given) - repeats], plan), True
        entity = entity.copy()
        entity.fit_points = given if repeats or not entity.closed else [*given, given[0]]
    spline = entity.construction_tool()  # it finds control points from fit points too
    points, knots, p = plan.points(spline.control_points), np.array(spline.knots()), spline.degree
    weights = np.array(spline.weights() or np.ones(len(points)))
    if p > _MAX_DEGREE:
        raise ValueError(p)

    def curve(t: Floats) -> Complexes:
        return _de_boor(knots, p, points * weights, t) / _de_boor(knots, p, weights, t)

    breaks = np.unique(knots[p : len(points) + 1])
    if p > 3 or np.ptp(weights):
        steps = np.arange(_SPLITS * (len(breaks) - 1) + 1) / _SPLITS
        return following(curve, np.interp(steps, np.arange(len(breaks)), breaks)), False
    return following(curve, _true_breaks(following(curve, breaks), breaks)), False


def _loop_through(points: Floats, plan: Plan) -> Complexes:
    """The periodic cubic spline through fit points, with the chords' lengths as its parameter."""
    points = np.vstack([points, points[:1]])
    t = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    z, rules = plan.points(points.tolist()), Rules("spline", PERIODIC, PERIODIC)
    x, y = (solve_graph(t, part.copy(), rules) for part in (z.real, z.imag))
    return following(lambda at: paired(x(at), y(at)), t)


def _true_breaks(control: Complexes, breaks: Floats) -> Floats:
    """Without the knots that only cut one cubic in two, as those of Batten's own loops do."""
    h, rows = np.diff(breaks), power_rows(control)
    onward = planar.pieces(rows[:, :-1], np.ones(len(h) - 1), 1 + h[1:] / h[:-1])
    changes = np.abs(onward - rows[:, 1:]).max(axis=0) > 1e-6 * np.abs(rows[1:, 1:]).max(axis=0)
    return breaks[np.concatenate([[True], changes, [True]])]


def _de_boor(knots: Floats, p: int, coefficients: Any, t: Floats) -> Any:
    """The B-spline of degree p at each t."""
    last = knots.searchsorted(knots[len(coefficients)]) - 1
    span = (knots.searchsorted(t, "right") - 1).clip(p, last)
    d = [coefficients[span + j - p] for j in range(p + 1)]
    for r in range(1, p + 1):
        for j in range(p, r - 1, -1):
            left, right = knots[span + j - p], knots[span + j + 1 - r]
            d[j] = d[j - 1] + (t - left) / (right - left) * (d[j] - d[j - 1])
    return d[p]


SHAPES = {
    "LINE": _line,
    "CIRCLE": _circle,
    "ARC": _circle,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}
