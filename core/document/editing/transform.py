"""Moving, scaling, sizing, mirroring and turning nodes by numbers, in splined values.

A complex number stands for a pair: its real part is for x, and its imaginary part for y.
"""

import cmath
import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ...arrays import Indices, paired
from ...errors import BattenError
from ...numerics import polynomials
from ...splines.interpolation.ends import End
from ...splines.interpolation.rules import Pin, Slope
from ...splines.points import P
from ..curve import Curve
from ..model import Document
from .node_edits import Edited, place_nodes

_SIZING_STEPS = 60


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

    def __call__(self, document: Document, points: P) -> P:
        """The points, transformed in the document's splined values."""
        old = paired(*document.splined(points))
        new = self.step(old) + (self.centre - self.step(self.centre) + self.shift)
        moved = document.true(new.real, new.imag)
        # What stays in place does so exactly, without a logarithm's rounding.
        x = np.where(new.real == old.real, points.x, moved.x)
        return replace(points, x=x, y=np.where(new.imag == old.imag, points.y, moved.y))


@np.errstate(all="ignore")  # what overflows is refused
def transform_nodes(document: Document, nodes: Indices, transform: Transform) -> Edited:
    """Transforms nodes with their pinned slopes and end values. A whole path's data follow."""
    if transform.scale.real == 0 or transform.scale.imag == 0:
        raise BattenError("A scale of 0 would flatten the nodes. Give another factor.")
    curve = document.curve
    moved = transform(document, curve.nodes.take(nodes))
    if transform.degrees:
        curve.geometry.check_turned(moved)
    if (transform.scale, transform.degrees) != (1 + 1j, 0):
        document = document.with_curve(_with_slopes_transformed(document, nodes, transform))
    if curve.fit.data and len(nodes) == len(curve.nodes):
        data = curve.geometry.carried(curve.fit.data, partial(transform, document))
        document = document.with_curve(document.curve.with_fit(data=data))
    return place_nodes(document, nodes, moved.x, moved.y)


@np.errstate(all="ignore")
def size(document: Document, nodes: Indices) -> complex:
    """The width and height of these nodes, or of the curve itself if they are all its nodes."""
    curve = document.curve
    spans = [np.ptp(values) for values in document.splined(curve.nodes.take(nodes))]
    if curve.solvable and len(nodes) == len(curve.nodes):
        try:
            shape = document.solve()
        except BattenError:  # its limits cannot be kept, so it is drawn without them
            shape = document.ordinary()
        for i, spline in enumerate(shape.components, 2 - curve.dimensions):
            low, high = polynomials.bounds(spline.rows, np.diff(spline.x))
            spans[i] = high.max() - low.min()
    return complex(*spans)


def scale_to_size(
    document: Document, nodes: Indices, width: float | None, height: float | None, together: bool
) -> complex:
    """The scale that gives that size. With `together`, a side that is not given keeps proportion.

    Stretching a path changes its parameter and so its shape, so the scale is refined until it fits.
    """
    scale, now = 1 + 1j, size(document, nodes)
    for name, wanted, has in (("width", width, now.real), ("height", height, now.imag)):
        if wanted is not None and not (wanted > 0 and has > 0):
            raise BattenError(
                f"The {name} must be above 0." if has else f"These nodes have no {name} to scale."
            )
    for _ in range(_SIZING_STEPS):
        across, up = width and width / now.real, height and height / now.imag
        other = (across or up or 1) if together else 1
        scale = complex(scale.real * (across or other), scale.imag * (up or other))
        if abs((across or 1) - 1) + abs((up or 1) - 1) < 1e-12:
            return scale
        now = size(transform_nodes(document, nodes, Transform(scale)).document, nodes)
        if (width and not now.real) or (height and not now.imag):
            break
    raise BattenError("No scale gives just that size. Type another size, or a scale.")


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
