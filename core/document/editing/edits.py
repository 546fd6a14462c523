"""Edits to a document's curves and settings. Each gives a new document."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from ...colours import CURVE_COLOURS
from ...errors import BattenError, one_of
from ...splines.axes import Axis
from ...splines.interpolation.ends import NATURAL, PERIODIC, End, clamped
from ...splines.interpolation.rules import CORNER, Pin
from ...splines.limits.limit import Limit
from ...splines.points import Points
from ..curve import GEOMETRIES, Curve
from ..geometry.base import Geometry
from ..invariants import check_document
from ..model import MAX_CURVES, Document
from ..overlays import variant
from .seams import closed, opened


def change_curve(document: Document, index: int | None = None, **changes: Any) -> Document:
    """Sets fields of a curve, the active one unless given."""
    curve = document.curves[document.active if index is None else index]
    return document.with_curve(with_ends_in_order(replace(curve, **changes)), index)


def change_geometry(document: Document, **changes: Any) -> Document:
    """Sets fields of the active curve's geometry, such as a graph's `outside`."""
    geometry: Any = document.curve.geometry
    return change_curve(document, geometry=replace(geometry, **changes))


def change_fit(document: Document, **changes: Any) -> Document:
    """Sets fields of the active curve's `Fit`. The curve is not fitted again."""
    return change_curve(document, fit=replace(document.curve.fit, **changes))


def use_overlay(document: Document, key: str) -> Document:
    return document.with_curve(with_ends_in_order(variant(document.curve, key)))


def set_ends(document: Document, start: End, end: End) -> Document:
    """Sets both ends. Periodic ones close a path, or level a graph's last node with its first."""
    curve = document.curve
    if start == PERIODIC and not curve.is_graph:
        return set_kind(document, "loop")
    return document.with_curve(with_ends_in_order(curve.with_ends(start, end)))


def set_end(document: Document, at_start: bool, chosen: End) -> Document:
    """Sets the condition at one end. The other end follows it into periodic, and out of it."""
    curve = document.curve
    other = curve.end if at_start else curve.start
    if PERIODIC in (chosen, other):
        other = PERIODIC if chosen == PERIODIC else NATURAL
    return set_ends(document, *((chosen, other) if at_start else (other, chosen)))


def match_ends(document: Document) -> Document:
    """Puts a graph's last node level with its first."""
    nodes = document.curve.nodes
    return change_curve(document, nodes=Points(nodes.x, np.append(nodes.y[:-1], nodes.y[0])))


def with_ends_in_order(curve: Curve, lead: int = 0) -> Curve:
    """The curve with its ends in order after an edit.

    A periodic graph's ends are level, at the height of node `lead` (0 or −1), and share one pin.
    At an open end a corner has one side, and a spline's pinned slope is its end condition.
    """
    last, pins = len(curve.nodes) - 1, dict(curve.pins)
    if curve.closed or last < 1:
        return curve
    if curve.ends_tied:
        if last in pins:
            pins.setdefault(0, pins.pop(last))
        y = curve.nodes.y
        if y[0] == y[-1]:
            return replace(curve, pins=pins)
        y = y.copy()
        y[[0, -1]] = y[lead]
        return replace(curve, pins=pins, nodes=Points(curve.nodes.x, y))
    ends = [curve.start, curve.end]
    for side, node in enumerate((0, last)):
        slope = pins.pop(node, CORNER).side(after=node == 0)
        if slope and curve.has_ends:
            ends[side] = clamped(*slope)
        elif slope:
            pins[node] = Pin(slope)
    return replace(curve.with_ends(*ends), pins=pins)


