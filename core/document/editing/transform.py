"""Moving, scaling, sizing, mirroring and turning nodes by numbers, in splined values.

A complex number stands for a pair: its real part is for x, and its imaginary part for y.
"""

import cmath
import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Indices, paired
from ...errors import BattenError
from ...numerics import polynomials
from ...splines.axes import Axis
from ...splines.fitting.goals import Tolerance, parse_goal
from ...splines.interpolation.ends import End
from ...splines.interpolation.rules import Pin, Slope
from ...splines.limits.limit import LIMITS, Limit
from ...splines.points import NO_POINTS, P
from ...splines.shapes.path import Shape
from ..curve import Curve, Fit
from ..model import Document
from .node_edits import Edited, place_nodes
from .outlines import standing_shape

_SIZING_STEPS = 60
_NEAR = 0.02  # of a curve's size


@dataclass(frozen=True)
class Transform:
    """Scales about the centre, turns anticlockwise about it, then shifts. A scale of −1 mirrors."""

    scale: complex = 1 + 1j
    degrees: float = 0.0
    shift: complex = 0j
    centre: complex = 0j

    def step(self, z: Any) -> Any:
        """A vector between two points, scaled and turned. Quarter turns are exact."""
        quarters, rest = divmod(self.degrees % 360, 90)
        turn = 1j ** int(quarters) * cmath.rect(1, math.radians(rest))
        return paired(z.real * self.scale.real, z.imag * self.scale.imag) * turn

    def point(self, z: Any) -> Any:
        return self.step(z) + (self.centre - self.step(self.centre) + self.shift)

    def __call__(self, document: Document, points: P) -> P:
        """The points, transformed in the document's splined values."""
        old = paired(*document.splined(points))
        new = self.point(old)
        moved = document.true(new.real, new.imag)
        # What stays in place does so exactly, without a logarithm's rounding.
        x = np.where(new.real == old.real, points.x, moved.x)
        return replace(points, x=x, y=np.where(new.imag == old.imag, points.y, moved.y))


@np.errstate(all="ignore")  # what overflows is refused
def transform_nodes(
    document: Document, nodes: Indices, transform: Transform, with_limits: bool = False
) -> Edited:
    """Transforms nodes with their pinned slopes and end values. A whole path's data follow.

    So do the limits of a whole curve, `with_limits`.
    """
    if transform.scale.real == 0 or transform.scale.imag == 0:
        raise BattenError("A scale of 0 would flatten the nodes. Give another factor.")
    curve = document.curve
    moved = transform(document, curve.nodes.take(nodes))
    if transform.degrees:
        curve.geometry.check_turned(moved)
    if (transform.scale, transform.degrees) != (1 + 1j, 0):
        curve = _with_slopes_transformed(document, nodes, transform)
    if len(nodes) == len(curve.nodes) and curve.geometry.carries_data:
        curve = replace(curve, fit=_fit_transformed(document, transform))
    if len(nodes) == len(curve.nodes) and with_limits:
        limits = (_limit_transformed(limit, document, transform) for limit in curve.limits)
        curve = replace(curve, limits=tuple(limits))
    return place_nodes(document.with_curve(curve), nodes, moved.x, moved.y)


def transformed_curve(document: Document, curve: Curve, transform: Transform) -> Curve:
    """A curve with all that belongs to it transformed, a graph's measurements too."""
    alone = document.with_curve(curve)
    if curve.nodes:
        every = np.arange(len(curve.nodes))
        curve = transform_nodes(alone, every, transform, with_limits=True).document.curve
    return replace(curve, fit=_fit_transformed(alone, transform))


class Extent(NamedTuple):
    """The least x and y of some nodes or a curve, and the greatest, each as x + i·y."""

    low: complex
    high: complex

    @property
    def size(self) -> complex:
        return self.high - self.low


