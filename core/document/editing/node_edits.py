"""Edits to the active curve's nodes, in true values."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...arrays import NO_INDICES, Floats, Indices, with_values
from ...errors import BattenError
from ...splines.interpolation.ends import NATURAL
from ...splines.interpolation.rules import CORNER, Pin
from ...splines.points import Points
from ..curve import Curve
from ..model import Document
from .edits import with_ends_in_order


class Edited(NamedTuple):
    """A document after an edit, and where the nodes concerned now are."""

    document: Document
    nodes: Indices


def place_nodes(document: Document, nodes: Indices, x: Floats, y: Floats) -> Edited:
    """Puts nodes at new places. On a graph, one that passes its neighbours is sorted in."""
    curve = document.curve
    old = curve.nodes
    moved = Points(with_values(old.x, nodes, x), with_values(old.y, nodes, y))
    if moved.x is old.x and moved.y is old.y:
        return Edited(document, nodes)
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise BattenError("That would put a node beyond the largest number, about 1.8e308.")
    return arranged(document, replace(curve, nodes=moved), nodes)


def insert_nodes(
    document: Document,
    new: Points,
    before: int | None = None,
    pins: Mapping[int, Pin] | None = None,
    straight: Iterable[int] = (),
) -> Edited:
    """Adds nodes: by x on a graph, and on a path before a given node or else last.

    `pins` and `straight` are numbered from the first of the new nodes.
    """
    curve = document.curve
    old = curve.nodes
    at = curve.geometry.insertion_index(old, new, before)
    nodes = Points(np.insert(old.x, at, new.x), np.insert(old.y, at, new.y))
    curve = curve.with_nodes(nodes, np.insert(np.arange(len(old)), at, np.full(len(new), -1)))
    pins = {**curve.pins, **{at + i: pin for i, pin in (pins or {}).items()}}
    curve = replace(curve, pins=pins, straight=curve.straight | {at + i for i in straight})
    return arranged(document, curve, at + np.arange(len(new)))


def delete_nodes(document: Document, nodes: Indices) -> Edited:
    curve = document.curve
    kept = np.delete(np.arange(len(curve.nodes)), nodes)
    curve = curve.reordered(kept)
    if not curve.solvable:
        curve = replace(curve, pins={}, straight=frozenset())
    return Edited(document.with_curve(with_ends_in_order(curve)), NO_INDICES)


def set_pins(document: Document, pins: Mapping[int, Pin | None]) -> Document:
    """Makes nodes corners, pins their slopes, or with None sets them free."""
    curve = document.curve
    last, periodic = len(curve.nodes) - 1, curve.rules.periodic
    if not periodic and all(i in (0, last) and pin == CORNER for i, pin in pins.items()):
        raise BattenError("An end cannot be a corner. Select a node between the ends.")
    if curve.ends_tied:
        pins = {i % max(last, 1): pin for i, pin in pins.items()}
    elif curve.has_ends:
        start, end = (
            NATURAL if pins.get(i, CORNER) is None and own.kind == "slope" else own
            for i, own in ((0, curve.start), (last, curve.end))
        )
        curve = curve.with_ends(start, end)
    merged = {i: pin for i, pin in {**curve.pins, **pins}.items() if pin is not None}
    return document.with_curve(with_ends_in_order(replace(curve, pins=merged)))


def all_pins(curve: Curve) -> dict[int, Pin]:
    """The pins as a user sees them: with clamped ends, and at both ends of a periodic graph."""
    pins, last, rules = dict(curve.pins), len(curve.nodes) - 1, curve.rules
    if curve.ends_tied and 0 in pins:
        pins[last] = pins[0]
    for node, end in ((0, rules.start), (last, rules.end)):
        if end.kind == "slope" and curve.solvable:
            pins.setdefault(node, Pin((end.values * 2)[: curve.dimensions]))
    return pins


def arranged(document: Document, curve: Curve, nodes: Indices) -> Edited:
    """The document with this active curve, put in order after the given nodes came or moved."""
    order = curve.geometry.reordering(curve.nodes, nodes, document.x_axis)
    if order is not None:
        curve, nodes = curve.reordered(order), np.flatnonzero(np.isin(order, nodes))
    lead = -1 if nodes[0] > 0 and nodes[-1] == len(curve.nodes) - 1 else 0
    return Edited(document.with_curve(with_ends_in_order(curve, lead)), nodes)
