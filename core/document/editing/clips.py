"""Copying nodes, pasting them, and adding the curves of a pasted table."""

import re
from dataclasses import replace

from ...arrays import Indices
from ...splines.axes import Axes, Axis
from ..curve import Curve
from ..model import Document
from .edits import add_curves, set_kind, with_ends_in_order
from .node_edits import Edited, insert_nodes


def copy_nodes(document: Document, nodes: Indices) -> Curve:
    """An open curve of just these nodes, with their pins and the straight segments between them."""
    curve = document.curve
    geometry = type(curve.geometry)()
    return Curve(curve.nodes, geometry, pins=curve.pins, straight=curve.straight).reordered(nodes)


def paste_nodes(document: Document, clip: Curve, selection: Indices) -> Edited:
    """Adds the nodes where they were copied from, or beside that place if others are in the way.

    On a graph they then follow the last node. On a path they go after the selection.
    """
    curve = document.curve
    pins = {i: pin for i, pin in clip.pins.items() if pin.suits(curve.dimensions)}
    points = curve.geometry.clear_of(
        curve.nodes, clip.nodes, Axes(document.x_axis, document.y_axis)
    )
    before = int(selection[-1]) + 1 if len(selection) else None
    straight = clip.straight if curve.method == "spline" else ()  # no other method can have them
    return insert_nodes(document, points, before, pins, straight)


def take_table(document: Document, table: Document) -> Document:
    """Adds a table's curves. The first fills the active curve if that is empty, under its settings.

    An axis that is bare, and has nothing on it yet, becomes the table's.
    """
    if not document.point_count:
        bare = (f"{name}_axis" for name, axis in document.axes.items() if axis == Axis())
        document = replace(document, **{name: getattr(table, name) for name in bare})
    if document.curve.nodes:
        return add_curves(document, *table.curves)
    first, *others = table.curves
    own = set_kind(document, first.kind).curve.without_data()
    name = first.name if re.fullmatch(r"Curve \d+", own.name) else own.name
    filled = replace(own.with_nodes(first.nodes), name=name, pins=first.pins)
    filled = filled.with_fit(data=first.fit.data)
    added = add_curves(document.with_curve(with_ends_in_order(filled)), *others)
    return replace(added, active=document.active)