def set_kind(document: Document, kind: str) -> Document:
    """Makes the active curve a graph, a path or a loop. A graph needs x to run one way."""
    curve = document.curve
    geometry = GEOMETRIES[one_of(kind, GEOMETRIES, "a kind of curve")]
    if kind == curve.kind:
        return document
    if geometry.closed and len(curve.nodes) == 2:
        raise BattenError("A loop needs at least 3 nodes, and this has 2. Add one first.")
    if type(geometry) is not type(curve.geometry):
        resumed = GEOMETRIES["path" if geometry.closed else kind].resumed(curve.former_geometry)
        curve = _converted(curve, geometry).with_geometry(resumed)
    elif curve.closed:
        curve = opened(document, curve)
    if geometry.closed:
        curve = closed(document, curve)
    straight = frozenset(i for i in curve.straight if i < curve.segment_count)
    return document.with_curve(with_ends_in_order(replace(curve, straight=straight)))


def _converted(curve: Curve, geometry: Geometry) -> Curve:
    """A graph with its nodes, slopes and data made to suit a path, or the other way round."""
    way = geometry.direction(curve.nodes)
    if way < 0:
        curve = curve.reordered(np.arange(len(curve.nodes))[::-1])
        curve = replace(curve, pins={i: pin.reversed() for i, pin in curve.pins.items()})
    starts, ends = (list(map(geometry.converted, known)) for known in curve.known_ends[::way])
    pins = {
        i: pin.mapped(lambda slope: geometry.converted(clamped(*slope)).values)
        for i, pin in curve.pins.items()
    }
    data = curve.fit.data and geometry.in_order(curve.fit.data)
    return replace(curve.with_known_ends(starts, ends), pins=pins).with_fit(
        data=data, start=None, end=None
    )


def set_axis(document: Document, which: str, axis: Axis) -> Document:
    """Replaces the "x" or the "y" axis, if every point can be shown on it."""
    changed = replace(document, x_axis=axis) if which == "x" else replace(document, y_axis=axis)
    check_document(changed, document)
    return changed


def set_limit(document: Document, index: int, limit: Limit | None) -> Document:
    """Puts a limit in place of the active curve's at this index, or after them. None removes it."""
    curve, new = document.curve, () if limit is None else (limit,)
    return change_curve(document, limits=(*curve.limits[:index], *new, *curve.limits[index + 1 :]))


def keep_limits(document: Document, kept: bool = True) -> Document:
    """Has the limits kept, or only checked. Keeping them changes the method to the spline."""
    method = "spline" if kept else document.curve.method
    return change_curve(document, keep_limits=kept, method=method)


def set_straight(document: Document, segments: Iterable[int], straight: bool) -> Document:
    before, chosen = document.curve.straight, frozenset(segments)
    return change_curve(document, straight=before | chosen if straight else before - chosen)


def add_curves(document: Document, *curves: Curve) -> Document:
    """Adds curves, each with a name and a colour of its own. The first becomes active."""
    if len(document.curves) + len(curves) > MAX_CURVES:
        raise BattenError(f"A document holds at most {MAX_CURVES:,} curves.")
    held = list(document.curves)
    for curve in curves:
        names, colours = {c.name for c in held}, [c.colour for c in held]
        stem = curve.name.rstrip("0123456789 ") or "Curve"
        numbered = (name for n in count(2) if (name := f"{stem} {n}") not in names)
        name = next(numbered) if curve.name in names else curve.name
        held.append(replace(curve, name=name, colour=min(CURVE_COLOURS, key=colours.count)))
    return replace(document, curves=tuple(held), active=len(document.curves))


def duplicate_curve(document: Document) -> Document:
    """Keeps a copy of the active curve as it now is. The original stays active."""
    copy = replace(document.curve.without_data(), name=f"{document.curve.name} copy")
    return replace(add_curves(document, copy), active=document.active)


def remove_curve(document: Document) -> Document:
    if len(document.curves) == 1:
        raise BattenError("This is the only curve. To start afresh, use File ▸ New.")
    i = document.active
    curves = document.curves[:i] + document.curves[i + 1 :]
    return replace(document, curves=curves, active=min(i, len(curves) - 1))
