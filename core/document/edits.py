"""Edits to a document's curves and settings. Each gives a new document."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from ..colours import CURVE_COLOURS
from ..errors import BattenError, one_of
from ..splines.interpolation.ends import NATURAL, PERIODIC, End, clamped
from ..splines.interpolation.path import ends_meet
from ..splines.interpolation.rules import CORNER, Pin
from ..splines.shapes.path import Path
from ..splines.shapes.spline import Spline
from .axis import Axis
from .invariants import check_document
from .model import KINDS, MAX_CURVES, Curve, Document, Points
from .overlays import variant


def change_curve(document: Document, index: int | None = None, **changes: Any) -> Document:
    """Sets fields of a curve, the active one unless given. Only that one can change its kind."""
    if "kind" in changes:
        document = set_kind(document, changes.pop("kind"))
    curve = document.curves[document.active if index is None else index]
    return document.with_curve(with_ends_in_order(replace(curve, **changes)), index)


def use_overlay(document: Document, key: str) -> Document:
    return document.with_curve(with_ends_in_order(variant(document.curve, key)))


def set_ends(document: Document, start: End, end: End) -> Document:
    """Periodic ends close a path. On a graph they put the last node level with the first."""
    curve = document.curve
    if start == PERIODIC and not curve.is_graph:
        return set_kind(document, "loop")
    return document.with_curve(with_ends_in_order(curve.with_ends(start, end)))


def set_end(document: Document, at_start: bool, chosen: End) -> Document:
    """One end. The other follows it into periodic, and out of it."""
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
    if one_of(kind, KINDS, "a kind of curve") == curve.kind:
        return document
    if kind == "graph":
        curve = _as_graph(curve)
    elif curve.is_graph:
        curve = replace(_with_derivatives(curve, _for_a_path), parameter="chord")
    x, y = curve.nodes.x, curve.nodes.y
    if kind == "loop" and len(x) == 2:
        raise BattenError("A loop needs at least 3 nodes, and this has 2. Add one first.")
    if kind == "loop" and len(x) > 3 and ends_meet(x, y):
        pins = {i: pin for i, pin in curve.pins.items() if i < len(x) - 1}
        if (x[1] - x[0]) * (x[-1] - x[-2]) + (y[1] - y[0]) * (y[-1] - y[-2]) < 0:
            pins.setdefault(0, CORNER)  # it turns back there, as at a trailing edge
        curve = replace(curve, nodes=curve.nodes.take(slice(-1)), pins=pins)
    curve = replace(curve, kind=kind)
    straight = frozenset(i for i in curve.straight if i < curve.segment_count)
    return document.with_curve(with_ends_in_order(replace(curve, straight=straight)))


def _with_derivatives(curve: Curve, convert: Callable[[End], End]) -> Curve:
    """The curve with its pins and ends converted."""
    starts, ends = (list(map(convert, known)) for known in curve.known_ends)
    pins = {
        i: p.mapped(lambda slope: convert(clamped(*slope)).values) for i, p in curve.pins.items()
    }
    return replace(curve.with_known_ends(starts, ends), pins=pins)


def _for_a_path(end: End) -> End:
    """A slope dy/dx becomes the unit tangent (x′, y′), which suits the chord parameter."""
    if end.kind != "slope":
        return NATURAL if end.values or end == PERIODIC else end
    tangent = Spline.tangent(end.values)
    return End("slope", Path.slope(tangent / abs(tangent)))


def _for_a_graph(end: End) -> End:
    if not end.values:
        return end
    tangent = Path.tangent(end.values)
    upright = abs(tangent.real) <= 1e-12 * abs(tangent.imag)
    return NATURAL if upright or end.kind != "slope" else End("slope", Spline.slope(tangent))


def _as_graph(curve: Curve) -> Curve:
    x = curve.nodes.x
    way = -1 if len(x) > 1 and x[1] < x[0] else 1
    onward = way * np.diff(x) > 0
    if not onward.all():
        raise BattenError(
            f"This path is not a graph: x turns back or stands still after node {onward.argmin()}, "
            "and a graph has one y for each x."
        )
    curve = curve.reordered(np.arange(len(x))[::way]).with_known_ends(*curve.known_ends[::way])
    if way < 0:
        curve = replace(curve, pins={i: pin.reversed() for i, pin in curve.pins.items()})
    data = curve.data and curve.data.take(np.argsort(curve.data.x, kind="stable"))
    return replace(_with_derivatives(curve, _for_a_graph), data=data)


def set_axis(document: Document, which: str, axis: Axis) -> Document:
    """Replaces the "x" or the "y" axis, if every point can be shown on it."""
    changed = replace(document, x_axis=axis) if which == "x" else replace(document, y_axis=axis)
    check_document(changed, document)
    return changed


def set_limit(document: Document, key: str, bound: float | None) -> Document:
    limits = {k: value for k, value in document.curve.limits.items() if k != key}
    return change_curve(document, limits=limits if bound is None else {**limits, key: bound})


def keep_limits(document: Document, kept: bool = True) -> Document:
    """Only the cubic spline can be made to keep them, so a local method gives way to it."""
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