def natural_anchor(document: Document, nodes: Indices, reach: Extent) -> complex:
    """What stays in place under a change of size, so that what was at 0 still is.

    On each axis that is 0 if a node lies there or the curve crosses it. Otherwise it is the edge
    that lies near 0, such as a wing's nose, or else the low one.
    """
    anchor = []
    for values, axis, (low, high) in zip(
        document.splined(document.curve.nodes.take(nodes)),
        document.axes.values(),
        ((reach.low.real, reach.high.real), (reach.low.imag, reach.high.imag)),
        strict=True,
    ):
        near = _NEAR * (high - low)
        at_0 = not values.all() or (low < -near and near < high)
        anchor.append(low if axis.is_log else 0.0 if at_0 else high if abs(high) <= near else low)
    return complex(*anchor)


@np.errstate(all="ignore")
def extent(document: Document, nodes: Indices, shape: Shape | None = None) -> Extent:
    """That of these nodes, or if they are all its nodes, of the curve itself as it is drawn."""
    curve = document.curve
    ranges = [(values.min(), values.max()) for values in document.splined(curve.nodes.take(nodes))]
    if curve.solvable and len(nodes) == len(curve.nodes):
        shape = shape or standing_shape(document)
        for i, spline in enumerate(shape.components, 2 - curve.dimensions):
            low, high = polynomials.bounds(spline.rows, np.diff(spline.x))
            ranges[i] = low.min(), high.max()
    return Extent(*map(complex, *ranges))


def scale_to_size(
    document: Document,
    nodes: Indices,
    width: float | None,
    height: float | None,
    together: bool,
    with_limits: bool = False,
) -> complex:
    """The scale that gives that size. With `together`, a side that is not given keeps proportion.

    Stretching a path changes its parameter and so its shape, and so do limits that stay behind.
    So the scale is refined until it fits.
    """
    anchor = natural_anchor(document, nodes, was := extent(document, nodes))
    scale, now = 1 + 1j, was.size
    for name, wanted, has in (("width", width, now.real), ("height", height, now.imag)):
        if wanted is not None and not (wanted > 0 and has > 0):
            raise BattenError(
                f"The {name} must be above 0." if has else f"These nodes have no {name} to scale."
            )
    for _ in range(_SIZING_STEPS):
        across, up = width and width / now.real, height and height / now.imag
        other = (across or up or 1) if together else 1
        scale = complex(scale.real * (across or other), scale.imag * (up or other))
        if abs((across or 1) - 1) + abs((up or 1) - 1) < (
            1e-9 if document.curve.is_constrained else 1e-12
        ):
            return scale
        scaled = transform_nodes(document, nodes, Transform(scale, centre=anchor), with_limits)
        now = extent(scaled.document, nodes).size
        if (width and not now.real) or (height and not now.imag):
            break
    raise BattenError("No scale gives just that size. Type another size, or a scale.")


def _limit_transformed(limit: Limit, document: Document, transform: Transform) -> Limit:
    """The limit that the curve meets afterwards as it met this one. A turn keeps only a radius."""
    sx, sy, kind = transform.scale.real, transform.scale.imag, limit.kind
    if transform.degrees and not (kind.derivative is None and limit.is_everywhere):
        return limit
    stretch = _stretch_transformed(limit.stretch, document, transform)
    if (k := kind.derivative) is None:  # stretched one way, a bend has no one factor
        return Limit(limit.key, limit.bound * (abs(sx) if abs(sx) == abs(sy) else 1), stretch)
    factor = np.float64(sy) / np.float64(sx) ** k
    bound = float(limit.bound * factor)
    if k == 0 and document.y_axis.shows(limit.bound):
        bound = _true_transformed(limit.bound, 1j, document.y_axis, transform)
    elif k == 0:
        bound = limit.bound
    side = k, kind.sign * np.sign(factor), kind.valued
    key = next(key for key, row in LIMITS.items() if (row.derivative, row.sign, row.valued) == side)
    return Limit(key, float(f"{bound:.15g}") + 0.0 if k else bound, stretch)


def _stretch_transformed(
    stretch: tuple[float, float], document: Document, transform: Transform
) -> tuple[float, float]:
    way, axis = math.copysign(1, transform.scale.real), document.x_axis
    start, stop = (
        _true_transformed(x, 1, axis, transform) if math.isfinite(x) and axis.shows(x) else way * x
        for x in stretch
    )
    return (start, stop) if way > 0 else (stop, start)


def _true_transformed(value: float, along: complex, axis: Axis, transform: Transform) -> float:
    """A true x, if `along` is 1, or a true y, if it is i, under a transform that does not turn."""
    old = float(axis.splined(value))
    new = float((transform.point(old * along + 0j) * along.conjugate()).real)
    return value if new == old else float(axis.true(new))


def _fit_transformed(document: Document, transform: Transform) -> Fit:
    """The active curve's data, and what is given of their fit or known from it."""
    curve, fit, sx, sy = (
        document.curve,
        document.curve.fit,
        transform.scale.real,
        transform.scale.imag,
    )
    # On a log axis a shift is a factor.
    factor = 10**transform.shift.imag if document.y_axis.is_log else abs(sy)
    data, goal, band = fit.data and transform(document, fit.data), fit.goal, fit.band
    if data and data.sigma is not None:
        data = replace(data, sigma=data.sigma * factor)
    with suppress(BattenError):
        if goal and isinstance(within := parse_goal(goal), Tolerance) and not within.relative:
            goal = Tolerance(within.tolerance * factor).spelling
    if band and curve.is_graph:
        z = transform.point(paired(band.x, band.y))
        plain = replace(document, x_axis=Axis(), y_axis=Axis())  # a band is in splined values
        band = replace(
            band,
            x=z.real,
            y=z.imag,
            slope=band.slope * sy / sx,
            shift=band.shift * sy,
            error=band.error * sy,
            slope_error=band.slope_error * sy / sx,
            noise=band.noise * sy,
            limits=tuple(_limit_transformed(limit, plain, transform) for limit in band.limits),
        )
    start, end = fit.start, fit.end
    if (start or end) and curve.nodes:
        given = document.with_curve(curve.with_ends(start or curve.start, end or curve.end))
        turned = _with_slopes_transformed(given, np.arange(len(curve.nodes)), transform)
        start, end = start and turned.start, end and turned.end
    return replace(
        fit,
        data=data,
        goal=goal,
        band=band,
        start=start,
        end=end,
        through=transform(document, fit.through) if fit.through else fit.through,
        true_inverse=transform(document, fit.true_inverse) if fit.true_inverse else NO_POINTS,
        x_range=_stretch_transformed(fit.x_range, document, transform)
        if curve.is_graph
        else fit.x_range,
    )


def _with_slopes_transformed(document: Document, nodes: Indices, transform: Transform) -> Curve:
    curve = document.curve
    points, last = paired(*document.splined(curve.nodes)), len(curve.nodes) - 1

    def derivative(values: Slope, *between: int, order: int = 1) -> Slope:
        """The new value of a derivative that is taken between the two nodes given."""
        if not values:
            return values
        (chord,) = np.diff(points.take(between, mode="wrap" if curve.closed else "clip"))
        old = curve.shape_type.tangent(values)
        new = curve.geometry.transformed(old, order, chord, transform.step, transform.scale)
        if not np.isfinite(new):
            raise BattenError("That would make a slope infinite. Give another factor or angle.")
        return (float(new.real), float(new.imag))[-curve.dimensions :]

    def end_at(i: int, end: End) -> End:
        order = 1 if end.kind == "slope" else 2
        return End(
            end.kind, derivative(end.values, *((0, 1) if i == 0 else (i - 1, i)), order=order)
        )

    chosen, pins = set(np.intersect1d(nodes, [0, last, *curve.pins]).tolist()), dict(curve.pins)
    backwards = curve.geometry.reverses(*transform.step(points[nodes[[0, -1]]]))
    for i in chosen & set(pins):
        before, after = pins[i].sides
        sides = derivative(before, i - 1, i), derivative(after, i, i + 1)
        pin = Pin(derivative(pins[i].slope, i - 1, i + 1), sides)
        pins[i] = pin.reversed() if backwards else pin
    ends = [
        [end_at(i, end) if i in chosen else end for end in known]
        for i, known in zip((0, last), curve.known_ends, strict=True)
    ]
    if backwards and len(nodes) > last:
        ends.reverse()
    return replace(curve.with_known_ends(*ends), pins=pins)
